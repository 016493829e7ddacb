"""Marks as PDF, the form that LaTeX takes.

A PDF in the standard fonts is a few kilobytes and needs nothing installed, where a PNG of the same picture is tens.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from .marks import FONT_PX, ROLES, STATES, Figure, Look, Mark, Path, arrow_looks, arrow_of
from .markup import safe

_FONTS = ("Courier", "Courier-Bold", "Courier-Oblique", "Symbol")
_SYMBOLS = {"λ": "l", "⇒": "\xde", "→": "\xae", "⇓": "\xdf", "⟨": "\xe1", "⟩": "\xf1"}
_RUN = re.compile(f"[{''.join(_SYMBOLS)}]|[^{''.join(_SYMBOLS)}]+")
_CHARACTER = 0.6 * FONT_PX  # Of Courier.
_POINTS_PER_PIXEL = 0.6
_ROUND = 0.5523  # A quarter circle's control points are this far along its tangents.


@lru_cache(maxsize=4096)
def _number(number: float) -> str:
    return f"{number:.3f}".rstrip("0").rstrip(".")


def _operation(operator: str, *numbers: float) -> str:
    return " ".join([*map(_number, numbers), operator])


def _colour(look: Look, part: str) -> list[float]:
    """Empty if there is none."""
    digits = (look["color"] if look[part] == "currentColor" else look[part]).partition("#")[2]
    return [each / 255 for each in bytes.fromhex(digits)]


def _path(path: Path) -> Iterator[str]:
    for letter, at in path:
        if letter == "Q":  # PDF's curves have two control points. For a small corner, one used twice will do.
            yield _operation("c", *at[:2], *at)
        elif letter == "Z":
            yield "h"
        else:
            yield _operation(letter.lower(), *at[:2])
            for index in range(2, len(at), 2):
                yield _operation("l", at[index], at[index + 1])


@lru_cache(maxsize=1024)
def _rounded(width: float, height: float, radius: float) -> str:
    """With its corner at the origin. Most boxes and circles have one of a few sizes."""
    near = radius * (1 - _ROUND)
    operations = [_operation("m", radius, 0)]
    for x, y, dx, dy in ((width, 0, 1, 0), (width, height, 0, 1), (0, height, -1, 0), (0, 0, 0, -1)):
        controls = (x - dx * near, y - dy * near, x - dy * near, y + dx * near)
        operations.append(_operation("l", x - dx * radius, y - dy * radius))
        operations.append(_operation("c", *controls, x - dy * radius, y + dx * radius))
    return " ".join([*operations, "h"])


class _Pen(NamedTuple):
    """The operations that come `before` and `after` an outline, and those that start a text."""

    before: list[str]
    after: str
    ink: str
    face: int
    anchor: float  # The part of a text that lies left of its point.


def _pen(look: Look) -> _Pen:
    fill = _colour(look, "fill")
    stroke = _colour(look, "stroke")
    ink = _operation("rg", *fill)
    before = [ink] if fill else []
    if stroke:
        before += [_operation("RG", *stroke), f"{look['stroke-width']} w [{look['stroke-dasharray']}] 0 d"]
    after = "B" if fill and stroke else "f" if fill else "S"
    face = 1 if "font-weight" in look else 2 if "font-style" in look else 0
    return _Pen(before, after, ink, face, {"middle": 0.5, "end": 1}.get(look.get("text-anchor", ""), 0))


@lru_cache(maxsize=1024)
def _pen_for(state: str, role: str, part: str) -> _Pen:
    """`part` is a mark's form, or an arrow's line, head or dot."""
    look = STATES[state] | {"stroke-dasharray": ""}
    if part not in ("arrow", "head", "dot"):
        return _pen(look | ({"fill": role, "stroke": role} if part == "patch" else ROLES[role]))
    arrow, head = arrow_looks(role, state)
    return _pen(look | arrow | {"arrow": {"fill": "none"}, "head": head, "dot": ROLES["plain"]}[part])


def _painted(outline: Iterable[str], pen: _Pen) -> list[str]:
    return [*pen.before, *outline, pen.after]


def _text(text: str, x: float, y: float, pen: _Pen) -> Iterator[str]:
    x -= pen.anchor * _CHARACTER * len(text)
    yield pen.ink
    for run in _RUN.finditer(text):
        symbol = _SYMBOLS.get(run[0])
        codes = symbol.encode("latin-1") if symbol else run[0].encode("ascii" if run[0].isascii() else "cp1252")
        font = f"/F3 {FONT_PX} Tf 0.65" if symbol else f"/F{pen.face} {FONT_PX} Tf 1"
        place = f"{_number(x + _CHARACTER * run.start())} {_number(y + FONT_PX / 3)}"
        yield f"BT {font} 0 0 -1 {place} Tm <{codes.hex()}> Tj ET"


def _box(at: tuple[float, ...], pen: _Pen) -> list[str]:
    return [f"q 1 0 0 1 {_number(at[0])} {_number(at[1])} cm", *_painted([_rounded(*at[2:])], pen), "Q"]


def _circle(at: tuple[float, ...], pen: _Pen) -> list[str]:
    x, y, radius = at
    return _box((x - radius, y - radius, 2 * radius, 2 * radius, radius), pen)


def _drawn(mark: Mark, state: str) -> Iterable[str]:
    form, role, at, text = mark
    pen = _pen_for(state, role, form)
    if form == "text":
        return _text(safe(text), at[0], at[1], pen)
    if form == "rect":
        return _box(at, pen)
    if form == "circle":
        return _circle(at, pen)
    if form != "arrow":
        return _painted(_path([("M", at)]), pen)
    arrow = arrow_of(mark, state)
    operations = _painted(_path(arrow.line), pen) + _painted(_path(arrow.head), _pen_for(state, role, "head"))
    for dot in arrow.dots:
        operations += _circle(dot.at, _pen_for(state, role, "dot"))
    return operations


def pdf_of(figures: Sequence[Figure]) -> bytes:
    """One under another. Raises `UnicodeEncodeError` if the standard fonts lack some character."""
    width = _POINTS_PER_PIXEL * max(figure.scale * figure.width for figure in figures)
    operations = ["1 j 1 J"]
    top = 0.0
    for figure in reversed(figures):  # A page's y goes upward.
        scale = _POINTS_PER_PIXEL * figure.scale
        top += scale * figure.height
        operations += ["q", _operation("cm", scale, 0, 0, -scale, 0, top)]
        for state, marks in figure.layers:
            for mark in marks:
                operations += _drawn(mark, state)
        operations.append("Q")
    content = zlib.compress("\n".join(operations).encode())
    fonts = "".join(
        f"/F{index}<</Type/Font/Subtype/Type1/BaseFont/{name}"
        f"{'' if name == 'Symbol' else '/Encoding/WinAnsiEncoding'}>>"
        for index, name in enumerate(_FONTS)
    )
    box = f"[0 0 {width:.2f} {top:.2f}]"
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox{box}/Contents 4 0 R/Resources<</Font<<{fonts}>>>>>>".encode(),
        b"<</Length %d/Filter/FlateDecode>>stream\n%b\nendstream" % (len(content), content),
    ]
    file = b"%PDF-1.4\n"
    index = b"xref\n0 5\n0000000000 65535 f \n"
    for number, each in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % len(file)
        file += b"%d 0 obj\n%b\nendobj\n" % (number, each)
    return file + index + b"trailer<</Size 5/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % len(file)
