"""How other Schemes spell values, where that differs from the printer's own way."""

from __future__ import annotations

import math
from collections.abc import Iterator
from decimal import Decimal

from .numbers import Complex
from .numerals import format_number
from .printer import Style, is_set, is_stream, parts_of, stream_layout, to_text
from .procedures import CaseLambda, Closure, Primitive, is_compound, procedure_name
from .values import (
    BOX,
    EOF,
    NIL,
    UNSPECIFIED,
    Char,
    ErrorObject,
    HashTable,
    MutablePair,
    Pair,
    Promise,
    Record,
    Symbol,
    Value,
    Vector,
    split_list,
)

_LONGEST = 10_000_000
_ABBREVIATIONS = {"quote": "'", "quasiquote": "`", "unquote": ",", "unquote-splicing": ",@"}


def _spaced(opening: str, items: list[Value], closing: str) -> Iterator[Value]:
    yield opening
    for index, item in enumerate(items):
        yield from (" " if index or opening[-1] not in "({" else "", item)
    yield closing


def _digits(x: float) -> tuple[str, str, int]:
    """Its sign, its shortest digits, and how many of those stand before the point."""
    sign, digits, exponent = Decimal(repr(x)).normalize().as_tuple()
    return "-" if sign else "", "".join(map(str, digits)), len(digits) + int(exponent)


class _Floats(Style):
    def float_text(self, sign: str, digits: str, point: int) -> str:
        raise NotImplementedError

    def atom(self, value: Value, display: bool) -> str | None:
        if type(value) is float and math.isfinite(value):
            return self.float_text(*_digits(value))
        if type(value) is Complex and type(value.imag) is float:
            real, imag = (self.atom(each, display) or format_number(each) for each in (value.real, value.imag))
            return f"{'' if real == '0' else real}{'' if imag[0] in '+-' else '+'}{imag}i"
        return None


class Racket(_Floats):
    """`display` and `write`."""

    compound = (HashTable,)

    def float_text(self, sign: str, digits: str, point: int) -> str:
        if 0 < point <= max(14, len(digits) + 3):
            return f"{sign}{digits[:point].ljust(point, '0')}.{digits[point:] or '0'}"
        if -4 < point <= 0:
            return f"{sign}0.{'0' * -point}{digits}"
        return f"{sign}{digits[0]}{'.' if digits[1:] else ''}{digits[1:]}e{point - 1:+}"

    def atom(self, value: Value, display: bool) -> str | None:
        if type(value) in (Closure, CaseLambda, Primitive):
            return f"#<procedure:{procedure_name(value)}>".replace(":>", ">")
        if type(value) is ErrorObject:
            return f"#<exn:fail: {value.message[:200]}>"
        if type(value) is Char and value.char == "\0" and not display:
            return "#\\nul"
        return "#<void>" if value is UNSPECIFIED else super().atom(value, display)

    def layout(self, value: Value, labelled: set[Value]) -> Iterator[Value] | None:
        if type(value) is MutablePair:
            items = [value.car]
            while type(value := value.cdr) is MutablePair and value not in labelled:
                items.append(value.car)
            return _spaced("{", items if value is NIL else [*items, ".", value], "}")
        if type(value) is _TableEntry:
            return _spaced("(", [value.car, ".", value.cdr], ")")
        if is_stream(value):
            return iter(["#<stream>"])
        if type(value) is HashTable:
            entries = [_TableEntry(*entry) for entry in value.entries.values()]
            return _spaced("#hasheq(" if value.by_identity else "#hash(", entries, ")")
        if type(value) is not Record or is_set(value):
            return None
        kind = value.record_type
        if kind is BOX:
            return iter(["#&", *value.fields])
        return _spaced(f"#(struct:{kind.name}", value.fields, ")") if kind.transparent else iter([f"#<{kind.name}>"])

    def echo(self, value: Value, limit: float) -> str:
        return to_text(value, limit=limit, style=RacketExpression())


class PltScheme(Racket):
    """`#lang scheme`, whose `print` puts no quote before a value."""

    def echo(self, value: Value, limit: float) -> str:
        return to_text(value, limit=limit, style=self)


class _TableEntry(Pair):
    """Prints as `(key . value)` even if the value is a list."""

    __slots__ = ()

    def __init__(self, key: Value, value: Value) -> None:
        self.car, self.cdr = key, value


class _Quoted(Racket):
    def layout(self, value: Value, labelled: set[Value]) -> Iterator[Value] | None:
        head, rest = (value.car, value.cdr) if type(value) is Pair else (None, None)
        if type(head) is Symbol and head.name in _ABBREVIATIONS and type(rest) is Pair and rest.cdr is NIL:
            return iter([_ABBREVIATIONS[head.name], rest.car])
        return super().layout(value, labelled)


def _can_be_quoted(root: Value) -> bool:
    todo = [root]
    seen = set()
    for value in todo:
        if type(value) is MutablePair:
            return False
        if type(value) is Record and value.record_type is not BOX:
            if value.record_type.transparent:
                return False
        elif isinstance(value, Pair | Vector | Record | HashTable) and value not in seen and not is_stream(value):
            seen.add(value)
            todo += parts_of(value)
    return True


class RacketExpression(Racket):
    """`print`: an expression that would make the value."""

    def atom(self, value: Value, display: bool) -> str | None:
        return f"'{to_text(value)}" if type(value) is Symbol or value is NIL else super().atom(value, display)

    def layout(self, value: Value, labelled: set[Value]) -> Iterator[Value] | None:
        is_struct = type(value) is Record and value.record_type is not BOX
        if is_stream(value) or (is_struct and not value.record_type.transparent):
            return super().layout(value, labelled)
        if _can_be_quoted(value):
            return iter(["'" + to_text(value, limit=_LONGEST, style=_Quoted())])
        if type(value) is not Pair:
            makers = {MutablePair: "mcons", Vector: "vector", HashTable: "hash"}
            return _spaced(f"({makers.get(type(value)) or value.record_type.name}", [*parts_of(value)], ")")
        items, end = split_list(value)
        if end is NIL:
            return _spaced("(list", items, ")")
        return _spaced("(cons" if len(items) == 1 else "(list*", [*items, end], ")")


class Mit(_Floats):
    compound = (Promise,)

    def __init__(self) -> None:
        self._numbers: dict[int, int] = {}

    def _tag(self, kind: str, value: Value, name: str = "") -> str:
        number = self._numbers.setdefault(id(value), 12 + len(self._numbers))
        return f"#[{kind} {number} {name}]".replace(" ]", "]")

    def float_text(self, sign: str, digits: str, point: int) -> str:
        if 0 < point <= 18:
            return f"{sign}{digits[:point].ljust(point, '0')}.{digits[point:]}"
        if point <= 0 and len(digits) - point <= 17:
            return f"{sign}.{'0' * -point}{digits}"
        return f"{sign}{digits[0]}{'.' if digits[1:] else ''}{digits[1:]}e{point - 1}"

    def atom(self, value: Value, display: bool) -> str | None:
        if type(value) in (Closure, CaseLambda, Primitive):
            is_users = type(value) is not Primitive and not (type(value) is Closure and value.code.scope.builtin)
            return self._tag("compound-procedure" if is_users else "compiled-procedure", value, procedure_name(value))
        if type(value) is Symbol and not display and value.name != value.name.casefold():
            return f"|{value.name}|"
        if value is UNSPECIFIED or value is EOF:
            return "#[eof]" if value is EOF else "#!unspecific"
        return self._tag("hash-table", value) if type(value) is HashTable else super().atom(value, display)

    def layout(self, value: Value, labelled: set[Value]) -> Iterator[Value] | None:
        if is_stream(value):
            return stream_layout(value, labelled)
        if type(value) is Record:
            return iter([self._tag(value.record_type.name, value)])
        return iter([self._tag("promise", value)]) if type(value) is Promise else None


class Cs61a(Style):
    def atom(self, value: Value, display: bool) -> str | None:
        if type(value) is Promise:
            return f"#[promise ({'' if value.is_forced else 'not '}forced)]"
        if is_compound(value):
            code = value.code
            return f"({'mu' if code.is_mu else 'lambda'} {code.parameters} {' '.join(code.body_text.split())})"
        if type(value) is float:
            return repr(value)
        return f"#[{procedure_name(value)}]" if type(value) in (Closure, Primitive) else None


STYLES: dict[str, type[Style]] = {"": Style, "racket": Racket, "scheme": PltScheme, "mit": Mit, "cs61a": Cs61a}
