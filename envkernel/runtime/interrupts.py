"""Telling whether compiled code that an interrupt has met could go on later, with no effect lost or repeated."""

from __future__ import annotations

from opcode import opname
from types import FrameType


class InterruptBetweenLines(KeyboardInterrupt):
    """The innermost compiled line has had no effect yet, so the machine can start from its checkpoint."""


def _is_compiled(frame: FrameType | None) -> bool:
    return frame is not None and "UNIT" in frame.f_globals


def is_between_lines(frame: FrameType | None) -> bool:
    """`frame` is the one that the signal's handler was called from, in the same thread."""
    if frame is None:
        return False
    instruction = opname[frame.f_code.co_code[frame.f_lasti]]
    if instruction == "RESUME":  # A function is about to start, and a line's one effect comes last.
        return _is_compiled(frame.f_back)
    if instruction != "JUMP_BACKWARD" or not _is_compiled(frame):
        return False
    return frame.f_globals["UNIT"].points[frame.f_lineno or 0] is not None
