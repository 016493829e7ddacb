"""The frames that a continuation holds."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ...data.frames import SCOPE, Frame, visible
from ...data.printer import count, glimpse
from ...data.procedures import Continuation
from ...data.source import Span
from ...runtime.continuation import FRAME, NODE, links
from ...runtime.modes import REPORT
from .calls import span_of
from .naming import WALK_BUDGET, Names
from .tables import Size, Tables, tree_tables


def waiting_in(continuation: Continuation) -> Iterator[tuple[Frame, Span | None]]:
    """Each frame with work left, innermost first, and the expression that waits in it."""
    k, _ = continuation.frame
    for link in islice(links(k), WALK_BUDGET):
        if link[NODE] is not REPORT and link[FRAME] and not link[FRAME][SCOPE].builtin:
            yield visible(link[FRAME]), span_of(link)


def continuation_tables(names: Names, continuation: Continuation, size: Size) -> Tables:
    """The frames that wait, under their parents."""
    waiting: dict[int, tuple[Frame, Span | None]] = {}
    for frame, span in waiting_in(continuation):
        waiting.setdefault(id(frame), (frame, span))
    nearest = list(waiting.values())[: size.frames - 1]
    frames = names.parents_first([frame for frame, _ in reversed(nearest)], 2 * size.frames)
    tables = tree_tables(names, frames, size, {})
    drawn = {id(frame) for frame in frames}
    places = {names.name(frame): span for frame, span in nearest if id(frame) in drawn}
    noted = [
        table._replace(note=_waits(places[table.name])) if table.name in places else table for table in tables.frames
    ]
    order = ", then to ".join(list(places)[:6]) + (", and so on" if len(waiting) > 6 else "")
    note = f"A value given to {glimpse(continuation)} " + (
        f"goes to {order}." if places else "ends its top-level form."
    )
    if len(waiting) > len(places):
        note += f" {count(len(waiting) - len(places), 'more waiting frame')} not shown."
    return tables._replace(frames=tuple(noted), note=note)


def _waits(span: Span | None) -> str:
    return f"waits at {span.source.name}, line {span.line}" if span else "waits"
