"""The picture language's canvas as SVG."""

from __future__ import annotations

from ..data.printer import count
from ..library.pictures import Picture
from .markup import View, image

_UNITS = 1000
_PIXELS = 360


def _point(x: float, y: float) -> str:
    x, y = (max(-100.0, min(100.0, each)) for each in (x, 1 - y))
    return f"{round(x * _UNITS)} {round(y * _UNITS)}"


def _patch(x: float, y: float, x1: float, y1: float, x2: float, y2: float, grey: float) -> str:
    corners = " ".join([_point(x, y), _point(x1, y1), _point(x1 + x2 - x, y1 + y2 - y), _point(x2, y2)])
    colour = "#" + f"{max(0, min(255, round(grey))):02x}" * 3
    return f'<path d="M{corners}Z" fill="{colour}" stroke="{colour}"/>'


def picture_view(picture: Picture) -> View:
    commands = []
    pen = ""
    for start, end in dict.fromkeys((_point(*line[:2]), _point(*line[2:])) for line in picture.lines if len(line) == 4):
        commands.append(f"L{end}" if start == pen else f"M{start}L{end}")
        pen = end
    alt = f"A picture of {count(len(picture.lines), 'line')}"
    patches = "".join(_patch(*each) for each in picture.lines if len(each) == 7)
    box = f"-10 -10 {_UNITS + 20} {_UNITS + 20}"
    stroke = 3.5 if len(commands) < 2000 else 1.6
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_PIXELS}" height="{_PIXELS}" viewBox="{box}" role="img">'
        f'<title>{alt}</title><rect x="-10" y="-10" width="100%" height="100%" fill="#fff"/>{patches}'
        f'<path d="{"".join(commands)}" fill="none" stroke="#111" stroke-width="{stroke}" '
        'stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    return View(alt, image(svg, alt), svg)
