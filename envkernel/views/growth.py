"""Growth as two charts and a table."""

from __future__ import annotations

import math
from xml.etree import ElementTree

from ..models.alternatives.growth import Growth
from .markup import View, code, div, escape, image, note, safe, words
from .paper import sheet

_WIDTH, _HEIGHT = 440, 280
_CELL = "text-align:right;padding:1px 12px"


def _ticks(least: int, most: int) -> list[int]:
    """Round whole numbers that cover the range."""
    rough = max(1, most - least) / 5
    unit = 10 ** max(0, math.floor(math.log10(rough)))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    return [step * each for each in range(least // step, max(least // step + 1, -(-most // step)) + 1)]


def _short(number: int, *_: object) -> str:
    return f"{number:,}" if abs(number) < 10**7 else f"{number:.3g}"


def _chart(title: str, variable: str, points: list[tuple[int, int]], left: int) -> str:
    import leather  # noqa: PLC0415 - few cells need it

    xs, ys = _ticks(points[0][0], points[-1][0]), _ticks(0, max(y for _, y in points))
    chart = leather.Chart(title)
    chart.add_dots(points, fill_color="#1565c0", radius=3.5)
    chart.add_x_scale(xs[0], xs[-1])
    chart.add_y_scale(ys[0], ys[-1])
    chart.add_x_axis(xs, _short, safe(variable))
    chart.add_y_axis(ys, _short)
    group = ElementTree.tostring(chart.to_svg_group(_WIDTH, _HEIGHT), encoding="unicode")
    group = group.replace('"Monaco"', '"DejaVu Sans Mono, Menlo, Consolas, monospace"').replace('"#9c9c9c"', '"#555"')
    return f'<g transform="translate({left} 0)">{group}</g>'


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
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * _WIDTH}" height="{_HEIGHT}" role="img" '
        f'viewBox="0 0 {2 * _WIDTH} {_HEIGHT}"><title>{escape(alt)}</title>{charts}</svg>'
    )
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
        paper=sheet(title, svg, *lines, growth.ending),
    )
