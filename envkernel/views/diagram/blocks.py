"""Rectangles of shapes and straight arrows, and the ways to put them together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from .selection import Key
from .shapes import Shape
from .sizes import LANE, MIDDLE
from .tree import Edge

Point: TypeAlias = tuple[int, int]


class EdgeName(NamedTuple):
    """A name on the bottom edge of the frame above, whose pointer comes down at `x`."""

    key: Key
    x: int
    width: int


@dataclass(slots=True)
class Block:
    """Where it hangs from a frame, y = 0 is that frame's bottom edge, which must reach to `last_stem`."""

    width: int = 0
    height: int = 0
    parts: list[tuple[Block | Shape, int, int]] = field(default_factory=list)
    arrows: list[tuple[Edge, list[Point]]] = field(default_factory=list)
    labels: list[EdgeName] = field(default_factory=list)
    last_stem: int = 0
    first: Shape | None = None  # The shape by which it hangs, at its top left.
    entries: list[tuple[Edge, int]] = field(default_factory=list)  # Pointers that come straight down to its top row.

    def put(self, part: Block | Shape, x: int, y: int) -> None:
        self.parts.append((part, x, y))
        right = x + part.width
        bottom = y + part.height
        self.width = right if right > self.width else self.width
        self.height = bottom if bottom > self.height else self.height

    def hang(self, column: Block, x: int) -> None:
        """Add a column that hangs from the same frame."""
        self.put(column, x, 0)
        for key, left, width in column.labels:
            self.labels.append(EdgeName(key, left + x, width))
        self.last_stem = max(self.last_stem, x + column.last_stem)

    def blocks(self) -> Iterator[tuple[Block, int, int]]:
        """This block and all inside it, each with its position."""
        todo = [(self, 0, 0)]
        for block, x, y in todo:
            yield block, x, y
            todo += [(part, x + dx, y + dy) for part, dx, dy in block.parts if isinstance(part, Block)]


class Hanger(NamedTuple):
    """A rectangle on a vertical arrow at `stem`. That must meet it `entry` from its left, or with None anywhere."""

    stem: int
    width: int
    height: int
    entry: int | None = None


def staircase(hangers: list[Hanger]) -> list[Point]:
    """Where each goes, so that no arrow meets another's rectangle. A wide one passes under those to its right."""
    bounds = [0, *(each.stem + LANE for each in hangers[:-1])]
    right = max((bound + each.width for bound, each in zip(bounds, hangers, strict=False)), default=0)
    places: list[Point] = []
    for index in reversed(range(len(hangers))):
        stem, width, _, entry = hangers[index]
        if entry is None:
            x = max(bounds[index], stem + MIDDLE - width, min(stem - MIDDLE, right - width) if index else 0)
        else:
            x = stem - entry
        later = zip(places, hangers[index + 1 :], strict=True)
        places.insert(
            0, (x, max((y + each.height + LANE for (left, y), each in later if left < x + width + LANE), default=0))
        )
    return places


def either_staircase(hangers: list[Hanger], width: int) -> list[Point]:
    """The same or its mirror image, whichever adds less to a row of this `width`."""
    mirrored = [each._replace(stem=width - each.stem) for each in reversed(hangers)]
    other = [(width - x - each.width, y) for (x, y), each in zip(staircase(mirrored), mirrored, strict=True)][::-1]

    def size(places: list[Point]) -> int:
        right = max([width, *(x + each.width for (x, _), each in zip(places, hangers, strict=True))])
        bottom = max(y + each.height for (_, y), each in zip(places, hangers, strict=True))
        return 2 * (right - min(0, *(x for x, _ in places))) + bottom

    return min(staircase(hangers), other, key=size)
