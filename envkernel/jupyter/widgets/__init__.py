"""The quiz, on ipywidgets. That is imported only when one is asked for, since it is slow to load."""

from __future__ import annotations

from ...models.quizzes.practice import Problem
from ...models.quizzes.questions import Quiz
from ...notebook.workspace import Widget


class WidgetMaker:
    def quiz(self, quiz: Quiz) -> Widget:
        from .quiz import QuizForm  # noqa: PLC0415

        return QuizForm(quiz)

    def practice(self, problem: Problem) -> Widget:
        from .practice import PracticeForm  # noqa: PLC0415

        return PracticeForm(problem)
