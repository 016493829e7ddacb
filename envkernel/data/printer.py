"""Values as text. Nothing here recurses, and a `limit` bounds the work as well as the result.

Views print with `reveal`, which shows what `write` hides: how much of a stream is forced, a hash table's entries,
and a continuation's number.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from .collector import collector_paused
from .frames import Environment
from .numbers import NUMBER_TYPES, Ratio
from .numerals import format_number, parse_number
from .ports import InputPort, Port
from .procedures import CaseLambda, Closure, Continuation, Parameter, Primitive, Procedure, is_compound, procedure_name
from .values import (
    NIL,
    SET,
    Bytevector,
    Char,
    ErrorObject,
    Foreign,
    HashTable,
    Pair,
    Promise,
    Record,
    RecordType,
    String,
    Symbol,
    Unique,
    Value,
    Values,
    Vector,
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
_COMPOUND = (Pair, Vector, Record, Values)
_REVEALED = (*_COMPOUND, Promise, HashTable)
_SHORT_NUMBER = 10**9
_SHORT_TEXT = 300
_COUNTED_AT_MOST = 10_000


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


def _atom_text(value: Value, display: bool, limit: float) -> str:
    kind = type(value)
    if kind is int and -_SHORT_NUMBER < value < _SHORT_NUMBER:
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


def is_set(value: Value) -> bool:
    return type(value) is Record and value.record_type is SET


def parts_of(value: Value) -> Iterator[Value]:
    if isinstance(value, Pair):
        return iter((value.car, value.cdr))
    if is_set(value):
        return (element for element, _ in value.fields[0].entries.values())
    if type(value) is Promise:
        return iter((value.held,) if value.is_forced else ())
    if type(value) is HashTable:
        return (part for entry in value.entries.values() for part in entry)
    return iter(value.items if isinstance(value, Vector) else value.fields if type(value) is Record else value.several)


def _to_label(root: Value, shared: bool, limit: float, compound: tuple[type, ...]) -> set[Value]:
    """The objects that lie on a cycle, or with `shared` all that are met twice, in printing order."""
    labelled: set[Value] = set()
    on_path = {root: True}
    stack = [(root, parts_of(root))]
    while stack and limit > 0:
        for part in stack[-1][1]:
            limit -= 1
            if isinstance(part, compound):
                if part not in on_path:
                    on_path[part] = True
                    stack.append((part, parts_of(part)))
                    break
                if shared or on_path[part]:
                    labelled.add(part)
            if limit <= 0:
                break
        else:
            on_path[stack.pop()[0]] = False
    return labelled


def is_stream(value: Value) -> bool:
    return isinstance(value, Pair) and type(value.cdr) is Promise


def stream_layout(stream: Value, labelled: set[Value]) -> Iterator[Value]:
    yield from ("{", stream.car)
    while stream.cdr.is_forced:
        if stream.cdr in labelled:
            yield from (" . ", stream.cdr, "}")
            return
        stream = stream.cdr.held
        if not is_stream(stream) or stream in labelled:
            yield from ("}",) if stream is NIL else (" . ", stream, "}")
            return
        yield from (" ", stream.car)
    yield " ...}"


def _layout(value: Value, labelled: set[Value], reveal: bool) -> Iterator[Value]:
    """One compound value as punctuation (`str`) and the values between."""
    if reveal and is_stream(value):
        yield from stream_layout(value, labelled)
    elif isinstance(value, Pair):
        yield from ("(", value.car)
        while isinstance(value := value.cdr, Pair) and value not in labelled and not (reveal and is_stream(value)):
            yield from (" ", value.car)
        yield from (")",) if value is NIL else (" . ", value, ")")
    elif type(value) is Promise:
        yield from ("#<promise forced: ", value.held, ">") if value.is_forced else ("#<promise delayed>",)
    elif type(value) is HashTable:
        yield f"#<hash-table of {len(value.entries)}"
        for index, (key, item) in enumerate(value.entries.values()):
            yield from (", " if index else ": ", key, " => ", item)
        yield ">"
    elif is_set(value):
        yield "#<set:"
        for element in parts_of(value):
            yield from (" ", element)
        yield ">"
    elif type(value) is Record:
        yield "#<" + symbol_text(value.record_type.name)
        for name, item in zip(value.record_type.field_names, value.fields, strict=True):
            yield from (f" {symbol_text(name)}: ", item)
        yield ">"
    else:
        yield "#(" if isinstance(value, Vector) else ""
        for index, item in enumerate(parts_of(value)):
            yield from (" " if index else "", item)
        yield ")" if isinstance(value, Vector) else ""


class Style:
    """A dialect's spelling. Where a method gives None, the printer's own way holds."""

    compound: tuple[type, ...] = ()  # Further types that it prints by parts.

    def atom(self, value: Value, display: bool) -> str | None:
        return None

    def layout(self, value: Value, labelled: set[Value]) -> Iterator[Value] | None:
        return None

    def echo(self, value: Value, limit: float) -> str:
        """How a value of a top-level form is printed."""
        return to_text(value, limit=limit, style=self)


def _styled_atom(value: Value, display: bool, limit: float, reveal: bool, style: Style | None) -> str:
    if reveal and type(value) is Continuation and value.number:
        return f"#<continuation {value.number}>"
    text = style.atom(value, display) if style else None
    return _atom_text(value, display, limit) if text is None else text


def _nested_lists(value: Value, display: bool, limit: float, compound: tuple[type, ...]) -> str:
    """A quicker way for lists of atoms and lists, as most data is. Empty if it meets more, or a pair twice."""
    text = ""
    seen = set()
    tails: list[Value] = []  # What is left of each list that is open.
    while len(text) <= limit:
        if type(value) is Pair:
            pair = value
            text += "("
        elif type(value) is Continuation or isinstance(value, compound):
            return ""
        else:
            text += _atom_text(value, display, limit)
            while tails and tails[-1] is NIL:
                tails.pop()
                text += ")"
            if not tails:
                break
            pair = tails.pop()
            if type(pair) is not Pair:
                text += " . "
                value = pair
                tails.append(NIL)
                continue
            text += " "
        if pair in seen or type(pair.cdr) is Promise:
            return ""
        seen.add(pair)
        value = pair.car
        tails.append(pair.cdr)
    return text


def to_text(
    value: Value,
    display: bool = False,
    shared: bool = False,
    limit: float = math.inf,
    reveal: bool = False,
    style: Style | None = None,
) -> str:
    """What `write` prints, or `display`, or `write-shared`. It may stop once it is longer than `limit`."""
    compound = _REVEALED if reveal else (*_COMPOUND, *style.compound) if style else _COMPOUND
    if not isinstance(value, compound):
        return _styled_atom(value, display, limit, reveal, style)
    if limit <= _SHORT_TEXT and not (shared or style) and (text := _nested_lists(value, display, limit, compound)):
        return text
    with collector_paused():
        labelled = _to_label(value, shared, 2 * limit + 2, compound)
    labels: dict[Value, int] = {}
    out: list[str] = []
    size = 0
    stack = [iter((value,))]
    while stack and size <= limit:
        item = next(stack[-1], None)
        if item is None:
            stack.pop()
            continue
        if type(item) is str:
            text = item
        elif not isinstance(item, compound):
            text = _styled_atom(item, display, limit, reveal, style)
        elif item in labels:
            text = f"#{labels[item]}#"
        else:
            text = f"#{labels.setdefault(item, len(labels))}=" if item in labelled else ""
            own = style.layout(item, labelled) if style and not (reveal and is_stream(item)) else None
            stack.append(own or _layout(item, labelled, reveal))
        out.append(text)
        size += len(text)
    return "".join(out)


def _size(value: Value, text: str) -> str:
    if is_stream(value):
        return ""
    if isinstance(value, Pair):
        seen: set[Pair] = set()
        while isinstance(value, Pair) and value not in seen and len(seen) <= _COUNTED_AT_MOST:
            seen.add(value)
            value = value.cdr
        over = len(seen) > _COUNTED_AT_MOST
        return f"over {_COUNTED_AT_MOST:,} items" if over else count(len(seen), "item")
    if type(value) is String:
        return count(len(value.chars), "character")
    if isinstance(value, Vector | Bytevector):
        return count(len(value.items if isinstance(value, Vector) else value.octets), "item")
    if type(value) is Record:
        return count(len(value.fields), "field")
    return count(len(text.lstrip("-")), "digit") if type(value) is int else ""


def brief(value: Value, limit: int = 60, reveal: bool = False, style: Style | None = None) -> str:
    """The `write` form, cut at `limit` characters and then followed by the size of the whole."""
    if type(value) is int and -_SHORT_NUMBER < value < _SHORT_NUMBER and limit > 9:
        return str(value)
    return cut_short(value, to_text(value, limit=limit, reveal=reveal, style=style), limit)


def cut_short(value: Value, text: str, limit: int) -> str:
    """`text` is how the value prints, at least as far as the `limit`."""
    if len(text) <= limit or (text.startswith("#<number") and type(value) in NUMBER_TYPES):
        return text
    space = text.rfind(" ", limit // 2, limit)
    size = _size(value, text)
    return text[: limit if space < 0 else space + 1] + "…" + (f" [{size}]" if size else "")


def glimpse(value: Value, limit: int = 60) -> str:
    """How a view shows a value."""
    return brief(value, limit, reveal=True)


def count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def condition_text(payload: Value) -> str:
    """A raised object as a sentence."""
    if type(payload) is not ErrorObject:
        return f"The program raised {brief(payload, 300)}, and no handler caught it"
    return " ".join([payload.message[:5000], *(brief(item, 300) for item in payload.irritants[:50])])
