"""The kernel on ipykernel, which carries its messages."""

from __future__ import annotations

import os
import queue
import signal
import sys
import threading
import time
import traceback
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import comm
from ipykernel import kernel_protocol_version
from ipykernel.comm.comm import BaseComm
from ipykernel.kernelbase import Kernel

from ..notebook.about import FRAMES_PANEL, KERNEL_INFO

if TYPE_CHECKING:
    from .debugger import Adapter
    from .requests import Content, Requests

_BATCH_SECONDS = 0.05
_SECONDS_BEFORE_LOADING = 0.01
_SECONDS_BEFORE_FREEING = 0.5


class SchemeKernel(Kernel):
    implementation = KERNEL_INFO["implementation"]

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._execute_sleep = 0  # It is there for sys.stdout, which cells do not use.
        self._request: Content = {}
        self._loading = threading.Lock()
        self._loaded: tuple[Requests, Adapter] | None = None
        self._is_interrupted = False  # Before the interpreter was loaded.
        self._text_waits: queue.SimpleQueue[None] = queue.SimpleQueue()  # An interrupt could leave an Event locked.
        threading.Thread(target=self._send_text_in_batches, daemon=True).start()
        sys.unraisablehook = self._on_unraisable
        comm.create_comm = BaseComm
        self.comm_manager = comm.get_comm_manager()
        self.comm_manager.register_target(FRAMES_PANEL, lambda *given: self.requests.answer_panel(*given))
        for kind in ("comm_open", "comm_msg", "comm_close"):
            self.shell_handlers[kind] = getattr(self.comm_manager, kind)
        for kind in ("complete", "inspect", "is_complete", "history"):
            self.shell_handlers[f"{kind}_request"] = self._answer
        self.control_handlers["create_subshell_request"] = self._refuse_subshell

    def _load(self) -> tuple[Requests, Adapter]:
        """Either thread may be the first to need the interpreter."""
        with self._loading:
            if self._loaded is None:
                from .debugger import Adapter  # noqa: PLC0415 - this loads the interpreter
                from .requests import Requests  # noqa: PLC0415

                requests = Requests(self)
                self._loaded = (requests, Adapter(requests.notebook, partial(self.send, "debug_event")))
            return self._loaded

    @cached_property
    def requests(self) -> Requests:
        from .ticks import keep_listening  # noqa: PLC0415

        keep_listening()
        return self._load()[0]

    @property
    def debugger(self) -> Adapter:
        return self._load()[1]

    @property
    def kernel_info(self) -> Content:
        """The inherited property would offer subshells, and import Python's debugger, which slows the start."""
        features = {"supported_features": ["debugger"], "debugger": True}
        return {**KERNEL_INFO, "protocol_version": kernel_protocol_version, **features}

    async def kernel_info_request(self, stream: Any, ident: Any, parent: Any) -> None:
        """Answer first, and load the interpreter while the client finishes connecting."""
        await super().kernel_info_request(stream, ident, parent)
        if threading.current_thread() is threading.main_thread():
            self.io_loop.call_later(_SECONDS_BEFORE_LOADING, lambda: self.requests)

    def _reply(self, stream: Any, ident: Any, parent: Any, content: Content | None) -> None:
        assert self.session
        self.session.send(stream, parent["header"]["msg_type"].replace("request", "reply"), content, parent, ident)

    def _answer(self, stream: Any, ident: Any, parent: Any) -> None:
        self._reply(stream, ident, parent, self.requests.answer(parent["header"]["msg_type"], parent["content"]))

    def _refuse_subshell(self, stream: Any, ident: Any, parent: Any) -> None:
        why = "This kernel has no subshells: it runs one cell at a time, so that an interrupt can stop it."
        self._reply(stream, ident, parent, {"status": "error", "ename": "Refused", "evalue": why, "traceback": [why]})

    async def do_debug_request(self, msg: Content) -> Content:
        return await self.debugger.reply(msg)

    def _send_interrupt_children(self) -> None:
        """How ipykernel acts on a message to interrupt. Its own way needs process groups, which Windows lacks."""
        if hasattr(os, "killpg"):
            super()._send_interrupt_children()
        else:
            signal.raise_signal(signal.SIGINT)

    def pre_handler_hook(self) -> None:
        self._is_interrupted = False
        self.saved_sigint_handler = signal.signal(signal.SIGINT, self._on_interrupt)

    def _on_interrupt(self, *_: object) -> None:
        self._is_interrupted = True
        if "requests" in vars(self):
            self.requests.on_interrupt()

    def _on_unraisable(self, report: Any) -> None:
        """Python drops an interrupt that arrives in a weakref callback."""
        if report.exc_type is KeyboardInterrupt:
            threading.Timer(_BATCH_SECONDS, signal.raise_signal, [signal.SIGINT]).start()
        else:
            sys.__unraisablehook__(report)

    def send(self, kind: str, content: Content) -> None:
        assert self.session
        self.session.send(self.iopub_socket, kind, content, self._request)

    def text_is_waiting(self) -> None:
        self._text_waits.put(None)

    def _send_text_in_batches(self) -> None:
        while True:
            self._text_waits.get()
            if self.requests.notebook.outlet.waiting:
                time.sleep(_BATCH_SECONDS)
                self.requests.flush_text()
                self.text_is_waiting()  # More may have come meanwhile.

    def ask(self) -> str | None:
        try:
            return str(self.raw_input(""))
        except EOFError:
            return None

    async def execute_request(self, stream: Any, ident: Any, parent: Any) -> None:
        self._request = parent
        content = parent.get("content", {})
        if not content.get("silent") and not content.get("store_history", True):
            self.execution_count -= 1  # ipykernel adds one whatever store_history says.
        await super().execute_request(stream, ident, parent)

    async def do_execute(self, allow_stdin: bool = False, **_: Any) -> Content:  # type: ignore[override]
        request = self._request
        try:
            requests = self.requests
        except Exception as error:
            return self._failed_to_load(error)
        self._allow_stdin = allow_stdin
        requests.is_interrupted = self._is_interrupted
        # JupyterLab, which names its cells, would show a page as one more output.
        has_pager = "cellId" not in request["metadata"]
        with self.debugger.cell():
            reply = requests.execute(request["content"], self.execution_count, has_pager)
        if reply["status"] == "error":
            self.io_loop.call_later(_SECONDS_BEFORE_FREEING, self._free_leftovers, request)
        return reply

    def _failed_to_load(self, error: Exception) -> Content:
        lines = ["envkernel could not load its interpreter. Is it installed whole?", *traceback.format_exception(error)]
        content = {"ename": type(error).__name__, "evalue": str(error), "traceback": lines}
        self.send("error", content)
        return {"status": "error", "execution_count": self.execution_count, **content}

    def _free_leftovers(self, request: Content) -> None:
        if request is self._request:  # Otherwise a later reply may be waiting to go out.
            self.requests.notebook.session.runtime.leftovers.clear()
