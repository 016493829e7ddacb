"""What running a cell means: its magics, its result, the hooks after it, and its error."""

from __future__ import annotations

import re
from typing import Any

from ..data.collector import collector_paused
from ..data.errors import Stop, UnfinishedError
from ..data.printer import brief
from ..data.source import Source, unix_lines
from ..data.values import UNSPECIFIED, Foreign, Value, Values, intern
from ..models.errors.report import Failure, Report, plain_report
from ..models.live.naming import home_of
from ..models.live.tables import SMALL, chain_tables
from ..models.mending import explained, remarks
from ..runtime.failures import stop_for
from ..syntax.datum import Form
from ..views.markup import View, safe
from ..views.messages import remark_view, report_lines
from ..views.tables import changes_view, tables_view
from . import assistance, panel
from .cells import Invocation, is_scheme, read_cell
from .magics import MAGICS
from .workspace import Workspace

_QUESTION = re.compile(r"\s*(?:\?(\S+)|(\S+?)\?)\s*")
_RED = "\x1b[1;31m"
_PLAIN = "\x1b[0m"


class Notebook(Workspace):
    page = ""  # What the cell asked to have described.
    _is_watched = False

    @collector_paused()
    def read(self, source: Source) -> list[Form | Invocation]:
        defined = self.session.runtime.globals.defined
        source.dialect = self.session.dialect
        return read_cell(source, MAGICS, self.limits.nesting, lambda name: intern(name) in defined)

    def _asked_about(self, code: str) -> str | None:
        """The name in `name?`. A cell such as `null?`, which is a name itself, is code."""
        match = _QUESTION.fullmatch(code[:300])
        if not match or assistance.is_known(self.session, code.strip()):
            return None
        return assistance.describe(self.session, match[1] or match[2])

    def execute(self, code: str, number: int, name: str, silent: bool = False) -> Report | None:
        """Run a cell and send all of its outputs except an error, which is returned."""
        self.outlet.start_cell()
        self.session.names.start_cell()
        self.skips_hooks = False
        self.last_quiz = None
        self.page = ""
        self.silent = silent
        self.session.runtime.console_in.discard()
        try:
            self.page = self._asked_about(code) or ""
            if self.page:
                self.outlet.display(View(self.page))
            else:
                items = self.read(source := Source(name, unix_lines(code)))
                self.chosen_dialect = source.dialect if source.names_dialect else None
                self.session.runtime.globals.speak(self.chosen_dialect or self.session.dialect)
                for remark in remarks(self.session, source) if is_scheme(items) else ():
                    self.outlet.display(remark_view(remark))
                self.perform(items)
                self._show_value(number)
        except BaseException as error:
            if isinstance(error, Failure) and error.kept:
                return self._keep(error)
            if not isinstance(error, Failure) or error.status is None:
                return self.report_of(error)
        finally:
            self.value = UNSPECIFIED
        return None

    def _keep(self, failure: Failure) -> Report:
        self.session.keep(failure.kept)
        can_go_on = not (failure.kept.why_not or failure.kept.needs_value)
        failure.kept = None
        closing = "%debug shows the stopped run" + (", and %continue goes on." if can_go_on else ".")
        return explained(failure)._replace(closing=closing)

    def report_of(self, error: BaseException) -> Report:
        return explained(error) if isinstance(error, Failure) else plain_report(stop_for(error, self.limits))

    def show_error(self, report: Report) -> dict[str, Any]:
        """Send the error and its chain of frames, and give the error's part of the reply."""
        first, *rest = report_lines(report)
        lines = [f"{_RED}{report.title}{_PLAIN}{first.removeprefix(report.title)}", *rest]
        content = {"ename": report.title, "evalue": safe(report.message), "traceback": lines}
        self.outlet.send("error", content)
        if report.chain:
            self.outlet.display(tables_view(report.chain))
        return content

    def written(self, value: Value) -> str:
        values = value.several if type(value) is Values else (value,)
        limit = self.limits.output // max(1, len(values))
        style = self.session.style
        style = style if self.session.dialect.name == "mit" else None  # The others' ways hide too much.
        return "\n".join(
            safe(repr(each.wrapped)[:limit]) if type(each) is Foreign else brief(each, limit, True, style)
            for each in values
        )

    def _show_value(self, number: int) -> None:
        if self.value is UNSPECIFIED or not (text := self.written(self.value)):
            return
        self.outlet.send("execute_result", {"execution_count": number, "data": {"text/plain": text}, "metadata": {}})
        if self.auto != "off" and not self.skips_hooks and (frame := home_of(self.value)):
            self.outlet.display(tables_view(chain_tables(self.session.names, frame, SMALL)))

    def show_changes(self) -> None:
        if self.auto == "off" and not self._is_watched:
            return
        self._is_watched = False
        if changes := self.session.tracker.update(report=self.auto != "off" and not self.skips_hooks):
            self.outlet.display(changes_view(changes, self.auto == "open"))

    def frames_for_panel(self, question: dict[str, Any]) -> dict[str, Any]:
        """An open panel asks after every cell, so the next cell's changes are wanted even with `--auto off`."""
        self._is_watched = True
        if self.last_quiz and not self.last_quiz.is_checked:
            return panel.VEILED
        return panel.answer(self.session, question)

    def evaluate(self, expression: str) -> str:
        """The value of one of a request's `user_expressions`."""
        return self.written(self.session.run(self.session.read(Source("the expression", unix_lines(expression)))))

    def completion_reply(self, code: str, position: int | None) -> dict[str, Any]:
        cursor = min(len(code), max(0, len(code) if position is None else position))
        matches, start = assistance.complete(self.session, code, cursor)
        return {"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": cursor, "metadata": {}}

    def inspection_reply(self, code: str, position: int) -> dict[str, Any]:
        text = assistance.inspect(self.session, code, min(len(code), max(0, position)))
        return {"status": "ok", "found": bool(text), "data": {"text/plain": text} if text else {}, "metadata": {}}

    def completeness(self, code: str) -> dict[str, str]:
        try:
            items = self.read(Source("input", code))
        except UnfinishedError:
            return {"status": "incomplete", "indent": assistance.indentation(code)}
        except Stop:
            return {"status": "invalid"}
        call = items[-1] if items else None
        while isinstance(call, Invocation) and call.magic.name.startswith("%%") and "--help" not in call.flags:
            if not call.body and not (call.magic.raw and re.search(r"\n.*\S(.|\n)*\n\s*\Z", code)):
                return {"status": "incomplete", "indent": ""}
            call = call.body[-1] if call.body else None
        return {"status": "complete"}
