"""Plain expressions: names, constants, and pure built-ins applied to plain expressions, such as `(* 2 (car x))`.

One makes no frame and changes nothing. So it needs no continuation, and can be evaluated again if the attempt fails.
"""

from __future__ import annotations

from typing import Any, TypeAlias

from ..data.frames import SCOPE, Frame
from ..data.procedures import Primitive
from ..data.values import UNASSIGNED, Value
from ..syntax.core import Call, Const, Node, Ref
from .lookup import find

# What became of a node that the user wrote. A `Ref` comes with its holder and its value. A `Call` comes twice:
# with no value as it begins, and then with its own.
Event: TypeAlias = tuple[Node, Any, Value]
_DEEPEST = 8


def plain_value(node: Node, frame: Frame, events: list[Event], room: int = _DEEPEST) -> Value | None:
    """None, with no more `events` than before, if the expression is not plain, or fails, or is nested too deep."""
    if node.expansions:
        return None
    if type(node) is Ref:
        found, value = find(node, frame)
        if value is UNASSIGNED:
            return None
        if node.form:
            events.append((node, found, value))
        return value
    if type(node) is Call and node.may_be_plain:
        before = len(events)
        value = _applied(node, frame, events, room - 1) if room else None
        if value is None:
            node.may_be_plain = False
            del events[before:]
        return value
    return node.value if type(node) is Const else None


def _applied(call: Call, frame: Frame, events: list[Event], room: int) -> Value | None:
    is_written = call.form and call.rule == "application"
    if is_written:
        events.append((call, None, None))
    elif call.form or not frame[SCOPE].builtin:
        return None
    values = []
    for part in call.order:
        value = plain_value(part, frame, events, room)
        if value is None:
            return None
        values.append(value)
    procedure, *arguments = values[::-1] if call.backwards else values
    if type(procedure) is not Primitive or not procedure.pure or procedure.control:
        return None
    try:
        value = procedure.code.run(procedure.frame, *arguments)
    except Exception:  # As for too many arguments. The machine will meet it again, and report it.
        return None
    if is_written:
        events.append((call, None, value))
    return value
