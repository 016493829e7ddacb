"""Arrows at right angles: the cheapest path over the grid, around every shape.

Bends and crossings cost extra, and sharing a stretch with an arrow that goes elsewhere costs far
more. Arrows with the same target may join.
"""

from __future__ import annotations

import math
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from .shapes import Shape, Spot

Point: TypeAlias = tuple[int, int]
_WAYS = {"r": (1, 0), "d": (0, 1), "l": (-1, 0), "u": (0, -1)}
_RIGHT, _DOWN, _LEFT, _UP = range(4)
_BEND, _NEAR_A_SHAPE, _CROSSING, _OVERLAP, _WORSE_SIDE = 4.0, 0.5, 7.0, 3000.0, 5.0
# Overrating the distance left finds a nearly cheapest path far sooner. A search that drags on starts again, hastier.
_ATTEMPTS = ((1.35, 700), (2.5, 1500), (8.0, math.inf))
_BLOCKED = 2


class Start(NamedTuple):
    """An arrow begins at `inside` and leaves its shape at `edge`."""

    inside: Point
    edge: Point
    way: int
    cost: float


def rectangles(shape: Shape) -> list[tuple[int, int, int, int]]:
    """What the shape covers, as left, top, right, bottom."""
    x, y, right, bottom = shape.x, shape.y, shape.x + shape.width, shape.y + shape.height
    if shape.kind == "procedure":
        return [(x, y, x + 4, y + 2), (x, y + 2, x + 2, y + 4), (x, y + 4, right, bottom)]
    return [(x, y, right, bottom)]


def starts_from(shape: Shape, spot: Spot) -> list[Start]:
    left, top, right, bottom = rectangles(shape)[0]
    x, y = shape.x + spot.dot[0], shape.y + spot.dot[1]
    edges = {"r": (right, y), "d": (x, bottom), "l": (left, y), "u": (x, top)}
    return [Start((x, y), edges[way], list(_WAYS).index(way), 2.0 * rank) for rank, way in enumerate(spot.exits)]


def starts_on_top(shape: Shape) -> list[Start]:
    middle = shape.x + min(shape.width // 2, 6)
    return [
        Start((x, shape.y), (x, shape.y), _UP, 0.3 * abs(x - middle)) for x in range(shape.x + 1, shape.x + shape.width)
    ]


def _ends(shape: Shape, is_link: bool) -> list[tuple[Point, int, float]]:
    """The points of the edge at which an arrow may end, the way it must be going, and the cost."""
    left, top, right, bottom = rectangles(shape)[0]
    if shape.kind == "procedure":
        return [((left + 1, top), _DOWN, 0), ((left, top + 1), _RIGHT, 1)]
    if shape.kind in ("pair", "vector"):
        first = left + next((spot.dot[0] for spot in shape.spots.values()), 1)
        return [((first, top), _DOWN, 0), ((left, top + 1), _RIGHT, 0), ((first, bottom), _UP, _WORSE_SIDE)]
    across, down = range(left + 1, right), range(top + 1, bottom)
    sides = [((left, y), _RIGHT, _WORSE_SIDE) for y in down] + [((right, y), _LEFT, _WORSE_SIDE) for y in down]
    if shape.kind == "frame" and is_link:
        return [((x, bottom), _UP, 0) for x in across] + [(point, way, 4 * cost) for point, way, cost in sides]
    return [((left, top + 1), _RIGHT, 0), ((left + 1, top), _DOWN, 0), *sides]


class Router:
    def __init__(self, shapes: dict[int, Shape], width: int, height: int) -> None:
        self.shapes = shapes
        self.stride = stride = width + 2  # With a blocked border, so that no step leaves the grid.
        self.steps = (1, stride, -1, -stride)
        self.ground = bytearray([_BLOCKED]) * (stride * (height + 2))
        self._paint(0, 0, width - 1, height - 1, 0)
        covered = [rectangle for shape in shapes.values() for rectangle in rectangles(shape)]
        for left, top, right, bottom in covered:
            self._paint(max(0, left - 1), max(0, top - 1), min(width - 1, right + 1), min(height - 1, bottom + 1), 1)
        for rectangle in covered:
            self._paint(*rectangle, _BLOCKED)
        # For horizontal and vertical lines: the target and source of the arrow through each point.
        self.lines: tuple[dict[int, tuple[object, object]], ...] = ({}, {})
        self.is_crowded = False  # Whether an arrow has had to run along one that goes elsewhere.
        self.onward: dict[object, dict[int, tuple[list[int], int]]] = {}

    def _index(self, point: Point) -> int:
        return (point[1] + 1) * self.stride + point[0] + 1

    def _point(self, index: int) -> Point:
        return index % self.stride - 1, index // self.stride - 1

    def _paint(self, left: int, top: int, right: int, bottom: int, value: int) -> None:
        for y in range(top, bottom + 1):
            self.ground[self._index((left, y)) : self._index((right, y)) + 1] = bytes([value]) * (right - left + 1)

    def reserve(self, source: object, starts: list[Start]) -> None:
        """Keep the only way out of a slot clear for its own arrows."""
        if len(starts) == 1:
            self.lines[starts[0].way % 2][self._index(starts[0].edge) + self.steps[starts[0].way]] = (None, source)

    def route(self, source: object, starts: list[Start], group: tuple[int, bool]) -> list[Point]:
        """The corners of an arrow. `group` is its target and whether it is a link; it may join others of that group."""
        start, path = next(filter(None, (self._search(source, starts, group, *each) for each in _ATTEMPTS)))
        onward = self.onward.setdefault(group, {})
        for index, (here, following) in enumerate(zip(path, path[1:], strict=False)):
            lines = self.lines[abs(here - following) != 1]
            met = lines.get(following)
            self.is_crowded |= bool(met and met[0] != group and met[1] != source)
            lines[here] = lines[following] = (group, source)
            if 0 < index < len(path) - 2:
                onward.setdefault(here, (path, index))
        points = [start.inside, *map(self._point, path[1:])]
        corners = [b for a, b, c in zip(points, points[1:], points[2:], strict=False) if a[0] != c[0] and a[1] != c[1]]
        return [points[0], *corners, points[-1]]

    def _search(
        self, source: object, starts: list[Start], group: tuple[int, bool], haste: float, patience: float
    ) -> tuple[Start, list[int]] | None:
        ground, lines, steps, stride = self.ground, self.lines, self.steps, self.stride
        ends = {(self._index(point), way): cost for point, way, cost in _ends(self.shapes[group[0]], group[1])}
        left, top, right, bottom = (each + 1 for each in rectangles(self.shapes[group[0]])[0])
        top = bottom if group[1] and starts[0].edge[1] > bottom else top
        onward = self.onward.get(group, {})
        # An entry: estimate, minus the cost so far, point, way, whether it ends the arrow, the entry before it.
        heap: list[tuple[float, float, int, int, bool, int]] = []
        for number, start in enumerate(starts):
            heappush(heap, (start.cost - 1000, -start.cost, self._index(start.edge), start.way, False, -1 - number))
        taken: list[tuple[int, int]] = []
        done: set[int] = set()
        while len(taken) < patience:
            _, cost, here, way, is_end, before = heappop(heap)
            if not is_end and 4 * here + way in done:
                continue
            done.add(4 * here + way)
            taken.append((here, before))
            if is_end:
                return self._trace(taken, starts, onward)
            for turn in (way,) if before < 0 else (way, (way + 1) % 4, (way + 3) % 4):
                there, total = here + steps[turn], 1 - cost + (0 if turn == way else _BEND)
                along, across = lines[turn % 2].get(there), lines[1 - turn % 2].get(there)
                if along and along[0] != group and along[1] != source:
                    total += _OVERLAP
                if turn != way and (met := lines[turn % 2].get(here)) and met[0] != group and met[1] != source:
                    total += _OVERLAP
                if ground[there] == _BLOCKED:
                    if (there, turn) in ends and before >= 0:
                        total += ends[there, turn] + (0 if turn == way else _BEND)
                        heappush(heap, (total, -total, there, turn, True, len(taken) - 1))
                    continue
                if there in onward and onward[there][0][onward[there][1] + 1] != here:
                    rest = len(onward[there][0]) - onward[there][1]
                    heappush(heap, (total + _BEND + 0.7 * rest, -total, there, turn, True, len(taken) - 1))
                total += _NEAR_A_SHAPE * ground[there] + (_CROSSING if across and across[1] != source else 0)
                y, x = divmod(there, stride)
                dx, dy = max(left - x, x - right, 0), max(top - y, y - bottom, 0)
                heappush(
                    heap,
                    (
                        total + haste * (dx + dy) + (_BEND if dx and dy else 0),
                        -total,
                        there,
                        turn,
                        False,
                        len(taken) - 1,
                    ),
                )
        return None

    def _trace(
        self, taken: list[tuple[int, int]], starts: list[Start], onward: dict[int, tuple[list[int], int]]
    ) -> tuple[Start, list[int]]:
        path, before = [], len(taken) - 1
        while before >= 0:
            here, before = taken[before]
            path.append(here)
        joined, index = onward.get(path[0], ([], 0))
        return starts[-1 - before], path[::-1] + joined[index + 1 :]
