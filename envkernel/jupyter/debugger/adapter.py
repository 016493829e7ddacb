"""The debugger's protocol. Requests come on the control thread; a paused program takes orders from it by a queue."""

from __future__ import annotations

import asyncio
import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from typing import cast, get_args

from ...data.source import Span
from ...models.live.stack import Level
from ...models.running.pausing import LinePauser, Move
from ...notebook.workspace import Workspace
from ..requests import Content
from .looking import Looker
from .paths import PREFIX, SEED, SUFFIX, path_of

_THREAD = {"threadId": 1}
_SECONDS_BETWEEN_LOOKS = 0.05
_CAPABILITIES = {
    "supportsConfigurationDoneRequest": True,
    "exceptionBreakpointFilters": [
        {"filter": "error", "label": "Errors", "description": "Stop where an error ends the cell"}
    ],
}
_LOOKS: dict[str, Callable[[Looker, Content], Content]] = {
    "stackTrace": Looker.stack_trace,
    "scopes": Looker.scopes,
    "variables": Looker.variables,
    "inspectVariables": Looker.globals,
    "richInspectVariables": Looker.picture,
    "evaluate": Looker.evaluate,
}
_WHILE_RUNNING = {
    "stackFrames": [],
    "scopes": [],
    "variables": [],
    "data": {},
    "metadata": {},
    "result": "The cell is running.",
}


class Adapter:
    def __init__(self, notebook: Workspace, send_event: Callable[[Content], None]) -> None:
        self.notebook = notebook
        self.send_event = send_event
        self.is_started = False
        self.stops_at_errors = False
        self.sources: dict[str, str] = {}
        self.lines: dict[str, list[int]] = {}  # The breakpoints, by path.
        self._pauser: LinePauser | None = None
        self._looker: Looker | None = None
        self._orders: queue.SimpleQueue[Move | Callable[[], None]] | None = None  # While the program is paused.
        self._ordering = threading.Lock()
        self._running = threading.Lock()

    def _event(self, name: str, **body: object) -> None:
        self.send_event({"seq": 0, "type": "event", "event": name, "body": body})

    # Where the program runs.

    @contextmanager
    def cell(self) -> Iterator[None]:
        with self._running:
            session = self.notebook.session
            self._looker = None
            if self.is_started:
                self._pauser = session.pauser = LinePauser(session.machine, self._is_marked, self._hold)
                self._pauser.stops_at_errors = self.stops_at_errors
            try:
                yield
            finally:
                self._pauser = session.pauser = None

    def _is_marked(self, span: Span) -> bool:
        return bool(self.lines) and span.line in self.lines.get(path_of(span.source.text), ())

    def _hold(self, reason: str, text: str, calls: list[Level]) -> Move:
        session = self.notebook.session
        if not self.is_started:
            return "continue"
        self.notebook.outlet.frontend.flush_text()
        self._looker = Looker(session, calls, self.sources)
        orders = self._orders = queue.SimpleQueue()
        try:
            self._event("stopped", reason=reason, description=text, text=text, allThreadsStopped=True, **_THREAD)
            with session.runtime.watchdog.time_out():
                return self._take_orders(orders)
        finally:
            with self._ordering:
                self._orders = None
            while not orders.empty():
                if callable(order := orders.get()):
                    order()
            self._looker = None
            self._event("continued", allThreadsContinued=True, **_THREAD)

    def _take_orders(self, orders: queue.SimpleQueue[Move | Callable[[], None]]) -> Move:
        while not self.notebook.session.runtime.watchdog.interrupted_at:
            try:
                order = orders.get(timeout=_SECONDS_BETWEEN_LOOKS)
            except queue.Empty:
                continue
            if not callable(order):
                return order
            order()
        return "continue"

    def _look_now(self, command: str, request: Content, done: Future[Content]) -> None:
        try:
            self._looker = self._looker or Looker(self.notebook.session, [], self.sources)
            done.set_result(_LOOKS[command](self._looker, request))
        except BaseException as error:
            done.set_exception(RuntimeError(repr(error)))
            if not isinstance(error, Exception):
                raise

    # On the control thread.

    def _order(self, order: Move | Callable[[], None]) -> bool:
        """Whether a program is paused, and so has got it."""
        with self._ordering:
            if self._orders:
                self._orders.put(order)
            return self._orders is not None

    async def _look(self, command: str, request: Content) -> Content:
        done: Future[Content] = Future()
        if self._order(partial(self._look_now, command, request, done)):
            return await asyncio.wrap_future(done)
        if not self._running.acquire(timeout=_SECONDS_BETWEEN_LOOKS):
            return _WHILE_RUNNING
        try:
            self._look_now(command, request, done)
        finally:
            self._running.release()
        return done.result()

    def _state(self) -> Content:
        marked = [
            {"source": path, "breakpoints": [{"line": line} for line in lines]} for path, lines in self.lines.items()
        ]
        return {
            "isStarted": self.is_started,
            "hashMethod": "Murmur2",
            "hashSeed": SEED,
            "tmpFilePrefix": PREFIX,
            "tmpFileSuffix": SUFFIX,
            "breakpoints": marked,
            "stoppedThreads": [1] if self._orders else [],
            "richRendering": True,
            "exceptionPaths": [],
        }

    def _set_breakpoints(self, request: Content) -> Content:
        source = request["source"]
        lines = [each["line"] for each in request.get("breakpoints", [])]
        self.lines = {path: each for path, each in (self.lines | {source["path"]: lines}).items() if each}
        return {"breakpoints": [{"verified": True, "line": line, "source": source} for line in lines]}

    def _act(self, command: str, request: Content) -> None:
        if command in get_args(Move):
            self._order(cast("Move", command))
        elif command == "pause" and (pauser := self._pauser):
            pauser.is_asked = True
        elif command == "setExceptionBreakpoints":
            self.stops_at_errors = "error" in request.get("filters", ())
            if pauser := self._pauser:
                pauser.stops_at_errors = self.stops_at_errors
        elif command == "disconnect":
            self.is_started = False
            self.lines = {}
            self._order("continue")
        elif command not in ("attach", "configurationDone", "pause"):
            raise LookupError(f"This debugger has no {command}")

    async def _answer(self, command: str, request: Content) -> Content:
        if command in _LOOKS:
            return await self._look(command, request)
        answers: dict[str, Callable[[], Content]] = {
            "debugInfo": self._state,
            "initialize": self._start,
            "dumpCell": lambda: self._note_cell(request["code"]),
            "source": lambda: {"content": self.sources[request["source"]["path"]], "mimeType": "text/x-scheme"},
            "setBreakpoints": lambda: self._set_breakpoints(request),
            "threads": lambda: {"threads": [{"id": 1, "name": "Scheme"}]},
            "modules": lambda: {"modules": []},
        }
        if command in answers:
            return answers[command]()
        self._act(command, request)
        return {}

    def _start(self) -> Content:
        self.is_started = True
        self._event("initialized")
        return _CAPABILITIES

    def _note_cell(self, code: str) -> Content:
        self.sources[path_of(code)] = code
        return {"sourcePath": path_of(code)}

    async def reply(self, message: Content) -> Content:
        """An exception that escaped from here would leave the request with no reply."""
        command = message.get("command", "")
        about = {"seq": 0, "type": "response", "request_seq": message.get("seq", 0), "command": command}
        try:
            return {**about, "success": True, "body": await self._answer(command, message.get("arguments") or {})}
        except Exception as error:
            return {**about, "success": False, "message": str(error), "body": {}}
