"""What goes on around a run: interrupts, the limits of memory and time, and the garbage collector's settings.

A tick may come from another thread, and an interrupt between any two instructions. So both only read numbers, set
flags and raise; the interrupt also sees which instruction it came at. Whatever looks at the program's frames or frees
its values is a chore, which the running code does.
"""

from __future__ import annotations

import gc
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import Any, ClassVar, NamedTuple, TypeVar

from ..data.collector import end_putting_off
from ..data.errors import ArgumentError
from ..data.limits import Limits
from ..data.procedures import NeedsMachine
from ..data.stack import RUNS, RUNS_LOCK, is_deeper_than, set_recursion_limit
from .interrupts import InterruptBetweenLines, is_between_lines
from .ticks import ThreadTicks, Ticks

T = TypeVar("T")
DEEP = 20_000
_LONGEST_WAIT = 0.3
# Then it is raised again. Python code may have caught it, or a thread that was just starting.
_SECONDS_TO_STOP = 3.0
_MEGABYTE = 1 << 20
# A run may always grow by this much, so that a full global frame does not stop the cell that empties it.
_SLACK = 8 * _MEGABYTE
# A full collection of a larger heap would hold up an interrupt.
_LARGE_HEAP = 300 * _MEGABYTE
_UNCOLLECTED = 32 * _MEGABYTE  # A run may grow by this much while the collector is put off.
_THRESHOLDS = (20_000, 10, 20)
_WHILE_LARGE = (20_000, 10, 1_000_000)
# A deep recursion's frames are all alive, so trying to free them is of no use until memory runs short.
_WHILE_DEEP = (0, 10, 1_000_000)
_SHARE_WHILE_DEEP = 0.75
_here = threading.local()  # Its `watchdog` guards the run in this thread.


class OutOfMemory(BaseException):
    """Raised in the running thread, wherever it is."""


class OutOfTime(BaseException):
    """Likewise."""


class ChoresDone(NeedsMachine):
    """A compiled loop goes back to the machine, which frees what Python's stack still holds."""


class _Settings(NamedTuple):
    """Those of the whole process that a run changes."""

    thresholds: tuple[int, int, int]
    recursion: int
    on_unraisable: Callable[[Any], object]

    def put_back(self) -> None:
        sys.unraisablehook = self.on_unraisable
        set_recursion_limit(self.recursion)
        young, _, old = gc.get_count()
        if (young > 10 * _THRESHOLDS[0] or old > _THRESHOLDS[2]) and not gc.get_freeze_count():
            gc.freeze()  # This pair only clears the counts, or the collections put off would all fall due now.
            gc.unfreeze()
        gc.set_threshold(*self.thresholds)


def _on_unraisable(report: Any) -> None:
    """Python drops what is raised in a weakref callback or a finalizer, so raise it again at the next tick."""
    watchdog = getattr(_here, "watchdog", None)
    if watchdog and report.exc_type in (OutOfMemory, OutOfTime):
        watchdog.raised_at = 0.0
    elif watchdog and report.exc_type is KeyboardInterrupt:
        watchdog.interrupted_at = time.monotonic()
    else:
        Watchdog.found_first.on_unraisable(report)


class Watchdog:
    ticks: ClassVar[Ticks] = ThreadTicks()
    # The settings before the first of the runs that are going on. The last to end puts them back.
    found_first: ClassVar[_Settings]

    def __init__(self, limits: Limits, shielded: Callable[[], bool]) -> None:
        self.limits = limits
        self.shielded = shielded
        self.is_deep: Callable[[], bool] = bool
        self.chore: Callable[[], object] = bool
        self.chores_due: list[bool] = []  # A flag that compiled code can test quickly: not empty after a tick.
        self.interrupted_at = 0.0
        self.is_patient = False  # Whether an interrupt waits a little for a point from which the run could go on.
        self.raised_at = 0.0
        self.grown = 0  # The bytes that this run has added.
        self._deadline: float | None = None
        self._least_ever = 0  # Bytes in use.
        self._least_in_run = 0
        self._has_room = True
        self._holding = 0  # While it is above 0, nothing is raised.

    def reserve(self, size: float) -> None:
        """Refuse at once to make a value of `size` bytes that could not fit."""
        if size > self.limits.memory * _MEGABYTE:
            need = f"about {size / _MEGABYTE:,.0f} MB" if size < 1e18 else "far more"
            message = f"the result would need {need}, and the memory limit is {self.limits.memory:,} MB"
            raise ArgumentError(message, hint="See %limits.")

    def do_chores(self) -> None:
        self.chores_due.clear()
        self.chore()

    def do_chores_in_loop(self) -> None:
        if self.must_stop:
            self.deliver(InterruptBetweenLines)
        self.do_chores()
        if not (self._has_room and is_deeper_than(DEEP)):
            raise ChoresDone

    @property
    def must_stop(self) -> bool:
        """Whether an interrupt waits for the running code to take it."""
        return bool(self.interrupted_at) and not self._holding and not self.shielded()

    def deliver(self, kind: type[KeyboardInterrupt] = KeyboardInterrupt) -> None:
        self.interrupted_at = 0.0
        if gc.get_threshold() in (_THRESHOLDS, _WHILE_LARGE, _WHILE_DEEP):
            gc.set_threshold(0)  # Unwinding a deep stack makes millions of objects. `watch` restores this.
        raise kind

    def on_interrupt(self, _: int = 0, frame: FrameType | None = None) -> None:
        now = time.monotonic()
        self.interrupted_at = self.interrupted_at or now
        if not self._holding and now - self.interrupted_at > _LONGEST_WAIT:
            self.deliver()
        if self.must_stop and not self.is_patient:
            self.deliver()
        if self.must_stop and is_between_lines(frame):
            self.deliver(InterruptBetweenLines)
        self.chores_due[:] = [True]

    @contextmanager
    def time_out(self, seconds: float | None = None) -> Iterator[None]:
        """The time within this does not count towards the run's limit. It may have a limit of its own."""
        start = time.monotonic()
        deadline = self._deadline
        try:
            self._deadline = start + seconds if seconds else None
            yield
        finally:
            self._deadline = deadline and deadline + time.monotonic() - start
            self.raised_at = 0.0

    def uninterrupted(self, function: Callable[..., T], *arguments: Any) -> T:
        """Call `function`, keeping any interrupt until it has returned."""
        self._holding += 1
        try:
            result = function(*arguments)
        finally:
            self._holding -= 1
        if self.interrupted_at:
            self.on_interrupt()
        return result

    def watch(self, function: Callable[[], T], seconds: float | None = None) -> T:
        """Call `function`, and stop it after `seconds`, or else those of the limits."""
        seconds = seconds or self.limits.seconds
        self._deadline = time.monotonic() + seconds if seconds else None
        in_main = threading.current_thread() is threading.main_thread()
        handler = signal.getsignal(signal.SIGINT) if in_main else None
        holding = self._holding
        try:
            self._holding = holding + 1
            if callable(handler):
                signal.signal(signal.SIGINT, self.on_interrupt)
            return self._with_settings(partial(self.ticks.during, partial(self._unheld, function), self._tick))
        finally:
            try:
                if callable(handler):
                    signal.signal(signal.SIGINT, handler)
            finally:  # That handler may raise at once.
                self._holding = holding
                self.interrupted_at = 0.0

    def _unheld(self, function: Callable[[], T]) -> T:
        """Only here may anything be raised, so setting up and putting back are never cut short."""
        try:
            self._holding -= 1
            result = function()
            if self.is_patient and self.interrupted_at:
                self.deliver()
            return result
        finally:
            self._holding += 1

    def _with_settings(self, function: Callable[[], T]) -> T:
        outer = getattr(_here, "watchdog", None)
        with RUNS_LOCK:
            found = _Settings(gc.get_threshold(), sys.getrecursionlimit(), sys.unraisablehook)
            if not RUNS:
                Watchdog.found_first = found
            RUNS.append(threading.get_ident())
        try:
            _here.watchdog = self
            self._least_in_run = self.grown = 0
            self.raised_at = 0.0
            sys.unraisablehook = _on_unraisable
            gc.set_threshold(*_THRESHOLDS)
            return function()
        finally:
            _here.watchdog = outer
            with RUNS_LOCK:
                RUNS.remove(threading.get_ident())
                (found._replace(on_unraisable=_on_unraisable) if RUNS else Watchdog.found_first).put_back()

    def _tick(self, memory: int) -> type[BaseException] | None:
        now = time.monotonic()
        if self.raised_at and now < self.raised_at + _SECONDS_TO_STOP:
            return None
        self._least_ever = min(self._least_ever or memory, memory)
        self._least_in_run = min(self._least_in_run or memory, memory)
        growth = memory - self._least_ever
        allowed = self.limits.memory * _MEGABYTE
        self._has_room = growth < _SHARE_WHILE_DEEP * allowed
        self.chores_due[:] = [True]
        if self._has_room and self.is_deep():
            gc.set_threshold(*_WHILE_DEEP)
        else:
            gc.set_threshold(*(_WHILE_LARGE if growth > _LARGE_HEAP else _THRESHOLDS))
        self.grown = memory - self._least_in_run
        if self.grown > min(_UNCOLLECTED, allowed // 8) or not self._has_room:
            end_putting_off()
        is_full = growth > allowed and self.grown > _SLACK
        deadline = self._deadline
        is_late = deadline and now > deadline
        if (is_full or is_late) and not self._holding:
            self.raised_at = now
            return OutOfMemory if is_full else OutOfTime
        if self.interrupted_at:
            self.ticks.signal()
        return None
