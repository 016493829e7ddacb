"""One quiz after another, each on a new program."""

from __future__ import annotations

from collections.abc import Iterator

import ipywidgets as widgets

from ...models.beliefs.catalogue import Belief
from ...models.quizzes.practice import Problem, any_seed, problems_from
from ...notebook.marks import MarkSheet
from ...views.markup import FAINT, code, div
from .panel import Panel, button, close, make
from .quiz import QuizForm


class PracticeForm(Panel):
    def __init__(self, first: Problem, later: Iterator[Problem], sheet: MarkSheet) -> None:
        self.later = later
        self.sheet = sheet
        self.root = make(widgets.VBox).add_class("envkernel-quiz")
        self._show(first)

    def _show(self, problem: Problem) -> None:
        self.problem = problem
        kept_under = f"{problem.command}\n{problem.program.text}"
        self.form = QuizForm(problem.quiz, kept_under, self.sheet, twin_of, [button("Another", self.another)])
        again = make(widgets.HTML, div(f"To repeat this problem: {code(problem.command)}", FAINT))
        old = self.root.children
        self.root.children = [self.form.root, again]
        for widget in old:
            close(widget)

    def another(self) -> None:
        self._show(next(self.later))


def twin_of(belief: Belief, sheet: MarkSheet) -> Panel:
    problems = problems_from(belief.name, 1, any_seed())
    return PracticeForm(next(problems), problems, sheet)
