"""A view on paper. LaTeX shows one form of each output, so a view's words and pictures are put on one sheet."""

from __future__ import annotations

import base64
import textwrap
from collections.abc import Sequence
from importlib.util import find_spec

from .marks import Figure, Mark
from .pdf import pdf_of
from .svg import svg_of

_WIDTH = 720
_COLUMNS = 96
_LINE = 16


def _typeset(text: str) -> Figure:
    lines = [
        line
        for paragraph in text.splitlines()
        for line in textwrap.wrap(paragraph, _COLUMNS, drop_whitespace=len(paragraph) > _COLUMNS)
    ]
    marks = [Mark("text", "plain", (4, _LINE * (index + 0.5)), line) for index, line in enumerate(lines)]
    return Figure(_WIDTH, _LINE * len(lines), 1, "", [("live", marks)])


def sheet(*parts: Figure | str) -> list[Figure]:
    figures = [_typeset(part) if isinstance(part, str) else part for part in parts if part]
    return [figure._replace(scale=min(1, _WIDTH / figure.width)) for figure in figures]


def printable(figures: Sequence[Figure]) -> dict[str, str]:
    """By MIME type: a PDF, or for text that needs more than the standard fonts a PNG in this machine's."""
    try:
        return {"application/pdf": base64.b64encode(pdf_of(figures)).decode()}
    except UnicodeEncodeError:
        if not find_spec("resvg_py"):
            return {}
    from resvg_py import svg_to_bytes  # noqa: PLC0415

    body = ""
    height = 0.0
    for figure in figures:
        body += f'<g transform="translate(0 {height:.1f})">{svg_of(figure)}</g>'
        height += figure.scale * figure.height
    width = max(figure.scale * figure.width for figure in figures)
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.1f}" height="{height:.1f}">{body}</svg>'
    png = svg_to_bytes(svg_string=svg, zoom=2, monospace_family="DejaVu Sans Mono")
    return {"image/png": base64.b64encode(bytes(png)).decode()}
