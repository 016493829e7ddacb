"""Explaining an error from evidence: where its bad value came from, and which small edit really mends it."""

from .explaining import explained
from .remarks import remarks

__all__ = ["explained", "remarks"]
