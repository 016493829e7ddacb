"""The true run behind a quiz. Its steps are numbered as in the stepper."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property

from ...models.recordings.recording import Recording
from ..diagram import Diagram
from ..markup import View, block, div, escape, note, safe
from ..player import diagram_view, stepper_view


class Replay:
    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.steps = [index for index, step in enumerate(recording.steps) if not step.fine]
        self.last = len(self.steps) - 1

    @cached_property
    def _diagram(self) -> Diagram:
        return Diagram(self.recording, None)

    def number_of(self, step: int) -> int:
        return min(bisect_left(self.steps, step), self.last)

    def at_step(self, number: int) -> list[View]:
        return [stepper_view(self._diagram, self.steps[number])]

    def at_the_end(self) -> list[View]:
        recording = self.recording
        views = [
            View("The true diagram", div("<b>The true diagram</b>")),
            diagram_view(Diagram(recording, recording.last)),
        ]
        if recording.output:
            views.append(
                View(f"It printed: {safe(recording.output)}", note("It printed:") + block(escape(recording.output)))
            )
        return views
