"""The Jupyter protocol's side of the kernel."""

from __future__ import annotations

import fnmatch
import signal
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import comm
from ipykernel import kernel_protocol_version
from ipykernel.comm.comm import BaseComm
from ipykernel.kernelbase import Kernel

from ..notebook.about import FRAMES_PANEL, KERNEL_INFO

if TYPE_CHECKING:
    from ..notebook.notebook import Notebook

_BATCH_SECONDS = 0.05
_SECONDS_BEFORE_LOADING = 0.01
_SECONDS_BEFORE_FREEING = 0.5
_HISTORY = 10_000


class SchemeKernel(Kernel):
    implementation = KERNEL_INFO["implementation"]

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._execute_sleep = 0  # It is there for sys.stdout, which cells do not use.
        self._history: deque[tuple[int, str, str | None]] = deque(maxlen=_HISTORY)
        self._silent = False
        self._interruptible = False
        self._interrupted = False
        self._result: str | None = None
        self._request: dict[str, Any] = {}
        self._sending = threading.Lock()
        self._text_waits = threading.Event()
        threading.Thread(target=self._send_text_in_batches, daemon=True).start()
        sys.unraisablehook = self._on_unraisable
        comm.create_comm = BaseComm
        self.comm_manager = comm.get_comm_manager()
        for kind in ("comm_open", "comm_msg", "comm_close"):
            self.shell_handlers[kind] = getattr(self.comm_manager, kind)
        self.comm_manager.register_target(FRAMES_PANEL, self._answer_panel)

    def _answer_panel(self, asking: Any, message: dict[str, Any]) -> None:
        self._interrupted = False
        answer = self._interruptibly(self.notebook.frames_for_panel, message["content"].get("data") or {})
        asking.close(answer if isinstance(answer, dict) else {})

    @property
    def kernel_info(self) -> dict[str, Any]:
        """An interrupt cannot stop code in a subshell, and there is no debugger, so neither is offered.

        The inherited property would also import the debugger, which slows the start.
        """
        return {**KERNEL_INFO, "protocol_version": kernel_protocol_version, "supported_features": [], "debugger": False}

    @cached_property
    def notebook(self) -> Notebook:
        from .widgets import notebook_with_widgets  # noqa: PLC0415

        return notebook_with_widgets(self)

    async def kernel_info_request(self, stream: Any, ident: Any, parent: Any) -> None:
        """Answer first, and load the interpreter while the client finishes connecting."""
        await super().kernel_info_request(stream, ident, parent)
        if threading.current_thread() is threading.main_thread():
            self.io_loop.call_later(_SECONDS_BEFORE_LOADING, lambda: self.notebook)

    def pre_handler_hook(self) -> None:
        self.saved_sigint_handler = signal.signal(signal.SIGINT, self._on_interrupt)

    def _on_interrupt(self, *_: object) -> None:
        """An interrupt that escaped into ipykernel would leave the request with no reply."""
        if self._interruptible:
            raise KeyboardInterrupt
        self._interrupted = True

    def _on_unraisable(self, report: Any) -> None:
        """Python drops an interrupt that arrives in a weakref callback."""
        if report.exc_type is KeyboardInterrupt:
            threading.Timer(_BATCH_SECONDS, signal.raise_signal, [signal.SIGINT]).start()
        else:
            sys.__unraisablehook__(report)

    def _interruptibly(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """What `function` gives, or the report of whatever stopped it."""
        try:
            try:
                self._interruptible = True
                if self._interrupted:
                    raise KeyboardInterrupt
                return function(*arguments)
            finally:
                self._interruptible = self._interrupted = False
        except BaseException as error:
            self._interruptible = False
            return self.notebook.report_of(error)

    def publish(self, kind: str, content: dict[str, Any]) -> None:
        if kind == "execute_result":
            self._result = content["data"]["text/plain"][:1000]
        if self._silent or not self.session:
            return
        holding = self._interruptible and threading.current_thread() is threading.main_thread()
        if holding:  # An interrupt must not cut a message in two.
            self._interruptible = False
        self.session.send(self.iopub_socket, kind, content, self._request)
        if holding:
            self._interruptible = True
            if self._interrupted:
                raise KeyboardInterrupt

    def text_is_waiting(self) -> None:
        self._text_waits.set()

    def _send_text_in_batches(self) -> None:
        while self._text_waits.wait():
            time.sleep(_BATCH_SECONDS)
            self._text_waits.clear()
            self.flush_text()
            if self.notebook.outlet.waiting:
                self._text_waits.set()

    def flush_text(self) -> None:
        with self._sending:
            for stream, text in self.notebook.outlet.take_text():
                self.publish("stream", {"name": stream, "text": text})

    def can_ask(self) -> bool:
        return bool(self._allow_stdin)

    def ask(self) -> str | None:
        try:
            return str(self.raw_input(""))
        except EOFError:
            return None

    async def do_execute(  # type: ignore[override]
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
        allow_stdin: bool = False,
    ) -> dict[str, Any]:
        try:
            notebook = self.notebook
            number = self.execution_count
        except Exception as error:
            return self._failed_to_load(error)
        self._silent = silent
        self._allow_stdin = allow_stdin
        self._request = self.get_parent("shell")
        self._result = None
        report = self._interruptibly(
            notebook.execute, code, number, "a silent request" if silent else f"cell {number}", silent
        )
        report = report or (None if silent else self._interruptibly(notebook.show_changes))
        self.flush_text()
        if store_history and not silent:
            self._history.append((number, code, self._result))
        if report:
            content = notebook.show_error(report)
            self.io_loop.call_later(_SECONDS_BEFORE_FREEING, self._free_leftovers, self._request)
            self._interruptibly(notebook.show_changes)
            return {"status": "error", "execution_count": number, **content}
        self._silent = True
        expressions = {name: self._user_expression(text) for name, text in (user_expressions or {}).items()}
        self.flush_text()
        # JupyterLab, which names its cells, would show a page as one more output.
        has_pager = notebook.page and "cellId" not in self._request.get("metadata", {})
        payload = [{"source": "page", "data": {"text/plain": notebook.page}, "start": 0}] if has_pager else []
        return {"status": "ok", "execution_count": number, "payload": payload, "user_expressions": expressions}

    def _failed_to_load(self, error: Exception) -> dict[str, Any]:
        lines = ["envkernel could not load its interpreter. Is it installed whole?", *traceback.format_exception(error)]
        content = {"ename": type(error).__name__, "evalue": str(error), "traceback": lines}
        self._request = self.get_parent("shell")
        self.publish("error", content)
        return {"status": "error", "execution_count": self.execution_count, **content}

    def _free_leftovers(self, request: dict[str, Any]) -> None:
        if request is self._request:  # Otherwise a later reply may be waiting to go out.
            self.notebook.session.runtime.leftovers.clear()

    def _user_expression(self, text: str) -> dict[str, Any]:
        result = self._interruptibly(self.notebook.evaluate, text)
        if not isinstance(result, str):
            return {"status": "error", **self.notebook.show_error(result)}
        return {"status": "ok", "data": {"text/plain": result}, "metadata": {}}

    async def execute_request(self, stream: Any, ident: Any, parent: Any) -> None:
        self._interrupted = False
        content = parent.get("content", {})
        if not content.get("silent") and not content.get("store_history", True):
            self.execution_count -= 1  # ipykernel adds one whatever store_history says.
        await super().execute_request(stream, ident, parent)

    async def do_debug_request(self, msg: dict[str, Any]) -> dict[str, Any]:
        about = {"request_seq": msg.get("seq", 0), "command": msg.get("command", ""), "body": {}}
        return {"seq": 0, "type": "response", "success": False, "message": "There is no debugger; try %%step.", **about}

    async def do_complete(self, code: str, cursor_pos: int) -> dict[str, Any]:
        return self.notebook.completion_reply(code, cursor_pos)

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()
    ) -> dict[str, Any]:
        return self.notebook.inspection_reply(code, cursor_pos)

    async def do_is_complete(self, code: str) -> dict[str, Any]:
        return self.notebook.completeness(code)

    async def do_history(  # type: ignore[override]
        self,
        hist_access_type: str = "tail",
        output: bool = False,
        session: int | None = None,
        start: int | None = None,
        stop: int | None = None,
        n: int | None = None,
        pattern: str | None = None,
        unique: bool = False,
        **_: Any,
    ) -> dict[str, Any]:
        rows = list(self._history)
        if hist_access_type == "range":
            rows = rows if session in (None, 0, 1) else []  # Only this session, the first, is kept.
            rows = [row for row in rows if (start or 0) <= row[0] and (not stop or row[0] < stop)]
        elif hist_access_type == "search":
            rows = [row for row in rows if fnmatch.fnmatchcase(row[1], pattern or "*")]
            rows = sorted({row[1]: row for row in rows}.values()) if unique else rows
        if n is not None and hist_access_type != "range":
            rows = rows[max(0, len(rows) - n) :]
        return {
            "status": "ok",
            "history": [(1, number, (code, result) if output else code) for number, code, result in rows],
        }
