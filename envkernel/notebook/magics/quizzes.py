"""Magics that ask: a quiz on the cell's own code, or on a new program."""

from __future__ import annotations

from ...data.errors import FormError
from ...models.beliefs.trials import Rivals, rivals_of
from ...models.errors.report import Failure
from ...models.quizzes.diagnosis import with_beliefs
from ...models.quizzes.practice import EVERY_TOPIC, LAST_SEED, LEVELS, MIXED, TOPICS, any_seed, problems_from
from ...models.quizzes.questions import make_quiz
from ...views.quizzes.paper import blank_problem, blank_quiz
from ..cells import Flag, Invocation
from ..marks import MarkSheet
from ..workspace import Workspace
from .recorded import python_in, run_recorded
from .registry import FRESH, LIMIT, SCOPE, code_of, is_dynamic, magic, session_for, whole_number

_NO_WIDGET = "The quiz needs a running kernel: run this cell."


def _rivals(notebook: Workspace, call: Invocation) -> Rivals | None:
    """A slip in the text is left for the real run to report."""
    try:
        return None if is_dynamic(call) or python_in(call) else rivals_of(session_for(notebook, call), code_of(call))
    except Failure as failure:
        if failure.report.kind is not FormError:
            raise
        return None


@magic("%%quiz", FRESH, SCOPE, LIMIT)
def _quiz(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell once, for real, asks for its frames and its value, and draws your answers."""
    rivals = _rivals(notebook, call)
    run = run_recorded(notebook, call, quiet=True)
    quiz = make_quiz(run.recording, run.forms, bool(run.failure), run.is_error)
    quiz = with_beliefs(quiz, rivals) if rivals and run.recording.complete else quiz
    sheet = MarkSheet(notebook.outlet, blank_quiz(quiz), notebook.beliefs_shown)
    if quiz.blanks and not notebook.silent:
        notebook.show_widget(notebook.widget_maker.quiz(quiz, sheet), _NO_WIDGET)
        notebook.last_quiz = sheet
    sheet.display()
    if isinstance(run.failure, Failure):  # Its chain and calls would give the answers away.
        run.failure.report = run.failure.report._replace(chain=None, calls=())
        run.failure.kept = run.failure.case = None
    if run.failure and not run.is_error:
        raise run.failure


@magic(
    "%practice TOPIC",
    Flag("--level", "How hard; 1 unless given.", "|".join(map(str, LEVELS))),
    Flag("--seed", "Repeat the problem of that number.", "N"),
)
def _practice(notebook: Workspace, call: Invocation) -> None:
    """Quizzes on a new program. TOPIC is shadowing, closures, state, sharing, recursion, objects, mixed or a belief."""
    topic = " ".join(form.span.text for form in call.arguments if form.span)
    if topic not in EVERY_TOPIC:
        raise call.error(f"%practice needs the name of a belief, or a topic: {', '.join([*TOPICS, MIXED])}")
    seed = whole_number(call.flags["--seed"]) if "--seed" in call.flags else any_seed()
    if not 0 <= seed < LAST_SEED:
        raise call.error("--seed must be followed by a whole number from 0, of at most 18 digits")
    problems = problems_from(topic, int(call.flags.get("--level", 1)), seed, notebook.beliefs_shown)
    problem = next(problems)
    sheet = MarkSheet(notebook.outlet, blank_problem(problem), notebook.beliefs_shown)
    if not notebook.silent:
        notebook.show_widget(notebook.widget_maker.practice(problem, problems, sheet), _NO_WIDGET)
    sheet.display()
