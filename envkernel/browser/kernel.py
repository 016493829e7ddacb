"""The kernel in a browser's worker. `host` carries its messages, and is in site/static/worker.js."""

from __future__ import annotations

import json
import signal
import sys
import time
from functools import cached_property
from typing import Any

from ..data.stack import with_room
from ..jupyter.requests import Content, Requests
from ..notebook.about import FRAMES_PANEL
from ..notebook.notebook import Notebook
from ..runtime.watchdog import Watchdog
from .packages import LatePackages
from .page import PageNotebook
from .ticks import SignalTicks

_MEGABYTES = 600  # A tab may be stopped well before WebAssembly's own limit.
_BATCH_SECONDS = 0.05


class BrowserKernel:
    def __init__(self, host: Any) -> None:
        self.host = host
        self.requests = Requests(self)
        self._use(self.requests.notebook)
        sys.meta_path.insert(0, LatePackages(host.fetchRest))
        self.count = 0
        self._flushed_at = 0.0
        Watchdog.ticks = SignalTicks(host.memory, self.text_is_waiting)
        signal.signal(signal.SIGINT, self.requests.on_interrupt)

    @property
    def notebook(self) -> Notebook:
        return self.requests.notebook

    def _use(self, notebook: Notebook) -> None:
        notebook.limits.memory = _MEGABYTES
        self.requests.notebook = notebook

    def send(self, kind: str, content: Content, metadata: Content | None = None) -> None:
        self.host.publish(kind, json.dumps(content), json.dumps(metadata or {}))

    def ask(self) -> str | None:
        line = self.host.ask()
        if not isinstance(line, str):
            raise KeyboardInterrupt
        return None if line == "\x04" else line

    def text_is_waiting(self) -> None:
        """Each tick calls this too, perhaps in the middle of a flush."""
        is_due = time.monotonic() > self._flushed_at + _BATCH_SECONDS
        if is_due and self.notebook.outlet.waiting and not self.requests.is_flushing:
            self._flushed_at = time.monotonic()
            with_room(100, self.notebook.session.runtime.watchdog.uninterrupted, self.requests.flush_text)

    @cached_property
    def comms(self) -> Any:
        from .comms import connect  # noqa: PLC0415 - only a quiz or the panel needs it

        manager = connect(self.send)
        manager.register_target(FRAMES_PANEL, self.requests.answer_panel)
        return manager

    def _execute(self, request: Content) -> Content:
        if view := request.get("view"):  # Only the light page asks for one.
            notebook = PageNotebook(self.requests, request["language"], view)
            notebook.widgets = self.notebook.widgets
            self._use(notebook)
        may_make_widgets = view == "quiz" if view else "%" in request["code"]
        if may_make_widgets:
            self.comms  # noqa: B018 - this connects them
        if not request.get("silent"):
            self.count += request.get("store_history", True)
            self.send("execute_input", {"code": request["code"], "execution_count": self.count})
        request["allow_stdin"] = request.get("allow_stdin") and self.host.canAsk()
        self.requests.is_interrupted = False
        return self.requests.execute(request, self.count, has_pager=False)

    def _reply(self, kind: str, message: Content) -> Content | None:
        content = message["content"]
        if kind == "execute_request":
            return self._execute(content)
        if kind == "comm_info_request":
            wanted = content.get("target_name")
            targets = {name: each.target_name for name, each in self.comms.comms.items()}
            return {
                "status": "ok",
                "comms": {name: {"target_name": each} for name, each in targets.items() if wanted in (None, each)},
            }
        if kind in ("comm_open", "comm_msg", "comm_close"):
            getattr(self.comms, kind)(None, None, {**message, "buffers": []})
        return self.requests.answer(kind, content)

    def handle(self, text: str) -> str:
        """From a message to the content of its reply, if it has one, both as JSON."""
        message = json.loads(text)
        return json.dumps(self._reply(message["header"]["msg_type"], message))
