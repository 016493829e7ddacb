"""The special forms, by topic. Importing this package fills `SPECIALS`."""

from . import basic, binding, conditionals, dynamic, macros, quasiquote, records, structures  # noqa: F401
from .registry import SPECIALS

__all__ = ["SPECIALS"]
