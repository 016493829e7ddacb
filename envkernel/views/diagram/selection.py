"""What goes into the picture."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from ...models.recordings.graph import GLOBAL, Item, Slot
from ...models.recordings.recording import FOREVER, Recording

# Tells a slot from the others of its item in every version: its label, and how many before it have that label.
Key: TypeAlias = tuple[str, int]
VALUE_KEY: Key = ("value", -1)


class Caps(NamedTuple):
    always: int = 60  # A run with no more frames than this is drawn whole.
    frames: int = 80
    siblings: int = 24
    depth: int = 24
    rows: int = 14
    globals: int = 24
    global_names: int = 135  # Characters across the page for the names of the global frame's own procedures.
    procedures: int = 50
    unnamed_procedures: int = 6
    cells: int = 110
    list_length: int = 10
    body_lines: int = 10
    # With 1, the finished calls of each object that is still there become one card. With 2, so do the global
    # frame's, its unnamed procedures are left out, and a plain value is only written.
    folds: int = 0


EVERYTHING = Caps(200, 200, 200, 100, 60, 100, 10_000, 150, 50, 400, 40, 30)
_LEAST_NAME = 8
_MOST_PLAIN_PARTS = 20


class Selection:
    """With `step` it is of that moment alone. Without, it covers the whole recording."""

    def __init__(self, recording: Recording, step: int | None, live: bool, caps: Caps) -> None:
        self.recording = recording
        self.step = step
        self.caps = caps
        self.last = recording.last if step is None else step
        self.live = live and step is not None
        # For each item drawn, what each drawn slot ever holds, latest first.
        self.slots: dict[int, dict[Key, list[Slot]]] = {}
        self.under: dict[int, list[int]] = {}  # The procedures and frames whose frame or parent this frame is.
        self.omitted: dict[int, list[int]] = {}  # The frames under a drawn one that are not drawn.
        self.folded: set[int] = set()  # The frames whose omitted ones are all finished calls.
        self.shortened = False
        self._counts: Counter[object] = Counter()
        frames = self._choose_frames()
        self._as_text = self._crowded_out()
        for number in sorted(frames, key=self.is_finished):
            self._follow(number, 0)
        if isinstance(recording.value, int) and not (caps.folds > 1 and self._is_plain(recording.value)):
            self._reach(recording.value, 0)
        for number in recording.roots if caps.folds < 2 else ():
            self._add_unnamed(number)

    def _is_plain(self, number: int) -> bool:
        """Whether its text says all about it: it is short, and nothing in it is drawn."""
        parts = [number]
        for each in islice(parts, _MOST_PLAIN_PARTS):
            if each in self.slots or not self.versions(each) or self.item(each).kind not in ("pair", "vector"):
                return False
            parts += self.item(each).holds
        return len(parts) == len(set(parts)) <= _MOST_PLAIN_PARTS

    def is_finished(self, number: int) -> bool:
        """Whether it is unreachable in the last picture."""
        return self.recording.is_dead(number, self.last)

    def versions(self, number: int) -> list[Item]:
        history = self.recording.histories[number]
        if self.step is None:
            return history.versions
        item = history.at(self.step)
        return [item] if item and not (self.live and self.is_finished(number)) else []

    def periods(self, number: int) -> Iterator[tuple[int, int, Item]]:
        """Each version, with the step at which it begins and that at which it has ended."""
        starts = self.recording.histories[number].steps if self.step is None else [self.step]
        return zip(starts, [*starts[1:], FOREVER], self.versions(number), strict=True)

    def item(self, number: int) -> Item:
        return self.versions(number)[-1]

    def keyed(self, item: Item) -> Iterator[tuple[Key, Slot]]:
        """Its slots, without those of a vector that are too far along to be drawn."""
        seen: dict[str, int] = {}
        for label, slot in item.slots[: self.caps.list_length] if item.kind == "vector" else item.slots:
            seen[label] = before = seen.get(label, -1) + 1
            yield (label, before), slot

    def is_pointer(self, slot: Slot) -> bool:
        return isinstance(slot, int) and slot in self.slots

    def _add(self, number: int) -> None:
        found: dict[Key, list[Slot]] = {}
        for version in self.versions(number)[::-1]:
            for key, slot in self.keyed(version):
                found.setdefault(key, []).append(slot)
        kind = self.item(number).kind
        most = self.caps.globals if number == GLOBAL else self.caps.list_length if kind == "vector" else self.caps.rows
        keys = list(found)[-most:] if number == GLOBAL else list(found)[:most]
        self.slots[number] = {key: list(dict.fromkeys(found[key])) for key in keys}

    def _choose_frames(self) -> list[int]:
        recording = self.recording
        caps = self.caps
        children: dict[int, list[int]] = {}
        for number in sorted(recording.names, key=recording.age):
            if self.versions(number) and (parent := self.item(number).link) is not None:
                children.setdefault(parent, []).append(number)
        if sum(map(len, children.values())) <= caps.always:
            caps = caps._replace(siblings=caps.always, depth=caps.always)
        chosen = [GLOBAL]
        depths = {GLOBAL: 0}
        for parent in chosen:
            self._add(parent)
            all_ = children.get(parent, [])
            room = 0 if depths[parent] >= caps.depth else min(caps.siblings, caps.frames + 1 - len(chosen))
            # What survives matters most; then the last few, which show how a recursion ends, and the first.
            ranks = {number: (self.is_finished(number), number not in all_[-3:]) for number in all_}
            kept = set(sorted(all_, key=ranks.__getitem__)[:room])
            finished = {number for number in all_ if self.is_finished(number)}
            is_fold = len(finished) > 1 or any(number in children for number in finished)
            if is_fold and not self.is_finished(parent) and caps.folds >= (2 if parent == GLOBAL else 1):
                self.folded |= {parent} if kept >= {*all_} - finished else set()
                kept -= finished
            self.under[parent] = [number for number in all_ if number in kept]
            chosen += self.under[parent]
            depths.update(dict.fromkeys(kept, depths[parent] + 1))
            left_out = [number for number in all_ if number not in kept]
            for number in left_out:
                left_out += children.get(number, [])
            if left_out:
                self.omitted[parent] = sorted(left_out, key=recording.age)
        return chosen

    def _crowded_out(self) -> set[int]:
        """The oldest procedures of the global frame, if the names of all would not fit across the page."""
        found = set()
        room = self.caps.global_names
        for (name, _), held in reversed(self.slots[GLOBAL].items()):
            items = self.versions(held[0]) if isinstance(held[0], int) else []
            if items and items[-1].kind == "procedure" and items[-1].link == GLOBAL:
                room -= max(_LEAST_NAME, len(name) + 3)
                if room < 0:
                    found.add(int(held[0]))
        self.shortened |= bool(found)
        return found

    def _follow(self, number: int, length: int) -> None:
        kind = self.item(number).kind
        for key, held in self.slots[number].items():
            along = length + 1 if kind == "pair" and key[0] == "cdr" else length if kind == "promise" else 0
            for slot in held:
                if isinstance(slot, int) and not (number == GLOBAL and slot in self._as_text):
                    self._reach(slot, along)

    def _has_room(self, what: object, most: int) -> bool:
        self._counts[what] += 1
        self.shortened |= self._counts[what] > most
        return self._counts[what] <= most

    def _reach(self, number: int, length: int) -> None:
        if number in self.slots or not self.versions(number) or self.item(number).kind in ("frame", "unseen", "text"):
            return
        if self.item(number).kind == "procedure":
            self._add_procedure(number)
        elif length >= self.caps.list_length and self.item(number).kind != "promise":
            self.shortened = True
        elif self._has_room("cells", self.caps.cells):
            self._add(number)
            self._follow(number, length)

    def _add_procedure(self, number: int) -> None:
        home = self.item(number).link
        if home is not None and home in self.under and self._has_room("procedures", self.caps.procedures):
            self._add(number)
            self.under[home].append(number)
            self._follow(number, 0)

    def _add_unnamed(self, number: int) -> None:
        is_new = number not in self.slots and number not in self._as_text and self.versions(number)
        if is_new and self._has_room(("unnamed", self.item(number).link), self.caps.unnamed_procedures):
            self._add_procedure(number)
