"""What the machine does beside the rules: continuations as values, and running forms."""

from __future__ import annotations

from typing import NamedTuple

from ..data.frames import PARENT, SCOPE, Frame, Scope
from ..data.printer import Style
from ..data.procedures import Closure, Code, Continuation
from ..data.values import UNSPECIFIED, Value, Values
from ..syntax.datum import Form
from ..syntax.expander import Expander
from .compiler.calls import jump
from .continuation import CALLER, DEPTH, Link, Then, push
from .machine import Machine, Step
from .state import Runtime
from .tracing import trace_call

_JUMP = Code(jump)


def capture(k: Link, runtime: Runtime, receiver: Value = None) -> Continuation:
    """`receiver` is the procedure that `call/cc` will give it to."""
    continuation = Continuation()
    continuation.code = _JUMP
    continuation.frame = (k, runtime.dynamic)
    if receiver is None or (type(receiver) is Closure and receiver.code.scope.builtin and not receiver.code.name):
        continuation.number = 0
    else:
        continuation.number = runtime.continuations_made = runtime.continuations_made + 1
    return continuation


class _Forms(NamedTuple):
    """`echo` is the style in which to print each value, if any. Forms spliced from one form share its `expander`."""

    forms: list[Form]
    at: int
    frame: Frame
    echo: Style | None
    expander: Expander | None = None


def evaluate_forms(machine: Machine, forms: list[Form], frame: Frame, echo: Style | None = None) -> Step:
    """Expand and evaluate each form in turn, the last in tail position."""
    if frame[PARENT] is not None:
        frame = [Scope(frame[SCOPE], "hidden"), frame]
        frame[SCOPE].is_for_eval = True
    return _next_form(machine, _Forms(forms, 0, frame, echo)) if forms else machine.give(UNSPECIFIED)


def _next_form(machine: Machine, state: _Forms) -> Step:
    forms, index, frame, echo, shared = state
    expander = shared or machine.runtime.new_expander()  # With a new budget, a macro could make forms for ever.
    while True:
        if index + 1 < len(forms):
            machine.k = push(_NEXT_FORM, None, _Forms(forms, index + 1, frame, echo, shared), machine.k)
        machine.expand_in(frame)
        expanded = expander.toplevel(forms[index], frame[SCOPE])
        if not isinstance(expanded, list):
            machine.will_run(expanded)
            machine.node = expanded
            if not machine.k[DEPTH]:
                machine.top_form = expanded
            if echo and not expanded.rule.startswith("define"):
                machine.k = push(_ECHO, None, echo, machine.k)
            return machine.evaluate
        if not expanded:
            return machine.give(UNSPECIFIED)
        forms = expanded
        index = 0
        shared = expander


def _echo(machine: Machine, style: Style) -> Step:
    value = machine.value
    runtime = machine.runtime
    for each in value.several if type(value) is Values else (value,):
        if each is not UNSPECIFIED:
            runtime.console_out.write(style.echo(each, runtime.output_limit) + "\n")
    return machine.give(value)


def note_call(machine: Machine, procedure: Closure, arguments: list[Value]) -> None:
    """Before a call: remember who called a built-in written in Scheme, and print the call if it is traced."""
    code = procedure.code
    if code.keeps and not machine.frame[SCOPE].builtin:
        machine.k = push(CALLER, machine.frame if code.keeps == "frame" else None, machine.node, machine.k)
    if code.traced and procedure in machine.runtime.traced:
        trace_call(machine, procedure, arguments)


_NEXT_FORM = Then(_next_form)
_ECHO = Then(_echo)
