"""Questions about a recorded run. What can be copied from the text is filled in, and the rest is asked.

That a thing is asked must give nothing away. So once any `set!` has run on a name, every binding of that name is
asked for, and once any data has changed, all data is.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from ...data.source import Source, Span
from ..beliefs.catalogue import BELIEFS
from ..beliefs.trials import ERROR, Rivals
from ..recordings.graph import GLOBAL, Slot
from ..recordings.recording import Origin, Recording
from ..recordings.sentences import excerpt
from .blanks import ALIVE, FINISHED, Blank
from .stories import binding_story, value_story

MOST_FRAMES = 12
_MOST_ROWS = 12
_LONGEST_TYPED = 40
_MOST_CHANGES = 200
_VALUE_RULE = "Look each name up from the frame in which it is evaluated, going from parent to parent."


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
    rivals: Rivals | None = None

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
        self.language = recording.language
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
        return self.recording.text(slot, step, _LONGEST_TYPED)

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
        rule = self.language.parent_rule(item.title, origin.caller is not None)
        if origin.caller is not None and recording.dynamic:
            rule = "Under dynamic scope the parent is the frame from which the call was made."
        elif origin.caller is not None:
            caller = recording.names[origin.caller]
            where = f"Ask where the {self.language.procedure} was made."
            advice = f"{caller} is the caller, and the parent is not the caller. {where}"
            hints.append((caller, advice))
        choices = self._choices(item.link, [*self.old, *self.new[: self.new.index(number)]])
        blank = Blank("parent", "parent", answer, rule, history.steps[0], tuple(choices), tuple(hints))
        mistaken = [(BELIEFS["caller-is-parent"], caller) for caller, _ in hints if self.language.has_beliefs]
        return replace(blank, mistaken=tuple(mistaken))

    def fate(self, number: int) -> Blank:
        recording = self.recording
        answer = FINISHED if recording.is_dead(number, recording.last) else ALIVE
        step = min(recording.deaths.get(number, recording.last), recording.last)
        return Blank("fate", "at the end", answer, self.language.fate_rule, step, (ALIVE, FINISHED))

    def held(self, kind: Literal["binding", "value"], label: str, slot: Slot, rule: str, step: int) -> Blank:
        """A procedure is known by its frame. What cannot well be typed is given."""
        recording = self.recording
        home = recording.home(slot, recording.last)
        if home is None or recording.histories[int(slot)].versions[0].kind == "record":
            text = self._text(slot, recording.last)
            is_given = not self.language.can_be_typed(text)
            return Blank(kind, label, text, rule, step, slot=slot, is_given=is_given, language=self.language)
        what = "environment" if slot in recording.names else f"{self.language.procedure} made in"
        choices = tuple(f"{what} {name}" for name in self._choices(home, self.old + self.new))
        answer = f"{what} {recording.names[home]}"
        step = recording.histories[int(slot)].steps[0] or step
        return Blank(kind, label, answer, self.language.procedure_rule, step, choices, slot=slot)

    def _defined_afresh(self, name: str) -> int:
        """The step of a `define` that comes before any use. What it replaces may be an earlier run's answer."""
        for index, step in enumerate(self.recording.steps):
            if step.touch and step.touch[:2] == (GLOBAL, name):
                return index if step.touch.defines else 0
        return 0

    def _past(self, number: int, name: str) -> list[tuple[int, Slot, str]]:
        """Each value that the binding has had, or look that its data has, with the step from which it did."""
        history = self.recording.histories[number]
        past: list[tuple[int, Slot, str]] = []
        start = self._defined_afresh(name) if number == GLOBAL else 0
        for step in sorted(each for each in {*history.steps, *self.data_changes, start} if each >= start):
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
        story = binding_story(recording, number, name, past[-1][0], past[-1][2])
        blank = self.held("binding", name, slot, story, step)
        is_known = past[0][0] == 0 or (number, name, past[0][0]) in recording.spelled_out
        is_data = isinstance(slot, int) and not blank.choices
        may_differ = len(past) > 1 or name in recording.set_at or (is_data and bool(self.data_changes))
        if is_known and self.gives and not may_differ:
            return replace(blank, is_given=True)
        hints = tuple((text, f"It was that once. {story}") for *_, text in past[:-1])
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

    def value(self, form: Span | None, is_error: bool) -> Blank | None:
        recording = self.recording
        if recording.value is None:
            return Blank("value", "value", ERROR, _VALUE_RULE, recording.last) if is_error else None
        before = [index for index, step in enumerate(recording.steps[:-1]) if index and not step.fine]
        story = value_story(recording, form, self._text(recording.value, recording.last)) if form else ""
        blank = self.held(
            "value", "value", recording.value, story or _VALUE_RULE, before[-1] if before else recording.last
        )
        if blank.choices:
            blank = replace(blank, choices=(*blank.choices, ERROR))
        return None if blank.is_given else blank


def make_quiz(
    recording: Recording, forms: Sequence[Span | None] = (), has_failed: bool = False, is_error: bool = False
) -> Quiz:
    """`forms` are the program's. With `is_error`, that it fails is the answer to the question of its value."""
    spans = tuple(filter(None, forms))
    more = len(recording.origins) - MOST_FRAMES
    notes = [f"The run made {more:,} more frames, which are not asked about."] if more > 0 else []
    for gives in (True, False):  # If all could be copied from the text, ask for that.
        setter = _Setter(recording, spans[0].source if spans else None, recording.complete and not has_failed, gives)
        frames = tuple(map(setter.question, setter.old + setter.new))
        value = setter.value(spans[-1] if spans else None, is_error)
        quiz = Quiz(recording, frames, value, spans, " ".join([*notes, *recording.notes]))
        if quiz.blanks:
            return quiz
    return quiz._replace(note="This program makes no frame and binds nothing, so there is nothing to ask.")
