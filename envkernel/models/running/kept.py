"""A run that has stopped, kept so that its frames can be opened and it can go on."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...data.errors import Breakpoint, Exit, FormError, Interrupted, LimitError, Raised, ReadError, Stop
from ...data.frames import PARENT, SCOPE, Frame
from ...data.source import Span
from ...data.values import UNSPECIFIED, Value, intern
from ...runtime.continuation import CALLER, FRAME, NEXT, NODE, OMITTED, STATE, Link, Then, links, push
from ...runtime.failures import InternalError
from ...runtime.machine import Machine, Step
from ...runtime.modes import ModalMachine
from ...runtime.processes import Scheduler
from ...runtime.state import Dynamic
from ...runtime.tails import TailCall
from ...syntax.core import Node, Ref, walk
from ...syntax.datum import Form
from ..live.calls import span_of
from ..live.naming import Names
from ..live.stack import Level, awaited, first_span, folded, levels, unmarked
from .lightening import lightened

_KEPT_AT_EACH_END = 60
_LARGE_SHARE = 0.125  # Of the memory limit. A run that has grown by more is not kept whole.
_OUTSIDE = intern("outside")


class Resumption(NamedTuple):
    """An expression, the frame that it was evaluated in if that is known, and what waits for its value."""

    node: Node
    frame: Frame | None
    k: Link
    dynamic: Dynamic


@dataclass(eq=False)
class KeptRun:
    """`marked` is the expression that the report points at. Without one, `why_not` says why the run cannot go on."""

    heading: str
    calls: list[Level]
    marked: Resumption | None = None
    why_not: str = ""
    exact: tuple[Resumption, Any] | None = None  # Where an interrupt found the machine, and how to take its next step.
    is_breakpoint: bool = False
    is_dynamic: bool = False
    processes: tuple[Scheduler, list[Any]] | None = None
    later_forms: list[Form] = field(default_factory=list)
    later_items: list[Any] = field(default_factory=list)  # What its cell holds after those forms.

    @property
    def frames(self) -> list[Frame]:
        return [level.frame for level in self.calls if level.frame]

    @property
    def needs_value(self) -> bool:
        return not (self.exact or self.is_breakpoint or (self.marked and self.marked.frame))

    def go_on(self, machine: ModalMachine, value: Value | None) -> Step:
        """Enter its winds again, and then give the marked expression the value, or else evaluate it again."""
        assert self.marked
        spot, onward = self.exact if self.exact and value is None else (self.marked, None)
        value = UNSPECIFIED if value is None and self.is_breakpoint else value

        def arrive(machine: ModalMachine, _: object) -> Step:
            machine.node = spot.node
            machine.frame = spot.frame or machine.frame
            if self.processes:
                machine.scheduler, waiting = self.processes
                machine.scheduler.waiting[:] = waiting
                machine.update_modes()
            if value is not None:
                return machine.give(value)
            return onward(machine) if onward else machine.evaluate

        return machine.jump((push(Then(arrive), None, None, spot.k), spot.dynamic), [UNSPECIFIED])


def _outside(frame: Frame | None) -> Dynamic | None:
    """The dynamic state around a built-in that has changed it. See library/scheme/control.scm."""
    while frame and frame[PARENT] is not None:
        if variable := frame[SCOPE].variables.get(_OUTSIDE):
            return frame[variable.slot]
        frame = frame[PARENT]
    return None


def _callers_frame(link: Link, tails: list[TailCall]) -> Frame | None:
    """A walk along a stream keeps only the place of its call."""
    call = link[STATE]
    outer = unmarked(link[NEXT])
    for each in tails:
        if each.node is call and unmarked(each.k) is outer:
            return each.frame
    scope = next((node.scope for node in walk(call) if type(node) is Ref), None)
    is_in_outer = outer[FRAME] and any(node is call for node in walk(awaited(outer)))
    return outer[FRAME] if is_in_outer and scope and scope.origin is outer[FRAME][SCOPE].origin else None


def _marked(stop: Stop, tails: list[TailCall]) -> Resumption | None:
    """Inside a built-in that is written in Scheme, it is the user's call of that."""
    if not stop.frame[SCOPE].builtin:
        frame = None if isinstance(stop, FormError | ReadError) else stop.frame
        return Resumption(stop.node, frame, stop.continuation, stop.dynamic)
    dynamic = _outside(stop.frame) or stop.dynamic
    for link in links(stop.continuation):
        if link[NODE] is CALLER:
            return Resumption(link[STATE], link[FRAME] or _callers_frame(link, tails), link[NEXT], dynamic)
        if span_of(link):
            return Resumption(link[NODE], link[FRAME], link[NEXT], dynamic)
        dynamic = _outside(link[FRAME]) or dynamic
    return None


def _why_not(stop: Stop, machine: Machine) -> str:
    runtime = machine.runtime
    if isinstance(stop, LimitError):
        return "it met a limit"
    if runtime.watchdog.grown > _LARGE_SHARE * (runtime.limits.memory << 20):
        return "it held too much memory"
    if any(link[NODE] is OMITTED for link in links(stop.continuation)):
        return "it was too deep to keep whole"
    return ""


def kept_run(stop: Stop, heading: str, span: Span | None, names: Names) -> KeptRun | None:
    """None if nothing was running, as when a top-level form has the wrong shape."""
    machine = names.machine
    if stop.frame is None or stop.continuation is None or isinstance(stop, InternalError | Exit):
        return None
    tails = machine.engine.tails.latest_first()
    calls = levels(stop.frame, stop.span or first_span(stop.node) or span, stop.continuation, tails)
    if isinstance(stop, FormError | ReadError) and len(calls) == 1 and calls[0].frame is names.globals:
        return None
    if why_not := _why_not(stop, machine):
        ends = lightened(folded(calls, _KEPT_AT_EACH_END, _KEPT_AT_EACH_END), names)
        return KeptRun(heading, ends, why_not=f"{why_not}, so only its two ends were kept")
    if stop.is_nested:
        return KeptRun(heading, calls, why_not="it stopped inside a call that Python or a macro had made")
    onward = stop.onward if isinstance(stop, Interrupted) else None
    marked = _marked(stop, tails)
    if marked is None or not (onward or isinstance(stop, Raised | Breakpoint)):
        return KeptRun(heading, calls, why_not="it stopped in the middle of one operation")
    kept = KeptRun(heading, calls, marked, is_breakpoint=isinstance(stop, Breakpoint))
    kept.is_dynamic = machine.dynamic_scope is not None
    if onward:
        kept.exact = (Resumption(stop.node, stop.frame, stop.continuation, stop.dynamic), onward)
    if machine.scheduler:
        kept.processes = (machine.scheduler, list(machine.scheduler.waiting))
    return kept
