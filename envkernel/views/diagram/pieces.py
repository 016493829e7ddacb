"""A layout as plain marks, in pieces that each know the steps during which they show. Lengths here are in pixels."""

from __future__ import annotations

import string
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ...models.recordings.graph import GLOBAL
from ...models.recordings.recording import FOREVER
from ..marks import Mark
from . import anchors, sizes
from .layout import Layout
from .selection import Key
from .shapes import PROMISE_KEY, VALUE_LABEL, Shape
from .sizes import CELL, INSET, LINE, MIDDLE, TAG_HEIGHT, TAG_WIDTH, length
from .tree import CELLS, VALUE, Edge, Tree, code_of, omitted_under
from .words import Shown, Words


class Piece(NamedTuple):
    """Shown from step `start` until `end`, in the state of the item `owner`.

    An arrow or a tag has a `target`, and a binding its `name`.
    """

    start: int
    end: int
    owner: int
    marks: list[Mark]
    target: int | None = None
    name: str = ""
    holds: tuple[int, ...] = ()  # The frames that a fold stands for.


_Period: TypeAlias = tuple[int, int]


def _merged(periods: list[_Period]) -> list[_Period]:
    merged: list[_Period] = []
    for start, end in sorted(periods):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif start < end:
            merged.append((start, end))
    return merged


@lru_cache(maxsize=8192, typed=True)
def _pixels(coordinate: float, origin: float) -> float:
    return round(sizes.UNIT_PX * (coordinate - origin), 1)


def _letters(index: int) -> str:
    return string.ascii_uppercase[index % 26] + ("" if index < 26 else str(index // 26))


class Painter:
    def __init__(self, words: Words, tree: Tree, layout: Layout) -> None:
        self.words = words
        self.tree = tree
        self.layout = layout
        self.selection = words.selection
        self.recording = words.recording
        xs = [x for points in layout.arrows.values() for x, _ in points]
        ys = [y for points in layout.arrows.values() for _, y in points]
        outlines = [anchors.outline(shape) for shape in layout.shapes.values()]
        self.left = min([*xs, *(each[0] for each in outlines)]) - sizes.MARGIN
        self.top = 1 - sizes.MARGIN
        self.width = sizes.UNIT_PX * (max([*xs, *(each[2] for each in outlines)]) + sizes.MARGIN - self.left)
        self.height = sizes.UNIT_PX * (max([*ys, *(each[3] for each in outlines)]) + sizes.MARGIN - self.top)
        referred = {
            code_owner
            for number, code_owner in tree.code_owners.items()
            if number != code_owner and code_of(number) in layout.shapes
        }
        in_order = sorted(referred, key=lambda number: layout.shapes[code_of(number)].x)
        self.letters = {number: _letters(index) for index, number in enumerate(in_order)}
        self._tagged: dict[int, list[_Period]] = {}
        if tree.tagged_value is not None:
            self._tagged[tree.tagged_value] = [(self.selection.last, FOREVER)]

    def _at(self, *coordinates: float) -> tuple[float, ...]:
        """Pixels for points on the grid."""
        origins = (self.left, self.top) * (len(coordinates) // 2)
        return tuple(map(_pixels, coordinates, origins))

    def _rect(self, role: str, x: float, y: float, width: float, height: float, radius: float) -> Mark:
        return Mark(
            "rect", role, (*self._at(x, y), round(sizes.UNIT_PX * width, 1), round(sizes.UNIT_PX * height, 1), radius)
        )

    def _outline(self, role: str, shape: Shape, radius: float) -> Mark:
        return self._rect(role, shape.x, shape.y, shape.width, shape.height, radius)

    def _text(self, role: str, x: float, y: float, text: str) -> Mark:
        return Mark("text", role, self._at(x, y), text)

    def _tag(self, x: float, y: float, text: str, role: str = "tag") -> list[Mark]:
        """(x, y) is its middle."""
        width = max(TAG_WIDTH - 0.4, length(text) + 0.6)
        box = self._rect(role, x - width / 2, y - TAG_HEIGHT / 2, width, TAG_HEIGHT, 7 if role == "tag" else 1)
        return [box, self._text("centred", x, y, text)]

    def _birth(self, number: int) -> int:
        return self.recording.histories[number].steps[0] if number >= 0 else self.selection.last

    def pieces(self) -> Iterator[Piece]:
        for number in self.tree.kinds:
            shape = self.layout.shapes[number]
            if shape.kind == "procedure":
                yield self._procedure(shape)
            elif shape.kind == "vector":
                yield from self._vector(shape)
            elif shape.kind in CELLS:
                yield from self._cells(shape)
            elif shape.kind != "omitted":
                yield from self._box(shape)
            for key, shown in self.words.slots.get(number, {}).items():
                for each in shown:
                    yield from self._slot(shape, key, each)
        yield from self._omitted()
        yield from self._code()
        yield from self._arrows()
        for number, periods in self._tagged.items():
            x, y = anchors.tag_corner(self.layout.shapes[number])
            marks = self._tag(x + TAG_WIDTH / 2, y + sizes.ROW / 2, self.layout.tags[number])
            yield from (Piece(start, end, number, marks) for start, end in _merged(periods))

    def _procedure(self, shape: Shape) -> Piece:
        middles = [self._at(shape.x + x, shape.y + MIDDLE) for x in (MIDDLE, MIDDLE + CELL)]
        marks = [Mark("circle", "box", (*middle, sizes.UNIT_PX * MIDDLE)) for middle in middles]
        for spot in shape.spots.values():
            marks.append(self._rect("box", shape.x + spot.left, shape.y, 2 * (spot.x - spot.left), CELL, 0))
        return Piece(self._birth(shape.number), FOREVER, shape.number, marks)

    def _walls(self, shape: Shape, xs: list[float]) -> list[Mark]:
        return [Mark("line", "wall", self._at(shape.x + x, shape.y, shape.x + x, shape.y + CELL)) for x in xs if x]

    def _vector(self, shape: Shape) -> Iterator[Piece]:
        """It has as many cells as it has elements at the time."""
        spots = list(shape.spots.values())
        note_left = shape.width - sum(sizes.rounded_up(length(line) + 2) for line in shape.lines)
        lefts = [*(spot.left for spot in spots), note_left]
        periods: dict[tuple[int, str], list[_Period]] = {}
        for start, end, item in self.selection.periods(shape.number):
            periods.setdefault((len(item.slots) + item.more, item.title), []).append((start, end))
        for (size, title), times in periods.items():
            more = size - len(spots)
            note = f"… {more:,} more" if more > 0 else "" if size or title else shape.lines[0]
            marks = [self._rect("box", shape.x, shape.y, shape.width if note else lefts[size], CELL, 0)]
            for text, x in ((title, 0), (note, note_left)):
                marks += [self._text("note", shape.x + x + 1, shape.y + MIDDLE, text)] if text else []
            marks += self._walls(shape, lefts[:size])
            yield from (Piece(start, end, shape.number, marks) for start, end in _merged(times))

    def _box(self, shape: Shape) -> Iterator[Piece]:
        birth = self._birth(shape.number)
        rule = shape.y + shape.heading_height
        marks = [self._outline("box", shape, 6 if shape.kind == "frame" else 0)]
        if shape.spots and shape.heading_height:
            marks.append(Mark("line", "rule", self._at(shape.x, rule, shape.x + shape.width, rule)))
        later = []
        for (role, texts), x, y in shape.heading:
            ends = [*(start for start, _ in texts[1:]), FOREVER]
            for (start, text), end in zip(texts, ends, strict=True):
                mark = self._text(role, shape.x + x, shape.y + y, text)
                if start <= birth and end == FOREVER:
                    marks.append(mark)
                elif text:
                    later.append(Piece(max(start, birth), end, shape.number, [mark]))
        yield Piece(birth, FOREVER, shape.number, marks)
        yield from later

    def _cells(self, shape: Shape) -> Iterator[Piece]:
        middle = shape.y + MIDDLE
        if shape.number == VALUE:
            yield Piece(self.selection.last, FOREVER, GLOBAL, [self._text("plain", shape.x + 1, middle, VALUE_LABEL)])
            return
        marks = [self._outline("box", shape, 3 if shape.kind == "pair" else 12)]
        marks += self._walls(shape, [spot.left for spot in shape.spots.values()])
        yield Piece(self._birth(shape.number), FOREVER, shape.number, marks)
        for start, end, item in self.selection.periods(shape.number) if shape.kind == "promise" else ():
            text = self._text("note", shape.x + 1.2, middle, "forced" if item.slots else "delayed")
            yield Piece(start, end, shape.number, [text])
            if item.link in self.selection.under:
                x = shape.x + shape.spots[PROMISE_KEY].x
                name = self.recording.names[item.link]
                start = max(start, self._tag_from(Edge("frame", shape.number, item.link)))
                yield Piece(start, end, shape.number, self._tag(x, middle, name.replace("global", "G")), item.link)

    def _slot(self, shape: Shape, key: Key, shown: Shown) -> Iterator[Piece]:
        spot = shape.spots[key]
        number = shape.number
        x = shape.x + spot.x
        y = shape.y + spot.y
        name = key[0] if shape.kind == "frame" else ""
        if spot.form != "cell":
            text = f"{shown.label}: {shown.text}".rstrip()
            yield Piece(shown.start, shown.end, number, [self._text("plain", shape.x + spot.left, y, text)], name=name)
        elif shown.text == self.recording.language.nil:
            reach = MIDDLE - 0.2
            slash = Mark("line", "wall", self._at(x - reach, y + reach, x + reach, y - reach))
            yield Piece(shown.start, shown.end, number, [slash])
        elif shown.text:
            yield Piece(shown.start, shown.end, number, [self._text("centred", x, y, shown.text)])
        if shown.target is not None:
            start = max(shown.start, self._tag_from(Edge("value", number, shown.target, key)))
            if start < shown.end:
                middle = x + TAG_WIDTH / 2 - 0.5 if spot.form == "row" else x
                text = self.layout.tags.get(shown.target) or self.recording.names[shown.target].replace("global", "G")
                if shown.target in self.layout.tags:
                    self._tagged.setdefault(shown.target, []).append((start, shown.end))
                yield Piece(start, shown.end, number, self._tag(middle, y, text), shown.target, name)

    def _tag_from(self, edge: Edge) -> int:
        """The step from which a pointer is a tag in place of an arrow."""
        if edge not in self.layout.arrows:
            return 0
        return self.tree.death(edge.source) if edge in self.tree.others else FOREVER

    def _omitted(self) -> Iterator[Piece]:
        for parent, frames in self.selection.omitted.items():
            shape = self.layout.shapes[omitted_under(parent)]
            owner = max(frames, key=self.tree.death)
            top = shape.y + (shape.height - LINE * (len(shape.lines) - 1)) / 2
            texts = [
                self._text("note", shape.x + INSET, top + LINE * row, line) for row, line in enumerate(shape.lines)
            ]
            start = min(map(self._birth, frames))
            yield Piece(start, FOREVER, owner, [self._outline("gap", shape, 6), *texts], holds=tuple(frames))
            yield Piece(start, FOREVER, owner, [self._arrow(Edge("parent", shape.number, parent))], parent)

    def _with_code(self, number: int) -> _Period:
        """A promise loses its code when it is forced."""
        return self._birth(number), next(
            (start for start, _, item in self.selection.periods(number) if not item.code), FOREVER
        )

    def _code(self) -> Iterator[Piece]:
        sharers: dict[int, list[int]] = {}
        for number, code_owner in self.tree.code_owners.items():
            sharers.setdefault(code_owner, []).append(number)
            shape = self.layout.shapes.get(code_of(number))
            if shape and number != code_owner:
                marks = self._tag(shape.x + MIDDLE, shape.y + TAG_HEIGHT / 2, self.letters[code_owner], "letter")
                yield Piece(*self._with_code(number), number, marks)
        for code_owner, numbers in sharers.items():
            shape = self.layout.shapes[code_of(code_owner)]
            marks = [self._outline("code", shape, 2)]
            marks += [
                self._text("plain", shape.x + 1, shape.y + 0.4 + LINE * (i + 0.5), line)
                for i, line in enumerate(shape.lines)
            ]
            if code_owner in self.letters:
                marks += self._tag(
                    shape.x + shape.width - MIDDLE + 0.2, shape.y + 1.7, self.letters[code_owner], "letter"
                )
            for start, end in _merged([self._with_code(number) for number in numbers]):
                yield Piece(start, end, max(numbers, key=self.tree.death), marks)

    def _arrow(self, edge: Edge) -> Mark:
        return Mark("arrow", edge.kind, self._at(*(each for point in self.layout.arrows[edge] for each in point)))

    def _arrows(self) -> Iterator[Piece]:
        for edge in self.layout.arrows:
            if self.tree.kinds[edge.source] == "omitted":
                continue
            if edge.kind == "code":
                periods = [self._with_code(edge.source)]
            elif edge in self.tree.periods:
                periods = [(start, min(end, self._tag_from(edge))) for start, end in self.tree.periods[edge]]
            else:
                periods = [(self._birth(edge.source), FOREVER)]
            name = edge.key[0] if edge.key and self.tree.kinds[edge.source] == "frame" else ""
            owner = max(edge.source, GLOBAL)
            target = edge.source if edge.kind == "code" else edge.target
            yield from (Piece(start, end, owner, [self._arrow(edge)], target, name) for start, end in _merged(periods))
