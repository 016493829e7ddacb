"""What the machine holds at each step of a recording, and so when each thing becomes unreachable."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from ...data.frames import SCOPE, Frame
from ...data.heap import Reach
from ...runtime.callers import user_frame
from ...runtime.continuation import FRAME, NEXT, NODE, STATE, Link
from ...runtime.machine import REWIND
from ...syntax.core import Call, Let
from ..live.calls import activation
from .graph import GLOBAL, Graph
from .recording import FOREVER, Calls


class _Held(NamedTuple):
    """A link of the continuation, the items that it holds, and the calls pending from it outward."""

    link: Link
    items: list[int]
    calls: Calls | None


class Holdings:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._held_until = {GLOBAL: FOREVER}  # The last step at which the machine itself holds each item.
        self._stack: list[_Held] = []
        self._positions: dict[int, int] = {}

    def _keep(self, items: Iterable[int], step: int) -> None:
        for item in items:
            self._held_until[item] = max(step, self._held_until.get(item, 0))

    def hold(self, things: Iterable[Any], step: int) -> None:
        self._keep(self.graph.items(things, step), step)

    def follow(self, k: Link, step: int) -> None:
        """Catch up with the continuation, at a cost in proportion to what has changed in it."""
        new: list[Link] = []
        link: Link | None = k
        while link and id(link) not in self._positions:
            new.append(link)
            link = link[NEXT]
        unchanged = self._positions[id(link)] + 1 if link else 0
        while len(self._stack) > unchanged:
            gone = self._stack.pop()
            del self._positions[id(gone.link)]
            self._keep(gone.items, step - 1)
        for each in reversed(new):
            values = each[STATE] if type(each[NODE]) in (Call, Let) or each[NODE] is REWIND else ()
            own = each[FRAME] and user_frame(each[FRAME], each)  # Who calls a built-in waits until it returns.
            held = _Held(each, self.graph.items([each[FRAME], own, *values], step), self.calls(own, step))
            self._positions[id(each)] = len(self._stack)
            self._stack.append(held)

    def waiting_frame(self) -> Frame:
        """The frame that the next value goes to."""
        return next((held.link[FRAME] for held in reversed(self._stack) if held.link[FRAME]), self.graph.names.globals)

    def calls(self, frame: Frame | None, step: int) -> Calls | None:
        """The pending calls, with that of `frame` innermost."""
        outer = self._stack[-1].calls if self._stack else None
        call = activation(frame)
        if call is None or not call[SCOPE].visible:
            return outer
        number = self.graph.frame(call, step)
        return outer if outer and outer.frame == number else Calls(number, outer, 1 + (outer.size if outer else 0))

    def settle(self, alive: Reach, last: int) -> None:
        """At the last step the real heap says what is still alive, whatever the graph has missed."""
        for number, thing in enumerate(self.graph.things):
            is_frame = number == GLOBAL or self.graph.histories[number].versions[-1].kind == "frame"
            if id(thing) in alive.seen or not (alive.complete or is_frame):
                self._keep([number], FOREVER)
            elif not (self.graph.complete or is_frame):  # Something unfollowed may have held it until now.
                self._keep([number], last - 1)
        self._keep((item for held in self._stack for item in held.items), FOREVER)

    def deaths(self, last: int) -> dict[int, int]:
        """When each item becomes unreachable.

        What is reachable at one step was reachable at all before it since its birth. So a single sweep
        backward in time, marking each item once, finds the last step of each.
        """
        histories = self.graph.histories
        due: dict[int, list[int]] = {}
        for number, step in self._held_until.items():
            due.setdefault(min(step, last), []).append(number)
        last_alive: dict[int, int] = {}
        for step in range(last, -1, -1):
            todo = due.pop(step, [])
            while todo:
                number = todo.pop()
                if number in last_alive:
                    continue
                last_alive[number] = step
                history = histories[number]
                ends = [*history.steps[1:], FOREVER]
                for start, end, version in zip(history.steps, ends, history.versions, strict=True):
                    if start <= step:
                        (todo if end > step else due.setdefault(end - 1, [])).extend(version.holds)
        ends_at = {number: last_alive.get(number, history.steps[0]) + 1 for number, history in enumerate(histories)}
        return {number: step for number, step in ends_at.items() if step <= last}
