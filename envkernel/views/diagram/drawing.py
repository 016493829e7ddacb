"""A layout as SVG. Each piece knows the steps during which it shows, and takes its colours from its group."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...data.printer import count
from ...models.recordings.graph import Item, Slot
from ...models.recordings.recording import FOREVER, Recording
from ..markup import View, cut, escape, image
from ..tables import tables_text
from .layout import Arrow, lay_out, link_spot
from .routing import Point
from .selection import EVERYTHING, VALUE_KEY, Caps, Key, Selection, keyed
from .shapes import (
    FONT,
    INSET,
    LINE,
    SMALL_FONT,
    UNIT,
    VALUE,
    Shape,
    Words,
    length,
    omitted_note,
    omitted_under,
    vector_note,
)

# The attributes of a piece's group in each state. Dashes keep "unreachable" plain in black and white.
STATES = {
    "live": {"color": "#16181d", "fill": "#f1f6fc"},
    "dead": {"color": "#626262", "fill": "#ebebeb", "stroke-dasharray": "4 3"},
    "current": {"color": "#16181d", "fill": "#ffeeb0", "stroke-width": "2.2"},
}
_NARROWEST = 46


class Piece(NamedTuple):
    """Shown from step `start` until `end`, and in the state of the item `owner`."""

    start: int
    end: int
    owner: int
    is_arrow: bool
    svg: str


def _px(units: float) -> str:
    return f"{units * UNIT:.1f}".removesuffix(".0")


def _text(x: float, y: float, text: str, more: str = "") -> str:
    """`y` is the middle of the line."""
    if text.startswith(" ") or "  " in text:
        more += ' xml:space="preserve"'
    return (
        f'<text x="{_px(x)}" y="{_px(y + 0.37)}" fill="currentColor" stroke="none"{more}>{escape(text)}</text>'
        if text
        else ""
    )


def _lines(x: float, y: float, lines: list[str], more: str = "") -> str:
    return "".join(
        _text(x, y + LINE * index, line, f' font-size="{SMALL_FONT}"{more}') for index, line in enumerate(lines)
    )


def _rectangle(shape: Shape, radius: int, more: str = "") -> str:
    size = f'width="{_px(shape.width)}" height="{_px(shape.height)}"'
    return f'<rect x="{_px(shape.x)}" y="{_px(shape.y)}" {size} rx="{radius}"{more}/>'


def _path(points: Sequence[tuple[float, float]], more: str = ' fill="none"') -> str:
    return f'<path d="M{"L".join(f"{_px(x)} {_px(y)}" for x, y in points)}"{more}/>'


def _dot(x: float, y: float) -> str:
    return f'<circle cx="{_px(x)}" cy="{_px(y)}" r="2.8" fill="currentColor" stroke="none"/>'


def _arrow(points: list[Point]) -> str:
    (x0, y0), (x, y) = points[-2:]
    dx, dy = (x > x0) - (x < x0), (y > y0) - (y < y0)
    back = (x - 0.75 * dx, y - 0.75 * dy)
    head = [(x, y), (back[0] + 0.3 * dy, back[1] + 0.3 * dx), (back[0] - 0.3 * dy, back[1] - 0.3 * dx)]
    # Drawn from the head, so that the dashes of arrows that have joined fall together.
    return _path([back, *points[-2::-1]]) + _path(head, ' fill="currentColor" stroke="none"')


def _group(state: str, parts: list[str]) -> str:
    look = " ".join(f'{name}="{value}"' for name, value in STATES[state].items())
    return f'<g class="{state}" stroke="currentColor" {look}>{"".join(parts)}</g>'


class Diagram:
    """With `step` None it can show any step of the recording."""

    def __init__(self, recording: Recording, step: int | None, live: bool = False, everything: bool = False) -> None:
        self.recording, self.live = recording, live
        self.words = Words(Selection(recording, step, live, EVERYTHING if everything else Caps()))
        self.layout = lay_out(self.words)
        self.pieces = [piece for number in self.layout.shapes for piece in self._pieces(number)]
        self.width = max(self.layout.width, _NARROWEST)
        characters = int((self.width - 4) / length("x", SMALL_FONT))
        self.caption = [line for note in self._notes() for line in textwrap.wrap(note, characters)]

    def _notes(self) -> list[str]:
        recording, selection = self.recording, self.words.selection
        has_dead = not self.live and any(recording.is_dead(number, recording.last) for number in selection.slots)
        value = recording.value
        is_plain = value is not None and VALUE not in self.layout.shapes and selection.step is not None
        notes = [f"Value: {self.words.value(value, VALUE_KEY)}"] if is_plain and value is not None else []
        if recording.dynamic:
            notes.append("Dynamic scope: each frame's parent is its caller's frame.")
        if has_dead:
            notes.append("Grey and dashed: no longer reachable.")
        if selection.shortened or any(selection.omitted.values()):
            notes.append("Some parts are left out, marked …; --all draws more.")
        return [*notes, *recording.notes]

    def _periods(self, number: int) -> Iterator[tuple[int, int, Item]]:
        """The stretches of steps over which an item looks the same."""
        history, step = self.recording.histories[number], self.words.selection.step
        origin = self.recording.origins.get(number)
        starts = (
            sorted({*history.steps, *(at for at, _ in (origin.returns if origin else ()))}) if step is None else [step]
        )
        for start, end in zip(starts, [*starts[1:], FOREVER], strict=True):
            item = history.at(start)
            assert item
            yield start, end, item

    def _pieces(self, number: int) -> Iterator[Piece]:
        shape, arrows = self.layout.shapes[number], self.layout.arrows
        if number < 0:
            yield from self._extra(number, shape)
            return
        for start, end, item in self._periods(number):
            slots = {key: slot for key, slot in keyed(item) if key in shape.spots}
            draw = {"procedure": self._procedure, "pair": self._cells, "vector": self._cells}.get(item.kind, self._box)
            yield Piece(start, end, number, False, draw(number, item, slots, start))
            wanted = [
                Arrow(number, key, slot) for key, slot in [(None, item.link), *slots.items()] if isinstance(slot, int)
            ]
            yield Piece(start, end, number, True, "".join(_arrow(arrows[arrow]) for arrow in wanted if arrow in arrows))

    def _extra(self, number: int, shape: Shape) -> Iterator[Piece]:
        recording = self.recording
        arrows = "".join(_arrow(points) for arrow, points in self.layout.arrows.items() if arrow.source == number)
        if number == VALUE and recording.value is not None:
            yield Piece(recording.last, FOREVER, 0, True, self._row(shape, VALUE_KEY, recording.value) + arrows)
            return
        parent = omitted_under(number)
        label = _text(shape.x + 1, shape.y + 2, omitted_note(self.words.selection.omitted[parent]))
        box = _rectangle(shape, 5, ' fill="none" stroke-dasharray="1 3"')
        yield Piece(
            self.words.selection.first_omitted[parent],
            FOREVER,
            self.words.selection.last_omitted[parent],
            True,
            box + label + arrows,
        )

    def _row(self, shape: Shape, key: Key, slot: Slot) -> str:
        spot = shape.spots[key]
        dot = _dot(shape.x + spot.dot[0], shape.y + spot.dot[1]) if self.words.is_pointer(slot) else ""
        return _text(shape.x + spot.x, shape.y + spot.y, self.words.row(key, slot)) + dot

    def _box(self, number: int, item: Item, slots: dict[Key, Slot], step: int) -> str:
        shape, (name, call) = self.layout.shapes[number], self.words.title(number, item)
        x, y, is_frame = shape.x + INSET, shape.y, item.kind == "frame"
        rule = _path([(shape.x, y + 2), (shape.x + shape.width, y + 2)], ' stroke-width="0.4" stroke-dasharray="none"')
        style = ' font-weight="bold"' if is_frame else ' font-style="italic"'
        parts = [
            _rectangle(shape, 6) if is_frame else _rectangle(shape, 0, ' fill="none"'),
            rule,
            _text(x, y + 1, name, style),
        ]
        parts.append(_text(x + length(name + " ") + 0.3, y + 1, call))
        parts += [self._row(shape, key, slot) for key, slot in slots.items()]
        parts.append(
            _lines(
                x, y + shape.notes_at, self.words.notes(number, item, step), "" if item.body else ' font-style="italic"'
            )
        )
        if not is_frame and item.link in self.layout.shapes:
            parts.append(_dot(shape.x + link_spot(shape).dot[0], y + 1))
        return "".join(parts)

    def _procedure(self, number: int, item: Item, slots: dict[Key, Slot], step: int) -> str:
        x, y = self.layout.shapes[number].x, self.layout.shapes[number].y
        circles = "".join(
            f'<circle cx="{_px(x + dx)}" cy="{_px(y + 1)}" r="{UNIT}"/>{_dot(x + dx, y + 1)}' for dx in (1, 3)
        )
        return circles + _arrow([(x + 1, y + 1), (x + 1, y + 4)]) + _lines(x, y + 4.65, self.words.code(item))

    def _cells(self, number: int, item: Item, slots: dict[Key, Slot], step: int) -> str:
        shape = self.layout.shapes[number]
        top, bottom = shape.y, shape.y + shape.height
        parts = [_rectangle(shape, 3 if item.kind == "pair" else 0)]
        for key, slot in slots.items():
            middle, half = shape.x + shape.spots[key].x, shape.spots[key].width / 2
            if middle + half < shape.x + shape.width:
                parts.append(_path([(middle + half, top), (middle + half, bottom)]))
            if self.words.is_pointer(slot):
                parts.append(_dot(middle, top + 1))
            elif slot == "()":
                parts.append(_path([(middle - half + 0.1, bottom - 0.1), (middle + half - 0.1, top + 0.1)]))
            else:
                parts.append(_text(middle, top + 1, self.words.value(slot, key), ' text-anchor="middle"'))
        if (more := self.words.more(number, item)) or not slots:
            parts.append(_lines(shape.x + shape.notes_at + 0.5, top + 1, [vector_note(more)]))
        return "".join(parts)

    def document(self, body: str, title: str) -> str:
        bottom = self.layout.height
        width, height = _px(self.width), _px(bottom + LINE * len(self.caption) + (0.5 if self.caption else 0))
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" font-size="{FONT}" '
            'font-family="DejaVu Sans Mono, Menlo, Consolas, Liberation Mono, monospace">'
            f'<title>{escape(title)}</title><rect width="100%" height="100%" fill="#fff"/>{body}'
            f'<g color="#555">{_lines(2, bottom + 0.3, self.caption)}</g></svg>'
        )

    def svg(self, step: int, mark_current: bool = False) -> str:
        recording = self.recording
        current = recording.steps[step].frame if mark_current else None
        layers: dict[tuple[bool, str], list[str]] = {
            (is_arrow, state): [] for is_arrow in (False, True) for state in ("dead", "live", "current")
        }
        for piece in self.pieces:
            dead = recording.is_dead(piece.owner, step)
            if piece.start <= step < piece.end and not (dead and self.live):
                state = "dead" if dead else "current" if piece.owner == current and not piece.is_arrow else "live"
                layers[piece.is_arrow, state].append(piece.svg)
        groups = [_group(state, parts) for (_, state), parts in layers.items() if parts]
        return self.document("".join(groups), self.alt(step))

    def _frames(self, step: int) -> list[int]:
        frames = sorted(self.words.selection.under, key=self.recording.age)
        return [
            n for n in frames if self.recording.item(n, step) and not (self.live and self.recording.is_dead(n, step))
        ]

    def alt(self, step: int) -> str:
        tables = self.recording.tables(self._frames(step), step).frames
        described = [
            f"{table.name}{f', with parent {table.parent},' if table.parent else ''} binds "
            + (
                ", ".join(
                    f"{row.name} to {row.value}" + (f" in {row.frame}" if row.frame else "")
                    for row in table.bindings[:6]
                )
                or "nothing"
            )
            for table in tables[:8]
        ]
        return cut(f"Environment diagram of {count(len(tables), 'frame')}. {'. '.join(described)}.", 900)

    def view(self, step: int) -> View:
        svg, omitted = self.svg(step), sum(self.words.selection.omitted.values())
        note = "\n".join([omitted_note(omitted), *self.recording.notes] if omitted else self.recording.notes)
        return View(
            tables_text(self.recording.tables(self._frames(step), step)._replace(note=note)),
            image(svg, self.alt(step)),
            svg,
        )
