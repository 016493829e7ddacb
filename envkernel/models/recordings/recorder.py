"""Watches the machine and writes a `Recording`, with one sentence for each rule that it sees applied."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...data.errors import Stop
from ...data.frames import PARENT, SCOPE, Frame, bindings, visible
from ...data.heap import holds_others
from ...data.procedures import Effect
from ...data.source import Span
from ...data.values import UNASSIGNED, Promise, Value
from ...runtime.callers import caller_of, forcer_of, is_promise, user_frame
from ...runtime.continuation import NEXT, Link
from ...runtime.plain import Event
from ...syntax.core import Assign, Lambda, Node, Ref
from ..errors.report import message_of
from ..live.calls import activation
from ..live.naming import name_text
from ..running.hosts import Tap
from ..running.session import Session
from . import sentences, titles
from .bodies import Body, Ending, body_in, left_and_entered
from .control import HELPERS, jump_of
from .counting import position_of_call
from .detail import Detail
from .expansions import expansion_sentence
from .graph import GLOBAL
from .logbook import Logbook
from .recording import Origin, Touch
from .sentences import Sentence
from .spelling import is_spelled_out, spelled_parameters


def _site(node: Node, frame: Frame) -> Span | None:
    """Where the user wrote `node`, or else the call of the built-in that it is part of."""
    caller = caller_of(frame) if frame[SCOPE].builtin else None
    return (caller.node if caller else node).span


def uninterrupted(hook: Callable[..., Any]) -> Callable[..., Any]:
    """An interrupt must not leave a step half written. The busiest hooks save a call by asking for this themselves."""
    return lambda self, *arguments: self.watchdog.uninterrupted(hook, self, *arguments)


class Recorder(Logbook):
    skims = True

    def __init__(self, session: Session, limit: int, tap: Tap, detail: Detail) -> None:
        super().__init__(session, limit, tap, detail)
        self.watchdog = session.runtime.watchdog
        self._last_frame = self.names.globals
        self._last_shown = GLOBAL
        self._first_calls: dict[object, int] = {}
        self._at_risk: list[Value] = []  # What the built-in being applied may change.
        self._relayed: Node | None = None  # A call of a built-in, such as `apply`, that may be about to call in turn.

    def _item(self, frame: Frame) -> int:
        return self.graph.frame(frame, self.now)

    def _shown(self, frame: Frame) -> int:
        """The item of the frame that a view names for it. It is asked for the same frame many times running."""
        if frame is not self._last_frame:
            self._last_shown = self.graph.frame(visible(frame), self.now)
            self._last_frame = frame
        return self._last_shown

    def _value_text(self, value: Value) -> str:
        return sentences.value_text(value, self.glimpses.value)

    def _note_global(self, ref: Ref, holder: Frame, value: Value) -> None:
        """The user's own global bindings are drawn if the run uses them."""
        if holder is self.names.globals and ref.name in holder[SCOPE].defined:
            self.globals.use(ref.name, value)

    def evaluating(self, node: Node) -> Any:
        if node.expansions and not self.detail.only_calls:
            self.watchdog.uninterrupted(self._expand, node)

    def _expand(self, node: Node) -> None:
        for expansion in node.expansions:
            if not self.ended:
                self.step([expansion_sentence(expansion, node)], expansion.use.span)

    def looked_up(self, ref: Ref, holder: Frame, value: Value) -> None:
        self.skimmed([(ref, holder, value)])

    def skimmed(self, events: list[Event]) -> None:
        for node, holder, value in () if self.detail.only_calls else events:
            if holder is not self.names.globals or type(node) is not Ref:
                continue
            if node.name in holder[SCOPE].defined and node.name not in self.globals.used:
                self.watchdog.uninterrupted(self.globals.use, node.name, value)

    @uninterrupted
    def searched_to_set(self, ref: Ref, holder: Frame, value: Value) -> None:
        if holder[SCOPE].visible:
            self._note_global(ref, holder, value)
            self._item(holder)

    @uninterrupted
    def made_procedure(self, procedure: Value) -> None:
        code = procedure.code
        if code.scope.kind == "call" and not code.scope.builtin:
            self.procedures += self.graph.items([procedure], self.now)
            sentence = sentences.procedure(code.parameters, self._shown(procedure.frame))
            self.step(sentence, code.span, fine=bool(code.name), values=[procedure])

    def made_frame(self, frame: Frame, procedure: Value | None, caller: Frame, call: Node) -> Any:
        if frame[SCOPE].visible:
            return self.watchdog.uninterrupted(self._made_frame, frame, procedure, caller, call)
        if is_promise(frame):
            self.has_forced = True
        return None

    def _made_frame(self, frame: Frame, procedure: Value | None, caller: Frame, call: Node) -> Body | None:
        scope = frame[SCOPE]
        machine = self.machine
        running = body_in(machine.k, self)
        number = self._item(frame)
        label = titles.called_as(call, procedure, caller) if scope.label == "lambda" else scope.label
        is_direct = not caller[SCOPE].builtin and self._relayed is not call
        self._relayed = None
        title = titles.title(frame, label, call, is_direct, self.glimpses)
        origin = Origin(title, _site(call, caller), *self._calling(frame, procedure, caller, running))
        self.origins[number] = origin
        sentence: Sentence = []
        if self.detail.has_sentences:
            if procedure and self.detail.sees_expressions:
                self.trees.add(procedure.code)
            if is_direct and self.detail.notes_spelling:
                self.spelled_out.update([(number, name, self.now) for name in spelled_parameters(frame, call, caller)])
            rows = [(name_text(name), self._value_text(value)) for name, value in bindings(frame)]
            parent = self._shown(frame[PARENT])
            is_dynamic = bool(machine.dynamic_scope or (procedure and procedure.code.is_mu))
            sentence = sentences.new_frame(scope.kind, label, number, rows, parent, is_dynamic, origin.tail)
        if origin.place:
            self.tally = self.tally.with_call(origin.place)
        self.step(sentence, origin.site, values=[frame])
        if scope.kind == "named let":
            return None
        if running:  # The new mark takes the place of the old, so that a loop's continuation does not grow.
            machine.k = machine.k[NEXT]
        if origin.place:
            return Body(number, running, number, origin.place.depth)
        return Body(number, running, running.call, running.depth) if running else Body(number)

    def _calling(self, frame: Frame, procedure: Value, caller: Frame, running: Body | None) -> tuple[Any, ...]:
        """For the frame of a call, the fields of its `Origin` from `caller` on."""
        if frame[SCOPE].kind != "call":
            return ()
        k = self.machine.k
        caller = user_frame(caller, k) or self.names.globals
        calling = self._shown(caller)
        forcer = forcer_of(caller)
        is_tail = bool(running and calling in running.frames() and activation(caller))
        repeats = None
        if self.detail.finds_repeats:
            number = self._item(frame)
            first = self._first_calls.setdefault(titles.likeness(procedure, frame, self.glimpses), number)
            repeats = None if first == number else first
        return calling, self._shown(forcer) if forcer else None, is_tail, (), position_of_call(k, self), repeats

    @uninterrupted
    def finished(self, token: Any, value: Value) -> None:
        self._return(token, value)

    def _return(self, body: Body, value: Value) -> None:
        frames = list(body.frames())[::-1]
        self.end_frames(frames, Ending(self.now, sentences.result_text(value, self.glimpses.value)))
        sentence = sentences.returned(frames, self._value_text(value)) if self.detail.has_sentences else []
        self.step(sentence, self.origins[frames[0]].site, values=[value], returning=True)

    @uninterrupted
    def assigned(self, node: Assign, holder: Frame, old: Value, value: Value) -> None:
        name = node.target.name
        if holder is self.names.globals:
            is_builtin = old is self.machine.runtime.builtins.cell(name).value
            is_only_replaced = node.defines and holds_others(old)  # As when a cell is run again.
            self.globals.use(name, UNASSIGNED if is_builtin or is_only_replaced else old)
            self.globals.change(name, value, self.now)
        else:
            self._item(holder)
            self.graph.refresh(holder, self.now)
        if holder[SCOPE].visible:
            start = self._shown(self.machine.frame)
            found = self._item(holder)
            text = name_text(name)
            is_global_procedure = start == GLOBAL and type(node.value) is Lambda
            if not node.defines:
                self.set_at[text] = self.now
            if is_global_procedure or is_spelled_out(node.value, self.machine.frame):
                self.spelled_out.add((found, text, self.now))
            new = self._value_text(value)
            was = "" if old is UNASSIGNED else self._value_text(old)
            was = "" if node.defines and was == new else was
            sentence = sentences.assignment(node.defines, text, start, found, was, new)
            self.step(
                sentence, node.span, touch=Touch(found, text, was and sentences.result_text(old), defines=node.defines)
            )

    @uninterrupted
    def may_change(self, procedure: Value, things: list[Value]) -> None:
        self.holdings.hold(self.names.hidden_roots(), self.now - 1)  # It may drop one.
        self.graph.items(things, self.now)
        if not (procedure.control and procedure.effect is Effect.STATE):  # Such as `apply` and `call/cc`.
            self.glimpses.forget_values()
        self._at_risk = things
        self._relayed = self.machine.node

    def applied_primitive(self, procedure: Value, arguments: list[Value]) -> None:
        if not procedure.pure:
            self.watchdog.uninterrupted(self._applied_primitive, procedure, arguments)

    def _applied_primitive(self, procedure: Value, arguments: list[Value]) -> None:
        machine = self.machine
        name = procedure.signature.name
        self.glimpses.forget_values()
        if name in HELPERS and (told := HELPERS[name](machine, *arguments)):
            self.step([told], _site(machine.node, machine.frame), values=[*arguments, machine.value])
        if self.ended:
            return
        self._relayed = None
        graph = self.graph
        graph.refresh(machine.runtime.operations, self.now)
        things = self._at_risk
        if graph.has_chains and things and type(things[0]) is Promise:  # Chained promises share their state.
            keeper = things[0].keeper
            things = [thing for thing in graph.things if type(thing) is Promise and thing.keeper is keeper]
        changed = [thing for thing in things if graph.refresh(thing, self.now)]
        if changed:
            caller = caller_of(machine.frame) if machine.frame[SCOPE].builtin else None
            sentence = sentences.mutation(caller.title if caller else name, changed[0])
            self.step(sentence, _site(machine.node, machine.frame), values=[machine.value])

    @uninterrupted
    def jumped(self, origin: Link) -> None:
        machine = self.machine
        sentence, cause = jump_of(machine)
        left, entered = left_and_entered(origin, machine.k, self)
        self.end_frames(left, Ending(self.now, left=cause))
        self.end_frames(entered, Ending(self.now))
        site = _site(machine.node, machine.frame)
        self.step([sentence, *sentences.abandoned(left)], site, values=[machine.value], returning=True)

    def stopped(self, stop: Stop) -> None:
        self.end([f"{stop.title}: {message_of(stop)}"], stop.span or stop.node.span)
