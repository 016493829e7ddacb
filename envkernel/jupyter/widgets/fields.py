"""One row of a quiz: a label, a place for the answer, and what checking said of it."""

from __future__ import annotations

from typing import Any, Protocol

import ipywidgets as widgets

from ...models.beliefs.catalogue import Belief
from ...models.live.naming import FROM_A_MACRO, MacroName
from ...models.quizzes.blanks import Blank
from ...models.quizzes.marks import Answer
from ...views.markup import FAINT, code, cut, div, words
from ...views.quizzes.answers import verdict_html
from .panel import button, make, show_if


def _label(blank: Blank) -> Any:
    label = blank.label
    text = code(cut(label, 14)) if blank.kind == "binding" else f"<i>{label}</i>"
    if isinstance(label, MacroName):
        text = code(cut(label.spelling, 14)) + div(FROM_A_MACRO, f"{FAINT};font-size:11px")
    return make(widgets.HTML, div(text, "padding-top:5px"), layout={"width": "112px", "flex": "none"})


def given_row(blank: Blank) -> Any:
    return make(
        widgets.HBox, [_label(blank), make(widgets.HTML, div(code(blank.answer, FAINT), "padding:5px 0 0 8px"))]
    )


class FieldOwner(Protocol):
    def check(self) -> None: ...
    def redraw(self) -> None: ...
    def explain(self, field: Field) -> None: ...
    def step_of(self, field: Field) -> int: ...


class Field:
    """`frame` is the name of the frame that it asks about, if any."""

    def __init__(self, blank: Blank, frame: str, form: FieldOwner) -> None:
        self.blank = blank
        self.frame = frame
        self.form = form
        self.is_right: bool | None = None  # Until it is checked, and again once it changes.
        name = cut(f"{frame} {blank.label}".strip(), 60)  # Only a screen reader shows it.
        size = {"width": "200px", "flex": "none"}
        if blank.choices:
            self.entry = make(widgets.Dropdown, options=("", *blank.choices), description=name, layout=size)
        else:
            example = "a value, or error" if blank.kind == "value" else "value at the end"
            example = "a stream, as in {a b ...}" if blank.answer.startswith("{") else example
            self.entry = make(widgets.Text, placeholder=example, description=name, layout=size)
            self.entry.on_msg(lambda _, content, __: form.check() if content.get("event") == "submit" else None)
        self.entry.observe(self._changed, "value")
        self.verdict = make(widgets.HTML)
        self.offer = button("", lambda: form.explain(self))
        show_if(self.offer, False)
        parts = [_label(blank), self.entry]
        if blank.starts_as:
            parts.append(make(widgets.HTML, div(words(f"at first {blank.starts_as}"), f"{FAINT};padding:5px 4px 0")))
        self.row = make(
            widgets.Box, [*parts, make(widgets.HBox, [self.verdict, self.offer])], layout={"flex_flow": "row wrap"}
        )

    def _changed(self, _: object) -> None:
        self.is_right = None
        self.verdict.value = ""
        show_if(self.offer, False)
        self.form.redraw()

    def check(self, reveal: bool) -> None:
        self.is_right = self.blank.mark(self.entry.value)[0]
        self.verdict.value = verdict_html(self.blank, self.entry.value, reveal)
        self.offer.description = "See why" if self.causes else f"See step {self.form.step_of(self)}"
        show_if(self.offer, not self.is_right)

    @property
    def causes(self) -> list[Belief]:
        return self.blank.causes(self.entry.value)

    def answer(self, problem: str, after_reveal: bool) -> Answer:
        given = cut(self.entry.value.strip(), 200)
        beliefs = [belief.name for belief in self.causes]
        return Answer(problem, self.frame, str(self.blank.label), given, bool(self.is_right), beliefs, after_reveal)
