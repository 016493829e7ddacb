"""Values as text. Nothing here recurses, and a `limit` bounds the work as well as the result.

Views print with `reveal`, which shows what `write` hides: how much of a stream is forced, a hash table's entries,
and a continuation's number.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from .atoms import SHORT_NUMBER, atom_text, symbol_text
from .collector import collector_paused
from .numbers import NUMBER_TYPES
from .procedures import Continuation
from .values import (
    NIL,
    SET,
    Bytevector,
    ErrorObject,
    HashTable,
    Pair,
    Promise,
    Record,
    String,
    Value,
    Values,
    Vector,
)

_COMPOUND = (Pair, Vector, Record, Values)
_REVEALED = (*_COMPOUND, Promise, HashTable)
_SHORT_TEXT = 300
_COUNTED_AT_MOST = 10_000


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
    return atom_text(value, display, limit) if text is None else text


def _small_numbers(vector: Vector, limit: float) -> str:
    """A quicker way for a vector of them, which a recording prints again after each change. Otherwise empty."""
    start = vector.items[: int(limit) // 2 + 1]
    if set(map(type, start)) != {int} or max(map(abs, start)) >= SHORT_NUMBER:
        return ""
    return "#(" + " ".join(map(str, start)) + (")" if len(start) == len(vector.items) else "")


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
            text += atom_text(value, display, limit)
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
    if limit <= _SHORT_TEXT and not (shared or style):
        text = _small_numbers(value, limit) if type(value) is Vector else _nested_lists(value, display, limit, compound)
        if text:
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
    if type(value) is int and -SHORT_NUMBER < value < SHORT_NUMBER and limit > 9:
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
