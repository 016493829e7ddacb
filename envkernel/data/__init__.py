"""Scheme values, frames, the printer, errors and source positions."""
