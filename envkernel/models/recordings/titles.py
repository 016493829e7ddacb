"""A frame's title, which reads as the call that made it."""

from __future__ import annotations

from ...data.atoms import symbol_text
from ...data.equality import eqv_key
from ...data.frames import FIRST_SLOT, SCOPE, Frame
from ...data.heap import holds_others
from ...data.procedures import Closure, Procedure
from ...data.values import DEFAULT_OBJECT, NIL, Pair, Symbol, Value, split_list
from ...runtime import lookup
from ...syntax.core import Call, Lambda, Node, Ref
from ..live.calls import argument_text
from .glimpses import LONGEST_WRITTEN, Glimpses

_WIDTH = 16
_DIGITS = 7
_MOST_ARGUMENTS = 8


def _written(node: Node | None, glimpses: Glimpses) -> str:
    if type(node) is Lambda:
        return f"(lambda {node.parameters} …)"
    return glimpses.code(node, _WIDTH + 8) if node else ""


def _argument(value: Value, operand: Node | None, glimpses: Glimpses) -> str:
    """The value, written as code. If that is long or impossible, as for a procedure, the operand that gave it."""
    text = glimpses.value(value, _WIDTH)
    if type(value) is float and len(text) > _DIGITS + 1 and "e" not in repr(value):
        return text[: max(_DIGITS, text.find("."))] + "…"
    is_readable = "…" not in text and "#<" not in text and "{" not in text
    if type(operand) is Ref and operand.form and holds_others(value) and len(text) > len(operand.name.name):
        return _written(operand, glimpses)
    if is_readable:
        return f"'{text}" if isinstance(value, (Pair, Symbol)) or value is NIL else text
    if written := _written(operand, glimpses) if holds_others(value) or isinstance(value, Procedure) else "":
        return written
    if type(value) is Closure and not value.code.name:
        return _written(value.code, glimpses)
    return argument_text(value, _WIDTH).split(" [")[0]


def called_as(call: Node, procedure: Value, caller: Frame) -> str:
    """A procedure with no name of its own goes by the name that it was called through."""
    operator = call.parts[0] if type(call) is Call and call.form else None
    if type(operator) is Ref and lookup.find(operator, caller)[1] is procedure:
        return symbol_text(operator.name.name)
    return "lambda"


def likeness(procedure: Value, frame: Frame, glimpses: Glimpses) -> object:
    """The same for two calls of one procedure whose arguments were equal at the time."""
    keys = [procedure]
    for value in frame[FIRST_SLOT : FIRST_SLOT + frame[SCOPE].parameters]:
        if type(value) is int:
            keys.append(value)
            continue
        text = glimpses.written(value)
        keys.append(text if len(text) < LONGEST_WRITTEN and "#<" not in text else (eqv_key(value), text))
    return tuple(keys)


def title(frame: Frame, name: str, call: Node, is_direct: bool, glimpses: Glimpses) -> str:
    """With `is_direct`, `call` applied the procedure itself, and not through a built-in such as `apply`."""
    scope = frame[SCOPE]
    if scope.kind != "call":
        return str(scope.label)
    values = frame[FIRST_SLOT : FIRST_SLOT + scope.parameters]
    if scope.rest:
        values += split_list(values.pop())[0][: _MOST_ARGUMENTS + 1]
    parts: list[Node | None] = [*call.parts] if is_direct and type(call) is Call and not scope.keywords else []
    parts += [None] * (len(values) + 1)
    words = [_argument(value, part, glimpses) for value, part in zip(values[:_MOST_ARGUMENTS], parts[1:], strict=False)]
    if scope.keywords:
        words[: scope.parameters] = map(scope.as_written, scope.variables, words[: scope.parameters])
    if DEFAULT_OBJECT in values:
        words = [word for word, value in zip(words, values, strict=False) if value is not DEFAULT_OBJECT]
    if len(values) > _MOST_ARGUMENTS:
        words.append("…")
    if name == "lambda":
        name = _written(parts[0], glimpses) if type(parts[0]) is Call else "λ"
    return f"({' '.join([name or 'λ', *words])})"
