"""Magics that ask: a quiz on the cell's own code, or on a new program."""

from __future__ import annotations

from ...models.quizzes.practice import LAST_SEED, LEVELS, TOPICS, any_seed, make_problem
from ...models.quizzes.questions import make_quiz
from ...views.quizzes.paper import blank_problem, blank_quiz
from ..cells import Flag, Invocation
from ..workspace import Workspace
from .pictures import run_recorded
from .registry import FRESH, LIMIT, SCOPE, code_of, magic, whole_number

_NO_WIDGET = "The quiz needs a running kernel: run this cell."


@magic("%%quiz", FRESH, SCOPE, LIMIT)
def _quiz(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell once, for real, asks for its frames and its value, and draws your answers."""
    run = run_recorded(notebook, call, quiet=True)
    quiz = make_quiz(run.recording, code_of(call), has_failed=bool(run.failure))
    if quiz.blanks and not notebook.silent:
        notebook.show_widget(notebook.widget_maker.quiz(quiz), _NO_WIDGET)
    notebook.outlet.display(blank_quiz(quiz))
    if run.failure:  # Its chain and calls would give the answers away.
        run.failure.report = run.failure.report._replace(chain=None, calls=())
        run.failure.kept = run.failure.case = None
        raise run.failure


@magic(
    "%practice TOPIC",
    Flag("--level", "How hard; 1 unless given.", "|".join(map(str, LEVELS))),
    Flag("--seed", "Repeat the problem of that number.", "N"),
)
def _practice(notebook: Workspace, call: Invocation) -> None:
    """Quizzes on a new program, in a fresh global frame. TOPIC is shadowing, closures, state or sharing."""
    topic = " ".join(form.span.text for form in call.arguments if form.span)
    if topic not in TOPICS:
        raise call.error(f"%practice needs one of these topics: {', '.join(TOPICS)}")
    seed = whole_number(call.flags["--seed"]) if "--seed" in call.flags else any_seed()
    if not 0 <= seed < LAST_SEED:
        raise call.error("--seed must be followed by a whole number from 0, of at most 18 digits")
    problem = make_problem(topic, int(call.flags.get("--level", 1)), seed)
    if not notebook.silent:
        notebook.show_widget(notebook.widget_maker.practice(problem), _NO_WIDGET)
    notebook.outlet.display(blank_problem(problem))
