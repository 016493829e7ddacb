"""Beliefs that a name is bound to an expression, which is evaluated later."""

from __future__ import annotations

from ...data.frames import SCOPE, Frame, Scope
from ...data.procedures import Procedure, make_closure
from ...data.values import FALSE, Symbol, Value, make_promise
from ...runtime.continuation import Then, push
from ...runtime.lookup import find, holder
from ...runtime.machine import Step
from ...syntax.core import Assign, Call, Const, Lambda, Let, Node, Ref, walk
from .base import Believing, is_own


class DefineIsFormula(Believing):
    """`memory` has the promises that stand for expressions."""

    __slots__ = ()

    def put_off(self, expression: Node) -> Value:
        if type(expression) is Const:
            return expression.value
        code = Lambda(Scope(self.frame[SCOPE], "hidden"), False, expression, [*filter(None, [expression.form])])
        promise = make_promise(FALSE, make_closure(code, self.frame))
        self.memory[id(promise)] = promise
        return promise

    def is_put_off(self, expression: Node) -> bool:
        """A formula is an expression that mentions a variable."""
        refs = (part for part in walk(expression) if type(part) is Ref and part.form)
        values = (find(ref, self.frame)[1] for ref in refs)
        return type(expression) is not Lambda and not all(isinstance(value, Procedure) for value in values)

    def evaluate(self) -> Step:
        node = self.node
        if type(node) is Assign and self.is_written(node, "define") and self.is_put_off(node.value):
            self.value = self.put_off(node.value)
            return self.define(node)
        return super().evaluate()

    def variable(self, node: Ref) -> Step:
        step = super().variable(node)
        if id(self.value) not in self.memory:
            return step
        assert self.journal
        self.journal.before_application()  # A formula may name itself.
        self.will_evaluate(node)
        self.node = self.value.content.code.body
        self.frame = self.value.content.frame
        return self.evaluate

    def will_evaluate(self, node: Ref) -> None:
        """Each time anew."""


class Lazy(DefineIsFormula):
    """Operands are put off too, and a value is kept once it is known."""

    __slots__ = ()

    def is_put_off(self, expression: Node) -> bool:
        return type(expression) is not Lambda

    def gather(self) -> Step:
        node = self.node
        is_call = type(node) is Call and len(self.operands) == 1 and is_own(self.operands[0])
        is_let = type(node) is Let and node.scope.visible
        if (is_let or (is_call and not self.operands[0].code.rest)) and not self.frame[SCOPE].builtin:
            self.operands += map(self.put_off, node.order[len(self.operands) :])
        return super().gather()

    def will_evaluate(self, node: Ref) -> None:
        self.k = push(_KEEP, None, (holder(node, self.frame), node.name), self.k)


def _keep(machine: Lazy, binding: tuple[Frame, Symbol]) -> Step:
    machine.bind(*binding, machine.value)
    return machine.resume


_KEEP = Then(_keep)
