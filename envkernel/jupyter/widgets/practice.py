"""One quiz after another, each on a new program."""

from __future__ import annotations

import ipywidgets as widgets

from ...models.quizzes.practice import Problem
from ...views.markup import FAINT, code, div
from .panel import Panel, button, close
from .quiz import QuizForm


class PracticeForm(Panel):
    def __init__(self, problem: Problem) -> None:
        self.root = widgets.VBox().add_class("envkernel-quiz")
        self._show(problem)

    def _show(self, problem: Problem) -> None:
        self.problem = problem
        self.form = QuizForm(problem.quiz, [button("Another", self.another)])
        again = widgets.HTML(div(f"To repeat this problem: {code(problem.command)}", FAINT))
        old = self.root.children
        self.root.children = [self.form.root, again]
        for widget in old:
            close(widget)

    def another(self) -> None:
        self._show(self.problem.following())
