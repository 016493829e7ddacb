"""Marks as SVG. The light look is in attributes, which any program can show; a style sheet adds the dark one."""

from __future__ import annotations

from functools import cache, lru_cache

from .marks import FONT_PX, ROLES, STATES, Figure, Look, Mark, Path, arrow_of
from .markup import escape

_DARK = (
    "@media screen and (prefers-color-scheme:dark){.ek .paper{fill:#111}"
    ".ek .dead{color:#c3c8d1;fill:#17191d;stroke:#7d838e}.ek .live{color:#f2f4f8;fill:#1d3450;stroke:#a9cbf2}"
    ".ek .link{color:#6cb4ff}"
    ".ek .code{fill:#24272d}.ek .tag{fill:#4d3a14}.ek .caption{color:#aab0bb}}"
)


def attributes(look: Look) -> str:
    return " ".join(f'{name}="{value}"' for name, value in look.items())


@cache
def _role_attributes(role: str) -> str:
    return attributes(ROLES[role])


@lru_cache(maxsize=4096)
def _number(number: float) -> str:
    return f"{round(number, 1):g}"


def path_data(path: Path) -> str:
    return "".join([letter + " ".join(map(_number, numbers)) for letter, numbers in path])


def _element(mark: Mark, state: str) -> str:
    form, role, at, text = mark
    if form == "arrow":
        arrow = arrow_of(mark, state)
        line = f'<path class="arrow" data-kind="{role}" d="{path_data(arrow.line)}" fill="none"/>'
        head = f'<path d="{path_data(arrow.head)}" {attributes(arrow.head_look)}/>'
        return f"<g {attributes(arrow.look)}>{line}{head}{''.join(_element(dot, state) for dot in arrow.dots)}</g>"
    look = _role_attributes(role)
    if form == "rect":
        return '<rect x="{:g}" y="{:g}" width="{:g}" height="{:g}" rx="{:g}" '.format(*at) + f"{look}/>"
    if form == "circle":
        return '<circle cx="{:g}" cy="{:g}" r="{:g}" '.format(*at) + f"{look}/>"
    if form == "line":
        return f'<path d="{path_data([("M", at)])}" {look}/>'
    spaces = ' xml:space="preserve"' if text.startswith(" ") or "  " in text else ""
    return f'<text x="{at[0]:g}" y="{at[1] + FONT_PX / 3:g}" {look}{spaces}>{escape(text)}</text>'


def svg_of(figure: Figure) -> str:
    width, height, scale, title, layers = figure
    body = "".join(
        f'<g class="{state}" {attributes(STATES[state])}>{"".join(_element(mark, state) for mark in marks)}</g>'
        for state, marks in layers
        if marks
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="ek" width="{scale * width:.1f}" height="{scale * height:.1f}" '
        f'viewBox="0 0 {width:g} {height:g}" role="img" font-size="{FONT_PX}" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, Liberation Mono, monospace">'
        f"<title>{escape(title)}</title><style>{_DARK}</style>"
        f'<rect class="paper" width="100%" height="100%" fill="#fff"/>{body}</svg>'
    )
