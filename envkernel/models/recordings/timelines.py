"""How each frame's table changes over a recording."""

from __future__ import annotations

from bisect import bisect_right
from functools import cache

from ..live.tables import Table
from .recording import FOREVER, Recording

_LONGEST_CHAIN = 8


def _next_change(recording: Recording, frame: int, step: int) -> int:
    """The first step after this one at which the frame's table may differ."""
    history = recording.histories[frame]
    version = bisect_right(history.steps, step)
    change = history.steps[version] if version < len(history.steps) else FOREVER
    death = recording.deaths.get(frame, FOREVER)
    if step < death < change:
        change = death
    origin = recording.origins.get(frame)
    for ending in origin.endings if origin else ():
        if step < ending.step < change:
            change = ending.step
    index = bisect_right(recording.mutations, step)
    if index < len(recording.mutations) and any(type(slot) is int for _, slot in history.versions[version - 1].slots):
        return min(change, recording.mutations[index])
    return change


def table_histories(recording: Recording) -> dict[int, list[tuple[int, Table]]]:
    """For each frame, each look that it has while it is in the current frame's chain, and from which step."""
    found: dict[int, list[tuple[int, Table]]] = {number: [] for number in recording.names}
    due = {number: recording.histories[number].steps[0] for number in recording.names}
    chain_of = cache(lambda frame: recording.chain(frame, recording.last, _LONGEST_CHAIN))
    current = None
    for index, step in enumerate(recording.steps):
        if step.fine and step.frame == current:  # Such a step changes nothing.
            continue
        current = step.frame
        for frame in chain_of(current):
            if index >= due[frame]:
                due[frame] = _next_change(recording, frame, index)
                table = recording.table(frame, index)
                if not found[frame] or found[frame][-1][1] != table:
                    found[frame].append((index, table))
    return found
