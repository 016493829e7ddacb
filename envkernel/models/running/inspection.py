"""A stopped run, copied into plain data for a view."""

from __future__ import annotations

from typing import NamedTuple

from ...data.printer import count
from ...data.source import Span
from ..live.naming import Names
from ..live.stack import Level, folded
from ..live.tables import LARGE, SMALL, Table, tabulate
from .kept import KeptRun

# How many calls are shown at the inner end and at the outer one.
_ENDS = (6, 3)
_ENDS_OF_ALL = (60, 30)
_SURELY_COUNTED = 18_000


class Stopover(NamedTuple):
    """One pending call. Of its `chain`, `tables` has the frames that no call before it has shown."""

    title: str
    verb: str = ""
    span: Span | None = None
    chain: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()


class Inspection(NamedTuple):
    heading: str
    calls: list[Stopover]
    closing: str


def shown_levels(kept: KeptRun, everything: bool = False) -> list[Level]:
    return folded(kept.calls, *(_ENDS_OF_ALL if everything else _ENDS))


def way_on(kept: KeptRun) -> str:
    if kept.why_not:
        return f"It cannot go on: {kept.why_not}."
    if kept.needs_value:
        return "%continue EXPR gives the marked expression that value, and goes on."
    if kept.exact or kept.is_breakpoint:
        return "%continue goes on."
    return "%continue evaluates the marked expression again, and %continue EXPR gives it that value."


def inspection(names: Names, kept: KeptRun, everything: bool = False) -> Inspection:
    names.lend()
    size = LARGE if everything else SMALL
    seen = {"global"}
    calls: list[Stopover] = []
    for level in shown_levels(kept, everything):
        if level.frame is None:
            about = "about " if level.left_out > _SURELY_COUNTED else ""
            calls.append(Stopover(f"… {about}{count(level.left_out, 'more call')} …"))
            continue
        chain = names.chain(level.frame)
        tables = tabulate(names, chain[: min(size.frames, len(chain) - 1)], size, True, {})
        new = tuple(table for table in tables if table.name not in seen)
        seen.update(table.name for table in new)
        listed = [table.name for table in tables] + ["…"] * (len(chain) > len(tables) + 1)
        verb = "made a tail call" if level.is_tail else "waits" if calls else "stopped"
        calls.append(Stopover(level.title, verb, level.span, (*listed, "global"), new))
    first = next((each.chain[0] for each in calls if each.chain), "global")
    closing = f"%%in {first} runs a cell in that frame. " if first != "global" else ""
    return Inspection(kept.heading, calls, closing + way_on(kept))
