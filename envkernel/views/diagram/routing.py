"""Routes at right angles for the pointers that are not straight, with few crossings and at most four bends.

A few operations on a set of points find all that a straight line can reach from any of them. Doing that for each bend
and each crossing in turn finds every route there is, and tracing back picks out a short one.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import combinations, compress, islice, pairwise, repeat
from operator import and_, itemgetter
from typing import NamedTuple, TypeAlias

from .blocks import Point
from .grid import Grid, Points, Rectangle, Window, overlap, segments, without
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
_LENGTH = itemgetter(0)  # Of a `_Turn`.
_BITS = [bytes(byte >> bit & 1 for bit in range(8)) for byte in range(256)]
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


def _way_from(a: Point, b: Point) -> int:
    return _MOVES.index(((b[0] > a[0]) - (b[0] < a[0]), (b[1] > a[1]) - (b[1] < a[1])))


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
    boxes = [box for box in segments([points]) if box[:2] != box[2:]]
    for (i, a), (j, b) in combinations(enumerate(boxes), 2):
        if overlap(a, b):
            shared = min(a[2], b[2]) - max(a[0], b[0]) + min(a[3], b[3]) - max(a[1], b[1])
            if shared or j > i + 1:
                return False
    return True


def find_route(
    grid: Grid, starts: list[Anchor], ends: list[Anchor], others: list[Rectangle], counted: int, may_cross: bool = True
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


def _spare_length(corner: Point, way: int, starts: list[Point]) -> int:
    """A line going `way` can begin so much further back at no cost, since that leads toward the nearest start."""
    x, y = corner
    dx, dy = _MOVES[way]
    _, back = min((abs(x - a) + abs(y - b), dx * (a - x) + dy * (b - y)) for a, b in starts)
    return max(0, -back)


class _RouteSearch:
    """Its points have the window's corner as their origin."""

    def __init__(self, grid: Grid, window: Window, others: list[Rectangle]) -> None:
        self.width = width = window.width
        self.shifts = (1, width, -1, -width)
        self.longest = (width, window.height)
        room = without(window.inside(), window.covered(grid.taken))
        across = window.covered([each for each in others if each[1] == each[3]])
        down = window.covered([each for each in others if each[1] != each[3]])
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

    def _count_on(self, points: Points, line: list[Point]) -> int:
        """How many of the `points` the line passes."""
        count = 0
        for a, b in pairwise(line):
            count += self._behind(points, b, _way_from(a, b))[: distance(a, b)].count(1)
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
            at_goal = 1 << self._bit(goal)
            least = min([distance(start.edge, end.edge) for start in starts])
            possible = (bends for bends, ways in enumerate(reach[-1]) if ways[end.way] & at_goal)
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

    def _behind(self, points: Points, end: Point, way: int) -> bytes:
        """A 1 or a 0 for each point from `end` back to the edge, for a line going `way`."""
        data = self._as_bytes(points)
        x, y = end
        size = self.width // 8
        if way in (DOWN, UP):
            return data[y * size + x // 8 :: size if way == UP else -size].translate(_HAS_BIT[x % 8])
        row = b"".join(map(_BITS.__getitem__, data[y * size : (y + 1) * size]))
        return row[x :: 1 if way == LEFT else -1]

    def _turns(self, reach: _Reach, bends: int, end: Point, way: int) -> list[_Turn]:
        """Each place at which the straight line into `end` can begin, from the nearest."""
        turning = self._behind(self.turning, end, way)
        crossing = self._behind(self.crossing[way % 2], end, way)
        turns: list[_Turn] = []
        start = 0
        for left in reversed(range(len(reach))):
            stop = self._behind(reach[left][bends][way], end, way).index(0, start)
            crossed = crossing.find(1, start, stop)
            stop = stop if crossed < 0 else crossed + 1
            for turn in ((way + 1) % 4, (way + 3) % 4):
                if arriving := reach[left][bends - 1][turn]:
                    can_turn = map(and_, self._behind(arriving, end, way)[start:stop], turning[start:stop])
                    turns += zip(compress(range(start, stop), can_turn), repeat(turn), repeat(left))
            if crossed < 0:
                break
            start = stop
        return sorted(turns, key=_LENGTH)

    def _trace(
        self, reach: _Reach, bends: int, here: Point, way: int, starts: list[Anchor]
    ) -> tuple[list[Point], Anchor]:
        """Go back from `here`. Each corner is put where the route looks shortest, and of such places a middle one."""
        points = [here]
        edges = [start.edge for start in starts]
        crossings = len(reach) - 1
        while bends:
            turns = self._turns(reach[: crossings + 1], bends, here, way)
            if len(points) > 1:  # Only the last line should have no length.
                turns = turns[bisect_right(turns, 0, key=_LENGTH) :] or turns
            nearest = turns[0][0]
            spare = _spare_length(_moved(here, way, -nearest), way, edges)
            best = turns[: bisect_right(turns, nearest + spare, key=_LENGTH)]
            length, turn, crossings = best[len(best) // 2]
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
