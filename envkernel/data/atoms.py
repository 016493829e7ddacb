"""The text of each value that is not printed by its parts."""

from __future__ import annotations

import math
import re
import unicodedata
from functools import lru_cache

from .frames import Environment
from .numbers import NUMBER_TYPES, Ratio
from .numerals import format_number, parse_number
from .ports import InputPort, Port
from .procedures import CaseLambda, Closure, Continuation, Parameter, Primitive, Procedure, is_compound, procedure_name
from .values import (
    Bytevector,
    Char,
    ErrorObject,
    Foreign,
    HashTable,
    Promise,
    RecordType,
    String,
    Symbol,
    Unique,
    Value,
)

CHAR_NAMES = {
    "alarm": "\a", "backspace": "\b", "delete": "\x7f", "escape": "\x1b", "newline": "\n",
    "null": "\0", "return": "\r", "space": " ", "tab": "\t",
}  # fmt: skip
# What typesetting makes of a minus sign, a star and the ligatures; and the soft hyphen that it adds.
# The reader undoes these in names, so a name that really holds one is written between bars.
TYPESET = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u2010": "-", "\u2011": "-", "\u2217": "*", "\xad": ""}
    | {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
)
_NAME_OF_CHAR = {char: name for name, char in CHAR_NAMES.items()}
_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r", "\a": "\\a", "\b": "\\b"}
_NEEDS_BARS = re.compile("[\\s()\\[\\]{}\"';`,|\\\\\u2018\u2019\u201c\u201d]|^#|^\\.$|^$")
SHORT_NUMBER = 10**9  # Smaller integers are the commonest values, and `str` prints them at once.


def _quoted(text: str, quote: str) -> str:
    if not text.isprintable() or quote in text or "\\" in text:
        escapes = {**_ESCAPES, quote: "\\" + quote}
        text = "".join([escapes.get(c) or (c if c.isprintable() else f"\\x{ord(c):x};") for c in text])
    return quote + text + quote


@lru_cache(maxsize=4096)
def symbol_text(name: str) -> str:
    like_number = name[:1] in "+-.0123456789" and parse_number(name) is not None
    odd = _NEEDS_BARS.search(name) or not name.isprintable() or name.lower()[:6] in ("+nan.0", "-nan.0")
    return _quoted(name, "|") if like_number or odd or name.translate(TYPESET) != name else name


def _procedure_text(value: Value) -> str:
    if is_compound(value):
        name = value.code.name
        return f"#<{'mu' if value.code.is_mu else 'procedure'} {name + ' ' if name else ''}{value.code.parameters}>"
    if type(value) is CaseLambda:
        name = procedure_name(value)
        return f"#<procedure {' '.join(filter(None, [name, *(each.code.parameters for each in value.frame)]))}>"
    signature = value.code.signature if type(value) is Closure else value.signature
    return f"#<procedure {f'{signature.name} ({signature.parameters})'.lstrip()}>"


def _number_text(number: Value, limit: float) -> str:
    parts = (number.numerator, number.denominator) if type(number) in (int, Ratio) else ()
    digits = sum(int(math.log10(abs(part) or 1)) + 1 for part in parts if part != 1)
    return f"#<number of about {digits:,} digits>" if digits > max(limit, 1000) else format_number(number)


def atom_text(value: Value, display: bool, limit: float) -> str:
    kind = type(value)
    if kind is int and -SHORT_NUMBER < value < SHORT_NUMBER:
        return str(value)
    if kind in NUMBER_TYPES:
        return format_number(value) if limit == math.inf or kind is float else _number_text(value, limit)
    if isinstance(value, Symbol):
        return value.name if display else symbol_text(value.name)
    if isinstance(value, Unique):
        return value.written
    if kind is Foreign:
        return str(value.wrapped) if display else f"#<python {type(value.wrapped).__name__}>"
    if kind is String:
        text = "".join(value.chars[: int(limit) + 1]) if len(value.chars) > limit else value.text
        return text if display else _quoted(text, '"')
    if kind is Char:
        char: str = value.char
        return char if display else "#\\" + _NAME_OF_CHAR.get(char, char if char.isprintable() else f"x{ord(char):x}")
    if kind is Bytevector:
        return f"#u8({' '.join(map(str, value.octets[: int(min(limit, len(value.octets)))]))})"
    if kind in (Closure, CaseLambda, Primitive):
        return _procedure_text(value)
    if kind is ErrorObject:
        return f"#<error {_quoted(value.message[:200], chr(34))}>"
    if kind is RecordType:
        return f"#<record-type {symbol_text(value.name)}>"
    if kind is HashTable:
        return f"#<hash-table of {len(value.entries)}>"
    if isinstance(value, Port):
        return f"#<{'binary' if value.binary else 'textual'} {'input' if kind is InputPort else 'output'} port>"
    names = {Promise: "promise", Environment: "environment", Continuation: "continuation", Parameter: "parameter"}
    return "#<procedure>" if kind not in names and isinstance(value, Procedure) else f"#<{names[kind]}>"
