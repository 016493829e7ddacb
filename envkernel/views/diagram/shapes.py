"""The size of each thing in a diagram, and where its parts are."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from . import sizes
from .selection import VALUE_KEY, Key
from .sizes import CELL, INSET, LINE, MIDDLE, ROW, length, rounded_up
from .tree import VALUE
from .words import Note, Shown, Words

VALUE_LABEL = "value:"
PROMISE_KEY: Key = ("value", 0)
_CARD_WIDTH = 29
_SPACE = length(" ")
_WIDE_SPACE = length("  ")


class Spot(NamedTuple):
    """A slot, whose pointer starts at (x, y). `form` is cell, row, or hanging for a name on the bottom edge.

    The text of a row starts at `left`. A cell reaches from `left` to as far on the other side of x.
    """

    form: str
    x: int
    y: int
    left: float


@dataclass(slots=True)
class Shape:
    """Its parts are placed relative to its top left corner, (x, y)."""

    number: int
    kind: str
    width: int
    height: int
    x: int = 0
    y: int = 0
    spots: dict[Key, Spot] = field(default_factory=dict)
    heading: list[tuple[Note, float, float]] = field(default_factory=list)
    heading_height: int = 0
    lines: list[str] = field(default_factory=list)  # Code, or a note.

    def moved(self, x: int, y: int, width: int) -> Shape:
        return Shape(
            self.number, self.kind, width, self.height, x, y, self.spots, self.heading, self.heading_height, self.lines
        )

    @property
    def entry(self) -> int:
        """Where along its top a pointer comes in."""
        first = next(iter(self.spots.values()), None)
        return first.x if first and not first.left and self.kind in ("pair", "vector") else MIDDLE


def label_width(shown: list[Shown]) -> int:
    """From the start of a name to its pointer's dot, or to the end of the longest value written in place of that."""
    return rounded_up(max([length(f"{each.label}: {each.text}") for each in shown]))


def procedure(words: Words, number: int) -> Shape:
    """Two circles, and a cell for each default that is not written with its parameter."""
    shape = Shape(number, "procedure", 2 * CELL, CELL)
    _add_cells(words, shape, words.slots[number])
    return shape


def code(number: int, lines: list[str], is_shared: bool) -> Shape:
    widths = [*map(length, lines), length(lines[0]) + (sizes.TAG_WIDTH + 1 if is_shared else 0)]
    return Shape(
        number, "code", max(CELL, rounded_up(max(widths) + 2)), rounded_up(LINE * len(lines) + 0.8), lines=lines
    )


def omitted(number: int, lines: list[str]) -> Shape:
    width = rounded_up(max(map(length, lines)) + 2 * INSET)
    return Shape(number, "omitted", width, rounded_up(CELL + 1 + LINE * (len(lines) - 1)), lines=lines)


def cells(words: Words, number: int) -> Shape:
    """A pair, a vector, a promise, or the cell's value."""
    if number == VALUE:
        left = rounded_up(length(VALUE_LABEL) + 1)
        return Shape(number, "value", left + CELL, CELL, spots={VALUE_KEY: Spot("cell", left + MIDDLE, MIDDLE, left)})
    shape = Shape(number, words.selection.item(number).kind, 0, CELL)
    slots = words.slots[number]
    if shape.kind == "promise":
        shape.width = rounded_up(length("delayed") + 1.5)
        slots = {PROMISE_KEY: [], **slots}
    elif title := words.selection.item(number).title:
        shape.width = rounded_up(length(title) + 2)
    _add_cells(words, shape, slots)
    if most := max((more for _, more in words.more(number)), default=0):
        shape.lines = [f"… {most:,} more"]
    elif not shape.width:
        shape.lines = ["#()"]
    shape.width += sum(rounded_up(length(line) + 2) for line in shape.lines)
    return shape


def _add_cells(words: Words, shape: Shape, slots: dict[Key, list[Shown]]) -> None:
    nil = words.recording.language.nil
    for key, shown in slots.items():
        half = max([MIDDLE, *(rounded_up(length(each.text) / 2 + 0.6) for each in shown if each.text != nil)])
        shape.spots[key] = Spot("cell", shape.width + half, MIDDLE, shape.width)
        shape.width += 2 * half


def _flow(widths: list[float], room: float, space: float) -> list[tuple[float, int]]:
    """Where each stands when they are set like words: how far along, and on which line."""
    places = []
    x = 0.0
    line = 0
    for width in widths:
        if x and x + width > room:
            x = 0.0
            line = line + 1
        places.append((x, line))
        x += width + space
    return places


def card(words: Words, number: int, notes: list[Note], least_width: int) -> Shape:
    """A finished frame at its smallest: under its title, its parent and its bindings are set like words."""
    rows = words.slots[number]
    title = [max(length(text) for _, text in note.texts) for note in notes if note.role in ("name", "call")]
    rest = [max(length(text) for _, text in note.texts) for note in notes[len(title) :]]
    rest += [label_width(shown) + (sizes.TAG_WIDTH if shown[-1].target is not None else 0) for shown in rows.values()]
    room = max(least_width - 2 * INSET, sum(title) + _SPACE, *rest, min(sum(rest[:2]) + _WIDE_SPACE, _CARD_WIDTH))
    shape = Shape(number, "frame", rounded_up(room + 2 * INSET), 0)
    places = _flow(rest, room + 0.01, _WIDE_SPACE)
    shape.heading = [
        (note, INSET + x, 1.7) for note, x in zip(notes, (0, title[0] + _SPACE)[: len(title)], strict=False)
    ]
    for note, (x, line) in zip(notes[len(title) :], places, strict=False):
        shape.heading.append((note, INSET + x, CELL + ROW * line))
    for (key, shown), (x, line) in zip(rows.items(), places[len(notes) - len(title) :], strict=True):
        shape.spots[key] = Spot(
            "row", rounded_up(INSET + x + length(f"{shown[-1].label}: ")), CELL + ROW * line, INSET + x
        )
    shape.height = CELL + ROW * places[-1][1] + MIDDLE
    return shape


def box(words: Words, number: int, notes: list[Note], hanging: dict[Key, int], least_width: int) -> Shape:
    """A frame, or anything else with a heading and rows. `hanging` says where names stand on the bottom edge."""
    rows = {key: shown for key, shown in words.slots[number].items() if key not in hanging}
    pointers = [key for key, shown in rows.items() if any(each.target is not None for each in shown)]
    inset = sizes.DOT_INSET if pointers else INSET
    widths = {key: label_width(shown) + (sizes.TAG_WIDTH if key in pointers else 0) for key, shown in rows.items()}
    # A frame's name and its call stay together.
    sizes_of_notes = [max(length(text) for _, text in note.texts) for note in notes]
    joined = 2 if notes[1:] and notes[1].role == "call" else 1
    phrases = [sum(sizes_of_notes[:joined]) + _SPACE * (joined - 1), *sizes_of_notes[joined:]]
    width = max(least_width, 2 * CELL, rounded_up(max([*phrases, *widths.values()]) + inset + INSET))
    room = width - inset - INSET + 0.01
    shape = Shape(number, words.selection.item(number).kind, width, 0)

    places = _flow(phrases, room, _WIDE_SPACE)
    if places[-1][1]:  # Unless all fits on one line, the title has its line to itself.
        places = [(0.0, 0), *((x, line + 1) for x, line in _flow(phrases[1:], room, _WIDE_SPACE))]
    places[1:1] = [(sizes_of_notes[0] + _SPACE, 0)] if joined == 2 else []
    shape.heading = [(note, inset + x, 1.8 + LINE * line) for note, (x, line) in zip(notes, places, strict=True)]
    shape.height = shape.heading_height = rounded_up(LINE * (places[-1][1] + 1) + 0.9)

    # A row with a pointer has a line to itself, so that the arrow can leave by either side.
    alone = [] if words.selection.step is not None and words.selection.is_finished(number) else pointers
    places = _flow([room if key in alone else width for key, width in widths.items()], room, _WIDE_SPACE)
    for (key, shown), (x, line) in zip(rows.items(), places, strict=True):
        dot = rounded_up(inset + x + max(length(f"{each.label}: ") for each in shown))
        shape.spots[key] = Spot("row", dot, shape.height + MIDDLE + ROW * line, inset + x)
    lines = (places[-1][1] + 1 if places else 0) + (1 if hanging else 0)
    shape.height += ROW * lines + 1 if lines or shape.kind == "frame" else 0
    for key, x in hanging.items():
        shape.spots[key] = Spot("hanging", x, shape.height - MIDDLE, x - label_width(words.slots[number][key]))
    return shape
