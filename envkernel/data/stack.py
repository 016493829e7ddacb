"""Room on Python's stack. Compiled code runs close to the recursion limit on purpose."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")


def with_room(frames: int, function: Callable[..., T], *arguments: Any) -> T:
    """Call `function` with at least `frames` free levels of recursion, or overflow before calling it."""
    limit = sys.getrecursionlimit()
    _probe(2)  # Python refuses to lower the limit again from a frame that is right at it.
    try:
        sys.setrecursionlimit(limit + frames)
        return function(*arguments)
    finally:
        sys.setrecursionlimit(limit)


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
