"""The machine's modes. Each is a subclass that overrides only the rules that it watches or changes.

A `ModalMachine` takes on the class made of the modes that are on, so a rule never asks about them,
and a mode that is off costs nothing.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from ..data.errors import Breakpoint, Stop
from ..data.frames import PARENT, SCOPE, Frame, visible
from ..data.procedures import Closure, Continuation, Primitive
from ..data.values import UNSPECIFIED, Value
from ..syntax.core import Assign, Call, Const, If, Lambda, Loop, Node, Ref
from . import callers, control
from .compiler.engine import Engine
from .continuation import FRAME, Link, Then, links, push
from .lookup import Shortcuts, find, look_up, value_in
from .machine import Machine, Step
from .observer import Journal, Observer, Pauser
from .plain import Event, plain_value
from .processes import Scheduler
from .state import Dynamic, Runtime


class ModalMachine(Machine):
    """Set `observer`, `journal` and `dynamic_scope` between runs. An observer may also leave during one."""

    __slots__ = (
        "dynamic_scope",
        "engine",
        "journal",
        "memory",
        "nesting",
        "observer",
        "pauser",
        "scheduler",
        "variation",
    )

    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self.engine = Engine(self)
        self.nesting = 0  # How many runs it is in the middle of, besides the first.
        self.observer: Observer | None = None
        self.journal: Journal | None = None
        self.pauser: Pauser | None = None
        self.scheduler: Scheduler | None = None
        self.dynamic_scope: Shortcuts | None = None
        self.variation: type[ModalMachine] | None = None  # A mode that changes a rule, as a learner might.
        self.memory: dict[Any, Any] = {}  # What that mode keeps during a run.

    def update_modes(self) -> None:
        """Take on the modes that are on. A step that was chosen before this must not be taken after it."""
        wanted = (
            (Concurrent, self.scheduler),
            (DynamicScope, self.dynamic_scope),
            (Trial, self.journal),
            (Pausing, self.pauser),
            (Observed if self.observer and self.observer.sees_all else Reporting, self.observer),
        )
        modes: tuple[type[ModalMachine], ...] = tuple(mode for mode, is_on in wanted if is_on) or (Compiling,)
        modes = (self.variation, *modes) if self.variation else modes
        modes = (Skimmed,) if modes == (Observed,) and self.observer and self.observer.skims else modes
        self.__class__ = _combined((Awaiting, *modes) if self.engine.awaited else modes)

    def capture(self, receiver: Value = None) -> Continuation:
        return control.capture(self.k, self.runtime, receiver)

    def will_run(self, tree: Node) -> None:
        if self.frame[PARENT] is not None:
            self.engine.allow_for(tree, self.frame)

    def leave(self, origin: Link, dynamic: Dynamic) -> Step:
        self.engine.tails.clear()
        return super().leave(origin, dynamic)

    def gather_quickly(self) -> Step:
        """`gather`, with no step for a name or a constant."""
        node = self.node
        operands = self.operands
        for part in node.order[len(operands) :]:
            if type(part) is Const:
                operands.append(part.value)
                continue
            if type(part) is Ref:
                try:
                    operands.append(look_up(part, self.frame))
                    continue
                except Stop:  # The long way fails too, and leaves the call waiting.
                    pass
            self.wait(node, tuple(operands))
            self.node = part
            return self.evaluate
        if node.backwards:
            operands.reverse()
        return self.apply if type(node) is Call else self.enter_let(node)

    def before_call(self, procedure: Closure, arguments: list[Value]) -> None:
        watchdog = self.runtime.watchdog
        if watchdog.chores_due:
            if watchdog.must_stop:
                self.interrupt(self.apply)
            watchdog.do_chores()
        if self.k[FRAME] is not self.frame and not self.frame[SCOPE].builtin:
            self.engine.tails.note(self.frame, self.node, self.k)
        if procedure.code.keeps or procedure.code.traced:
            control.note_call(self, procedure, arguments)

    def callers_frame(self) -> Frame:
        """The parent of a `mu`'s frame."""
        frame = callers.user_frame(self.frame, self.k) or self.runtime.globals.frame
        self.engine.open_up(frame)
        return frame

    def start_processes(self, thunks: tuple[Value, ...]) -> Step:
        if not thunks:
            return self.give(UNSPECIFIED)
        self.scheduler = self.scheduler or Scheduler(self)
        self.scheduler.add(thunks)
        self.update_modes()
        return self.scheduler.take_one()

    def end_processes(self) -> None:
        if self.scheduler:
            self.scheduler.waiting.clear()
        self.scheduler = None
        self.update_modes()


@cache
def _combined(modes: tuple[type[ModalMachine], ...]) -> type[ModalMachine]:
    if len(modes) == 1:
        return modes[0]
    return type("".join(mode.__name__ for mode in modes), modes, {"__slots__": ()})


class Compiling(ModalMachine):
    """When nothing needs to see each step: short cuts, and compiled code wherever it is hot."""

    __slots__ = ()
    gather = ModalMachine.gather_quickly

    def carry_on(self, node: Any, state: Any) -> Step:
        if code := self.engine.remainder(node, self.frame, state):
            return self.engine.run(code, self.frame, (*state, self.value) if type(state) is tuple else (self.value,))
        return Machine.carry_on(self, node, state)

    def apply_closure(self, procedure: Closure, parent: Frame, arguments: list[Value]) -> Step:
        self.before_call(procedure, arguments)
        code = procedure.code
        if code.is_mu:
            parent = self.callers_frame()
        elif self.engine.is_ready(code):
            return self.engine.run(code, parent, arguments)
        return Machine.apply_closure(self, procedure, parent, arguments)


class Stepwise(ModalMachine):
    """What the modes that see each call share: they know who called a built-in."""

    __slots__ = ()
    gather = ModalMachine.gather_quickly

    def apply_closure(self, procedure: Closure, parent: Frame, arguments: list[Value]) -> Step:
        self.before_call(procedure, arguments)
        if procedure.code.is_mu:
            parent = self.callers_frame()
        return super().apply_closure(procedure, parent, arguments)

    def enter(self, frame: Frame, body: Node, procedure: Closure | None) -> Step:
        callers.mark(frame, self.frame, self.node)
        return super().enter(frame, body, procedure)


class Awaiting(ModalMachine):
    """Starts an observer at the first frame of an awaited call."""

    __slots__ = ()

    def enter(self, frame: Frame, body: Node, procedure: Closure | None) -> Step:
        awaited = self.engine.awaited
        if procedure and awaited and not self.nesting and awaited.fires(procedure, frame):
            self.engine.awaited = None
            awaited.on_start()
            self.update_modes()
            return self.enter(frame, body, procedure)
        return super().enter(frame, body, procedure)


class Reporting(Stepwise):
    """Tells the observer of each new frame and its value, of built-ins, and of jumps."""

    __slots__ = ()

    def enter(self, frame: Frame, body: Node, procedure: Closure | None) -> Step:
        call = self.node
        caller = self.frame
        step = super().enter(frame, body, procedure)
        if self.observer:
            self._report_to(self.observer, self.observer.made_frame(frame, procedure, caller, call))
        return step

    def apply_primitive(self, procedure: Primitive, arguments: list[Value]) -> Step:
        if self.observer and not procedure.pure:
            self.observer.may_change(procedure, [*arguments, *procedure.also_changes(arguments)])
        step = super().apply_primitive(procedure, arguments)
        if self.observer and not procedure.control:
            self.observer.applied_primitive(procedure, arguments)
        return step

    def leave(self, origin: Link, dynamic: Dynamic) -> Step:
        if self.observer:
            self.observer.jumped(origin)
        return super().leave(origin, dynamic)

    def _report_to(self, observer: Observer, token: object) -> None:
        if token is not None:
            self.k = push(REPORT, self.k[FRAME], (observer, token), self.k)  # With that frame it adds no depth.


class Observed(Reporting):
    """Tells the observer of each rule applied."""

    __slots__ = ()
    gather = Machine.gather

    def evaluate(self) -> Step:
        if self.observer is None or not self.observer.sees_all:
            self.update_modes()
            return self.evaluate
        if self.node.form:
            self._report_to(self.observer, self.observer.evaluating(self.node))
        return super().evaluate()

    def variable(self, node: Ref) -> Step:
        if self.observer and node.form:
            self.observer.looked_up(node, *find(node, self.search_from(node)))
        return super().variable(node)

    def make_procedure(self, node: Lambda) -> Step:
        step = super().make_procedure(node)
        if self.observer:
            self.observer.made_procedure(self.value)
        return step

    def name_loop(self, node: Loop) -> Step:
        step = super().name_loop(node)
        if self.observer:
            self.observer.made_frame(self.value.frame, None, self.frame, node)
        return step

    def set(self, node: Assign) -> Step:
        if self.observer:
            self.observer.searched_to_set(node.target, *find(node.target, self.search_from(node.target)))
        return super().set(node)

    def assign(self, node: Assign, frame: Frame) -> Step:
        old = value_in(frame, node.target)
        value = self.value
        step = super().assign(node, frame)
        if self.observer:
            self.observer.assigned(node, frame, old, value)
        return step


class Skimmed(Observed):
    """Finds a plain expression's value at once, and tells the observer afterwards. No other mode may be on."""

    __slots__ = ()

    def _skim(self, node: Node) -> bool:
        """Whether the node was plain, and so the machine has its value."""
        observer = self.observer
        events: list[Event] = []
        if not (observer and observer.skims) or (value := plain_value(node, self.frame, events)) is None:
            return False
        self.value = value
        self.operands = [value] if type(node) is Ref else []
        if events:
            observer.skimmed(events)
        return True

    def evaluate(self) -> Step:
        node = self.node
        if (type(node) is Ref or (type(node) is Call and node.may_be_plain)) and self._skim(node):
            return self.resume
        return Observed.evaluate(self)

    def test(self, node: If) -> Step:
        return self.carry_on(node, 1) if self._skim(node.test) else Machine.test(self, node)

    def gather(self) -> Step:
        observer = self.observer
        if observer and observer.skims:
            events: list[Event] = []
            for part in self.node.order[len(self.operands) :]:
                value = plain_value(part, self.frame, events)
                if value is None:
                    break
                self.value = value
                self.operands.append(value)
            if events:
                observer.skimmed(events)
        return Machine.gather(self)


def _report(machine: ModalMachine, state: tuple[Observer, object]) -> Step:
    observer, token = state
    if machine.observer and machine.observer.stands_for(observer):
        machine.observer.finished(token, machine.value)
    return machine.resume


REPORT = Then(_report)


class Trial(Stepwise):
    """Tells the journal of each change before it is made."""

    __slots__ = ()
    journal: Journal

    def assign(self, node: Assign, frame: Frame) -> Step:
        self.journal.protect(frame)
        return super().assign(node, frame)

    def expand_in(self, frame: Frame) -> None:
        self.journal.protect(visible(frame))
        super().expand_in(frame)

    def apply_closure(self, procedure: Closure, parent: Frame, arguments: list[Value]) -> Step:
        self.journal.before_application()
        return super().apply_closure(procedure, parent, arguments)

    def apply_primitive(self, procedure: Primitive, arguments: list[Value]) -> Step:
        self.journal.before_primitive(procedure, arguments)
        return super().apply_primitive(procedure, arguments)


class DynamicScope(Stepwise):
    """Rule 4, changed: a new frame's parent is the caller's frame."""

    __slots__ = ()
    dynamic_scope: Shortcuts
    gather = Machine.gather

    def apply_closure(self, procedure: Closure, parent: Frame, arguments: list[Value]) -> Step:
        parent = callers.dynamic_parent(procedure, self.node, self.frame, self.k) or self.runtime.globals.frame
        return super().apply_closure(procedure, parent, arguments)

    def search_from(self, ref: Ref) -> Frame:
        return self.dynamic_scope.start(ref, self.frame)

    def make_procedure(self, node: Lambda) -> Step:
        self._outlives(self.frame)
        return super().make_procedure(node)

    def name_loop(self, node: Loop) -> Step:
        step = super().name_loop(node)
        self._outlives(self.value.frame)
        return step

    def capture(self, receiver: Value = None) -> Continuation:
        for link in links(self.k):
            self._outlives(link[FRAME] or self.runtime.globals.frame)
        return super().capture(receiver)

    def _outlives(self, frame: Frame) -> None:
        if not self.journal:  # Nothing of a trial outlives it.
            self.engine.keep_on_machine(frame)


class Pausing(Stepwise):
    """Lets a debugger hold the run before an expression, after a return, or where it would stop."""

    __slots__ = ()
    pauser: Pauser
    gather = Machine.gather

    def evaluate(self) -> Step:
        if self.node.form and self.pauser.before(self.node) and self.runtime.watchdog.must_stop:
            self.interrupt(self.evaluate)
        return super().evaluate()

    def resume(self) -> Step:
        self.pauser.returning(self.k)
        return super().resume()

    def leave(self, origin: Link, dynamic: Dynamic) -> Step:
        self.pauser.jumped()
        return super().leave(origin, dynamic)

    def handle(self, stop: Stop) -> Step:
        try:
            return super().handle(stop)
        except Stop as last:
            if self.pauser.stopping(last) and type(last) is Breakpoint:
                return self.give(UNSPECIFIED)
            raise


class Concurrent(Stepwise):
    """Lets another process of `parallel-execute` run, before or after any expression."""

    __slots__ = ()
    scheduler: Scheduler
    gather = Machine.gather

    def evaluate(self) -> Step:
        if not self.scheduler.waiting:
            self.end_processes()
            return self.evaluate
        return self.scheduler.switch(has_value=False) if self.scheduler.is_due() else super().evaluate()

    def resume(self) -> Step:
        is_due = self.scheduler.waiting and self.scheduler.is_due()
        return self.scheduler.switch(has_value=True) if is_due else super().resume()
