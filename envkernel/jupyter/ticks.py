"""Hearing a message to interrupt during one long operation, such as a huge product.

That keeps Python's other threads waiting, and one of them takes the message. But it does stop for signals.
So each tick puts off an alarm, which rings only if the ticks are held up, and then lets the other threads run.
"""

from __future__ import annotations

import signal
import time
from collections.abc import Callable

from ..runtime.ticks import T, ThreadTicks, Tick
from ..runtime.watchdog import Watchdog

_SECONDS_HELD_UP = 0.1  # Of the processor's time.
_SECONDS_FOR_OTHERS = 0.005


def _set_alarm(seconds: float) -> None:
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds)


class _TicksWithAlarm(ThreadTicks):
    def during(self, function: Callable[[], T], tick: Tick) -> T:
        def put_off_alarm(memory: int) -> type[BaseException] | None:
            _set_alarm(_SECONDS_HELD_UP)
            return tick(memory)

        try:
            _set_alarm(_SECONDS_HELD_UP)
            return super().during(function, put_off_alarm)
        finally:
            _set_alarm(0)


def keep_listening() -> None:
    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGVTALRM, lambda *_: time.sleep(_SECONDS_FOR_OTHERS))
        Watchdog.ticks = _TicksWithAlarm()
