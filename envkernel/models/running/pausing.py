"""Holding a run at a line, so that a debugger can look at it and then let it take a step."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, TypeAlias

from ...data.errors import Breakpoint, DepthLimitError, Raised, Stop
from ...data.frames import PARENT, SCOPE, Frame
from ...data.source import Span
from ...runtime.callers import is_promise
from ...runtime.continuation import FRAME, NEXT, Link, links
from ...runtime.modes import ModalMachine
from ...syntax.core import Node
from ..errors.report import message_of
from ..live.calls import activation
from ..live.stack import Level, folded, levels

Move: TypeAlias = Literal["continue", "stepIn", "next", "stepOut"]
# Takes the reason, what to say of it, and the calls. Returns when the run is to go on.
Hold: TypeAlias = Callable[[str, str, list[Level]], Move]
_ENDS = (150, 50)
_MOST_REMEMBERED = 10_000


def _body_of(frame: Frame) -> Frame:
    """The frame of the call, the turn of a loop or the promise that is running, or else the top level's."""
    while frame[PARENT] is not None and not (frame[SCOPE].kind == "call" or frame[SCOPE].is_turn or is_promise(frame)):
        frame = frame[PARENT]
    return frame


class LinePauser:
    """A body reaches a line when it starts, and whenever its next expression starts on another line than the last."""

    def __init__(self, machine: ModalMachine, is_marked: Callable[[Span], bool], hold: Hold) -> None:
        self.machine = machine
        self.is_marked = is_marked
        self.hold = hold
        self.stops_at_errors = False
        self.is_asked = False  # To pause as soon as it can. Another thread sets it.
        self._move: Move = "continue"
        self._call: Frame | None = None  # In which it last paused.
        self._waiter: Link | None = None  # For that call's value.
        self._lines: dict[int, tuple[Frame, object, int]] = {}

    def _is_new_line(self, span: Span) -> bool:
        body = _body_of(self.machine.frame)
        last = self._lines.get(id(body))
        if len(self._lines) > _MOST_REMEMBERED:
            self._lines.pop(next(iter(self._lines)))
        self._lines[id(body)] = (body, span.source, span.line)
        return last is None or last[1:] != (span.source, span.line)

    def _ends_step(self) -> bool:
        """Step over also stops in a tail call of the same procedure or of one inside it, which is how loops go."""
        if self._move != "next":
            return self._move == "stepIn"
        call = activation(self.machine.frame)
        if call is self._call:
            return True
        scopes = [each.origin for each in call[SCOPE].chain()] if call else []
        is_inside = self._call is not None and self._call[SCOPE].origin in scopes
        return is_inside and self._waiting_for(call, self.machine.k) is self._waiter

    def _waiting_for(self, call: Frame | None, k: Link) -> Link | None:
        return next((link for link in links(k) if not link[FRAME] or activation(link[FRAME]) is not call), None)

    def _pause(self, reason: str, text: str, frame: Frame | None, span: Span | None, k: Link) -> bool:
        tails = [each for each in self.machine.engine.tails.latest_first() if frame or each.k is not k]
        calls = levels(frame, span, k, tails)
        self.is_asked = False
        self._move = self.hold(reason, text, folded(calls, *_ENDS))
        self._call = next((each.call for each in calls if not each.is_tail), None)
        theirs = next((link for link in links(k) if link[FRAME] and activation(link[FRAME]) is self._call), k)
        self._waiter = self._waiting_for(self._call, theirs) if self._call else None
        return True

    def before(self, node: Node) -> bool:
        machine = self.machine
        span = node.span
        if span is None or machine.frame[SCOPE].builtin or machine.nesting:
            return False
        is_new = self._is_new_line(span)
        if self.is_asked:
            return self._pause("pause", "", machine.frame, span, machine.k)
        if is_new and self.is_marked(span):
            return self._pause("breakpoint", "", machine.frame, span, machine.k)
        return is_new and self._ends_step() and self._pause("step", "", machine.frame, span, machine.k)

    def returning(self, link: Link) -> None:
        """When the call that is being stepped returns, pause in its caller."""
        if link is not self._waiter or self._move == "continue" or self.machine.nesting:
            return
        self._move = "stepIn"
        if link[FRAME] and not link[FRAME][SCOPE].builtin and link[NEXT]:
            self._pause("step", "", None, None, link)

    def jumped(self) -> None:
        if self._move != "continue" and not self.machine.nesting:
            self._move = "stepIn"

    def stopping(self, stop: Stop) -> bool:
        is_error = isinstance(stop, Raised | DepthLimitError) and self.stops_at_errors
        if self.machine.nesting or not (is_error or type(stop) is Breakpoint):
            return False
        reason = "exception" if is_error else "breakpoint"
        return self._pause(reason, message_of(stop), stop.frame, stop.span or stop.node.span, stop.continuation)
