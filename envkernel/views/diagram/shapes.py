"""The size of each thing in a diagram, and where its parts are. Lengths are in grid units."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from ...data.pretty import reflow
from ...data.printer import count
from ...models.recordings.graph import GLOBAL, Item, Slot
from ...models.recordings.texts import slot_text
from ..markup import columns_of, cut
from .selection import VALUE_KEY, Key, Selection

UNIT = 11  # Pixels.
FONT, SMALL_FONT = 12, 10.5
CHARACTER = 0.61  # A monospaced character's width, as a part of the font's size.
ROW = 2
LINE = 1.3  # Between lines of a body or a note.
INSET = 0.7
_LONGEST_NAME, _LONGEST_LINE, _LONGEST_VALUE = 32, 44, 30
_BODY_WIDTH = 34
# Nodes that are no item: the cell's value, and for each frame a count of the frames left out under it.
VALUE = -1


def omitted_under(frame: int) -> int:
    return -2 - frame


def length(text: str, font: float = FONT) -> float:
    return columns_of(text) * font * CHARACTER / UNIT


@dataclass
class Spot:
    """A slot. Its text starts at (x, y), or in a pair or vector is centred there. A pointer starts at `dot`."""

    x: float
    y: float
    dot: tuple[int, int]
    exits: str  # The ways that a pointer may leave, best first: u, d, l, r.
    width: int = 0


@dataclass
class Shape:
    """Spots and notes are placed relative to the top left corner, (x, y)."""

    kind: str
    width: int
    height: int
    x: int = 0
    y: int = 0
    spots: dict[Key, Spot] = field(default_factory=dict)
    hanging: dict[Key, int] = field(default_factory=dict)  # Bindings along the bottom edge, and the width of each.
    notes_at: float = 0


class Words:
    """All the text of a diagram, so that measuring and drawing agree."""

    def __init__(self, selection: Selection) -> None:
        self.selection, self.recording = selection, selection.recording

    def is_pointer(self, slot: Slot) -> bool:
        return isinstance(slot, int) and slot in self.selection.slots

    def value(self, slot: Slot, key: Key) -> str:
        """An atom, or a stand-in for something that is not drawn."""
        if isinstance(slot, str):
            return cut(slot, _LONGEST_VALUE + 18)
        if self.is_pointer(slot):
            return ""
        recording, step = self.recording, self.selection.step
        if len(versions := recording.histories[slot].versions) == 1 or step is not None:
            item = versions[0] if step is None else recording.item(slot, step)
            if item and item.kind == "text":
                return item.title
        if step is None and len(recording.histories[slot].versions) > 1:
            return "…"
        step = recording.last if step is None else step
        if key[0] == "cdr" and (rest := self._pairs_from(slot, step)):
            return f"… {rest} more"
        row = recording.binding("", slot, step)
        if self.selection.step is None and not row.frame:  # Its parts may change, and the text must hold at every step.
            return "…"
        return cut(slot_text(recording.histories, slot, step, 16), _LONGEST_VALUE) + (
            f" in {row.frame}" if row.frame else ""
        )

    def _pairs_from(self, slot: Slot, step: int) -> str:
        seen = set()
        while (
            isinstance(slot, int)
            and slot not in seen
            and (item := self.recording.item(slot, step))
            and item.kind == "pair"
        ):
            seen.add(slot)
            slot = item.slots[1][1]
        exact = self.selection.step is not None and isinstance(slot, str) and not slot.startswith("(") or slot == "()"
        return f"{len(seen)}{'' if exact else '+'}" if seen else ""

    def row(self, key: Key, slot: Slot) -> str:
        return f"{cut(key[0], _LONGEST_NAME)}: {self.value(slot, key)}".rstrip()

    def title(self, number: int, item: Item) -> tuple[str, str]:
        if item.kind != "frame":
            return cut(item.title, _LONGEST_LINE), ""
        origin = self.recording.origins.get(number)
        return self.recording.names[number], cut(origin.call if origin else item.title, _LONGEST_LINE - 8)

    def body(self, item: Item) -> list[str]:
        lines, most = reflow(item.body[:4000].expandtabs(2), _BODY_WIDTH).splitlines(), self.selection.caps.body_lines
        if len(lines) > most:
            lines[most - 1 :] = [f"… {count(len(lines) + item.body[4000:].count(chr(10)) + 1 - most, 'more line')}"]
        return [cut(line, _LONGEST_LINE) for line in lines]

    def code(self, item: Item) -> list[str]:
        body = self.body(item)
        parameters = item.title[1:-1] or "none" if item.title.startswith("(") else f". {item.title}"
        head = cut(f"parameters: {parameters}", _LONGEST_LINE)
        return [head, f"body: {body[0]}"] if len(body) == 1 and len(body[0]) < 24 else [head, "body:", *body]

    def more(self, number: int, item: Item) -> int:
        return max(0, len(item.slots) - len(self.selection.slots[number])) + item.more

    def notes(self, number: int, item: Item, step: int) -> list[str]:
        more = self.more(number, item) + (self.recording.other_globals if number == GLOBAL else 0)
        noun = "other binding" if number == GLOBAL else "more binding" if item.kind == "frame" else "more field"
        lines = ([f"… {count(more, noun)}"] if more else []) + self.recording.frame_notes(number, step)
        return self.body(item) + [cut(line, _LONGEST_LINE) for line in lines]


def _even(size: float) -> int:
    return 2 * math.ceil(size / 2)


def _cells(words: Words, number: int) -> Shape:
    """A pair or a vector."""
    selection = words.selection
    shape = Shape(selection.item(number).kind, 0, ROW)
    for key, held in selection.slots[number].items():
        width = max(2, *(_even(length(words.value(slot, key)) + 0.7) for slot in held if slot != "()"), 2)
        middle = shape.width + width // 2
        shape.spots[key] = Spot(middle, 1, (middle, 1), "rdu" if key[0] == "cdr" else "du", width)
        shape.width += width
    if (more := words.more(number, selection.item(number))) or not shape.spots:
        shape.notes_at = shape.width
        shape.width += _even(length(vector_note(more), SMALL_FONT) + 1)
    return shape


def vector_note(more: int) -> str:
    return f"… {more:,} more" if more else "#()"


def _box(words: Words, number: int) -> Shape:
    """A frame, or anything else with a title and rows."""
    selection, last = words.selection, words.recording.last
    versions, own = selection.versions(number), selection.under.get(number, [])
    shape = Shape(versions[-1].kind, 0, ROW)
    widths = [
        length(" ".join(words.title(number, each))) + 0.5 + (2 if each.kind == "promise" else 0)
        for each in versions[:1] + versions[-1:]
    ]
    rows = []
    for key, held in selection.slots[number].items():
        width = max(length(words.row(key, slot)) for slot in held)
        pointers = [slot for slot in held if words.is_pointer(slot)]
        if pointers and (number == GLOBAL or pointers[0] in own):
            shape.hanging[key] = math.ceil(width) + 1
        else:
            rows.append((key, max(width, length(words.row(key, "")) + (2 if pointers else 0))))
    left, per_column = 0, max(3, math.ceil(len(rows) / 3)) if number == GLOBAL else len(rows) or 1
    for first in range(0, len(rows), per_column):
        column = rows[first : first + per_column]
        for index, (key, _) in enumerate(column):
            y = ROW * (index + 1) + 1
            shape.spots[key] = Spot(left + INSET, y, (math.ceil(INSET + length(words.row(key, "")) + 0.6), y), "r")
        widths.append(left + max(width for _, width in column))
        left = math.ceil(widths[-1]) + 3
    shape.height += ROW * min(len(rows), per_column)
    notes = [words.notes(number, each, last) for each in versions[:1] + versions[-1:]]
    widths += [length(line, SMALL_FONT) for lines in notes for line in lines]
    shape.notes_at = shape.height + (0.6 if rows else 0.9)
    shape.height += math.ceil(LINE * max(map(len, notes)) + (0.6 if any(notes) else 0)) + (3 if shape.hanging else 0)
    shape.height, shape.width = (
        max(shape.height, 2 * ROW - (shape.kind != "frame")),
        max(7, math.ceil(max(widths) + 2 * INSET)),
    )
    return shape


def measure(words: Words) -> dict[int, Shape]:
    selection, shapes = words.selection, {}
    for number in selection.slots:
        item = selection.item(number)
        if item.kind == "procedure":
            lines = words.code(item)
            shapes[number] = Shape(
                "procedure",
                math.ceil(max(length(line, SMALL_FONT) for line in lines)) + 1,
                4 + math.ceil(LINE * len(lines)),
            )
        else:
            shapes[number] = _cells(words, number) if item.kind in ("pair", "vector") else _box(words, number)
    for frame, number in selection.omitted.items():
        if number:
            shapes[omitted_under(frame)] = Shape("omitted", math.ceil(length(omitted_note(number)) + 2), 2 * ROW)
    if isinstance(value := selection.recording.value, int) and words.is_pointer(value):
        width = math.ceil(length(words.row(VALUE_KEY, value))) + 2
        shapes[VALUE] = Shape("value", width, ROW, spots={VALUE_KEY: Spot(0, 1, (width - 1, 1), "rd")})
    return shapes


def omitted_note(number: int) -> str:
    return f"… {count(number, 'more frame')}"
