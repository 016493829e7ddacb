"""Growth as two charts and a table."""

from __future__ import annotations

import math

from ..models.alternatives.growth import Growth
from .marks import Figure, Mark
from .markup import View, code, div, image, note, safe, words
from .paper import sheet
from .svg import svg_of

_WIDTH, _HEIGHT = 440, 280
_CELL = "text-align:right;padding:1px 12px"


def _ticks(least: int, most: int) -> list[int]:
    """Round whole numbers that cover the range."""
    rough = max(1, most - least) / 5
    unit = 10 ** max(0, math.floor(math.log10(rough)))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    return [step * each for each in range(least // step, max(least // step + 1, -(-most // step)) + 1)]


def _short(number: int) -> str:
    return f"{number:,}" if abs(number) < 10**7 else f"{number:.3g}"


def _chart(title: str, variable: str, points: list[tuple[int, int]], offset: int) -> list[Mark]:
    xs, ys = _ticks(points[0][0], points[-1][0]), _ticks(0, max(y for _, y in points))
    left, right = offset + 80, offset + _WIDTH - 30
    top, bottom = 36, _HEIGHT - 44
    across = {x: round(left + (right - left) * (x - xs[0]) / (xs[-1] - xs[0]), 1) for x in [*xs, *dict(points)]}
    up = {y: round(bottom - (bottom - top) * y / ys[-1], 1) for y in [*ys, *dict(points).values()]}
    marks = [Mark("text", "name", (left, 14), title)]
    marks.append(Mark("text", "centred", ((left + right) / 2, _HEIGHT - 12), variable))
    for x in xs:
        marks.append(Mark("line", "grid", (across[x], top, across[x], bottom)))
        marks.append(Mark("text", "centred", (across[x], bottom + 14), _short(x)))
    for y in ys:
        marks.append(Mark("line", "grid", (left, up[y], right, up[y])))
        marks.append(Mark("text", "ending", (left - 8, up[y]), _short(y)))
    return marks + [Mark("circle", "parent", (across[x], up[y], 3.5)) for x, y in points]


def growth_view(growth: Growth) -> View:
    title = f"Growth of {growth.expression}"
    if not growth.points:
        return View(safe(f"{title}\n{growth.ending}"))
    rows = [(growth.variable, "calls", "greatest depth", "value")]
    rows += [(f"{at:,}", f"{calls:,}", f"{depth:,}", value) for at, calls, depth, value in growth.points]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(text.rjust(width) for text, width in zip(row, widths, strict=True)) for row in rows]
    charts = _chart("Calls", growth.variable, [(each.at, each.calls) for each in growth.points], 0)
    charts += _chart("Greatest depth", growth.variable, [(each.at, each.depth) for each in growth.points], _WIDTH)
    alt = f"{title}: from {rows[1][1]} calls to {rows[-1][1]}, and from depth {rows[1][2]} to {rows[-1][2]}"
    figure = Figure(2 * _WIDTH, _HEIGHT, 1, alt, [("dead", charts)])
    svg = svg_of(figure)
    head = "".join(f'<th style="{_CELL}">{words(text)}</th>' for text in rows[0])
    body = "".join(
        "<tr>" + "".join(f'<td style="{_CELL}">{code(text)}</td>' for text in row) + "</tr>" for row in rows[1:]
    )
    table = f'<table style="margin:4px 0;table-layout:auto"><tr>{head}</tr>{body}</table>'
    html = div(code(title)) + image(svg, alt) + table + note(growth.ending)
    return View(
        safe("\n".join([title, *lines, growth.ending]).rstrip()),
        html,
        svg,
        paper=sheet(title, figure, *lines, growth.ending),
    )
