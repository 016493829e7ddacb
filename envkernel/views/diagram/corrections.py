"""Red ink on a learner's diagram: a ring and a cross for each wrong answer, and a glow on the arrows that it made."""

from __future__ import annotations

from collections.abc import Iterator

from ...models.quizzes.blanks import Blank
from ...models.quizzes.sketch import Drawn
from ..marks import FONT_PX, Mark
from .diagram import Diagram
from .sizes import UNIT_PX, length


def _parts(diagram: Diagram, blank: Blank, place: Drawn) -> Iterator[Mark]:
    """The marks that show this answer."""
    if blank.kind == "value" and diagram.value_is_in_caption:
        yield diagram.caption[0]
    for piece in diagram.pieces:
        for mark in piece.marks:
            is_own = piece.owner == place.item
            shows = {
                "parent": is_own and mark.role == "parent",
                "fate": is_own and mark.role == "box",
                "binding": is_own and piece.name == blank.label and mark.role == "plain",
                "value": is_own and mark.role == "plain" and not piece.name,
            }
            if shows[blank.kind] or (piece.owner == place.procedure and mark.role == "frame"):
                yield mark


def _cross(x: float, y: float) -> list[Mark]:
    return [
        Mark("circle", "blot", (x, y, 5.5)),
        Mark("line", "cross", (x - 2.5, y - 2.5, x + 2.5, y + 2.5)),
        Mark("line", "cross", (x + 2.5, y - 2.5, x - 2.5, y + 2.5)),
    ]


def _ink(mark: Mark) -> list[Mark]:
    if mark.form == "arrow":
        return [Mark("line", "glow", mark.at)]
    if mark.form == "rect":
        x, y, width, height, _ = mark.at
        return [Mark("rect", "ring", mark.at), *_cross(x + width - 1, y + height - 1)]
    x = mark.at[0] - 2
    y = mark.at[1] - FONT_PX / 2 - 2
    width = UNIT_PX * length(mark.text) + 5
    is_in_heading = mark.role == "parent"  # There the line above is close. Elsewhere a pointer may follow.
    cross = _cross(x + width + 6, mark.at[1]) if is_in_heading else _cross(x + width + 2, y + 1)
    return [Mark("rect", "wrong", (x, y, width, FONT_PX + 4, 3)), *cross]


def corrections(diagram: Diagram, wrong: dict[Blank, Drawn]) -> list[Mark]:
    """To lay over the diagram."""
    marks = dict.fromkeys(mark for blank, place in wrong.items() for mark in _parts(diagram, blank, place))
    return [each for mark in sorted(marks, key=lambda mark: mark.form) for each in _ink(mark)]
