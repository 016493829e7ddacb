"""Runs of a program, and what they leave to look at: tables, recordings, rewrites and derivations, as plain data."""
