"""Scheme text, laid out as a teacher would, and the words and turns of phrase that the topics share."""

from __future__ import annotations

import textwrap
from random import Random
from typing import NamedTuple

_ONE_LINE = 46


def form(head: str, *body: str) -> str:
    return f"({head}\n{textwrap.indent(chr(10).join(body), '  ')})"


def short_form(head: str, *body: str) -> str:
    """On one line, if that is short."""
    line = f"({head} {' '.join(body)})"
    return line if len(body) == 1 and "\n" not in line and len(line) <= _ONE_LINE else form(head, *body)


def define(name: str, value: object) -> str:
    return short_form(f"define {name}", str(value))


def procedure(head: str, *body: str) -> str:
    return short_form(f"define ({head.strip()})", *body)


def lambda_(parameters: str, *body: str) -> str:
    return short_form(f"lambda ({parameters})", *body)


def let(bindings: dict[str, object], *body: str) -> str:
    return form("let (" + "\n      ".join(f"({name} {value})" for name, value in bindings.items()) + ")", *body)


def bound(pick: Random, name: str, value: object, *body: str) -> list[str]:
    """The body of a procedure that has a binding of its own for `name`, by `let` or by `define`."""
    if name in str(value) or pick.random() < 0.6:
        return [let({name: value}, *body)]
    return [define(name, value), *body]


def returning(pick: Random, name: str, parameters: str, *body: str) -> list[str]:
    """A body whose value is a new procedure, which may have a name or none."""
    if pick.random() < 0.6:
        return [lambda_(parameters, *body)]
    return [procedure(f"{name} {parameters}", *body), name]


def numbers(pick: Random, how_many: int) -> list[int]:
    """Small and all different, so that no wrong way gives the right answer by luck."""
    return pick.sample(range(2, 13), how_many)


class Formula(NamedTuple):
    """The words for a procedure, `helper`, that combines its `argument` with a `free` variable."""

    free: str
    operator: str
    argument: str
    helper: str
    user: str
    maker: str
    instances: tuple[str, str]
    extra: str

    @property
    def body(self) -> str:
        return f"({self.operator} {self.argument} {self.free})"


FORMULAS = (
    Formula("bonus", "+", "score", "add-bonus", "grade", "make-marker", ("kind", "strict"), "extra"),
    Formula("fee", "+", "price", "with-fee", "checkout", "make-shop", ("market", "kiosk"), "tip"),
    Formula("factor", "*", "size", "scale", "resize", "make-scaler", ("zoom", "stretch"), "margin"),
    Formula("offset", "+", "place", "shift", "move", "make-mover", ("hop", "jump"), "gap"),
    Formula("speed", "*", "hours", "distance", "trip", "make-rider", ("ride", "sail"), "detour"),
    Formula("wage", "*", "days", "pay", "invoice", "make-job", ("tutor", "baker"), "travel"),
    Formula("wait", "+", "start", "arrival", "plan", "make-route", ("by-bus", "by-tram"), "walk"),
)
