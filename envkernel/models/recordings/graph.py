"""Frames and values as a graph of plain items, each with the versions that it has had."""

from __future__ import annotations

from bisect import bisect_right
from collections import deque
from collections.abc import Iterable
from itertools import islice, repeat
from operator import is_
from typing import Any, NamedTuple, TypeAlias

from ...data.atoms import SHORT_NUMBER
from ...data.frames import PARENT, SCOPE, Environment, Frame, bindings, visible
from ...data.heap import HOLDERS, TypeTable, held_by, holds_others, is_frame
from ...data.printer import brief, glimpse
from ...data.procedures import CaseLambda, Closure
from ...data.values import NIL, Bytevector, HashTable, Pair, Promise, Record, String, Unique, Value, Vector
from ..live.calls import argument_text
from ..live.naming import Names, label_of, name_text
from .mentions import scope_number

GLOBAL = 0
# A slot holds an atom's text, or the number of an item.
Slot: TypeAlias = str | int
UNFOLLOWED = "…"  # Stands for data beyond the budget, whose changes would be missed.
_ATOM_WIDTH = 28
_MOST_SLOTS = 200
_MOST_HELD = 2 * _MOST_SLOTS
_LONGEST_WATCHED = 2000
_IS_ITEM = TypeTable(*HOLDERS, String, Bytevector)
_CHANGING = (list, tuple, dict, Pair, Vector, Record, Promise, HashTable, String, Bytevector)


class Item(NamedTuple):
    """One state of a frame or a compound value.

    `kind` is frame, procedure, pair, vector, record, promise, table, box (anything else with parts), unseen,
    or text: a string or a bytevector, whose `title` is how it prints and whose `body` changes when it does.
    A table's `keys` go with its slots.
    A vector with a `title` is one of Python's sequences. The slots of its functions are their defaults.
    `link` is a frame's parent, or the frame of a procedure, promise or generator. `holds` is all that it keeps alive.
    """

    kind: str
    title: str = ""
    slots: tuple[tuple[str, Slot], ...] = ()
    link: int | None = None
    body: str = ""
    more: int = 0
    holds: tuple[int, ...] = ()
    keys: tuple[Slot, ...] = ()
    code: int = 0  # The same for all procedures or promises that one piece of text made.
    scope: int = 0  # Likewise for frames.
    free: tuple[str, ...] = ()  # The names that the code must find in its frame's chain.


class History:
    """The versions of one item, with the step at which each began."""

    def __init__(self, text: str) -> None:
        self.text = text  # How it prints, if that cannot change.
        self.steps: list[int] = []
        self.versions: list[Item] = []

    def at(self, step: int) -> Item | None:
        index = bisect_right(self.steps, step)
        return self.versions[index - 1] if index else None

    def add(self, step: int, item: Item) -> bool:
        if self.versions and self.versions[-1] == item:
            return False
        if self.steps and self.steps[-1] == step:
            self.versions[-1] = item
        else:
            self.steps.append(step)
            self.versions.append(item)
        return True


class Follower:
    """Follows live objects. The global frame's item is left to the caller, which knows what to show of it.

    It follows `budget` new ones from one value, and `total` in all.
    """

    def __init__(self, global_frame: object, budget: int, total: int) -> None:
        self.things: list[Any] = [global_frame]
        self.histories = [History("global")]
        self.complete = True  # Whether every reference has been followed.
        self._numbers = {id(global_frame): GLOBAL}
        self._budget = budget
        self._total = total
        self._left = 0
        self._todo: deque[int] = deque()

    def number(self, thing: Any) -> int | None:
        return self._numbers.get(id(thing))

    def slot(self, value: Value, step: int) -> Slot:
        """Follow `value`. Whatever is new in it exists from `step` on."""
        self._left = self._budget
        slot = self._slot(value)
        self._drain(step)
        return slot

    def refresh(self, thing: Any, step: int) -> bool:
        """Look again at something that may have changed, and say whether it has."""
        number = self.number(thing)
        if not number:
            return False
        self._left = self._budget
        changed = self.histories[number].add(step, self._describe(thing))
        self._drain(step)
        return changed

    def _drain(self, step: int) -> None:
        while self._todo:
            number = self._todo[0]
            self.histories[number].add(step, self._describe(self.things[number]))
            self._todo.popleft()

    def _has_room(self) -> bool:
        self._left -= 1
        has_room = self._left >= 0 and len(self.things) <= self._total
        self.complete &= has_room
        return has_room

    def _add(self, thing: Any, text: str) -> int:
        number = len(self.things)
        self.things.append(thing)
        self.histories.append(History(text))
        self._todo.append(number)
        self._numbers[id(thing)] = number
        return number

    def _slot(self, value: Any) -> Slot:
        raise NotImplementedError

    def _describe(self, thing: Any) -> Item:
        raise NotImplementedError


class Graph(Follower):
    """Of Scheme's frames and values."""

    def __init__(self, names: Names, budget: int, total: int) -> None:
        super().__init__(names.globals, budget, total)
        self.names = names
        self.has_chains = False  # Whether it has met a promise of `delay-force`.
        self._elements: dict[int, list[Value]] = {}  # Those that were followed of each long vector.

    def refresh(self, thing: Any, step: int) -> bool:
        """A change to a long vector is often beyond the part that is followed."""
        before = self._elements.get(id(thing))
        if before and len(thing.items) > len(before) and all(map(is_, before, thing.items)):
            return False
        return super().refresh(thing, step)

    def items(self, things: Iterable[Any], step: int) -> list[int]:
        """Follow `things`, and give the numbers of those that are items."""
        found = []
        for thing in things:
            if _IS_ITEM[type(thing)]:
                slot = self._numbers.get(id(thing)) or self.slot(thing, step)
                if type(slot) is int:
                    found.append(slot)
        return found

    def frame(self, frame: Frame, step: int) -> int:
        """Frames are followed whatever the budget."""
        number = self._numbers.get(id(frame))
        return int(self.slot(frame, step)) if number is None else number

    def _slot(self, value: Value) -> Slot:
        if type(value) is int and -SHORT_NUMBER < value < SHORT_NUMBER:
            return str(value)
        if not _IS_ITEM[type(value)]:
            return _atom(value)
        value = value.captured if type(value) is Environment else value
        number = self._numbers.get(id(value))
        if number is not None:
            return number
        if is_frame(value):
            return self._add(value, "")
        if type(value) is Closure and _has_no_frame(value):
            return _atom(value)
        if holds_others(value) and not self._has_room():
            return _summary(value) or UNFOLLOWED
        return self._add(value, _summary(value))

    def _frame(self, frame: Frame | None) -> int | None:
        if frame is None:
            return None
        number = self._numbers.get(id(frame))
        return self._add(frame, "") if number is None else number

    def _describe(self, thing: Any) -> Item:
        if isinstance(thing, Pair):
            car = self._slot(thing.car)
            cdr = self._slot(thing.cdr)
            return Item("pair", "", (("car", car), ("cdr", cdr)), holds=items_among((car, cdr)))
        if is_frame(thing):
            if thing[SCOPE].visible:
                return self._visible_frame(thing)
            is_top = thing[SCOPE].builtin and thing[PARENT] is None
            return Item("unseen", holds=() if is_top else self._holds(held_by(thing)))
        if isinstance(thing, tuple):  # Most of a continuation.
            return Item("unseen", holds=self._holds(thing))
        if not holds_others(thing):
            start = (thing.chars if type(thing) is String else thing.octets)[:_LONGEST_WATCHED]
            return Item("text", brief(thing, _ATOM_WIDTH), body=str(hash(tuple(start))))
        return self._shown(thing)._replace(holds=self._holds(held_by(thing)))

    def _holds(self, parts: Iterable[Any]) -> tuple[int, ...]:
        parts = list(islice(parts, _MOST_HELD + 1))
        self.complete &= len(parts) <= _MOST_HELD
        return items_among([self._slot(part) for part in parts if _IS_ITEM[type(part)]])

    def _visible_frame(self, frame: Frame) -> Item:
        rows = list(bindings(frame))
        parent = self._frame(self.names.parent(frame))
        slots = tuple([(name_text(name), self._slot(value)) for name, value in rows[:_MOST_SLOTS]])
        more = len(rows) - len(slots)
        if more:
            holds = self._holds([frame[PARENT], *[value for _, value in rows]])
        else:
            holds = items_among([self._frame(frame[PARENT]), *[slot for _, slot in slots]])
        return Item("frame", label_of(frame), slots, parent, more=more, holds=holds, scope=scope_number(frame[SCOPE]))

    def _slots(self, labelled: Any, total: int) -> dict[str, Any]:
        slots = tuple([(label, self._slot(value)) for label, value in islice(labelled, _MOST_SLOTS)])
        return {"slots": slots, "more": total - len(slots)}

    def _shown(self, thing: Any) -> Item:
        kind = type(thing)
        if kind is Closure and thing.code.scope.kind == "call" and not thing.code.scope.builtin:
            return self._with_code("procedure", thing.code.parameters, thing)
        if kind is Vector:
            if len(thing.items) > _MOST_HELD + 1:
                self._elements[id(thing)] = thing.items[: _MOST_HELD + 1]
            return Item("vector", **self._slots(zip(repeat(""), thing.items), len(thing.items)))
        if kind is Record:
            fields = zip(thing.record_type.field_names, thing.fields, strict=True)
            return Item("record", thing.record_type.name, **self._slots(fields, len(thing.fields)))
        if kind is Promise:
            self.has_chains |= thing.state is None or thing.state is NIL
            content = thing.held
            if thing.is_forced:
                return Item("promise", "promise, forced", **self._slots([("value", content)], 1))
            if content.code.scope.builtin:
                return Item("promise", "promise")
            return self._with_code("promise", "promise", content)
        if kind is CaseLambda:
            return Item(
                "box", "case-lambda", **self._slots((("clause", each) for each in thing.frame), len(thing.frame))
            )
        if kind is HashTable:
            keys = tuple(self._slot(key) for key, _ in islice(thing.entries.values(), _MOST_SLOTS))
            rows = [(str(key), value) for key, (_, value) in zip(keys, thing.entries.values(), strict=False)]
            return Item("table", "hash table", keys=keys, **self._slots(rows, len(thing.entries)))
        hidden = isinstance(thing, list | tuple | dict) or (kind is Closure and not thing.code.scope.builtin)
        return Item("unseen") if hidden else Item("box", _summary(thing).removeprefix("#<").removesuffix(">"))

    def _with_code(self, kind: str, title: str, closure: Closure) -> Item:
        code = closure.code
        home = self._frame(visible(closure.frame))
        return Item(kind, title, link=home, body=code.body_text, code=id(code), free=code.free_names)


def _has_no_frame(closure: Closure) -> bool:
    return bool(closure.code.is_mu or (closure.code.scope.builtin and closure.frame[PARENT] is None))


def _atom(value: Value) -> str:
    if type(value) is Unique and len(value.written) <= _ATOM_WIDTH:
        return value.written
    is_builtin = hasattr(value, "code") and not getattr(value.code, "is_mu", False)
    return f"#<procedure {argument_text(value, 200)}>" if is_builtin else brief(value, _ATOM_WIDTH)


def items_among(slots: Iterable[Slot | None]) -> tuple[int, ...]:
    return tuple([slot for slot in slots if type(slot) is int])


def _summary(value: Value) -> str:
    if isinstance(value, _CHANGING) or (type(value) is Closure and value.code.scope.kind != "call"):
        return ""
    return glimpse(value, 80 if hasattr(value, "code") else _ATOM_WIDTH)
