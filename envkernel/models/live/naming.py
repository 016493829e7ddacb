"""Frame names. A frame gets the lowest free number when it is first shown, and keeps it while it is reachable."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import count, islice
from typing import Any

from ...data.atoms import symbol_text
from ...data.frames import PARENT, SCOPE, Alias, Environment, Frame, bindings, visible
from ...data.heap import Reach, reach
from ...data.procedures import CaseLambda, Closure
from ...data.values import Symbol, Value
from ...runtime.modes import ModalMachine

# How many references a view may follow. The hook after each cell has a far smaller budget.
WALK_BUDGET = 200_000
FROM_A_MACRO = "from a macro"


class Tag:
    """What the views remember about a frame. It lives in the frame, so remembering keeps no frame alive."""

    __slots__ = ("last_seen", "number", "seen_in")

    def __init__(self) -> None:
        self.number = 0
        self.last_seen: Any = None  # How its bindings looked, in the tracker's round `seen_in`.
        self.seen_in = 0


def find_tag(frame: Frame) -> Tag | None:
    for each in reversed(frame):
        if type(each) is Tag:
            return each
    return None


def tag_of(frame: Frame) -> Tag:
    tag = find_tag(frame)
    if tag is None:
        frame.append(tag := Tag())
    return tag


def home_of(value: Value) -> Frame | None:
    """The frame that a procedure was made in, or that an environment is."""
    if type(value) is CaseLambda and value.frame:
        value = value.frame[0]
    if type(value) is Closure and not (value.code.scope.builtin or value.code.is_mu):
        return visible(value.frame)
    return value.captured if type(value) is Environment else None


class MacroName(str):
    """How a view writes a name that a macro bound. It differs from the user's name of that `spelling`."""

    spelling: str


def name_text(name: Symbol) -> str:
    if type(name) is not Alias:
        return symbol_text(name.name)
    text = MacroName(f"{symbol_text(name.name)} ({FROM_A_MACRO})")
    text.spelling = symbol_text(name.name)
    return text


def label_of(frame: Frame) -> str:
    scope = frame[SCOPE]
    return "" if scope.parent is None and scope.label == "global" else str(scope.label)


class Names:
    def __init__(self, machine: ModalMachine) -> None:
        self.machine = machine
        self.globals: Frame = machine.runtime.globals.frame
        self.is_frozen = False
        self.first: Callable[[], list[Frame]] = list
        self._held: dict[int, Tag] = {}
        self.shown: set[Tag] = set()  # Their names are in this cell's outputs, so no other frame may take them yet.
        self.kept: list[Frame] = []  # The frames of the stopped run. They are not reachable.
        self._kept_tags: dict[int, Tag] = {}  # Who had each number when that run was last shown.
        self._is_lending = False

    def keep(self, frames: list[Frame]) -> None:
        self.kept = frames
        self._kept_tags = dict(self._held) if frames else {}

    def start_cell(self) -> None:
        """The stopped run gives back its names, so that it does not change those of later frames."""
        self.shown.clear()
        if self._is_lending:
            self._is_lending = False
            self._kept_tags |= self._held
            self._free(self.reachable())

    def lend(self) -> list[Frame]:
        """For the rest of this cell, the stopped run's frames have their names again, unless others have taken them."""
        frames = reach(self.kept, WALK_BUDGET).frames
        self.release()
        self._is_lending = True
        tags = {find_tag(frame) for frame in frames}
        for number, tag in self._kept_tags.items():
            if tag in tags and not tag.number and number not in self._held:
                self._held[number] = tag
                tag.number = number
        self.shown.update(tag for tag in tags if tag and tag.number)
        return frames

    def freeze(self, first: Callable[[], list[Frame]] = list) -> None:
        """From now dead frames keep their names too, and those that `first` gives are named before any other."""
        self.release()
        self.is_frozen = True
        self.first = first

    @contextmanager
    def frozen(self, first: Callable[[], list[Frame]] = list) -> Iterator[None]:
        before = self.is_frozen, self.first
        try:
            self.freeze(first)
            yield
        finally:
            self.is_frozen, self.first = before

    def parent(self, frame: Frame) -> Frame | None:
        """A library's top level sees the built-ins, which count as part of the global frame."""
        if frame is self.globals:
            return None
        return self.globals if frame[PARENT] is None else visible(frame[PARENT])

    def chain(self, start: Frame) -> list[Frame]:
        frames = [visible(start)]
        while parent := self.parent(frames[-1]):
            frames.append(parent)
        return frames

    def hidden_roots(self) -> list[Any]:
        """What a program can get at through no binding: the table of `put`, libraries, handlers, other processes."""
        runtime = self.machine.runtime
        roots: list[Any] = [runtime.operations, runtime.dynamic, runtime.choices]
        for exports in runtime.libraries.values():
            roots += [cell.owner.frame for cell in exports.values()]
        for module in runtime.modules.values():
            roots.append(module.top.frame)
        if runtime.python:
            roots += runtime.python.lent()
        if self.machine.scheduler:
            roots += self.machine.scheduler.waiting
        return roots

    def reachable(self, budget: int = WALK_BUDGET, also: Iterable[Any] = (), running: bool = True) -> Reach:
        """All that the global frame and the running program can still reach."""
        machine = self.machine
        values = [value for _, value in islice(bindings(self.globals), budget)]
        registers = [machine.frame, machine.k] if running else []
        found = reach([*values, *self.hidden_roots(), *registers, *also], budget)
        frames = [frame for frame in found.frames if frame[SCOPE].visible and frame is not self.globals]
        return found._replace(frames=frames)

    def release(self, budget: int = WALK_BUDGET, keep: Iterable[Frame] = ()) -> None:
        """Free the numbers of frames that are surely gone."""
        if self._held and not self.is_frozen and (found := self.reachable(budget, keep)).complete:
            self._free(found)

    def _free(self, found: Reach) -> None:
        alive = {find_tag(frame) for frame in found.frames} | self.shown
        doubtful = self._held.values() if found.complete else map(find_tag, reach(self.kept, WALK_BUDGET).frames)
        for tag in [tag for tag in doubtful if tag and tag.number and tag not in alive]:
            self._held.pop(tag.number, None)
            tag.number = 0

    def assign(self, frames: list[Frame], budget: int = WALK_BUDGET) -> None:
        """Name those of `frames` that have no name, in this order."""
        frames = self.first() + frames
        unnamed = [frame for frame in frames if frame is not self.globals and not tag_of(frame).number]
        if unnamed:
            self.release(budget, frames)
        free = (number for number in count(1) if number not in self._held)
        for tag in map(tag_of, unnamed):
            if not tag.number:
                number = next(free)
                self._held[number] = tag
                tag.number = number

    def name(self, frame: Frame) -> str:
        """The name of a frame that `assign` has seen."""
        if frame is self.globals:
            return "global"
        self.shown.add(tag := tag_of(frame))
        return f"E{tag.number}"

    def is_named(self, frame: Frame) -> bool:
        tag = find_tag(frame)
        return frame is self.globals or bool(tag and tag.number)

    def tag_named(self, name: str) -> Tag | None:
        if name == "global":
            return tag_of(self.globals)
        return self._held.get(int(name[1:])) if re.fullmatch(r"E[1-9][0-9]{0,9}", name) else None

    def find(self, name: str) -> Frame | None:
        """A reachable frame, or else one of the stopped run."""
        found = self._among([self.globals, *self.reachable().frames], name) if self.tag_named(name) else None
        return found or (self._among(self.lend(), name) if self.kept else None)

    def _among(self, frames: list[Frame], name: str) -> Frame | None:
        wanted = self.tag_named(name)
        return next((frame for frame in frames if wanted and find_tag(frame) is wanted), None)

    def parents_first(self, frames: Iterable[Frame], most: int) -> list[Frame]:
        """`frames` and their ancestors, each after its parent, up to `most` of them."""
        ordered = {id(self.globals): self.globals}
        for frame in frames:
            missing = []
            while id(frame) not in ordered:
                missing.append(frame)
                frame = self.parent(frame) or self.globals
            for each in reversed(missing):
                if len(ordered) > most:
                    return list(ordered.values())
                ordered[id(each)] = each
        return list(ordered.values())
