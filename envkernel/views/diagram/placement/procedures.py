"""Procedures side by side, each over its code."""

from __future__ import annotations

from .. import shapes, sizes
from ..blocks import Block, Hanger, either_staircase
from ..ordering import LEFT, RIGHT
from ..shapes import Shape
from ..sizes import CELL, LANE, MIDDLE
from ..tree import Edge, code_of
from .spacing import Column, Spacing


class ProcedurePlacer(Spacing):
    _procedure_rows: dict[object, Block]
    _shapes: dict[object, Shape]

    def _procedure_columns(self, procedures: list[int], height: int) -> list[Column]:
        columns: list[Column] = []
        for number in procedures:
            alone = self._procedures([number])
            is_apart = not columns or self._room(number, LEFT) or self._room(columns[-1].members[-1], RIGHT)
            longer = None if is_apart else self._procedures([*columns[-1].members, number])
            if longer and longer.height <= max(height, alone.height, columns[-1].block.height):
                columns[-1] = Column(longer, [*columns[-1].members, number])
            else:
                columns.append(Column(alone, [number]))
        return columns

    def _code(self, number: int) -> Shape:
        """The text of a procedure or promise; or if another has that, the place for a tag that stands for it."""
        if self.tree.code_owners[number] != number:
            return Shape(code_of(number), "reference", CELL, sizes.ROW)
        key = "code", number, self.packing.code_width, self.packing.terse, self.packing.code_lines
        if key not in self._shapes:
            self._shapes[key] = shapes.code(code_of(number), self.words.code(*key[1:]), number in self.shared)
        return self._shapes[key]

    def _procedures(self, numbers: list[int]) -> Block:
        key = (*numbers, self.packing.code_width, self.packing.terse, self.packing.code_lines)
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
            least = row.width + MIDDLE + LANE + (LANE if number in self.ends else 0) + self.slack if stems else MIDDLE
            stems.append(x := max(least, (stems[-1] if stems else 0) + (label.width + LANE if label else 0)))
            shape = self._shapes.get(number) or self._shapes.setdefault(number, shapes.procedure(self.words, number))
            row.put(shape, x - MIDDLE, top)
            row.arrows.append((Edge("frame", number, tree.parents[number]), [(x + CELL, top + MIDDLE), (x + CELL, 0)]))
            if label:
                row.labels.append(label._replace(x=x))
                row.arrows.append((tree.hung_by[number], [(x, -MIDDLE), (x, top)]))
        row.last_stem = stems[-1] + CELL
        below = top + CELL + self._drop(numbers)
        codes = [self._code(number) for number in numbers]
        places = either_staircase(
            [Hanger(x, each.width, each.height) for x, each in zip(stems, codes, strict=True)], row.width
        )
        for number, stem, shape, (x, y) in zip(numbers, stems, codes, places, strict=True):
            row.put(shape, x, below + y)
            row.arrows.append((Edge("code", number, shape.number), [(stem, top + MIDDLE), (stem, below + y)]))
        column = Block()
        column.hang(row, -min(0, *(x for x, _ in places)))
        return column
