"""A view on paper. LaTeX shows one form of each output, so a view's words and pictures are put on one sheet."""

from __future__ import annotations

import base64
import re
import textwrap
from importlib.util import find_spec

from .markup import escape
from .pdf import pdf_of

_WIDTH = 720
_COLUMNS = 96
_LINE = 16


def sheet(*parts: str) -> str:
    """One SVG of the parts, one under another. Each is an SVG, or else text."""
    body = []
    y = 0.0
    for part in parts:
        if picture := re.fullmatch(r'<svg [^>]*viewBox="0 0 ([\d.]+) ([\d.]+)"[^>]*>(.*)</svg>', part, re.S):
            scale = min(1, round(_WIDTH / float(picture[1]), 2))
            inner = picture[3].replace('width="100%" height="100%"', f'width="{picture[1]}" height="{picture[2]}"')
            body.append(f'<g transform="translate(0 {y:.1f}) scale({scale})">{inner}</g>')
            y += scale * float(picture[2]) + 6
            continue
        for line in (
            each
            for text in part.splitlines()
            for each in textwrap.wrap(text, _COLUMNS, drop_whitespace=len(text) > _COLUMNS)
        ):
            body.append(f'<text x="4" y="{(y := y + _LINE) - 4:.1f}" xml:space="preserve">{escape(line)}</text>')
    size = f'width="{_WIDTH}" height="{y:.1f}" viewBox="0 0 {_WIDTH} {y:.1f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-size="12" font-family="monospace">{"".join(body)}</svg>'
    )


def printable(svg: str) -> dict[str, str]:
    """By MIME type: a PDF, or for text that needs more than the standard fonts a PNG in this machine's."""
    try:
        return {"application/pdf": base64.b64encode(pdf_of(svg)).decode()}
    except UnicodeEncodeError:
        if not find_spec("resvg_py"):
            return {}
    from resvg_py import svg_to_bytes  # noqa: PLC0415

    return {
        "image/png": base64.b64encode(
            bytes(svg_to_bytes(svg_string=svg, zoom=2, monospace_family="DejaVu Sans Mono"))
        ).decode()
    }
