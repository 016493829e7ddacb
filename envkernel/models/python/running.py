"""Running a cell of Python once, for real, under the recorder."""

from __future__ import annotations

import ast
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

from ...data.source import Source, Span
from ...data.values import Foreign, Value, intern, make_list
from ...library.python.bridge import Bridge
from ...library.python.cells import PythonCell
from ...syntax.datum import Form
from ..errors.report import Failure
from ..recordings.detail import STEPS, Detail
from ..recordings.recording import Recording
from ..running.hosts import Nowhere, Tap
from ..running.session import Session
from . import sentences
from .programs import program_in
from .recorder import PythonRecorder
from .scopes import Region
from .values import error_text


class FirstCall:
    """A call of the function `name`, or with None of any, in whose frame the `test` is true. Raises `SyntaxError`."""

    def __init__(self, name: str | None, test: str | None) -> None:
        self.name = name
        self.test: CodeType | None = compile(test.strip(), "--when", "eval") if test else None
        call = f"a call of {name}" if name else "a call"
        self.event = f"{call} in whose frame {test} is true" if test else call

    def fires(self, frame: FrameType, region: Region) -> bool:
        """A test that fails, as where its names are not bound, counts as false."""
        named = frame.f_globals.get(self.name or "")
        is_named = type(named) is FunctionType and named.__code__ is frame.f_code
        if self.name not in (None, region.label) and not is_named:
            return False
        try:
            return self.test is None or bool(eval(self.test, {**frame.f_globals, **frame.f_locals}))
        except Exception:
            return False


class PythonRun(NamedTuple):
    """`place` and `rule` are about the error."""

    recording: Recording
    statements: list[Span]
    ends_in_expression: bool
    value: Any
    error: BaseException | None
    place: Span | None
    rule: str


class _Tee:
    def __init__(self, stream: Any, tap: Tap) -> None:
        self._stream = stream
        self._tap = tap

    def write(self, text: str) -> int:
        if not isinstance(text, str) or not self._tap.quiet:
            self._stream.write(text)
        self._tap.write(text, "stdout")
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def _tee(quiet: bool) -> Iterator[Tap]:
    tap = Tap(Nowhere(), quiet)
    outer = sys.stdout, sys.stderr
    try:
        sys.stdout, sys.stderr = (_Tee(stream, tap) for stream in outer)
        yield tap
    finally:
        sys.stdout, sys.stderr = outer
        tap.quiet = False  # The program may have kept a stream.


class PythonOptions(NamedTuple):
    """With `quiet`, what the program prints goes only into the recording."""

    limit: int
    detail: Detail = STEPS
    quiet: bool = False
    first: FirstCall | None = None


def record_python(source: Source, namespace: dict[str, Any], options: PythonOptions) -> PythonRun:
    """Raises only `SyntaxError`. Whatever stops the run is part of the result."""
    cell = PythonCell(source)
    value = None
    error = None
    is_lost = False
    with _tee(options.quiet) as tap:
        recorder = PythonRecorder(namespace, options.limit, options.detail, lambda: tap.size)
        tracer = recorder.tracer
        first = options.first
        recorder.step([f"Run unrecorded until {first.event}"] if first else ["Start in global"], None, None)
        if first:
            recorder.is_first = first.fires
            tracer.is_waiting = True
        try:
            try:
                tracer.start()
                value = cell.run(namespace)
            finally:
                is_lost = tracer.was_displaced
                tracer.stop()
        except BaseException as raised:
            error = raised
            tracer.stop()  # An interrupt may have cut the first one short.
        place, rule = sentences.place_and_rule(error, namespace) if error else (None, "")
        if not recorder.has_ended:
            _end(recorder, value, error, (place, rule), is_lost)
    program = program_in(cell.filename)
    statements = program.top.node.body if program else []  # type: ignore[attr-defined]
    spans = [program.span(each) for each in statements] if program else []
    ends_in_expression = bool(statements) and isinstance(statements[-1], ast.Expr)
    return PythonRun(_recording(recorder, first, tap), spans, ends_in_expression, value, error, place, rule)


def _end(
    recorder: PythonRecorder, value: Any, error: BaseException | None, why: tuple[Span | None, str], is_lost: bool
) -> None:
    if is_lost and (error is None or isinstance(error, Exception)):
        recorder.cannot_go_on("where the program caught an interrupt or set a tracer of its own")
    elif error:
        place, rule = why
        recorder.end(
            [f"Stop: nothing catches {error_text(error)}", f". {rule}" if rule else ""], place, has_failed=True
        )
    elif value is None:
        recorder.end(["Done"], None)
    else:
        text = recorder.ledger.text(recorder.graph.slot(value, recorder.ledger.now), 60)
        recorder.end([f"Done: the value is {text}"], None, value)


def _recording(recorder: PythonRecorder, first: FirstCall | None, tap: Tap) -> Recording:
    tracer = recorder.tracer
    starts = []
    if first:
        is_vain = tracer.is_waiting
        starts = [
            f"Nothing was recorded: there was never {first.event}."
            if is_vain
            else f"The recording starts at {first.event}."
        ]
    notes = [*starts]
    notes += [f"The recording stopped {recorder.why_cut}; the program ran on."] * bool(recorder.why_cut)
    notes += [sentences.THREADS] * tracer.met_threads + [sentences.UNKNOWN_TEXT] * tracer.met_unknown_text
    programs = dict.fromkeys(plan.program for plan in tracer.plans.values() if plan)
    return recorder.ledger.recording(
        notes,
        output=tap.text,
        complete=not recorder.why_cut,
        counts_all=not recorder.why_cut,
        start_notes=tuple(starts),
        mentions=tuple(mention for program in programs for mention in program.mentions()),
    )


def with_python(session: Session, action: Callable[[Bridge], Any], span: Span | None) -> Value:
    """Call `action` as a run of the session's, with its ports and within its limits."""
    call = make_list(
        [make_list([intern("quote"), each]) for each in (session.runtime.builtin("%python-cell"), Foreign(action))]
    )
    return session.run([Form(call, span)], frame=session.runtime.builtins.frame)


def record_in_session(
    session: Session, source: Source, options: PythonOptions, span: Span | None = None
) -> tuple[PythonRun, Failure | None]:
    """Raises `Failure` if nothing could be recorded."""
    runs: list[PythonRun] = []

    def action(bridge: Bridge) -> None:
        runs.append(record_python(source, bridge.namespace, options))
        if runs[0].error:
            raise runs[0].error

    try:
        with_python(session, action, span)
    except Failure as failure:
        if not runs:
            raise
        run = runs.pop()
        hints = (run.rule,) if run.rule else () if run.place else failure.report.hints
        failure.report = failure.report._replace(span=run.place or failure.report.span, hints=hints)
        return run, failure
    return runs.pop(), None
