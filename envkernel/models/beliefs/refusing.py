"""Beliefs that a good program is an error."""

from __future__ import annotations

from ...data.errors import Stop
from ...data.frames import PARENT, SCOPE, Frame
from ...data.procedures import Primitive, Procedure
from ...data.values import Pair, Value, Vector
from ...runtime.continuation import NODE
from ...runtime.lookup import holder, value_in
from ...runtime.machine import Step
from ...syntax.core import Assign, Call, Lambda, Let, Node, Ref
from ..live.calls import activation
from .base import SETTERS, Believing, is_own


class Refusal(Stop):
    """No handler can catch it."""

    title = "Error"


class NoOuterNames(Believing):
    """A procedure may still call others by their names."""

    __slots__ = ()

    def search_from(self, node: Ref) -> Frame:
        call = activation(self.frame)
        if node.form and call and call[SCOPE].kind == "call":
            found = holder(node, self.frame)
            is_builtin = found[PARENT] is None and node.name not in found[SCOPE].defined
            if activation(found) is not call and not is_builtin and not isinstance(value_in(found, node), Procedure):
                raise Refusal(f"{node.name.name} is outside this procedure")
        return super().search_from(node)


class ProceduresAreNotValues(Believing):
    """One can be named and called, and no more."""

    __slots__ = ()

    def variable(self, node: Ref) -> Step:
        step = super().variable(node)
        self._check(node)
        return step

    def make_procedure(self, node: Lambda) -> Step:
        step = super().make_procedure(node)
        waiting = self.k[NODE]
        is_named = type(waiting) in (Assign, Let) and node in waiting.children()
        if not is_named:
            self._check(node)
        return step

    def _check(self, node: Node) -> None:
        waiting = self.k[NODE]
        is_operator = type(waiting) is Call and waiting.parts[0] is node
        if node.form and is_own(self.value) and not is_operator:
            raise Refusal("A procedure is used as a value")


class NoCycles(Believing):
    __slots__ = ()

    def apply_primitive(self, procedure: Primitive, arguments: list[Value]) -> Step:
        if self.calls(procedure, SETTERS) and _leads_to(arguments[-1], arguments[0]):
            raise Refusal("This data would hold itself")
        return super().apply_primitive(procedure, arguments)


def _leads_to(start: Value, goal: Value) -> bool:
    seen = set()
    parts = [start]
    for part in parts:
        if type(part) in (Pair, Vector) and id(part) not in seen:
            seen.add(id(part))
            parts += (part.car, part.cdr) if type(part) is Pair else part.items
    return id(goal) in seen
