"""Reading a running frame's variables without changing them.

From 3.12 Python keeps a comprehension's variables in the frame around it, and has faults there that a tracer meets.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from types import CodeType, FrameType
from typing import Any

MISSING: Any = object()
UNREADABLE = "at code whose comprehension reuses the name of a shared variable, which this Python cannot show"

if sys.version_info[:2] == (3, 12):
    import ctypes

    _get_variable = ctypes.PYFUNCTYPE(*[ctypes.py_object] * 3)(("PyFrame_GetVar", ctypes.pythonapi))

    def value_in(frame: FrameType, name: str) -> Any:
        """After a look at `f_locals`, this Python would write a global's value over a comprehension's variable."""
        try:
            return _get_variable(frame, name)
        except NameError:
            return MISSING

else:

    def value_in(frame: FrameType, name: str) -> Any:
        return frame.f_locals.get(name, MISSING)


def value_in_class_body(frame: FrameType, name: str) -> Any:
    values = frame.f_locals
    return values[name] if name in values else MISSING  # noqa: SIM401 - a metaclass's mapping may have no `get`


def can_be_read(code: CodeType, stored_plainly: Iterable[str]) -> bool:
    """`stored_plainly` has the names that the code sets with no cell."""
    if any(name in code.co_freevars for name in (*code.co_varnames, *code.co_cellvars)):
        return sys.version_info < (3, 12)  # Python itself mixes the two variables up.
    would_crash = (3, 13) <= sys.version_info < (3, 13, 3)
    return not (would_crash and any(name in code.co_cellvars for name in stored_plainly))
