"""Questions about a recorded run, and the marking of answers. A wrong answer gets its rule, not the right answer."""

from __future__ import annotations

from typing import NamedTuple

from ...data.errors import Stop
from ...data.printer import to_text
from ...data.source import Source
from ...syntax.datum import plain
from ...syntax.reader import read_all
from .graph import GLOBAL, Slot, slot_text
from .recording import Recording
from .sentences import excerpt

MOST_FRAMES = 12
_MOST_BLANKS = 12
_LONGEST_TYPED = 40


class Blank(NamedTuple):
    """With `choices` the answer is picked, else typed. `hints` has advice for particular wrong answers."""

    label: str
    answer: str
    rule: str
    choices: tuple[str, ...] = ()
    hints: tuple[tuple[str, str], ...] = ()
    is_parent: bool = False

    def mark(self, given: str) -> tuple[bool, str]:
        given = given.strip() if self.choices else _as_written(given)
        if given == self.answer:
            return True, ""
        return False, dict(self.hints).get(given, self.rule) if given else "Not answered yet."


class Question(NamedTuple):
    frame: str
    about: str
    blanks: tuple[Blank, ...]


class Quiz(NamedTuple):
    questions: tuple[Question, ...]
    note: str


def _as_written(text: str) -> str:
    """Spacing, a leading quote and the spelling of a number do not make an answer wrong."""
    try:
        forms = read_all(Source("answer", text.strip().removeprefix("'")), nesting=100)
    except Stop:
        return text.strip()
    return to_text(plain(forms[0].datum), limit=1000) if len(forms) == 1 else text.strip()


def _parent_blank(recording: Recording, number: int, frames: tuple[str, ...]) -> Blank:
    item, origin, names = recording.histories[number].versions[0], recording.origins[number], recording.names
    assert item.link is not None
    hints: tuple[tuple[str, str], ...] = ()
    if origin.caller is None:
        rule = f"The parent of a frame made by {item.title} is the frame in which that form was evaluated."
    elif recording.dynamic:
        rule = "Under dynamic scope the parent is the frame from which the call was made."
    else:
        rule = "The parent is the procedure's own frame: the one in which its lambda or define was evaluated."
        hint = (
            f"{names[origin.caller]} is the caller, and the parent is not the caller. Ask where the procedure was made."
        )
        hints = ((names[origin.caller], hint),)
    return Blank(
        "parent", names[item.link], rule, tuple(each for each in frames if each != names[number]), hints, is_parent=True
    )


def _value_blank(recording: Recording, number: int, name: str, slot: Slot, frames: tuple[str, ...]) -> Blank | None:
    last, history = recording.last, recording.histories[number]
    home = recording.binding(name, slot, last).frame
    if home:
        kind = "environment" if isinstance(slot, int) and slot in recording.names else "procedure made in"
        rule = "A procedure keeps the frame that was current when its lambda was evaluated."
        return Blank(name, f"{kind} {home}", rule, tuple(f"{kind} {each}" for each in dict.fromkeys((*frames, home))))
    answer = slot_text(recording.histories, slot, last, _LONGEST_TYPED)
    if "…" in answer or "#<" in answer:
        return None
    had = [
        (step, each)
        for step, version in zip(history.steps, history.versions, strict=True)
        for label, each in version.slots
        if label == name
    ]
    earlier = {slot_text(recording.histories, each, step) for step, each in had} - {answer}
    hint = "That was its value once, but it changed. set! changes the first binding found going up from where it runs."
    rule = "A parameter or let name is bound to its operand's value, and define binds in the current frame."
    rule += " Only a set! whose search ends in this frame, or a change to the data itself, alters it afterwards."
    return Blank(name, answer, rule, hints=tuple((each, hint) for each in earlier))


def make_quiz(recording: Recording) -> Quiz:
    asked = list(recording.origins)[:MOST_FRAMES]
    old = [number for number in recording.names if number not in recording.origins]
    parents = [recording.histories[number].versions[0].link or GLOBAL for number in asked]
    frames = tuple(dict.fromkeys(recording.names[number] for number in [*old[:MOST_FRAMES], *asked, *parents]))
    changed = [number for number in old if len(recording.histories[number].versions) > 1][:MOST_FRAMES]
    questions = []
    for number in [*changed, *asked]:
        item, origin = recording.histories[number].versions[-1], recording.origins.get(number)
        first = dict(recording.histories[number].versions[0].slots)
        rows = [(name, slot) for name, slot in item.slots if origin or first.get(name) != slot][:_MOST_BLANKS]
        blanks = [_parent_blank(recording, number, frames)] if origin else []
        blanks += filter(None, (_value_blank(recording, number, name, slot, frames) for name, slot in rows))
        about = "" if number == GLOBAL else f"{item.title}, from an earlier cell"
        if origin:
            site = f" {excerpt(origin.site.text, 40)} on line {origin.site.line}" if origin.site else f" {item.title}"
            about = f"made by{site}"
        if blanks:
            questions.append(Question(recording.names[number], about, tuple(blanks)))
    more = len(recording.origins) - len(asked)
    notes = list(recording.notes)
    if more > 0:
        notes.insert(0, f"The run made {more:,} more frames, which are not asked about.")
    return Quiz(
        tuple(questions),
        " ".join(notes) if questions else "This program makes no frame and binds nothing, so there is nothing to ask.",
    )
