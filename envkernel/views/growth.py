"""Growth as three charts and a table."""

from __future__ import annotations

import math

from ..models.alternatives.growth import Growth
from .marks import Figure, Mark
from .markup import View, code, div, image, note, safe, words
from .paper import sheet
from .svg import svg_of

_WIDTH = 330
_HEIGHT = 260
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
    left, right = offset + 76, offset + _WIDTH - 24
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


def _about_work(growth: Growth) -> str:
    last = growth.points[-1]
    text = "Work counts calls, turns of loops, and the elements that built-ins walk."
    if last.busiest:
        name, elements = last.busiest
        text += f" At {growth.variable} = {last.at:,} the built-in that did the most was {name}, with {elements:,}."
    return text


def growth_view(growth: Growth) -> View:
    title = f"Growth of {growth.expression}"
    if not growth.points:
        return View(safe(f"{title}\n{growth.ending}"))
    rows = [(growth.variable, "calls", "greatest depth", "value", "work")]
    rows += [
        (f"{at:,}", f"{calls:,}", f"{depth:,}", value, f"{work:,}")
        for at, calls, depth, value, work, _ in growth.points
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(text.rjust(width) for text, width in zip(row, widths, strict=True)) for row in rows]
    charts = _chart("Calls", growth.variable, [(each.at, each.calls) for each in growth.points], 0)
    charts += _chart("Greatest depth", growth.variable, [(each.at, each.depth) for each in growth.points], _WIDTH)
    charts += _chart("Work", growth.variable, [(each.at, each.work) for each in growth.points], 2 * _WIDTH)
    first, last = rows[1], rows[-1]
    alt = (
        f"{title}: from {first[1]} calls to {last[1]}, depth {first[2]} to {last[2]}, and work {first[4]} to {last[4]}"
    )
    remarks = [_about_work(growth), growth.ending]
    figure = Figure(3 * _WIDTH, _HEIGHT, 1, alt, [("dead", charts)])
    svg = svg_of(figure)
    head = "".join(f'<th style="{_CELL}">{words(text)}</th>' for text in rows[0])
    body = "".join(
        "<tr>" + "".join(f'<td style="{_CELL}">{code(text)}</td>' for text in row) + "</tr>" for row in rows[1:]
    )
    table = f'<table style="margin:4px 0;table-layout:auto"><tr>{head}</tr>{body}</table>'
    html = div(code(title)) + image(svg, alt) + table + "".join(map(note, remarks))
    return View(
        safe("\n".join([title, *lines, *remarks]).rstrip()),
        html,
        svg,
        paper=sheet(title, figure, *lines, *remarks),
    )
