"""How much of Python's stack compiled code may use. Python's recursion limit is what stops it."""

from __future__ import annotations

import sys
from types import CodeType

from ...data.stack import set_recursion_limit, stack_depth

SPARE_CALLS = 200
VERY_DEEP = 200_000
# The stack is kept short while it fills with tail calls, and may grow once it fills with real recursion.
SHORT_STACK = 1200
_MOST_FRAMES_PER_CALL = 8.0
_OVERSHOOT = 1.025  # So that a runaway is plainly past the depth limit the first time that it is stopped.


class Room:
    def __init__(self) -> None:
        """Notes how deep Python's stack is where a run starts."""
        self.recursing: set[CodeType] = set()  # What last filled the stack. Replaced, never changed.
        self._is_short = True
        self._frames_per_call = 1.0
        self._base = stack_depth() + SPARE_CALLS

    def allow(self, calls: int) -> None:
        """Make room for about that many more pending calls."""
        if self._is_short and calls > SHORT_STACK:
            set_recursion_limit(self._base + SHORT_STACK)
        else:
            set_recursion_limit(self._base + max(0, int(self._frames_per_call * calls)))

    def shorten(self) -> None:
        self._is_short = True
        self._frames_per_call = 1.0

    def lengthen(self, frames_per_call: float, overshoots: bool) -> None:
        """A recursion through `map` or `apply` takes several of Python's frames for each pending call."""
        self._is_short = False
        if overshoots or frames_per_call > 1.1:
            self._frames_per_call = min(_MOST_FRAMES_PER_CALL, _OVERSHOOT * frames_per_call)
        else:
            self._frames_per_call = 1.0

    def frames_in_use(self) -> int:
        """Each frame holds a reference to its code. So another thread can count frames, and need read none."""
        return sum(map(sys.getrefcount, self.recursing))
