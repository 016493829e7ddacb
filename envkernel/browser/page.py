"""The light page's notebook: one program, one view of it, and a global frame that is new each time."""

from __future__ import annotations

import re
from typing import Any

from ..data.dialects import DIALECTS
from ..data.errors import UsageError
from ..data.files import without_files
from ..data.source import Source, Span
from ..jupyter.requests import Content, Requests
from ..jupyter.widgets import WidgetMaker
from ..models.errors.report import Report
from ..models.running.session import Session
from ..notebook.cells import Invocation, usage_error
from ..notebook.magics import MAGICS
from ..notebook.notebook import Notebook
from ..notebook.outlet import Frontend, Outlet
from ..syntax.datum import Form
from ..views.markup import View
from ..views.player import MIME_TYPE, stepper_page

PYTHON = "python"
VIEWS = ("step", "diagram", "calls", "substitute", "quiz")
_FIRST_MAGICS = re.compile(r"\A(\s*%%.*)+")


class _PageOutlet(Outlet):
    def display(self, view: View) -> None:
        """A picture comes with the file that Save gives, and with no forms for other readers."""
        if not view.recording:
            super().display(view._replace(paper=()))
            return
        saved = {"image/svg+xml": view.svg} if view.svg else {"text/html": stepper_page(view)}
        self.send("display_data", {"data": {MIME_TYPE: view.recording, **saved}, "metadata": {}})


class PageNotebook(Notebook):
    """`language` is a dialect's name, or Python. Scheme may be a stranger's, so it gets no files and no Python."""

    def __init__(self, frontend: Frontend, language: str, view: str) -> None:
        super().__init__(frontend, WidgetMaker())
        self.is_python = language == PYTHON
        self.magic = MAGICS[f"%%{view}"]
        self.outlet = _PageOutlet(frontend, self.limits)
        dialect = DIALECTS["r7rs" if self.is_python else language]
        self.session = Session(self.outlet, self.limits, dialect, python=self.is_python)
        self.auto = "off"

    def _scheme_in(self, source: Source) -> list[Form | Invocation]:
        items = super().read(source)
        for item in items:
            if isinstance(item, Invocation):
                raise usage_error(f"{item.magic.name} needs a notebook", item.span, "Press Open as a notebook.")
        return items

    def read(self, source: Source) -> list[Form | Invocation]:
        start = Span(source, 0, 0)
        body: list[Form | Invocation]
        body = [Invocation(MAGICS["%%python"], start)] if self.is_python else self._scheme_in(source)
        if not body or not source.text.strip():
            raise UsageError("There is no program to run yet")
        return [Invocation(self.magic, start, body=body)]

    def execute(self, code: str, number: int, name: str, silent: bool = False) -> Report | None:
        """A cell that is pasted from a lesson may start with magics. The page's tabs take their place."""
        program = _FIRST_MAGICS.sub(lambda magics: "\n" * magics[0].count("\n"), code)
        with without_files():
            return super().execute(program, number, "the program")


class _Recipient:
    """A `Connection` that only keeps what is sent."""

    def __init__(self) -> None:
        self.messages: list[dict[str, Any]] = []

    def send(self, kind: str, content: Content) -> None:
        self.messages.append({"kind": kind, "content": content})

    def ask(self) -> None:
        pass

    def text_is_waiting(self) -> None:
        pass


def preview(program: str, language: str, view: str) -> list[dict[str, Any]]:
    """The messages that a run sends. With them an example plays before Python has loaded."""
    recipient = _Recipient()
    requests = Requests(recipient)
    requests.notebook = PageNotebook(requests, language, view)
    requests.execute({"code": program}, 1, has_pager=False)
    return recipient.messages
