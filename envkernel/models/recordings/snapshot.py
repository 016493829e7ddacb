"""The present state, as a recording of one step."""

from __future__ import annotations

from ...data.frames import bindings
from ...data.printer import symbol_text
from ...data.values import Value
from ..running.session import Session
from .graph import GLOBAL, Graph, Item
from .recording import Recording, Step

_OBJECTS_PER_VALUE = 200
_OBJECTS_IN_ALL = 4000
_MOST_GLOBALS = 200


def snapshot(session: Session, value: Value | None = None) -> Recording:
    """All that the global frame reaches, or only what `value` does."""
    names = session.names
    graph = Graph(names, _OBJECTS_PER_VALUE, _OBJECTS_IN_ALL)
    slot = None if value is None else graph.slot(value, 0)
    everything = list(bindings(names.globals))
    whole = value is None or slot == GLOBAL
    # Of the global frame, a value's picture shows the names that lead into it.
    chosen = everything if whole else [row for row in everything if graph.number(getattr(row[1], "captured", row[1]))]
    rows = tuple((symbol_text(name.name), graph.slot(each, 0)) for name, each in chosen[-_MOST_GLOBALS:])
    graph.histories[GLOBAL].add(0, Item("frame", slots=rows))
    frames = {n: graph.things[n] for n, history in enumerate(graph.histories) if history.versions[0].kind == "frame"}
    names.assign(names.parents_first(frames.values(), len(frames)))
    is_named = any(slot == each for _, each in rows) and isinstance(slot, int)
    return Recording(
        tuple(graph.histories),
        {number: names.name(frame) for number, frame in frames.items()},
        (Step("", None, GLOBAL, None, 0, False),),
        origins={},
        deaths={},
        value=None if is_named or whole else slot,
        other_globals=len(everything) - len(rows),
    )
