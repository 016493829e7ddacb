"""A finished recording: a log of changes that holds no live object, so later cells cannot alter it."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...data.source import Span
from ..live.tables import Row, Table, Tables, row_named
from .bodies import Ending
from .counting import Tally, TreePosition
from .graph import GLOBAL, History, Item, Slot
from .language import Language
from .mentions import Mention
from .scheme import SCHEME

FOREVER = 1 << 60


class Calls(NamedTuple):
    """The pending calls, innermost first, as a list that steps share.

    `awaited` is what the caller will do with this call's value, such as `(* 3 □)`.
    """

    frame: int
    outer: Calls | None
    size: int
    awaited: str = ""


class Touch(NamedTuple):
    """The binding that a step has `found`, or else changed from an `old` value, if it had one."""

    frame: int
    name: str
    old: str = ""
    found: bool = False
    defines: bool = False  # Whether it binds the name without a search for it.


class Step(NamedTuple):
    """`fine` steps are lookups and subexpressions. `printed` is how much of the output exists by now."""

    sentence: str
    span: Span | None
    frame: int
    calls: Calls | None
    printed: int
    fine: bool
    touch: Touch | None = None


class Origin(NamedTuple):
    """How a frame came to be. `site` is the source of the call.

    If that stands in a promise, `caller` is where it was delayed and `forcer` the frame that forced it.
    A continuation can give it several `endings`.
    """

    call: str
    site: Span | None
    caller: int | None = None
    forcer: int | None = None
    tail: bool = False
    endings: tuple[Ending, ...] = ()
    place: TreePosition | None = None  # For a call's frame.
    repeats: int | None = None  # The frame of the first call of the same procedure with equal arguments.
    waiter: int | None = None  # In a stopped run, which knows who waits for a call but not always who made it.


class Lookup(NamedTuple):
    """`identity` is the same for the holder in two runs that have not yet parted. `value` is empty if unbound."""

    name: str
    span: Span | None
    identity: object
    holder: int
    value: str
    is_set: bool = False  # Whether it is the search that `set!` makes.


@dataclass(frozen=True)
class Recording:
    histories: tuple[History, ...]
    names: dict[int, str]
    steps: tuple[Step, ...]
    origins: dict[int, Origin]  # For the frames made during the recording.
    deaths: dict[int, int]  # The first step at which an item is unreachable.
    roots: tuple[int, ...] = ()  # Procedures to draw even if nothing names them.
    value: Slot | None = None
    other_globals: int = 0
    output: str = ""
    notes: tuple[str, ...] = ()
    dynamic: bool = False
    lookups: tuple[Lookup, ...] = ()
    complete: bool = True
    mentions: tuple[Mention, ...] = ()
    tally: Tally = field(default_factory=Tally)
    counts_all: bool = True  # Whether the tally goes on past where the recording stops.
    start_notes: tuple[str, ...] = ()  # Those of the notes that say where it starts.
    set_at: dict[str, int] = field(default_factory=dict)  # For each name, the step of the last `set!` on it.
    # The frame, name and step of each binding that was given a value spelled out in the text.
    spelled_out: frozenset[tuple[int, str, int]] = frozenset()
    language: Language = SCHEME
    partial: frozenset[int] = frozenset()  # The frames that had more bindings than are known.

    @property
    def last(self) -> int:
        return len(self.steps) - 1

    @cached_property
    def mutations(self) -> list[int]:
        """The steps at which some value may come to print differently."""
        found = set()
        for number, history in enumerate(self.histories):
            if number in self.names:
                continue
            birth, *changes = history.steps
            found.update(changes)
            for part in history.versions[0].holds:  # Old data may hold what the run met earlier, and took for new.
                if self.histories[part].steps[0] > birth:
                    found.add(self.histories[part].steps[0])
        return sorted(found)

    @cached_property
    def _texts(self) -> dict[tuple[int, int, int], str]:
        return {}

    def item(self, number: int, step: int) -> Item | None:
        return self.histories[number].at(step)

    def age(self, frame: int) -> tuple[int, int]:
        """Sorts frames from the oldest: those from earlier cells by name, then the rest as they were made."""
        return (1, frame) if frame in self.origins else (0, frame and int(self.names[frame][1:]))

    def is_dead(self, number: int, step: int) -> bool:
        return self.deaths.get(number, FOREVER) <= step

    def text(self, slot: Slot, step: int, width: int = 60) -> str:
        if isinstance(slot, str) or self.histories[slot].steps[0] > step:
            return self.language.text(self.histories, slot, step, width)
        key = slot, bisect_right(self.mutations, step), width
        if key not in self._texts:
            self._texts[key] = self.language.text(self.histories, slot, step, width)
        return self._texts[key]

    def home(self, slot: Slot, step: int) -> int | None:
        """The frame that a value is, or that a procedure was made in, or that a generator runs in."""
        item = self.histories[slot].at(step) if isinstance(slot, int) else None
        if item and item.kind == "frame":
            return int(slot)
        return item.link if item and item.kind in ("procedure", "record") else None

    def binding(self, name: str, slot: Slot, step: int) -> Row:
        home = self.home(slot, step)
        return row_named(name, self.text(slot, step), None if home is None else self.names.get(home))

    def frame_notes(self, number: int, step: int) -> list[str]:
        origin = self.origins.get(number)
        notes = ["partly known"] if number in self.partial else []
        if origin and origin.caller is not None:
            if origin.forcer is not None:
                notes.append(f"forced from {self.names[origin.forcer]}, delayed in {self.names[origin.caller]}")
            else:
                notes.append(f"{'tail-called' if origin.tail else 'called'} from {self.names[origin.caller]}")
        if origin and origin.waiter is not None:
            notes.append(f"returns to {self.names[origin.waiter]}")
        for ending in reversed(origin.endings) if origin else ():
            if ending.step <= step:
                return [*notes, ending.note] if ending.note else notes
        return notes

    def table(self, number: int, step: int) -> Table:
        item = self.item(number, step)
        assert item
        rows = tuple([self.binding(name, slot, step) for name, slot in item.slots[:40]])
        hidden = len(item.slots) - len(rows) + item.more + (self.other_globals if number == GLOBAL else 0)
        notes = self.frame_notes(number, step)
        if self.is_dead(number, step):
            notes.append("unreachable")
        parent = None if item.link is None else self.names[item.link]
        return Table(self.names[number], item.title, parent, rows, hidden, ", ".join(notes))

    def tables(self, numbers: list[int], step: int) -> Tables:
        """The frames among `numbers` that exist at `step`."""
        return Tables(
            tuple(self.table(number, step) for number in numbers if number in self.names and self.item(number, step))
        )

    def chain(self, start: int, step: int, most: int) -> list[int]:
        chain: list[int] = []
        number = start
        while len(chain) < most and (item := self.item(number, step)):
            chain.append(number)
            if item.link is None:
                break
            number = item.link
        return chain
