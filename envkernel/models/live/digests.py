"""A flat description of a piece of data, which changes when anything in it does, and keeps none of it alive."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import TypeAlias

from ...data.printer import parts_of
from ...data.values import Bytevector, HashTable, MutablePair, Pair, Promise, Record, String, Value, Vector

Digest: TypeAlias = list[object]
_PARTS_OF_ONE = 3000
_PARTS_IN_ALL = 30_000
_LONGEST_TEXT = 100_000
_WITH_PARTS = frozenset((Pair, MutablePair, Vector, Record, Promise, HashTable))


class Digests:
    """For one look at the frames. `identity` tells apart the values that have no parts."""

    def __init__(self, identity: Callable[[Value], object]) -> None:
        self.identity = identity
        self._left = _PARTS_IN_ALL

    def of(self, root: Value) -> Digest | None:
        """Of its nearest parts, if it has very many. None if the budget is spent."""
        if self._left < 0:
            return None
        numbers: dict[Value, int] = {}
        description: Digest = []
        parts = [root]
        for part in islice(parts, _PARTS_OF_ONE + 1):
            kind = type(part)
            if kind is int:
                description.append(part)
            elif kind is String:
                description.append((kind, hash("".join(part.chars[:_LONGEST_TEXT]))))
            elif kind is Bytevector:
                description.append((kind, hash(bytes(part.octets[:_LONGEST_TEXT]))))
            elif kind not in _WITH_PARTS:
                description.append(self.identity(part))
            elif part in numbers:
                description.append(("again", numbers[part]))
            else:
                numbers[part] = len(numbers)
                parts += (
                    (part.car, part.cdr) if kind is Pair else islice(parts_of(part), max(0, _PARTS_OF_ONE - len(parts)))
                )
                description.append((kind, len(parts)))
        self._left -= len(description)
        return description
