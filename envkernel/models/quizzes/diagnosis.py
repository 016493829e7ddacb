"""What each belief would answer to a quiz, and where its run parts from the true one."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from ..beliefs.catalogue import Belief
from ..beliefs.trials import ERROR, Rivals
from ..recordings.recording import Recording
from .blanks import Blank
from .questions import Quiz


def final_values(recording: Recording) -> dict[tuple[int, str], tuple[object, str]]:
    """For each binding, a key that is the same under another belief, and its value at the end."""
    found: dict[tuple[int, str], tuple[object, str]] = {}
    seen = Counter[object]()
    for number, frame in recording.names.items():
        origin = recording.origins.get(number)
        site = origin.site if origin else frame
        for name, slot in recording.histories[number].versions[-1].slots:
            seen[site, name] += 1
            found[number, name] = (site, name, seen[site, name]), recording.text(slot, recording.last)
    return found


def with_beliefs(quiz: Quiz, rivals: Rivals) -> Quiz:
    """Each typed blank learns the answer that each belief would give it."""
    keys = {binding: key for binding, (key, _) in final_values(quiz.recording).items()}
    values = {
        belief: dict(final_values(each.recording).values())
        for belief, each in rivals.others.items()
        if each.recording and each.recording.complete and each.answer != ERROR
    }

    def informed(blank: Blank, answers: dict[Belief, str | None]) -> Blank:
        mistaken = [(belief, text) for belief, text in answers.items() if text and text != blank.answer]
        return replace(blank, mistaken=tuple(each for each in mistaken if "#<" not in each[1]))

    def row(number: int, blank: Blank) -> Blank:
        if blank.kind != "binding" or blank.choices:
            return blank
        return informed(blank, {belief: found.get(keys[number, blank.label]) for belief, found in values.items()})

    frames = tuple(each._replace(rows=tuple(row(each.number, blank) for blank in each.rows)) for each in quiz.frames)
    value = quiz.value and informed(quiz.value, {belief: each.answer for belief, each in rivals.others.items()})
    return quiz._replace(frames=frames, value=value, rivals=rivals)


def _state(recording: Recording, step: int) -> list[object]:
    items = (history.at(step) for history in recording.histories)
    return [(item.kind, item.link, item.slots) for item in items if item and item.kind != "unseen"]


def parting(truth: Recording, other: Recording) -> tuple[int, int]:
    """The first step of each at which their pictures differ, or else one of them ends."""
    coarse = [[at for at, step in enumerate(each.steps) if not step.fine] for each in (truth, other)]
    pairs = list(zip(*coarse, strict=False))
    return next(((ours, theirs) for ours, theirs in pairs if _state(truth, ours) != _state(other, theirs)), pairs[-1])
