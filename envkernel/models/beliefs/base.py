"""What every belief may use."""

from __future__ import annotations

from ...data.frames import PARENT, SCOPE, Frame, Scope, make_private
from ...data.procedures import Closure, Primitive
from ...data.values import Symbol, Value
from ...runtime.machine import Machine, Step
from ...runtime.modes import ModalMachine
from ...syntax.core import Assign, Const, Node, Ref

CONSTRUCTORS = ("cons", "cons*", "list", "vector")
SETTERS = ("set-car!", "set-cdr!", "vector-set!")


def is_own(procedure: Value) -> bool:
    """Whether the program made it with `lambda` or `define`."""
    return type(procedure) is Closure and procedure.code.scope.kind == "call" and not procedure.code.scope.builtin


def scope_with(names: list[Symbol], parent: Scope, label: str) -> Scope:
    scope = Scope(parent, "let", label)
    for name in names:
        scope.add_parameter(name)
    return scope


class Believing(ModalMachine):
    """A belief is about the learner's own code. Built-ins and the insides of special forms keep the true rules."""

    __slots__ = ()

    def gather(self) -> Step:
        """With no short cut past `variable`."""
        return Machine.gather(self)

    def is_written(self, node: Node, rule: str) -> bool:
        return node.rule == rule and not self.frame[SCOPE].builtin

    def calls(self, procedure: Primitive, names: tuple[str, ...]) -> bool:
        return procedure.signature.name in names and not self.frame[SCOPE].builtin

    def assign(self, node: Assign, frame: Frame) -> Step:
        """A belief may add a name to a frame. Its scope is shared with real frames, so it first gets a copy."""
        assert self.journal
        self.journal.protect(frame)
        if frame[PARENT] is not None and node.target.name not in frame[SCOPE].variables:
            make_private(frame)
        return super().assign(node, frame)

    def bind(self, frame: Frame, name: Symbol, value: Value) -> None:
        """Through `assign`, so that it is recorded and can be undone."""
        present = self.value
        self.value = value
        self.assign(Assign(Ref(name, frame[SCOPE]), Const(value), defines=True), frame)
        self.value = present
