"""The present state, as a recording of one step."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from ...data.atoms import symbol_text
from ...data.frames import SCOPE, bindings
from ...data.procedures import Closure
from ...data.values import Value
from ..live.stack import Level
from ..running.session import Session
from .graph import GLOBAL, Graph, Item
from .recording import Origin, Recording, Step

_OBJECTS_PER_VALUE = 200
_OBJECTS_IN_ALL = 4000
_MOST_GLOBALS = 200


def _origins(graph: Graph, calls: Sequence[Level]) -> dict[int, Origin]:
    """Each call's title, and the call that waits for it or that it took the place of. The oldest comes first."""
    origins = {}
    outer = None
    for level in reversed(calls):
        if level.call and level.call[SCOPE].visible:
            origin = Origin(level.title, None)
            if outer and outer.frame:
                before = graph.frame(outer.frame, 0)
                origin = origin._replace(caller=before, tail=True) if outer.is_tail else origin._replace(waiter=before)
            origins[graph.frame(level.call, 0)] = origin
        chain = graph.names.chain(level.frame)[:-1] if level.frame else []
        for frame in reversed(list(takewhile(lambda frame: frame[SCOPE].kind != "call", chain))):
            origins.setdefault(graph.frame(frame, 0), Origin(frame[SCOPE].label, None))
        outer = level
    return origins


def snapshot(session: Session, value: Value | None = None, calls: Sequence[Level] = ()) -> Recording:
    """All that the global frame reaches, or only what `value` does, or what a stopped run's `calls` do."""
    names = session.names
    graph = Graph(names, _OBJECTS_PER_VALUE, _OBJECTS_IN_ALL)
    slot = None if value is None else graph.slot(value, 0)
    origins = _origins(graph, calls)
    everything = list(bindings(names.globals))
    whole = (value is None and not calls) or slot == GLOBAL
    running = {level.call[SCOPE].origin for level in calls if level.call}
    graph.items([each for _, each in everything if type(each) is Closure and each.code.scope in running], 0)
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
        origins=origins,
        deaths={},
        value=None if is_named or whole else slot,
        other_globals=len(everything) - len(rows),
    )
