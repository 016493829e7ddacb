"""The machine: an evaluator with an explicit continuation. It is the definition of the language.

Each step is a method that changes the registers and returns the next step. The rule numbers are
those of the environment model in docs/language.md.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any, TypeAlias

from ..data.errors import Raised, Stop
from ..data.frames import SCOPE, Environment, Frame, make_private, visible
from ..data.procedures import CaseLambda, Closure, Continuation, Primitive, make_closure
from ..data.values import FALSE, UNSPECIFIED, Value, make_list
from ..syntax.core import Assign, Begin, Call, Const, If, Lambda, Let, Loop, Node, Ref, TheEnvironment
from . import control, failures
from .compiler.engine import Engine
from .continuation import CALLER, DEPTH, FRAME, HALT, Link, Then, push
from .lookup import Shortcuts, holder, look_up, store, target, value_in
from .observer import Journal, Observer
from .state import Runtime

Step: TypeAlias = Callable[["Machine"], Any] | None


class Machine:
    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self.engine = Engine(self)
        self.observer: Observer | None = None
        self.journal: Journal | None = None
        self.scheduler: Any = None
        self.dynamic_scope: Shortcuts | None = None  # Set while rule 4 is changed.
        self.handling: Raised | None = None  # The last error that was given to a handler.
        self.recent: deque[Node] = deque(maxlen=1)  # The top-level form being run, for hints about errors.
        self.clear()

    def clear(self) -> None:
        self.node: Any = Const(UNSPECIFIED)  # The expression being evaluated, or the call being made.
        self.frame: Frame = self.runtime.globals.frame
        self.k: Link = HALT
        self.value: Value = UNSPECIFIED
        self.operands: list[Value] = []  # The operator's value, and the operands' so far.

    def run(self, step: Step) -> Value:
        """Take steps until the continuation halts. Raises `Stop` if no handler takes an error."""
        while True:
            try:
                while step:
                    step = step(self)
                return self.value
            except BaseException as error:
                stop = failures.as_stop(self, error)
                if not isinstance(stop, Raised) or self.runtime.dynamic.handlers is None:
                    raise failures.original(self, stop) from None
                self.handling = failures.original(self, stop)
                step = self.call(self.runtime.builtin("%handle"), stop.payload)

    def is_unwatched(self) -> bool:
        """Whether nothing needs to see each step, so that short cuts and compiled code may be used."""
        return not (self.observer or self.scheduler or self.journal or self.dynamic_scope)

    def give(self, value: Value) -> Step:
        self.value = value
        return Machine.resume

    def call(self, procedure: Value, *arguments: Value) -> Step:
        self.operands = [procedure, *arguments]
        return Machine.apply

    def wait(self, node: Node, state: Any = None) -> None:
        """Make `node` wait in the current frame for the next value."""
        k, frame = self.k, self.frame
        self.k = (node, frame, state, k, k[4] if k[1] is frame else k[4] + 1)

    def evaluate(self) -> Step:
        if self.scheduler and self.scheduler.is_due():
            return self.scheduler.switch(Machine.evaluate)
        node = self.node
        if self.observer and node.form:
            self._report_to(self.observer, self.observer.evaluating(node))
        return _RULES[type(node)](self, node)

    def _constant(self, node: Const) -> Step:
        return self.give(node.value)

    def _variable(self, node: Ref) -> Step:
        """Rule 2."""
        start = self.dynamic_scope.start(node, self.frame) if self.dynamic_scope else self.frame
        if self.observer and node.form:
            found = holder(node, start)
            self.observer.looked_up(node, found, value_in(found, node))
        return self.give(look_up(node, start))

    def _lambda(self, node: Lambda) -> Step:
        """Rule 3."""
        if self.dynamic_scope and not self.journal:
            self.engine.keep_on_machine(self.frame)
        self.value = make_closure(node, self.frame)
        if self.observer:
            self.observer.made_procedure(self.value)
        return Machine.resume

    def _loop(self, node: Loop) -> Step:
        """Rule 7: the frame that holds a named let's name."""
        frame = [node.scope, self.frame, None]
        frame[-1] = make_closure(node.procedure, frame)
        if self.dynamic_scope and not self.journal:
            self.engine.keep_on_machine(frame)
        if self.observer:
            self.observer.made_frame(frame, None, self.frame)
        return self.give(frame[2])

    def _the_environment(self, node: TheEnvironment) -> Step:
        make_private(visible(self.frame))
        return self.give(Environment(visible(self.frame)))

    def _first_part(self, node: If | Assign | Begin) -> Step:
        if type(node) is not Begin or len(node.parts) > 1:
            self.wait(node, 1)
        self.node = node.children()[0]
        return Machine.evaluate

    def _combination(self, node: Call | Let) -> Step:
        self.operands = []
        return self.gather()

    def gather(self) -> Step:
        """Rule 9: evaluate the remaining parts of a call or a `let`, from left to right."""
        node, operands = self.node, self.operands
        unwatched = self.is_unwatched()
        for part in node.parts[len(operands) :]:
            if unwatched and type(part) is Ref:
                operands.append(look_up(part, self.frame))
            elif unwatched and type(part) is Const:
                operands.append(part.value)
            else:
                self.wait(node, tuple(operands))
                self.node = part
                return Machine.evaluate
        if type(node) is Call:
            return Machine.apply
        return self._enter([node.scope, self.frame, *operands, *node.scope.blanks], node.body, None)

    def resume(self) -> Step:
        """Hand the value to the node that waits for it."""
        if self.scheduler and self.scheduler.is_due():
            return self.scheduler.switch(Machine.resume)
        node, frame, state, self.k, _ = self.k
        kind, value = type(node), self.value
        if kind is Then:
            return node.resume(self, state)
        self.node, self.frame = node, frame
        if self.is_unwatched() and (code := self.engine.remainder(node, frame, state)):
            return self.engine.run(code, frame, (*state, value) if type(state) is tuple else (value,))
        if kind is Call or kind is Let:
            self.operands = [*state, value]
            return self.gather()
        if kind is If:
            if value is not FALSE and node.then is None:
                return Machine.resume
            self.node = node.otherwise if value is FALSE else node.then
        elif kind is Begin:
            if state + 1 < len(node.parts):
                self.wait(node, state + 1)
            self.node = node.parts[state]
        else:
            return self._assign(node, value)
        return Machine.evaluate

    def _assign(self, node: Assign, value: Value) -> Step:
        """Rule 5."""
        start = (
            self.dynamic_scope.start(node.target, self.frame) if self.dynamic_scope and not node.defines else self.frame
        )
        frame = target(node.target, start, node.defines)
        if self.journal:
            self.journal.protect(frame)
        old = value_in(frame, node.target) if self.observer else None
        store(frame, node.target, value, node.defines)
        if self.observer:
            self.observer.assigned(node, frame, old, value)
        return self.give(node.result)

    def apply(self) -> Step:
        procedure, *arguments = self.operands
        kind = type(procedure)
        if kind is Closure:
            return self._apply_closure(procedure, arguments)
        if isinstance(procedure, Primitive):
            return self._apply_primitive(procedure, arguments)
        if kind is Continuation:
            return control.transfer(self, procedure.frame, arguments)
        if kind is CaseLambda:
            return self.call(control.matching_clause(procedure, arguments), *arguments)
        raise failures.not_a_procedure(self, procedure)

    def _apply_primitive(self, procedure: Primitive, arguments: list[Value]) -> Step:
        """Rule 6: no frame."""
        signature = procedure.signature
        if len(arguments) < signature.least or (signature.most is not None and len(arguments) > signature.most):
            raise failures.wrong_count(procedure, arguments)
        if self.journal:
            self.journal.before_primitive(procedure, arguments)
        try:
            if procedure.control:
                return procedure.control(self, *arguments)
            self.value = procedure.code.run(procedure.frame, *arguments)
        except (Stop, ArithmeticError) as error:
            raise failures.blame(procedure, error) from None
        if self.observer:
            self.observer.applied_primitive(procedure, arguments)
        return Machine.resume

    def _apply_closure(self, procedure: Closure, arguments: list[Value]) -> Step:
        """Rule 4: one new frame, whose parent is the procedure's frame."""
        code = procedure.code
        if not code.accepts(arguments):
            raise failures.wrong_count(procedure, arguments)
        if self.k[DEPTH] > self.runtime.limits.depth:
            raise failures.too_deep(self.runtime.limits)
        if code.keeps and not self.frame[SCOPE].builtin:
            self.k = push(CALLER, self.frame if code.keeps == "frame" else None, self.node, self.k)
        if code.traced and procedure in self.runtime.traced:
            control.trace(self, procedure, arguments)
        parent = procedure.frame
        if self.journal:
            self.journal.before_application()
        if self.dynamic_scope:
            parent = control.dynamic_parent(self, procedure)
        elif self.is_unwatched() and self.engine.is_ready(code):
            return self.engine.run(code, parent, arguments)
        if code.rest:
            arguments[code.required :] = [make_list(arguments[code.required :])]
        return self._enter([code.scope, parent, *arguments, *code.scope.blanks], code.body, procedure)

    def _enter(self, frame: Frame, body: Node, procedure: Closure | None) -> Step:
        caller, self.frame, self.operands = self.frame, frame, []
        if self.observer:
            self._report_to(self.observer, self.observer.made_frame(frame, procedure, caller))
        self.node = body
        return Machine.evaluate

    def _report_to(self, observer: Observer, token: Any) -> None:
        if token is not None:
            self.k = push(REPORT, self.k[FRAME], (observer, token), self.k)  # With that frame it adds no depth.

    def _report(self, state: tuple[Observer, Any]) -> Step:
        observer, token = state
        if observer is self.observer:
            observer.finished(token, self.value)
        return Machine.resume


REPORT = Then(Machine._report)
_RULES: dict[type, Callable[[Machine, Any], Step]] = {
    Const: Machine._constant,
    Ref: Machine._variable,
    Lambda: Machine._lambda,
    Loop: Machine._loop,
    TheEnvironment: Machine._the_environment,
    If: Machine._first_part,
    Assign: Machine._first_part,
    Begin: Machine._first_part,
    Call: Machine._combination,
    Let: Machine._combination,
}
