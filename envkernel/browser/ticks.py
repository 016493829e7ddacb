"""The watchdog's ticks in a browser. There are no threads, so the worker sends a signal 25 times a second."""

from __future__ import annotations

import signal
from collections.abc import Callable
from types import FrameType

from ..runtime.ticks import T, Tick


class SignalTicks:
    needs_loops = True

    def __init__(self, memory: Callable[[], int], also: Callable[[], None]) -> None:
        self._memory = memory
        self._also = also
        self._tick: Tick | None = None
        self._is_ticking = False
        self._frame: FrameType | None = None  # Where the program is, during a tick.
        signal.signal(signal.SIGUSR1, self._on_signal)

    def _on_signal(self, _: int, frame: FrameType | None) -> None:
        if self._is_ticking:
            return
        try:
            self._is_ticking = True
            self._frame = frame
            self._also()
            error = self._tick(self._memory()) if self._tick else None
        except RecursionError:  # The program is at the end of its stack. The next tick will do.
            error = None
        finally:
            self._is_ticking = False
            self._frame = None
        if error:
            raise error

    def during(self, function: Callable[[], T], tick: Tick) -> T:
        earlier = self._tick
        try:
            self._tick = tick
            return function()
        finally:
            self._tick = earlier

    def signal(self) -> None:
        if callable(handler := signal.getsignal(signal.SIGINT)):
            handler(signal.SIGINT, self._frame)
