"""Counting the calls of the user's procedures, and how deep they go. A tail call adds no depth."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...data.frames import SCOPE, Frame
from ...data.values import Value
from ...runtime.continuation import NODE, Link, links
from ...runtime.machine import Machine
from ...runtime.modes import REPORT
from ...runtime.observer import Observer
from ...syntax.core import Node
from . import sentences
from .bodies import Body, Ending, body_in, left_and_entered
from .control import jump_of


class TreePosition(NamedTuple):
    """A call's place in the tree: under the call that waits for it, or `is_tail` after the one that it replaces."""

    outer: int | None
    is_tail: bool
    depth: int


class Tally(NamedTuple):
    calls: int = 0
    depth: int = 0

    def with_call(self, place: TreePosition) -> Tally:
        return Tally(self.calls + 1, max(self.depth, place.depth))


def position_of_call(k: Link, observer: Observer) -> TreePosition:
    is_tail = True
    for link in links(k):
        if link[NODE] is not REPORT:
            is_tail = False
        elif (body := body_in(link, observer)) and body.depth:
            return TreePosition(body.call, is_tail, body.depth + (not is_tail))
    return TreePosition(None, False, 1)


class CallCounter(Observer):
    """It may take over from a recorder, and then notes the `endings` of the calls that were pending."""

    sees_all = False

    def __init__(self, machine: Machine, tally: Tally, recorder: Observer | None = None) -> None:
        self.machine = machine
        self.tally = tally
        self.recorder = recorder
        self.endings: dict[int, Ending] = {}

    def made_frame(self, frame: Frame, procedure: Value | None, caller: Frame, call: Node) -> Any:
        if frame[SCOPE].kind != "call" or frame[SCOPE].builtin:
            return None
        place = position_of_call(self.machine.k, self)
        self.tally = self.tally.with_call(place)
        return None if place.is_tail else Body(None, depth=place.depth)

    def stands_for(self, observer: Observer) -> bool:
        return observer is self or observer is self.recorder

    def finished(self, token: Any, value: Value) -> None:
        if type(token) is Body and token.frame is not None:
            self.endings.update(dict.fromkeys(token.frames(), Ending(0, sentences.result_text(value))))

    def jumped(self, origin: Link) -> None:
        if self.recorder:
            left, entered = left_and_entered(origin, self.machine.k, self)
            self.endings.update(dict.fromkeys(left, Ending(0, left=jump_of(self.machine).cause)))
            self.endings.update(dict.fromkeys(entered, Ending(0)))
