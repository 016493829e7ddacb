"""An error as a learner should read it: the cause, the place, the pending calls, and a hint."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...data.errors import Exit, FormError, Interrupted, Raised, Stop
from ...data.frames import visible
from ...data.printer import condition_text
from ...data.source import Span
from ...runtime.callers import user_frame
from ...runtime.continuation import links
from ...runtime.failures import InternalError
from ..live import calls
from ..live.naming import Names
from ..live.tables import SMALL, Tables, chain_tables
from .hints import Diagnosis, diagnose
from .scene import StoppedRun


class Report(NamedTuple):
    kind: type[Stop]
    message: str
    span: Span | None = None
    hints: tuple[str, ...] = ()
    calls: tuple[str, ...] = ()
    chain: Tables | None = None
    closing: str = ""  # What can be done with the stopped run.
    diagnosis: Diagnosis | None = None

    @property
    def title(self) -> str:
        return self.kind.title


class Failure(Exception):
    """A run that stopped. `status` is set if the program itself asked to, with `exit`."""

    def __init__(self, report: Report, status: int | None = None) -> None:
        super().__init__(report.message)
        self.report = report
        self.status = status
        self.kept: Any = None  # The stopped run, for whoever wants to keep it.
        self.case: Any = None  # What is needed to look for a mend.

    @property
    def is_outcome(self) -> bool:
        """Whether this is how the program ends, and so a result for a model to show."""
        return self.report.kind not in (Interrupted, InternalError, FormError)


def message_of(stop: Stop) -> str:
    return (
        condition_text(stop.payload)
        if isinstance(stop, Raised)
        else "exit was called"
        if isinstance(stop, Exit)
        else str(stop)
    )


def plain_report(stop: Stop) -> Report:
    """For an error that arose outside any run."""
    return Report(type(stop), message_of(stop), stop.span, diagnose(stop, stop.span).hints(stop.span))


def report_of(stop: Stop, names: Names, fallback: Span | None, is_fresh: bool = False) -> Report:
    if stop.frame is None or isinstance(stop, InternalError):
        return plain_report(stop)
    places = (calls.span_of(link) for link in links(stop.continuation))
    span = stop.span or stop.node.span or next((place for place in places if place), fallback)
    frame = visible(user_frame(stop.frame, stop.continuation) or names.globals)
    pending = calls.pending(stop.frame, span, stop.continuation)
    diagnosis = diagnose(stop, span, StoppedRun(names, frame, pending, is_fresh))
    chain = None if frame is names.globals else chain_tables(names, frame, SMALL)
    described = tuple(calls.describe(pending, names.machine.runtime.reveals))
    return Report(type(stop), message_of(stop), span, diagnosis.hints(span), described, chain, diagnosis=diagnosis)
