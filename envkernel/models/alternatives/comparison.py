"""One cell under substitution, lexical scope and dynamic scope, each from the same state."""

from __future__ import annotations

from typing import NamedTuple

from ...data.printer import glimpse
from ...syntax.datum import Form
from ..errors.report import Failure
from ..recordings.detail import SEARCHES
from ..recordings.recording import Lookup, Recording
from ..recordings.running import record
from ..recordings.sentences import PROMISES_STAY_LEXICAL
from ..running.sandbox import sandboxed
from ..running.session import Session
from .substitution import REWRITES_PER_STEP, substitute


class Outcome(NamedTuple):
    """`text` is the value, or else the error or why the model does not apply."""

    text: str
    is_value: bool
    recording: Recording | None = None


class Comparison(NamedTuple):
    substitution: Outcome
    lexical: Outcome
    dynamic: Outcome
    parting: str


def _failed(failure: Failure, recording: Recording | None = None) -> Outcome:
    if not failure.is_outcome:
        raise failure
    return Outcome(failure.report.message, False, recording)


def _by_substitution(session: Session, forms: list[Form], limit: int) -> Outcome:
    try:
        result = substitute(session, forms, REWRITES_PER_STEP * limit, keep_steps=False)
    except Failure as failure:
        return _failed(failure)
    return Outcome(result.result, result.outcome == "value")


def _by_frames(session: Session, forms: list[Form], limit: int, dynamic: bool) -> Outcome:
    with sandboxed(session, limit) as sandbox:
        sandbox.keep(session.names, "shown")  # The two runs name their frames alike, so that they can be compared.
        recording, value, failure = record(session, forms, limit, dynamic, detail=SEARCHES)
        return _failed(failure, recording) if failure else Outcome(glimpse(value, 300), True, recording)


def _search(lookup: Lookup) -> str:
    return f"the search that set! makes for {lookup.name}" if lookup.is_set else f"the lookup of {lookup.name}"


def _finding(lookup: Lookup, recording: Recording) -> str:
    return f"finds {lookup.value} in {recording.names[lookup.holder]}" if lookup.value else "finds no value"


def _parting(lexical: Recording, dynamic: Recording) -> str:
    for ours, theirs in zip(lexical.lookups, dynamic.lookups, strict=False):
        if ours.identity != theirs.identity:
            place = f" on line {ours.span.line} of {ours.span.source.name}" if ours.span else ""
            return (
                f"They first part at {_search(ours)}{place}: "
                f"lexical scope {_finding(ours, lexical)}, and dynamic scope {_finding(theirs, dynamic)}."
            )
        if (ours.name, ours.value) != (theirs.name, theirs.value):
            place = f" on line {ours.span.line}" if ours.span else ""
            return (
                f"They have parted by {_search(ours)}{place}, "
                "where the same binding holds different values: "
                f"lexical scope {_finding(ours, lexical)}, and dynamic scope {_finding(theirs, dynamic)}."
            )
    within = "" if lexical.complete and dynamic.complete else " that was recorded"
    return f"Every lookup{within} finds the same binding under lexical and dynamic scope."


def compare(session: Session, forms: list[Form], limit: int | None = None) -> Comparison:
    limit = limit or session.runtime.limits.steps
    substitution = _by_substitution(session, forms, limit)
    lexical, dynamic = (_by_frames(session, forms, limit, each) for each in (False, True))
    assert lexical.recording and dynamic.recording
    notes = [note for note in dynamic.recording.notes if note == PROMISES_STAY_LEXICAL]
    return Comparison(
        substitution, lexical, dynamic, " ".join([_parting(lexical.recording, dynamic.recording), *notes])
    )
