"""The order from left to right of what hangs from each frame, chosen so that the other pointers seldom cross.

Walk once around the tree. A pointer that crosses none of the tree's arrows follows that walk from one point to
another, and two such pointers must cross exactly when their stretches overlap without one holding the other.
So an order can be judged, and improved a move at a time, before anything has a position.
"""

from __future__ import annotations

import copy
from collections import Counter
from itertools import combinations
from typing import NamedTuple, TypeAlias

from ...models.recordings.graph import GLOBAL
from .tree import Edge, Tree

LEFT, RIGHT = -1, 1
_CROSSING = 12.0  # As bad as passing under so many things.
_PASSING_WEIGHT = 0.15  # Of a pointer that is gone before the last step.
_SMALL = 2  # A finished frame with no more than this side by side under it may share a trunk.
_MOST_POINTERS = 30
_EFFORT = 60_000  # Things visited and pairs compared, over all the orders tried.
_RANKS = {"procedure": 0, "frame": 2, "omitted": 4, "value": 5}

# Siblings that no pointer concerns move together.
_Group: TypeAlias = list[int]


class Sides(NamedTuple):
    """The side by which a pointer leaves its source, and that by which it comes to its target."""

    leaves: int
    arrives: int


class _Stretch(NamedTuple):
    start: float
    end: float
    sides: Sides


class Ordering:
    """`children` has the tree's children in order, and `sides` says how each routed pointer would best run."""

    def __init__(self, tree: Tree, edges: list[Edge]) -> None:
        self.tree = tree
        self.ends = {edge: (self._unit(edge.source), self._unit(edge.target)) for edge in edges}
        self.ends = {edge: ends for edge, ends in self.ends.items() if ends[0] != ends[1]}
        self.concerned = {each for ends in self.ends.values() for end in ends for each in self.path_to(end)}
        self.large = {frame for frame in tree.selection.under if self._breadth(frame) > _SMALL}
        self.groups = {frame: self._grouped(frame) for frame in tree.selection.under}
        if self.ends:
            self._improve()
        self._settle()

    def _settle(self) -> None:
        self._walk()
        self.sides = {edge: self._stretch(*ends).sides for edge, ends in self.ends.items()}
        in_order = {frame: [child for group in groups for child in group] for frame, groups in self.groups.items()}
        self.children = self.tree.children | in_order

    def facing_right(self) -> Ordering:
        """For frames that share a trunk on their left: each is mirrored if most of its pointers use that side."""
        turned = copy.copy(self)
        balance = Counter[int]()
        for edge, ends in self.ends.items():
            columns = [self.path_to(end)[1:2] for end in ends]
            for end, column, side in zip(ends, columns, self.sides[edge], strict=True):
                is_free = column == [end] and self.tree.kinds[end] == "frame"  # Either side of it will do.
                if column and not is_free and columns[0] != columns[1] and self.tree.lasts(edge):
                    balance[column[0]] += side
        turned.groups = dict(self.groups)
        for frame, total in balance.items():
            turned.groups |= self._mirrored(frame) if total < 0 else {}
        turned._settle()
        return turned

    def _mirrored(self, frame: int) -> dict[int, list[_Group]]:
        below = [each for each in self.groups if each in self.concerned and frame in self.path_to(each)]
        return {each: self.groups[each][::-1] for each in below}

    def _unit(self, number: int) -> int:
        """Data counts as one thing with all that hangs from it."""
        while self.tree.kinds[number] != "frame" and self.tree.kinds[self.tree.parents[number]] != "frame":
            number = self.tree.parents[number]
        return number

    def _breadth(self, number: int) -> int:
        """How many frames and procedures stand side by side under a frame."""
        return sum(map(self._breadth, self.tree.selection.under.get(number, ()))) or 1

    def path_to(self, number: int) -> list[int]:
        path = [number]
        while path[-1] != GLOBAL:
            path.append(self.tree.parents[path[-1]])
        return path[::-1]

    def _grouped(self, frame: int) -> list[_Group]:
        tree = self.tree
        names = {key: index for index, key in enumerate(tree.selection.slots[frame])}

        def rank(child: int) -> int:
            is_finished_frame = tree.kinds[child] == "frame" and tree.is_finished(child)
            return 3 if is_finished_frame else _RANKS.get(tree.kinds[child], 1)

        def written(child: int) -> int:
            edge = tree.hung_by.get(child)
            return names[edge.key] if edge and edge.key else len(names)

        groups: dict[object, _Group] = {}
        for child in sorted(tree.children[frame], key=lambda child: (rank(child), written(child))):
            is_alone = child in self.concerned and not tree.is_finished(child)
            groups.setdefault((child,) if is_alone else min(rank(child), 3), []).append(child)
        return list(groups.values())

    def _walk(self) -> None:
        """Note how many things have been passed when the walk comes to each one, and when it leaves it."""
        self.enter: dict[int, float] = {}
        self.leave: dict[int, float] = {}
        self._visit(GLOBAL, 0.0)

    def _visit(self, number: int, at: float) -> float:
        self.enter[number] = at = at + 0.01
        for group in self.groups.get(number) or [[]]:
            met = [child for child in group if child in self.concerned]
            for child in met:
                at = self._visit(child, at)
            if len(met) < len(group) or not group:
                at += 1 + min(len(group), 6) / 3
        self.leave[number] = at = at + 0.01
        return at

    def _stretch(self, source: int, target: int) -> _Stretch:
        enter = self.enter
        leave = self.leave
        if leave[source] < enter[target]:
            return _Stretch(leave[source], enter[target], Sides(RIGHT, LEFT))
        if leave[target] < enter[source]:
            return _Stretch(leave[target], enter[source], Sides(LEFT, RIGHT))
        outer, inner = (source, target) if enter[source] < enter[target] else (target, source)
        margin = 0.0
        if outer == GLOBAL:  # It spans the picture, so a pointer can come down on either side of any column.
            outer = self.path_to(inner)[1]
            margin = 0.005
        if enter[inner] - enter[outer] <= leave[outer] - leave[inner] + 0.001:
            return _Stretch(enter[outer] - margin, enter[inner], Sides(LEFT, LEFT))
        return _Stretch(leave[inner], leave[outer] + margin, Sides(RIGHT, RIGHT))

    def _cost(self, pointers: list[tuple[int, int, float]]) -> float:
        self._walk()
        stretches = sorted((*self._stretch(source, target)[:2], target, weight) for source, target, weight in pointers)
        cost = sum((end - start) * weight for start, end, _, weight in stretches)
        for (a, b, target, weight), (c, d, other, other_weight) in combinations(stretches, 2):
            if a < c < b < d and target != other:
                cost += _CROSSING * weight * other_weight
        return cost

    def _improve(self) -> None:
        weights: dict[tuple[int, int], float] = {}
        for edge, ends in self.ends.items():
            weights[ends] = max(weights.get(ends, 0), 1 if self.tree.lasts(edge) else _PASSING_WEIGHT)
        pointers = sorted(((*ends, weight) for ends, weight in weights.items()), key=lambda each: -each[2])
        del pointers[_MOST_POINTERS:]
        tries = _EFFORT // (10 * len(self.concerned) + 10 * len(pointers) + len(pointers) ** 2 // 2)
        best = self._cost(pointers)
        has_improved = True
        while has_improved:
            has_improved = False
            for frame in reversed([frame for frame in self.groups if frame in self.concerned]):
                for changes in self._moves(frame):
                    tries -= 1
                    if tries < 0:
                        return
                    before = {each: self.groups[each] for each in changes}
                    self.groups |= changes
                    if (cost := self._cost(pointers)) < best - 0.05:
                        best = cost
                        has_improved = True
                        break
                    self.groups |= before

    def _moves(self, frame: int) -> list[dict[int, list[_Group]]]:
        """Each way to put one group elsewhere, nearest first; and to mirror the frame with all below it."""
        groups = self.groups[frame]
        moves = []
        places = sorted(combinations(range(len(groups)), 2), key=lambda pair: pair[1] - pair[0])
        for i, j in places[:60]:
            moves.append({frame: [*groups[:i], *groups[i + 1 : j + 1], groups[i], *groups[j + 1 :]]})
            if j > i + 1:
                moves.append({frame: [*groups[:i], groups[j], *groups[i:j], *groups[j + 1 :]]})
        return [*moves, self._mirrored(frame)]
