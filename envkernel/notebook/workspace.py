"""What a magic may use of its notebook."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import Protocol

from ..data.dialects import Dialect
from ..data.limits import Limits
from ..data.source import Source, Span
from ..data.values import UNSPECIFIED, Value
from ..models.errors.report import Failure
from ..models.python import PythonOptions, PythonRun, record_in_session
from ..models.quizzes.practice import Problem
from ..models.quizzes.questions import Quiz
from ..models.running.session import Session
from ..syntax.datum import Form
from ..views.markup import View
from .cells import Invocation
from .marks import MarkSheet
from .outlet import Frontend, Outlet

# Of the quizzes shown, so many stay alive.
_LIVE_WIDGETS = 25


class Widget(Protocol):
    @property
    def data(self) -> dict[str, object]:
        """What shows it, by MIME type."""

    def close(self) -> None: ...


class Widgets(Protocol):
    """The interactive views, which the front end makes."""

    def quiz(self, quiz: Quiz, sheet: MarkSheet) -> Widget: ...
    def practice(self, first: Problem, later: Iterator[Problem], sheet: MarkSheet) -> Widget: ...


class Workspace:
    def __init__(self, frontend: Frontend, widget_maker: Widgets) -> None:
        self.limits = Limits()
        self.outlet = Outlet(frontend, self.limits)
        self.use(Session(self.outlet, self.limits, python=True))
        self.chosen_dialect: Dialect | None = None  # By a #lang line in the cell being run.
        self.widget_maker = widget_maker
        self.silent = False  # Whether the cell being run may send nothing.
        self.auto = "on"
        self.widgets: list[Widget] = []
        self.beliefs_shown: list[str] = []
        self.last_quiz: MarkSheet | None = None  # If the last cell was a `%%quiz`.
        self.value: Value = UNSPECIFIED  # The result of the cell being run.
        self.skips_hooks = False  # Whether its magic has already shown, or must hide, what the hooks would.

    def perform(self, items: list[Form | Invocation]) -> None:
        self.session.runtime.output_limit = self.limits.output
        todo = deque(items)
        while todo:
            try:
                self._perform_next(todo)
            except Failure as failure:
                self.put_off(failure, todo)
                raise

    def _perform_next(self, todo: deque[Form | Invocation]) -> None:
        forms = [item for item in takewhile(lambda item: isinstance(item, Form), todo) if isinstance(item, Form)]
        call = todo[0]
        for _ in range(len(forms) or 1):
            todo.popleft()
        self.value = UNSPECIFIED
        if not isinstance(call, Invocation):
            self.value = self.session.run(forms)
        elif "--help" in call.flags:
            self.outlet.display(View(call.magic.help))
        else:
            call.magic.action(self, call)

    def record_python(
        self, source: Source, options: PythonOptions, is_fresh: bool, span: Span
    ) -> tuple[PythonRun, BaseException | None]:
        """The run, and what to raise once its view is shown."""
        return record_in_session(self.session.fresh() if is_fresh else self.session, source, options, span)

    def put_off(self, failure: Failure, items: Iterable[Form | Invocation]) -> None:
        """If the run that has stopped goes on, they will follow it."""
        if failure.kept:
            failure.kept.later_items += items

    def use(self, session: Session) -> None:
        session.keeps_runs = True
        self.session = session

    def show_widget(self, widget: Widget, description: str) -> None:
        self.widgets.append(widget)
        if len(self.widgets) > _LIVE_WIDGETS:
            self.widgets.pop(0).close()
        self.outlet.send("display_data", {"data": {"text/plain": description, **widget.data}, "metadata": {}})
