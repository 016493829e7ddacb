"""Continuations: what is left to do, as an immutable chain of tuples.

Each link is `(node, frame, state, next, depth)`: a core node that waits for a value in that frame,
how far it has got, the rest of the chain, and how many frames are waiting in all.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import takewhile, zip_longest
from typing import Any, Final, TypeAlias

from ..data.frames import Frame
from ..syntax.core import Node

Link: TypeAlias = tuple[Any, Any, Any, Any, int]
NODE: Final = 0
FRAME: Final = 1
STATE: Final = 2
NEXT: Final = 3
DEPTH: Final = 4


class Then(Node):
    """A link's node for work that is no part of the program. `resume(machine, state)` gives the next step."""

    def __init__(self, resume: Callable[[Any, Any], Any]) -> None:
        self.resume = resume


HALT: Link = (Then(lambda machine, state: None), None, None, None, 0)
# Passes its value on. Its state is the call of a built-in that is still running.
CALLER = Then(lambda machine, state: machine.give(machine.value))
# Stands for `state` pending calls that an aborted run did not rebuild.
OMITTED = Then(lambda machine, state: None)


def push(node: Node, frame: Frame | None, state: Any, k: Link) -> Link:
    return (node, frame, state, k, k[DEPTH] + (frame is not k[FRAME] and frame is not None))


def links(k: Link | None) -> Iterator[Link]:
    while k is not None:
        yield k
        k = k[NEXT]


def parting(a: Link | None, b: Link | None) -> tuple[list[Link], list[Link]]:
    """The links that only `a` has, and those that only `b` has, at a cost in proportion to their number."""
    walks: tuple[list[Link], list[Link]] = ([], [])
    seen: set[int] = set()
    for pair in zip_longest(links(a), links(b)):
        for walk, link in zip(walks, pair, strict=True):
            if link is None:
                continue
            if id(link) in seen:
                return _before(link, walks[0]), _before(link, walks[1])
            seen.add(id(link))
            walk.append(link)
    return walks


def _before(shared: Link, walk: list[Link]) -> list[Link]:
    return list(takewhile(lambda link: link is not shared, walk))
