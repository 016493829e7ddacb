"""What the machine does beside the rules: continuations as values, `eval` and tracing."""

from __future__ import annotations

from ..data.frames import SCOPE, Frame
from ..data.printer import brief
from ..data.procedures import Closure, Code, Continuation
from ..data.values import UNSPECIFIED, Value
from ..syntax.datum import Form
from ..syntax.expander import Expander
from .compiler.calls import jump
from .continuation import CALLER, DEPTH, NODE, STATE, Link, Then, links, push
from .machine import Machine, Step
from .state import Dynamic

_JUMP = Code(jump)


def capture(k: Link, dynamic: Dynamic) -> Continuation:
    continuation = Continuation()
    continuation.code, continuation.frame = _JUMP, (k, dynamic)
    return continuation


def evaluate_forms(machine: Machine, forms: list[Form], frame: Frame) -> Step:
    """Expand and evaluate each form in turn, the last in tail position."""
    return _next_form(machine, (forms, 0, frame, None)) if forms else machine.give(UNSPECIFIED)


def _next_form(machine: Machine, state: tuple[list[Form], int, Frame, Expander | None]) -> Step:
    forms, index, frame, shared = state
    runtime = machine.runtime
    # Forms spliced from one form share its budget, or a macro could make new ones for ever.
    expander = shared or runtime.new_expander()
    while True:
        if index + 1 < len(forms):
            machine.k = push(_NEXT_FORM, None, (forms, index + 1, frame, shared), machine.k)
        machine.expand_in(frame)
        expanded = expander.toplevel(forms[index], frame[SCOPE])
        if not isinstance(expanded, list):
            machine.node = expanded
            if not machine.k[DEPTH]:
                machine.recent = expanded
            return machine.evaluate
        if not expanded:
            return machine.give(UNSPECIFIED)
        forms, index, shared = expanded, 0, expander


def note_call(machine: Machine, procedure: Closure, arguments: list[Value]) -> None:
    """Before a call: remember who called a built-in written in Scheme, and print the call if it is traced."""
    code = procedure.code
    if code.keeps and not machine.frame[SCOPE].builtin:
        machine.k = push(CALLER, machine.frame if code.keeps == "frame" else None, machine.node, machine.k)
    if code.traced and procedure in machine.runtime.traced:
        _trace(machine, procedure, arguments)


def _trace(machine: Machine, procedure: Closure, arguments: list[Value]) -> None:
    depth = next((k[STATE] + 1 for k in links(machine.k) if k[NODE] is _TRACE), 0)
    call = " ".join([procedure.code.name or "lambda", *map(brief, arguments)])
    machine.runtime.console_out.write(f"{_margin(depth)}({call})\n")
    machine.k = (_TRACE, None, depth, machine.k, machine.k[DEPTH] + 1)


def _margin(depth: int) -> str:
    return "| " * depth if depth <= 20 else "| " * 20 + f"[{depth}] "


def _traced_return(machine: Machine, depth: int) -> Step:
    machine.runtime.console_out.write(f"{_margin(depth)}=> {brief(machine.value)}\n")
    return machine.give(machine.value)


_NEXT_FORM = Then(_next_form)
_TRACE = Then(_traced_return)
