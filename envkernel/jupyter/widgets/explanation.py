"""The part of a quiz that explains: the true run, a belief's picture beside the true one, and a twin question."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets

from ...models.beliefs.catalogue import Belief
from ...models.quizzes.questions import Quiz
from ...views.markup import LINE, View
from ...views.quizzes.replay import Replay, side_by_side
from .panel import Panel, button, close, make, show_if, show_views

_WRAPPING = {"flex_flow": "row wrap"}


class Explanation:
    def __init__(self, quiz: Quiz, make_twin: Callable[[Belief], Panel]) -> None:
        self.replay = Replay(quiz.recording)
        self.rivals = quiz.rivals
        self.make_twin = make_twin
        self.offers: list[Any] = []
        self.opener: Any = None  # The button that takes the focus when one of these goes away.
        self.root = make(widgets.VBox, layout={"border": LINE, "padding": "4px", "margin": "4px 2px"})
        self.hide()

    def _put(self, *parts: Any) -> None:
        old = self.root.children
        self.root.children = parts
        if old and self.opener:
            self.opener.focus()
        for widget in old:
            close(widget)
        show_if(self.root, bool(parts))

    def _show(self, columns: list[list[View]], offers: dict[str, Callable[[], None]] | None = None) -> None:
        self.offers = [button(text, action) for text, action in {**(offers or {}), "Hide": self.hide}.items()]
        self.columns = [make(widgets.Output, layout={"flex": "1 1 400px", "min_width": "0"}) for _ in columns]
        for output, views in zip(self.columns, columns, strict=True):
            show_views(output, views)
        self._put(make(widgets.Box, self.offers, layout=_WRAPPING), make(widgets.Box, self.columns, layout=_WRAPPING))

    def show_step(self, number: int) -> None:
        self._show([self.replay.at_step(number)])

    def show_end(self) -> None:
        self._show([self.replay.at_the_end()])

    def show_why(self, causes: list[Belief], number: int, belief: Belief | None = None) -> None:
        """Of several causes, the learner says which they had in mind."""
        belief = causes[0] if len(causes) == 1 else belief
        offers: dict[str, Callable[[], None]] = {}
        for each in causes if len(causes) > 1 else ():
            offers[f"If {each.claim}"] = partial(self.show_why, causes, number, each)
        if belief:
            offers["Try one like it"] = partial(self.show_twin, belief)
        offers[f"See step {number}"] = partial(self.show_step, number)
        can_be_drawn = belief and self.rivals and belief in self.rivals.others
        self._show([*side_by_side(self.rivals, belief)] if belief and self.rivals and can_be_drawn else [], offers)

    def show_twin(self, belief: Belief) -> None:
        self.twin = self.make_twin(belief)
        self._put(make(widgets.Box, [button("Hide", self.hide)]), self.twin.root)

    def hide(self) -> None:
        self._put()
