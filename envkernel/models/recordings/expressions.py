"""A recorder for which each lookup and each subexpression is a step too. Most of a stepper's steps are these."""

from __future__ import annotations

from typing import Any, TypeAlias

from ...data.frames import PARENT, SCOPE, Frame
from ...data.procedures import Closure, Primitive
from ...data.values import UNASSIGNED, Value
from ...runtime.observer import Finding
from ...syntax.core import Node, Ref
from ..live.naming import name_text
from ..running.hosts import Tap
from ..running.session import Session
from . import sentences
from .bodies import Body, body_in
from .logbook import Detail
from .recorder import Recorder, uninterrupted
from .recording import Lookup, Touch

_ATOMS = ("variable", "constant", "quote")
_Binding: TypeAlias = tuple[Frame, Value, Touch, str]  # The holder, the value, and the end of the lookup's sentence.


class ExpressionRecorder(Recorder):
    def __init__(self, session: Session, limit: int, tap: Tap, detail: Detail) -> None:
        super().__init__(session, limit, tap, detail)
        self._bindings: dict[Ref, _Binding] = {}  # For each name in the text, the last procedure that it found.

    def evaluating(self, node: Node) -> Any:
        return self.watchdog.uninterrupted(self._evaluate, node)

    def finished(self, token: Any, value: Value) -> None:
        self.watchdog.uninterrupted(self._return if type(token) is Body else self._give, token, value)

    def looked_up(self, ref: Ref, holder: Frame, value: Value) -> None:
        self.watchdog.uninterrupted(self._look_up, [(ref, holder, value)], [value])

    def looked_up_operands(self, findings: list[Finding]) -> None:
        self.watchdog.uninterrupted(self._look_up, findings, self.machine.operands)

    def _evaluate(self, node: Node) -> Any:
        self.trees.add(node)
        if node.expansions:
            self._expand(node)
        if node.rule in _ATOMS or self.ended:
            return None
        machine = self.machine
        code = self.glimpses.code(node)
        self.step((f"Evaluate {code} in ", self._shown(machine.frame)), node.span, True)
        return (node, code) if node.rule == "application" and not body_in(machine.k, self) else None

    def _give(self, token: tuple[Node, str], value: Value) -> None:
        node, code = token
        text = sentences.value_text(value, self.glimpses.value)
        self.step((f"{code} gives {text}",), node.span, True, (value,), True)

    def _look_up(self, findings: list[Finding], values: list[Value]) -> None:
        start = self._shown(self.machine.frame)
        told = []
        for ref, holder, value in findings:
            binding = self._bindings.get(ref)
            if binding is None or binding[0] is not holder or binding[1] is not value:
                binding = self._binding(ref, holder, value)
            _, _, touch, finding = binding
            if self.detail == "lookups":
                self._note_search(ref, holder, value, is_set=False)
            if value is not UNASSIGNED:
                told.append((sentences.lookup(touch.name, start, touch.frame, finding), ref.span, touch))
        if told:
            self.lookup_steps(told, values)

    def _binding(self, ref: Ref, holder: Frame, value: Value) -> _Binding:
        is_builtin = False
        if holder[PARENT] is None:
            self._note_global(ref, holder, value)
            is_builtin = ref.name not in holder[SCOPE].defined
        touch = Touch(self._holder(holder), name_text(ref.name), "", True)
        binding = holder, value, touch, sentences.finding(self.glimpses.value(value), is_builtin)
        if type(value) is Closure or type(value) is Primitive:
            self._bindings[ref] = binding
        return binding

    def _holder(self, frame: Frame) -> int:
        return self.graph.frame(self.names.globals if frame[SCOPE].builtin else frame, self.now)

    @uninterrupted
    def searched_to_set(self, ref: Ref, holder: Frame, value: Value) -> None:
        super().searched_to_set(ref, holder, value)
        if self.detail == "lookups" and holder[SCOPE].visible:
            self._note_search(ref, holder, value, is_set=True)

    def _note_search(self, ref: Ref, holder: Frame, value: Value, is_set: bool) -> None:
        found = self._holder(holder)
        text = "" if value is UNASSIGNED else self.glimpses.value(value)
        birth = self.graph.histories[found].steps[0]
        identity = birth if found in self.origins else ("old", id(self.graph.things[found]))
        self.lookups.append(Lookup(name_text(ref.name), ref.span, identity, found, text, is_set))
