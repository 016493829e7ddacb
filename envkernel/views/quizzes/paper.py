"""A quiz as it stands in a saved notebook, and in print: the questions, and no answers."""

from __future__ import annotations

from ...models.live.tables import Row, Table, Tables
from ...models.quizzes.blanks import Blank
from ...models.quizzes.practice import Problem
from ...models.quizzes.questions import Question, Quiz
from ..markup import View, note
from ..tables import tables_html, tables_text
from .program import program_html

# The live quiz hides what has this class.
PAPER_CLASS = "envkernel-paper"
_BLANK = "____"
_TO_RUN = "These are the questions for paper. Run the cell to have answers checked."


def _entry(blank: Blank) -> str:
    if blank.is_given:
        return blank.answer
    if blank.choices and blank.kind != "parent":
        return f"{blank.answer.rpartition(' ')[0]} {_BLANK}"
    return f"{_BLANK} (at first {blank.starts_as})" if blank.starts_as else _BLANK


def _table(question: Question) -> Table:
    rows = {row.kind: row for row in question.rows}
    return Table(
        question.frame,
        question.about,
        _entry(rows["parent"]) if "parent" in rows else None,
        tuple(Row(row.label, _entry(row)) for row in question.rows if row.kind == "binding"),
        note=f"reachable at the end? {_BLANK}" if "fate" in rows else "",
    )


def blank_quiz(quiz: Quiz, heading: str = "", heading_html: str = "") -> View:
    value = f"The value of the last expression: {_entry(quiz.value)}" if quiz.value else ""
    tables = Tables(tuple(map(_table, quiz.questions)), note="\n".join(filter(None, [value, quiz.note])))
    html = (note(_TO_RUN) if quiz.blanks else "") + heading_html + tables_html(tables)
    return View(heading + tables_text(tables), f'<div class="{PAPER_CLASS}">{html}</div>')


def blank_problem(problem: Problem) -> View:
    assert problem.quiz.program
    again = f"To repeat this problem: {problem.command}"
    return blank_quiz(
        problem.quiz, f"{problem.program.text}\n\n; {again}\n\n", program_html(problem.quiz.program) + note(again)
    )
