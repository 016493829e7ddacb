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
