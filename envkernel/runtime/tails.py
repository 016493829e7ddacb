"""The last few calls that may have been tail calls. The continuation keeps no trace of those who made them."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from ..data.frames import Frame
from ..syntax.core import Node
from .continuation import DEPTH, Link

MOST_AT_ONE_DEPTH = 4
_DEPTHS = 16


class TailCall(NamedTuple):
    """`k` waited for the call's value. Compiled code's frame is rebuilt only when it is asked for."""

    caller: Frame | Callable[[], Frame]
    node: Node
    k: Link

    @property
    def frame(self) -> Frame:
        return self.caller() if callable(self.caller) else self.caller


class TailCalls:
    """They are filed by depth, so that the calls of a busy helper do not push out those of its callers."""

    def __init__(self) -> None:
        self._by_depth: list[deque[tuple[Frame | Callable[[], Frame], Node, Link]]] = [
            deque(maxlen=MOST_AT_ONE_DEPTH) for _ in range(_DEPTHS)
        ]
        self.is_empty = True

    def note(self, caller: Frame | Callable[[], Frame], node: Node, k: Link) -> None:
        self._by_depth[k[DEPTH] % _DEPTHS].append((caller, node, k))
        self.is_empty = False

    def clear(self) -> None:
        if not self.is_empty:
            self.is_empty = True
            for calls in self._by_depth:
                calls.clear()

    def latest_first(self) -> list[TailCall]:
        """That order holds among those of one continuation."""
        return [TailCall(*each) for calls in self._by_depth for each in reversed(calls)]
