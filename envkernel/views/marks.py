"""What every picture is made of, and how it looks. svg.py and pdf.py draw this; so does the player, in marks.js."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple, TypeAlias

FONT_PX = 12
Pixel: TypeAlias = tuple[float, float]
Look: TypeAlias = dict[str, str]  # In the words of SVG's attributes. A `class` names a colour of the dark theme.
Path: TypeAlias = list[tuple[str, tuple[float, ...]]]  # SVG's commands M, L, Q and Z, each with its numbers.


class Mark(NamedTuple):
    """`form` says what `at` holds. `role` says how it looks, and for an arrow is its kind.

    rect: x, y, width, height, corner radius.  circle: x, y, radius.  text: x, and y of the middle of its line.
    line and arrow: the x and y of each point.  patch: the same, and its `role` is its colour.
    """

    form: str
    role: str
    at: tuple[float, ...]
    text: str = ""


class Figure(NamedTuple):
    """`layers` go from the bottom up, and each is a state and its marks."""

    width: float
    height: float
    scale: float
    title: str
    layers: list[tuple[str, list[Mark]]]


# Line weight tells the states apart as well as colour does, so that they print in black and white.
STATES: dict[str, Look] = {
    "dead": {"color": "#3c4049", "fill": "#ffffff", "stroke": "#878c96", "stroke-width": "0.9"},
    "live": {"color": "#14171c", "fill": "#dfecfb", "stroke": "#1d3f66", "stroke-width": "1.8"},
    "caption": {"color": "#555b66"},
}
INK = {"fill": "currentColor", "stroke": "none"}
_LINK = {"class": "link", "color": "#1565c0"}
_RED = "#e02b2b"
ROLES: dict[str, Look] = {
    "box": {},
    "gap": {"fill": "none", "stroke-dasharray": "2 3"},
    "code": {"class": "code", "fill": "#f1f2f4", "stroke": "none"},
    "letter": {"class": "code", "fill": "#f1f2f4", "stroke": "currentColor", "stroke-width": "0.9"},
    "tag": {"class": "tag", "fill": "#ffe9c2", "stroke": "currentColor", "stroke-width": "0.7"},
    "repeat": {"class": "tag", "fill": "#ffe9c2"},
    "branch": {"fill": "none", "stroke-width": "1.1"},
    "rule": {"stroke-width": "0.5"},
    "grid": {"stroke-width": "0.3"},
    "wall": {"stroke-width": "1"},
    "plain": INK,
    "call": INK,
    "centred": INK | {"text-anchor": "middle"},
    "ending": INK | {"text-anchor": "end"},
    "name": INK | {"font-weight": "bold"},
    "kind": INK | {"font-style": "italic"},
    "note": INK | {"fill-opacity": "0.75", "font-style": "italic"},
    "parent": INK | _LINK,
    "wrong": {"fill": _RED, "fill-opacity": "0.15", "stroke": _RED, "stroke-width": "1.4"},
    "ring": {"fill": "none", "stroke": _RED, "stroke-width": "2.5"},
    "glow": {"fill": "none", "stroke": _RED, "stroke-width": "8", "stroke-opacity": "0.35"},
    "blot": {"fill": _RED, "stroke": "none"},
    "cross": {"stroke": "#ffffff", "stroke-width": "1.4"},
    "pen": {"fill": "none", "stroke": "#111111", "stroke-width": "3.5"},
    "fine pen": {"fill": "none", "stroke": "#111111", "stroke-width": "1.6"},
}
_CORNER = 5
_THIN = 1.4
_DOT = 2.7
_HOLLOW = {"class": "paper", "fill": "#ffffff", "stroke-width": "1.4"}
# For each kind of arrow: the line's width, and the length and half the width of its head.
_ARROWS = {"parent": (2.6, 10, 5.5), "frame": (1.2, 8, 4), "value": (1.2, 8, 3.3), "code": (0.9, 6, 2.6)}


class Arrow(NamedTuple):
    """An arrow to a frame has a hollow head. All but a parent's start at a dot."""

    look: Look
    line: Path
    head: Path
    head_look: Look
    dots: list[Mark]


def _gap(a: Pixel, b: Pixel) -> float:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def _toward(a: Pixel, b: Pixel, step: float) -> Pixel:
    return a[0] + (b[0] - a[0]) * step / _gap(a, b), a[1] + (b[1] - a[1]) * step / _gap(a, b)


def arrow_looks(role: str, state: str) -> tuple[Look, Look]:
    """That of the whole arrow, and what its head adds."""
    weight = _ARROWS[role][0]
    look = {"stroke": "currentColor", "stroke-width": str(min(weight, _THIN) if state == "dead" else weight)}
    return (_LINK | look, _HOLLOW) if role in ("parent", "frame") else (look, INK)


@lru_cache(maxsize=1024)
def arrow_of(mark: Mark, state: str) -> Arrow:
    """A view asks twice for each: for its SVG and for its PDF."""
    _, length, half = _ARROWS[mark.role]
    *points, tip = zip(mark.at[::2], mark.at[1::2], strict=True)
    base = _toward(tip, points[-1], length)
    line: Path = [("M", points[0])]
    for before, corner, after in zip(points, points[1:], [*points[2:], base], strict=False):
        radius = min(_CORNER, _gap(before, corner) / 2, _gap(corner, after) / 2)
        line += [("L", _toward(corner, before, radius)), ("Q", (*corner, *_toward(corner, after, radius)))]
    dx, dy = (tip[1] - base[1]) * half / length, (tip[0] - base[0]) * half / length
    head: Path = [("M", (*tip, base[0] + dx, base[1] + dy, base[0] - dx, base[1] - dy)), ("Z", ())]
    dots = [] if mark.role == "parent" else [Mark("circle", "plain", (*points[0], _DOT))]
    look, head_look = arrow_looks(mark.role, state)
    return Arrow(look, [*line, ("L", base)], head, head_look, dots)
