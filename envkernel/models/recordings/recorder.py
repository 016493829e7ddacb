"""Watches the machine and writes a `Recording`, with one sentence for each rule that it sees applied."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias

from ...data.collector import collector_paused
from ...data.errors import Stop
from ...data.frames import PARENT, SCOPE, Frame, bindings, visible
from ...data.heap import holds_others
from ...data.printer import glimpse, symbol_text
from ...data.procedures import Procedure
from ...data.source import Span
from ...data.values import UNASSIGNED, UNSPECIFIED, Promise, Symbol, Value
from ...runtime.callers import caller_of, forcer_of, is_promise, user_frame
from ...runtime.continuation import NEXT, Link
from ...runtime.observer import Observer
from ...syntax.core import Assign, Call, Lambda, Let, Node, Ref, text_of
from ...syntax.datum import Form
from ..errors.report import Failure, message_of
from ..live.calls import activation
from ..live.naming import name_text
from ..running.hosts import Tap
from ..running.session import Session
from . import sentences, titles
from .bodies import Body, Ending, body_in, left_and_entered
from .control import HELPERS, jump_of
from .counting import CallCounter, Tally, position_of_call
from .expansions import expansion_sentence
from .graph import GLOBAL, Graph, Item, Slot
from .holdings import Holdings
from .mentions import Trees, mentions_in
from .recording import Lookup, Origin, Recording, Step, Touch
from .sentences import Sentence
from .spelling import is_spelled_out, spelled_parameters
from .trigger import Trigger

# A recording also stops when it has this many times its limit in lookups and subexpressions.
FINE_STEPS_PER_STEP = 20
Detail: TypeAlias = Literal["all", "frames", "calls"]
_OBJECTS_PER_VALUE = 300
_OBJECTS_PER_STEP = 10


def _site(node: Node, frame: Frame) -> Span | None:
    """Where the user wrote `node`, or else the call of the built-in that it is part of."""
    caller = caller_of(frame) if frame[SCOPE].builtin else None
    return (caller.node if caller else node).span


def _uninterrupted(hook: Callable[..., Any]) -> Callable[..., Any]:
    """An interrupt must not leave a step half written."""
    return lambda self, *arguments: self.machine.runtime.watchdog.uninterrupted(hook, self, *arguments)


class Recorder(Observer):
    """Only with `detail` "all" are lookups and subexpressions steps. With "calls" it counts on past its limit."""

    def __init__(self, session: Session, limit: int, tap: Tap, detail: Detail = "all") -> None:
        self.detail = detail
        self.sees_expressions = detail == "all"
        self._fine_left = FINE_STEPS_PER_STEP * limit
        self._codes: dict[Node, str] = {}
        self._procedure_texts: dict[Value, str] = {}
        self.tally = Tally()
        self.counter: CallCounter | None = None
        self.notes: list[str] = []
        self._first_calls: dict[object, int] = {}
        self.machine = session.machine
        self.names = session.names
        self.limit = limit
        self.tap = tap
        self.graph = Graph(self.names, _OBJECTS_PER_VALUE, 5000 + _OBJECTS_PER_STEP * limit)
        self.steps: list[tuple[Sentence, tuple[Any, ...]]] = []  # With the other fields of each `Step`.
        self.coarse = 0
        self.origins: dict[int, Origin] = {}
        self.procedures: list[int] = []
        self.lookups: list[Lookup] = []
        self.set_at: dict[str, int] = {}
        self.spelled_out: set[tuple[int, str, int]] = set()
        self.touched: dict[Symbol, Slot | None] = {}  # Each global binding as it was before the cell.
        self.global_changes: list[tuple[int, Symbol, Slot]] = []
        self.holdings = Holdings(self.graph)
        self.trees = Trees()
        self.has_forced = False  # Whether a promise of the user's has been forced.
        self.cut = False
        self.ended = False
        self._at_risk: list[Value] = []  # What the built-in being applied may change.
        self._relayed: Node | None = None  # A call of a built-in, such as `apply`, that may be about to call in turn.

    @property
    def now(self) -> int:
        return len(self.steps)

    def _item(self, frame: Frame) -> int:
        return self.graph.frame(frame, self.now)

    def step(
        self,
        sentence: Sentence,
        span: Span | None,
        fine: bool = False,
        value: Value = None,
        returning: bool = False,
        touch: Touch | None = None,
    ) -> None:
        """With `returning`, the machine's frame has finished, and the current one is that which waits."""
        machine = self.machine
        holdings = self.holdings
        now = len(self.steps)
        holdings.follow(machine.k, now)
        current, calls = holdings.enter(holdings.waiting_frame() if returning else machine.frame, machine.k, now)
        if not fine:
            holdings.hold([value, *self.names.hidden_roots()], now)
        elif type(value) is not int:
            holdings.hold([value], now)
        self.steps.append((sentence, (span, current, calls, self.tap.size, fine, touch)))
        self.coarse += not fine
        self._fine_left -= 1
        if not self.ended and (self.coarse > self.limit or self._fine_left < 0):
            self._cut(span)

    def _cut(self, span: Span | None) -> None:
        self.cut = True
        self.end(
            [f"The recording stops here, at its limit of {self.limit:,} steps. The program runs on unrecorded."], span
        )
        if self.detail == "calls":
            self.machine.observer = self.counter = CallCounter(self.machine, self.tally, self)

    def end(self, sentence: Sentence, span: Span | None, value: Value = None) -> None:
        """The last step."""
        self.ended = True
        self.machine.observer = None
        self.step(sentence, span, value=value)
        machine = self.machine
        operands = (
            machine.operands if isinstance(machine.node, Call | Let) else None
        )  # Else they are an earlier call's.
        alive = self.names.reachable(also=[value, operands, machine.value if self.cut else None])
        self.holdings.settle(alive, self.now - 1)

    def _touch(self, name: Symbol, value: Value) -> None:
        if name not in self.touched:
            self.touched[name] = None if value is UNASSIGNED else self.graph.slot(value, 0)

    def evaluating(self, node: Node) -> Any:
        self.trees.add(node)
        is_a_step = node.expansions or node.rule not in ("variable", "constant", "quote")
        return self._evaluating(node) if is_a_step and (self.sees_expressions or node.expansions) else None

    @_uninterrupted
    def _evaluating(self, node: Node) -> Any:
        for expansion in node.expansions if self.detail != "calls" else ():
            if not self.ended:
                self.step([expansion_sentence(expansion, node)], expansion.use.span)
        if node.rule in ("variable", "constant", "quote") or not node.form or self.ended or not self.sees_expressions:
            return None
        code = self._codes.get(node) or self._codes.setdefault(node, sentences.excerpt(text_of(node.form)))
        self.step([f"Evaluate {code} in ", self._item(visible(self.machine.frame))], node.span, fine=True)
        return (node, code) if node.rule == "application" and not body_in(self.machine.k, self) else None

    def _text(self, value: Value) -> str:
        if not isinstance(value, Procedure):
            return "" if value is UNASSIGNED else glimpse(value)
        return self._procedure_texts.get(value) or self._procedure_texts.setdefault(value, glimpse(value))

    def _search(self, ref: Ref, holder: Frame, value: Value, is_set: bool) -> Lookup:
        if holder is self.names.globals and ref.name in holder[SCOPE].defined:
            self._touch(ref.name, value)
        holder = self.names.globals if holder[SCOPE].builtin else holder
        found = self._item(holder)
        text = self._text(value)
        identity = self.graph.histories[found].steps[0] if found in self.origins else ("old", id(holder))
        self.lookups.append(Lookup(name_text(ref.name), ref.span, identity, found, text, is_set))
        return self.lookups[-1]

    def looked_up(self, ref: Ref, holder: Frame, value: Value) -> None:
        is_news = holder is self.names.globals and ref.name not in self.touched and ref.name in holder[SCOPE].defined
        if self.sees_expressions or (is_news and self.detail == "frames"):
            self._looked_up(ref, holder, value)

    @_uninterrupted
    def _looked_up(self, ref: Ref, holder: Frame, value: Value) -> None:
        name, _, _, found, text, _ = self._search(ref, holder, value, is_set=False)
        if text and self.sees_expressions:
            is_builtin = holder[PARENT] is None and ref.name not in holder[SCOPE].defined
            start = self._item(visible(self.machine.frame))
            sentence = sentences.lookup(name, start, found, text, is_builtin)
            self.step(sentence, ref.span, fine=True, value=value, touch=Touch(found, name, found=True))

    @_uninterrupted
    def searched_to_set(self, ref: Ref, holder: Frame, value: Value) -> None:
        if holder[SCOPE].visible:
            self._search(ref, holder, value, is_set=True)

    @_uninterrupted
    def made_procedure(self, procedure: Value) -> None:
        code = procedure.code
        if code.scope.kind == "call" and not code.scope.builtin:
            self.procedures += self.graph.items([procedure], self.now)
            sentence = sentences.procedure(code.parameters, self._item(visible(procedure.frame)))
            self.step(sentence, code.span, fine=bool(code.name), value=procedure)

    @_uninterrupted
    def made_frame(self, frame: Frame, procedure: Value | None, caller: Frame, call: Node) -> Any:
        scope = frame[SCOPE]
        machine = self.machine
        if not scope.visible:
            self.has_forced |= is_promise(frame)
            return None
        if procedure:
            self.trees.add(procedure.code)
        running = body_in(machine.k, self)
        number = self._item(frame)
        body = Body(number, running, running.call, running.depth) if running else Body(number)
        parent = self._item(visible(frame[PARENT]))
        label = titles.called_as(call, procedure, caller) if scope.label == "lambda" else scope.label
        is_direct = not caller[SCOPE].builtin and self._relayed is not call
        site_frame = caller
        self._relayed = None
        origin = Origin(titles.title(frame, label, call, is_direct), _site(call, caller))
        if scope.kind == "call":
            caller = user_frame(caller, machine.k) or self.names.globals
            calling = self._item(visible(caller))
            forcer = forcer_of(caller)
            place = position_of_call(machine.k, self)
            first = self._first_calls.setdefault(titles.likeness(procedure, frame), number)
            origin = origin._replace(
                caller=calling,
                forcer=self._item(visible(forcer)) if forcer else None,
                tail=bool(running and calling in running.frames() and activation(caller)),
                place=place,
                repeats=None if first == number else first,
            )
            self.tally = self.tally.with_call(place)
            body = Body(number, running, number, place.depth)
        self.origins[number] = origin
        if is_direct:
            self.spelled_out.update((number, name, self.now) for name in spelled_parameters(frame, call, site_frame))
        rows = [(name_text(name), sentences.value_text(value)) for name, value in bindings(frame)]
        sentence = sentences.new_frame(
            scope.kind,
            label,
            number,
            rows,
            parent,
            bool(machine.dynamic_scope or (procedure and procedure.code.is_mu)),
            origin.tail,
        )
        self.step(sentence, origin.site, value=frame)
        if scope.kind == "named let":
            return None
        if running:  # The new mark takes the place of the old, so that a loop's continuation does not grow.
            machine.k = machine.k[NEXT]
        return body

    def _end_frames(self, frames: list[int], ending: Ending) -> None:
        for number in frames:
            origin = self.origins[number]
            self.origins[number] = origin._replace(endings=(*origin.endings, ending))

    @_uninterrupted
    def finished(self, token: Any, value: Value) -> None:
        text = sentences.value_text(value)
        if not isinstance(token, Body):
            node, code = token
            self.step([f"{code} gives {text}"], node.span, fine=True, value=value, returning=True)
            return
        frames = list(token.frames())[::-1]
        self._end_frames(frames, Ending(self.now, sentences.result_text(value)))
        self.step(sentences.returned(frames, text), self.origins[frames[0]].site, value=value, returning=True)

    @_uninterrupted
    def assigned(self, node: Assign, holder: Frame, old: Value, value: Value) -> None:
        name = node.target.name
        if holder is self.names.globals:
            is_builtin = old is self.machine.runtime.builtins.cell(name).value
            is_only_replaced = node.defines and holds_others(old)  # As when a cell is run again.
            self._touch(name, UNASSIGNED if is_builtin or is_only_replaced else old)
            self.global_changes.append((self.now, name, self.graph.slot(value, self.now)))
        else:
            self._item(holder)
            self.graph.refresh(holder, self.now)
        if holder[SCOPE].visible:
            start = self._item(visible(self.machine.frame))
            found = self._item(holder)
            text = name_text(name)
            is_global_procedure = start == GLOBAL and type(node.value) is Lambda
            if not node.defines:
                self.set_at[text] = self.now
            if is_global_procedure or is_spelled_out(node.value, self.machine.frame):
                self.spelled_out.add((found, text, self.now))
            new = sentences.value_text(value)
            was = "" if old is UNASSIGNED else sentences.value_text(old)
            was = "" if node.defines and was == new else was
            sentence = sentences.assignment(node.defines, text, start, found, was, new)
            self.step(
                sentence, node.span, touch=Touch(found, text, was and sentences.result_text(old), defines=node.defines)
            )

    @_uninterrupted
    def may_change(self, things: list[Value]) -> None:
        self.holdings.hold(self.names.hidden_roots(), self.now - 1)  # It may drop one.
        self.graph.items(things, self.now)
        self._at_risk = things
        self._relayed = self.machine.node

    @_uninterrupted
    def applied_primitive(self, procedure: Value, arguments: list[Value]) -> None:
        machine = self.machine
        name = procedure.signature.name
        if name in HELPERS and (told := HELPERS[name](machine, *arguments)):
            self.step([told], _site(machine.node, machine.frame), value=(*arguments, machine.value))
        if procedure.pure or self.ended:
            return
        self._relayed = None
        graph = self.graph
        graph.refresh(machine.runtime.operations, self.now)
        things = self._at_risk
        if things and type(things[0]) is Promise:  # Promises that `delay-force` has chained share their state.
            keeper = things[0].keeper
            things = [thing for thing in graph.things if type(thing) is Promise and thing.keeper is keeper]
        changed = [thing for thing in things if graph.refresh(thing, self.now)]
        if changed:
            caller = caller_of(machine.frame) if machine.frame[SCOPE].builtin else None
            sentence = sentences.mutation(caller.title if caller else name, changed[0])
            self.step(sentence, _site(machine.node, machine.frame), value=machine.value)

    @_uninterrupted
    def jumped(self, origin: Link) -> None:
        machine = self.machine
        sentence, cause = jump_of(machine)
        left, entered = left_and_entered(origin, machine.k, self)
        self._end_frames(left, Ending(self.now, left=cause))
        self._end_frames(entered, Ending(self.now))
        site = _site(machine.node, machine.frame)
        self.step([sentence, *sentences.abandoned(left)], site, value=machine.value, returning=True)

    def stopped(self, stop: Stop) -> None:
        self.end([f"{stop.title}: {message_of(stop)}"], stop.span or stop.node.span)

    def _frame_items(self) -> list[int]:
        later = enumerate(self.graph.histories[1:], 1)
        return [GLOBAL, *(number for number, history in later if history.versions[0].kind == "frame")]

    def frames(self) -> list[Frame]:
        """Those from earlier cells, parents first, and then the rest as they were made."""
        things = self.graph.things
        old = [things[number] for number in self._frame_items() if number not in self.origins]
        return self.names.parents_first(old, len(things)) + [things[number] for number in self.origins]

    @collector_paused()
    def result(self, value: Slot | None, dynamic: bool) -> Recording:
        graph = self.graph
        self._write_global_history()
        self.names.assign([])
        names = {number: self.names.name(graph.things[number]) for number in self._frame_items()}
        steps = tuple(
            Step("".join([part if isinstance(part, str) else names[part] for part in sentence]), *others)
            for sentence, others in self.steps
        )
        others = sum(name not in self.touched for name, _ in bindings(self.names.globals))
        notes = [f"The recording stopped at its limit of {self.limit:,} steps; the program ran on."] if self.cut else []
        if dynamic and self.has_forced:
            notes.append(sentences.PROMISES_STAY_LEXICAL)
        for number, ending in self.counter.endings.items() if self.counter else ():
            self._end_frames([number], ending._replace(step=self.now - 1))
        deaths = self.holdings.deaths(self.now - 1)
        return Recording(
            tuple(graph.histories), names, steps, self.origins, deaths, tuple(self.procedures), value, others,
            self.tap.text, (*self.notes, *notes), dynamic, tuple(self.lookups), not self.cut,
            mentions_in(self.trees.roots, self.machine.runtime.globals),
            (self.counter or self).tally, bool(self.counter) or not self.cut, tuple(self.notes),
            self.set_at, frozenset(self.spelled_out),
        )  # fmt: skip

    def _write_global_history(self) -> None:
        order = {name: index for index, name in enumerate(self.machine.runtime.globals.defined)}
        names = sorted(self.touched, key=lambda name: order.get(name, 0))
        slots = dict(self.touched)
        for step, name, slot in [(0, None, None), *self.global_changes]:
            if name:
                slots[name] = slot
            rows = tuple((symbol_text(each.name), found) for each in names if (found := slots[each]) is not None)
            holds = tuple(found for _, found in rows if isinstance(found, int))
            self.graph.histories[GLOBAL].add(step, Item("frame", slots=rows, holds=holds))


class RecordedRun(NamedTuple):
    recording: Recording
    value: Value
    failure: Failure | None


def record(
    session: Session,
    forms: list[Form],
    limit: int | None = None,
    dynamic: bool = False,
    quiet: bool = False,
    trigger: Trigger | None = None,
    detail: Detail = "all",
) -> RecordedRun:
    """Run the forms once, for real. With `quiet`, what they print goes only into the recording."""
    runtime = session.runtime
    names = session.names
    machine = session.machine
    tap = Tap(runtime.host, quiet)
    recorder = Recorder(session, limit or runtime.limits.steps, tap, detail)
    value = UNSPECIFIED
    failure = None
    slot = None

    def start() -> None:
        recorder.notes += [f"The recording starts at {trigger.event}."] if trigger else []
        if not trigger:
            machine.frame = session.here
        here = recorder.graph.frame(session.here, 0)
        recorder.step([f"Run unrecorded until {trigger.event}"] if trigger else ["Start in ", here], None)
        machine.observer = recorder

    with names.frozen(recorder.frames):
        try:
            if trigger:
                trigger.on_start = start
                machine.engine.awaited = trigger
                machine.engine.discard_all()
            else:
                start()
            runtime.host = tap
            value = session.run(forms, dynamic)
        except Failure as error:
            failure = error
        finally:
            runtime.host = tap.host
            machine.observer = None
            machine.engine.awaited = None
            if trigger:
                trigger.unmark()
        if trigger and not recorder.steps:
            recorder.notes.append(trigger.why_not)
            recorder.step([trigger.why_not], None)
        if not recorder.ended:
            shown = value is not UNSPECIFIED and not sentences.is_definition(forms[-1])
            slot = recorder.graph.slot(value, recorder.now) if shown else None
            recorder.end([f"Done: the value is {glimpse(value)}" if shown else "Done"], None, value)
        return RecordedRun(recorder.result(slot, dynamic), value, failure)
