"""Data in rows: cells linked by their cdrs, with what their cars hold hanging below."""

from __future__ import annotations

from .. import shapes, sizes
from ..blocks import Block, Hanger, staircase
from ..shapes import Shape
from ..sizes import CELL, DROP, LANE, MIDDLE
from ..tree import CELLS, Edge
from .procedures import ProcedurePlacer
from .spacing import Column


class DataPlacer(ProcedurePlacer):
    def _data_column(self, number: int, height: int) -> Column:
        tree = self.tree
        column = Block()
        drop = self._drop(self.tree.row_from(number))
        block = self._block_of(number, height - drop)
        column.put(block, 0, drop)
        for edge, x in block.entries:
            column.labels.append(self._label(edge, x))
            column.arrows.append((edge, [(x, -MIDDLE), (x, drop)]))
            column.last_stem = x
        if not block.entries and number in tree.hung_by and block.first:
            column.labels.append(self._label(tree.hung_by[number], block.first.entry))
            column.arrows.append((tree.hung_by[number], [(block.first.entry, -MIDDLE), (block.first.entry, drop)]))
            column.last_stem = block.first.entry
        return Column(column, [number])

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
        hanging: list[tuple[Edge, Hanger, Block | Shape]] = []
        leaving: tuple[Edge, int] | None = None
        numbers: list[int] = []
        while rest and (not numbers or x < self.packing.row_width or tree.kinds[rest[0]] == "promise"):
            numbers.append(number := rest.pop(0))
            shape = self._shapes.get(number) or self._shapes.setdefault(number, shapes.cells(self.words, number))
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
            own = self._hanging_from(shape, x, height - CELL - DROP)
            hanging += own
            ends = [each.stem - (each.entry or 0) + each.width for _, each, _ in own]
            is_spread = ends and (height < 0 or max(ends) - x <= sizes.SPREAD)
            x = max(x + shape.width + CELL + self.slack, max(ends) + LANE if is_spread else 0)
        top = CELL + self._drop([*numbers, *(edge.target for edge, _, _ in hanging)])
        places = staircase([each for _, each, _ in hanging])
        for (edge, hanger, part), (left, y) in zip(hanging, places, strict=True):
            row.put(part, left, top + y)
            row.arrows.append((edge, [(hanger.stem, CELL if edge.kind == "code" else MIDDLE), (hanger.stem, top + y)]))
        return row

    def _hanging_from(self, shape: Shape, x: int, height: int) -> list[tuple[Edge, Hanger, Block | Shape]]:
        """What hangs from a cell that stands at `x`, from left to right."""
        found: list[tuple[Edge, Hanger, Block | Shape]] = []
        if shape.number in self.tree.code_owners:
            code = self._code(shape.number)
            found.append(
                (Edge("code", shape.number, code.number), Hanger(x + MIDDLE, code.width, code.height, MIDDLE), code)
            )
        for child in self.tree.children[shape.number]:
            edge = self.tree.hung_by[child]
            block = self._block_of(child, height)
            assert edge.key and block.first
            # The arrow may meet a wide first cell left of its middle, so that nothing reaches under the cell before.
            spot = shape.spots[edge.key]
            entry = min(block.first.entry, spot.x - int(spot.left))
            found.append((edge, Hanger(x + spot.x, block.width, block.height, entry), block))
        return sorted(found, key=lambda each: each[1].stem)
