"""Magics that run a cell under another model, and change nothing in the notebook."""

from __future__ import annotations

from ...models.alternatives.comparison import compare
from ...models.alternatives.derivation import derive
from ...models.alternatives.substitution import substitute
from ...models.beliefs.trials import other_answers
from ...models.running.sandbox import APPLICATIONS_PER_STEP
from ...views.comparison import beliefs_view, comparison_view
from ...views.derivation import derivation_view
from ...views.substitution import substitution_view
from ...views.tex import derivation_tex
from ..cells import Flag, Invocation
from ..workspace import Workspace
from .registry import FRESH, LIMIT, SCOPE, code_of, file_of, is_dynamic, limit_of, magic, save, session_for


@magic(
    "%%substitute",
    Flag("--order", "With normal, operands are substituted without being evaluated.", "applicative|normal"),
    Flag("--brief", "Leave out the steps that only decide a conditional."),
    Flag("--shape", "Show only the lines that give the shape of the process, as the book's figure 1.3 does."),
    Flag("--full", "Go on inside lambda, to the normal form."),
    FRESH,
    LIMIT,
)
def _substitute(notebook: Workspace, call: Invocation) -> None:
    """Rewrites the last expression step by step, by substitution."""
    result = substitute(
        session_for(notebook, call),
        code_of(call),
        limit_of(call),
        call.flags.get("--order") == "normal",
        full="--full" in call.flags,
    )
    notebook.outlet.display(substitution_view(result, "--brief" in call.flags, "--shape" in call.flags))


@magic("%%derive", SCOPE, FRESH, LIMIT, Flag("--save", "Write the tree as a LaTeX document as well.", "FILE.tex"))
def _derive(notebook: Workspace, call: Invocation) -> None:
    """Draws the last expression's big-step derivation: environment ⊢ expression ⇓ value."""
    path = file_of(call, ".tex")
    derivation = derive(session_for(notebook, call), code_of(call), limit_of(call), is_dynamic(call))
    notebook.outlet.display(derivation_view(derivation))
    if path:
        save(notebook, path, derivation_tex(derivation))


@magic("%%compare", FRESH, LIMIT, Flag("--beliefs", "Instead, the result under each wrong belief that gives another."))
def _compare(notebook: Workspace, call: Invocation) -> None:
    """Substitution, lexical scope and dynamic scope side by side, and the first lookup at which they part."""
    session = session_for(notebook, call)
    if "--beliefs" in call.flags:
        calls = APPLICATIONS_PER_STEP * (limit_of(call) or notebook.limits.steps)
        notebook.outlet.display(beliefs_view(*other_answers(session, code_of(call), calls)))
    else:
        notebook.outlet.display(comparison_view(compare(session, code_of(call), limit_of(call))))
