"""The machine: an evaluator with an explicit continuation. It is the definition of the language.

Each step is a method that changes the registers and returns the next step. The rule numbers are
those of the environment model in docs/language.md. This class is a whole evaluator by itself;
what watches it or speeds it up is in modes.py.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias, cast

from ..data.errors import DepthLimitError, Raised, Stop
from ..data.frames import FIRST_SLOT, Environment, Frame, make_private, visible
from ..data.procedures import CaseLambda, Closure, Continuation, Primitive, make_closure
from ..data.values import DEFAULT_OBJECT, FALSE, UNASSIGNED, UNSPECIFIED, ErrorObject, Value, Values, make_list
from ..syntax.core import Assign, Begin, Call, Const, If, Lambda, Let, Loop, Node, Ref
from . import failures
from .continuation import DEPTH, FRAME, HALT, NEXT, Link, Then, push
from .lookup import look_up, store, target, value_in
from .state import RESCUE, Dynamic, Runtime, thunks_between

Step: TypeAlias = Callable[[], "Step"] | None


class Rewinding(NamedTuple):
    """A jump that is running its thunks. Each is called from the `frame` that jumped."""

    thunks: list[tuple[Value, Dynamic]]
    done: int
    dynamic: Dynamic
    value: Value
    frame: Frame
    origin: Link | None  # What it gave up, if a `guard` in that may yet take what a thunk raises.


class Machine:
    __slots__ = ("frame", "handling", "k", "node", "operands", "top_form", "runtime", "value")

    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self.handling: Raised | None = None  # The last error that was given to a handler.
        self.top_form: Node | None = None  # The top-level form being run, for hints about errors.
        self.clear()

    def clear(self) -> None:
        self.node: Any = Const(UNSPECIFIED)  # The expression being evaluated, or the call being made.
        self.frame: Frame = self.runtime.globals.frame  # The current frame.
        self.k: Link = HALT  # The continuation: all that waits for a value.
        self.value: Value = UNSPECIFIED  # The value last found.
        self.operands: list[Value] = []  # The operator's value, and the operands' so far.

    def run(self, step: Step) -> Value:
        """Take steps until the continuation halts. Raises `Stop` if no handler takes an error."""
        while True:
            try:
                while step:
                    step = step()
                return self.value
            except BaseException as error:
                step = self.handle(self.as_stop(error))

    def handle(self, stop: Stop) -> Step:
        dynamic = self.runtime.dynamic
        if isinstance(stop, DepthLimitError) and RESCUE in dynamic.parameters:
            self.runtime.leftovers.clear()
            return self.call(dynamic.parameters[RESCUE], ErrorObject(str(stop), ()))
        if not isinstance(stop, Raised) or dynamic.handlers is None:
            raise failures.original(stop, self.handling) from None
        self.handling = failures.original(stop, self.handling)
        return self.call(self.runtime.builtin("%handle"), stop.payload)

    def as_stop(self, error: BaseException) -> Stop:
        return failures.located(error, self.runtime, self.node, self.frame, self.k)

    def interrupt(self, step: Step) -> Step:
        """Stop in the place of taking `step`, in such a way that it can be taken later."""
        assert step
        name = step.__name__
        operands = self.operands
        value = self.value
        if name == "resume":  # The node has made itself wait for a value that it already has.
            self.k = self.k[NEXT]

        def onward(machine: Machine) -> Step:
            machine.operands = list(operands)
            machine.value = value
            return machine.carry_on(machine.node, 1) if name == "resume" else cast("Step", getattr(machine, name))

        stop = failures.interruption()
        stop.onward = onward
        self.runtime.watchdog.interrupted_at = 0.0
        raise stop

    def give(self, value: Value) -> Step:
        self.value = value
        return self.resume

    def call(self, procedure: Value, *arguments: Value) -> Step:
        self.operands = [procedure, *arguments]
        return self.apply

    def wait(self, node: Node, state: object) -> None:
        """Make `node` wait in the current frame for the next value. `state` is how far it has got."""
        k = self.k
        frame = self.frame
        self.k = (node, frame, state, k, k[DEPTH] if k[FRAME] is frame else k[DEPTH] + 1)

    # Evaluating an expression.

    def evaluate(self) -> Step:
        node = self.node
        kind = type(node)
        if kind is Call or kind is Let:
            self.operands = []
            return self.gather()
        if kind is Ref:
            return self.variable(node)
        if kind is Const:
            return self.give(node.value)
        if kind is If:
            return self.test(node)
        if kind is Lambda:
            return self.make_procedure(node)
        if kind is Loop:
            return self.name_loop(node)
        if kind is Begin:
            return self.sequence(node, 0)
        if kind is Assign:
            self.wait(node, 1)
            self.node = node.value
            return self.evaluate
        return self.the_environment()

    def resume(self) -> Step:
        """Hand the value to the node that waits for it."""
        node, frame, state, self.k, _ = self.k
        if type(node) is Then:
            return node.resume(self, state)
        self.node = node
        self.frame = frame
        return self.carry_on(node, state)

    def carry_on(self, node: Any, state: Any) -> Step:
        kind = type(node)
        value = self.value
        if kind is Call or kind is Let:
            self.operands = [*state, value]
            return self.gather()
        if kind is If:
            branch = node.otherwise if value is FALSE else node.then
            self.node = branch or node
            return self.evaluate if branch else self.resume
        if kind is Begin:
            return self.sequence(node, state)
        return self.define(node) if node.defines else self.set(node)

    def test(self, node: If) -> Step:
        self.wait(node, 1)
        self.node = node.test
        return self.evaluate

    def sequence(self, node: Begin, index: int) -> Step:
        """Nothing waits for the last part, which is what makes a tail call."""
        if index + 1 < len(node.parts):
            self.wait(node, index + 1)
        self.node = node.parts[index]
        return self.evaluate

    def variable(self, node: Ref) -> Step:
        """Rule 2: the first binding on the way from the current frame to the global one."""
        self.value = look_up(node, self.search_from(node))
        return self.resume

    def search_from(self, node: Ref) -> Frame:
        return self.frame

    def make_procedure(self, node: Lambda) -> Step:
        """Rule 3: the text, and the current frame."""
        return self.give(make_closure(node, self.frame))

    def define(self, node: Assign) -> Step:
        """Rule 5: `define` binds in the current frame."""
        return self.assign(node, visible(self.frame))

    def set(self, node: Assign) -> Step:
        """Rule 5: `set!` changes the binding that rule 2 finds."""
        return self.assign(node, target(node.target, self.search_from(node.target)))

    def assign(self, node: Assign, frame: Frame) -> Step:
        result = value_in(frame, node.target) if node.gives_old else node.result
        store(frame, node.target, self.value, node.defines)
        return self.give(result)

    def name_loop(self, node: Loop) -> Step:
        """Rule 7: a named `let` makes a frame for its name."""
        frame = [node.scope, self.frame, UNASSIGNED]
        frame[FIRST_SLOT] = make_closure(node.procedure, frame)
        return self.give(frame[FIRST_SLOT])

    def expand_in(self, frame: Frame) -> None:
        """A top-level form is about to be expanded for `frame`, which may give that a macro."""
        self.node = Node()
        self.frame = frame

    def will_run(self, tree: Node) -> None:
        """That form has been expanded."""

    def the_environment(self) -> Step:
        make_private(visible(self.frame))
        return self.give(Environment(visible(self.frame)))

    def gather(self) -> Step:
        """Rule 9: the parts of a call or a `let`, from left to right unless the dialect says otherwise."""
        node = self.node
        operands = self.operands
        if len(operands) < len(node.order):
            self.wait(node, tuple(operands))
            self.node = node.order[len(operands)]
            return self.evaluate
        if node.backwards:
            operands.reverse()
        return self.apply if type(node) is Call else self.enter_let(node)

    def enter_let(self, node: Let) -> Step:
        """Rule 7: one new frame, whose parent is the current one."""
        return self.enter([node.scope, self.frame, *self.operands, *node.scope.blanks], node.body, None)

    def enter(self, frame: Frame, body: Node, procedure: Closure | None) -> Step:
        """Rules 1 and 10: a frame is its scope, its parent, its values, and a blank for each name it will define."""
        self.node = body
        self.frame = frame
        self.operands = []
        return self.evaluate

    # Applying a procedure.

    def apply(self) -> Step:
        procedure, *arguments = self.operands
        kind = type(procedure)
        if kind is Closure:
            if not procedure.code.accepts(arguments):
                raise failures.wrong_count(procedure, arguments)
            if self.k[DEPTH] > self.runtime.limits.depth:
                raise failures.too_deep(self.runtime.limits)
            return self.apply_closure(procedure, procedure.frame, arguments)
        if isinstance(procedure, Primitive):
            if not procedure.signature.accepts(len(arguments)):
                raise failures.wrong_count(procedure, arguments)
            return self.apply_primitive(procedure, arguments)
        if kind is Continuation:
            return self.jump(procedure.frame, arguments)
        if kind is CaseLambda:
            for clause in procedure.frame:
                if clause.code.accepts(arguments):
                    return self.call(clause, *arguments)
            raise failures.wrong_count(procedure, arguments)
        raise failures.not_a_procedure(procedure, arguments)

    def apply_closure(self, procedure: Closure, parent: Frame, arguments: list[Value]) -> Step:
        """Rule 4: one new frame. Its `parent` is the procedure's frame, and not the caller's."""
        code = procedure.code
        if code.rest or code.optional:
            arguments = code.in_order(arguments) if code.scope.keywords else arguments
            named = code.required + code.optional
            arguments += [DEFAULT_OBJECT] * (named - len(arguments))
            arguments[named:] = [make_list(arguments[named:])] if code.rest else []
        return self.enter([code.scope, parent, *arguments, *code.scope.blanks], code.body, procedure)

    def apply_primitive(self, procedure: Primitive, arguments: list[Value]) -> Step:
        """Rule 6: no frame."""
        try:
            if procedure.control:
                return procedure.control(self, *arguments)
            self.value = procedure.code.run(procedure.frame, *arguments)
        except (Stop, ArithmeticError) as error:
            raise failures.blame(procedure, error) from None
        return self.resume

    def jump(self, destination: tuple[Link, Dynamic], arguments: Sequence[Value]) -> Step:
        """Go on from a continuation, running the `dynamic-wind` thunks on the way there."""
        origin = self.k
        self.k, dynamic = destination
        self.value = arguments[0] if len(arguments) == 1 else Values(tuple(arguments))
        return self.leave(origin, dynamic)

    def leave(self, origin: Link, dynamic: Dynamic) -> Step:
        """`origin` is the continuation that the jump gives up."""
        thunks = thunks_between(self.runtime.dynamic, dynamic)
        may_catch = any(outside.handlers for _, outside in thunks)
        return self._rewind(Rewinding(thunks, 0, dynamic, self.value, self.frame, origin if may_catch else None))

    def _rewind(self, state: Rewinding) -> Step:
        self.frame = state.frame
        if state.done == len(state.thunks):
            self.runtime.set_dynamic(state.dynamic)
            return self.give(state.value)
        thunk, outside = state.thunks[state.done]
        self.runtime.dynamic = Dynamic(outside.wind, outside.handlers, outside.parameters, shielded=True)
        self.k = push(REWIND, None, state._replace(done=state.done + 1), self.k)
        return self.call(thunk)


REWIND = Then(Machine._rewind)
