"""Running the code of a cell for a view, in whichever language it is."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import NamedTuple, TypeAlias

from ...data.collector import collector_put_off
from ...data.errors import FormError
from ...data.source import Source, Span
from ...data.values import UNSPECIFIED, Foreign, String, Value
from ...models.beliefs.trials import is_an_error
from ...models.python import FirstCall, PythonOptions
from ...models.recordings.detail import QUIZ, Detail
from ...models.recordings.recording import Recording
from ...models.recordings.running import record
from ...models.recordings.sentences import is_definition
from ..cells import Invocation
from ..workspace import Workspace
from .registry import code_of, is_dynamic, limit_of, session_for
from .starting import trigger_of

_Magic: TypeAlias = Callable[[Workspace, Invocation], None]


class CellRun(NamedTuple):
    """With `is_error`, that it fails is the result of its last expression."""

    recording: Recording
    forms: list[Span | None]
    value: Value
    failure: BaseException | None
    is_error: bool

    def finish(self, notebook: Workspace) -> None:
        if self.failure:
            raise self.failure
        notebook.value = self.value


def python_in(call: Invocation) -> Invocation | None:
    """The `%%python` line, if the code below the magic is Python."""
    first = call.body[0] if call.body else None
    return first if isinstance(first, Invocation) and first.magic.raw else None


def uncollected(magic: _Magic) -> _Magic:
    """A recording is many objects, which all go when the magic ends. No watchdog minds the garbage of a Python cell."""

    @wraps(magic)
    def run(notebook: Workspace, call: Invocation) -> None:
        with nullcontext() if python_in(call) else collector_put_off():
            magic(notebook, call)

    return run


def python_source(line: Invocation) -> Source:
    """Empty lines take the place of the magics, so that its lines have their numbers."""
    source = line.span.source
    return Source(source.name, "\n" * (line.span.line - 1) + source.text[line.span.end :])


def _first_call(call: Invocation) -> FirstCall | None:
    name = call.flags.get("--from")
    form = call.expressions.get("--when")
    if form and type(form.datum) is not String:
        raise call.error('For Python, the test of --when stands in double quotes, as in --when "n == 2"', form.span)
    try:
        return FirstCall(name, form.datum.text if form else None) if name or form else None
    except (SyntaxError, ValueError):
        raise call.error("The test of --when is not an expression of Python", form.span if form else None) from None


def _run_python(notebook: Workspace, call: Invocation, line: Invocation, quiet: bool, detail: Detail) -> CellRun:
    source = python_source(line)
    if is_dynamic(call):
        raise call.error("Python has no dynamic scope, so --scope dynamic is for Scheme")
    if not source.text.strip():
        raise call.error(f"{call.magic.name} needs code on the lines below it")
    options = PythonOptions(limit_of(call) or notebook.limits.steps, detail, quiet, _first_call(call))
    run, failure = notebook.record_python(source, options, "--fresh" in call.flags, line.span)
    is_error = isinstance(run.error, Exception) and run.ends_in_expression
    value = UNSPECIFIED if run.value is None else Foreign(run.value)
    return CellRun(run.recording, [*run.statements], value, failure, is_error and run.recording.complete)


def run_recorded(notebook: Workspace, call: Invocation, quiet: bool = False, detail: Detail = QUIZ) -> CellRun:
    notebook.skips_hooks = True
    if line := python_in(call):
        return _run_python(notebook, call, line, quiet, detail)
    session = session_for(notebook, call)
    forms = code_of(call)
    recording, value, failure = record(
        session, forms, limit_of(call), is_dynamic(call), quiet, trigger_of(session, call), detail
    )
    if failure and failure.report.kind is FormError and len(recording.steps) <= 2:
        raise failure
    is_error = bool(failure and is_an_error(failure) and recording.complete and not is_definition(forms[-1]))
    return CellRun(recording, [form.span for form in forms], value, failure, is_error)
