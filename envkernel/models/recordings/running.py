"""Running Scheme forms under a recorder."""

from __future__ import annotations

from typing import NamedTuple

from ...data.printer import glimpse
from ...data.values import UNSPECIFIED, Value
from ...syntax.datum import Form
from ..errors.report import Failure
from ..running.hosts import Tap
from ..running.session import Session
from . import sentences
from .detail import QUIZ, Detail
from .expressions import ExpressionRecorder
from .recorder import Recorder
from .recording import Recording
from .trigger import Trigger


class RecordedRun(NamedTuple):
    recording: Recording
    value: Value
    failure: Failure | None


def record(
    session: Session,
    forms: list[Form],
    limit: int | None = None,
    dynamic: bool = False,
    quiet: bool = False,
    trigger: Trigger | None = None,
    detail: Detail = QUIZ,
) -> RecordedRun:
    """Run the forms once, for real. With `quiet`, what they print goes only into the recording."""
    runtime = session.runtime
    names = session.names
    machine = session.machine
    tap = Tap(runtime.host, quiet)
    kind = ExpressionRecorder if detail.sees_expressions else Recorder
    recorder = kind(session, limit or runtime.limits.steps, tap, detail)
    value = UNSPECIFIED
    failure = None
    slot = None

    def start() -> None:
        recorder.notes += [f"The recording starts at {trigger.event}."] if trigger else []
        if not trigger:
            machine.frame = session.here
        here = recorder.graph.frame(session.here, 0)
        recorder.step([f"Run unrecorded until {trigger.event}"] if trigger else ["Start in ", here], None)
        machine.observer = recorder

    with names.frozen(recorder.frames):
        try:
            if trigger:
                trigger.on_start = start
                machine.engine.awaited = trigger
                machine.engine.discard_all()
            else:
                start()
            runtime.host = tap
            value = session.run(forms, dynamic)
        except Failure as error:
            failure = error
        finally:
            runtime.host = tap.host
            machine.observer = None
            machine.engine.awaited = None
            if trigger:
                trigger.unmark()
        if trigger and not recorder.steps:
            recorder.notes.append(trigger.why_not)
            recorder.step([trigger.why_not], None)
        if not recorder.ended:
            shown = value is not UNSPECIFIED and not sentences.is_definition(forms[-1])
            slot = recorder.graph.slot(value, recorder.now) if shown else None
            recorder.end([f"Done: the value is {glimpse(value)}" if shown else "Done"], None, value)
        return RecordedRun(recorder.result(slot, dynamic), value, failure)
