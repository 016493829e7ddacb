"""Calls that compiled code makes through a helper. A helper's Python frame is a tail call, and is never rebuilt."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NoReturn

from ...data.procedures import Closure, NeedsMachine, needs_machine
from ...data.values import NIL, Pair, Value, Values, cons, split_list


class Jump(Exception):
    """Compiled code called a continuation, so its own stack is not needed."""


def jump(destination: Any, *arguments: Value) -> NoReturn:
    raise Jump(destination, arguments)


class Capture(Exception):
    """Compiled code called `call/cc`, whose receiver is compiled too."""


def capture(_: object, receiver: Value) -> NoReturn:
    code = receiver.code
    if type(receiver) is not Closure or code.run is needs_machine or code.required != 1 or code.rest or code.keeps:
        raise NeedsMachine
    raise Capture(receiver)


def call_with(procedure: Value, a: Sequence[Value]) -> Value:
    """Spelled out by count, because `run(*a)` would recurse on the C stack, which can crash the process."""
    run = procedure.code.run
    frame = procedure.frame
    size = len(a)
    if size == 2:
        return run(frame, a[0], a[1])
    if size == 1:
        return run(frame, a[0])
    if size == 0:
        return run(frame)
    if size == 3:
        return run(frame, a[0], a[1], a[2])
    if size == 4:
        return run(frame, a[0], a[1], a[2], a[3])
    if getattr(procedure, "pure", False) and not procedure.control:
        return run(frame, *a)
    raise NeedsMachine


def apply(_: object, procedure: Value, items: Value, b: Value = None, c: Value = None, d: Value = None) -> Value:
    """It has no `*more`, which would slow every call. The machine takes one with more operands."""
    if b is not None:
        items = cons(items, b if c is None else cons(b, c if d is None else cons(c, d)))
    run = procedure.code.run
    if type(items) is Pair:
        if (second := items.cdr) is NIL:
            return run(procedure.frame, items.car)
        if type(second) is Pair:
            if (third := second.cdr) is NIL:
                return run(procedure.frame, items.car, second.car)
            if type(third) is Pair and third.cdr is NIL:
                return run(procedure.frame, items.car, second.car, third.car)
    arguments, end = split_list(items)
    if end is not NIL:
        raise NeedsMachine
    return call_with(procedure, arguments)


def apply_to_values(_: object, procedure: Value, result: Value) -> Value:
    if type(result) is Values and len(several := result.several) == 2:
        return procedure.code.run(procedure.frame, several[0], several[1])
    return call_with(procedure, result.several if type(result) is Values else (result,))


def choose_clause(clauses: tuple[Value, ...], *arguments: Value) -> Value:
    for clause in clauses:
        if clause.code.accepts(arguments):
            return call_with(clause, arguments)
    raise NeedsMachine
