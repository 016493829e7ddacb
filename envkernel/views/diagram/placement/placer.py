"""Where each shape goes. A frame is as wide as what hangs from it, so that each of those arrows is short and straight.

Given little height, everything hangs in one row, as in the book. Given more, frames stack along a shared trunk, and
code steps down under its neighbours, which makes the picture narrower.
"""

from __future__ import annotations

from itertools import groupby

from ....models.recordings.graph import GLOBAL
from .. import shapes, sizes
from ..blocks import Block
from ..ordering import Ordering
from ..selection import Key
from ..shapes import Shape
from ..sizes import CELL, STEM
from ..tree import CELLS, Edge, Tree
from ..words import Words
from .data import DataPlacer
from .frames import FramePlacer
from .spacing import Column, Packing


class Placer(FramePlacer, DataPlacer):
    """The placers of one picture share the `shapes` that they have measured."""

    def __init__(
        self, words: Words, tree: Tree, ordering: Ordering, routed: list[Edge], slack: int, shapes: dict[object, Shape]
    ) -> None:
        super().__init__(words, tree, ordering, routed, slack)
        self._shapes = shapes
        self._leaves: dict[bool, dict[int, Block]] = {False: {}, True: {}}  # By whether they are terse.
        self._grouped: dict[object, list[tuple[str, list[int]]]] = {}
        self._heights: dict[int, int] = {}
        self._one_form: dict[int, bool] = {}
        self._blocks: dict[object, list[tuple[Block, int]]] = {}
        self._procedure_rows: dict[object, Block] = {}

    def place(self, packing: Packing, height: int) -> Block:
        """As narrow as it can be made within `height`, or if that is too little, as low as it can be."""
        self.packing = packing
        return self._block_of(GLOBAL, height)

    def _block_of(self, number: int, height: int) -> Block:
        """A block made before serves for any height between what it took and what it was given."""
        is_cells = self.tree.kinds[number] in CELLS
        if not (is_cells or self.tree.children[number]):
            leaves = self._leaves[self.packing.terse]
            return leaves.get(number) or leaves.setdefault(number, self._box(number, height))
        made = self._blocks.setdefault((number, self.packing), [])
        for block, given in made:
            if (
                min(block.height, given) <= height <= given
                or (height < given < block.height)
                or self._has_one_form(number)
            ):
                return block
        block = self._rows(number, height) if is_cells else self._box(number, height)
        made.append((block, height))
        return block

    def _has_one_form(self, number: int) -> bool:
        """Whether nothing in it has a neighbour, so that it comes out the same whatever the height."""
        if number not in self._one_form:
            below = [child for each in self.tree.row_from(number) for child in self.tree.children[each]]
            self._one_form[number] = len(below) <= 1 and all([self._has_one_form(child) for child in below])
        return self._one_form[number]

    def _box(self, number: int, height: int) -> Block:
        below = None
        if self.tree.children[number] or number == GLOBAL:
            below = self._below(number, height - self._own_height(number))
        if number in self.omitted:
            shape = shapes.omitted(number, self.omitted[number])
        elif below:
            width = max(below.width if number == GLOBAL else 0, below.last_stem + STEM)
            shape = self._shape(number, tuple([(label.key, label.x) for label in below.labels]), width)
        else:
            shape = self._shape(number, (), STEM)
        block = Block(shape.width, shape.height, [(shape, 0, 0)], first=shape)
        if below:
            block.put(below, 0, shape.height)
        return block

    def _shape(self, number: int, hanging: tuple[tuple[Key, int], ...], width: int) -> Shape:
        terse = self.packing.terse
        key = number, terse, hanging, width
        if key not in self._shapes:
            notes = self.words.heading(number, terse)
            if terse and self._is_unconnected(number) and not hanging:
                self._shapes[key] = shapes.card(self.words, number, notes, width)
            else:
                self._shapes[key] = shapes.box(self.words, number, notes, dict(hanging), width)
        return self._shapes[key]

    def _is_unconnected(self, number: int) -> bool:
        """Whether it is a finished frame that no routed arrow ever leaves or reaches."""
        return self.tree.kinds[number] == "frame" and self.tree.is_finished(number) and number not in self.ends

    def _own_height(self, number: int) -> int:
        """The most that a frame itself can take."""
        if self.packing.terse and self._is_unconnected(number):
            return 2 * CELL + 1
        if number not in self._heights:
            hung = [self.tree.hung_by.get(child) for child in self.tree.children[number]]
            keys = {
                edge.key: 0
                for edge in [*hung, *(self.pointers.get(GLOBAL, ()) if number == GLOBAL else ())]
                if edge and edge.key
            }
            width = int(sizes.PAGE_WIDTH) if number == GLOBAL else 0
            self._heights[number] = self._shape(number, tuple(keys.items()), width).height
        return self._heights[number]

    def _sort_of(self, child: int) -> str:
        tree = self.tree
        if tree.kinds[child] not in ("frame", "omitted"):
            return "procedure" if tree.kinds[child] == "procedure" else "data"
        if tree.is_finished(child):
            return "finished" if child not in self.ordering.large or self.packing.stacks_all else "frame"
        if self.packing.lone_below and not self._has_twin(child):
            return "finished"
        return "stacked" if self.packing.stacks_all else "frame"

    def _groups(self, number: int) -> list[tuple[str, list[int]]]:
        """Its children in order, with neighbours of one sort together."""
        key = number, self.packing.stacks_all, self.packing.lone_below
        if key not in self._grouped:
            groups = groupby(self.ordering.children[number], self._sort_of)
            self._grouped[key] = [(sort, list(group)) for sort, group in groups]
        return self._grouped[key]

    def _has_twin(self, frame: int) -> bool:
        tree = self.tree
        siblings = [each for each in tree.children[tree.parents[frame]] if tree.kinds[each] == "frame"]
        makers = [tree.selection.item(each).scope for each in siblings if not tree.is_finished(each)]
        return len(makers) == 1 or makers.count(tree.selection.item(frame).scope) > 1

    def _below(self, number: int, height: int) -> Block:
        """Finished frames go below their neighbours only if that saves much width."""
        best = self._side_by_side(self._columns(number, height, 0))
        sorts = {sort for sort, _ in self._groups(number)}
        if self.packing.finished_below and "finished" in sorts and sorts & {"procedure", "data"}:
            several = sum(self.tree.kinds[child] == "procedure" for child in self.tree.children[number]) > 1
            for head_height in (height // 4, height // 2, 3 * height // 4) if several else (height,):
                other = self._side_by_side(self._columns(number, height, head_height))
                if other.width + sizes.SPREAD // 2 < best.width and other.height <= max(height, best.height):
                    best = other
        return best

    def _columns(self, number: int, height: int, head_height: int) -> list[Column]:
        """With a `head_height`, procedures keep to that, and finished frames go below them as far as they fit."""
        columns: list[Column] = []
        going_below: list[int] = []
        for sort, group in self._groups(number):
            children = list(group)
            if sort == "procedure":
                columns += self._procedure_columns(children, head_height or height)
            elif sort == "data":
                columns += [self._data_column(child, height) for child in children]
            elif sort == "finished" and head_height and (self.packing.lone_below or not going_below):
                going_below += children
                at = len(columns)
            else:
                columns += self._frame_columns(children, height, stacks=sort != "frame")
        if going_below:
            before = self._put_below(columns[:at], going_below, height)
            after = self._put_below(columns[at:], going_below, height)
            columns = [*before, *self._frame_columns(going_below, height, stacks=True), *after]
        return columns
