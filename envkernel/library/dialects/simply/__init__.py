"""Simply Scheme's words and sentences, and the objects of Berkeley's SICP course."""

from . import objects, words  # noqa: F401
from .table import layer

__all__ = ["layer"]
