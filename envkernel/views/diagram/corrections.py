"""Red ink on a learner's diagram: a ring and a cross for each wrong answer, and a glow on the arrows that it made."""

from __future__ import annotations

from collections.abc import Iterator

from ...models.quizzes.blanks import Blank
from ...models.quizzes.sketch import Drawn
from ..marks import FONT_PX, Mark
from .diagram import Diagram
from .sizes import UNIT_PX, length

_RED = "#e02b2b"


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


def _cross(x: float, y: float) -> str:
    return (
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="5.5" fill="{_RED}"/>'
        f'<path d="M{x - 2.5:.1f} {y - 2.5:.1f}l5 5m0 -5l-5 5" stroke="#fff"/>'
    )


def _ink(mark: Mark) -> str:
    if mark.form == "arrow":
        points = " ".join(f"{each:g}" for each in mark.at)
        return f'<path d="M{points}" stroke-width="8" stroke-opacity="0.35" stroke-linejoin="round"/>'
    if mark.form == "rect":
        x, y, width, height, radius = mark.at
        ring = f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" rx="{radius:g}" stroke-width="2.5"/>'
        return ring + _cross(x + width - 1, y + height - 1)
    x = mark.at[0] - 2
    y = mark.at[1] - FONT_PX / 2 - 2
    width = UNIT_PX * length(mark.text) + 5
    tint = f'fill="{_RED}" fill-opacity="0.15"'
    ring = f'<rect x="{x:g}" y="{y:g}" width="{width:.1f}" height="{FONT_PX + 4}" rx="3" {tint}/>'
    is_in_heading = mark.role == "parent"  # There the line above is close. Elsewhere a pointer may follow.
    return ring + (_cross(x + width + 6, mark.at[1]) if is_in_heading else _cross(x + width + 2, y + 1))


def corrections(diagram: Diagram, wrong: dict[Blank, Drawn]) -> str:
    """SVG to lay over the diagram."""
    marks = dict.fromkeys(mark for blank, place in wrong.items() for mark in _parts(diagram, blank, place))
    ink = "".join(map(_ink, sorted(marks, key=lambda mark: mark.form)))
    return f'<g class="wrong" fill="none" stroke="{_RED}" stroke-width="1.4">{ink}</g>' if marks else ""
