"""The quiz, on ipywidgets. That is imported only when one is asked for, since it is slow to load."""

from __future__ import annotations

from ...models.recordings.quiz import Quiz
from ...models.recordings.recording import Recording
from ...notebook.notebook import Notebook
from ...notebook.outlet import Frontend
from ...notebook.workspace import Widget


class _Widgets:
    def quiz(self, quiz: Quiz, recording: Recording) -> Widget:
        from .quiz import QuizForm  # noqa: PLC0415

        return QuizForm(quiz, recording)


def notebook_with_widgets(frontend: Frontend) -> Notebook:
    return Notebook(frontend, _Widgets())
