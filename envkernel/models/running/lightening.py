"""Copies of a runaway's frames without their large values, so that keeping them keeps little memory."""

from __future__ import annotations

import sys

from ...data.frames import FIRST_SLOT, PARENT, SCOPE, Frame
from ...data.heap import held_by, holds_others, is_frame
from ...data.values import Bytevector, String, Unique, Value
from ..live.naming import Names, find_tag
from ..live.stack import Level

_MOST_PARTS = 1000
_MOST_BYTES = 20_000
_LONGEST_CHAIN = 100
_NOT_KEPT = Unique("#<too large to keep>")


def _size(thing: Value) -> int:
    kind = type(thing)
    return len(thing.chars) if kind is String else len(thing.octets) if kind is Bytevector else sys.getsizeof(thing)


class _Copier:
    def __init__(self, names: Names) -> None:
        self.alive = names.reachable(running=False).seen
        self.copies: dict[int, Frame] = {}

    def is_light(self, value: Value) -> bool:
        """What is reachable anyway weighs nothing."""
        todo = [value]
        seen = set()
        for thing in todo:
            if id(thing) in self.alive or id(thing) in seen or (is_frame(thing) and thing[PARENT] is None):
                continue
            seen.add(id(thing))
            if holds_others(thing):
                todo += (part for part, _ in zip(held_by(thing), range(_MOST_PARTS), strict=False))
            if len(todo) > _MOST_PARTS or _size(thing) > _MOST_BYTES:
                return False
        return True

    def copy(self, frame: Frame) -> Frame:
        if frame[PARENT] is None or id(frame) in self.alive:
            return frame
        if id(frame) not in self.copies:
            made = [frame[SCOPE], self.copy(frame[PARENT]), *frame[FIRST_SLOT:]]
            for variable in frame[SCOPE].variables.values():
                if not self.is_light(frame[variable.slot]):
                    made[variable.slot] = _NOT_KEPT
            slots = [variable.slot for variable in frame[SCOPE].variables.values()]
            self.copies[id(frame)] = [*made[: max([PARENT, *slots]) + 1], *filter(None, [find_tag(frame)])]
        return self.copies[id(frame)]


def _has_short_chain(frame: Frame) -> bool:
    """Under dynamic scope a chain is as long as the recursion is deep."""
    for _ in range(_LONGEST_CHAIN):
        frame = frame[PARENT] or frame
    return frame[PARENT] is None


def lightened(calls: list[Level], names: Names) -> list[Level]:
    copier = _Copier(names)
    found: list[Level] = []
    for level in calls:
        if level.frame and _has_short_chain(level.frame):
            found.append(level._replace(frame=copier.copy(level.frame), call=level.call and copier.copy(level.call)))
        else:
            before = found.pop().left_out if found and found[-1].left_out else 0
            found.append(Level(None, left_out=before + (level.left_out or 1)))
    return found
