"""Beliefs that something is copied where it is really shared."""

from __future__ import annotations

from ...data.frames import PARENT, SCOPE, Frame
from ...data.procedures import Closure, Primitive
from ...data.values import UNASSIGNED, Pair, Value, Vector, cons
from ...runtime.lookup import holder, value_in
from ...runtime.machine import Step
from ...syntax.core import Assign, Call, Lambda, Node, Ref, walk
from .base import CONSTRUCTORS, SETTERS, Believing, is_own, scope_with


def copy_of(value: Value) -> Value:
    """New pairs and vectors all through, in the same shape."""
    copies: dict[int, Value] = {}
    unfilled: list[Value] = []

    def copy(part: Value) -> Value:
        if type(part) in (Pair, Vector) and id(part) not in copies:
            copies[id(part)] = cons(part.car, part.cdr) if type(part) is Pair else Vector(part.items)
            unfilled.append(copies[id(part)])
        return copies.get(id(part), part)

    whole = copy(value)
    for each in unfilled:
        if type(each) is Pair:
            each.car = copy(each.car)
            each.cdr = copy(each.cdr)
        else:
            each.items = [*map(copy, each.items)]
    return whole


def _makes_data(node: Node) -> bool:
    return type(node) is Call and type(node.parts[0]) is Ref and node.parts[0].name.name in CONSTRUCTORS


class DefineCopies(Believing):
    __slots__ = ()

    def define(self, node: Assign) -> Step:
        if self.is_written(node, "define") and not _makes_data(node.value):
            self.value = copy_of(self.value)
        return super().define(node)


class CallCopies(Believing):
    __slots__ = ()

    def apply_closure(self, procedure: Closure, parent: Frame, arguments: list[Value]) -> Step:
        if is_own(procedure):
            arguments = [*map(copy_of, arguments)]
        return super().apply_closure(procedure, parent, arguments)


class DataCopies(Believing):
    __slots__ = ()

    def apply_primitive(self, procedure: Primitive, arguments: list[Value]) -> Step:
        if self.calls(procedure, CONSTRUCTORS):
            arguments = [*map(copy_of, arguments)]
        elif self.calls(procedure, SETTERS):
            arguments = [*arguments[:-1], copy_of(arguments[-1])]
        return super().apply_primitive(procedure, arguments)


class ClosureCopies(Believing):
    __slots__ = ()

    def make_procedure(self, node: Lambda) -> Step:
        if node.scope.kind != "call" or node.scope.builtin:
            return super().make_procedure(node)
        parts = (part.target if type(part) is Assign else part for part in walk(node))
        free = [part for part in parts if type(part) is Ref and part.name.name in node.free_names and not part.skip]
        kept = {ref.name: value for ref in free if (value := self._defined_value(ref)) is not UNASSIGNED}
        if kept:
            self.frame = [scope_with([*kept], self.frame[SCOPE], "copies"), self.frame, *kept.values()]
        return super().make_procedure(node)

    def _defined_value(self, ref: Ref) -> Value:
        frame = holder(ref, self.frame)
        is_builtin = frame[PARENT] is None and ref.name not in frame[SCOPE].defined
        return UNASSIGNED if is_builtin else value_in(frame, ref)
