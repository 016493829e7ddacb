"""Time, chance and the process."""

from __future__ import annotations

import math
import os
import time

from ..data.errors import ArgumentError, Exit
from ..data.procedures import Effect
from ..data.values import FALSE, TRUE, String, Symbol, Value, cons
from ..runtime.state import Runtime
from .registry import Items, Num, Real, builtin, expected


@builtin("runtime", "current-jiffy", effect=Effect.STATE)
def _microseconds() -> int:
    """A count of microseconds, for timing."""
    return time.perf_counter_ns() // 1000


@builtin("jiffies-per-second")
def _jiffies_per_second() -> int:
    """How fast current-jiffy counts."""
    return 1_000_000


@builtin("real-time", effect=Effect.STATE)
def _milliseconds() -> Num:
    """The time in milliseconds since 1970."""
    return time.time() * 1000


@builtin("real-time-clock", effect=Effect.STATE)
def _clock() -> int:
    """A count of milliseconds, for timing."""
    return time.perf_counter_ns() // 1_000_000


@builtin("%process-milliseconds", effect=Effect.STATE)
def _processor_time() -> int:
    return time.process_time_ns() // 1_000_000


@builtin("current-time", effect=Effect.STATE)
def _whole_seconds() -> int:
    """The time in whole seconds since 1970."""
    return int(time.time())


@builtin("load-option", effect=Effect.NONE)
def _load_option(name: Symbol) -> None:
    """Does nothing for an option of MIT Scheme that is always there, such as format. Refuses any other."""
    if name.name not in ("format", "hash-table", "srfi-1"):
        raise ArgumentError(f"the option {name.name} is not supplied")


@builtin("current-second", effect=Effect.STATE)
def _seconds() -> Num:
    """The time in seconds since 1970."""
    return time.time()


@builtin("random", effect=Effect.STATE)
def _random(runtime: Runtime, limit: Real) -> Num:
    """A random number from 0 up to, but not including, the limit; exact if the limit is an exact integer."""
    if not 0 < limit < math.inf:
        raise expected("a positive number", limit)
    return runtime.random.randrange(limit) if type(limit) is int else runtime.random.random() * limit


@builtin("random-seed!", effect=Effect.STATE)
def _seed(runtime: Runtime, seed: int) -> None:
    """Makes random and parallel-execute choose the same way each time from here on."""
    runtime.random.seed(seed)


@builtin("exit", "emergency-exit", effect=Effect.STATE)
def _exit(status: Value = TRUE) -> Value:
    """Ends the cell, or under envkernel run the program. The kernel goes on."""
    raise Exit(status % 256 if type(status) is int else int(status is FALSE))


@builtin("void", effect=Effect.NONE)
def _void(*ignored: Value) -> None:
    """Does nothing, and gives the unspecified value."""


@builtin("command-line")
def _command_line() -> Items:
    """A list of the program's name."""
    return [String("envkernel")]


@builtin("get-environment-variable", effect=Effect.STATE)
def _variable(name: str) -> Value:
    """The value of the system's environment variable, or #f."""
    return next((String(value) for key, value in os.environ.items() if key == name), FALSE)


@builtin("get-environment-variables", effect=Effect.STATE)
def _variables() -> Items:
    """A list of pairs: the name and value of each of the system's environment variables."""
    return [cons(String(name), String(value)) for name, value in os.environ.items()]
