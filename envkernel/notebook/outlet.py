"""A cell's outputs on their way to the notebook: batched, in order, and cut at the limit."""

from __future__ import annotations

import base64
import time
from collections import deque
from itertools import groupby, pairwise
from typing import Any, Protocol

from ..data.errors import LimitError, ProgramError
from ..data.limits import Limits
from ..library.output import Clearing
from ..views.markup import View
from ..views.paper import printable
from ..views.player import MIME_TYPE
from ..views.shown import view_of

_MOST_VIEWS = 200
_MOST_SWITCHES = 100
_MOST_MARKUP = 1_800_000
# A program that is still printing this long after its output was cut is taken to be a runaway.
_SECONDS_AFTER_CUT = 3.0
# Clearing starts the limits afresh, so it must not happen faster than a browser can follow.
_SECONDS_PER_CLEARING = 0.04


class Frontend(Protocol):
    """The kernel, as a cell sees it."""

    def publish(self, kind: str, content: dict[str, Any]) -> None: ...
    def can_ask(self) -> bool: ...
    def ask(self) -> str | None: ...
    def text_is_waiting(self) -> None: ...
    def flush_text(self) -> None: ...


def bundle(view: View) -> dict[str, Any]:
    forms = {"text/plain": view.text, "text/html": view.playable_html, "image/svg+xml": view.svg}
    forms["image/png"] = base64.b64encode(view.png).decode()
    if view.paper:
        forms |= printable(view.paper)
        if "application/pdf" not in forms:  # nbconvert would stop, for want of Inkscape.
            forms["image/svg+xml"] = ""
    return {kind: data for kind, data in {**forms, MIME_TYPE: view.recording}.items() if data}


def _size(data: dict[str, Any]) -> int:
    texts = [str(each["deflated"] if kind == MIME_TYPE else each) for kind, each in data.items()]
    return sum(len(text if text.isascii() else text.encode()) for text in texts)


def _fitted(view: View, room: int) -> tuple[dict[str, Any], int]:
    """With its size. Leaves out, in turn, the forms that the fewest readers need."""
    data = bundle(view._replace(svg="", paper=()) if len(view.svg) > _MOST_MARKUP // 4 else view)
    for lighter in ({}, {"image/svg+xml": ""}, {"text/html": view.html}, {"text/html": ""} if view.recording else {}):
        data = {kind: each for kind, each in (data | lighter).items() if each}
        if (size := _size(data)) <= room:
            return data, size
    notice = "… This view is too large for a cell, so only text is shown. Try --save or --limit."
    data = {"text/plain": view.text[: max(0, min(100_000, room // 4))] + "\n" + notice}
    return data, _size(data)


class Outlet:
    """The interpreter's host. The frontend calls `take_text`, perhaps from a thread of its own."""

    def __init__(self, frontend: Frontend, limits: Limits) -> None:
        self.frontend = frontend
        self.limits = limits
        self.waiting: deque[tuple[str, str]] = deque()
        self.start_cell()

    def start_cell(self) -> None:
        self._switches = 0
        self._written = 0
        self._views = 0
        self._markup = 0
        self._cut_at = 0.0

    def _cut(self, what: str) -> None:
        if not self._cut_at:
            self._cut_at = time.monotonic()
            self._queue(f"\n… Output is cut here, at the limit of {what}. See %limits.\n", "stderr")
        elif time.monotonic() - self._cut_at > _SECONDS_AFTER_CUT and (
            self._written > 2 * self.limits.output or self._views > 2 * _MOST_VIEWS
        ):
            raise LimitError(
                "The program keeps printing, long past the output limit",
                hint="Does its loop have an end? See also %limits.",
            )

    def _queue(self, text: str, stream: str) -> None:
        self.waiting.append((stream, text))
        if len(self.waiting) == 1:
            self.frontend.text_is_waiting()

    def write(self, text: str, stream: str) -> None:
        room = self.limits.output - self._written
        self._written += len(text)
        if room > 0 and text:
            self._queue(text[:room], stream)
        if len(text) > room:
            self._cut(f"{self.limits.output:,} characters")

    def take_text(self) -> list[tuple[str, str]]:
        """All that is waiting, with a pair for each message. Clients drop messages that come too fast, so once a
        cell has often switched between its two streams, each stream's text is gathered into one."""
        parts = [self.waiting.popleft() for _ in range(len(self.waiting))]
        self._switches += sum(before[0] != after[0] for before, after in pairwise(parts))
        if self._switches > _MOST_SWITCHES:
            parts.sort(key=lambda part: part[0] != "stdout")
        groups = groupby(parts, lambda part: part[0])
        return [
            (stream, "".join(text for _, text in group).encode("utf-8", "replace").decode()) for stream, group in groups
        ]

    def read_line(self) -> str | None:
        if not self.frontend.can_ask():
            raise ProgramError("This program reads input, but nobody can type any here", hint="Run it in a notebook.")
        self.frontend.flush_text()
        line = self.frontend.ask()
        return None if line is None else line + "\n"

    def show(self, thing: object) -> None:
        if isinstance(thing, Clearing):
            time.sleep(_SECONDS_PER_CLEARING)
            self.send("clear_output", {"wait": True})
            self.start_cell()
            return
        self._views += 1
        if self._views > _MOST_VIEWS or self._markup > _MOST_MARKUP // 2:
            self._cut(f"{_MOST_VIEWS} views, or {_MOST_MARKUP // 2:,} characters of them")
        else:
            self.display(view_of(thing))

    def display(self, view: View) -> None:
        data, size = _fitted(view, _MOST_MARKUP - self._markup)
        self._markup += size
        self.send("display_data", {"data": data, "metadata": {}})

    def send(self, kind: str, content: dict[str, Any]) -> None:
        self.frontend.flush_text()
        self.frontend.publish(kind, content)
