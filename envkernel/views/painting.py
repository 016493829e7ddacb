"""The picture language's canvas as SVG."""

from __future__ import annotations

from ..data.printer import count
from ..library.pictures import Picture
from .marks import ROLES, Figure, Mark
from .markup import View, image
from .svg import attributes, path_data

_UNITS = 1000
_MARGIN = 10
_SIDE = _UNITS + 2 * _MARGIN
_PIXELS = 360


def _point(x: float, y: float) -> tuple[int, int]:
    x, y = (max(-100.0, min(100.0, each)) for each in (x, 1 - y))
    return _MARGIN + round(x * _UNITS), _MARGIN + round(y * _UNITS)


def _patch(x: float, y: float, x1: float, y1: float, x2: float, y2: float, grey: float) -> Mark:
    corners = (*_point(x, y), *_point(x1, y1), *_point(x1 + x2 - x, y1 + y2 - y), *_point(x2, y2))
    return Mark("patch", "#" + f"{max(0, min(255, round(grey))):02x}" * 3, corners)


def picture_view(picture: Picture) -> View:
    """Its SVG has all the lines in one path, since there may be many thousands, and is the same in both themes."""
    segments = dict.fromkeys((_point(*line[:2]), _point(*line[2:])) for line in picture.lines if len(line) == 4)
    strokes: list[list[int]] = []
    for start, end in segments:
        if not strokes or strokes[-1][-2:] != [*start]:
            strokes.append([*start])
        strokes[-1] += end
    pen = "pen" if len(segments) < 2000 else "fine pen"
    lines = [Mark("line", pen, tuple(stroke)) for stroke in strokes]
    patches = [_patch(*each) for each in picture.lines if len(each) == 7]
    alt = f"A picture of {count(len(picture.lines), 'line')}"
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_PIXELS}" height="{_PIXELS}" viewBox="0 0 {_SIDE} {_SIDE}" '
        f'role="img"><title>{alt}</title><rect width="100%" height="100%" fill="#fff"/>'
        + "".join(f'<path d="{path_data([("M", at)])}Z" fill="{grey}" stroke="{grey}"/>' for _, grey, at, _ in patches)
        + f'<path d="{path_data([("M", line.at) for line in lines])}" {attributes(ROLES[pen])} '
        'stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    figure = Figure(_SIDE, _SIDE, _PIXELS / _SIDE, alt, [("dead", patches + lines)])
    return View(alt, image(svg, alt), svg, paper=[figure])
