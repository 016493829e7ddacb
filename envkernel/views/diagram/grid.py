"""Sets of the points on which arrows run.

A set is one integer, with a bit for each point, row after row. Shifting it moves every point at once.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from .blocks import Point

Rectangle: TypeAlias = tuple[int, int, int, int]  # Left, top, right and bottom.
Points: TypeAlias = int
_BAND = 64


def without(points: Points, others: Points) -> Points:
    return points ^ points & others


class Lines(NamedTuple):
    """The points of some arrows."""

    across: Points = 0
    down: Points = 0

    def __or__(self, other: Lines) -> Lines:
        return Lines(self.across | other.across, self.down | other.down)

    def without(self, other: Lines) -> Lines:
        return Lines(without(self.across, other.across), without(self.down, other.down))


class Window(NamedTuple):
    """A part of a grid. Its rows are whole bytes of the grid's."""

    left: int
    top: int
    width: int
    height: int

    def inside(self) -> Points:
        """All of its points but the outermost, so that no line runs from the end of a row into the next."""
        row = ((1 << self.width - 1) - 2).to_bytes(self.width // 8, "little")
        return int.from_bytes(row * (self.height - 2), "little") << self.width


class Grid:
    def __init__(self, width: int, height: int, shapes: list[Rectangle], extras: list[Rectangle]) -> None:
        """Arrows keep clear of the `shapes`, and of the tags that are `extras`."""
        self.width = width + -width % 8
        self.height = height
        self.extras = extras
        self.whole = Window(0, 0, self.width, height)
        self.taken = self._areas(
            (left - 1, top - 1, right + 1, bottom + 1) for left, top, right, bottom in shapes + extras
        )

    def _areas(self, rectangles: Iterable[Rectangle]) -> Points:
        """They are gathered in bands of rows first, since each union costs as much as its size."""
        bands: dict[int, Points] = {}
        for left, top, right, bottom in rectangles:
            area = (1 << min(right + 1, self.width)) - (1 << max(left, 0))
            rows = 1
            height = bottom + 1 - max(top, 0)
            while rows < height:
                more = min(rows, height - rows)
                area |= area << more * self.width
                rows += more
            band, row = divmod(max(top, 0), _BAND)
            bands[band] = bands.get(band, 0) | area << row * self.width
        points = 0
        for band in sorted(bands):
            points |= bands[band] << band * _BAND * self.width
        return points

    def lines(self, arrows: Iterable[list[Point]]) -> Lines:
        across: list[Rectangle] = []
        down: list[Rectangle] = []
        for (x0, y0), (x1, y1) in (segment for points in arrows for segment in pairwise(points)):
            (across if y0 == y1 else down).append((min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))
        return Lines(self._areas(across), self._areas(down))

    def around(self, points: list[Point], margin: int) -> Window:
        """Cutting columns takes time, so a few are not cut."""
        xs, ys = zip(*points, strict=True)
        top = max(0, min(ys) - margin - 1)
        bottom = min(self.height, max(ys) + margin + 1)
        left = max(0, min(xs) - margin) // 8 * 8
        right = min(self.width, (max(xs) + margin) // 8 * 8 + 8)
        if 2 * (right - left) > self.width:
            return Window(0, top, self.width, bottom - top)
        return Window(left, top, right - left, bottom - top)

    def cut(self, points: Points, window: Window) -> Points:
        """Those in the window, with its corner as their origin."""
        rows = points >> window.top * self.width & (1 << window.height * self.width) - 1
        if window.width == self.width or not rows:
            return rows
        data = rows.to_bytes(window.height * self.width // 8, "little")
        size = window.width // 8
        parts = [data[start : start + size] for start in range(window.left // 8, len(data), self.width // 8)]
        return int.from_bytes(b"".join(parts), "little")
