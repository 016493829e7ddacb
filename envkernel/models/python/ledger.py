"""The steps of a Python run so far, and all that is needed to make a `Recording` of them."""

from __future__ import annotations

import gc
from contextlib import suppress
from itertools import count
from typing import Any
from weakref import ref

from ...data.source import Span
from ..recordings.bodies import Ending
from ..recordings.counting import Tally
from ..recordings.graph import GLOBAL, Item, Slot, items_among
from ..recordings.holdings import deaths
from ..recordings.recording import FOREVER, Calls, Origin, Recording, Step, Touch
from ..recordings.sentences import Sentence
from . import sentences
from .homes import HOMES, Home
from .language import PYTHON
from .objects import ObjectGraph
from .values import atom_text
from .variables import MISSING

_SHELLS_NAMES = ("In", "Out", "exit", "quit", "get_ipython", "open")


class Ledger:
    def __init__(self, graph: ObjectGraph) -> None:
        self.graph = graph
        self.namespace = graph.namespace
        self.steps: list[tuple[Sentence, Step]] = []
        self.origins: dict[int, Origin] = {}
        self.held_until = {GLOBAL: FOREVER}
        self.procedures: list[int] = []
        self.tally = Tally()
        self.set_at: dict[str, int] = {}
        self.spelled_out: set[tuple[int, str, int]] = set()
        self.value: Slot | None = None
        self._globals = dict(self.namespace)  # As they were at the last look.
        self._at_first: dict[str, Slot | None] = {}  # Of those that the run has used.
        self._global_changes: list[tuple[int, str, Slot | None]] = []
        self._homes: dict[int, Home] = {}
        self._partial: set[int] = set()

    @property
    def now(self) -> int:
        return len(self.steps)

    def add(
        self,
        sentence: Sentence,
        span: Span | None,
        at: tuple[int, Calls | None],
        printed: int,
        fine: bool,
        touch: Touch | None,
    ) -> None:
        self.hold(at[0])
        self.steps.append((sentence, Step("", span, *at, printed, fine, touch)))

    def hold(self, slot: Slot, until: int | None = None) -> None:
        if isinstance(slot, int):
            self.held_until[slot] = max(self.held_until.get(slot, 0), self.now if until is None else until)

    def text(self, slot: Slot, width: int = 50) -> str:
        return PYTHON.text(self.graph.histories, slot, self.now, width)

    def end_frame(self, number: int, ending: Ending) -> None:
        if origin := self.origins.get(number):
            self.origins[number] = origin._replace(endings=(*origin.endings, ending))

    def slot_in(self, frame: int, name: str) -> Slot | None:
        """What the pictures have for the binding so far."""
        if frame != GLOBAL:
            return dict(self.graph.histories[frame].versions[-1].slots).get(name)
        if name not in self._globals:
            return None
        slot = self.graph.slot(self._globals[name], self.now if name in self._at_first else 0)
        self._at_first.setdefault(name, slot)
        return slot

    def is_global(self, name: str) -> bool:
        return name in self._globals

    def note_global(self, name: str) -> None:
        """Its value may have changed. An object from before the cell that is only replaced is never drawn."""
        old = self._globals.pop(name, MISSING)
        if name not in self._at_first:
            self._at_first[name] = None if old is MISSING else atom_text(old, self.namespace)
        slot = None
        if name in self.namespace:
            self._globals[name] = self.namespace[name]
            slot = self.graph.slot(self.namespace[name], self.now)
        self._global_changes.append((self.now, name, slot))

    def old_global(self, name: str) -> Slot | None:
        if name in self._at_first:
            return self.slot_in(GLOBAL, name)
        return atom_text(self._globals[name], self.namespace) if name in self._globals else None

    def catch_up(self) -> list[int]:
        """Look for what a library may have changed, and give the data that has."""
        now = dict(self.namespace)
        changed = [name for name, value in now.items() if self._globals.get(name, MISSING) is not value]
        for name in [*changed, *(self._globals.keys() - now.keys())]:
            if type(name) is str and not name.startswith("__"):
                self.note_global(name)
        return self.graph.refresh_data(self.now)

    def reload_frames(self) -> None:
        for home in [each for each in self.graph.things if type(each) is Home]:
            home.reload()
            self.graph.refresh(home, self.now)

    def let_go(self) -> None:
        """Give up every object. Those that outlive that are reachable, whatever the graph has missed."""
        things = self.graph.things
        self._homes = {number: thing for number, thing in enumerate(things) if type(thing) is Home}
        self._partial = {number for number, home in self._homes.items() if home.lost and number not in self.origins}
        survivors = _weak(things)
        del things
        self.graph.let_go()
        self._globals = dict.fromkeys(self._globals)
        for home in list(HOMES):
            home.let_go()
        gc.collect()
        for number, survivor in survivors.items():
            if number not in self._homes and survivor() is not None:
                self.hold(number, FOREVER)

    def _names(self) -> dict[int, str]:
        """A frame keeps its number for as long as a function leads to it."""
        taken = {home.number for home in HOMES if home.world == id(self.namespace)}
        free = (number for number in count(1) if number not in taken)
        older = [home for number, home in self._homes.items() if number not in self.origins]
        in_order = [each for home in older for each in reversed(home.chain())]
        in_order += [self._homes[number] for number in self.origins]
        for home in in_order:
            home.number = home.number or next(free)
        return {GLOBAL: "global"} | {number: f"E{home.number}" for number, home in self._homes.items()}

    def _write_global_history(self) -> None:
        order = {name: index for index, name in enumerate(self.namespace)}
        names = sorted(self._at_first, key=lambda name: order.get(name, len(order)))
        slots = dict(self._at_first)
        for step, name, slot in [(0, "", None), *self._global_changes]:
            slots[name] = slot
            rows = tuple((each, found) for each in names if (found := slots[each]) is not None)
            self.graph.histories[GLOBAL].add(
                step, Item("frame", slots=rows, holds=items_among(slot for _, slot in rows))
            )

    def recording(self, notes: list[str], **fields: Any) -> Recording:
        self._write_global_history()
        names = self._names()
        histories = self.graph.histories
        steps = [
            step._replace(sentence="".join(part if isinstance(part, str) else names[part] for part in sentence))
            for sentence, step in self.steps
        ]
        unseen = [home.region for home in self._homes.values() if not home.is_seen]
        doubts = [sentences.PARTLY_KNOWN] * bool(self._partial) + [sentences.MAY_BE_ONE] * (
            len({*unseen}) < len(unseen)
        )
        others = [name for name in self._globals if name not in self._at_first and name not in _SHELLS_NAMES]
        return Recording(
            tuple(histories),
            names,
            tuple(steps),
            self.origins,
            deaths(histories, self.held_until, len(steps) - 1),
            roots=tuple(self.procedures),
            value=self.value,
            other_globals=sum(not str(name).startswith("_") for name in others),
            notes=(*notes, *doubts),
            tally=self.tally,
            set_at=self.set_at,
            spelled_out=frozenset(self.spelled_out),
            language=PYTHON,
            partial=frozenset(self._partial),
            **fields,
        )


def _weak(things: list[Any]) -> dict[int, ref[Any]]:
    found = {}
    for number, thing in enumerate(things):
        with suppress(TypeError):
            found[number] = ref(thing)
    return found
