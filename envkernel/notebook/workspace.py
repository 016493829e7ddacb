"""What a magic may use of its notebook."""

from __future__ import annotations

from itertools import groupby
from typing import Protocol

from ..data.dialects import Dialect
from ..data.limits import Limits
from ..data.values import UNSPECIFIED, Value
from ..models.quizzes.practice import Problem
from ..models.quizzes.questions import Quiz
from ..models.running.session import Session
from ..syntax.datum import Form
from ..views.markup import View
from .cells import Invocation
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

    def quiz(self, quiz: Quiz) -> Widget: ...
    def practice(self, problem: Problem) -> Widget: ...


class Workspace:
    def __init__(self, frontend: Frontend, widget_maker: Widgets) -> None:
        self.limits = Limits()
        self.outlet = Outlet(frontend, self.limits)
        self.session = Session(self.outlet, self.limits, python=True)
        self.chosen_dialect: Dialect | None = None  # By a #lang line in the cell being run.
        self.widget_maker = widget_maker
        self.silent = False  # Whether the cell being run may send nothing.
        self.auto = "on"
        self.widgets: list[Widget] = []
        self.value: Value = UNSPECIFIED  # The result of the cell being run.
        self.skips_hooks = False  # Whether its magic has already shown, or must hide, what the hooks would.

    def perform(self, items: list[Form | Invocation]) -> None:
        self.session.runtime.output_limit = self.limits.output
        for is_code, group in groupby(items, lambda item: isinstance(item, Form)):
            if is_code:
                self.value = self.session.run([item for item in group if isinstance(item, Form)])
                continue
            self.value = UNSPECIFIED
            for call in group:
                assert isinstance(call, Invocation)
                if "--help" in call.flags:
                    self.outlet.display(View(call.magic.help))
                else:
                    call.magic.action(self, call)

    def show_widget(self, widget: Widget, description: str) -> None:
        self.widgets.append(widget)
        if len(self.widgets) > _LIVE_WIDGETS:
            self.widgets.pop(0).close()
        self.outlet.send("display_data", {"data": {"text/plain": description, **widget.data}, "metadata": {}})
