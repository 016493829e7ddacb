"""What goes on around a run: interrupts, the limits of memory and time, and the garbage collector's settings."""

from __future__ import annotations

import gc
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, ClassVar, TypeVar

from ..data.errors import ArgumentError
from ..data.limits import Limits
from ..data.stack import RUNS, RUNS_LOCK, set_recursion_limit
from .ticks import ThreadTicks, Ticks

T = TypeVar("T")
_LONGEST_SHIELD = 0.3
_MEGABYTE = 1 << 20
# A run may always grow by this much, so that a full global frame does not stop the cell that empties it.
_SLACK = 8 * _MEGABYTE
# A full collection of a larger heap would hold up an interrupt.
_LARGE_HEAP = 300 * _MEGABYTE
_THRESHOLDS = (20_000, 10, 20)
_WHILE_LARGE = (20_000, 10, 1_000_000)
# A deep recursion's frames are all alive, so neither collecting nor tidying is of use until memory runs short.
_WHILE_DEEP = (0, 10, 1_000_000)
_SHARE_WHILE_DEEP = 0.75


class OutOfMemory(BaseException):
    """Raised in the running thread, wherever it is."""


class OutOfTime(BaseException):
    """Likewise."""


def _settings() -> tuple[Any, ...]:
    """Those of the whole process that a run changes."""
    return gc.get_threshold(), sys.getrecursionlimit(), sys.unraisablehook


def _put_back(thresholds: tuple[int, int, int], recursion: int, hook: Callable[[Any], object]) -> None:
    sys.unraisablehook = hook
    set_recursion_limit(recursion)
    young, _, old = gc.get_count()
    if (young > 10 * _THRESHOLDS[0] or old > _THRESHOLDS[2]) and not gc.get_freeze_count():
        gc.freeze()  # This pair only clears the counts, or the collections put off would all fall due now.
        gc.unfreeze()
    gc.set_threshold(*thresholds)


class Watchdog:
    ticks: ClassVar[Ticks] = ThreadTicks()
    # The settings before the first of the runs that are going on. The last to end puts them back.
    _found_first: ClassVar[tuple[Any, ...]] = ()

    def __init__(self, limits: Limits, shielded: Callable[[], bool]) -> None:
        self.limits = limits
        self.shielded = shielded
        self.is_deep: Callable[[], bool] = bool
        self.on_tick: Callable[[], object] = bool
        # Not empty when compiled loops should return to the machine, which frees what Python's stack still holds.
        self.tidy: list[bool] = []
        self.interrupted_at = 0.0
        self._baseline = 0
        self._start = 0
        self._holding = 0
        self._has_raised = False

    def reserve(self, size: float) -> None:
        """Refuse at once to make a value of `size` bytes that could not fit."""
        if size > self.limits.memory * _MEGABYTE:
            need = f"about {size / _MEGABYTE:,.0f} MB" if size < 1e18 else "far more"
            message = f"the result would need {need}, and the memory limit is {self.limits.memory:,} MB"
            raise ArgumentError(message, hint="See %limits.")

    def deliver(self) -> None:
        self.interrupted_at = 0.0
        if gc.get_threshold() in (_THRESHOLDS, _WHILE_LARGE, _WHILE_DEEP):
            gc.set_threshold(0)  # Unwinding a deep stack makes millions of objects. `watching` restores this.
        raise KeyboardInterrupt

    def _on_interrupt(self, *_: object) -> None:
        self.interrupted_at = self.interrupted_at or time.monotonic()
        overdue = time.monotonic() - self.interrupted_at > _LONGEST_SHIELD
        if not self._holding and (overdue or not self.shielded()):
            self.deliver()

    def whole(self, function: Callable[..., T], *arguments: Any) -> T:
        """Call `function`, keeping any interrupt until it has returned."""
        self._holding += 1
        try:
            result = function(*arguments)
        finally:
            self._holding -= 1
        if self.interrupted_at:
            self._on_interrupt()
        return result

    def _on_unraisable(self, earlier: Callable[[Any], object], report: Any) -> None:
        """Python drops what is raised in a weakref callback or a finalizer, so raise it again at the next tick."""
        if report.exc_type is KeyboardInterrupt:
            self.interrupted_at = time.monotonic()
        elif report.exc_type in (OutOfMemory, OutOfTime):
            self._has_raised = False
        else:
            earlier(report)

    @contextmanager
    def watching(self, seconds: float | None = None) -> Iterator[None]:
        """Guard the code in the block, and stop it after `seconds`, or else those of the limits."""
        seconds = seconds or self.limits.seconds
        deadline = time.monotonic() + seconds if seconds else None
        found = _settings()
        thread = threading.get_ident()
        in_main = threading.current_thread() is threading.main_thread()
        handler = signal.getsignal(signal.SIGINT) if in_main else None
        try:
            with RUNS_LOCK:
                found = _settings()  # Another thread's run may have ended meanwhile.
                Watchdog._found_first = Watchdog._found_first if RUNS else found
                RUNS.append(thread)
            if callable(handler):
                signal.signal(signal.SIGINT, self._on_interrupt)
            gc.set_threshold(*_THRESHOLDS)
            self._start = 0
            self._has_raised = False
            sys.unraisablehook = partial(self._on_unraisable, found[2])
            with self.ticks.calling(partial(self._tick, deadline)):
                yield
        finally:
            self.interrupted_at = 0.0
            with RUNS_LOCK:
                if thread in RUNS:
                    RUNS.remove(thread)
                _put_back(*(found if RUNS else Watchdog._found_first or found))
            if callable(handler):
                signal.signal(signal.SIGINT, handler)

    def _tick(self, deadline: float | None) -> type[BaseException] | None:
        if self._has_raised:
            return None
        self.on_tick()
        size = self.ticks.memory()
        self._start = min(self._start or size, size)
        self._baseline = min(self._baseline or size, size)
        is_full = size - self._baseline > self.limits.memory * _MEGABYTE and size - self._start > _SLACK
        is_large = size - self._baseline > _LARGE_HEAP
        if self.is_deep() and size - self._baseline < self.limits.memory * _MEGABYTE * _SHARE_WHILE_DEEP:
            gc.set_threshold(*_WHILE_DEEP)
        else:
            gc.set_threshold(*(_WHILE_LARGE if is_large else _THRESHOLDS))
            self.tidy[:] = [True]
        if is_full or (deadline and time.monotonic() > deadline and not self._holding):
            self._has_raised = True
            return OutOfMemory if is_full else OutOfTime
        if self.interrupted_at:
            self.ticks.signal()
        return None
