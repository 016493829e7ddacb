"""Where the watchdog's ticks come from. Here it is a thread; a browser, which has none, supplies its own."""

from __future__ import annotations

import _thread
import os
import signal
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, Protocol, TypeAlias, TypeVar

T = TypeVar("T")
SECONDS_PER_TICK = 0.04
# Takes the bytes of memory in use. Gives the exception to raise in the running code, if any.
Tick: TypeAlias = Callable[[int], type[BaseException] | None]


class Ticks(Protocol):
    needs_loops: bool  # Whether a recursion with no loop in it would get none.

    def during(self, function: Callable[[], T], tick: Tick) -> T:
        """Call `function`, and meanwhile `tick` about 25 times a second. No tick comes once this has returned."""

    def signal(self) -> None:
        """Have the handler of an interrupt called again."""


@cache
def _process(pid: int) -> Any:
    import psutil  # noqa: PLC0415 - slow to import, and most runs end before the first tick

    return psutil.Process(pid)


def _patrol(tick: Tick, thread: int, running: _thread.LockType, ticking: _thread.LockType) -> None:
    while not running.acquire(timeout=SECONDS_PER_TICK):
        import ctypes  # noqa: PLC0415

        memory = _process(os.getpid()).memory_info().rss
        with ticking:
            if running.locked() and (error := tick(memory)):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(error))


class ThreadTicks:
    """Its locks are bare ones. An `Event` is written in Python, so an exception at a bad moment leaves it locked."""

    needs_loops = False

    def during(self, function: Callable[[], T], tick: Tick) -> T:
        running = _thread.allocate_lock()
        ticking = _thread.allocate_lock()
        running.acquire()
        try:
            _thread.start_new_thread(_patrol, (tick, _thread.get_ident(), running, ticking))
            return function()
        finally:
            with ticking:
                running.release()

    def signal(self) -> None:
        if hasattr(signal, "pthread_kill"):  # Only a real signal wakes a call that waits.
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        else:
            _thread.interrupt_main()
