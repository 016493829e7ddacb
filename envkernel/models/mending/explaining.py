"""A failed form is run again, unseen. If it fails in just the same way, that run is the evidence."""

from __future__ import annotations

import math
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from ...data.errors import (
    ArgumentError,
    CallError,
    DepthLimitError,
    LimitError,
    MemoryLimitError,
    ProgramError,
    Stop,
    TimeLimitError,
)
from ...data.source import Span
from ...data.stack import with_room
from ...data.values import FALSE
from ...runtime.watchdog import OutOfMemory
from ...syntax.core import Call, text_of
from ...syntax.outline import Fragment, fragment_at
from ..errors.hints import Diagnosis
from ..errors.mends import place_of
from ..errors.report import Failure, Report, message_of
from ..recordings.sentences import excerpt
from ..running.sandbox import sandboxed
from ..running.session import FailedForm
from .bench import Bench, OutOfSteps
from .choosing import Attempt, attempts, chosen
from .edits import Evidence, lone_symbols, proposals
from .scripts import Script, is_definition, scripts_for
from .shapes import Vocabulary
from .tracing import Evaluation, Tracer
from .trail import MOST_PLACES, Hop, bad_operand, follow, in_words

_RUNAWAYS = (DepthLimitError, MemoryLimitError, TimeLimitError)
_MOST_CALLS = 3
_AROUND_A_RUNAWAY = 40
_PYTHON_FRAMES = 3000


class Rerun(NamedTuple):
    """`script` has only the forms that could be run again. `open` has the unfinished evaluations, innermost first."""

    script: Script
    stop: Stop
    open: list[Evaluation]
    hops: list[Hop]


def _replay(bench: Bench, script: Script) -> Rerun | None:
    machine = bench.session.machine
    kept = []
    with bench.undoing():
        machine.observer = tracer = Tracer(machine)
        for form in script.forms[: script.failing]:
            if bench.run(form).stop is None:
                kept.append(form)
            elif is_definition(form):
                return None
        stop = bench.run(script.forms[script.failing]).stop
        if stop is None:
            return None
        found = [tracer.innermost(stop.continuation)] if stop.continuation else []
        while found and found[-1]:
            found.append(found[-1].outer)
        open_ = [each for each in found if each]
        hops = follow(bad_operand(stop, open_[0]), tracer) if open_ else []
    return Rerun(Script([*kept, *script.forms[script.failing :]], len(kept)), stop, open_, hops)


def _is_same(replay: Rerun, report: Report) -> bool:
    if report.kind in _RUNAWAYS:
        return isinstance(replay.stop, LimitError)
    stop = replay.stop
    spans = [stop.span, stop.node.span, *(each.node.span for each in replay.open[:1])]
    return message_of(stop) == report.message and report.span in spans


def _fragments(spans: list[Span | None]) -> list[Fragment]:
    return [fragment for span in dict.fromkeys(spans) if span and (fragment := fragment_at(span))]


def _cycle(replay: Rerun) -> list[Evaluation]:
    """Of a runaway, one of each of the expressions that it is always inside."""
    inner = replay.open[:_AROUND_A_RUNAWAY]
    nodes = [each.node for each in inner]
    return list({each.node: each for each in inner if nodes.count(each.node) > 1}.values())


def _recursive_calls(replay: Rerun) -> list[Evaluation]:
    return [each for each in _cycle(replay) if type(each.node) is Call and len(each.parts) > len(each.operands)]


def _endless(replay: Rerun, error: Span | None) -> list[str]:
    facts = []
    for each in _cycle(replay):
        test = each.parts[0] if each.node.rule in ("if", "cond") and each.parts else None
        if test and test.node.form and test.node.span:
            times = [other.parts[0].value is FALSE for other in replay.open if other.node is each.node and other.parts]
            verdict = "was false every time" if all(times) else "was true every time" if not any(times) else ""
            text = excerpt(text_of(test.node.form), 40)
            facts += [f"The test {text} on {place_of(test.node.span, error)} {verdict}."] if verdict else []
    for call in _recursive_calls(replay)[:1]:
        if call.node.form and call.node.span:
            facts.append(
                f"It keeps calling {excerpt(text_of(call.node.form), 40)}, on {place_of(call.node.span, error)}."
            )
    return facts[-MOST_PLACES:]


def _evidence(replay: Rerun, report: Report, known: Vocabulary) -> Evidence | None:
    failing = fragment_at(report.span) if report.span else None
    if failing is None:
        return None
    trail = [
        span
        for hop in replay.hops
        for span in (hop.span, hop.at.node.span)
        if hop.at.node.rule != "define" or span is hop.span
    ]
    pending = (each.node.span for each in replay.open[1:] if each.node.rule == "application")
    calls = list(islice(dict.fromkeys(pending), _MOST_CALLS))
    if report.kind in _RUNAWAYS:
        calls += [each.node.span for each in _cycle(replay)]
    gaps = _fragments([hop.span for hop in replay.hops if hop.is_gap])
    spans = [form.span for form in replay.script.forms]
    led_to_it = _fragments(spans[: replay.script.failing + 1])
    gap = gaps[0] if gaps else None
    return Evidence(
        replay.stop, failing, _fragments([*trail]), _fragments(calls), gap, led_to_it, _fragments(spans), known
    )


def _must_run(replay: Rerun, report: Report) -> Span | None:
    """The call that a mend has to put right, and not just avoid."""
    if report.kind in _RUNAWAYS:
        return next((call.node.span for call in _recursive_calls(replay)), None)
    return report.span if isinstance(replay.stop, ArgumentError | CallError) else None


def _twins(tried: list[Attempt], evidence: Evidence, error: Span | None) -> list[str]:
    """Either of two symbols could be the misspelt one."""
    working = [each.mend.span for each in tried if each.outcome == "ends"]
    for one, other in lone_symbols(evidence.program):
        if one.span in working and other.span in working:
            places = [f"{each.text} on {place_of(each.span, error)}" for each in (one, other)]
            return [f"{' and '.join(places)} were perhaps meant to be one symbol: with either for both, it runs."]
    return []


def _hints(case: FailedForm, report: Report, diagnosis: Diagnosis) -> tuple[str, ...]:
    bench = Bench(case.session)
    error = report.span
    replay = evidence = None
    tried = []
    with suppress(OutOfSteps):
        replays = (_replay(bench, script) for script in scripts_for(case))
        replay = next((each for each in replays if each and _is_same(each, report)), None)
        evidence = _evidence(replay, report, Vocabulary(case.session)) if replay else None
        if replay and evidence:
            mends = [*filter(None, [diagnosis.mend]), *proposals(evidence)]
            tried = attempts(bench, replay.script, mends, _must_run(replay, report))
    if replay is None or evidence is None:
        return report.hints
    if mend := chosen(tried) or diagnosis.mend:
        gaps = [hop for hop in replay.hops if hop.is_gap and not hop.words.startswith("It is")]
        return (*in_words(gaps, error, 1), mend.words(error))
    twins = _twins(tried, evidence, error)
    trail = (
        _endless(replay, error)
        if report.kind in _RUNAWAYS
        else in_words(replay.hops, error, 1 if twins else MOST_PLACES)
    )
    is_told = any(hop.is_gap for hop in replay.hops) and isinstance(replay.stop, ArgumentError)
    return (*trail, *twins, *(fact for fact in diagnosis.facts if not (is_told and fact == replay.stop.hint)))


def explained(failure: Failure) -> Report:
    """Its report, with what trial runs can add. An interrupt ends those, and leaves the report as it was."""
    report = failure.report
    case = failure.case
    diagnosis = report.diagnosis
    is_a_mistake = issubclass(report.kind, (ProgramError, *_RUNAWAYS)) and not report.message.startswith("Check failed")
    if case is None or diagnosis is None or diagnosis.is_settled or not is_a_mistake:
        return report
    watchdog = case.session.runtime.watchdog
    try:
        watchdog.is_patient = False
        with sandboxed(case.session, 1):  # No limit can cut this one's ending short, and that ends the others.
            hints = watchdog.watch(partial(with_room, _PYTHON_FRAMES, _hints, case, report, diagnosis), math.inf)
    except (KeyboardInterrupt, OutOfMemory, RecursionError):
        return report
    return report._replace(hints=hints)
