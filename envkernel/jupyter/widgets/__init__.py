"""The quiz, on ipywidgets. That is imported only when one is asked for, since it is slow to load."""

from __future__ import annotations

from ...models.quizzes.practice import Problem
from ...models.quizzes.questions import Quiz
from ...notebook.notebook import Notebook
from ...notebook.outlet import Frontend
from ...notebook.workspace import Widget


class _Widgets:
    def quiz(self, quiz: Quiz) -> Widget:
        from .quiz import QuizForm  # noqa: PLC0415

        return QuizForm(quiz)

    def practice(self, problem: Problem) -> Widget:
        from .practice import PracticeForm  # noqa: PLC0415

        return PracticeForm(problem)


def notebook_with_widgets(frontend: Frontend) -> Notebook:
    return Notebook(frontend, _Widgets())
