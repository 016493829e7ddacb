"""The room that things need around them for the arrows that pass, and columns put side by side with that room."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from ....models.recordings.graph import GLOBAL
from ..blocks import Block, EdgeName
from ..ordering import LEFT, RIGHT, Ordering
from ..shapes import label_width
from ..sizes import BRANCH, DROP, GAP, LANE, STEM
from ..tree import Edge, Tree, omitted_under
from ..words import Words

_MOST_LANES = 3


class Packing(NamedTuple):
    """What a picture may give up in order to fit."""

    cost: float  # As bad as being taller by this part of a page.
    code_width: int  # Characters.
    finished_below: bool = False  # Finished frames may stand below their parent's procedures and data.
    lone_below: bool = False  # So may a living frame that has no sibling of the same maker.
    stacks_all: bool = False  # Frames that are alive may share a trunk too.
    terse: bool = False  # Finished frames are cards that do not name their callers.
    code_lines: int = 1000
    row_width: int = 140  # A longer list goes on below.


class Column(NamedTuple):
    block: Block
    members: list[int]
    has_trunk: bool = False
    has_lanes: bool = False  # Whether the block holds the names that point into it from the global frame.


def _hang_clear(block: Block, part: Block, x: int) -> int:
    """Gives where the part ends. Its name may reach left over other columns, but not over another name."""
    if part.labels:
        taken = block.labels[-1].x + LANE if block.labels else LANE
        x = max(x, taken + part.labels[0].width - part.labels[0].x)
    block.hang(part, x)
    return x + part.width


class Spacing:
    packing: Packing

    def __init__(self, words: Words, tree: Tree, ordering: Ordering, routed: list[Edge], slack: int) -> None:
        self.words = words
        self.tree = tree
        self.ordering = ordering
        self.slack = slack
        self.ends = {end for edge in routed for end in (edge.source, edge.target)}
        self.shared = {code_owner for number, code_owner in tree.code_owners.items() if number != code_owner}
        self.omitted = {omitted_under(frame): words.fold(frame) for frame in tree.selection.omitted}
        self.pointers: dict[int, list[Edge]] = {}  # Those of each thing's latest slots that need a route.
        for edge in routed:
            if edge.key and edge.source >= 0 and tree.selection.slots[edge.source][edge.key][0] == edge.target:
                self.pointers.setdefault(edge.source, []).append(edge)
        # How many pointers pass down each side of each thing, on their way into or out of it.
        passing: set[tuple[int, int, int]] = set()
        for edge, (leaves, arrives) in ordering.sides.items():
            paths = [set(ordering.path_to(end)) for end in ordering.ends[edge]]
            if tree.lasts(edge):
                passing |= {(each, leaves, edge.target) for each in paths[0] - paths[1]}
                passing |= {(each, arrives, edge.target) for each in paths[1] - paths[0]}
        lanes = Counter((number, side) for number, side, _ in passing)
        self._rooms = {where: LANE * min(count, _MOST_LANES) for where, count in lanes.items()}
        self._passed = {number for number, _ in lanes}
        # The global frame's pointers into each of its columns. One that goes farther round comes down farther out.
        self.from_global: dict[int, list[Edge]] = {}
        for edge in sorted(self.pointers.get(GLOBAL, ()), key=lambda edge: -ordering.enter.get(edge.target, 0)):
            if edge.target != GLOBAL:
                self.from_global.setdefault(ordering.path_to(edge.target)[1], []).append(edge)

    def _block_of(self, number: int, height: int) -> Block:
        """A frame or some data, with all that hangs from it. `Placer` makes it."""
        raise NotImplementedError

    def _room(self, number: int, side: int) -> int:
        """What the thing needs on that side, beyond the usual gap."""
        return self._rooms.get((number, side), 0)

    def _drop(self, numbers: list[int]) -> int:
        return DROP + self.slack + (LANE if not self.ends.isdisjoint(numbers) else 0)

    def _label(self, edge: Edge, x: int) -> EdgeName:
        assert edge.key
        return EdgeName(edge.key, x, label_width(self.words.slots[edge.source][edge.key]))

    def _side_by_side(self, columns: list[Column]) -> Block:
        block = Block()
        x = 0
        for column in columns:
            lanes = {} if column.has_lanes else self._global_lanes(column)
            if block.parts:
                x += self._room_beside(column, LEFT, lanes)
            for edge in lanes.get(LEFT, ()):
                x = _hang_clear(block, Block(labels=[self._label(edge, 0)]), x) + BRANCH
            x = _hang_clear(block, column.block, x) + GAP
            x += self._room_beside(column, RIGHT, lanes)
            for edge in lanes.get(RIGHT, ()):
                x = _hang_clear(block, Block(labels=[self._label(edge, 0)]), x) + BRANCH
            x += self.slack
        block.width = max(block.width, block.last_stem + STEM)
        return block

    def _room_beside(self, column: Column, side: int, lanes: dict[int, list[Edge]]) -> int:
        """Beyond what the global frame's pointers take there."""
        if self._passed.isdisjoint(column.members):
            return 0
        return max(0, max([self._room(each, side) for each in column.members]) - LANE * len(lanes.get(side, ())))

    def _global_lanes(self, column: Column) -> dict[int, list[Edge]]:
        """The global names whose pointers come down each side of a column, from left to right."""
        if self.from_global.keys().isdisjoint(column.members):
            return {}
        taken = {label.key for label in column.block.labels}
        edges = [
            edge for member in column.members for edge in self.from_global.get(member, ()) if edge.key not in taken
        ]
        if column.has_trunk:
            return {RIGHT: edges}
        return {side: [edge for edge in edges if self.ordering.sides[edge].arrives == side] for side in (LEFT, RIGHT)}
