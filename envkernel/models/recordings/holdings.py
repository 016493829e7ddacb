"""What the machine holds at each step of a recording, and so when each thing becomes unreachable."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import Any

from ...data.frames import SCOPE, Frame, visible
from ...data.heap import Reach
from ...runtime.callers import user_frame
from ...runtime.continuation import FRAME, NEXT, NODE, STATE, Link
from ...runtime.machine import REWIND
from ...runtime.modes import REPORT
from ...syntax.core import Call, Let
from ..live.calls import activation
from .graph import GLOBAL, Graph, History
from .holes import HOLE, around
from .recording import FOREVER, Calls

_LINKS_WRITTEN = 6
_WIDTH = 70


@dataclass(slots=True)
class _Held:
    """A link of the continuation, the items that it holds, and the calls pending from it outward."""

    link: Link
    items: Sequence[int]
    calls: Calls | None
    inner: Calls | None = None  # With the call that it last waited for.


class Holdings:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._held_until = {GLOBAL: FOREVER}  # The last step at which the machine itself holds each item.
        self._stack: list[_Held] = []
        self._positions: dict[int, int] = {}
        self._frames: dict[int, tuple[list[int], int | None, int]] = {}

    def _keep(self, items: Iterable[int], step: int) -> None:
        held_until = self._held_until
        for item in items:
            if held_until.get(item, -1) < step:
                held_until[item] = step

    def hold(self, things: Iterable[Any], step: int) -> None:
        self._keep(self.graph.items(things, step), step)

    def _about(self, frame: Frame, k: Link, step: int) -> tuple[list[int], int | None, int]:
        """The items that code in the frame holds, the call that it belongs to, and the frame that a view names."""
        if found := self._frames.get(id(frame)):
            return found
        graph = self.graph
        own = user_frame(frame, k) or graph.names.globals  # Who calls a built-in waits until it returns.
        call = activation(own)
        items = graph.items([frame, own], step)
        found = (
            items,
            graph.frame(call, step) if call and call[SCOPE].visible else None,
            graph.frame(visible(own), step),
        )
        if own is frame:
            self._frames[id(frame)] = found
        return found

    def enter(self, frame: Frame, k: Link, step: int) -> tuple[int, Calls | None]:
        """For a step in the frame: the current frame and the pending calls."""
        items, call, current = self._about(frame, k, step)
        self._keep(items, step)
        return current, self._calls(call)

    def follow(self, k: Link, step: int) -> None:
        """Catch up with the continuation, at a cost in proportion to what has changed in it."""
        stack = self._stack
        positions = self._positions
        new: list[Link] = []
        link: Link | None = k
        while link and id(link) not in positions:
            if link[NODE] is not REPORT:
                new.append(link)
            link = link[NEXT]
        unchanged = positions[id(link)] + 1 if link else 0
        while len(stack) > unchanged:
            gone = stack.pop()
            del positions[id(gone.link)]
            self._keep(gone.items, step - 1)
        for each in reversed(new):
            items, call, _ = self._about(each[FRAME], each, step) if each[FRAME] else ((), None, GLOBAL)
            if each[STATE] and (type(each[NODE]) in (Call, Let) or each[NODE] is REWIND):
                items = [*items, *self.graph.items(each[STATE], step)]
            positions[id(each)] = len(stack)
            stack.append(_Held(each, items, self._calls(call)))

    def waiting_frame(self) -> Frame:
        """The frame that the next value goes to."""
        return next((held.link[FRAME] for held in reversed(self._stack) if held.link[FRAME]), self.graph.names.globals)

    def _calls(self, call: int | None) -> Calls | None:
        """The pending calls, with `call` innermost."""
        if not self._stack:
            return None
        top = self._stack[-1]
        outer = top.calls
        if call is None or (outer and outer.frame == call):
            return outer
        if top.inner is None or top.inner.frame != call:
            awaited = top.inner.awaited if top.inner else self._awaited()
            top.inner = Calls(call, outer, 1 + (outer.size if outer else 0), awaited)
        return top.inner

    def _awaited(self) -> str:
        """What the innermost call that waits will do with the next value."""
        calls = self._stack[-1].calls
        text = HOLE
        for held in islice(takewhile(lambda held: held.calls is calls, reversed(self._stack)), _LINKS_WRITTEN):
            wider = around(held.link, text)
            if len(wider) > _WIDTH and text != HOLE:
                return f"… {text} …"
            text = wider
        return "" if text == HOLE else text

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
        return deaths(self.graph.histories, self._held_until, last)


def deaths(histories: Sequence[History], held_until: dict[int, int], last: int) -> dict[int, int]:
    """When each item becomes unreachable. `held_until` has the last step at which the run itself holds it.

    What is reachable at one step was reachable at all before it since its birth. So a single sweep
    backward in time, marking each item once, finds the last step of each.
    """
    due: dict[int, list[int]] = {}
    for number, step in held_until.items():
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
