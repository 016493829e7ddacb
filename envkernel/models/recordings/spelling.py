"""Which bindings get a value that the program's text spells out, so that a reader could copy it."""

from __future__ import annotations

from ...data.frames import SCOPE, Frame
from ...data.procedures import Primitive
from ...runtime import lookup
from ...syntax.core import Call, Const, Let, Node, Ref
from ..live.naming import name_text

_CONSTRUCTORS = ("list", "cons", "vector")


def is_spelled_out(node: Node, frame: Frame) -> bool:
    """A constant, or a list or vector of such. `node` stands in `frame`."""
    if type(node) is not Call:
        return type(node) is Const and node.form is not None
    operator = node.parts[0]
    if type(operator) is not Ref or operator.name.name not in _CONSTRUCTORS:
        return False
    _, procedure = lookup.find(operator, frame)
    is_builtin = isinstance(procedure, Primitive) and procedure.signature.name == operator.name.name
    return is_builtin and all([is_spelled_out(part, frame) for part in node.parts[1:]])


def spelled_parameters(frame: Frame, call: Node, caller: Frame) -> list[str]:
    """`call` is the application or the `let` that made `frame`."""
    operands = call.parts[1:] if type(call) is Call else call.parts if type(call) is Let else []
    if frame[SCOPE].rest or frame[SCOPE].keywords or len(operands) != frame[SCOPE].parameters:
        return []
    pairs = zip(frame[SCOPE].variables, operands, strict=False)
    return [name_text(name) for name, operand in pairs if is_spelled_out(operand, caller)]
