"""The quiz, on ipywidgets. That is imported only when one is asked for, since it is slow to load."""

from __future__ import annotations

from collections.abc import Iterator

from ...models.quizzes.practice import Problem
from ...models.quizzes.questions import Quiz
from ...notebook.marks import MarkSheet
from ...notebook.workspace import Widget


class WidgetMaker:
    def quiz(self, quiz: Quiz, sheet: MarkSheet) -> Widget:
        from .practice import twin_of  # noqa: PLC0415
        from .quiz import QuizForm  # noqa: PLC0415

        return QuizForm(quiz, quiz.program.text if quiz.program else "", sheet, twin_of)

    def practice(self, first: Problem, later: Iterator[Problem], sheet: MarkSheet) -> Widget:
        from .practice import PracticeForm  # noqa: PLC0415

        return PracticeForm(first, later, sheet)
