"""The true run behind a quiz, one step at a time. Its steps are numbered as in the stepper."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property

from ...models.recordings.recording import Recording
from ..diagram import Diagram
from ..markup import block, div, escape, note, words
from .program import part_html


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

    def step_html(self, number: int) -> str:
        index = self.steps[number]
        step = self.recording.steps[index]
        sentence = div(f"<b>Step {number} of {self.last}.</b> {words(step.sentence)}", "margin-bottom:4px")
        where = part_html(step.span) if step.span else ""
        return sentence + where + self._diagram.view(index).html

    def end_html(self) -> str:
        recording = self.recording
        printed = note("It printed:") + block(escape(recording.output)) if recording.output else ""
        return div("<b>The true diagram</b>") + Diagram(recording, recording.last).view(recording.last).html + printed
