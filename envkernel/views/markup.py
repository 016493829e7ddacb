"""What all views share: escaping, colours, and the few styles that survive in an untrusted notebook.

Colours are translucent or inherited, so that they suit both the light and the dark theme.
"""

from __future__ import annotations

import base64
import html
import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from .marks import Figure

LINE = "1px solid rgba(128,128,128,0.55)"
SHADE = "rgba(128,128,128,0.16)"
MARK = "rgba(255,190,0,0.38)"
GOOD = "rgba(40,170,80,0.25)"
BAD = "rgba(230,60,60,0.25)"
FAINT = "opacity:0.72"
_CODE = "background-color:transparent;padding:0;font-size:13px;line-height:1.4;color:inherit;white-space:pre-wrap"
_PLAIN = bytes(range(ord(" "), ord("~") + 1))
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_UNSEEN = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class View(NamedTuple):
    """`recording` is data for the player. `script` plays that in place of the picture in `html`.

    `paper` is what to print, one figure under another.
    """

    text: str
    html: str = ""
    svg: str = ""
    recording: dict[str, Any] | None = None
    script: str = ""
    png: bytes = b""
    paper: Sequence[Figure] = ()

    @property
    def playable_html(self) -> str:
        return div(self.html + self.script) if self.script else self.html


def safe(text: str) -> str:
    """Spell out the characters that would control a terminal or break XML."""
    if text.isprintable():
        return text
    return _UNSEEN.sub(lambda match: f"\\x{ord(match[0]):x};", text)


def safe_in_place(text: str) -> str:
    """Like `safe`, for text whose positions matter."""
    return _UNSEEN.sub("\ufffd", text)


def escape(text: str) -> str:
    return html.escape(safe(text))


def words(text: str) -> str:
    """Prose that may quote the user. A delimiter in an element of its own cannot start a formula."""
    return escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def code(text: str, style: str = "") -> str:
    return f'<code style="{_CODE};{style}">{escape(text)}</code>'


def block(inner_html: str, style: str = "") -> str:
    """Preformatted text that is already escaped."""
    return f'<pre style="{_CODE};margin:0;white-space:pre;{style}">{inner_html}</pre>'


def marked(before: str, inside: str, after: str) -> str:
    return f'{escape(before)}<span style="background-color:{MARK}">{escape(inside)}</span>{escape(after)}'


def div(inner_html: str, style: str = "") -> str:
    return f'<div style="{style}">{inner_html}</div>' if style else f"<div>{inner_html}</div>"


def note(text: str) -> str:
    return div(words(text), f"{FAINT};margin:4px 0") if text else ""


def folded(summary_html: str, inner_html: str, is_open: bool = False) -> str:
    start = "<details open>" if is_open else "<details>"
    return f'{start}<summary style="cursor:pointer">{summary_html}</summary>{inner_html}</details>'


def image(svg: str, alt: str) -> str:
    """An SVG as an `img`, the one form in which an untrusted notebook shows it."""
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{escape(alt)}" style="max-width:100%;height:auto" src="data:image/svg+xml;base64,{data}">'


def columns_of(text: str) -> int:
    """How many character cells `text` fills."""
    if text.isascii():
        return len(text)
    return len(text) + sum(map(_extra_columns, _NOT_ASCII.findall(text)))


def _extra_columns(char: str) -> int:
    return 1 if unicodedata.east_asian_width(char) in "WF" else -1 if unicodedata.combining(char) else 0


def cut(text: str, width: int) -> str:
    if text.isprintable() and len(text) <= (width if text.isascii() else width // 2):
        return text
    text = safe(text[: 4 * width])
    if columns_of(text) <= width:
        return text
    text = text[: width - 1]
    while columns_of(text) >= width:
        text = text[:-1]
    return text + "…"


def cut_each(texts: list[str], width: int) -> list[str]:
    """Thousands are looked over at once, since there is seldom anything to cut."""
    unusual = "".join(texts).encode(errors="surrogatepass").translate(None, _PLAIN).decode(errors="surrogatepass")
    if max(map(len, texts), default=0) <= width // 2 and unusual.isprintable():
        return texts
    return [cut(text, width) for text in texts]


def listing(rows: list[tuple[str, str]]) -> View:
    """Names, each with its explanation."""
    width = max(len(name) for name, _ in rows)
    cell = "text-align:left;padding:2px 10px;font-size:13px"
    body = "".join(
        f'<tr><td style="{cell}">{code(name, "white-space:pre")}</td><td style="{cell}">{words(about)}</td></tr>'
        for name, about in rows
    )
    return View(
        "\n".join(f"{name:{width}}  {about}" for name, about in rows),
        f'<table style="margin:0;table-layout:auto">{body}</table>',
    )
