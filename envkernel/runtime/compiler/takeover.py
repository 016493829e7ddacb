"""From the traceback of stopped compiled code back to the machine's continuation."""

from __future__ import annotations

from functools import partial
from types import FrameType, TracebackType
from typing import TypeAlias

from ...data.frames import Frame
from ...syntax.core import Compilable
from ..continuation import CALLER, DEPTH, FRAME, HALT, OMITTED, Link, push
from ..tails import TailCalls
from .points import Checkpoint, Unit, rebuilder

# When a run is aborted: how many Python frames are read, and how many calls rebuilt, at each end of the stack.
_READ_ON_ABORT = 20_000
_KEPT_ON_ABORT = 1000
_STRETCH = 840
_ONE_IN = 20

# The last part is what the frame's call, if it is of a built-in written in Scheme, keeps of it.
Stopped: TypeAlias = tuple[Unit, Checkpoint, FrameType, str]


def stopped_frames(
    traceback: TracebackType | None, end: TracebackType | None = None, with_tails: bool = False
) -> tuple[list[Stopped], int]:
    """The compiled frames that have work left and then the innermost; and the number of all compiled frames.

    `with_tails` adds those that have made a tail call.
    """
    stopped: list[Stopped] = []
    last: Stopped | None = None
    seen = 0
    while traceback and traceback is not end:
        frame = traceback.tb_frame
        unit = frame.f_globals.get("UNIT")
        if unit:
            try:
                point = unit.by_instruction[traceback.tb_lasti]
            except KeyError:
                point = unit.by_instruction[traceback.tb_lasti] = unit.points[traceback.tb_lineno or 0]
            if point:
                seen += 1
                if last:
                    if unit.code.keeps and not last[0].code.scope.builtin:
                        stopped.append((*last[:3], unit.code.keeps))
                    elif last[1].waiting or with_tails:
                        stopped.append(last)
                last = (unit, point, frame, "")
        traceback = traceback.tb_next
    if last:
        stopped.append(last)
    return stopped, seen


def entries_of(traceback: TracebackType | None) -> list[TracebackType]:
    entries = []
    while traceback:
        entries.append(traceback)
        traceback = traceback.tb_next
    return entries


def codes_in(entries: list[TracebackType]) -> set[Compilable]:
    return {unit.code for entry in entries if (unit := entry.tb_frame.f_globals.get("UNIT"))}


def calls_in(stopped: list[Stopped]) -> int:
    """How many pending calls these frames stand for, at the least."""
    return sum([bool(point.waiting or keeps == "frame") for _, point, _, keeps in stopped])


def sampled_calls(entries: list[TracebackType]) -> int:
    """About as many as `calls_in` would find in a very long traceback, from evenly spread stretches of it."""
    starts = range(0, len(entries) - _STRETCH, _STRETCH * _ONE_IN)
    found = sum(calls_in(stopped_frames(entries[start], entries[start + _STRETCH])[0]) for start in starts)
    return found * len(entries) // (len(starts) * _STRETCH)


def _frame_at(unit: Unit, point: Checkpoint, found: dict[str, object]) -> Frame:
    return (point.rebuild or rebuilder(unit, point))(found, HALT)[1]


def pending_links(stopped: list[Stopped], k: Link, tails: TailCalls | None = None) -> Link:
    """`k` with the work of each stopped frame on top. `tails` is told of the calls that may be tail calls."""
    for unit, point, python_frame, keeps in stopped:
        if point.waiting or keeps:
            k, frame, _ = (point.rebuild or rebuilder(unit, point))(found := python_frame.f_locals, k)
            if type(found) is dict:  # Before Python 3.13 it is a copy, and a million of them take much room.
                found.clear()
            if tails and k[FRAME] is not frame:
                tails.note(frame, point.node, k)
            if keeps:
                k = push(CALLER, frame if keeps == "frame" else None, point.node, k)
        elif tails and not unit.code.scope.builtin:
            tails.note(partial(_frame_at, unit, point, dict(python_frame.f_locals)), point.node, k)
    return k


def abridged_links(stopped: list[Stopped], k: Link, unread: int = 0) -> Link:
    """Of very many, only the calls at each end, since rebuilding all could take seconds."""
    omitted = len(stopped) - 2 * _KEPT_ON_ABORT
    if omitted <= 0 or (len(stopped) <= _READ_ON_ABORT and not unread):
        return pending_links(stopped, k)
    k = pending_links(stopped[:_KEPT_ON_ABORT], k)
    return pending_links(stopped[-_KEPT_ON_ABORT:], (OMITTED, None, omitted + unread, k, k[DEPTH] + omitted + unread))


def cut_middle(entries: list[TracebackType]) -> int:
    """Take the middle out of a very long traceback, and say how many entries that was."""
    if len(entries) <= 2 * _READ_ON_ABORT:
        return 0
    entries[_READ_ON_ABORT - 1].tb_next = entries[-_READ_ON_ABORT]
    return len(entries) - 2 * _READ_ON_ABORT
