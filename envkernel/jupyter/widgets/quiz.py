"""The quiz. Answers stay in the kernel until the learner asks for them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import ipywidgets as widgets

from ...data.source import Span
from ...models.beliefs.catalogue import Belief
from ...models.quizzes.blanks import Blank
from ...models.quizzes.questions import Quiz
from ...notebook.marks import MarkSheet
from ...views.markup import LINE, div, note, words
from ...views.quizzes.answers import sketch_views
from ...views.quizzes.paper import PAPER_CLASS
from ...views.quizzes.program import program_html
from .explanation import Explanation
from .fields import Field, given_row
from .panel import HIDDEN, Panel, button, make, set_class, show_if, show_views

_INTRO = "Fill in each frame as it stands at the end. What can be copied from the text is given."
# The form for paper shows only when the quiz has no kernel. Every client has it next, under classes of its own.
_STYLE = f"""<style>
:has(.envkernel-quiz:not(.jupyter-widgets-disconnected)):not(:has(.{PAPER_CLASS})) + * .{PAPER_CLASS} {{
  display: none
}}
.envkernel-quiz.jupyter-widgets-disconnected {{ display: none }}
.envkernel-quiz .widget-html > .widget-html-content {{ line-height: 1.4; min-width: 0 }}
.envkernel-quiz .widget-output .jp-OutputPrompt {{ display: none }}
.envkernel-quiz .{HIDDEN} {{ display: none }}
.envkernel-quiz .envkernel-chosen {{ font-weight: bold; border-bottom: 3px solid var(--jp-brand-color1, #1976d2) }}
.envkernel-quiz label.widget-label {{ position: absolute; clip-path: inset(50%) }}
</style>"""


class _Page(NamedTuple):
    """One tab: a frame, or the value. `site` is what the program marks meanwhile."""

    title: str
    site: Span | None
    fields: list[Field]
    box: Any

    @property
    def marked_title(self) -> str:
        verdicts = {field.is_right for field in self.fields}
        return self.title + (" ✗" if False in verdicts else "" if None in verdicts else " ✓")


class QuizForm(Panel):
    """`problem` is what its answers are kept under."""

    def __init__(
        self,
        quiz: Quiz,
        problem: str,
        sheet: MarkSheet,
        twin_of: Callable[[Belief, MarkSheet], Panel],
        more_buttons: Sequence[Any] = (),
    ) -> None:
        self.quiz = quiz
        self.problem = problem
        self.marks = sheet
        self.is_revealed = False
        self.explanation = Explanation(quiz, lambda belief: twin_of(belief, sheet))
        new_first = sorted(quiz.questions, key=lambda question: question.number not in quiz.recording.origins)
        self.pages = [self._page(each.frame, each.about, each.site, each.rows) for each in new_first]
        if quiz.value:
            self.pages.append(self._page("value", "of the last expression", quiz.last_form, [quiz.value]))
        self.fields = [field for page in self.pages for field in page.fields]
        self.program = make(
            widgets.HTML, layout={"flex": "0 1 auto", "margin": "6px 16px 6px 2px", "max_width": "100%"}
        )
        # A `Tab` would ignore clicks if it were made while its cell is out of sight, as under Run All.
        self.tabs = [button(page.title, partial(self.turn_to, page)) for page in self.pages]
        self.sheet = make(
            widgets.VBox, [page.box for page in self.pages], layout={"border": LINE, "padding": "6px 8px"}
        )
        tabbed = [make(widgets.Box, self.tabs, layout={"flex_flow": "row wrap"}), self.sheet]
        questions = make(widgets.VBox, tabbed, layout={"flex": "1 1 440px"})
        self.score = make(widgets.HTML, layout={"margin": "0 8px"})
        self.picture = make(widgets.Output)
        self.revealer = button("Show answers", self.reveal)
        buttons = [
            button("Next question", self._turn, disabled=len(self.pages) == 1),
            button("Check", self.check, button_style="primary"),
            self.revealer,
            *more_buttons,
        ]
        self.root = make(
            widgets.VBox,
            [
                make(widgets.HTML, _STYLE + _INTRO + note(quiz.note)),
                make(
                    widgets.Box,
                    [self.program, questions],
                    layout={"flex_flow": "row wrap", "align_items": "flex-start"},
                ),
                make(widgets.HBox, [*buttons, self.score], layout={"align_items": "center", "margin": "4px 0"}),
                self.explanation.root,
                self.picture,
            ],
        ).add_class("envkernel-quiz")
        self.turn_to(self.pages[0])
        self.redraw()

    def step_of(self, field: Field) -> int:
        return self.explanation.replay.number_of(field.blank.step)

    def explain(self, field: Field) -> None:
        self.explanation.opener = field.offer
        if field.causes:
            self.explanation.show_why(field.causes, self.step_of(field))
        else:
            self.explanation.show_step(self.step_of(field))

    def _page(self, title: str, about: str, site: Span | None, blanks: Sequence[Blank]) -> _Page:
        fields = {
            blank: Field(blank, "" if blank.kind == "value" else title, self) for blank in blanks if not blank.is_given
        }
        heading = make(widgets.HTML, div(f"<b>{title}</b> {words(about)}", "margin-bottom:4px"))
        rows = [fields[blank].row if blank in fields else given_row(blank) for blank in blanks]
        return _Page(title, site, list(fields.values()), make(widgets.VBox, [heading, *rows]))

    def _turn(self) -> None:
        self.turn_to(self.pages[(self.pages.index(self.page) + 1) % len(self.pages)])

    def turn_to(self, page: _Page) -> None:
        self.page = page
        for tab, each in zip(self.tabs, self.pages, strict=True):
            set_class(tab, "envkernel-chosen", each is page)
            show_if(each.box, each is page)
        if self.quiz.program:
            self.program.value = program_html(self.quiz.program, page.site)

    def redraw(self, score: str = "") -> None:
        self.score.value = f'<span role="alert">{score}</span>' if score else ""
        for tab, page in zip(self.tabs, self.pages, strict=True):
            tab.description = page.marked_title
        answers = {field.blank: field.entry.value for field in self.fields}
        wrong = [field.blank for field in self.fields if field.is_right is False]
        show_views(self.picture, sketch_views(self.quiz, answers, wrong))

    def check(self, reveal: bool = False) -> None:
        """Turns to a page with a wrong answer, unless this one has one."""
        for field in self.fields:
            field.check(reveal)
        answered = [field for field in self.fields if field.entry.value.strip()]
        self.marks.note([field.answer(self.problem, self.is_revealed) for field in answered])
        self.is_revealed |= reveal
        wrong = [page for page in self.pages if not all(field.is_right for field in page.fields)]
        if wrong and self.page not in wrong:
            self.turn_to(wrong[0])
        self.redraw(f"{sum(bool(field.is_right) for field in self.fields)} of {len(self.fields)} right")

    def reveal(self) -> None:
        self.check(reveal=True)
        self.explanation.opener = self.revealer
        self.explanation.show_end()
