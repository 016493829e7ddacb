"""`format`, and the directives that Racket's `printf` and `error` share with it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..data.errors import ArgumentError
from ..data.numbers import NUMBER_TYPES
from ..data.numerals import format_number
from ..data.ports import OutputPort
from ..data.printer import count, to_text
from ..data.procedures import Effect
from ..data.values import FALSE, TRUE, UNSPECIFIED, String, Value
from ..runtime.state import Runtime
from .ports import usable
from .registry import builtin, expected

_RADIXES = {"d": 10, "b": 2, "o": 8, "x": 16}


def formatted(runtime: Runtime, template: str, values: Sequence[Value], style_name: str = "") -> str:
    style = runtime.style(style_name)
    left = list(values[::-1])

    def fill(match: re.Match[str]) -> str:
        letter = match[2].lower()
        if letter in ("%", "n", "~") or letter.isspace():
            return {"%": "\n", "n": "\n", "~": "~"}.get(letter, "")
        if letter not in ("a", "c", "s", "v", "e", *_RADIXES):
            raise ArgumentError(f"{match[0]} is not a directive", hint="Use ~a to display, ~s to write, ~% for a line.")
        if not left:
            raise ArgumentError(f"the text has more directives than the {count(len(values), 'value')} given")
        value = left.pop()
        if letter in "box" and type(value) in NUMBER_TYPES:
            text = format_number(value, _RADIXES[letter])
        else:
            text = style.echo(value, 1e9) if letter in "ve" else to_text(value, letter != "s", style=style)
        return text.ljust(int(match[1] or 0))

    text = re.sub(r"~(\d{0,3})(\s+|.|$)", fill, template)
    if left:
        raise ArgumentError(f"the text has fewer directives than the {count(len(values), 'value')} given")
    return text


@builtin("format", effect=Effect.STATE)
def _format(runtime: Runtime, where: Value, *text_and_object: Value) -> Value:
    """Fills in each ~a, ~s and ~% of the text. It prints if where is #t or a port; with #f or none, gives a string."""
    if type(where) is String:
        text_and_object = (where, *text_and_object)
        where = FALSE
    if where is not FALSE and where is not TRUE and type(where) is not OutputPort:
        raise expected("#t, #f, a port or a string", where)
    if not text_and_object or type(text_and_object[0]) is not String:
        raise ArgumentError("a string must follow", where)
    text = formatted(runtime, text_and_object[0].text, text_and_object[1:], runtime.globals.dialect.style)
    if where is FALSE:
        return String(text)
    usable(runtime, None if where is TRUE else where, "output").write(text)
    return UNSPECIFIED
