"""Routing all of a picture's pointers, so that none could be taken for another."""

from __future__ import annotations

from collections import deque

from . import anchors
from .blocks import Point
from .grid import Grid, Rectangle, overlap, padded, segments
from .routing import CROSSING, MOST_BENDS, Route, corners, distance, every_point, find_route, is_simple
from .shapes import Shape
from .tree import Edge, Tree, code_of

_FAR = 110
_MOST_SHARERS = 6
_MANY_POINTERS = 60
_COUNTED_CROSSINGS = 3


def _joined(points: list[Point], others: list[list[Point]]) -> list[Point]:
    """From where it first touches an arrow to the same thing, it is that arrow."""
    lines = [*map(every_point, reversed(others))]
    touched = {point for line in lines for point in line}
    own = every_point(points)
    for index, point in enumerate(own):
        if point in touched:
            line = next(line for line in lines if point in line)
            return own[:index] + line[line.index(point) :]
    return points


class Wiring:
    """`arrows` starts with the straight ones. Those for which no route is found are left in `failed`."""

    def __init__(self, tree: Tree, shapes: dict[int, Shape], straight: dict[Edge, list[Point]], grid: Grid) -> None:
        self.tree = tree
        self.shapes = shapes
        self.grid = grid
        self.arrows = dict(straight)
        self.failed: list[Edge] = []
        self.crossed: list[Edge] = []
        self.cost = 0
        self.effort = 0
        self._is_tangle = len(tree.others) > _MANY_POINTERS  # Then it is not worth a long search.
        self._fixed = segments(points for edge, points in straight.items() if edge.kind != "value")
        self._pointers = {edge: segments([points]) for edge, points in straight.items() if edge.kind == "value"}
        self._routes: dict[Edge, Route] = {}
        self._into: dict[int, list[Edge]] = {}
        for edge in tree.periods:
            self._into.setdefault(edge.target, []).append(edge)

    def add_all(self, edges: list[Edge]) -> None:
        self.effort = len(edges) * self.grid.width * self.grid.height
        # A name on a frame's bottom edge has only one way out, which must stay clear for it.
        edges = (
            sorted(edges, key=lambda edge: len(anchors.starts(edge, self.shapes[edge.source])) > 1)
            if self._is_tangle
            else edges
        )
        for edge in edges:
            if len(starts := anchors.starts(edge, self.shapes[edge.source])) == 1:
                x, y = starts[0].edge
                self._pointers[edge] = [(x, y, x, y + 2)]
        todo = deque(edges)
        while todo:
            edge = todo.popleft()
            self._pointers.pop(edge, None)
            if route := self._route(edge):
                self._routes[edge] = route
                self.arrows[edge] = route.points
                self._pointers[edge] = segments([route.points])
            else:
                self.failed.append(edge)
                todo += self._make_room_for_tag(edge.target)
        for edge, route in self._routes.items():
            self.cost += route.cost if self.tree.lasts(edge) else route.cost // 8
            if route.crossings and self.tree.lasts(edge):
                self.crossed.append(edge)
        self.cost += 10 * CROSSING * len(self.failed)

    def _make_room_for_tag(self, number: int) -> list[Edge]:
        """A tag will stand for a pointer to this thing. Takes away the arrows that are in its place, and gives them."""
        tag = anchors.tag_outline(self.shapes[number])
        if self.tree.kinds[number] == "frame" or tag in self.grid.extras:
            return []
        self.grid = self.grid.with_extra(tag)
        in_the_way = [edge for edge in self._routes if any(overlap(padded(tag), each) for each in self._pointers[edge])]
        for edge in in_the_way:
            del self._routes[edge], self.arrows[edge], self._pointers[edge]
        return in_the_way

    def _periods(self, edge: Edge) -> list[tuple[int, int]]:
        return self.tree.arrow_periods[edge]

    def _meet(self, edge: Edge, other: Edge) -> bool:
        for a, b in self.tree.arrow_periods[edge]:
            for c, d in self.tree.arrow_periods[other]:
                if a < d and c < b:
                    return True
        return False

    def _others(self, edge: Edge, friends: list[Edge]) -> list[Rectangle]:
        """The arrows that are ever there at the same time, but for those that it may join."""
        others = list(self._fixed)
        for other, lines in self._pointers.items():
            if other not in friends and self._meet(edge, other):
                others += lines
        return others

    def _may_join(self, edge: Edge, other: Edge) -> bool:
        """Whether `other` goes to the same thing, by a way that is kept clear for as long as `edge` needs it."""
        if (
            (other.kind, other.target) != (edge.kind, edge.target)
            or edge.source == edge.target
            or other not in self.arrows
        ):
            return False
        return all(any(c <= a and b <= d for c, d in self._periods(other)) for a, b in self._periods(edge))

    def _route(self, edge: Edge) -> Route | None:
        starts = anchors.starts(edge, self.shapes[edge.source])
        ends = anchors.ends(self.shapes[edge.target], starts)
        is_far = distance(starts[0].edge, ends[0].edge) > _FAR
        counted = (-1 if is_far else 0) if self._is_tangle else _COUNTED_CROSSINGS
        friends = [each for each in self._into[edge.target] if self._may_join(edge, each)]
        route = find_route(self.grid, starts, ends, self._others(edge, friends), counted)
        if route and friends:
            joined = _joined(route.points, [self.arrows[each] for each in friends])
            points = corners(joined)
            if len(points) - 2 <= MOST_BENDS and len(set(joined)) == len(joined) and is_simple(points):
                return route._replace(points=points)
            return find_route(self.grid, starts, ends, self._others(edge, []), counted)
        return route

    def share_code(self) -> None:
        """Point to shared code, where that crosses nothing. The procedures of one frame all do, or none does."""
        tree = self.tree
        homes: dict[int, list[int]] = {}
        for number, code_owner in tree.code_owners.items():
            if number != code_owner:
                homes.setdefault(tree.parents[number], []).append(number)
        if sum(map(len, homes.values())) > _MOST_SHARERS:
            return
        for numbers in homes.values():
            found = self._to_code(numbers)
            for edge, points in found.items():
                del self.arrows[Edge("code", edge.source, code_of(edge.source))], self.shapes[code_of(edge.source)]
                self.arrows[edge] = points

    def _to_code(self, numbers: list[int]) -> dict[Edge, list[Point]]:
        tags = {code_of(number) for number in numbers}
        solid = [anchors.outline(shape) for number, shape in self.shapes.items() if number not in tags]
        grid = Grid(self.grid.width, self.grid.height, solid, self.grid.extras)
        found: dict[Edge, list[Point]] = {}
        for number in numbers:
            edge = Edge("code", number, code_of(self.tree.code_owners[number]))
            others = segments(points for each, points in (self.arrows | found).items() if each.target not in tags)
            starts = anchors.starts(edge, self.shapes[number])
            route = find_route(
                grid, starts, anchors.ends(self.shapes[edge.target], starts), others, counted=0, may_cross=False
            )
            if route is None or route.cost > _FAR:
                return {}
            found[edge] = route.points
        return found
