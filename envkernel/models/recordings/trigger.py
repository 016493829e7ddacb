"""Waiting, at full speed, for the call at which a recording is to start."""

from __future__ import annotations

from collections.abc import Callable

from ...data.errors import Raised
from ...data.frames import SCOPE, Frame, Scope, bindings
from ...data.procedures import Closure, make_closure
from ...data.values import FALSE, Symbol
from ...syntax.core import Compilable, Lambda, text_of, walk
from ...syntax.datum import Form
from ..errors.report import message_of
from ..running.session import Session


class Trigger:
    """A call of the procedure `name`, or with None of any, in whose frame the `test` is true."""

    def __init__(self, session: Session, name: Symbol | None, test: Form | None) -> None:
        self.runtime = session.runtime
        self.name = name
        self.test = test
        self.on_start: Callable[[], None] = lambda: None
        self.calls = 0
        self._trouble = ""
        self._tests: dict[Scope, Lambda] = {}
        self._marked: list[Compilable] = []

    def _is_awaited(self, code: Compilable) -> bool:
        if type(code) is not Lambda or code.scope.kind != "call" or code.scope.builtin:
            return False
        if self.name is None or code.name == self.name.name:
            return True
        value = self.runtime.globals.cell(self.name).value
        return type(value) is Closure and value.code is code

    def bars(self, code: Compilable) -> bool:
        """Whether `code` must stay on the machine. Awaited code is marked, so that no other takes it in."""
        near = [each.procedure for scope in code.scope.chain() for each in scope.variables.values()]
        near += [value.code for _, value in bindings(self.runtime.globals.frame) if type(value) is Closure]
        for each in [*near, *walk(code.body)]:
            if isinstance(each, Lambda) and not each.traced and self._is_awaited(each):
                each.traced = True
                self._marked.append(each)
        return self._is_awaited(code)

    def unmark(self) -> None:
        while self._marked:
            self._marked.pop().traced = False

    def fires(self, procedure: Closure, frame: Frame) -> bool:
        if not self._is_awaited(procedure.code):
            return False
        if (
            self.name
            and procedure.code.name != self.name.name
            and self.runtime.globals.cell(self.name).value is not procedure
        ):
            return False
        self.calls += 1
        return self.test is None or self._holds(self.test, frame)

    def _holds(self, test: Form, frame: Frame) -> bool:
        """A test that fails, as where its names are not bound, counts as false."""
        scope = frame[SCOPE]
        try:
            if scope not in self._tests:
                expander = self.runtime.new_expander()
                position = scope.position
                scope.position = 0
                self._tests[scope] = expander.thunk(scope, lambda inner: expander.expand(test, inner))
                scope.position = position
            return self.runtime.call(make_closure(self._tests[scope], frame), []) is not FALSE
        except Raised as error:
            self._trouble = message_of(error)
            return False

    @property
    def event(self) -> str:
        call = f"a call of {self.name.name}" if self.name else "a call"
        return f"{call} in whose frame {text_of(self.test)} is true" if self.test else call

    @property
    def why_not(self) -> str:
        tried = f" It was tried in {self.calls:,}." if self.test and self.calls else ""
        trouble = f" The last error in it: {self._trouble}." if self._trouble else ""
        return f"Nothing was recorded: there was never {self.event}.{tried}{trouble}"
