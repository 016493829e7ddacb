"""The part of a quiz that shows the true run: the step that decides an answer, or the diagram at the end."""

from __future__ import annotations

import ipywidgets as widgets

from ...views.markup import LINE
from ...views.quizzes.replay import Replay
from .panel import button, show_if, show_views


class Explanation:
    def __init__(self, replay: Replay) -> None:
        self.replay = replay
        self.content = widgets.Output()
        parts = [widgets.HBox([button("Hide", self.hide)]), self.content]
        self.root = widgets.VBox(parts, layout={"border": LINE, "padding": "4px", "margin": "4px 2px"})
        self.hide()

    def show_step(self, number: int) -> None:
        show_if(self.root, True)
        show_views(self.content, self.replay.at_step(number))

    def show_end(self) -> None:
        show_if(self.root, True)
        show_views(self.content, self.replay.at_the_end())

    def hide(self) -> None:
        show_if(self.root, False)
        show_views(self.content, [])
