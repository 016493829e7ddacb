"""Where each shape goes. A frame is as wide as what hangs from it, so that each of those arrows is short and straight.

Given little height, everything hangs in one row, as in the book. Given more, frames stack along a shared trunk, and
code steps down under its neighbours, which makes the picture narrower.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ...models.recordings.graph import GLOBAL
from . import shapes, sizes
from .blocks import Block, Label, Pendant, either_staircase, staircase
from .ordering import LEFT, RIGHT, Ordering
from .shapes import Shape, label_width
from .sizes import BRANCH, CELL, DROP, GAP, LANE, MIDDLE, STEM
from .tree import CELLS, Edge, Tree, code_of, omitted_under
from .words import Note, Words

_MOST_LANES = 3


class Style(NamedTuple):
    """What a picture may give up in order to fit."""

    cost: float  # As bad as being taller by this part of a page.
    code_width: int  # Characters.
    sinks: bool = False  # Finished frames may stand below their parent's procedures and data.
    stacks_all: bool = False  # Frames that are alive may share a trunk too.
    terse: bool = False  # Finished frames are cards that do not name their callers.
    code_lines: int = 1000
    row_width: int = 140  # A longer list goes on below.


class _Column(NamedTuple):
    block: Block
    members: list[int]
    has_trunk: bool = False
    has_lanes: bool = False  # Whether the block holds the names that point into it from the global frame.


class Placer:
    def __init__(self, words: Words, tree: Tree, ordering: Ordering, routed: list[Edge], slack: int) -> None:
        self.words = words
        self.tree = tree
        self.ordering = ordering
        self.slack = slack
        self.ends = {end for edge in routed for end in (edge.source, edge.target)}
        self.shared = {carrier for number, carrier in tree.carriers.items() if number != carrier}
        self.omitted = {omitted_under(frame): len(left) for frame, left in tree.selection.omitted.items()}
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
        self.lanes = Counter((number, side) for number, side, _ in passing)
        # The global frame's pointers into each of its columns. One that goes farther round comes down farther out.
        self.from_global: dict[int, list[Edge]] = {}
        for edge in sorted(self.pointers.get(GLOBAL, ()), key=lambda edge: -ordering.enter.get(edge.target, 0)):
            if edge.target != GLOBAL:
                self.from_global.setdefault(ordering.path_to(edge.target)[1], []).append(edge)
        self._heights: dict[int, int] = {}
        self._rigid: dict[int, bool] = {}
        self._things: dict[object, list[tuple[Block, int]]] = {}
        self._procedure_rows: dict[object, Block] = {}

    def place(self, style: Style, height: int) -> Block:
        """As narrow as it can be made within `height`, or if that is too little, as low as it can be."""
        self.style = style
        return self._thing(GLOBAL, height)

    def _room(self, number: int, side: int) -> int:
        """What the thing needs on that side, beyond the usual gap."""
        lanes = min(self.lanes[number, side], _MOST_LANES)
        return LANE * lanes if lanes else 0

    def _drop(self, numbers: list[int]) -> int:
        return DROP + self.slack + (LANE if not self.ends.isdisjoint(numbers) else 0)

    def _label(self, edge: Edge, x: int) -> Label:
        assert edge.key
        return Label(edge.key, x, label_width(self.words.slots[edge.source][edge.key]))

    def _thing(self, number: int, height: int) -> Block:
        """A block made before serves for any height between what it took and what it was given."""
        made = self._things.setdefault(
            (
                number,
                self.style if self.tree.children[number] or self.tree.kinds[number] in CELLS else self.style.terse,
            ),
            [],
        )
        for block, given in made:
            if min(block.height, given) <= height <= given or (height < given < block.height) or self._is_rigid(number):
                return block
        block = self._rows(number, height) if self.tree.kinds[number] in CELLS else self._box(number, height)
        made.append((block, height))
        return block

    def _is_rigid(self, number: int) -> bool:
        """Whether nothing in it has a neighbour, so that it comes out the same whatever the height."""
        if number not in self._rigid:
            below = [child for each in self.tree.row_from(number) for child in self.tree.children[each]]
            self._rigid[number] = len(below) <= 1 and all([self._is_rigid(child) for child in below])
        return self._rigid[number]

    def _box(self, number: int, height: int) -> Block:
        if number in self.omitted:
            shape = shapes.omitted(number, self.omitted[number])
            below = Block()
        else:
            notes = self.words.heading(number, self.style.terse)
            below = Block()
            if self.tree.children[number] or number == GLOBAL:
                below = self._below(number, height - self._own_height(number, notes))
            hanging = {label.key: label.x for label in below.labels}
            width = below.width if number == GLOBAL else 0
            width = max(width, below.last_stem + STEM)
            if self.style.terse and self._is_quiet(number) and not hanging:
                shape = shapes.card(self.words, number, notes, width)
            else:
                shape = shapes.box(self.words, number, notes, hanging, width)
        block = Block(first=shape)
        block.put(shape, 0, 0)
        block.put(below, 0, shape.height)
        return block

    # What hangs from a frame, in columns.

    def _is_quiet(self, number: int) -> bool:
        """Whether it is a finished frame that no routed arrow ever leaves or reaches."""
        return self.tree.kinds[number] == "frame" and self.tree.is_finished(number) and number not in self.ends

    def _own_height(self, number: int, notes: list[Note]) -> int:
        """The most that a frame itself can take."""
        if self.style.terse and self._is_quiet(number):
            return 2 * CELL + 1
        if number not in self._heights:
            hung = [self.tree.hung_by.get(child) for child in self.tree.children[number]]
            keys = {
                edge.key: 0
                for edge in [*hung, *(self.pointers.get(GLOBAL, ()) if number == GLOBAL else ())]
                if edge and edge.key
            }
            self._heights[number] = shapes.box(
                self.words, number, notes, keys, int(sizes.PAGE_WIDTH) if number == GLOBAL else 0
            ).height
        return self._heights[number]

    def _sort_of(self, child: int) -> str:
        tree = self.tree
        if tree.kinds[child] not in ("frame", "omitted"):
            return "procedure" if tree.kinds[child] == "procedure" else "data"
        if tree.is_finished(child):
            return "finished" if child not in self.ordering.large or self.style.stacks_all else "frame"
        return "stacked" if self.style.stacks_all else "frame"

    def _below(self, number: int, height: int) -> Block:
        """Finished frames go below their neighbours only if that saves much width."""
        best = self._side_by_side(self._columns(number, height, 0))
        sorts = {*map(self._sort_of, self.tree.children[number])}
        if self.style.sinks and "finished" in sorts and sorts & {"procedure", "data"}:
            several = sum(self.tree.kinds[child] == "procedure" for child in self.tree.children[number]) > 1
            for head_height in (height // 4, height // 2, 3 * height // 4) if several else (height,):
                other = self._side_by_side(self._columns(number, height, head_height))
                if other.width + sizes.SPREAD // 2 < best.width and other.height <= max(height, best.height):
                    best = other
        return best

    def _columns(self, number: int, height: int, head_height: int) -> list[_Column]:
        """With a `head_height`, procedures keep to that, and finished frames go below them as far as they fit."""
        columns: list[_Column] = []
        sinking: list[int] = []
        for sort, group in groupby(self.ordering.children[number], self._sort_of):
            children = list(group)
            if sort == "procedure":
                columns += self._procedure_columns(children, head_height or height)
            elif sort == "data":
                columns += [self._data_column(child, height) for child in children]
            elif sort == "finished" and head_height and not sinking:
                sinking = children
                at = len(columns)
            else:
                columns += self._frame_columns(children, height, stacks=sort != "frame")
        if sinking:
            before = self._sink(columns[:at], sinking, height)
            after = self._sink(columns[at:], sinking, height)
            columns = [*before, *self._frame_columns(sinking, height, stacks=True), *after]
        return columns

    def _side_by_side(self, columns: list[_Column]) -> Block:
        block = Block()
        x = 0
        for column in columns:
            lanes = {} if column.has_lanes else self._global_lanes(column)
            for side in (LEFT, 0, RIGHT):
                edges = lanes.get(side, [])
                if side == RIGHT or (side == LEFT and block.parts):
                    x += max(0, max(self._room(each, side) for each in column.members) - LANE * len(edges))
                for part in [Block(labels=[self._label(edge, 0)]) for edge in edges] if side else [column.block]:
                    if part.labels:  # A name may reach left over other columns, but not over another name.
                        taken = block.labels[-1].x + LANE if block.labels else LANE
                        x = max(x, taken + part.labels[0].width - part.labels[0].x)
                    block.hang(part, x)
                    x += part.width + (BRANCH if side else GAP)
            x += self.slack
        block.width = max(block.width, block.last_stem + STEM)
        return block

    def _global_lanes(self, column: _Column) -> dict[int, list[Edge]]:
        """The global names whose pointers come down each side of a column, from left to right."""
        taken = {label.key for label in column.block.labels}
        edges = [
            edge for member in column.members for edge in self.from_global.get(member, ()) if edge.key not in taken
        ]
        if column.has_trunk:
            return {RIGHT: edges}
        return {side: [edge for edge in edges if self.ordering.sides[edge].arrives == side] for side in (LEFT, RIGHT)}

    def _frame_columns(self, frames: list[int], height: int, stacks: bool) -> list[_Column]:
        columns = []
        while frames:
            drop = self._drop([self.tree.parents[frames[0]]] if self.tree.parents[frames[0]] != GLOBAL else [])
            block, members = self._stack(frames, height - drop, at_least=1, at_most=len(frames) if stacks else 1)
            column = Block()
            if len(members) == 1:
                column.put(block.parts[0][0], 0, drop)
                edge = Edge("parent", members[0], self.tree.parents[members[0]])
                column.arrows.append((edge, [(STEM, drop), (STEM, 0)]))
                column.last_stem = STEM
            else:
                self._on_trunk(column, block, members, 1, drop, [])
            columns.append(_Column(column, members, len(members) > 1))
        return columns

    def _stack(self, frames: list[int], height: int, at_least: int, at_most: int) -> tuple[Block, list[int]]:
        """Takes from the front of `frames` as many as fit one under another."""
        block = Block()
        members: list[int] = []
        while frames and len(members) < at_most:
            part = self._thing(frames[0], height)
            if members and self.tree.children[frames[0]]:  # A lower and wider form of it may still fit.
                lower = self._thing(frames[0], height - block.height - GAP - self.slack)
                part = lower if lower.width <= max(part.width, block.width) + sizes.SPREAD else part
            is_busy = members and (self.tree.children[members[-1]] or members[-1] in self.ends)
            y = (
                block.height + (GAP + self.slack if is_busy and not self.style.terse else sizes.STACK_GAP)
                if members
                else 0
            )
            if y + part.height > height and len(members) >= at_least:
                break
            block.put(part, 0, y)
            members.append(frames.pop(0))
        width = max((part.width for part, _, _ in block.parts), default=0)
        block.parts = [(self._widened(part, width), x, y) for part, x, y in block.parts]
        return block, members

    def _widened(self, part: Block | Shape, width: int) -> Block | Shape:
        """Frames on one trunk look best with one width."""
        assert isinstance(part, Block) and part.first
        if self.tree.children[part.first.number] or not 0 < width - part.width <= sizes.SPREAD:
            return part
        wider = Block(first=replace(part.first, width=width))
        assert wider.first
        wider.put(wider.first, 0, 0)
        return wider

    def _on_trunk(
        self, column: Block, stack: Block, members: list[int], x: int, y: int, way: list[tuple[int, int]]
    ) -> None:
        """The trunk goes up from x, and then through the points of `way` if there are any."""
        column.put(stack, x + BRANCH, y)
        way = way or [(x, 0)]
        for member, (_, _, top) in zip(members, stack.parts, strict=True):
            level = y + top + MIDDLE
            edge = Edge("parent", member, self.tree.parents[member])
            column.arrows.append((edge, [(x + BRANCH, level), (x, level), *way]))
        column.last_stem = max(column.last_stem, way[-1][0])

    def _sink(self, columns: list[_Column], frames: list[int], height: int) -> list[_Column]:
        """Takes from `frames` those that fit below neighbouring columns of procedures and data."""
        result: list[_Column] = []

        def is_shallow(column: _Column) -> bool:
            return self.tree.kinds[column.members[0]] != "frame" and column.block.height < height - sizes.SPREAD

        for shallow, group in groupby(columns, is_shallow):
            heads = list(group)
            members = [member for column in heads for member in column.members]
            if not shallow or not frames:
                result += heads
                continue
            head = self._side_by_side(heads)
            column = Block()
            trunk = 1
            is_mirrored = self._room(members[0], LEFT) > self._room(members[-1], RIGHT)
            column.hang(head, 0 if is_mirrored else trunk + LANE)
            trunk = head.width + LANE if is_mirrored else trunk
            x = 1
            bus = head.height + self._drop(members) - 1
            while frames:
                rest = list(frames)
                stack, stacked = self._stack(rest, height - bus - LANE, at_least=0, at_most=len(rest))
                if not stacked or (x > 1 and x + stack.width > head.width + sizes.SPREAD // 2):
                    break
                self._on_trunk(
                    column, stack, stacked, x, bus + LANE, [] if x == trunk else [(x, bus), (trunk, bus), (trunk, 0)]
                )
                members = members + stacked
                frames[:] = rest
                x = x + BRANCH + stack.width + GAP + self.slack
            column.width = max(column.width, trunk + 1)
            result += [_Column(column, members, has_lanes=True)] if x > 1 else heads
        return result

    # Procedures.

    def _procedure_columns(self, procedures: list[int], height: int) -> list[_Column]:
        columns: list[_Column] = []
        for number in procedures:
            longer = self._procedures([*columns[-1].members, number]) if columns else None
            alone = self._procedures([number])
            is_reached = columns and (self._room(number, LEFT) or self._room(columns[-1].members[-1], RIGHT))
            if longer and not is_reached and longer.height <= max(height, alone.height, columns[-1].block.height):
                columns[-1] = _Column(longer, [*columns[-1].members, number])
            else:
                columns.append(_Column(alone, [number]))
        return columns

    def _code(self, number: int) -> Shape:
        """The text of a procedure or promise; or if another has that, the place for a tag that stands for it."""
        if self.tree.carriers[number] != number:
            return Shape(code_of(number), "reference", CELL, sizes.ROW)
        return shapes.code(
            code_of(number),
            self.words.code(number, self.style.code_width, self.style.terse, self.style.code_lines),
            number in self.shared,
        )

    def _procedures(self, numbers: list[int]) -> Block:
        key = (*numbers, self.style.code_width, self.style.terse, self.style.code_lines)
        if key not in self._procedure_rows:
            self._procedure_rows[key] = self._procedure_row(numbers)
        return self._procedure_rows[key]

    def _procedure_row(self, numbers: list[int]) -> Block:
        """Procedures side by side, with their code below."""
        tree = self.tree
        row = Block()
        top = self._drop([each for each in numbers if each not in tree.hung_by])
        stems: list[int] = []
        for number in numbers:
            label = self._label(tree.hung_by[number], 0) if number in tree.hung_by else None
            least = stems[-1] + 2 * CELL + LANE + (LANE if number in self.ends else 0) + self.slack if stems else MIDDLE
            stems.append(x := max(least, (stems[-1] if stems else 0) + (label.width + LANE if label else 0)))
            row.put(shapes.procedure(number), x - MIDDLE, top)
            row.arrows.append((Edge("frame", number, tree.parents[number]), [(x + CELL, top + MIDDLE), (x + CELL, 0)]))
            if label:
                row.labels.append(label._replace(x=x))
                row.arrows.append((tree.hung_by[number], [(x, -MIDDLE), (x, top)]))
        row.last_stem = stems[-1] + CELL
        below = top + CELL + self._drop(numbers)
        codes = [self._code(number) for number in numbers]
        places = either_staircase(
            [Pendant(x, each.width, each.height) for x, each in zip(stems, codes, strict=True)], row.width
        )
        for number, stem, shape, (x, y) in zip(numbers, stems, codes, places, strict=True):
            row.put(shape, x, below + y)
            row.arrows.append((Edge("code", number, shape.number), [(stem, top + MIDDLE), (stem, below + y)]))
        column = Block()
        column.hang(row, -min(0, *(x for x, _ in places)))
        return column

    # Data.

    def _data_column(self, number: int, height: int) -> _Column:
        tree = self.tree
        column = Block()
        drop = self._drop(self.tree.row_from(number))
        block = self._thing(number, height - drop)
        column.put(block, 0, drop)
        for edge, x in block.entries:
            column.labels.append(self._label(edge, x))
            column.arrows.append((edge, [(x, -MIDDLE), (x, drop)]))
            column.last_stem = x
        if not block.entries and number in tree.hung_by and block.first:
            column.labels.append(self._label(tree.hung_by[number], block.first.entry))
            column.arrows.append((tree.hung_by[number], [(block.first.entry, -MIDDLE), (block.first.entry, drop)]))
            column.last_stem = block.first.entry
        return _Column(column, [number])

    def _names_over(self, number: int) -> dict[int, Edge]:
        """For a row that hangs from a frame, the pointers of that frame that can come straight down to its cells."""
        first = self.tree.hung_by.get(number)
        if first is None or self.tree.kinds[first.source] in CELLS:
            return {}
        return {edge.target: edge for edge in [*reversed(self.pointers.get(first.source, ())), first]}

    def _rows(self, number: int, height: int) -> Block:
        """Cells linked by their cdrs. A long list goes on below, where a routed arrow takes it."""
        block = Block()
        rest = self.tree.row_from(number)
        names = self._names_over(number)
        while rest:
            row = self._row(rest, height, {} if block.parts else names)
            if not block.parts:
                block.first = row.first
                block.entries = row.entries
            row.width += LANE if rest else 0
            block.put(row, 0, block.height + DROP + LANE + self.slack if block.parts else 0)
        return block

    def _row(self, rest: list[int], height: int, names: dict[int, Edge]) -> Block:
        """Takes from the front of `rest` as many as fit side by side."""
        tree = self.tree
        row = Block()
        x = 0
        hanging: list[tuple[Edge, Pendant, Block | Shape]] = []
        leaving: tuple[Edge, int] | None = None
        numbers: list[int] = []
        while rest and (not numbers or x < self.style.row_width or tree.kinds[rest[0]] == "promise"):
            numbers.append(number := rest.pop(0))
            shape = shapes.cells(self.words, number)
            if number in names:
                if row.entries:
                    x = max(x, row.entries[-1][1] + LANE + self._label(names[number], 0).width - shape.entry)
                row.entries.append((names[number], x + shape.entry))
            row.first = row.first or shape
            row.put(shape, x, 0)
            if leaving:
                row.arrows.append((leaving[0], [(leaving[1], MIDDLE), (x, MIDDLE)]))
            edge = tree.next_in_row.get(number)
            leaving = (edge, x + shape.spots[edge.key].x) if edge and edge.key else None
            own = self._pendants(shape, x, height - CELL - DROP)
            hanging += own
            ends = [each.stem - (each.entry or 0) + each.width for _, each, _ in own]
            is_spread = ends and (height < 0 or max(ends) - x <= sizes.SPREAD)
            x = max(x + shape.width + CELL + self.slack, max(ends) + LANE if is_spread else 0)
        top = CELL + self._drop([*numbers, *(edge.target for edge, _, _ in hanging)])
        places = staircase([each for _, each, _ in hanging])
        for (edge, pendant, part), (left, y) in zip(hanging, places, strict=True):
            row.put(part, left, top + y)
            row.arrows.append(
                (edge, [(pendant.stem, CELL if edge.kind == "code" else MIDDLE), (pendant.stem, top + y)])
            )
        return row

    def _pendants(self, shape: Shape, x: int, height: int) -> list[tuple[Edge, Pendant, Block | Shape]]:
        """What hangs from a cell that stands at `x`, from left to right."""
        found: list[tuple[Edge, Pendant, Block | Shape]] = []
        if shape.number in self.tree.carriers:
            code = self._code(shape.number)
            found.append(
                (Edge("code", shape.number, code.number), Pendant(x + MIDDLE, code.width, code.height, MIDDLE), code)
            )
        for child in self.tree.children[shape.number]:
            edge = self.tree.hung_by[child]
            block = self._thing(child, height)
            assert edge.key and block.first
            # The arrow may meet a wide first cell left of its middle, so that nothing reaches under the cell before.
            spot = shape.spots[edge.key]
            entry = min(block.first.entry, spot.x - int(spot.left))
            found.append((edge, Pendant(x + spot.x, block.width, block.height, entry), block))
        return sorted(found, key=lambda each: each[1].stem)
