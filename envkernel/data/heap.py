"""What each value holds on to, and bounded walks over that."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from .frames import PARENT, SCOPE, Environment, Frame, Scope, bindings
from .procedures import CaseLambda, Closure, Continuation, Parameter
from .values import ErrorObject, HashTable, MutablePair, Pair, Promise, Record, Value, Values, Vector

HOLDERS = (
    Pair, Closure, list, tuple, dict, Vector, Record, Promise, Environment, HashTable,
    CaseLambda, Continuation, Parameter, Values, ErrorObject, MutablePair,
)  # fmt: skip
_HOLDER_TYPES = frozenset(HOLDERS)
# A large vector or frame is read so many elements at a time, so that it cannot starve its neighbours.
_BATCH = 50


class TypeTable(dict[type, bool]):
    """Whether each type derives from one of some classes. `isinstance` would try them all, every time."""

    def __init__(self, *classes: type) -> None:
        self.classes = classes

    def __missing__(self, kind: type) -> bool:
        self[kind] = issubclass(kind, self.classes)
        return self[kind]


_IS_HOLDER = TypeTable(*HOLDERS)


def is_frame(thing: Any) -> bool:
    return type(thing) is list and bool(thing) and isinstance(thing[SCOPE], Scope)


def holds_others(thing: Any) -> bool:
    return _IS_HOLDER[type(thing)]


def held_by(thing: Any) -> Iterable[Any]:
    """`thing` is a value, a frame, or a tuple or list from inside a continuation."""
    kind = type(thing)
    if kind is Pair or kind is MutablePair:
        return (thing.car, thing.cdr)
    if is_frame(thing):
        return chain((thing[PARENT],), (value for _, value in bindings(thing)))
    if isinstance(thing, list | tuple):
        return thing
    if kind is dict:
        return chain.from_iterable(thing.items())
    if kind is HashTable:
        return chain.from_iterable(thing.entries.values())
    if kind is Closure:
        return (thing.frame, *thing.code.constants)
    if kind is Parameter:
        return (thing.frame, thing.converter)
    if kind is Environment:
        return (thing.captured,)
    if kind is Promise:
        return (thing.held,)
    for field in ("items", "fields", "several", "irritants"):
        if hasattr(thing, field):
            return getattr(thing, field)
    return (thing.frame,) if hasattr(thing, "frame") else ()


class Reach(NamedTuple):
    """`frames` are in the order of the roots that lead to them. `complete` is false if the budget ran out."""

    frames: list[Frame]
    seen: set[int]
    complete: bool


def _along(pair: Pair, seen: set[int], found: list[Any]) -> int:
    """Follow a list for a while, and count its pairs. Lists are most of any heap, so those skip the queue."""
    rest: Any = pair
    for count in range(1, _BATCH):
        if _IS_HOLDER[type(rest.car)]:
            found.append(rest.car)
        rest = rest.cdr
        if type(rest) is not Pair or id(rest) in seen:
            found.append(rest)
            return count
        seen.add(id(rest))
    found += (rest.car, rest.cdr)
    return _BATCH


def reach(roots: Iterable[Value], budget: int) -> Reach:
    """Walk breadth first, so that whatever is near any root is found before the budget is spent."""
    seen: set[int] = set()
    frames: list[tuple[int, Any]] = []
    queue: deque[tuple[int, Iterator[Any]]] = deque((rank, iter((root,))) for rank, root in enumerate(roots))
    while queue and budget > 0:
        rank, parts = queue.popleft()
        batch = list(islice(parts, _BATCH))
        if len(batch) == _BATCH:
            queue.append((rank, parts))
        spent = len(batch) or 1
        for part in batch:
            if type(part) in _HOLDER_TYPES or isinstance(part, tuple):
                if id(part) in seen:
                    continue
                seen.add(id(part))
                if type(part) is Pair and spent < _BATCH:
                    spent += 2 * _along(part, seen, batch)
                    continue
                if is_frame(part):
                    frames.append((rank, part))
                queue.append((rank, iter(held_by(part))))
        budget -= spent
    frames.sort(key=lambda ranked: ranked[0])
    return Reach([frame for _, frame in frames], seen, not queue)
