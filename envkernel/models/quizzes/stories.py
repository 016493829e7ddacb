"""What happened to a binding in this run, for a wrong answer that no belief gives."""

from __future__ import annotations

from ...data.source import Span
from ..recordings.recording import Recording
from ..recordings.sentences import excerpt

_MOST_NAMED = 3
_LONGEST_VALUE = 24


def _lookups(recording: Recording, span: Span, until: int) -> list[tuple[str, int, str, bool]]:
    """Each name, frame and value found while `span` was last evaluated, and whether `span`'s own frame asked."""
    steps = recording.steps
    starts = (at for at in range(until, -1, -1) if steps[at].span == span and steps[at].sentence.startswith("Evaluate"))
    start = next(starts, until)
    found = []
    for at in range(start, until):
        touch = steps[at].touch
        item = recording.item(touch.frame, at) if touch and touch.found else None
        slot = dict(item.slots).get(touch.name) if touch and item else None
        text = "" if slot is None else recording.text(slot, at, _LONGEST_VALUE)
        if touch and text and recording.language.can_be_typed(text.replace("…", "")):
            found.append((touch.name, touch.frame, text, steps[at].frame == steps[start].frame))
    return found


def binding_story(recording: Recording, frame: int, name: str, step: int, answer: str) -> str:
    """`step` is that of its last change. No value that is the `answer` is told."""
    _, span, *_, touch = recording.steps[step]
    if step == 0 or span is None:
        return f"Nothing in this cell changed {name}." if step == 0 else f"Follow {name} through the run."
    code = f"{excerpt(span.text, 44)} on line {span.line}"
    if touch and (touch.frame, touch.name) == (frame, name):
        event = f"{name} {'was last changed' if touch.old else 'was computed'} by {code}"
    elif recording.histories[frame].steps[0] == step:
        event = f"{name} was bound by {code}"
    else:
        event = f"The data that {name} points to was last changed by {code}"
    read = list(dict.fromkeys((each, text) for each, _, text, is_own in _lookups(recording, span, step) if is_own))
    names = [each for each, _ in read]
    told = [f"{each} was {text}" for each, text in read if names.count(each) == 1 and text != answer][:_MOST_NAMED]
    return f"{event}, while {' and '.join(told)}." if told else f"{event}."


def value_story(recording: Recording, form: Span, answer: str) -> str:
    """The last few things that the last expression found, if any."""
    found = [
        (name, frame, text) for name, frame, text, _ in _lookups(recording, form, recording.last) if text != answer
    ]
    told = [f"{name} as {text} in {recording.names[frame]}" for name, frame, text in dict.fromkeys(found)]
    return f"On its way the last expression found {', and '.join(told[-_MOST_NAMED:])}." if told else ""
