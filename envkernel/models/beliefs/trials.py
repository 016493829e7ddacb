"""Running a program as a believer would, and undoing all that it did."""

from __future__ import annotations

from typing import NamedTuple

from ...data.errors import Exit, LimitError
from ...data.printer import glimpse
from ...syntax.datum import Form
from ..errors.report import Failure
from ..recordings.detail import RULES
from ..recordings.recording import Recording
from ..recordings.running import record
from ..running.sandbox import Outside, Sandbox, trying
from ..running.session import Session
from .catalogue import BELIEFS, Belief

ERROR = "error"
_MOST_STEPS = 250  # A quiz on a longer run gets no diagnosis, since each belief runs it again.
_LEAST_CALLS = 500
_CALLS_PER_TRUE_CALL = 10  # A belief that needs more than this has no answer.


class Forecast(NamedTuple):
    """`answer` is the value as it prints, or ERROR. It is None if the run met a limit or could not be tried."""

    answer: str | None
    recording: Recording | None
    calls: int
    failure: Failure | None


def is_an_error(failure: Failure) -> bool:
    """Whether the program itself is at fault, so that "an error" is its result."""
    return failure.is_outcome and not issubclass(failure.report.kind, LimitError | Outside | Exit)


def forecast(session: Session, forms: list[Form], belief: Belief | None, calls: int, steps: int = 0) -> Forecast:
    """With no belief, by the true rules. It may make so many `calls`, and so many `steps` are recorded."""
    is_dynamic = bool(belief and not belief.rules)
    recording = None
    failure = None
    with trying(Sandbox(session, calls)) as sandbox:
        sandbox.keep(session.names, "shown")
        sandbox.keep(session.machine, "variation", "memory")
        session.machine.variation = belief.rules if belief else None
        if steps:
            recording, value, failure = record(session, forms, steps, is_dynamic, detail=RULES)
        else:
            try:
                value = session.run(forms, is_dynamic)
            except Failure as error:
                failure = error
        if failure and not failure.is_outcome:
            raise failure
        answer = (ERROR if is_an_error(failure) else None) if failure else glimpse(value, 300)
        return Forecast(answer, recording, calls - sandbox.fuel, failure)


def forecasts(session: Session, forms: list[Form], truth: Forecast, steps: int = 0) -> dict[Belief, Forecast]:
    """Of the beliefs that have an answer."""
    calls = _LEAST_CALLS + _CALLS_PER_TRUE_CALL * truth.calls
    found = {belief: forecast(session, forms, belief, calls, steps) for belief in BELIEFS.values()}
    return {belief: each for belief, each in found.items() if each.answer is not None}


def other_answers(session: Session, forms: list[Form], calls: int) -> tuple[str, dict[Belief, str]]:
    """The true answer, and that of each belief which gives another."""
    truth = forecast(session, forms, None, calls)
    if truth.answer is None:
        assert truth.failure
        raise truth.failure
    found = forecasts(session, forms, truth)
    return truth.answer, {belief: str(each.answer) for belief, each in found.items() if each.answer != truth.answer}


class Rivals(NamedTuple):
    """Recorded trials from one state: by the true rules, and by each belief that has an answer."""

    truth: Forecast
    others: dict[Belief, Forecast]


def rivals_of(session: Session, forms: list[Form]) -> Rivals:
    truth = forecast(session, forms, None, 4 * _MOST_STEPS, _MOST_STEPS)
    can_be_tried = truth.answer is not None and truth.recording and truth.recording.complete
    return Rivals(truth, forecasts(session, forms, truth, 2 * _MOST_STEPS) if can_be_tried else {})
