"""A recording's picture at any step: as SVG, and in words."""

from __future__ import annotations

import textwrap
from typing import NamedTuple

from ...data.collector import collector_paused
from ...data.printer import count
from ...data.stack import with_room
from ...models.live.tables import Table, Tables
from ...models.recordings.graph import GLOBAL
from ...models.recordings.recording import Recording
from ...models.recordings.sharing import sharing
from ..marks import Figure, Mark
from ..markup import View, cut, image, safe
from ..svg import svg_of
from ..tables import tables_text
from . import sizes
from .layout import Arrangement, lay_out
from .pieces import Painter
from .selection import EVERYTHING, Caps, Selection
from .tree import VALUE, Tree
from .words import Words, omitted_note

_NARROWEST_PX = 440
_VALUE_WIDTH = 100
_FRAMES_IN_ALT = 8
_ROWS_IN_ALT = 6
_LONGEST_ALT = 900
_PYTHON_FRAMES = 5000  # Data may hang from data as deep as there are cells.


class _Told(NamedTuple):
    """What is said in words about one step's picture."""

    tables: Tables
    sharing: list[str]


class Diagram:
    """With `step` None it can show any step of the recording."""

    def __init__(self, recording: Recording, step: int | None, live: bool = False, everything: bool = False) -> None:
        self.recording = recording
        self.live = live
        self._told: dict[int, _Told] = {}
        with collector_paused():
            with_room(_PYTHON_FRAMES, self._make, step, EVERYTHING if everything else Caps())

    def _make(self, step: int | None, caps: Caps) -> None:
        self._select(Selection(self.recording, step, self.live, caps))
        for folds in (1, 2) if step is not None and caps is not EVERYTHING and self._has_objects(step) else ():
            folded = Selection(self.recording, step, self.live, caps._replace(folds=folds))
            if folded.folded != self.selection.folded and not self._arrangement.fits_a_page:
                self._select(folded)
        self.layout = lay_out(self._arrangement)
        painter = Painter(self.words, self.tree, self.layout)
        self.pieces = [piece for piece in painter.pieces() if piece.start < piece.end]
        self.width = max(painter.width, _NARROWEST_PX)
        characters = int((self.width / sizes.UNIT_PX - 2 * sizes.MARGIN) / sizes.length("x"))
        paragraphs = [*self._remarks(self.layout.tags), self._legend(has_letters=bool(painter.letters))]
        lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, characters)]
        left = sizes.MARGIN * sizes.UNIT_PX
        line_height = sizes.LINE * sizes.UNIT_PX
        self.caption = [
            Mark("text", "plain", (left, painter.height + line_height * (index + 0.5)), line)
            for index, line in enumerate(lines)
        ]
        self.height = painter.height + (line_height * len(lines) + sizes.UNIT_PX if lines else 0)
        # A picture far too wide is left at a legible size, for those who open it by itself.
        scale = sizes.scale_to_fit(self.width / sizes.UNIT_PX, self.height / sizes.UNIT_PX)
        self.scale = max(scale, sizes.PAGE_WIDTH / sizes.WIDEST)

    def _select(self, selection: Selection) -> None:
        self.selection = selection
        self.words = Words(selection)
        self.tree = Tree(selection)
        # Whether the caption starts with the value, since no arrow shows it.
        self.value_is_in_caption = self.recording.value is not None and VALUE not in self.tree.kinds
        self._arrangement = Arrangement(self.words, self.tree, sizes.LINE * (2 + len(self._remarks({}))))

    def _has_objects(self, step: int) -> bool:
        """If not, the finished frames are all that the picture is about. A learner's own sketch is never folded."""
        alive = [number for number in self.selection.under if not self.recording.is_dead(number, step)]
        return bool(self.recording.origins) and alive != [GLOBAL]

    def _remarks(self, tags: dict[int, str]) -> list[str]:
        recording = self.recording
        selection = self.selection
        remarks = []
        if recording.value is not None and self.value_is_in_caption and selection.step is not None:
            tag = tags.get(recording.value) if isinstance(recording.value, int) else None
            text = self.words.value(recording.value, selection.step, width=_VALUE_WIDTH)
            remarks.append(f"Value: the thing numbered {tag}" if tag else f"Value: {text}")
        if recording.dynamic:
            remarks.append("Dynamic scope: each frame's parent is its caller's frame.")
        if selection.shortened or selection.omitted.keys() - selection.folded:
            remarks.append("Some parts are left out or only named; --all draws more.")
        elif selection.folded:
            remarks.append("A dotted card holds finished frames; --all draws them.")
        return [*remarks, *recording.notes]

    def _legend(self, has_letters: bool) -> str:
        parts = []
        if not self.live and any(map(self.selection.is_finished, self.selection.slots)):
            parts.append("Thin outline: no longer reachable.")
        if self.layout.tags.keys() - {self.tree.tagged_value} or (self.layout.tags and parts):
            parts.append("A ringed number points to its twin.")
        if any(shape.kind == "procedure" and shape.spots for shape in self.layout.shapes.values()):
            parts.append("A square by a function holds the default that is marked •.")
        if has_letters:
            parts.append("A boxed letter stands for shared code.")
        return " ".join(parts)

    def svg(self, step: int) -> str:
        return svg_of(self._figure(step))

    def _figure(self, step: int) -> Figure:
        recording = self.recording
        # Arrows lie over boxes, and what is alive over what is not.
        layers: dict[tuple[bool, str], list[Mark]] = {
            (is_arrow, state): [] for is_arrow in (False, True) for state in ("dead", "live")
        }
        for piece in self.pieces:
            is_dead = recording.is_dead(piece.owner, step)
            if piece.start <= step < piece.end and not (is_dead and self.live):
                layers[piece.marks[0].form == "arrow", "dead" if is_dead else "live"] += piece.marks
        drawn = [(state, marks) for (_, state), marks in layers.items()]
        return Figure(self.width, self.height, self.scale, self.alt(step), [*drawn, ("caption", self.caption)])

    def frames(self, step: int) -> list[int]:
        """Folded ones too."""
        folded = [number for parent in self.selection.folded for number in self.selection.omitted[parent]]
        frames = sorted([*self.selection.under, *folded], key=self.recording.age)
        return [
            n for n in frames if self.recording.item(n, step) and not (self.live and self.recording.is_dead(n, step))
        ]

    def _tell(self, step: int) -> _Told:
        if step not in self._told:
            frames = self.frames(step)
            self._told[step] = _Told(self.recording.tables(frames, step), sharing(self.recording, frames, step))
        return self._told[step]

    def alt(self, step: int) -> str:
        tables, shared = self._tell(step)
        frames = tables.frames
        described = [_in_words(table) for table in frames[:_FRAMES_IN_ALT]]
        if len(frames) > _FRAMES_IN_ALT:
            described.append(f"{count(len(frames) - _FRAMES_IN_ALT, 'more frame')} not described.")
        start = f"Environment diagram of {count(len(frames), 'frame')}."
        return " ".join([start, *_as_many_as_fit(described), *_as_many_as_fit(shared)])

    def view(self, step: int) -> View:
        figure = self._figure(step)
        picture = svg_of(figure)
        omitted = sum(
            len(each) for parent, each in self.selection.omitted.items() if parent not in self.selection.folded
        )
        note = "\n".join([omitted_note(omitted), *self.recording.notes] if omitted else self.recording.notes)
        tables, shared = self._tell(step)
        text = safe("\n".join([tables_text(tables._replace(note=note)), *shared]))
        return View(text, image(picture, figure.title), picture, paper=[figure])


def _in_words(table: Table) -> str:
    rows = [
        f"{row.name}{f' ({row.note})' if row.note else ''} to {row.value}" + (f" in {row.frame}" if row.frame else "")
        for row in table.bindings[:_ROWS_IN_ALT]
    ]
    if more := table.hidden + len(table.bindings) - len(rows):
        rows.append(f"{more:,} more" if rows else count(more, "name") + " not described")
    parent = f", with parent {table.parent}," if table.parent else ""
    return f"{table.name}{parent} binds {', '.join(rows) or 'nothing'}."


def _as_many_as_fit(sentences: list[str]) -> list[str]:
    text = " ".join(sentences)
    if len(text) <= _LONGEST_ALT:
        return [safe(each) for each in sentences]
    return [cut(text, _LONGEST_ALT), "The description stops short here."]
