"""How a recorded value printed at one step. It is made again from its history, for the one printer to print."""

from __future__ import annotations

from collections.abc import Sequence

from ...data.printer import to_text
from ...data.values import FALSE, NIL, TRUE, HashTable, Pair, Record, RecordType, Unique, Value, Vector, make_promise
from .graph import UNFOLLOWED, History, Slot

_CUT = Unique(UNFOLLOWED)


class _Remaker:
    def __init__(self, histories: Sequence[History], step: int, budget: int) -> None:
        self.histories = histories
        self.step = step
        self.left = budget
        self.made: dict[int, Value] = {}

    def value(self, slot: Slot) -> Value:
        if isinstance(slot, str):
            return NIL if slot == "()" else Unique(slot)
        if slot in self.made:
            return self.made[slot]
        item = self.histories[slot].at(self.step)
        self.left = self.left - 1
        if item is None or self.left < 0:
            return _CUT
        if item.kind == "pair":
            (_, car), (_, cdr) = item.slots
            pair = self.made[slot] = Pair()
            pair.car = self.value(car)
            pair.cdr = self.value(cdr)
            return pair
        parts = [part for _, part in item.slots]
        if item.kind == "promise":
            promise = self.made[slot] = make_promise(TRUE if parts else FALSE, None)
            promise.content = self.value(parts[0]) if parts else None
        elif item.kind == "vector":
            vector = self.made[slot] = Vector([])
            vector.items = [*map(self.value, parts)]
        elif item.kind == "record":
            labels = tuple(label for label, _ in item.slots)
            record = self.made[slot] = Record(RecordType(item.title, labels), [])
            record.fields = [*map(self.value, parts)]
        elif item.kind == "table":
            table = self.made[slot] = HashTable(by_identity=True)
            entries = [(self.value(key), self.value(part)) for key, part in zip(item.keys, parts, strict=True)]
            table.entries.update(enumerate(entries + [(_CUT, _CUT)] * item.more))
        else:
            return Unique({"frame": "#<environment>", "text": item.title}.get(item.kind) or self.histories[slot].text)
        return self.made[slot]


def _printed(histories: Sequence[History], number: int, step: int, width: int) -> str:
    item = histories[number].at(step)
    if item and item.kind == "procedure":
        return histories[number].text
    return to_text(_Remaker(histories, step, 2 * width).value(number), limit=width + 1, reveal=True)


def slot_text(histories: Sequence[History], slot: Slot, step: int, width: int) -> str:
    text = slot if isinstance(slot, str) else _printed(histories, slot, step, width)
    return text[:width] + "…" if len(text) > width + 1 else text
