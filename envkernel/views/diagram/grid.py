"""Sets of the points on which arrows run.

A set is one integer, with a bit for each point of a window, row after row. Shifting it moves every point at once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from .blocks import Point

Rectangle: TypeAlias = tuple[int, int, int, int]  # Left, top, right and bottom.
Points: TypeAlias = int
_BOTTOM = itemgetter(3)


def without(points: Points, others: Points) -> Points:
    return points ^ points & others


def segments(arrows: Iterable[list[Point]]) -> list[Rectangle]:
    return [a + b if a < b else b + a for points in arrows for a, b in pairwise(points)]


def padded(rectangle: Rectangle) -> Rectangle:
    left, top, right, bottom = rectangle
    return left - 1, top - 1, right + 1, bottom + 1


def overlap(a: Rectangle, b: Rectangle) -> bool:
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]


class Window(NamedTuple):
    """A part of a grid. Its rows are whole bytes, and its corner is the origin of its points."""

    left: int
    top: int
    width: int
    height: int

    def _in_each_row(self, row: Points, rows: int) -> Points:
        return int.from_bytes(row.to_bytes(self.width // 8, "little") * rows, "little")

    def inside(self) -> Points:
        """All of its points but the outermost, so that no line runs from the end of a row into the next."""
        return self._in_each_row((1 << self.width - 1) - 2, self.height - 2) << self.width

    def _parts_of(self, rectangles: Iterable[Rectangle]) -> Iterator[Rectangle]:
        x, y, width, height = self
        last_x = x + width - 1
        last_y = y + height - 1
        for left, top, right, bottom in rectangles:
            if top <= last_y and bottom >= y and left <= last_x and right >= x:
                yield (
                    left - x if left > x else 0,
                    top - y if top > y else 0,
                    right - x if right < last_x else width - 1,
                    bottom - y if bottom < last_y else height - 1,
                )

    def covered(self, rectangles: Iterable[Rectangle]) -> Points:
        """They are added from the top down, so that the integer is short for as long as it can be."""
        _, _, width, height = self
        first_column = self._in_each_row(1, height)
        points = 0
        for left, top, right, bottom in sorted(self._parts_of(rectangles), key=_BOTTOM):
            column = first_column >> (height - 1 - bottom + top) * width
            area = column if left == right else (column << right + 1 - left) - column
            points |= area << top * width + left
        return points


class Grid:
    def __init__(
        self, width: int, height: int, shapes: list[Rectangle], extras: list[Rectangle], pans: bool = False
    ) -> None:
        """Arrows keep clear of the `shapes`, and of the tags that are `extras`. A stepper's picture `pans`."""
        self.pans = pans
        self.width = width + -width % 8
        self.height = height
        self.shapes = shapes
        self.extras = extras
        self.whole = Window(0, 0, self.width, height)
        self.taken = [*map(padded, shapes + extras)]

    def with_extra(self, tag: Rectangle) -> Grid:
        return Grid(self.width, self.height, self.shapes, [*self.extras, tag], self.pans)

    def around(self, points: list[Point], margin: int) -> Window:
        """If it spans most of a picture that is seen whole, it takes in the ways round the outside too."""
        xs, ys = zip(*points, strict=True)
        top = max(0, min(ys) - margin - 1)
        bottom = min(self.height, max(ys) + margin + 1)
        left = max(0, min(xs) - margin) // 8 * 8
        right = min(self.width, (max(xs) + margin) // 8 * 8 + 8)
        if 2 * (right - left) > self.width and not self.pans:
            return Window(0, top, self.width, bottom - top)
        return Window(left, top, right - left, bottom - top)
