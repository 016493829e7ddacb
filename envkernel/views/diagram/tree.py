"""What hangs from what. These links become short, straight arrows, and only the other pointers need a route.

Frames hang from their parents, procedures from their frames, and data from the first thing that points to it.
Pairs linked by their cdrs form a row, which hangs by its first pair.
"""

from __future__ import annotations

from heapq import heappop, heappush
from typing import NamedTuple

from ...models.recordings.graph import GLOBAL
from ...models.recordings.recording import FOREVER
from .selection import VALUE_KEY, Key, Selection

# Things drawn that are no item of the recording have numbers below zero.
VALUE = -1
CELLS = ("pair", "vector", "promise", "value")


def omitted_under(frame: int) -> int:
    return -2 - 2 * frame


def code_of(procedure: int) -> int:
    return -3 - 2 * procedure


class Edge(NamedTuple):
    """`kind` is parent, frame, code, or value for a pointer in the slot `key`."""

    kind: str
    source: int
    target: int
    key: Key | None = None


class Tree:
    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.kinds = {number: selection.item(number).kind for number in selection.slots}
        self.periods: dict[Edge, list[tuple[int, int]]] = {}  # When each pointer, and each promise's link, exists.
        self.children = {number: list(selection.under.get(number, ())) for number in self.kinds}
        self.next_in_row: dict[int, Edge] = {}
        self.hung_by: dict[int, Edge] = {}  # For a child, the pointer that goes straight down to it.
        self.code_owners: dict[int, int] = {}  # For each procedure or promise, the one whose code it shares.
        self.tagged_value: int | None = None  # The cell's value, if another pointer shows it and a tag will do.
        self._find_pointers()
        for frame in selection.omitted:
            self.kinds[omitted_under(frame)] = "omitted"
            self.children[omitted_under(frame)] = []
            self.children[frame].append(omitted_under(frame))
        self._hang_procedures()
        self._link_rows()
        self._hang_data()
        self._share_code()
        self.parents = {child: number for number, children in self.children.items() for child in children}
        self.parents |= {edge.target: number for number, edge in self.next_in_row.items()}
        frames = [number for number in self.parents if self.kinds[number] in ("frame", "omitted")]
        self.links = {frame: Edge("parent", frame, self.parents[frame]) for frame in frames}
        straight = {*self.hung_by.values(), *self.next_in_row.values()}
        self.others = dict.fromkeys(edge for edge in self.periods if edge not in straight)
        # Once its source is unreachable, a pointer that is not straight is only a tag.
        self.arrow_periods = dict(self.periods)
        for edge in self.others:
            death = self.death(edge.source)
            self.arrow_periods[edge] = [(start, min(end, death)) for start, end in self.periods[edge] if start < death]

    def death(self, number: int) -> int:
        return self.selection.recording.deaths.get(number, FOREVER)

    def is_finished(self, number: int) -> bool:
        return self.kinds[number] == "omitted" or self.selection.is_finished(number)

    def lasts(self, edge: Edge) -> bool:
        """Whether it is a pointer of a reachable thing in the last picture."""
        return self.periods[edge][-1][1] == FOREVER and not self.is_finished(edge.source)

    def _find_pointers(self) -> None:
        selection = self.selection
        value = self.selection.recording.value
        for number, slots in selection.slots.items():
            for start, end, item in selection.periods(number):
                edges = [
                    Edge("value", number, int(slot), key)
                    for key, slot in selection.keyed(item)
                    if key in slots and selection.is_pointer(slot)
                ]
                if item.kind == "promise" and item.link is not None and selection.is_pointer(item.link):
                    edges.append(Edge("frame", number, item.link))
                for edge in edges:
                    periods = self.periods.setdefault(edge, [])
                    periods.append((periods.pop()[0] if periods and periods[-1][1] == start else start, end))
        if not isinstance(value, int) or not selection.is_pointer(value):
            return
        if self.kinds[value] != "frame" and any(edge.target == value and self.lasts(edge) for edge in self.periods):
            self.tagged_value = value
        else:
            self.kinds[VALUE] = "value"
            self.children[VALUE] = []
            self.children[GLOBAL].append(VALUE)
            self.periods[Edge("value", VALUE, value, VALUE_KEY)] = [(selection.last, FOREVER)]

    def _is_latest(self, edge: Edge) -> bool:
        """Whether it is what its slot held last. Only that can be drawn straight, since the slot has one place."""
        if edge.source == VALUE:
            return True
        if edge.key is None or self.kinds[edge.source] == "procedure":  # Its code hangs below it.
            return False
        return self.selection.slots[edge.source][edge.key][0] == edge.target

    def _hang_procedures(self) -> None:
        for edge in filter(self._is_latest, self.periods):
            if self.kinds[edge.target] == "procedure" and self.selection.item(edge.target).link == edge.source:
                self.hung_by.setdefault(edge.target, edge)

    def _link_rows(self) -> None:
        """Where several cdrs lead to one pair, that with the longest list behind it goes on in its row."""
        into: dict[int, list[Edge]] = {}
        for edge in filter(self._is_latest, self.periods):
            goes_on = self.kinds[edge.source] == "promise" or (self.kinds[edge.source], edge.key) == (
                "pair",
                ("cdr", 0),
            )
            is_alike = self.is_finished(edge.source) == self.is_finished(edge.target)
            if goes_on and is_alike and self.kinds[edge.target] in ("pair", "promise") and edge.source != edge.target:
                into.setdefault(edge.target, []).append(edge)

        def behind(edge: Edge) -> tuple[int, bool, int]:
            seen = [edge.target, edge.source]
            while seen[-1] in into and into[seen[-1]][0].source not in seen:
                seen.append(into[seen[-1]][0].source)
            is_plain = not self.selection.is_pointer(self.selection.item(edge.source).slots[0][1])
            return len(seen), is_plain, -edge.source

        for edges in into.values():
            chosen = max(edges, key=behind) if len(edges) > 1 else edges[0]
            self.next_in_row[chosen.source] = chosen

    def _hang_data(self) -> None:
        before = {edge.target: number for number, edge in self.next_in_row.items()}
        leaving: dict[int, list[Edge]] = {}
        for edge in self.periods:
            leaving.setdefault(edge.source, []).append(edge)
        order = {edge: index for index, edge in enumerate(self.periods)}
        placed = {number for number, kind in self.kinds.items() if kind in ("frame", "procedure", "omitted", "value")}
        homes = {number: number if self.kinds[number] == "frame" else GLOBAL for number in placed}
        homes |= {
            each: frame
            for frame, under in self.selection.under.items()
            for each in under
            if each not in self.selection.under
        }
        todo: list[tuple[object, Edge]] = []

        def offer(number: int) -> None:
            for edge in leaving.get(number, ()):
                rank = (not self.lasts(edge), edge.target in before, not self._is_latest(edge), number == VALUE)
                heappush(todo, ((*rank, order[edge]), edge))

        for number in placed:
            offer(number)
        while todo:
            edge = heappop(todo)[1]
            if edge.target in placed:
                continue
            if edge.target in before:  # Nothing points to the start of this row, so it starts here.
                del self.next_in_row[before.pop(edge.target)]
            if self._is_latest(edge):
                self.hung_by[edge.target] = edge
            self.children[edge.source if self._is_latest(edge) else homes[edge.source]].append(edge.target)
            for number in self.row_from(edge.target):
                placed.add(number)
                homes[number] = homes[edge.source]
                offer(number)

    def row_from(self, number: int) -> list[int]:
        row = [number]
        while row[-1] in self.next_in_row:
            row.append(self.next_in_row[row[-1]].target)
        return row

    def _share_code(self) -> None:
        selection = self.selection
        first: dict[int, int] = {}
        with_code = [number for number in selection.slots if selection.versions(number)[0].code]
        if selection.step is not None:
            with_code.sort(key=lambda number: (self.is_finished(number), number))
        else:
            with_code.sort(key=lambda number: selection.recording.histories[number].steps[0])
        for number in with_code:
            self.code_owners[number] = first.setdefault(selection.versions(number)[0].code, number)
