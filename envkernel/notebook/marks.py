"""Keeping a quiz's answers in the notebook, by rewriting the output that stands for it when it has no kernel."""

from __future__ import annotations

import uuid

from ..models.quizzes.marks import Answer, metadata_of
from ..views.markup import View
from ..views.quizzes.marks import with_marks
from .outlet import Outlet, bundle

_MOST_ANSWERS = 2000


class MarkSheet:
    """`shown` is the notebook's list of the beliefs that its learner has shown."""

    def __init__(self, outlet: Outlet, paper: View, shown: list[str]) -> None:
        self.outlet = outlet
        self.paper = paper
        self.shown = shown
        self.answers: list[Answer] = []
        self.is_checked = False
        self._transient = {"display_id": uuid.uuid4().hex}

    def display(self) -> None:
        self.outlet.send("display_data", {"data": bundle(self.paper), "metadata": {}, "transient": self._transient})

    def note(self, answers: list[Answer]) -> None:
        """Each different answer to a question is kept, in the order of checking."""
        self.is_checked = True
        known = {each[:4] for each in self.answers}
        new = [each for each in answers if each[:4] not in known][: _MOST_ANSWERS - len(self.answers)]
        if new:
            self.answers += new
            self.shown += [belief for each in new for belief in each.beliefs]
            content = {"data": bundle(with_marks(self.paper, self.answers)), "metadata": metadata_of(self.answers)}
            self.outlet.send("update_display_data", {**content, "transient": self._transient})
