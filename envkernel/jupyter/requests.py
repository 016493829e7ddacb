"""Answering Jupyter's requests. The kernel's process and the browser's worker differ only in their `Connection`."""

from __future__ import annotations

import fnmatch
import threading
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias

from ..notebook.notebook import Notebook
from .widgets import WidgetMaker

Content: TypeAlias = dict[str, Any]
_HISTORY = 10_000


class Connection(Protocol):
    """The way to the client."""

    def send(self, kind: str, content: Content) -> None: ...
    def ask(self) -> str | None: ...
    def text_is_waiting(self) -> None: ...


class _PastCell(NamedTuple):
    number: int
    code: str
    result: str | None


class Requests:
    """It is its notebook's `Frontend`. Whoever owns it must pass each interrupt to `on_interrupt`."""

    def __init__(self, connection: Connection) -> None:
        self.send = connection.send
        self.ask = connection.ask
        self.text_is_waiting = connection.text_is_waiting
        self.notebook = Notebook(self, WidgetMaker())
        self.is_interrupted = False  # By an interrupt that could not be raised when it came.
        self._is_interruptible = False
        self._history: deque[_PastCell] = deque(maxlen=_HISTORY)
        self._silent = False
        self._may_ask = False
        self._result: str | None = None
        self._flushing = threading.Lock()

    def on_interrupt(self, *_: object) -> None:
        """An interrupt that escaped from here would leave the request with no reply."""
        if self._is_interruptible:
            raise KeyboardInterrupt
        self.is_interrupted = True

    def _interruptibly(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """What `function` gives, or the report of whatever stopped it."""
        try:
            try:
                self._is_interruptible = True
                if self.is_interrupted:
                    raise KeyboardInterrupt
                return function(*arguments)
            finally:
                self._is_interruptible = False
                self.is_interrupted = False
        except BaseException as error:
            return self.notebook.report_of(error)

    def publish(self, kind: str, content: Content) -> None:
        if kind == "execute_result":
            self._result = content["data"]["text/plain"][:1000]
        if self._silent:
            return
        if not self._is_interruptible or threading.current_thread() is not threading.main_thread():
            self.send(kind, content)
            return
        self._is_interruptible = False  # An interrupt must not cut a message in two.
        self.notebook.session.runtime.watchdog.uninterrupted(self.send, kind, content)
        self._is_interruptible = True
        if self.is_interrupted:
            raise KeyboardInterrupt

    def can_ask(self) -> bool:
        return self._may_ask

    @property
    def is_flushing(self) -> bool:
        return self._flushing.locked()

    def flush_text(self) -> None:
        with self._flushing:
            for stream, text in self.notebook.outlet.take_text():
                self.publish("stream", {"name": stream, "text": text})

    def execute(self, request: Content, number: int, has_pager: bool) -> Content:
        """Send a cell's outputs, and give the reply."""
        try:
            return self._execute(request, number, has_pager)
        finally:
            self._silent = False  # A quiz sends its marks between cells.

    def _execute(self, request: Content, number: int, has_pager: bool) -> Content:
        notebook = self.notebook
        silent = bool(request.get("silent"))
        self._silent = silent
        self._may_ask = bool(request.get("allow_stdin"))
        self._result = None
        name = "a silent request" if silent else f"cell {number}"
        report = self._interruptibly(notebook.execute, request["code"], number, name, silent)
        if not report and not silent:
            report = self._interruptibly(notebook.show_changes)
        self.flush_text()
        if request.get("store_history", True) and not silent:
            self._history.append(_PastCell(number, request["code"], self._result))
        if report:
            error = notebook.show_error(report)
            self._interruptibly(notebook.show_changes)
            return {"status": "error", "execution_count": number, **error}
        self._silent = True
        expressions = {key: self._expression(text) for key, text in (request.get("user_expressions") or {}).items()}
        self.flush_text()
        page = {"source": "page", "data": {"text/plain": notebook.page}, "start": 0}
        payload = [page] if notebook.page and has_pager else []
        return {"status": "ok", "execution_count": number, "payload": payload, "user_expressions": expressions}

    def _expression(self, text: str) -> Content:
        result = self._interruptibly(self.notebook.evaluate, text)
        if not isinstance(result, str):
            return {"status": "error", **self.notebook.show_error(result)}
        return {"status": "ok", "data": {"text/plain": result}, "metadata": {}}

    def answer_panel(self, asking: Any, message: Content) -> None:
        self.is_interrupted = False
        answer = self._interruptibly(self.notebook.frames_for_panel, message["content"].get("data") or {})
        asking.close(answer if isinstance(answer, dict) else {})

    def answer(self, kind: str, request: Content) -> Content | None:
        """The reply to a request that runs nothing."""
        if kind == "complete_request":
            return self.notebook.completion_reply(request["code"], request.get("cursor_pos"))
        if kind == "inspect_request":
            return self.notebook.inspection_reply(request["code"], request["cursor_pos"])
        if kind == "is_complete_request":
            return self.notebook.completeness(request["code"])
        if kind == "history_request":
            rows = [
                (1, cell.number, (cell.code, cell.result) if request.get("output") else cell.code)
                for cell in self._past_cells(request)
            ]
            return {"status": "ok", "history": rows}
        return None

    def _past_cells(self, request: Content) -> list[_PastCell]:
        cells = list(self._history)
        if request.get("hist_access_type") == "range":
            if request.get("session") not in (None, 0, 1):  # Only this session, the first, is kept.
                return []
            start = request.get("start") or 0
            stop = request.get("stop")
            return [cell for cell in cells if start <= cell.number and (not stop or cell.number < stop)]
        if request.get("hist_access_type") == "search":
            cells = [cell for cell in cells if fnmatch.fnmatchcase(cell.code, request.get("pattern") or "*")]
            if request.get("unique"):
                cells = sorted({cell.code: cell for cell in cells}.values())
        wanted = request.get("n")
        return cells if wanted is None else cells[max(0, len(cells) - wanted) :]
