"""The stepper's words for what moves control: jumps, raising, `amb` and `parameterize`.

These are written in Scheme, in library/. Their steps are known by the helper that is applied, or by who jumps.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...data.atoms import symbol_text
from ...data.frames import PARENT, SCOPE, Frame, bindings, visible
from ...data.printer import condition_text, glimpse
from ...data.procedures import Closure, Continuation
from ...data.values import ErrorObject, Value, split_list
from ...runtime.callers import caller_of
from ...runtime.continuation import FRAME, links
from ...runtime.machine import Machine
from .sentences import excerpt, value_text


class JumpWords(NamedTuple):
    """`cause` completes "left by"."""

    sentence: str
    cause: str


def _written_in(frame: Frame) -> str:
    """The built-in whose own text is running in the frame, if any."""
    scopes = list(frame[SCOPE].chain()) if frame[SCOPE].builtin else []
    return scopes[-1].label if scopes else ""


def _form_behind(frame: Frame, keyword: str) -> str:
    """The user's form for which a built-in's frame was made, as in "the guard on line 3"."""
    caller = caller_of(frame)
    if caller is None or caller.node.span is None:
        return f"the {keyword}"
    keyword = caller.builtin if caller.node.rule == "application" else caller.node.rule or keyword
    return f"the {keyword} on line {caller.node.span.line}"


def _waiting_frame(machine: Machine) -> Frame:
    return next((link[FRAME] for link in links(machine.k) if link[FRAME]), machine.frame)


def _raised_text(raised: Value) -> str:
    return f"the error “{excerpt(condition_text(raised), 80)}”" if type(raised) is ErrorObject else value_text(raised)


def jump_of(machine: Machine) -> JumpWords:
    """The machine has just jumped, and its frame and operands are still those of the call that did."""
    operator, *operands = machine.operands or [None]
    jumper = _written_in(machine.frame)
    if jumper == "%amb":
        failed = _form_behind(machine.frame, "amb")
        return JumpWords(
            f"Fail: {failed} has no choice left, so go back to {_form_behind(_waiting_frame(machine), 'amb')}",
            "a failure",
        )
    if jumper == "%guard" and type(operator) is Continuation:
        return JumpWords(
            f"Pass on: no clause of {_form_behind(machine.frame, 'guard')} fits, so go back to the raise", "a raise"
        )
    if jumper == "%guard":
        guard = _form_behind(_waiting_frame(machine), "guard")
        return JumpWords(f"Catch: {guard} takes {_raised_text(operands[-1])}", "a raise")
    if type(operator) is not Continuation:
        return JumpWords("Leave: an error ends the call that Python or a macro made", "a raise")
    name = f"continuation {operator.number}" if operator.number else "the continuation"
    rest = "and the calls pending are again those that it remembers"
    return JumpWords(f"Jump: {name} takes {value_text(machine.value)}, {rest}", "a jump")


def _raise(machine: Machine, raised: Value) -> str:
    handler = machine.value
    if type(handler) is Closure and _written_in(handler.frame) == "%guard":
        return f"Raise {_raised_text(raised)}: the nearest handler is {_form_behind(handler.frame, 'guard')}"
    return f"Raise {_raised_text(raised)}: the nearest handler, {glimpse(handler)}, is called, and no call is left"


def _choose(machine: Machine, _: Value, every: Value, rest: Value) -> str:
    total = len(split_list(every)[0])
    number = total + 1 - len(split_list(rest)[0])
    choice = excerpt(rest.car.code.body_text, 40)
    return f"Choose {choice}: choice {number} of {total} in {_form_behind(machine.frame, 'amb')}"


def _name_of(parameter: Value, frame: Frame | None) -> str:
    while frame:
        for name, value in bindings(visible(frame)):
            if value is parameter:
                return symbol_text(name.name)
        frame = frame[PARENT]
    return parameter.signature.name.replace("parameter", "the parameter")


def _parameterize(machine: Machine, _: Value, parameter: Value, value: Value) -> str:
    if _written_in(machine.frame) != "%parameterize":
        return ""
    caller = caller_of(machine.frame)
    name = _name_of(parameter, caller.frame if caller else None)
    return f"Parameterize: while the body runs, ({name}) gives {value_text(value)}; no binding changes"


def _restore(machine: Machine, _: Value) -> str:
    return f"Restore: {_form_behind(machine.frame, 'parameterize')} has ended, and its parameters are as they were"


# For a helper that has just been applied: a function of the machine and its arguments, which may give a sentence.
# The recorder is not told of pure built-ins, so none of these is declared pure.
HELPERS: dict[str, Callable[..., str]] = {
    "%take-handler!": _raise,
    "%choose!": _choose,
    "%with-parameter": _parameterize,
    "%end-parameterize!": _restore,
}
