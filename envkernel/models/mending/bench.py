"""Trial runs of a script, which change nothing, write nothing and read nothing. All their limits count steps."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from ...data.errors import Interrupted, LimitError, Stop
from ...data.printer import brief
from ...data.source import Span
from ...data.values import UNSPECIFIED, Value
from ...library.programs import head_of
from ...runtime import control
from ...runtime.machine import Step
from ...runtime.state import AT_REST
from ...syntax.core import Node
from ...syntax.datum import Form
from ..running.sandbox import Sandbox, trying
from ..running.session import Session

CALLS_FOR_ONE_FORM = 2000
_CALLS_IN_ALL = 30_000
_COST_OF_A_FORM = 5
_DEEPEST = 300


class OutOfSteps(Exception):
    """The whole search has used up its steps."""


class OutOfFuel(LimitError):
    pass


class FormResult(NamedTuple):
    """`ran` has the place of each call that the form made."""

    stop: Stop | None
    text: str
    ran: set[Span]


class _Meter(Sandbox):
    def __init__(self, session: Session) -> None:
        super().__init__(session, CALLS_FOR_ONE_FORM)
        self.ran: set[Span] = set()

    def _note(self) -> None:
        if span := self.session.machine.node.span:
            self.ran.add(span)

    def before_primitive(self, procedure: Value, arguments: list[Value]) -> None:
        self._note()
        super().before_primitive(procedure, arguments)

    def before_application(self) -> None:
        self._note()
        self.fuel -= 1
        if self.fuel < 0:
            raise OutOfFuel("out of fuel")


class Bench:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.left = _CALLS_IN_ALL
        self._trees: dict[int, tuple[Form, Node]] = {}

    @contextmanager
    def undoing(self) -> Iterator[None]:
        """All that is run within this is put back at its end. It may stand within another."""
        limits = self.session.runtime.limits
        with trying(_Meter(self.session)) as meter:
            meter.keep(limits, "depth")
            limits.depth = min(limits.depth, _DEEPEST)
            yield

    def _start(self, form: Form) -> Step:
        """A procedure's definition or a call is expanded only once."""
        machine = self.session.machine
        globals_ = self.session.names.globals
        if head_of(form).startswith("define-") or head_of(form) in ("begin", "struct", "import"):
            return control.evaluate_forms(machine, [form], globals_)
        if id(form) not in self._trees:
            machine.expand_in(globals_)
            tree = self.session.runtime.new_expander().toplevel(form, self.session.runtime.globals)
            if isinstance(tree, list):
                return control.evaluate_forms(machine, tree, globals_)
            self._trees[id(form)] = (form, tree)
        machine.node = self._trees[id(form)][1]
        return machine.evaluate

    def run(self, form: Form, fuel: int = CALLS_FOR_ONE_FORM) -> FormResult:
        machine = self.session.machine
        meter = machine.journal
        assert isinstance(meter, _Meter)
        if self.left < 0:
            raise OutOfSteps
        meter.fuel = fuel
        meter.ran = set()
        printed = meter.host.size
        stop = None
        try:
            machine.clear()
            machine.update_modes()
            value = machine.run(partial(self._start, form))
        except Interrupted:
            raise KeyboardInterrupt from None
        except Stop as error:
            stop = error
            value = UNSPECIFIED
        finally:
            self.left -= fuel - meter.fuel + _COST_OF_A_FORM
            self.session.runtime.dynamic = AT_REST
            machine.handling = None
            machine.end_processes()
            machine.clear()
            machine.engine.tails.clear()
        text = "" if value is UNSPECIFIED else brief(value, 300, True)
        return FormResult(stop, f"{meter.host.text[printed:]}\n{text}", meter.ran)
