"""The part of Racket that a first course uses."""

from . import data, forms, loops, matching, sets, structs, text  # noqa: F401
from .table import layer

__all__ = ["layer"]
