"""`%growth`: reading its range, and showing its progress."""

from __future__ import annotations

import time
import uuid
from collections.abc import Iterator
from itertools import islice

from ...data.errors import Interrupted
from ...data.values import Symbol
from ...models.alternatives.growth import growth
from ...views.growth import growth_view
from ..cells import Flag, Invocation
from ..outlet import Outlet
from ..workspace import Workspace
from .registry import limit_of, magic

_MOST_POINTS = 200
_LARGEST = 10**100
_QUIET_SECONDS = 1.0


def _values(start: int, end: int, way: str, step: int) -> Iterator[int]:
    while start <= end:
        yield start
        start = start + step if way == "by" else start * step


def _read_range(call: Invocation) -> tuple[Symbol, list[int]]:
    data = [form.datum for form in call.arguments]
    words = [getattr(each, "name", "") for each in data[1::2]]
    if len(data) not in (7, 9) or words[:3] != ["for", "from", "to"] or words[3:] not in ([], ["by"], ["times"]):
        raise call.error("Write %growth EXPR for n from A to B, and then perhaps by STEP or times FACTOR")
    if type(data[2]) is not Symbol:
        raise call.error("A name must follow for", call.arguments[2].span)
    for form in call.arguments[4::2]:
        if type(form.datum) is not int or abs(form.datum) > _LARGEST:
            raise call.error("This must be a whole number, of at most 100 digits", form.span)
    start = data[4]
    end = data[6]
    way = (*words, "by")[3]
    step = (*data, 0, 1)[8]
    if start > end:
        raise call.error(f"The range is empty: {start} is above {end}")
    if step < 1 or (way == "times" and (step < 2 or start < 1)):
        raise call.error(
            "The values must grow: by needs a step above 0, and times a factor above 1 and a start above 0"
        )
    values = list(islice(_values(start, end, way, step), _MOST_POINTS + 1))
    if len(values) > _MOST_POINTS:
        raise call.error(f"That is over {_MOST_POINTS} points. Take larger steps, with by or times")
    return data[2], values


class _Progress:
    """A line that appears if the work is slow, and is blank again at the end."""

    def __init__(self, outlet: Outlet) -> None:
        self.outlet = outlet
        self.start = time.monotonic()
        self.name = ""

    def say(self, text: str) -> None:
        if self.name or (text and time.monotonic() - self.start > _QUIET_SECONDS):
            kind = "update_display_data" if self.name else "display_data"
            self.name = self.name or uuid.uuid4().hex
            self.outlet.send(
                kind, {"data": {"text/plain": text}, "metadata": {}, "transient": {"display_id": self.name}}
            )


@magic(
    "%growth EXPR for n from A to B [by STEP | times FACTOR]",
    Flag("--limit", "Allow 1,000 times N calls for each point.", "N"),
)
def _growth(notebook: Workspace, call: Invocation) -> None:
    """Counts and plots the calls, the greatest depth and the work for each n. It changes nothing."""
    (variable, values) = _read_range(call)
    progress = _Progress(notebook.outlet)

    def counting(at: int) -> None:
        progress.say(f"Counting for {variable.name} = {at:,}, point {values.index(at) + 1} of {len(values)}.")

    try:
        found = growth(notebook.session, call.arguments[0], variable, values, limit_of(call), counting)
    finally:
        progress.say("")
    notebook.outlet.display(growth_view(found))
    if found.interrupted:
        raise Interrupted("The counting was interrupted")
