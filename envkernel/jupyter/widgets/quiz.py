"""The quiz. Answers stay in the kernel until the learner asks for them."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from ...models.recordings.quiz import Blank, Question, Quiz
from ...models.recordings.recording import Recording
from ...views.diagram import Diagram
from ...views.markup import BAD, GOOD, LINE, block, code, cut, div, escape, note, words
from .panel import Panel, button


class QuizForm(Panel):
    def __init__(self, quiz: Quiz, recording: Recording) -> None:
        self.recording = recording
        self.rows: list[tuple[Blank, Any, Any]] = []  # Each blank, its field, and the place for its verdict.
        self.score, self.picture = widgets.HTML(), widgets.HTML()
        intro = widgets.HTML(
            "Predict each frame's parent, and the values that it holds when the cell has finished." + note(quiz.note)
        )
        actions = widgets.HBox(
            [button("Check", self.check, button_style="primary"), button("Show answers", self.reveal), self.score]
        )
        self.root = widgets.VBox([intro, *map(self._question, quiz.questions), actions, self.picture])

    def _question(self, question: Question) -> Any:
        lines = [widgets.HTML(f"<b>{question.frame}</b> {code(question.about)}")]
        for blank in question.blanks:
            size = {"width": "200px", "flex": "none"}
            field = (
                widgets.Dropdown(options=("", *blank.choices), layout=size)
                if blank.choices
                else widgets.Text(placeholder="value", layout=size)
            )
            label = "<i>parent</i>" if blank.is_parent else code(cut(blank.label, 18))
            verdict = widgets.HTML(layout={"flex": "1"})
            field.observe(lambda _, verdict=verdict: setattr(verdict, "value", ""), "value")
            self.rows.append((blank, field, verdict))
            lines.append(widgets.HBox([widgets.HTML(label, layout={"width": "150px", "flex": "none"}), field, verdict]))
        return widgets.VBox(lines, layout={"border": LINE, "padding": "2px 8px 6px", "margin": "3px 0"})

    def check(self, reveal: bool = False) -> None:
        right = 0
        for blank, field, verdict in self.rows:
            is_right, advice = blank.mark(field.value)
            right += is_right
            text = "✓" if is_right else "✗ " + (f"It is {code(blank.answer)}." if reveal else words(advice))
            verdict.value = div(
                text,
                f"background-color:{GOOD if is_right else BAD};padding:4px 8px;line-height:1.4;display:inline-block",
            )
        self.score.value = f"{right} of {len(self.rows)} right"

    def reveal(self) -> None:
        self.check(reveal=True)
        recording = self.recording
        output = note("It printed:") + block(escape(recording.output)) if recording.output else ""
        self.picture.value = Diagram(recording, recording.last).view(recording.last).html + output
