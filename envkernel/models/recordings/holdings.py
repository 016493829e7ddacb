"""What the machine holds at each step of a recording, and so when each thing becomes unreachable."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from ...data.frames import SCOPE, Frame, visible
from ...data.heap import Reach
from ...runtime.callers import user_frame
from ...runtime.continuation import FRAME, NEXT, NODE, Link
from ...runtime.machine import REWIND
from ...runtime.modes import REPORT
from ...syntax.core import Call, Let
from ..live.calls import activation
from .glimpses import Glimpses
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


class _Footing(NamedTuple):
    """The items that code in a frame holds, the call that it belongs to, and the frame that a view names."""

    items: Sequence[int]
    call: int | None
    shown: int


_NO_FOOTING = _Footing((), None, GLOBAL)


class Holdings:
    """Steps come in order, so the last one noted for an item is the latest. Without `glimpses`, no hole is written."""

    def __init__(self, graph: Graph, glimpses: Glimpses | None) -> None:
        self.graph = graph
        self._glimpses = glimpses
        self._held_until: dict[int, int] = {}  # The last step at which the machine itself holds each item.
        self._k: Link | None = None  # These four are of the last step, which the next is often like.
        self._frame: Frame | None = None
        self._items: Sequence[int] = ()  # Their last step is noted when the frame is left.
        self._place: tuple[int, Calls | None] = GLOBAL, None
        self._stack: list[_Held] = []
        self._positions: dict[int, int] = {}
        self._footings: dict[int, _Footing] = {}

    def hold(self, things: Iterable[Any], step: int) -> None:
        for item in self.graph.items(things, step):
            self._held_until[item] = step

    def _footing(self, frame: Frame, k: Link, step: int) -> _Footing:
        graph = self.graph
        own = user_frame(frame, k) or graph.names.globals  # Who calls a built-in waits until it returns.
        call = activation(own)
        items = graph.items([frame] if own is frame else [frame, own], step)
        called = graph.frame(call, step) if call and call[SCOPE].visible else None
        footing = _Footing(items, called, graph.frame(visible(own), step))
        if own is frame:
            self._footings[id(frame)] = footing
        return footing

    def enter(self, frame: Frame | None, k: Link, values: Sequence[Any], step: int) -> tuple[int, Calls | None]:
        """For a step in the frame, or with None in the one that waits: the current frame and the pending calls."""
        while k[NODE] is REPORT:
            k = k[NEXT]
        has_moved = k is not self._k
        if has_moved:
            self._follow(k, step)
        frame = frame or k[FRAME] or self._waiting_frame()
        if has_moved or frame is not self._frame:
            for item in self._items:
                self._held_until[item] = step - 1
            self._items, call, shown = self._footings.get(id(frame)) or self._footing(frame, k, step)
            self._frame = frame
            self._place = shown, self._calls(call)
        if values:
            self.hold(values, step)
        return self._place

    def _follow(self, k: Link, step: int) -> None:
        """Catch up with the continuation, at a cost in proportion to what has changed in it."""
        self._k = k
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
            for item in gone.items:
                self._held_until[item] = step - 1
        while new:
            link = new.pop()
            node, frame, state, _, _ = link
            items, call, _ = self._footings.get(id(frame)) or self._footing(frame, link, step) if frame else _NO_FOOTING
            if state and (type(node) is Call or type(node) is Let or node is REWIND):
                items = [*items, *self.graph.items(state, step)]
            positions[id(link)] = len(stack)
            stack.append(_Held(link, items, self._calls(call)))

    def _waiting_frame(self) -> Frame:
        """The frame that the next value goes to."""
        for held in reversed(self._stack):
            if frame := held.link[FRAME]:
                return cast("Frame", frame)
        return self.graph.names.globals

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
        for held in reversed(self._stack[-_LINKS_WRITTEN:]):
            if held.calls is not calls or not self._glimpses:
                break
            wider = around(held.link, text, self._glimpses)
            if len(wider) > _WIDTH and text != HOLE:
                return f"… {text} …"
            text = wider
        return "" if text == HOLE else text

    def settle(self, alive: Reach, last: int) -> None:
        """At the last step the real heap says what is still alive, whatever the graph has missed."""
        held_until = self._held_until
        held_until.update(dict.fromkeys(self._items, last))
        for number, thing in enumerate(self.graph.things):
            is_frame = number == GLOBAL or self.graph.histories[number].versions[-1].kind == "frame"
            if id(thing) in alive.seen or not (alive.complete or is_frame):
                held_until[number] = FOREVER
            elif not (self.graph.complete or is_frame):  # Something unfollowed may have held it until now.
                held_until[number] = max(last - 1, held_until.get(number, -1))
        held_until.update((item, FOREVER) for held in self._stack for item in held.items)
        self._stack.clear()  # The links lead back to the recorder, which could then be freed only as a cycle.
        self._k = None

    def deaths(self, last: int) -> dict[int, int]:
        return deaths(self.graph.histories, self._held_until | {GLOBAL: FOREVER}, last)


def deaths(histories: Sequence[History], held_until: dict[int, int], last: int) -> dict[int, int]:
    """When each item becomes unreachable. `held_until` has the last step at which the run itself holds it.

    What is reachable at one step was reachable at all before it since its birth. So a single sweep
    backward in time, marking each item once, finds the last step of each.
    """
    due: dict[int, list[int]] = {}
    for number, step in held_until.items():
        due.setdefault(min(step, last), []).append(number)
    last_alive: dict[int, int] = {}
    for step in filter(due.__contains__, range(last, -1, -1)):
        todo = due.pop(step)
        while todo:
            number = todo.pop()
            if number in last_alive:
                continue
            last_alive[number] = step
            history = histories[number]
            if len(history.steps) == 1 and history.steps[0] <= step:  # Most things never change.
                todo += history.versions[0].holds
                continue
            ends = [*history.steps[1:], FOREVER]
            for start, end, version in zip(history.steps, ends, history.versions, strict=True):
                if start <= step:
                    (todo if end > step else due.setdefault(end - 1, [])).extend(version.holds)
    ends_at = {number: last_alive.get(number, history.steps[0]) + 1 for number, history in enumerate(histories)}
    return {number: step for number, step in ends_at.items() if step <= last}
