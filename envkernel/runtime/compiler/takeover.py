"""From the traceback of stopped compiled code back to the machine's continuation."""

from __future__ import annotations

from types import FrameType, TracebackType
from typing import TypeAlias

from ..continuation import CALLER, DEPTH, OMITTED, Link, push
from .points import Point, Unit, rebuilder

# Of the calls pending when a run is aborted, so many are rebuilt at each end. Rebuilding all could take seconds.
_KEPT_ON_ABORT = 1000

# The last part is what the frame's call, if it is of a built-in written in Scheme, keeps of it.
Stopped: TypeAlias = tuple[Unit, Point, FrameType, str]


def stopped_frames(traceback: TracebackType | None) -> tuple[list[Stopped], int]:
    """The compiled frames that have work left and then the innermost; and the number of all compiled frames."""
    stopped: list[Stopped] = []
    last: Stopped | None = None
    seen = 0
    while traceback:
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
                    elif last[1].waiting:
                        stopped.append(last)
                last = (unit, point, frame, "")
        traceback = traceback.tb_next
    if last:
        stopped.append(last)
    return stopped, seen


def pending_links(stopped: list[Stopped], k: Link, aborting: bool = False) -> Link:
    """`k` with the work of each stopped frame on top. Empties `stopped`."""
    omitted = len(stopped) - 2 * _KEPT_ON_ABORT if aborting else 0
    if omitted > 0:
        del stopped[_KEPT_ON_ABORT:-_KEPT_ON_ABORT]
    stopped.reverse()
    while stopped:
        if omitted > 0 and len(stopped) == _KEPT_ON_ABORT:
            k = (OMITTED, None, omitted, k, k[DEPTH] + omitted)
        unit, point, python_frame, keeps = stopped.pop()
        if point.waiting or keeps:
            k, frame, _ = (point.rebuild or rebuilder(unit, point))(found := python_frame.f_locals, k)
            if type(found) is dict:  # Before Python 3.13 it is a copy, which inner frames would keep alive.
                found.clear()
            if keeps:
                k = push(CALLER, frame if keeps == "frame" else None, point.node, k)
    return k
