"""For each line of compiled code, the state that the machine would be in there; and the way back to it.

An atom is the text of a local variable's name, or of a constant that the unit knows.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...data.frames import FIRST_SLOT, Frame, Scope
from ...data.procedures import make_closure
from ...data.values import UNASSIGNED, Value
from ...syntax.core import Lambda, Node
from ..continuation import Link


@dataclass(eq=False)
class Place:
    """A frame that the compiled function makes: an atom for each slot. The outermost one's parent is `e`."""

    scope: Scope
    parent: Place | None
    atoms: list[str]
    loop: Lambda | None = None  # This frame only names an inlined loop, whose closure was never made.


class Waiting(NamedTuple):
    """A link of the continuation. For a call or a `let`, `state` holds the atoms evaluated so far."""

    node: Node
    place: Place
    state: Any
    next: Waiting | None


class Point(NamedTuple):
    """Evaluating `node`, of whose parts `done` have values. `heap` names the frames that exist as lists."""

    node: Node
    place: Place
    done: tuple[str, ...] | None
    waiting: Waiting | None
    heap: dict[Place, str]


@dataclass(eq=False)
class Unit:
    """One compiled lambda. `namespace` is the Python function's globals."""

    code: Lambda
    namespace: dict[str, Any] = field(default_factory=dict)
    points: list[Point | None] = field(default_factory=list)  # By line. None before the body has started.
    callees: dict[Lambda, str] = field(default_factory=dict)
    by_instruction: dict[int, Point | None] = field(default_factory=dict)

    def link(self, callee: Lambda, run: Any) -> None:
        self.namespace[self.callees[callee]] = run

    def discard_compiled(self) -> None:
        self.code.discard_compiled()


class Rebuilder:
    """Makes real frames and a real continuation from the locals of one stopped Python frame."""

    __slots__ = ("constants", "frames", "locals", "point")

    def __init__(self, unit: Unit, point: Point, local_values: Any) -> None:
        self.constants = unit.namespace
        self.point = point
        self.locals = local_values
        self.frames: dict[Place, Frame] = {}

    def values(self, atoms: Any) -> list[Value]:
        found, constants = self.locals, self.constants
        values = [found[atom] if atom in found else constants.get(atom, UNASSIGNED) for atom in atoms]
        if values and type(values[0]) is Place:  # The name of an inlined loop, as an operator.
            values[0] = self.frame(values[0])[FIRST_SLOT]
        return values

    def frame(self, place: Place | None) -> Frame:
        frame: Frame | None = self.frames.get(place) if place else self.locals["e"]
        if frame is None and place:
            name = self.point.heap.get(place)
            if name and name in self.locals:
                frame = self.locals[name]
            elif place.loop:
                frame = [place.scope, self.frame(place.parent)]
                frame.append(make_closure(place.loop, frame))
            else:
                frame = [place.scope, self.frame(place.parent), *self.values(place.atoms)]
            self.frames[place] = frame
        assert frame
        return frame

    def continuation(self, waiting: Waiting | None, k: Link) -> Link:
        if waiting is None:
            return k
        node, place, state, rest = waiting
        if rest:
            k = self.continuation(rest, k)
        frame = self.frame(place)
        state = tuple(self.values(state)) if type(state) is tuple else state
        return (node, frame, state, k, k[4] if k[1] is frame else k[4] + 1)
