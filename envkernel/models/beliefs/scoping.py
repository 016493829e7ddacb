"""Beliefs about which frame holds a binding."""

from __future__ import annotations

from ...data.frames import PARENT, SCOPE, Frame, Scope, bindings, make_private, visible
from ...data.procedures import Closure, make_closure
from ...data.values import UNASSIGNED, UNSPECIFIED
from ...runtime.machine import Step
from ...syntax.core import Assign, Begin, Const, Lambda, Let, Node
from .base import Believing, scope_with


class OneFrame(Believing):
    __slots__ = ()

    def enter(self, frame: Frame, body: Node, procedure: Closure | None) -> Step:
        if frame[SCOPE].visible:
            for name, value in bindings(frame):
                self.bind(frame[SCOPE].top.frame, name, value)
            frame = [Scope(frame[SCOPE].top, "hidden"), frame[PARENT]]
        return super().enter(frame, body, procedure)

    def define(self, node: Assign) -> Step:
        return super().define(node) if self.frame[SCOPE].builtin else self.assign(node, node.target.top.frame)


class SetDefines(Believing):
    __slots__ = ()

    def set(self, node: Assign) -> Step:
        if not self.is_written(node, "set!"):
            return super().set(node)
        step = self.assign(node, visible(self.frame))
        if self.value is UNASSIGNED:  # The new binding has no old value to give.
            self.value = UNSPECIFIED
        return step


class LetIsSequential(Believing):
    __slots__ = ()

    def gather(self) -> Step:
        if type(self.node) is Let and self.is_written(self.node, "let") and len(self.node.parts) > 1:
            self.node = _one_inside_another(self.node)
        return super().gather()


def _one_inside_another(node: Let) -> Node:
    names = [*node.scope.variables]
    defined = names[len(node.parts) :]
    nested = node.body
    for name, part in reversed(list(zip(names, node.parts, strict=False))):
        scope = scope_with([name], node.scope, "let")
        for each in defined if nested is node.body else ():
            scope.add_definition(each)
        nested = Let(scope, [part], nested)
        nested.span = node.span
    return nested


class DefineNests(Believing):
    """Each definition makes a frame for what follows it. `memory` has the last of those at top level."""

    __slots__ = ()

    def evaluate(self) -> Step:
        if self.frame[PARENT] is None and self.node is self.top_form:
            self.frame = self.memory.get("top", self.frame)
        return super().evaluate()

    def enter(self, frame: Frame, body: Node, procedure: Closure | None) -> Step:
        scope = frame[SCOPE]
        if scope.visible and scope.blanks and scope.kind in ("call", "let", "let*"):
            make_private(frame)
            frame[SCOPE].variables = dict(list(scope.variables.items())[: scope.parameters])
        return super().enter(frame, body, procedure)

    def define(self, node: Assign) -> Step:
        if not self.is_written(node, "define"):
            return super().define(node)
        scope = scope_with([node.target.name], self.frame[SCOPE], "define")
        frame = [scope, self.frame, self.value]
        if type(node.value) is Lambda:
            frame[-1] = make_closure(node.value, frame)  # A procedure may call itself.
        body, its_frame, position, outer, depth = self.k
        if type(body) is Begin and its_frame is self.frame:
            self.k = (body, frame, position, outer, depth)
        if node is self.top_form:
            self.memory["top"] = frame
        self.node = Let(scope, [node.value], Const(node.result))
        self.node.span = node.span
        return self.enter(frame, self.node.body, None)
