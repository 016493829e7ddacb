"""Rewriting a cell's last expression until it is a value, fails, or meets a limit."""

from __future__ import annotations

from typing import NamedTuple

from ....data.errors import LimitError, Raised, Stop
from ....data.frames import Frame
from ....data.printer import glimpse
from ....data.stack import with_room
from ....data.values import Value, intern, make_list
from ....runtime.observer import Observer
from ....syntax.core import Assign
from ....syntax.datum import Form, plain
from ...errors.report import Failure, message_of, plain_report
from ...running.sandbox import Outside, sandboxed
from ...running.session import Session
from .builtins import WHY_NOT_MUTATION
from .definitions import Definitions
from .lines import Rewrite, Transcript
from .normalizing import Normalizer
from .printing import procedures_in
from .rewriting import Rewriter

LARGEST_TERM = 1500
# Substitution takes many small steps for each step of a recording.
REWRITES_PER_STEP = 20
_PYTHON_FRAMES = 30_000


class Substitution(NamedTuple):
    """`outcome` is "value", "error", "outside" or "limit", and `result` the value or a sentence."""

    steps: tuple[Rewrite, ...]
    outcome: str
    result: str
    normal: bool
    applied: tuple[tuple[str, int], ...] = ()  # How often each procedure was.
    left_out: int = 0  # How many steps were taken, and not written, before the last one.


class _SetSpotter(Observer):
    seen = False

    def assigned(self, node: Assign, holder: Value, old: Value, value: Value) -> None:
        self.seen |= node.rule == "set!"


def _rewrite(rewriter: Rewriter, datum: Value, frame: Frame, limit: int, lines: Transcript, full: bool) -> str:
    term = rewriter.hygiene.sound(rewriter.known.term_in(frame, datum), [])
    normalizer = Normalizer(rewriter)
    is_inside = False
    for _ in range(limit + 1):
        is_inside |= full and rewriter.is_value(term)
        path = normalizer.find(term) if is_inside else None if rewriter.is_value(term) else rewriter.find(term)
        if path is not None and term.size > LARGEST_TERM:
            raise LimitError(f"The expression keeps growing, and has passed the limit of {LARGEST_TERM:,} parts")
        lines.add(term, path)
        if path is None:
            value = rewriter.known.as_value(term)
            text = " ".join(rewriter.printer.text(term).split())
            return text[:300] if procedures_in(value) else glimpse(value, 300)
        term, note = rewriter.step(term, path, normalizer.reduce if is_inside else rewriter.reduce)
        lines.explain(note)
    raise LimitError(f"No value after the limit of {limit:,} steps")


def _check_syntax(session: Session, form: Form) -> None:
    runtime = session.runtime
    try:
        expander = runtime.new_expander()
        todo = [form]
        while todo:
            expanded = expander.toplevel(todo.pop(), runtime.globals)
            todo += expanded[::-1] if isinstance(expanded, list) else ()
    except Stop as stop:
        raise Failure(plain_report(stop)) from None


def substitute(
    session: Session,
    forms: list[Form],
    limit: int | None = None,
    normal: bool = False,
    keep_steps: bool = True,
    full: bool = False,
) -> Substitution:
    """The forms before the last are run first, for their definitions. Raises `Failure` if one of them fails.

    With no `limit` it goes on well past the steps that it writes.
    """
    written = limit or session.runtime.limits.steps
    limit = limit or REWRITES_PER_STEP * written

    def run(procedure: Value, arguments: list[Value]) -> Value:
        quoted = [make_list([intern("quote"), each]) for each in (procedure, *arguments)]
        return session.run([Form(make_list(quoted), None)], frame=session.runtime.builtins.frame)

    with sandboxed(session, written) as sandbox:
        session.machine.observer = spotter = _SetSpotter()
        session.run(forms[:-1])
        session.machine.observer = None
        _check_syntax(session, forms[-1])
        rewriter = Rewriter(Definitions(session, shortens=not (normal or full)), run, normal)
        lines = Transcript(rewriter, written + 1 if keep_steps else 0)
        try:
            if spotter.seen or sandbox.mutation:
                raise Outside(
                    f"{sandbox.mutation or 'set!'} is used before the last expression, "
                    f"so substitution cannot follow this cell. {WHY_NOT_MUTATION}"
                )
            outcome = "value"
            result = with_room(
                _PYTHON_FRAMES, _rewrite, rewriter, plain(forms[-1].datum), session.here, limit, lines, full
            )
        except Stop as stop:
            outcome = "error" if isinstance(stop, Raised) else "outside" if isinstance(stop, Outside) else "limit"
            result = message_of(stop)
        except Failure as failure:
            if not failure.is_outcome:
                raise
            outcome = "error"
            result = failure.report.message
        if keep_steps and outcome != "limit":
            with_room(_PYTHON_FRAMES, lines.end)
    return Substitution(tuple(lines.written), outcome, result, normal, tuple(rewriter.applied.items()), lines.left_out)
