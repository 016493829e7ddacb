"""Marks as SVG. The light look is in attributes, which any program can show; a style sheet adds the dark one."""

from __future__ import annotations

from itertools import pairwise

from ..markup import escape
from .pieces import Mark
from .sizes import FONT_PX

# Line weight tells the states apart as well as colour does, so that they print in black and white.
_STATES = {
    "dead": 'color="#3c4049" fill="#ffffff" stroke="#878c96" stroke-width="0.9"',
    "live": 'color="#14171c" fill="#dfecfb" stroke="#1d3f66" stroke-width="1.8"',
}
_LINK = "#1565c0"
_DARK = (
    "@media screen and (prefers-color-scheme:dark){.ek .paper{fill:#111}"
    ".ek .dead{color:#c3c8d1;fill:#17191d;stroke:#7d838e}.ek .live{color:#f2f4f8;fill:#1d3450;stroke:#a9cbf2}"
    ".ek .link{color:#6cb4ff}"
    ".ek .code{fill:#24272d}.ek .tag{fill:#4d3a14}.ek .caption{color:#aab0bb}}"
)
_INK = 'fill="currentColor" stroke="none"'
_ROLES = {
    "box": "",
    "gap": 'fill="none" stroke-dasharray="2 3"',
    "code": 'class="code" fill="#f1f2f4" stroke="none"',
    "letter": 'class="code" fill="#f1f2f4" stroke="currentColor" stroke-width="0.9"',
    "tag": 'class="tag" fill="#ffe9c2" stroke="currentColor" stroke-width="0.7"',
    "repeat": 'class="tag" fill="#ffe9c2"',
    "branch": 'fill="none" stroke-width="1.1"',
    "rule": 'stroke-width="0.5"',
    "wall": 'stroke-width="1"',
    "plain": _INK,
    "call": _INK,
    "centred": f'{_INK} text-anchor="middle"',
    "name": f'{_INK} font-weight="bold"',
    "kind": f'{_INK} font-style="italic"',
    "note": f'{_INK} fill-opacity="0.75" font-style="italic"',
    "parent": f'{_INK} class="link" color="{_LINK}"',
}
_CORNER = 5
_THIN = 1.4
# For each kind of arrow: the line's width, and the length and half the width of its head.
_ARROWS = {"parent": (2.6, 10, 5.5), "frame": (1.2, 8, 4), "value": (1.2, 8, 3.3), "code": (0.9, 6, 2.6)}


def _numbers(*values: float) -> str:
    return " ".join(f"{round(value, 1):g}" for value in values)


def _toward(a: tuple[float, float], b: tuple[float, float], step: float) -> tuple[float, float]:
    size = abs(b[0] - a[0]) + abs(b[1] - a[1])
    return a[0] + (b[0] - a[0]) * step / size, a[1] + (b[1] - a[1]) * step / size


def _arrow(kind: str, at: tuple[float, ...], state: str) -> str:
    """An arrow to a frame has a hollow head. All but a parent's start at a dot."""
    points = list(zip(at[::2], at[1::2], strict=True))
    weight, head, half = _ARROWS[kind]
    weight = min(weight, _THIN) if state == "dead" else weight
    tip = points[-1]
    points[-1] = base = _toward(tip, points[-2], head)
    path = f"M{_numbers(*points[0])}"
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        radius = min(
            _CORNER, *((abs(a[0] - b[0]) + abs(a[1] - b[1])) / 2 for a, b in pairwise((before, corner, after)))
        )
        path += f"L{_numbers(*_toward(corner, before, radius))}Q{_numbers(*corner, *_toward(corner, after, radius))}"
    dx, dy = (tip[1] - base[1]) * half / head, (tip[0] - base[0]) * half / head
    triangle = f'd="M{_numbers(*tip, base[0] + dx, base[1] + dy, base[0] - dx, base[1] - dy)}Z"'
    is_link = kind in ("parent", "frame")
    look = f' class="link" color="{_LINK}"' if is_link else ""
    return (
        f'<g{look} stroke="currentColor" stroke-width="{weight}">'
        f'<path class="arrow" data-kind="{kind}" d="{path}L{_numbers(*base)}" fill="none"/>'
        + (
            f'<path class="paper" {triangle} fill="#fff" stroke-width="1.4"/>'
            if is_link
            else f"<path {triangle} {_INK}/>"
        )
        + ("" if kind == "parent" else f'<circle cx="{at[0]:g}" cy="{at[1]:g}" r="2.7" {_INK}/>')
        + "</g>"
    )


def _element(mark: Mark, state: str) -> str:
    form, role, at, text = mark
    if form == "arrow":
        return _arrow(role, at, state)
    look = _ROLES[role]
    if form == "rect":
        return '<rect x="{:g}" y="{:g}" width="{:g}" height="{:g}" rx="{:g}" '.format(*at) + f"{look}/>"
    if form == "circle":
        return '<circle cx="{:g}" cy="{:g}" r="{:g}"/>'.format(*at)
    if form == "line":
        return f'<path d="M{_numbers(*at)}" {look}/>'
    spaces = ' xml:space="preserve"' if text.startswith(" ") or "  " in text else ""
    return f'<text x="{at[0]:g}" y="{at[1] + FONT_PX / 3:g}" {look}{spaces}>{escape(text)}</text>'


def group(state: str, marks: list[Mark]) -> str:
    look = 'color="#555b66"' if state == "caption" else _STATES[state]
    return f'<g class="{state}" {look}>{"".join(_element(mark, state) for mark in marks)}</g>' if marks else ""


def document(width: float, height: float, scale: float, title: str, body: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="ek" width="{scale * width:.1f}" height="{scale * height:.1f}" '
        f'viewBox="0 0 {width:g} {height:g}" role="img" font-size="{FONT_PX}" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, Liberation Mono, monospace">'
        f"<title>{escape(title)}</title><style>{_DARK}</style>"
        f'<rect class="paper" width="100%" height="100%" fill="#fff"/>{body}</svg>'
    )
