"""Checked answers: beside a saved quiz, and as CSV for a teacher."""

from __future__ import annotations

import csv
import io
import re
from itertools import groupby

from ...models.beliefs.catalogue import BELIEFS
from ...models.quizzes.marks import Answer
from ...models.recordings.sentences import excerpt
from ..markup import BAD, GOOD, LINE, View, block, code, div, escape, safe, words
from .paper import PAPER_CLASS

_COLUMNS = ("notebook", "problem", "frame", "question", "answer", "right", "beliefs", "after answers were shown")
_TALLY = ("belief", "notebooks", "answers that only it gives", "answers that others give too")


def _verdict(answer: Answer) -> str:
    verdict = "✓" if answer.is_right else f"✗ {' or '.join(answer.beliefs)}".strip()
    return verdict + ", after the answers were shown" * answer.after_reveal


def _row(answer: Answer) -> str:
    style = f"text-align:left;padding:2px 10px;border:{LINE}"
    cells = (code(f"{answer.frame} {answer.question}".strip()), code(answer.given), words(_verdict(answer)))
    inner = "".join(f'<td style="{style}">{cell}</td>' for cell in cells)
    return f'<tr style="background-color:{GOOD if answer.is_right else BAD}">{inner}</tr>'


def with_marks(paper: View, answers: list[Answer]) -> View:
    lines = ["", "Your answers"]
    html = div("<b>Your answers</b>", "margin-top:8px")
    for problem, group in groupby(answers, lambda answer: answer.problem):
        own = list(group)
        lines += [
            excerpt(problem, 80),
            *(f"  {each.frame} {each.question}: {each.given} {_verdict(each)}" for each in own),
        ]
        html += block(escape(problem)) if problem.startswith("%") else ""  # That of a `%%quiz` is in its cell.
        html += f'<table style="margin:4px 0">{"".join(map(_row, own))}</table>'
    return View(paper.text + safe("\n".join(["", *lines])), f'{paper.html}<div class="{PAPER_CLASS}">{html}</div>')


def _cell(text: str) -> str:
    """A spreadsheet takes text that starts with one of these signs for a formula, unless a quote comes first."""
    text = safe(" ".join(text.split()))
    return f"'{text}" if re.match(r"[=+\-@＝＋－＠]", text) and not re.fullmatch(r"-\d+(\.\d+)?", text) else text


def marks_csv(notebooks: dict[str, list[Answer]]) -> str:
    """Each answer; then, after an empty line, a tally by belief, with the commonest first."""
    named = [(name, answer) for name, answers in notebooks.items() for answer in answers]
    rows: list[tuple[object, ...]] = [_COLUMNS]
    for name, (problem, frame, question, given, is_right, beliefs, after_reveal) in named:
        title = problem.partition("\n")[0] if problem.startswith("%") else problem
        texts = map(_cell, (name, title, frame, question, given))
        rows.append((*texts, int(is_right), _cell(" ".join(beliefs)), int(after_reveal)))
    tally = []
    for belief in BELIEFS:
        held = [(name, answer) for name, answer in named if belief in answer.beliefs]
        alone = sum(len(answer.beliefs) == 1 for _, answer in held)
        if held:
            tally.append((belief, len({name for name, _ in held}), alone, len(held) - alone))
    out = io.StringIO()
    csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(
        [*rows, (), _TALLY, *sorted(tally, key=lambda row: row[1:], reverse=True)]
    )
    return out.getvalue()
