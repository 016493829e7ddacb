"""Our own pictures as PDF, the form that LaTeX takes. It reads only the little SVG that the views write.

A PDF in the standard fonts is a few kilobytes and needs nothing installed, where a PNG of the same picture is tens.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

_FONTS = ("Courier", "Courier-Bold", "Courier-Oblique", "Symbol")
_SYMBOLS = {"λ": "l", "⇒": "\xde", "→": "\xae", "⇓": "\xdf", "⟨": "\xe1", "⟩": "\xf1"}
_CHARACTER = 0.6  # Of Courier, as a part of the font's size.
_POINTS_PER_PIXEL = 0.6
_ROUND = 0.5523  # A quarter circle's control points are this far along its tangents.
_INHERITED = ("color", "fill", "stroke", "stroke-width", "font-size")
Look = dict[str, str]


def _numbers(text: str) -> list[float]:
    return [float(each) for each in re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", text)]


def _operation(operator: str, *numbers: float) -> str:
    return " ".join([*(f"{each:.2f}".rstrip("0").rstrip(".") for each in numbers), operator])


def _colour(look: Look, part: str) -> list[float]:
    """Empty if there is none."""
    digits = (look["color"] if look[part] == "currentColor" else look[part]).partition("#")[2]
    return [
        each / 255 for each in bytes.fromhex("".join(2 * digit for digit in digits) if len(digits) == 3 else digits)
    ]


def _path(data: str) -> Iterator[str]:
    x = y = 0.0
    for letter, text in re.findall(r"([MLQZ])([^MLQZ]*)", data):
        at = _numbers(text)
        if letter == "Q":
            yield _operation(
                "c", (x + 2 * at[0]) / 3, (y + 2 * at[1]) / 3, (at[2] + 2 * at[0]) / 3, (at[3] + 2 * at[1]) / 3, *at[2:]
            )
        else:
            yield from (
                _operation("m" if letter == "M" and not i else "l", *at[i : i + 2]) for i in range(0, len(at), 2)
            )
        if letter == "Z":
            yield "h"
        else:
            x, y = at[-2:]


def _rounded(x: float, y: float, width: float, height: float, radius: float) -> Iterator[str]:
    right = x + width
    bottom = y + height
    near = radius * (1 - _ROUND)
    yield _operation("m", x + radius, y)
    for corner_x, corner_y, dx, dy in ((right, y, 1, 0), (right, bottom, 0, 1), (x, bottom, -1, 0), (x, y, 0, -1)):
        yield _operation("l", corner_x - dx * radius, corner_y - dy * radius)
        controls = (corner_x - dx * near, corner_y - dy * near, corner_x - dy * near, corner_y + dx * near)
        yield _operation("c", *controls, corner_x - dy * radius, corner_y + dx * radius)
    yield "h"


def _outline(tag: str, look: Look, width: float, height: float) -> Iterator[str]:
    def number(name: str, whole: float = 0) -> float:
        return whole if look.get(name) == "100%" else float(look.get(name, 0))

    if tag == "rect":
        return _rounded(number("x"), number("y"), number("width", width), number("height", height), number("rx"))
    if tag == "circle":
        radius = number("r")
        return _rounded(number("cx") - radius, number("cy") - radius, 2 * radius, 2 * radius, radius)
    return _path(look["d"] if tag == "path" else "M{x1} {y1}L{x2} {y2}".format(**look))


def _text(text: str, look: Look) -> Iterator[str]:
    size = float(look["font-size"])
    x = float(look.get("x", 0)) - {"middle": 0.5, "end": 1}.get(
        look.get("text-anchor", ""), 0
    ) * _CHARACTER * size * len(text)
    y = float(look.get("y", 0)) + size * sum(_numbers(look.get("dy", "")))
    x += size * sum(_numbers(look.get("dx", "")))
    face = 1 if look.get("font-weight") == "bold" else 2 if look.get("font-style") == "italic" else 0
    for run in re.finditer(f"[{''.join(_SYMBOLS)}]|[^{''.join(_SYMBOLS)}]+", text):
        symbol = _SYMBOLS.get(run[0])
        codes = symbol.encode("latin-1") if symbol else run[0].encode("cp1252")
        place = _operation("Tm", 0.65 if symbol else 1, 0, 0, -1, x + _CHARACTER * size * run.start(), y)
        yield f"BT /F{3 if symbol else face} {size:g} Tf {place} <{codes.hex()}> Tj ET"


def _drawn(element: Element, outer: Look, width: float, height: float) -> Iterator[str]:
    tag = element.tag.rpartition("}")[2]
    look = {name: outer[name] for name in _INHERITED} | element.attrib
    if tag in ("title", "style"):
        return
    yield "q"
    for move, text in re.findall(r"(translate|scale)\(([^)]*)\)", look.get("transform", "")):
        at = _numbers(text)
        yield _operation("cm", *((1, 0, 0, 1, *at) if move == "translate" else (at[0], 0, 0, at[0], 0, 0)))
    if tag in ("svg", "g"):
        for child in element:
            yield from _drawn(child, look, width, height)
    else:
        fill = [] if tag == "line" else _colour(look, "fill")
        stroke = _colour(look, "stroke")
        yield from [_operation("rg", *fill)] if fill else ()
        yield from (
            [_operation("RG", *stroke), f"{look['stroke-width']} w [{look.get('stroke-dasharray', '')}] 0 d"]
            if stroke
            else ()
        )
        if tag == "text":
            yield from _text(element.text or "", look)
        else:
            yield from (
                *_outline(tag, look, width, height),
                "B" if fill and stroke else "f" if fill else "S" if stroke else "n",
            )
    yield "Q"


def pdf_of(svg: str) -> bytes:
    """Raises `UnicodeEncodeError` if the standard fonts lack some character."""
    root = fromstring(svg)
    left, top, width, height = _numbers(root.attrib["viewBox"])
    scale = _POINTS_PER_PIXEL * float(root.attrib["width"]) / width
    start = f"{scale:.4f} 0 0 {-scale:.4f} {-left * scale:.2f} {(height + top) * scale:.2f} cm 1 j"
    look = {"color": "#000", "fill": "#000", "stroke": "none", "stroke-width": "1", "font-size": "12"}
    content = zlib.compress("\n".join([start, *_drawn(root, look, width, height)]).encode())
    fonts = "".join(
        f"/F{index}<</Type/Font/Subtype/Type1/BaseFont/{name}"
        f"{'' if name == 'Symbol' else '/Encoding/WinAnsiEncoding'}>>"
        for index, name in enumerate(_FONTS)
    )
    box = f"[0 0 {width * scale:.2f} {height * scale:.2f}]"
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
