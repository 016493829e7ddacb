"""The learner's answers as a recording of one step, to be drawn. It holds nothing that they have not been told."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..recordings.graph import GLOBAL, History, Item, Slot
from ..recordings.recording import Recording, Step
from ..recordings.sentences import excerpt
from .blanks import FINISHED, Blank
from .questions import Question, Quiz

UNANSWERED = "?"


class Drawn(NamedTuple):
    """Where an answer shows: the item that it is about, and the procedure that it names, if any."""

    item: int
    procedure: int | None = None


class Sketch:
    """A frame is drawn once it has a parent."""

    def __init__(self, quiz: Quiz, answers: Mapping[Blank, str]) -> None:
        self.places: dict[Blank, Drawn] = {}
        self._truth = quiz.recording
        self._answers = answers
        self._items: list[Item] = []
        self._frames: dict[str, int] = {}
        self._procedures: dict[tuple[Slot, int], int] = {}
        self._finished: set[int] = set()
        for question in quiz.frames:
            self._add_frame(question)
        for question in quiz.frames:
            if question.frame in self._frames:
                self._fill(self._frames[question.frame], question)
        value = self._slot(GLOBAL, quiz.value) if quiz.value and self._said(quiz.value) else None
        waiting = [question.frame for question in quiz.questions if question.frame not in self._frames]
        self.recording = self._finish(value, waiting)

    def _said(self, blank: Blank) -> str:
        return blank.answer if blank.is_given else self._answers.get(blank, "").strip()

    def _add_frame(self, question: Question) -> None:
        parents = [self._said(row) for row in question.rows if row.kind == "parent"]
        if question.number == GLOBAL or parents[0] in self._frames:
            title = self._truth.histories[question.number].versions[0].title
            if question.site and self._truth.origins[question.number].caller is not None:
                title = excerpt(question.site.text, 32)  # As written: the values of its operands are to be worked out.
            self._frames[question.frame] = len(self._items)
            self._items.append(Item("frame", title, link=self._frames[parents[0]] if parents else None))

    def _fill(self, frame: int, question: Question) -> None:
        self.places |= dict.fromkeys(question.rows, Drawn(frame))
        slots = tuple((row.label, self._slot(frame, row)) for row in question.rows if row.kind == "binding")
        self._items[frame] = self._items[frame]._replace(slots=slots)
        if any(row.kind == "fate" and self._said(row) == FINISHED for row in question.rows):
            self._finished.add(frame)

    def _slot(self, frame: int, blank: Blank) -> Slot:
        said = self._said(blank)
        self.places[blank] = Drawn(frame)
        home = self._frames.get(said.rpartition(" ")[2]) if blank.choices else None
        if home is None or isinstance(blank.slot, str):
            return said or UNANSWERED
        item = self._truth.histories[blank.slot].versions[-1]
        if item.kind == "frame":
            return home
        if (blank.slot, home) not in self._procedures:
            self._procedures[blank.slot, home] = len(self._items)
            self._items.append(item._replace(link=home, holds=(), slots=()))
        self.places[blank] = Drawn(frame, self._procedures[blank.slot, home])
        return self._procedures[blank.slot, home]

    def _finish(self, value: Slot | None, waiting: list[str]) -> Recording:
        living = [item for number, item in enumerate(self._items) if number not in self._finished]
        held = {value, *(slot for item in living for _, slot in item.slots)}
        finished = self._finished | {number for number in self._procedures.values() if number not in held}
        histories = [
            History(f"a {self._truth.language.procedure}" if item.kind == "procedure" else "") for item in self._items
        ]
        for history, item in zip(histories, self._items, strict=True):
            history.add(0, item)
        return Recording(
            tuple(histories),
            {number: name for name, number in self._frames.items()},
            (Step("", None, GLOBAL, None, 0, False),),
            origins={},
            deaths=dict.fromkeys(finished, 0),
            value=value,
            notes=(f"Not drawn until a parent is chosen: {', '.join(waiting)}.",) if waiting else (),
            language=self._truth.language,
        )
