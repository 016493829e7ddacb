"""Pausing Python's cycle collector, for work that makes many objects and no garbage."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_put_off: list[bool] = []  # For each `collector_put_off` that is going on, whether it was that which paused it.


@contextmanager
def collector_paused() -> Iterator[None]:
    was_on = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def collector_put_off() -> Iterator[None]:
    """For work that runs a program, which may make garbage. The watchdog ends the pause if memory grows much."""
    _put_off.append(gc.isenabled())
    try:
        with collector_paused():
            yield
    finally:
        _put_off.pop()


def end_putting_off() -> None:
    if any(_put_off):
        gc.enable()
