"""The calls that are pending in a continuation, in words."""

from __future__ import annotations

from functools import partial
from itertools import islice
from typing import NamedTuple

from ...data.atoms import symbol_text
from ...data.frames import PARENT, SCOPE, Frame, bindings
from ...data.printer import brief, count
from ...data.procedures import CaseLambda, Closure, Continuation, Parameter, Primitive, procedure_name
from ...data.source import Span
from ...runtime.callers import is_promise
from ...runtime.continuation import CALLER, DEPTH, FRAME, NODE, OMITTED, STATE, Link, links
from ...runtime.modes import REPORT

_LONGEST_CYCLE = 5
_MOST_LINES = 20
_MOST_ARGUMENTS = 8
_READ_AT_EACH_END = 100_000


class Pending(NamedTuple):
    """A call, and where in it the program is. With no `frame` it stands for `weight` calls that were not read."""

    frame: Frame | None
    span: Span | None
    weight: int = 1


def activation(frame: Frame | None) -> Frame | None:
    """The frame of the procedure call or promise whose body `frame` belongs to. What `eval` runs belongs to none."""
    if frame is None or frame[SCOPE].builtin:
        return None
    while frame[PARENT] is not None:
        if frame[SCOPE].kind == "call" or is_promise(frame):
            return frame
        if frame[SCOPE].is_for_eval:
            break
        frame = frame[PARENT]
    return None


def call_text(frame: Frame, width: int = 30, reveal: bool = True) -> str:
    """A parameter that the text may change is written by its name, since what it was given is not kept."""
    scope = frame[SCOPE]
    if scope.kind != "call":
        return "a promise being forced" if scope.kind == "hidden" else str(scope.label)
    words = []
    changed = []
    for name, variable in islice(scope.variables.items(), min(scope.parameters, _MOST_ARGUMENTS)):
        text = argument_text(frame[variable.slot], width, reveal)
        words.append(scope.as_written(name, symbol_text(name.name) if variable.assigned else text))
        if variable.assigned:
            changed.append(f"{symbol_text(name.name)} is now {text}")
    if scope.parameters > _MOST_ARGUMENTS:
        words.append("…")
    if scope.rest:
        words.insert(len(words) - 1, ".")
    call = f"({' '.join(['λ' if scope.label == 'lambda' else scope.label, *words])})"
    return f"{call}, where {' and '.join(changed)}" if changed else call


def argument_text(value: object, width: int, reveal: bool = True) -> str:
    """A value in a call, where a procedure is best known by its name, or else as λ."""
    if isinstance(value, Closure | CaseLambda | Primitive) and type(value) is not Parameter:
        return procedure_name(value) or "λ"
    return brief(value, max(width, 30 if type(value) is Continuation else 16), reveal)


def span_of(link: Link) -> Span | None:
    span: Span | None = (link[STATE] if link[NODE] is CALLER else link[NODE]).span
    return span


def _waiting_frame(link: Link) -> Frame | None:
    """A `guard` keeps nothing of its caller but its clauses, which will run there."""
    frame: Frame | None = link[FRAME]
    if frame and frame[SCOPE].builtin and frame[SCOPE].kind != "call" and frame[PARENT][SCOPE].label == "%guard":
        _, clauses = (value for _, value in bindings(frame[PARENT]))
        frame = clauses.frame
    return frame


def pending(frame: Frame, span: Span | None, k: Link) -> list[Pending]:
    """Innermost first."""
    chain = list(links(k))
    if len(chain) > 2 * _READ_AT_EACH_END:
        skipped = chain[_READ_AT_EACH_END][DEPTH] - chain[-_READ_AT_EACH_END][DEPTH]
        chain[_READ_AT_EACH_END:-_READ_AT_EACH_END] = [(OMITTED, None, skipped, None, 0)]
    last = activation(frame)
    found = [Pending(last, span)] if last else []
    for link in chain:
        if link[NODE] is OMITTED:
            found.append(Pending(None, None, link[STATE]))
        elif link[NODE] is not REPORT and (call := activation(_waiting_frame(link))) and call is not last:
            found.append(Pending(last := call, span_of(link)))
    return found


def _repeats(calls: list[Pending], start: int) -> tuple[int, int]:
    """The length of the cycle of procedures that starts here, and where it stops repeating."""
    for period in range(1, _LONGEST_CYCLE + 1):
        cycle = [call.frame and call.frame[SCOPE].origin for call in calls[start : start + period]]
        end = start + period
        for call in islice(calls, end, None):
            if call.frame and call.frame[SCOPE].origin not in cycle:
                break
            end += 1
        if end - start > max(6, 3 * period) and end <= len(calls):
            return period, end
    return 0, start + 1


def _fold(calls: list[Pending]) -> str:
    labels = dict.fromkeys(call.frame[SCOPE].label for call in calls[:1000] if call.frame)
    of = f" of {', '.join(labels)}" if 0 < len(labels) <= _LONGEST_CYCLE else ""
    about = "" if all(call.frame for call in calls) else "about "
    return f"… {about}{count(sum(call.weight for call in calls), 'more call')}{of} …"


def _line(call: Pending, reveal: bool) -> str:
    if call.frame is None:
        return _fold([call])
    return call_text(call.frame, reveal=reveal) + (
        f"  at {call.span.source.name}, line {call.span.line}" if call.span else ""
    )


def describe(calls: list[Pending], reveal: bool) -> list[str]:
    """One line for each call, with repeats folded."""
    line = partial(_line, reveal=reveal)
    lines: list[str] = []
    start = 0
    while start < len(calls):
        if len(lines) >= _MOST_LINES and len(calls) - start > 3:
            return [*lines, _fold(calls[start:-2]), *map(line, calls[-2:])]
        period, end = _repeats(calls, start)
        shown = max(3, period)
        if period:
            lines += [
                *map(line, calls[start : start + shown]),
                _fold(calls[start + shown : end - 1]),
                line(calls[end - 1]),
            ]
        else:
            lines.append(line(calls[start]))
        start = end
    return lines
