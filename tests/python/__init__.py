"""The views of Python."""
