"""The part of a quiz that shows the true run: the step that decides an answer, or the diagram at the end."""

from __future__ import annotations

import ipywidgets as widgets

from ...views.markup import LINE
from ...views.quizzes.replay import Replay
from .panel import button, show_if


class Explanation:
    def __init__(self, replay: Replay) -> None:
        self.replay = replay
        self.number = 0
        self.content = widgets.HTML()
        self.back = button("Step back", lambda: self.show_step(self.number - 1))
        self.forward = button("Step on", lambda: self.show_step(self.number + 1))
        controls = widgets.HBox([self.back, self.forward, button("Hide", self.hide)])
        self.root = widgets.VBox(
            [controls, self.content], layout={"border": LINE, "padding": "4px", "margin": "4px 2px"}
        )
        self.hide()

    def _show(self, number: int, html: str) -> None:
        self.number = number
        self.content.value = html
        self.back.disabled = number == 0
        self.forward.disabled = number == self.replay.last
        show_if(self.root, True)

    def show_step(self, number: int) -> None:
        number = max(0, min(number, self.replay.last))
        self._show(number, self.replay.step_html(number))

    def show_end(self) -> None:
        self._show(self.replay.last, self.replay.end_html())

    def hide(self) -> None:
        show_if(self.root, False)
