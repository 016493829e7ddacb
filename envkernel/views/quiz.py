"""A quiz as it stands in a saved notebook: the questions, and no answers."""

from __future__ import annotations

from ..models.live.tables import Binding, FrameTable, Tables
from ..models.recordings.quiz import Quiz
from .markup import FAINT, View, code, folded
from .tables import tables_html, tables_text

_BLANK = "____"


def blank_quiz(quiz: Quiz) -> View:
    frames = tuple(
        FrameTable(
            question.frame,
            question.about,
            _BLANK if any(blank.is_parent for blank in question.blanks) else None,
            tuple(Binding(blank.label, _BLANK) for blank in question.blanks if not blank.is_parent),
        )
        for question in quiz.questions
    )
    tables = Tables(frames, note=quiz.note)
    summary = code("The questions, for paper; run the cell to have answers checked", f"{FAINT};font-size:12px")
    return View(tables_text(tables), folded(summary, tables_html(tables), not frames))
