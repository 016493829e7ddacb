"""Source code as data: pairs that know their position, and the way back to plain data."""

from __future__ import annotations

from typing import NamedTuple

from ..data.frames import Alias
from ..data.source import Span
from ..data.values import NIL, Pair, Value, Vector


class SourcePair(Pair):
    """`span` is the whole list's, and `car_span` this element's."""

    __slots__ = ("car_span", "span")
    span: Span | None
    car_span: Span | None


class Form(NamedTuple):
    """A datum and where it stands. Code built for `eval` stands nowhere."""

    datum: Value
    span: Span | None


def source_list(items: list[Form], tail: Value, span: Span | None) -> Value:
    for datum, car_span in reversed(items):
        pair = SourcePair()
        pair.car = datum
        pair.cdr = tail
        pair.span = span
        pair.car_span = car_span
        tail = pair
    return tail


def elements(form: Form) -> tuple[list[Form], Value]:
    """The forms in a list, and what ends it: NIL, the datum after a dot, or a pair if it is circular."""
    items: list[Form] = []
    rest = form.datum
    mark = None
    next_mark = 8
    while isinstance(rest, Pair) and rest is not mark:
        items.append(Form(rest.car, getattr(rest, "car_span", form.span)))
        if len(items) == next_mark:
            mark = rest
            next_mark = 2 * next_mark
        rest = rest.cdr
    return items, rest


def proper(form: Form) -> list[Form] | None:
    items, end = elements(form)
    return items if end is NIL else None


def base_symbol(datum: Value) -> Value:
    while type(datum) is Alias:
        datum = datum.original
    return datum


def plain(datum: Value, known: dict[Value, Value] | None = None) -> Value:
    """`datum` as `quote` gives it: without positions or aliases, and with its sharing and cycles.

    `known` has the parts whose plain form exists already.
    """
    copies = dict(known) if known else {}
    todo: list[Value] = []

    def copy(item: Value) -> Value:
        if type(item) is not SourcePair and type(item) is not SourceVector:
            return base_symbol(item)
        if item not in copies:
            copies[item] = Pair() if type(item) is SourcePair else Vector([])
            todo.append(item)
        return copies[item]

    result = copy(datum)
    while todo:
        item = todo.pop()
        if type(item) is SourcePair:
            copies[item].car, copies[item].cdr = copy(item.car), copy(item.cdr)
        else:
            copies[item].items = [copy(each) for each in item.items]
    return result


class SourceVector(Vector):
    """A vector in source code, which may hold source pairs and aliases."""

    __slots__ = ()
