"""Where the watchdog's ticks come from. Here it is a thread; a browser, which has none, supplies its own."""

from __future__ import annotations

import _thread
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from typing import Any, Protocol, TypeAlias

SECONDS_PER_TICK = 0.04
# Gives the exception to raise in the running code, if any.
Tick: TypeAlias = Callable[[], type[BaseException] | None]


class Ticks(Protocol):
    needs_loops: bool  # Whether a recursion with no loop in it would get none.

    def calling(self, tick: Tick) -> AbstractContextManager[None]:
        """Call `tick` about 25 times a second while the block runs."""

    def memory(self) -> int:
        """The bytes in use."""

    def signal(self) -> None:
        """Have the handler of an interrupt called again."""


@cache
def _process(pid: int) -> Any:
    import psutil  # noqa: PLC0415 - slow to import, and most runs end before the first tick

    return psutil.Process(pid)


def _patrol(tick: Tick, thread: int, done: threading.Event, lock: threading.Lock) -> None:
    while not done.wait(SECONDS_PER_TICK):
        import ctypes  # noqa: PLC0415

        _process(os.getpid())
        with lock:
            if not done.is_set() and (error := tick()):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(error))


class ThreadTicks:
    needs_loops = False

    @contextmanager
    def calling(self, tick: Tick) -> Iterator[None]:
        done = threading.Event()
        lock = threading.Lock()
        try:
            _thread.start_new_thread(_patrol, (tick, threading.get_ident(), done, lock))
            yield
        finally:
            try:
                with lock:
                    done.set()
            finally:
                done.set()

    def memory(self) -> int:
        return int(_process(os.getpid()).memory_info().rss)

    def signal(self) -> None:
        _thread.interrupt_main()
