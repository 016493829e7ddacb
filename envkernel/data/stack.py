"""Room on Python's stack. Compiled code runs close to the recursion limit on purpose."""

from __future__ import annotations

import sys
from _thread import RLock, get_ident
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")
# The thread of each run that is going on. All threads have one recursion limit.
RUNS: list[int] = []
RUNS_LOCK = RLock()
USUAL_LIMIT = 1000  # Python's own, which other threads count on.


def _is_shared() -> bool:
    return RUNS.count(get_ident()) < len(RUNS)


def set_recursion_limit(limit: int) -> None:
    """Python aborts if a thread finds itself far past it. So it is not lowered while another thread runs Scheme."""
    limit = max(limit, USUAL_LIMIT)
    if limit != sys.getrecursionlimit():
        with RUNS_LOCK:
            if limit > sys.getrecursionlimit() or not _is_shared():
                sys.setrecursionlimit(limit)


def with_room(frames: int, function: Callable[..., T], *arguments: Any) -> T:
    """Call `function` with at least `frames` free levels of recursion, or overflow before calling it."""
    _probe(4)  # Python refuses to lower the limit again from a frame that is right at it.
    if _is_shared() and _has_room(frames):  # Or the limit would rise with every call.
        return function(*arguments)
    limit = sys.getrecursionlimit()
    try:
        set_recursion_limit(limit + frames)
        return function(*arguments)
    finally:
        set_recursion_limit(limit)


def with_little_room(function: Callable[[], T]) -> T:
    """Under the high limit that compiled code needs, a recursion through C would overflow the process's stack."""
    limit = sys.getrecursionlimit()
    try:
        set_recursion_limit(stack_depth() + USUAL_LIMIT)
        return function()
    finally:
        set_recursion_limit(limit)


def on_top_of(frames: int, function: Callable[[], T]) -> T:
    """Call `function` from so many frames further in."""
    return on_top_of(frames - 1, function) if frames else function()


def stack_depth() -> int:
    frame = sys._getframe()
    depth = 0
    while frame.f_back:
        frame = frame.f_back
        depth += 1
    return depth


def is_deeper_than(frames: int) -> bool:
    """Of the calling thread. Another thread's frames may be freed while they are read, which crashes Python."""
    try:
        sys._getframe(frames)
    except ValueError:
        return False
    return True


def _has_room(frames: int) -> bool:
    try:
        _probe(frames)
    except RecursionError:
        return False
    return True


def _probe(depth: int) -> None:
    if depth:
        _probe(depth - 1)


def in_one_chunk(function: Callable[..., T], *arguments: Any) -> T:
    """Call `function` with megabytes of Python's frame stack in one piece.

    CPython keeps frames in 16 KB chunks, which it maps and unmaps whenever a call crosses the end
    of one, so a recursion that straddles an end runs several times slower. For a frame as large as
    this function claims to need it maps the next power of two, and later frames use the other half.
    """
    return function(*arguments)


in_one_chunk.__code__ = in_one_chunk.__code__.replace(co_stacksize=1 << 18)
