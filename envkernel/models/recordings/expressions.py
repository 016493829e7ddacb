"""A recorder for which each lookup and each subexpression is a step too. Most of a stepper's steps are these."""

from __future__ import annotations

from typing import Any, TypeAlias

from ...data.frames import PARENT, SCOPE, Frame
from ...data.procedures import Closure, Primitive
from ...data.values import UNASSIGNED, Symbol, Value
from ...runtime.plain import Event
from ...syntax.core import Assign, Node, Ref
from ..live.naming import name_text
from ..running.hosts import Tap
from ..running.session import Session
from . import sentences
from .bodies import Body, body_in
from .detail import Detail
from .recorder import Recorder, uninterrupted
from .recording import Lookup, Touch
from .sentences import Sentence

_ATOMS = ("variable", "constant", "quote")
_UNCHANGING = frozenset((int, float, Symbol, Closure, Primitive))
_Binding: TypeAlias = tuple[Frame, Value, Touch, str]  # The holder, the value, and the end of the lookup's sentence.


class ExpressionRecorder(Recorder):
    def __init__(self, session: Session, limit: int, tap: Tap, detail: Detail) -> None:
        super().__init__(session, limit, tap, detail)
        self._bindings: dict[Symbol, _Binding] = {}  # What each name last led to, if that always prints the same.

    def evaluating(self, node: Node) -> Any:
        return self.watchdog.uninterrupted(self._evaluate, node)

    def finished(self, token: Any, value: Value) -> None:
        self.watchdog.uninterrupted(self._return if type(token) is Body else self._give, token, value)

    def looked_up(self, ref: Ref, holder: Frame, value: Value) -> None:
        if value is not UNASSIGNED:
            self.watchdog.uninterrupted(self._skim, [(ref, holder, value)], [value])
        else:
            self.watchdog.uninterrupted(self._miss, ref, holder)

    def skimmed(self, events: list[Event]) -> None:
        self.watchdog.uninterrupted(self._skim, events, self.machine.operands)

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

    def _skim(self, events: list[Event], in_hand: list[Value]) -> None:
        """The machine has not moved during these steps, so they share their place."""
        machine = self.machine
        self.trees.add(machine.node)
        frame, calls = self.holdings.enter(machine.frame, machine.k, (), self.now)
        start = self._shown(machine.frame)
        printed = self.tap.size
        for node, holder, value in events:
            touch = None
            sentence: Sentence
            if type(node) is Ref:
                binding = self._bindings.get(node.name)
                if binding is None or binding[0] is not holder or binding[1] is not value:
                    binding = self._binding(node, holder, value)
                _, _, touch, finding = binding
                if self.detail.lists_searches:
                    self._note_search(node, holder, value, is_set=False)
                sentence = sentences.lookup(touch.name, start, touch.frame, finding)
            elif value is None:
                sentence = f"Evaluate {self.glimpses.code(node)} in ", start
            elif node is machine.node and body_in(machine.k, self):  # The frame's return will tell its value.
                break
            else:
                self.holdings.hold((value,), self.now)
                sentence = (f"{self.glimpses.code(node)} gives {sentences.value_text(value, self.glimpses.value)}",)
            self.sentences.append(sentence)
            self.steps.append((node.span, frame, calls, printed, True, touch))
            self.now += 1
        self.holdings.hold(in_hand, self.now - 1)
        self.check_limit(node.span)

    def _miss(self, ref: Ref, holder: Frame) -> None:
        """The lookup is about to fail."""
        self._note_global(ref, holder, UNASSIGNED)
        if self.detail.lists_searches:
            self._note_search(ref, holder, UNASSIGNED, is_set=False)

    def _binding(self, ref: Ref, holder: Frame, value: Value) -> _Binding:
        is_builtin = False
        if holder[PARENT] is None:
            self._note_global(ref, holder, value)
            is_builtin = ref.name not in holder[SCOPE].defined
        touch = Touch(self._holder(holder), name_text(ref.name), "", True)
        binding = holder, value, touch, sentences.finding(self.glimpses.value(value), is_builtin)
        if type(value) in _UNCHANGING:
            self._bindings[ref.name] = binding
        return binding

    def _holder(self, frame: Frame) -> int:
        return self.graph.frame(self.names.globals if frame[SCOPE].builtin else frame, self.now)

    def assigned(self, node: Assign, holder: Frame, old: Value, value: Value) -> None:
        self._bindings.pop(node.target.name, None)
        super().assigned(node, holder, old, value)

    @uninterrupted
    def searched_to_set(self, ref: Ref, holder: Frame, value: Value) -> None:
        super().searched_to_set(ref, holder, value)
        if self.detail.lists_searches and holder[SCOPE].visible:
            self._note_search(ref, holder, value, is_set=True)

    def _note_search(self, ref: Ref, holder: Frame, value: Value, is_set: bool) -> None:
        found = self._holder(holder)
        text = "" if value is UNASSIGNED else self.glimpses.value(value)
        is_new = found in self.origins
        identity = self.graph.histories[found].steps[0] if is_new else ("old", id(self.graph.things[found]))
        self.lookups.append(Lookup(name_text(ref.name), ref.span, identity, found, text, is_set))
