"""Routes at right angles for the pointers that are not straight, with few crossings and at most four bends.

A few operations on a set of points find all that a straight line can reach from any of them. Doing that for each bend
and each crossing in turn finds every route there is, and tracing back picks out a short one.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice, pairwise, repeat
from typing import NamedTuple, TypeAlias

from .blocks import Point
from .grid import Grid, Lines, Points, Window, without
from .sizes import LANE

RIGHT, DOWN, LEFT, UP = range(4)
_MOVES = ((1, 0), (0, 1), (-1, 0), (0, -1))
MOST_BENDS = 4
# What a bend and a crossing cost, in units of length.
_BEND = 7
CROSSING = 90
_NEAR = 70
LARGE_GRID = 150_000  # Points, which is about four pages.
_MOST_TRACED = 8
_HAS_BIT = [bytes(byte >> bit & 1 for byte in range(256)) for bit in range(8)]

_Reach: TypeAlias = list[list[list[Points]]]  # By crossings, by bends, and by the way in which the line is going.
_Turn: TypeAlias = tuple[int, int, int]  # The length of the line after a corner, the way before it, and the crossings.


class Anchor(NamedTuple):
    """Where an arrow passes a shape's `edge`, going `way`. At a start it comes from `inside`."""

    edge: Point
    way: int
    cost: int = 0
    inside: Point | None = None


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


def find_route(
    grid: Grid, starts: list[Anchor], ends: list[Anchor], others: Lines, counted: int, may_cross: bool = True
) -> Route | None:
    """Routes with up to `counted` crossings are told apart. Failing those, with `may_cross`, any will do."""
    margin = _NEAR if grid.width * grid.height < LARGE_GRID else _NEAR // 2
    nearby = grid.around([anchor.edge for anchor in (*starts, *ends)], margin)
    for window in dict.fromkeys((nearby, grid.whole)):  # Looking only nearby is far quicker in a large picture.
        search = _RouteSearch(grid, window, others)
        if found := search.best(_within(window, starts), _within(window, ends), counted, may_cross):
            return found._replace(points=[(x + window.left, y + window.top) for x, y in found.points])
    return None


def _within(window: Window, anchors: list[Anchor]) -> list[Anchor]:
    def moved(point: Point) -> Point:
        return point[0] - window.left, point[1] - window.top

    return [Anchor(moved(edge), way, cost, inside and moved(inside)) for edge, way, cost, inside in anchors]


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
    """Its points have the window's corner as their origin."""

    def __init__(self, grid: Grid, window: Window, others: Lines) -> None:
        self.width = width = window.width
        self.shifts = (1, width, -1, -width)
        self.longest = (width, window.height)
        room = without(window.inside(), grid.cut(grid.taken, window))
        across = grid.cut(others.across, window)
        down = grid.cut(others.down, window)
        # For a line across, and one up or down: where it may be, and where it would cross another.
        near = across | across << width | across >> width, down | down << 1 | down >> 1
        self.free = [without(room, each) for each in near]
        self.crossing = [self.free[0] & down, self.free[1] & across]
        self.turning = self.free[0] & self.free[1]
        self._bytes: dict[int, tuple[Points, bytes]] = {}
        self._size = window.height * width // 8

    def _bit(self, point: Point) -> int:
        return max(0, point[1] * self.width + point[0])

    def _as_bytes(self, points: Points) -> bytes:
        """Reading one bit of a large integer would copy it all."""
        if id(points) not in self._bytes:
            self._bytes[id(points)] = points, points.to_bytes(self._size, "little")
        return self._bytes[id(points)][1]

    def _has(self, points: Points, point: Point) -> bool:
        return points >> self._bit(point) & 1 == 1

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
                column = data[first >> 3 : last >> 3 : self.width // 8]
                count += column.translate(_HAS_BIT[first & 7]).count(1)
        return count

    def _shifted(self, points: Points, way: int, steps: int = 1) -> Points:
        shift = self.shifts[way] * steps
        return points << shift if shift > 0 else points >> -shift

    def _runs(self, way: int) -> list[Points]:
        """The points that end a clear run of 1, 2, 4 and so on steps."""
        runs = [self.free[way % 2] ^ self.crossing[way % 2]]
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
        shift = self.shifts[way]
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
            for cost, _, points in self._routes([self._level(seeds, None)], starts, ends):
                crossings = self._count_on(crossed, points)
                found.append(Route(cost + CROSSING * crossings, crossings, points))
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
        bit = self._bit(end)
        back = self.shifts[way]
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
