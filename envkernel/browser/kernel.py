"""Answers Jupyter's requests in the worker. `host` is the worker's side, in site/static/worker.js."""

from __future__ import annotations

import json
import signal
import time
from collections.abc import Callable
from functools import cached_property
from typing import Any

from ..data.stack import with_room
from ..jupyter.widgets import notebook_with_widgets
from ..notebook.about import FRAMES_PANEL
from ..runtime.watchdog import Watchdog
from .ticks import SignalTicks

_MEGABYTES = 600  # A tab may be stopped well before WebAssembly's own limit.
_BATCH_SECONDS = 0.05
Content = dict[str, Any]


class Kernel:
    def __init__(self, host: Any) -> None:
        self.host = host
        self.notebook = notebook_with_widgets(self)
        self.notebook.limits.memory = _MEGABYTES
        self.count = 0
        self._silent = False
        self._may_ask = False
        self._interruptible = False
        self._is_flushing = False
        self._flushed_at = 0.0
        Watchdog.ticks = SignalTicks(host.memory, self._flush_if_due)
        signal.signal(signal.SIGINT, self._on_interrupt)

    def _on_interrupt(self, *_: object) -> None:
        if self._interruptible:
            raise KeyboardInterrupt

    def _interruptibly(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            try:
                self._interruptible = True
                return function(*arguments)
            finally:
                self._interruptible = False
        except BaseException as error:
            return self.notebook.report_of(error)

    def publish(self, kind: str, content: Content, metadata: Content | None = None) -> None:
        if not self._silent:
            self.host.publish(kind, json.dumps(content), json.dumps(metadata or {}))

    def can_ask(self) -> bool:
        return self._may_ask and bool(self.host.canAsk())

    def ask(self) -> str | None:
        line = self.host.ask()
        if not isinstance(line, str):
            raise KeyboardInterrupt
        return None if line == "\x04" else line

    def text_is_waiting(self) -> None:
        self._flush_if_due()

    def _flush_if_due(self) -> None:
        if self.notebook.outlet.waiting and time.monotonic() > self._flushed_at + _BATCH_SECONDS:
            with_room(100, self.notebook.session.runtime.watchdog.whole, self.flush_text)

    def flush_text(self) -> None:
        if self._is_flushing:  # A tick has come in the middle.
            return
        try:
            self._is_flushing = True
            self._flushed_at = time.monotonic()
            for stream, text in self.notebook.outlet.take_text():
                self.publish("stream", {"name": stream, "text": text})
        finally:
            self._is_flushing = False

    @cached_property
    def comms(self) -> Any:
        from .comms import connect  # noqa: PLC0415 - only a quiz or the panel needs it

        manager = connect(self.publish)
        manager.register_target(FRAMES_PANEL, self._answer_panel)
        return manager

    def _answer_panel(self, asking: Any, message: Content) -> None:
        answer = self._interruptibly(self.notebook.frames_for_panel, message["content"].get("data") or {})
        asking.close(answer if isinstance(answer, dict) else {})

    def _execute(
        self, code: str, silent: bool = False, store_history: bool = True, allow_stdin: bool = False, **_: Any
    ) -> Content:
        notebook = self.notebook
        self._silent = silent
        self._may_ask = allow_stdin
        self.count += store_history and not silent
        if "%" in code:
            self.comms  # noqa: B018 - a magic may make a widget
        self.publish("execute_input", {"code": code, "execution_count": self.count})
        report = self._interruptibly(notebook.execute, code, self.count, f"cell {self.count}", silent)
        error = notebook.show_error(report) if report else {}
        self._interruptibly(notebook.show_changes)
        self.flush_text()
        return {"status": "error" if error else "ok", "execution_count": self.count, "user_expressions": {}, **error}

    def _reply(self, kind: str, message: Content) -> Content | None:
        content = message["content"]
        notebook = self.notebook
        if kind == "execute_request":
            return self._execute(**content)
        if kind == "complete_request":
            return notebook.completion_reply(content["code"], content["cursor_pos"])
        if kind == "inspect_request":
            return notebook.inspection_reply(content["code"], content["cursor_pos"])
        if kind == "is_complete_request":
            return notebook.completeness(content["code"])
        if kind == "comm_info_request":
            wanted = content.get("target_name")
            targets = {name: each.target_name for name, each in self.comms.comms.items()}
            return {
                "status": "ok",
                "comms": {name: {"target_name": each} for name, each in targets.items() if wanted in (None, each)},
            }
        if kind in ("comm_open", "comm_msg", "comm_close"):
            getattr(self.comms, kind)(None, None, {**message, "buffers": []})
        return {"status": "ok", "history": []} if kind == "history_request" else None

    def handle(self, text: str) -> str:
        """From a message to the content of its reply, if it has one, both as JSON."""
        message = json.loads(text)
        self._silent = False
        return json.dumps(self._reply(message["header"]["msg_type"], message))
