"""For each line of compiled code, the state that the machine would be in there; and the way back to it.

An atom is the text of a local variable's name, or of a constant that the unit knows.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...data.frames import FIRST_SLOT, Frame, Scope
from ...data.procedures import make_closure
from ...data.stack import with_room
from ...data.values import UNASSIGNED, Value
from ...syntax.core import Compilable, Lambda, Node
from ..continuation import DEPTH, FRAME, Link

_FRAMES_TO_WRITE_ONE = 10_000


@dataclass(eq=False)
class LocalFrame:
    """A frame that the compiled function makes: an atom for each slot. The outermost one's parent is `e`."""

    scope: Scope
    parent: LocalFrame | None
    atoms: list[str]
    loop: Lambda | None = None  # This frame only names an inlined loop, whose closure was never made.


class Waiting(NamedTuple):
    """A link of the continuation. For a call or a `let`, `state` holds the atoms evaluated so far."""

    node: Node
    place: LocalFrame | None
    state: Any
    next: Waiting | None


@dataclass(eq=False, slots=True)
class Checkpoint:
    """Evaluating `node`, of whose parts `done` have values. `heap` names the frames that exist as lists.

    `rebuild(locals, k)` gives the continuation, the frame and the values so far. It is written when first needed.
    """

    node: Node
    place: LocalFrame | None
    done: tuple[str, ...] | None
    waiting: Waiting | None
    heap: dict[LocalFrame, str]
    rebuild: Callable[[Any, Link], tuple[Link, Frame, list[Value]]] | None = None


@dataclass(eq=False, slots=True, weakref_slot=True)
class Unit:
    """One compiled function. `namespace` is its globals."""

    code: Compilable
    namespace: dict[str, Any] = field(default_factory=dict)
    points: list[Checkpoint | None] = field(default_factory=list)  # By line. None before the body has started.
    callees: dict[Lambda, str] = field(default_factory=dict)
    by_instruction: dict[int, Checkpoint | None] = field(default_factory=dict)

    def link(self, callee: Lambda, run: Any) -> None:
        self.namespace[self.callees[callee]] = run

    def discard_compiled(self) -> None:
        self.code.discard_compiled()


class _Rebuilder:
    """Writes the function that makes real frames and links from the locals of a Python frame stopped at a point."""

    def __init__(self, unit: Unit, point: Checkpoint) -> None:
        self.constants = unit.namespace
        self.point = point
        self.names: dict[str, Any] = {"U": UNASSIGNED, "make_closure": make_closure}
        self.frames: dict[LocalFrame | None, str] = {None: "e"}
        self.lines = ["def rebuild(found, k):", "e = found['e']"]

    def constant(self, value: Any) -> str:
        self.names[name := f"c{len(self.names)}"] = value
        return name

    def values(self, atoms: Iterable[str]) -> str:
        texts = []
        for atom in atoms:
            if atom not in self.constants:
                texts.append(f"found.get({atom!r}, U)")  # An interrupt can come before a local is set.
            elif type(known := self.constants[atom]) is LocalFrame:  # The name of an inlined loop.
                texts.append(f"{self.frame(known)}[{FIRST_SLOT}]")
            else:
                texts.append(self.constant(known))
        return "".join(f"{text}, " for text in texts)

    def frame(self, place: LocalFrame | None) -> str:
        if place and place not in self.frames:
            start = f"{self.constant(place.scope)}, {self.frame(place.parent)}"
            name = f"f{len(self.frames)}"
            if place.loop:
                self.lines.append(
                    f"{name} = [{start}]; {name}.append(make_closure({self.constant(place.loop)}, {name}))"
                )
            else:
                existing = f"found.get({self.point.heap[place]!r}) or " if place in self.point.heap else ""
                self.lines.append(f"{name} = {existing}[{start}, {self.values(place.atoms)}]")
            self.frames[place] = name
        return self.frames[place]

    def function(self) -> Any:
        chain = []
        waiting = self.point.waiting
        while waiting:
            chain.append(waiting)
            waiting = waiting.next
        for node, place, state, _ in reversed(chain):
            frame = self.frame(place)
            state = f"({self.values(state)})" if type(state) is tuple else state
            depth = f"k[{DEPTH}] if k[{FRAME}] is {frame} else k[{DEPTH}] + 1"
            self.lines.append(f"k = ({self.constant(node)}, {frame}, {state}, k, {depth})")
        self.lines.append(f"return k, {self.frame(self.point.place)}, [{self.values(self.point.done or ())}]")
        exec("\n ".join(self.lines), self.names)
        return self.names["rebuild"]


def rebuilder(unit: Unit, point: Checkpoint) -> Callable[[Any, Link], tuple[Link, Frame, list[Value]]]:
    point.rebuild = rebuild = with_room(_FRAMES_TO_WRITE_ONE, lambda: _Rebuilder(unit, point).function())
    return rebuild
