"""One row of a quiz: a label, a place for the answer, and what checking said of it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ...models.live.naming import FROM_A_MACRO, MacroName
from ...models.quizzes.blanks import Blank
from ...views.markup import FAINT, code, cut, div, words
from ...views.quizzes.answers import verdict_html
from .panel import button, show_if


def _label(blank: Blank) -> Any:
    label = blank.label
    text = code(cut(label, 14)) if blank.kind == "binding" else f"<i>{label}</i>"
    if isinstance(label, MacroName):
        text = code(cut(label.spelling, 14)) + div(FROM_A_MACRO, f"{FAINT};font-size:11px")
    return widgets.HTML(div(text, "padding-top:5px"), layout={"width": "112px", "flex": "none"})


def given_row(blank: Blank) -> Any:
    return widgets.HBox([_label(blank), widgets.HTML(div(code(blank.answer, FAINT), "padding:5px 0 0 8px"))])


class Field:
    def __init__(self, blank: Blank, on_change: Callable[[], None], offer: str, on_offer: Callable[[], None]) -> None:
        self.blank = blank
        self.on_change = on_change
        self.is_right: bool | None = None  # Until it is checked, and again once it changes.
        size = {"width": "200px", "flex": "none"}
        if blank.choices:
            self.entry = widgets.Dropdown(options=("", *blank.choices), tooltip=blank.label, layout=size)
        else:
            example = "a stream, as in {a b ...}" if blank.answer.startswith("{") else "value at the end"
            self.entry = widgets.Text(placeholder=example, tooltip=blank.label, layout=size)
        self.entry.observe(self._changed, "value")
        self.verdict = widgets.HTML()
        self.offer = button(offer, on_offer)
        show_if(self.offer, False)
        parts = [_label(blank), self.entry]
        if blank.starts_as:
            parts.append(widgets.HTML(div(words(f"at first {blank.starts_as}"), f"{FAINT};padding:5px 4px 0")))
        self.row = widgets.Box([*parts, widgets.HBox([self.verdict, self.offer])], layout={"flex_flow": "row wrap"})

    def _changed(self, _: object) -> None:
        self.is_right = None
        self.verdict.value = ""
        show_if(self.offer, False)
        self.on_change()

    def check(self, reveal: bool) -> None:
        self.is_right = self.blank.mark(self.entry.value)[0]
        self.verdict.value = verdict_html(self.blank, self.entry.value, reveal)
        show_if(self.offer, not self.is_right)
