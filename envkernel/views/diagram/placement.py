"""Where each shape goes: procedures and frames under their frame, data beside what first points to it."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...models.graph import GLOBAL
from .selection import VALUE_KEY, Key, Selection
from .shapes import INSET, VALUE, Shape, Spot, omitted_under

MARGIN = 2
_PAGE_WIDTH = 92
_GAP, _DROP = 3, 4
# A frame stands this far right of its first procedure, so that a pointer from above can pass it.
_LEAD = 3


@dataclass
class _Block:
    """Some shapes with their positions relative to one corner."""

    at: dict[int, tuple[int, int]] = field(default_factory=dict)
    width: int = 0
    height: int = 0

    def put(self, other: _Block, x: int, y: int) -> None:
        self.at.update({number: (x + dx, y + dy) for number, (dx, dy) in other.at.items()})
        self.width, self.height = max(self.width, x + other.width), max(self.height, y + other.height)


class _Placer:
    def __init__(self, selection: Selection, shapes: dict[int, Shape]) -> None:
        self.selection, self.shapes = selection, shapes
        self.pointed_from: dict[int, set[int]] = {}
        self.label_widths: dict[int, int] = {}  # Room for the name that will hang over each thing.
        for number, slots in selection.slots.items():
            for key, held in slots.items():
                for slot in held:
                    if isinstance(slot, int):
                        self.pointed_from.setdefault(slot, set()).add(number)
                        if key in shapes[number].hanging and slot == held[0]:
                            self.label_widths[slot] = self.label_widths.get(slot, 0) + shapes[number].hanging[key]

    def single(self, number: int) -> _Block:
        return _Block({number: (0, 0)}, self.shapes[number].width, self.shapes[number].height)

    def data(self, number: int) -> _Block:
        if self.shapes[number].kind not in ("pair", "vector"):
            return self.with_side(number, self.selection.beside.get(number, {}))
        block = _Block()
        below: list[tuple[int, _Block]] = []
        current: int | None = number
        while current is not None:
            x = block.width + 2 * bool(block.at)
            block.put(self.single(current), x, 0)
            shape, reached, current = self.shapes[current], self.selection.beside.get(current, {}), None
            for key, numbers in reached.items():
                for each in numbers:
                    if key[0] == "cdr" and current is None and self.shapes[each].kind == "pair":
                        current = each
                    else:
                        below.append((x + shape.spots[key].dot[0] - self.entry(each), self.data(each)))
        return self._staircase(block, below)

    def _staircase(self, block: _Block, below: list[tuple[int, _Block]]) -> _Block:
        """Later elements go higher, so that the pointer to each earlier one passes to their left."""
        placed: list[tuple[int, int]] = []
        for x, part in reversed(below):
            x = max(0, x)
            y = max([4, *(bottom + 2 for left, bottom in placed if left < x + part.width + 2)])
            block.put(part, x, y)
            placed.append((x, y + part.height))
        return block

    def entry(self, number: int) -> int:
        """Where along its top a pointer comes into the shape."""
        shape = self.shapes[number]
        return next(iter(shape.spots.values())).dot[0] if shape.kind in ("pair", "vector") and shape.spots else 1

    def with_side(self, number: int, reached: dict[Key, list[int]]) -> _Block:
        block, shape, y = self.single(number), self.shapes[number], 0
        for key, numbers in reached.items():
            for each in numbers:
                part = self.data(each)
                y = max(y, shape.spots[key].dot[1] - 1 if key in shape.spots else 0)
                block.put(part, shape.width + _GAP + (sum(map(len, reached.values())) > 1), y)
                y += part.height + 2
        return block

    def rows(self, parts: list[tuple[int, _Block]], width: int) -> tuple[_Block, list[int]]:
        """The parts from left to right, wrapping; and the numbers of those in the first row."""
        block, x, y = _Block(), 0, 0
        first: list[int] = []
        for number, part in parts:
            if x and x + part.width > width:
                x, y = 0, block.height + _DROP
            block.put(part, x, y)
            first += part.at if y == 0 else ()
            x += max(part.width + _GAP, self.label_widths.get(number, 0) + 1)
        return block, first

    def frame(self, number: int, width: int) -> _Block:
        selection, shape = self.selection, self.shapes[number]
        reached = dict(selection.beside.get(number, {}))
        value_data = {VALUE_KEY: reached.pop(VALUE_KEY)} if VALUE_KEY in reached else {}
        procedures = [each for each in selection.under[number] if self.shapes[each].kind == "procedure"]
        from_outside = [
            each for each in procedures if number != GLOBAL and self.pointed_from.get(each, set()) - {number}
        ]
        lead = _LEAD * bool(from_outside)
        parts = [(each, self.single(each)) for each in dict.fromkeys(from_outside + procedures)]
        if number == GLOBAL:
            parts += [(each, self.data(each)) for numbers in reached.values() for each in numbers]
            order = {held[0]: index for index, held in reversed(list(enumerate(selection.slots[GLOBAL].values())))}
            parts.sort(key=lambda part: order.get(part[0], len(order)))
            reached = {}
        parts += [
            (each, self.frame(each, max(60, width - _GAP)))
            for each in selection.under[number]
            if each in selection.under
        ]
        if selection.omitted[number]:
            parts.append((omitted_under(number), self.single(omitted_under(number))))
        if number == GLOBAL and VALUE in self.shapes:
            parts.append((VALUE, self.with_side(VALUE, value_data)))
        children, first_row = self.rows(parts, width)
        self._hang(number, children, first_row, lead)
        if number == GLOBAL:
            shape.width = max(shape.width, children.width)
        block = _Block()
        block.put(self.with_side(number, reached), lead, 0)
        if parts:
            block.put(children, 0, block.height + _DROP)
        return block

    def _hang(self, number: int, children: _Block, first_row: list[int], lead: int) -> None:
        """Put each binding of the bottom edge as nearly as may be over what it points to."""
        shape, taken = self.shapes[number], [(-1000, 0)]
        targets = {key: next(s for s in self.selection.slots[number][key] if s in self.shapes) for key in shape.hanging}
        for key in sorted(
            targets, key=lambda key: (targets[key] not in first_row, self.shapes[int(targets[key])].kind == "frame")
        ):
            target, width = int(targets[key]), shape.hanging[key]
            wanted = max(0, children.at.get(target, (0, 0))[0] + self.entry(target) - 1 - lead)
            options = [wanted, *(end for _, end in taken), *(start - width for start, _ in taken)]
            free = [x for x in options if x >= 0 and all(x + width <= start or x >= end for start, end in taken)]
            x = min(free, key=lambda x: abs(x - wanted))
            taken.append((x, x + width))
            shape.spots[key] = Spot(x + INSET, shape.height - 2.2, (x + 1, shape.height - 1), "d")
            shape.width = max(shape.width, x + width + 1)
        own = [
            children.at[each][0]
            for each in first_row
            if each in self.selection.under[number] and self.shapes[each].kind == "procedure"
        ]
        if shape.hanging and own:
            shape.width = max(shape.width, max(own) + 6 - lead)


def place(selection: Selection, shapes: dict[int, Shape]) -> tuple[int, int]:
    """Set each shape's position, and give the size of the whole."""
    block = _Placer(selection, shapes).frame(GLOBAL, _PAGE_WIDTH)
    for number, (x, y) in block.at.items():
        shapes[number].x, shapes[number].y = x + MARGIN, y + 1
    return block.width + 2 * MARGIN, block.height + 1 + MARGIN
