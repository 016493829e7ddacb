"""Questions about a recorded run. What can be copied from the text is filled in, and the rest is asked.

That a thing is asked must give nothing away. So once any `set!` has run on a name, every binding of that name is
asked for, and once any data has changed, all data is.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from ...data.source import Source, Span
from ...syntax.datum import Form
from ..recordings.graph import GLOBAL, Slot
from ..recordings.recording import Origin, Recording
from ..recordings.sentences import excerpt
from ..recordings.texts import slot_text
from .blanks import ALIVE, FINISHED, Blank

MOST_FRAMES = 12
_MOST_ROWS = 12
_LONGEST_TYPED = 40
_MOST_CHANGES = 200
_BINDING_RULE = (
    "A parameter or let name is bound to its operand's value, and define binds in the current frame. "
    "Only a set! whose search ends in this frame, or a change to the data itself, alters it afterwards."
)
_VALUE_RULE = "Look each name up from the frame in which it is evaluated, going from parent to parent."
_FATE_RULE = (
    "A frame stays reachable only if the global frame or the cell's value leads to it: "
    "through a procedure or promise made in it, or in a frame below it."
)
_WAS_ONCE = "That was its value once, but it changed. set! changes the first binding found going up from where it runs."
_DATA_CHANGED = "It was that once, but the data itself was changed, perhaps through another name for it."


class Question(NamedTuple):
    """About the frame `number`. `site` is the code that made it, if this run did."""

    number: int
    frame: str
    about: str
    site: Span | None
    rows: tuple[Blank, ...]

    @property
    def blanks(self) -> list[Blank]:
        return [row for row in self.rows if not row.is_given]


class Quiz(NamedTuple):
    """`frames` has each frame in the picture, even one with nothing to ask. `forms` are the program's."""

    recording: Recording
    frames: tuple[Question, ...]
    value: Blank | None
    forms: tuple[Span, ...]
    note: str

    @property
    def program(self) -> Span | None:
        return self.forms[0]._replace(end=self.forms[-1].end) if self.forms else None

    @property
    def last_form(self) -> Span | None:
        return self.forms[-1] if self.forms else None

    @property
    def questions(self) -> list[Question]:
        return [question for question in self.frames if question.blanks]

    @property
    def blanks(self) -> list[Blank]:
        return [*(blank for question in self.frames for blank in question.blanks), *filter(None, [self.value])]


class _Setter:
    def __init__(self, recording: Recording, source: Source | None, has_ended: bool, gives: bool) -> None:
        self.recording = recording
        self.source = source
        self.has_ended = has_ended
        self.gives = gives
        self.new = list(recording.origins)[:MOST_FRAMES]
        old = sorted(recording.names.keys() - recording.origins.keys(), key=recording.age)
        needed = [recording.chain(number, recording.last, MOST_FRAMES) for number in self.new]
        first = [GLOBAL, *(each for chain in needed for each in chain[::-1] if each not in recording.origins)]
        changed = [number for number in old if len(recording.histories[number].steps) > 1]
        self.old = sorted(list(dict.fromkeys([*first, *changed, *old]))[:MOST_FRAMES], key=recording.age)
        data = [history for history in recording.histories if history.versions[0].kind != "frame"]
        self.data_changes = sorted({step for history in data for step in history.steps[1:]})[-_MOST_CHANGES:]

    def _text(self, slot: Slot, step: int) -> str:
        return slot_text(self.recording.histories, slot, step, _LONGEST_TYPED)

    def _choices(self, answer: int, among: list[int]) -> list[str]:
        return [self.recording.names[number] for number in sorted({*among, answer}, key=self.recording.age)]

    def parent(self, number: int) -> Blank:
        recording = self.recording
        history = self.recording.histories[number]
        item = history.versions[0]
        origin = recording.origins.get(number)
        assert item.link is not None
        answer = recording.names[item.link]
        hints: list[tuple[str, str]] = []
        if origin is None:
            return Blank("parent", "parent", answer, "", 0, is_given=True)
        if origin.caller is None:
            rule = f"The parent of a frame made by {item.title} is the frame in which that form was evaluated."
        elif recording.dynamic:
            rule = "Under dynamic scope the parent is the frame from which the call was made."
        else:
            rule = "The parent is the procedure's own frame: the one in which its lambda or define was evaluated."
            caller = recording.names[origin.caller]
            advice = f"{caller} is the caller, and the parent is not the caller. Ask where the procedure was made."
            hints.append((caller, advice))
        choices = self._choices(item.link, [*self.old, *self.new[: self.new.index(number)]])
        return Blank("parent", "parent", answer, rule, history.steps[0], tuple(choices), tuple(hints))

    def fate(self, number: int) -> Blank:
        recording = self.recording
        answer = FINISHED if recording.is_dead(number, recording.last) else ALIVE
        step = min(recording.deaths.get(number, recording.last), recording.last)
        return Blank("fate", "at the end", answer, _FATE_RULE, step, (ALIVE, FINISHED))

    def held(self, kind: Literal["binding", "value"], label: str, slot: Slot, rule: str, step: int) -> Blank:
        """A procedure is known by its frame. What cannot well be typed is given."""
        recording = self.recording
        home = recording.binding(label, slot, recording.last).frame
        if not home:
            text = self._text(slot, recording.last)
            return Blank(kind, label, text, rule, step, slot=slot, is_given="…" in text or "#<" in text)
        assert isinstance(slot, int)
        what = "environment" if slot in recording.names else "procedure made in"
        number = next(number for number, name in recording.names.items() if name == home)
        choices = tuple(f"{what} {name}" for name in self._choices(number, self.old + self.new))
        rule = "A procedure keeps the frame that was current when its lambda was evaluated."
        return Blank(
            kind, label, f"{what} {home}", rule, recording.histories[slot].steps[0] or step, choices, slot=slot
        )

    def _past(self, number: int, name: str) -> list[tuple[int, Slot, str]]:
        """Each value that the binding has had, or look that its data has, with the step from which it did."""
        history = self.recording.histories[number]
        past: list[tuple[int, Slot, str]] = []
        for step in sorted({*history.steps, *self.data_changes}):
            item = history.at(step)
            slot = dict(item.slots).get(name) if item else None
            if slot is None:
                continue
            text = self._text(slot, step)
            if not past or past[-1][1:] != (slot, text):
                past.append((step, slot, text))
        return past

    def binding(self, number: int, name: str, slot: Slot) -> Blank:
        recording = self.recording
        past = self._past(number, name)
        step = past[-1][0] if len(past) > 1 else max(past[0][0], recording.set_at.get(name, 0))
        blank = self.held("binding", name, slot, _BINDING_RULE, step)
        is_known = past[0][0] == 0 or (number, name, past[0][0]) in recording.spelled_out
        is_data = isinstance(slot, int) and not blank.choices
        may_differ = len(past) > 1 or name in recording.set_at or (is_data and bool(self.data_changes))
        if is_known and self.gives and not may_differ:
            return replace(blank, is_given=True)
        hints = tuple((text, _DATA_CHANGED if was == slot else _WAS_ONCE) for _, was, text in past[:-1])
        starts_as = past[0][2] if is_known and may_differ and not blank.choices else ""
        return replace(blank, hints=hints, starts_as=starts_as)

    def _maker(self, origin: Origin, title: str) -> str:
        """A call as it is written, or a keyword such as `let`."""
        site = origin.site
        if not site:
            return title
        cell = "" if site.source is self.source else f" of {site.source.name}"
        return f"{title if origin.caller is None else excerpt(site.text, 40)} on line {site.line}{cell}"

    def question(self, number: int) -> Question:
        item = self.recording.histories[number].versions[-1]
        origin = self.recording.origins.get(number)
        bindings = [self.binding(number, name, slot) for name, slot in dict(item.slots).items()]
        kept = sorted(bindings, key=lambda blank: blank.is_given)[:_MOST_ROWS]
        rows = [self.parent(number)] if number != GLOBAL else []
        rows += [blank for blank in bindings if blank in kept]
        rows += [self.fate(number)] if origin and self.has_ended else []
        about = "" if number == GLOBAL else f"{item.title}, from an earlier cell"
        if origin:
            about = f"made by {self._maker(origin, item.title)}"
        return Question(number, self.recording.names[number], about, origin.site if origin else None, tuple(rows))

    def value(self) -> Blank | None:
        recording = self.recording
        if recording.value is None:
            return None
        before = [index for index, step in enumerate(recording.steps[:-1]) if index and not step.fine]
        blank = self.held("value", "value", recording.value, _VALUE_RULE, before[-1] if before else recording.last)
        return None if blank.is_given else blank


def make_quiz(recording: Recording, forms: Sequence[Form] = (), has_failed: bool = False) -> Quiz:
    spans = tuple(form.span for form in forms if form.span)
    more = len(recording.origins) - MOST_FRAMES
    notes = [f"The run made {more:,} more frames, which are not asked about."] if more > 0 else []
    for gives in (True, False):  # If all could be copied from the text, ask for that.
        setter = _Setter(recording, spans[0].source if spans else None, recording.complete and not has_failed, gives)
        frames = tuple(map(setter.question, setter.old + setter.new))
        quiz = Quiz(recording, frames, setter.value(), spans, " ".join([*notes, *recording.notes]))
        if quiz.blanks:
            return quiz
    return quiz._replace(note="This program makes no frame and binds nothing, so there is nothing to ask.")
