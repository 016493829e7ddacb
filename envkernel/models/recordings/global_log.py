"""The global frame of a recording, which shows only the bindings that the run uses."""

from __future__ import annotations

from ...data.atoms import symbol_text
from ...data.frames import SCOPE, bindings
from ...data.values import UNASSIGNED, Symbol, Value
from .graph import GLOBAL, Graph, Item, Slot, items_among


class GlobalLog:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.used: dict[Symbol, Slot | None] = {}  # Each binding as it was before the cell.
        self._changes: list[tuple[int, Symbol, Slot]] = []

    def use(self, name: Symbol, value: Value) -> None:
        if name not in self.used:
            self.used[name] = None if value is UNASSIGNED else self.graph.slot(value, 0)

    def change(self, name: Symbol, value: Value, step: int) -> None:
        self._changes.append((step, name, self.graph.slot(value, step)))

    def count_unused(self) -> int:
        return sum(name not in self.used for name, _ in bindings(self.graph.names.globals))

    def write_history(self) -> None:
        order = {name: index for index, name in enumerate(self.graph.names.globals[SCOPE].defined)}
        names = sorted(self.used, key=lambda name: order.get(name, 0))
        slots = dict(self.used)
        for step, name, slot in [(0, None, None), *self._changes]:
            if name:
                slots[name] = slot
            rows = tuple((symbol_text(each.name), found) for each in names if (found := slots[each]) is not None)
            holds = items_among(found for _, found in rows)
            self.graph.histories[GLOBAL].add(step, Item("frame", slots=rows, holds=holds))
