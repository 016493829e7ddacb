"""Routes at right angles for the pointers that are not straight, with few crossings and at most four bends.

A set of grid points is one integer, with a bit for each point. Shifting it moves every point at once, so a few
operations find all that a straight line can reach from any of them. Doing that for each bend and each crossing in
turn finds every route there is, and tracing back picks out a short one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, islice, pairwise, repeat
from typing import NamedTuple, TypeAlias

from .blocks import Point
from .sizes import LANE

RIGHT, DOWN, LEFT, UP = range(4)
_MOVES = ((1, 0), (0, 1), (-1, 0), (0, -1))
MOST_BENDS = 4
# What a bend and a crossing cost, in units of length.
_BEND = 7
CROSSING = 90
_NEAR = 70
_MOST_TRACED = 8
_HAS_BIT = [bytes(byte >> bit & 1 for byte in range(256)) for bit in range(8)]

Rectangle: TypeAlias = tuple[int, int, int, int]  # Left, top, right and bottom.
Points: TypeAlias = int
_Reach: TypeAlias = list[list[list[Points]]]  # By crossings, by bends, and by the way in which the line is going.
_Turn: TypeAlias = tuple[int, int, int]  # The length of the line after a corner, the way before it, and the crossings.


class Anchor(NamedTuple):
    """Where an arrow passes a shape's `edge`, going `way`. At a start it comes from `inside`."""

    edge: Point
    way: int
    cost: int = 0
    inside: Point | None = None


class Lines(NamedTuple):
    """The points of some arrows, and those too near them to run alongside: first for across, then for up and down."""

    on: tuple[Points, Points] = (0, 0)
    near: tuple[Points, Points] = (0, 0)

    def __or__(self, other: Lines) -> Lines:
        return Lines(
            (self.on[0] | other.on[0], self.on[1] | other.on[1]),
            (self.near[0] | other.near[0], self.near[1] | other.near[1]),
        )

    def without(self, other: Lines) -> Lines:
        on = self.on[0] & ~other.on[0], self.on[1] & ~other.on[1]
        return Lines(on, (self.near[0] & ~other.near[0], self.near[1] & ~other.near[1]))


class Route(NamedTuple):
    cost: int
    crossings: int
    points: list[Point]


def _moved(point: Point, way: int, distance: int) -> Point:
    return point[0] + distance * _MOVES[way][0], point[1] + distance * _MOVES[way][1]


def distance(a: Point, b: Point) -> int:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def corners(points: list[Point]) -> list[Point]:
    points = [point for point, following in zip(points, [*points[1:], None], strict=True) if point != following]
    turns = [b for a, b, c in zip(points, points[1:], points[2:], strict=False) if a[0] != c[0] and a[1] != c[1]]
    return [points[0], *turns, points[-1]]


def every_point(points: list[Point]) -> list[Point]:
    found: list[Point] = []
    for (x0, y0), (x1, y1) in pairwise(points):
        if y0 == y1:
            found += zip(range(x0, x1, 1 if x1 > x0 else -1), repeat(y0))
        else:
            found += zip(repeat(x0), range(y0, y1, 1 if y1 > y0 else -1))
    return [*found, points[-1]]


def is_simple(points: list[Point]) -> bool:
    """Whether the line never meets itself."""
    boxes = [(*map(min, a, b), *map(max, a, b)) for a, b in pairwise(points) if a != b]
    for (i, a), (j, b) in combinations(enumerate(boxes), 2):
        width, height = min(a[2], b[2]) - max(a[0], b[0]), min(a[3], b[3]) - max(a[1], b[1])
        if width >= 0 and height >= 0 and (width + height > 0 or j > i + 1):
            return False
    return True


class Grid:
    def __init__(self, width: int, height: int, shapes: list[Rectangle], extras: list[Rectangle]) -> None:
        """Arrows keep clear of the `shapes`, and of the tags that are `extras`."""
        width += -width % 8  # A row is whole bytes.
        self.width = width
        self.height = height
        self.extras = extras
        self.shifts = (1, width, -1, -width)
        self.open = self.area((1, 1, width - 2, height - 2))
        self.open &= ~self.areas(
            (left - 1, top - 1, right + 1, bottom + 1) for left, top, right, bottom in shapes + extras
        )

    def index(self, point: Point) -> int:
        return point[1] * self.width + point[0]

    def area(self, rectangle: Rectangle) -> Points:
        return self.areas([rectangle])

    def areas(self, rectangles: Iterable[Rectangle]) -> Points:
        size = self.width // 8
        points = 0
        for left, top, right, bottom in rectangles:
            row = (1 << min(right + 1, self.width)) - (1 << max(left, 0))
            rows = row.to_bytes(size, "little") * (bottom + 1 - max(top, 0))
            points |= int.from_bytes(rows, "little") << max(top, 0) * self.width
        return points

    def lines(self, arrows: Iterable[list[Point]]) -> Lines:
        across: list[Rectangle] = []
        down: list[Rectangle] = []
        for (x0, y0), (x1, y1) in (segment for points in arrows for segment in pairwise(points)):
            (across if y0 == y1 else down).append((min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))
        on = self.areas(across), self.areas(down)
        return Lines(on, (on[0] | on[0] << self.width | on[0] >> self.width, on[1] | on[1] << 1 | on[1] >> 1))

    def route(
        self, starts: list[Anchor], ends: list[Anchor], others: Lines, counted: int, may_cross: bool = True
    ) -> Route | None:
        """Routes with up to `counted` crossings are told apart. Failing those, with `may_cross`, any will do."""
        rows = [anchor.edge[1] for anchor in (*starts, *ends)]
        for margin in (_NEAR, self.height):  # Looking only at the rows nearby is far quicker in a tall picture.
            top, bottom = max(0, min(rows) - margin), min(self.height, max(rows) + margin)
            route = _RouteSearch(self, top, bottom, others).best(starts, ends, counted, may_cross)
            if route or bottom - top == self.height:
                return route
        return None


def _best_turn(turns: Iterator[_Turn], end: Point, way: int, starts: list[Point], is_last: bool) -> _Turn:
    """Of the places where the route looks shortest, a middle one. Only the last line should have no length."""
    best = [next(turns)]
    if not is_last and best[0][0] == 0:
        for turn in turns:
            if turn[0]:
                best = [turn]
                break
            best.append(turn)
    # Going further back costs nothing for as long as it leads toward the nearest start.
    first = _moved(end, way, -best[0][0])
    least = min(distance(first, start) for start in starts)
    dx, dy = _MOVES[way]
    spare = [dx * (first[0] - x) + dy * (first[1] - y) for x, y in starts if distance(first, (x, y)) == least]
    longest = best[0][0] + max(0, *spare)
    for turn in turns:
        if turn[0] > longest:
            break
        best.append(turn)
    return best[len(best) // 2]


class _RouteSearch:
    def __init__(self, grid: Grid, top: int, bottom: int, others: Lines) -> None:
        self.grid = grid
        self.offset = top * grid.width
        window = (1 << (bottom - top) * grid.width) - 1
        # For a line across, and one up or down: where it may be, and where it would cross another.
        self.free = [(grid.open & ~near) >> self.offset & window for near in others.near]
        self.crossing = [free & on >> self.offset for free, on in zip(self.free, others.on[::-1], strict=True)]
        self._bytes: dict[int, tuple[Points, bytes]] = {}
        self._size = (bottom - top) * grid.width // 8
        self.longest = (grid.width, bottom - top)

    def _bit(self, point: Point) -> int:
        return max(0, self.grid.index(point) - self.offset)

    def _as_bytes(self, points: Points) -> bytes:
        """Reading one bit of a large integer would copy it all."""
        if id(points) not in self._bytes:
            self._bytes[id(points)] = points, points.to_bytes(self._size, "little")
        return self._bytes[id(points)][1]

    def _has(self, points: Points, point: Point) -> bool:
        bit = self.grid.width * point[1] + point[0] - self.offset
        return bit >= 0 and points >> bit & 1 == 1

    def _count_on(self, points: Points, line: list[Point]) -> int:
        """How many of the `points` the line passes."""
        data = self._as_bytes(points)
        count = 0
        for a, b in pairwise(line):
            first, last = sorted((self._bit(a), self._bit(b)))
            if a[1] == b[1]:
                row = int.from_bytes(data[first >> 3 : (last >> 3) + 1], "little") >> (first & 7)
                count += (row & (1 << last - first) - 1).bit_count()
            else:
                column = data[first >> 3 : last >> 3 : self.grid.width // 8]
                count += column.translate(_HAS_BIT[first & 7]).count(1)
        return count

    def _shifted(self, points: Points, way: int, steps: int = 1) -> Points:
        shift = self.grid.shifts[way] * steps
        return points << shift if shift > 0 else points >> -shift

    def _runs(self, way: int) -> list[Points]:
        """The points that end a clear run of 1, 2, 4 and so on steps."""
        runs = [self.free[way % 2] & ~self.crossing[way % 2]]
        while way != RIGHT and runs[-1] and 1 << len(runs) <= self.longest[way % 2]:
            runs.append(runs[-1] & self._shifted(runs[-1], way, 1 << len(runs) - 1))
        return runs

    def _spread(self, points: Points, way: int) -> Points:
        """With all that a straight line can reach from them."""
        if not points:
            return points
        if way == RIGHT:  # In a sum, a carry runs along a row of ones just so.
            clear = self.runs[way][0]
            first = points << 1 & clear
            return points | first | (clear + first ^ clear) & clear
        shift = self.grid.shifts[way]
        for run in self.runs[way]:
            further = points | (points << shift if shift > 0 else points >> -shift) & run
            if further == points:
                break
            points = further
            shift *= 2
        return points

    def _level(self, seeds: list[Points], fewer: list[list[Points]] | None) -> list[list[Points]]:
        """What can be reached with each number of bends, and one crossing more than in `fewer`."""
        level: list[list[Points]] = []
        for bends in range(MOST_BENDS + 1):
            reached = []
            for way in range(4):
                points = (level[-1][way - 1] | level[-1][way - 3]) & self.turning if bends else seeds[way]
                if fewer:
                    points |= self._shifted(fewer[bends][way], way) & self.crossing[way % 2]
                reached.append(self._spread(points, way))
            level.append(reached)
        return level

    def best(self, starts: list[Anchor], ends: list[Anchor], counted: int, may_cross: bool) -> Route | None:
        self.turning = self.free[0] & self.free[1]
        self.runs = [self._runs(way) for way in range(4) if counted >= 0]
        seeds = [0] * 4
        for anchor in starts:
            seeds[anchor.way] |= 1 << self._bit(_moved(anchor.edge, anchor.way, 1))
        reach: _Reach = []
        found: list[Route] = []
        nearest = min(distance(start.edge, end.edge) for start in starts for end in ends)
        for crossings in range(1 + counted):
            if found and min(found).cost <= nearest + CROSSING * crossings:
                break
            reach.append(self._level([0] * 4 if reach else seeds, reach[-1] if reach else None))
            found += self._routes(reach, starts, ends)
        if not found and may_cross:
            crossed = self.crossing[0] | self.crossing[1]
            self.crossing = [0, 0]
            self.runs = [self._runs(way) for way in range(4)]
            for route in self._routes([self._level(seeds, None)], starts, ends):
                crossings = self._count_on(crossed, route.points)
                found.append(Route(route.cost + CROSSING * crossings, crossings, route.points))
        return min(found, default=None)

    def _routes(self, reach: _Reach, starts: list[Anchor], ends: list[Anchor]) -> Iterator[Route]:
        """The routes that look most promising, until no other could be cheaper."""
        options = []
        for end in ends:
            goal = _moved(end.edge, end.way, -2)
            least = min(distance(start.edge, end.edge) for start in starts)
            possible = (bends for bends, ways in enumerate(reach[-1]) if self._has(ways[end.way], goal))
            options += [(least + _BEND * bends + end.cost, bends, goal, end) for bends in islice(possible, 2)]
        best = None
        for bound, bends, goal, end in sorted(options)[:_MOST_TRACED]:
            if best is not None and best <= bound + LANE:
                break
            points, start = self._trace(reach, bends, goal, end.way, starts)
            points = [start.inside or start.edge, *points, end.edge]
            if is_simple(points):
                points = corners(points)
                cost = sum(map(distance, points, points[1:])) + _BEND * (len(points) - 2) + start.cost + end.cost
                best = min(cost, best or cost)
                yield Route(cost + CROSSING * (len(reach) - 1), len(reach) - 1, points)

    def _turns(self, reach: _Reach, bends: int, crossings: int, end: Point, way: int) -> Iterator[_Turn]:
        """Each place at which the straight line into `end` can begin, from the nearest."""
        turning = self._as_bytes(self.turning)
        crossing = self._as_bytes(self.crossing[way % 2])
        bit = self.grid.index(end) - self.offset
        back = self.grid.shifts[way]
        length = 0
        for left in range(crossings, -1, -1):
            sides = [(turn, reach[left][bends - 1][turn]) for turn in ((way + 1) % 4, (way + 3) % 4)]
            arriving = [(turn, self._as_bytes(points)) for turn, points in sides if points]
            line = self._as_bytes(reach[left][bends][way])
            is_crossing = 0
            while not is_crossing:
                byte = bit >> 3
                mask = 1 << (bit & 7)
                if not (0 <= byte < self._size and line[byte] & mask):
                    return
                for turn, side in arriving:
                    if side[byte] & turning[byte] & mask:
                        yield length, turn, left
                is_crossing = crossing[byte] & mask
                bit -= back
                length += 1

    def _trace(
        self, reach: _Reach, bends: int, here: Point, way: int, starts: list[Anchor]
    ) -> tuple[list[Point], Anchor]:
        """Go back from `here`, a corner at a time."""
        points = [here]
        edges = [start.edge for start in starts]
        crossings = len(reach) - 1
        while bends:
            turns = self._turns(reach, bends, crossings, here, way)
            length, turn, crossings = _best_turn(turns, here, way, edges, is_last=len(points) == 1)
            here = _moved(here, way, -length)
            way = turn
            points.append(here)
            bends -= 1
        behind = [
            anchor
            for anchor in starts
            if anchor.way == way and _moved(anchor.edge, way, distance(anchor.edge, here)) == here
        ]
        return points[::-1], min(behind, key=lambda anchor: distance(anchor.edge, here))
