"""What goes into the picture, and which box each thing is drawn beside."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from ...models.recordings.graph import GLOBAL, Item, Slot
from ...models.recordings.recording import FOREVER, Recording

# Tells a slot from the others of its item in every version: its label, and how many before it have that label.
Key: TypeAlias = tuple[str, int]
VALUE_KEY: Key = ("value", -1)


class Caps(NamedTuple):
    frames: int = 80
    siblings: int = 24
    depth: int = 24
    rows: int = 14
    globals: int = 24
    procedures: int = 50
    unnamed_procedures: int = 6
    cells: int = 110
    list_length: int = 10
    body_lines: int = 8


EVERYTHING = Caps(200, 200, 100, 60, 100, 150, 50, 400, 40, 30)


def keyed(item: Item) -> Iterator[tuple[Key, Slot]]:
    seen: Counter[str] = Counter()
    for label, slot in item.slots:
        yield (label, seen[label]), slot
        seen[label] += 1


class Selection:
    """With `step` it is of that moment alone. Without, it covers the whole recording."""

    def __init__(self, recording: Recording, step: int | None, live: bool, caps: Caps) -> None:
        self.recording, self.step, self.caps = recording, step, caps
        self.live = live and step is not None
        self.slots: dict[
            int, dict[Key, list[Slot]]
        ] = {}  # For each item drawn, what each drawn slot ever holds, latest first.
        self.under: dict[int, list[int]] = {}  # The procedures and frames whose frame or parent this frame is.
        self.beside: dict[int, dict[Key, list[int]]] = {}  # The data first reached through each slot.
        self.omitted: Counter[int] = Counter()  # For each frame drawn, how many under it are not.
        self.first_omitted: dict[int, int] = {}  # The step at which the first of those is made.
        self.last_omitted: dict[int, int] = {}  # The one of them that lives longest.
        self.shortened = False
        self._counts: Counter[object] = Counter()
        frames = self._choose_frames()
        for number in frames:
            self._follow(number, 0)
        if isinstance(recording.value, int):
            self._reach(GLOBAL, VALUE_KEY, recording.value, 0)
        for number in recording.roots:
            self._add_unnamed(number)

    def versions(self, number: int) -> list[Item]:
        history = self.recording.histories[number]
        if self.step is None:
            return history.versions
        item = history.at(self.step)
        return [item] if item and not (self.live and self.recording.is_dead(number, self.step)) else []

    def item(self, number: int) -> Item:
        return self.versions(number)[-1]

    def _add(self, number: int) -> None:
        found: dict[Key, list[Slot]] = {}
        for version in self.versions(number)[::-1]:
            for key, slot in keyed(version):
                found.setdefault(key, []).append(slot)
        kind = self.item(number).kind
        most = self.caps.globals if number == GLOBAL else self.caps.list_length if kind == "vector" else self.caps.rows
        keys = list(found)[-most:] if number == GLOBAL else list(found)[:most]
        self.slots[number] = {key: list(dict.fromkeys(found[key])) for key in keys}

    def _choose_frames(self) -> list[int]:
        recording, caps = self.recording, self.caps
        children: dict[int, list[int]] = {}
        for number in sorted(recording.names, key=recording.age):
            if self.versions(number) and (parent := self.item(number).link) is not None:
                children.setdefault(parent, []).append(number)
        chosen, depths = [GLOBAL], {GLOBAL: 0}
        for parent in chosen:
            self._add(parent)
            all_ = children.get(parent, [])
            room = 0 if depths[parent] >= caps.depth else min(caps.siblings, caps.frames + 1 - len(chosen))
            # What survives matters most; then the first few, and the last, which show how a recursion ends.
            ranked = sorted(all_, key=lambda n, ends=all_[-3:]: (recording.is_dead(n, recording.last), n not in ends))  # type: ignore[misc]
            kept = set(ranked[:room])
            self.under[parent] = [number for number in all_ if number in kept]
            chosen += self.under[parent]
            depths.update(dict.fromkeys(kept, depths[parent] + 1))
            left_out = [number for number in all_ if number not in kept]
            for number in left_out:
                left_out += children.get(number, [])
            self.omitted[parent] = len(left_out)
            self.last_omitted[parent] = max(left_out, key=lambda n: recording.deaths.get(n, FOREVER), default=parent)
            self.first_omitted[parent] = min((recording.histories[number].steps[0] for number in left_out), default=0)
        return chosen

    def _follow(self, number: int, length: int) -> None:
        is_pair = self.item(number).kind == "pair"
        for key, held in self.slots[number].items():
            for slot in held:
                if isinstance(slot, int):
                    self._reach(number, key, slot, length + 1 if is_pair and key[0] == "cdr" else 0)

    def _has_room(self, what: object, most: int) -> bool:
        self._counts[what] += 1
        self.shortened |= self._counts[what] > most
        return self._counts[what] <= most

    def _reach(self, owner: int, key: Key, number: int, length: int) -> None:
        if number in self.slots or not self.versions(number) or self.item(number).kind in ("frame", "unseen", "text"):
            return
        if self.item(number).kind == "procedure":
            self._add_procedure(number)
        elif length >= self.caps.list_length:
            self.shortened = True
        elif self._has_room("cells", self.caps.cells):
            self._add(number)
            self.beside.setdefault(owner, {}).setdefault(key, []).append(number)
            self._follow(number, length)

    def _add_procedure(self, number: int) -> None:
        home = self.item(number).link
        if home is not None and home in self.under and self._has_room("procedures", self.caps.procedures):
            self._add(number)
            self.under[home].append(number)

    def _add_unnamed(self, number: int) -> None:
        is_new = number not in self.slots and self.versions(number)
        if is_new and self._has_room(("unnamed", self.item(number).link), self.caps.unnamed_procedures):
            self._add_procedure(number)
