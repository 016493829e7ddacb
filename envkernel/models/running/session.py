"""One interpreter: its state, and running forms in it so that no accident leaves that state broken."""

from __future__ import annotations

import gc
from collections import deque
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ...data.collector import collector_paused
from ...data.dialects import DEFAULT, Dialect
from ...data.errors import Exit, Interrupted, MemoryLimitError, Stop, TimeLimitError
from ...data.frames import SCOPE, Frame
from ...data.limits import Limits
from ...data.printer import Style
from ...data.source import Source
from ...data.stack import USUAL_LIMIT, in_one_chunk, on_top_of, with_room
from ...data.values import Value
from ...library import Catalogue
from ...library.pictures import show_canvas
from ...library.programs import arranged, free_defined_keywords, head_of
from ...runtime import control
from ...runtime.lookup import Shortcuts
from ...runtime.machine import Step
from ...runtime.modes import ModalMachine
from ...runtime.nesting import call_nested
from ...runtime.observer import Pauser
from ...runtime.state import AT_REST, Host, Runtime
from ...runtime.watchdog import DEEP
from ...syntax.core import Const
from ...syntax.datum import Form
from ...syntax.reader import read_all
from ..errors.report import Failure, plain_report, report_of
from ..live.changes import Tracker
from ..live.naming import Names
from ..live.tables import chain_tables
from .kept import KeptRun, kept_run

# After an interrupt, the `after` thunks of `dynamic-wind` get this long in all.
_SECONDS_TO_UNWIND = 0.4
_ERRORS_WHILE_UNWINDING = 100
_FORMS_REMEMBERED = 500


class FailedForm(NamedTuple):
    session: Session
    form: Form
    later: list[Form]


class Session:
    def __init__(
        self, host: Host, limits: Limits | None = None, dialect: Dialect = DEFAULT, python: bool = False
    ) -> None:
        self.runtime = Runtime(host, limits or Limits(), Catalogue())
        self.runtime.globals.speak(dialect)
        self.runtime.allows_python = python
        self.machine = ModalMachine(self.runtime)
        self.runtime.call = partial(call_nested, self.machine)
        self.names = Names(self.machine)
        self.tracker = Tracker(self.names)
        self.here = self.names.globals  # The frame in which cells run.
        self.keeps_runs = False
        self.kept: KeptRun | None = None
        self.pauser: Pauser | None = None
        self.history: deque[Form] = deque(maxlen=_FORMS_REMEMBERED)  # The top-level forms that ran to their ends.
        self._form: Form | None = None  # The one being run.
        self._later: deque[Form] = deque()  # The forms after it.
        self.runtime.watchdog.chore = self.tracker.pins.let_go
        self.runtime.describe_chain = lambda frame: chain_tables(self.names, frame)

    @property
    def dialect(self) -> Dialect:
        return self.runtime.globals.dialect

    @property
    def style(self) -> Style | None:
        """How its dialect spells values, if that has a way of its own."""
        return self.runtime.style(self.dialect.style) if self.dialect.style else None

    def fresh(self, dialect: Dialect | None = None) -> Session:
        """A session with an empty global frame, and this one's host and settings."""
        session = Session(self.runtime.host, self.runtime.limits, dialect or self.dialect, self.runtime.allows_python)
        session.runtime.compile_after = self.runtime.compile_after
        session.runtime.output_limit = self.runtime.output_limit
        session.runtime.reveals = self.runtime.reveals
        return session

    @collector_paused()
    def read(self, source: Source) -> list[Form]:
        """A `#lang` line chooses the session's dialect from here on."""
        source.dialect = self.dialect
        try:
            forms = read_all(source, self.runtime.limits.nesting)
        except Stop as stop:
            raise Failure(plain_report(stop)) from None
        self.runtime.globals.speak(source.dialect)
        return arranged(forms, "main") if source.path and source.dialect.has_modules else forms

    def keep(self, run: KeptRun | None) -> None:
        self.runtime.leftovers.append(self.kept)
        self.kept = run
        self.names.keep(run.frames if run else [])

    def run(self, forms: list[Form], dynamic: bool = False, frame: Frame | None = None) -> Value:
        """The last form's value. Raises `Failure`, after which what the earlier forms did stays."""
        return self._run(forms, dynamic, frame or self.here, None)

    def go_on(self, value: Value | None) -> Value:
        """Finish the kept run, and the forms after it."""
        kept = self.kept
        assert kept
        self.keep(None)
        return self._run(
            kept.later_forms, kept.is_dynamic, self.names.globals, partial(kept.go_on, self.machine, value)
        )

    def _run(self, forms: list[Form], dynamic: bool, frame: Frame, first: Step) -> Value:
        machine = self.machine
        runtime = self.runtime
        runtime.leftovers.clear()
        self._form = None
        self._later = deque(forms)
        is_for_real = self.keeps_runs and not machine.journal
        try:
            runtime.watchdog.is_patient = is_for_real
            machine.pauser = self.pauser if is_for_real and not (machine.observer or machine.engine.awaited) else None
            machine.dynamic_scope = Shortcuts() if dynamic else None
            evaluate = partial(self._evaluate, frame, first)
            if runtime.limits.depth <= DEEP:  # Such a limit is exact, but Python's may not go below its usual one.
                evaluate = partial(with_room, USUAL_LIMIT, on_top_of, USUAL_LIMIT, evaluate)
            return runtime.watchdog.watch(evaluate)
        except BaseException as error:
            with collector_paused():  # What the run held is about to be freed, and may be huge.
                stop = error if isinstance(error, Stop) and error.frame else machine.as_stop(error)
                failure = self._failure(stop, keeps=is_for_real and frame is self.names.globals)
                if self._form and frame is self.names.globals and not (dynamic or machine.journal):
                    failure.case = FailedForm(self, self._form, list(self._later))
                self._settle()
        finally:
            self._settle()
        if isinstance(stop, MemoryLimitError):
            runtime.leftovers.clear()
            gc.collect()
        raise failure

    def _evaluate(self, frame: Frame, first: Step) -> Value:
        machine = self.machine
        runtime = self.runtime
        machine.engine.start()
        free_defined_keywords(list(self._later), frame[SCOPE].top, machine)
        echo = runtime.echo(self.dialect)
        if first:
            self._take_steps(first)
        while self._later:
            form = self._later.popleft()
            self._form = form
            self._take_steps(partial(control.evaluate_forms, machine, [form], frame, echo))
            if frame is self.names.globals and not machine.journal:
                self.history.append(form)
        value = machine.value
        if runtime.canvas and not machine.journal:
            show_canvas(runtime)
        if runtime.python and not machine.journal:
            runtime.python.show_figures()
        runtime.flush_files()
        return value

    def _take_steps(self, first: Step) -> None:
        machine = self.machine
        machine.clear()
        machine.engine.tails.clear()
        machine.update_modes()
        in_one_chunk(machine.run, first)
        if self.runtime.watchdog.must_stop:  # The form has ended before the interrupt found a call to stop at.
            value = machine.value
            machine.clear()
            machine.node = Const(value)
            machine.run(partial(machine.interrupt, machine.evaluate))

    def _is_fresh(self) -> bool:
        source = self._form and self._form.span and self._form.span.source
        earlier = (form for form in self.history if form.span and form.span.source is not source)
        return self.keeps_runs and all(head_of(form) not in ("define", "load", "require") for form in earlier)

    def _failure(self, stop: Stop, keeps: bool) -> Failure:
        try:
            if self.machine.observer:
                self.machine.observer.stopped(stop)
            report = report_of(stop, self.names, self._form and self._form.span, self._is_fresh())
            kept = kept_run(stop, f"{report.title}: {report.message}", report.span, self.names) if keeps else None
        finally:
            self._unwind(hurry=isinstance(stop, Interrupted | TimeLimitError))
        failure = Failure(report, stop.status if isinstance(stop, Exit) else None)
        failure.__cause__ = getattr(stop, "cause", None)
        if kept:
            kept.later_forms = list(self._later)
            failure.kept = kept
        if isinstance(stop, Interrupted):
            self.runtime.leftovers += (stop.frame, stop.continuation)
        stop.frame = stop.continuation = stop.dynamic = None
        stop.__traceback__ = stop.__context__ = None
        return failure

    def _unwind(self, hurry: bool) -> None:
        """Leave every `dynamic-wind`, so that `fluid-let` and the like put their values back."""
        self.machine.observer = self.machine.pauser = None
        self.runtime.watchdog.is_patient = False
        self.machine.end_processes()
        with suppress(BaseException):
            self.runtime.watchdog.watch(self._leave_winds, _SECONDS_TO_UNWIND if hurry else None)

    def _leave_winds(self) -> None:
        machine = self.machine
        for _ in range(_ERRORS_WHILE_UNWINDING):
            if self.runtime.dynamic.wind is None:
                break
            machine.clear()
            try:
                machine.run(machine.call(self.runtime.builtin("%leave-every-wind")))
            except Stop as stop:
                if isinstance(stop, Interrupted | TimeLimitError):
                    break
        self.runtime.flush_files()

    def _settle(self) -> None:
        machine = self.machine
        self.runtime.dynamic = AT_REST
        self.runtime.canvas.clear()
        machine.dynamic_scope = None
        machine.handling = None
        machine.pauser = None
        machine.engine.tails.clear()
        machine.top_form = None
        machine.end_processes()
        machine.clear()
