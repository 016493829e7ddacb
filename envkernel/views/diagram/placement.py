"""Where each shape goes: procedures and frames under their frame, data beside what first points to it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ...models.recordings.graph import GLOBAL
from .selection import VALUE_KEY, Key, Selection
from .shapes import INSET, VALUE, Shape, Spot, omitted_under

_MARGIN = 2
_PAGE_WIDTH = 92
_WIDTHS = ((92, 92), (92, 62), (92, 44), (104, 104), (104, 76), (116, 88), (116, 50))
_NEAR, _GAP, _DROP, _LANE = 2, 3, 4, 7
# A frame stands this far right of its first procedure, so that a pointer from above can pass it.
_LEAD = 2


@dataclass
class _Block:
    """Some shapes with their positions relative to one corner."""

    at: dict[int, tuple[int, int]] = field(default_factory=dict)
    width: int = 0
    height: int = 0
    lead: int = 0  # How far right a frame above this must stand.

    def put(self, other: _Block, x: int, y: int) -> None:
        self.at.update({number: (x + dx, y + dy) for number, (dx, dy) in other.at.items()})
        self.width, self.height = max(self.width, x + other.width), max(self.height, y + other.height)


class _Placer:
    def __init__(self, selection: Selection, shapes: dict[int, Shape], slack: int) -> None:
        self.selection, self.shapes = selection, shapes
        self.near, self.gap, self.drop = _NEAR + slack, _GAP + slack, _DROP + slack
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
            x = block.width + (self.near if block.at else 0)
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
            y = max(
                [2 + self.near, *(bottom + self.near for left, bottom in placed if left < x + part.width + self.near)]
            )
            block.put(part, x, y)
            placed.append((x, y + part.height))
        return block

    def entry(self, number: int) -> int:
        """Where along its top a pointer comes into the shape."""
        shape = self.shapes[number]
        return next(iter(shape.spots.values())).dot[0] if shape.kind in ("pair", "vector") and shape.spots else 1

    def is_entered_twice(self, number: int) -> bool:
        """Whether a procedure's own frame points to it from above, so that other pointers must come from the left."""
        home = self.selection.item(number).link if self.shapes[number].kind == "procedure" else None
        return bool(home and self.pointed_from.get(number, set()) > {home})

    def with_side(self, number: int, reached: dict[Key, list[int]]) -> _Block:
        block, shape, y = self.single(number), self.shapes[number], 0
        for key, numbers in reached.items():
            for each in numbers:
                part = self.data(each)
                y = max(y, shape.spots[key].dot[1] - 1 if key in shape.spots else 0)
                block.put(part, shape.width + self.gap + (sum(map(len, reached.values())) > 1), y)
                y += part.height + self.near
        return block

    def rows(
        self, parts: list[tuple[int, _Block]], width: int, break_at: int | None = None
    ) -> tuple[_Block, list[int]]:
        """The parts from left to right, wrapping; and the numbers of all shapes in the first row."""
        rows: list[_Block] = []
        x = width
        for number, part in parts:
            if x + part.width > width or number == break_at:
                rows.append(_Block(lead=part.lead))
                x = 0
            rows[-1].put(part, x, 0)
            x += max(part.width + (self.gap if number != VALUE else 2), self.label_widths.get(number, 0) + 1)
        frames = [number for number, _ in parts if self.shapes[number].kind == "frame"]
        if len(rows) > 2 and len(frames) > 8 and break_at is None:  # So that they line up in columns.
            return self.rows(parts, width, frames[0])
        block = _Block(lead=rows[0].lead if rows else 0)
        for row in rows:
            # Indenting the first row leaves a lane for the arrows of the next, unless a pointer needs that place.
            is_indented = row is not rows[0] if block.lead else row is rows[0] and len(rows) > 1
            indent = _LANE if is_indented else 0
            block.put(row, indent, block.height + (self.drop if block.at else 0))
        return block, [*rows[0].at] if rows else []

    def _parts(self, number: int, widths: tuple[int, int]) -> list[tuple[int, _Block]]:
        """What hangs under a frame: procedures, the global frame's data, and then frames."""
        selection, value = self.selection, self.selection.recording.value
        parts = []
        for each in selection.under[number]:
            if self.shapes[each].kind == "procedure":
                part = _Block(lead=_LEAD if number != GLOBAL and self.pointed_from.get(each, set()) - {number} else 0)
                part.put(self.single(each), _LEAD if self.is_entered_twice(each) else 0, 0)
                parts.append((each, part))
        parts.sort(key=lambda part: -part[1].lead)
        reached = dict(selection.beside.get(number, {})) if number == GLOBAL else {}
        value_data = {VALUE_KEY: reached.pop(VALUE_KEY)} if VALUE_KEY in reached else {}
        if number == GLOBAL:
            parts += [(each, self.data(each)) for numbers in reached.values() for each in numbers]
            order = {held[0]: index for index, held in reversed(list(enumerate(selection.slots[GLOBAL].values())))}
            parts.sort(key=lambda part: order.get(part[0], len(order)))
        if VALUE in self.shapes and self.shapes[int(value or 0)].kind == "procedure":
            for index in [index for index, (each, _) in enumerate(parts) if each == value]:
                parts.insert(index, (VALUE, self.single(VALUE)))
        inner = (widths[1], widths[1])
        leaves = [self.shapes[each] for each in selection.under[number] if selection.under.get(each) == []]
        for shape in leaves if len(leaves) > 8 else ():
            shape.width = max(each.width for each in leaves)
        parts += [(each, self.frame(each, inner)) for each in selection.under[number] if each in selection.under]
        if selection.omitted[number]:
            parts.append((omitted_under(number), self.single(omitted_under(number))))
        if number == GLOBAL and VALUE in self.shapes and self.shapes[int(value or 0)].kind != "procedure":
            parts.append((VALUE, self.with_side(VALUE, value_data)))
        return parts

    def frame(self, number: int, widths: tuple[int, int]) -> _Block:
        """`widths` are those at which the things under this frame wrap, and those under deeper frames."""
        shape, side = self.shapes[number], {} if number == GLOBAL else self.selection.beside.get(number, {})
        children, first_row = self.rows(self._parts(number, widths), widths[0])
        lead = 0 if number == GLOBAL else children.lead
        self._hang(number, children, first_row, lead)
        own = [children.at[each][0] for each in first_row if each in self.selection.under[number]]
        if number == GLOBAL:
            shape.width = max(shape.width, children.width)
        elif own and not side:  # Wide enough for the first row's arrows to go straight up.
            shape.width = max(shape.width, max(own) + 7 - lead)
        block = _Block(lead=lead)
        block.put(self.with_side(number, side), lead, 0)
        if children.at:
            block.put(children, 0, block.height + self.drop)
        return block

    def _hang(self, number: int, children: _Block, first_row: list[int], lead: int) -> None:
        """Put each binding of the bottom edge as nearly as may be over what it points to."""
        shape, slots, taken = self.shapes[number], self.selection.slots[number], [(-1000, 0)]
        targets = {key: next(int(slot) for slot in slots[key] if slot in self.shapes) for key in shape.hanging}
        for key in sorted(targets, key=lambda key: targets[key] not in first_row):
            target, width = targets[key], shape.hanging[key]
            aside = 3 if number == GLOBAL and self.is_entered_twice(target) else 0
            wanted = max(0, children.at.get(target, (0, 0))[0] + self.entry(target) - 1 - lead - aside)
            options = [wanted, *(end for _, end in taken), *(start - width for start, _ in taken)]
            free = [x for x in options if x >= 0 and all(x + width <= start or x >= end for start, end in taken)]
            x = min(free, key=lambda x: abs(x - wanted))
            taken.append((x, x + width))
            shape.spots[key] = Spot(x + INSET, shape.height - 2.2, (x + 1, shape.height - 1), "d")
            shape.width = max(shape.width, x + width + 1)


def place(selection: Selection, measured: dict[int, Shape], slack: int) -> tuple[dict[int, Shape], int, int]:
    """The shapes in position, and the size of the whole: the most compact of several ways to wrap the rows."""
    tries = []
    for widths in _WIDTHS:
        shapes = {number: replace(shape, spots=dict(shape.spots)) for number, shape in measured.items()}
        tries.append((_Placer(selection, shapes, slack).frame(GLOBAL, widths), shapes))
    # A picture wider than the page is scaled down, which makes it harder to read.
    block, shapes = min(tries, key=lambda each: each[0].height * max(1, each[0].width / _PAGE_WIDTH) ** 2.5)
    for number, (x, y) in block.at.items():
        shapes[number].x, shapes[number].y = x + _MARGIN + slack, y + 1
    return shapes, block.width + 2 * (_MARGIN + slack), block.height + 1 + _MARGIN + slack
