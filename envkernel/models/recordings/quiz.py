"""Questions about a recorded run, and the marking of answers. A wrong answer gets its rule, not the right answer."""

from __future__ import annotations

import re
from functools import partial
from typing import NamedTuple

from ...data.errors import Stop
from ...data.printer import to_text
from ...data.source import Source
from ...data.values import NIL, intern, split_list
from ...syntax.datum import plain
from ...syntax.reader import read_all
from .graph import GLOBAL, Slot
from .recording import Recording
from .sentences import excerpt
from .texts import slot_text

MOST_FRAMES = 12
_MOST_BLANKS = 12
_LONGEST_TYPED = 40
_WORDS = re.compile(r'"(?:[^"\\]|\\.)*"|#\\.\w*|\(\)|[(){}]|[^\s(){}]+')
_CONSTANTS = {"true": "#t", "false": "#f"} | dict.fromkeys(
    ("nil", "null", "empty", "the-empty-stream", "stream-nil"), "()"
)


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
        if _matches(given, self.answer):
            return True, ""
        advice = next((hint for wrong, hint in self.hints if _matches(given, wrong)), self.rule)
        return False, advice if given else "Not answered yet."


class Question(NamedTuple):
    frame: str
    about: str
    blanks: tuple[Blank, ...]


class Quiz(NamedTuple):
    questions: tuple[Question, ...]
    note: str


def _as_written(text: str) -> str:
    """Spacing, a leading quote and the spelling of a number do not make an answer wrong."""
    text = text.strip().removeprefix("'").replace("…", "...")
    try:
        forms = read_all(Source("answer", text), nesting=100)
    except Stop:
        return text
    if len(forms) != 1:
        return text
    datum = plain(forms[0].datum)
    items, end = split_list(datum)
    is_quoted = end is NIL and len(items) == 2 and items[0] is intern("quote")
    return to_text(items[1] if is_quoted else datum, limit=1000)


def _matches(given: str, answer: str) -> bool:
    """Nor does one of the book's names for a constant, wherever it stands."""
    ours, theirs = _WORDS.findall(answer), _WORDS.findall(given)
    return len(ours) == len(theirs) and all(a in (b, _CONSTANTS.get(b)) for a, b in zip(ours, theirs, strict=True))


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
        caller = names[origin.caller]
        hints = (
            (caller, f"{caller} is the caller, and the parent is not the caller. Ask where the procedure was made."),
        )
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


def _changed_rows(recording: Recording, number: int) -> list[tuple[str, Slot]]:
    """The bindings of an older frame that are new, or whose value is another or looks different."""
    history, text = recording.histories[number], partial(slot_text, recording.histories)
    first = dict(history.versions[0].slots)
    return [
        (name, slot)
        for name, slot in history.versions[-1].slots
        if first.get(name) != slot or text(slot, history.steps[0]) != text(slot, recording.last)
    ]


def make_quiz(recording: Recording) -> Quiz:
    asked = list(recording.origins)[:MOST_FRAMES]
    old = [number for number in recording.names if number not in recording.origins]
    parents = [recording.histories[number].versions[0].link or GLOBAL for number in asked]
    frames = tuple(dict.fromkeys(recording.names[number] for number in [*old[:MOST_FRAMES], *asked, *parents]))
    changed = [number for number in old if _changed_rows(recording, number)][:MOST_FRAMES]
    questions = []
    for number in [*changed, *asked]:
        item, origin = recording.histories[number].versions[-1], recording.origins.get(number)
        rows = (list(item.slots) if origin else _changed_rows(recording, number))[:_MOST_BLANKS]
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
