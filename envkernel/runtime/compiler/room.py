"""How much of Python's stack compiled code may use. Python's recursion limit is what stops it."""

from __future__ import annotations

import sys
from types import FrameType

from ...data.stack import set_recursion_limit

SPARE_CALLS = 200
DEEP = 20_000
VERY_DEEP = 200_000
# The stack is kept short while it fills with tail calls, and may grow once it fills with real recursion.
SHORT_STACK = 1200
_MOST_FRAMES_PER_CALL = 8.0
_OVERSHOOT = 1.025  # So that a runaway is plainly past the depth limit the first time that it is stopped.


def _is_deep(frame: FrameType | None) -> bool:
    depth = DEEP
    while frame and depth:
        frame = frame.f_back
        depth = depth - 1
    return frame is not None


class Room:
    def __init__(self) -> None:
        """Notes how deep Python's stack is where a run starts."""
        self._is_short = True
        self._was_deep = False
        self._frames_per_call = 1.0
        frame = sys._getframe()
        self._base = SPARE_CALLS
        while frame.f_back:
            frame = frame.f_back
            self._base = self._base + 1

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

    def is_deep(self, is_taking_over: bool) -> bool:
        """Asked from the watchdog's thread. A deep stack that has unwound counts until the machine has taken over."""
        was_deep = self._was_deep
        if not is_taking_over:
            # No variable here may hold the frames: this one is among them, and the cycle would keep them all.
            self._was_deep = not self._is_short and any(map(_is_deep, sys._current_frames().values()))
        return was_deep or self._was_deep
