"""The true run behind a quiz. Its steps are numbered as in the stepper."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace
from functools import cached_property

from ...models.beliefs.catalogue import Belief
from ...models.beliefs.trials import Rivals
from ...models.quizzes.diagnosis import parting
from ...models.recordings.recording import Recording
from ..diagram import Diagram
from ..markup import View, block, div, escape, note, safe, words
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


def _moment(title: str, recording: Recording, step: int, remark: str) -> list[View]:
    recording = recording if step == recording.last else replace(recording, value=None)
    heading = View(f"{title}. {safe(remark)}", div(f"<b>{title}</b>") + div(words(remark), "min-height:2.8em"))
    return [heading, diagram_view(Diagram(recording, step))]


def side_by_side(rivals: Rivals, belief: Belief) -> tuple[list[View], list[View]]:
    """The belief's picture and the true one, at the step where they part."""
    truth = rivals.truth.recording
    other = rivals.others[belief]
    assert truth and other.recording
    ours, theirs = parting(truth, other.recording)
    is_stuck = other.failure and theirs == other.recording.last
    remark = other.recording.steps[theirs].sentence if is_stuck else f"The result would be {other.answer}."
    return (
        _moment(f"If {belief.claim}", other.recording, theirs, remark),
        _moment("What really happens", truth, ours, truth.steps[ours].sentence),
    )
