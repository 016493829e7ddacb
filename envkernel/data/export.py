"""Scheme data as Python data."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .numbers import Complex, Ratio, inexact
from .values import FALSE, NIL, TRUE, UNSPECIFIED, Pair, String, Value, Vector, split_list


def _atom(value: Value, other: Callable[[Value], Any]) -> Any:
    kind = type(value)
    if kind is int or kind is float:
        return value
    if value is TRUE or value is FALSE or value is UNSPECIFIED:
        return None if value is UNSPECIFIED else value is TRUE
    if kind is Ratio or kind is Complex:
        return Fraction(value) if kind is Ratio else complex(inexact(value.real), inexact(value.imag))
    return value.text if kind is String else other(value)


def to_python(root: Value, other: Callable[[Value], Any], vectors: bool = False) -> Any:
    """Lists are copied, with their sharing; so are `vectors`. `other` converts what Python has no counterpart of."""
    result = [root]
    made: dict[Value, list[Any]] = {}
    todo = [result]
    for items in todo:
        for index, value in enumerate(items):
            parts, end = (list(value.items), NIL) if vectors and type(value) is Vector else split_list(value)
            if end is not NIL:
                items[index] = _atom(value, other)
            elif type(value) in (Pair, Vector) and value in made:
                items[index] = made[value]
            else:
                items[index] = made[value] = parts
                todo.append(parts)
    return result[0]
