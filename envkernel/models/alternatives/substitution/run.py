"""Rewriting a cell's last expression until it is a value, fails, or meets a limit."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....data.errors import LimitError, Raised, Stop
from ....data.pretty import MARKS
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
from .normalizing import Normalizer
from .printing import procedures_in
from .rewriting import CONDITIONALS, Rewriter
from .terms import Term

LARGEST_TERM = 1500
_MOST_TEXT = 300_000
_PYTHON_FRAMES = 30_000


class Rewrite(NamedTuple):
    """One line: the text before, in and after the part being reduced, and what is done to it."""

    before: str
    marked: str
    after: str
    note: str
    deciding: bool = False  # Whether the step only works toward a conditional's choice.
    shaping: int = 0  # 2 for a recursive call or an operation that has waited for one; 1 for any other call.


class Substitution(NamedTuple):
    """`outcome` is "value", "error", "outside" or "limit", and `result` the value or a sentence."""

    steps: tuple[Rewrite, ...]
    outcome: str
    result: str
    normal: bool
    applied: tuple[tuple[str, int], ...] = ()  # How often each procedure was.


class _SetSpotter(Observer):
    seen = False

    def assigned(self, node: Assign, holder: Value, old: Value, value: Value) -> None:
        self.seen |= node.rule == "set!"


def _split(text: str, note: str, deciding: bool = False, shaping: int = 0) -> Rewrite:
    before, _, rest = text.partition(MARKS[0])
    marked, _, after = rest.partition(MARKS[1])
    return Rewrite(before, marked, after, note, deciding, shaping)


def _is_deciding(term: Term, path: tuple[int, ...]) -> bool:
    inside = False
    for index in path:
        inside = inside or term.kind in CONDITIONALS
        term = term.parts[index]
    return inside or term.kind in CONDITIONALS


def _shaping(rewriter: Rewriter, term: Term, path: tuple[int, ...], waiting: set[tuple[int, ...]]) -> int:
    """`waiting` has the path of each part that has had a recursive call inside it."""
    has_waited = path in waiting
    waiting.discard(path)
    for index in path:
        term = term.parts[index]
    operator = term.parts[0] if term.kind == "call" else None
    if operator and operator.kind == "name" and rewriter.known.is_recursive(operator.detail):
        waiting.update(path[:end] for end in range(len(path)))
        return 2
    if operator is None or has_waited:
        return 2 if operator else 0
    return int(operator.kind == "lambda" or (operator.kind == "name" and bool(rewriter.known.text_of(operator.detail))))


def _rewrite(rewriter: Rewriter, datum: Value, limit: int, steps: list[Rewrite] | None, full: bool) -> str:
    term = rewriter.hygiene.sound(rewriter.known.parser.term(datum), [])
    written = 0
    normalizer = Normalizer(rewriter)
    is_inside = False
    seen: dict[tuple[str, int, int], int] = {}
    waiting: set[tuple[int, ...]] = set()
    for number in range(limit + 1):
        is_inside |= full and rewriter.is_value(term)
        path = normalizer.find(term) if is_inside else None if rewriter.is_value(term) else rewriter.find(term)
        if path is None:
            if steps is not None:
                steps.append(_split(rewriter.printer.text(term), ""))
            value = rewriter.known.as_value(term)
            text = " ".join(rewriter.printer.text(term).split())
            return text[:300] if procedures_in(value) else glimpse(value, 300)
        if term.size > LARGEST_TERM or written > _MOST_TEXT:
            raise LimitError(
                f"The expression keeps growing, and has passed the limit of {LARGEST_TERM:,} parts"
                if term.size > LARGEST_TERM
                else f"The steps so far pass the limit of {_MOST_TEXT:,} characters"
            )
        if steps is not None:
            text = rewriter.printer.text(term, path)
            steps.append(_split(text, "", _is_deciding(term, path), _shaping(rewriter, term, path, waiting)))
            written += len(text)
            # Forcing a promise changes what the same text will do, and a shortened text is not the whole term.
            first = seen.setdefault((text, term.size, len(rewriter.known.lifted)), number)
            if first != number and not re.search(r"…|#<|\{|delay|cons-stream", text):
                raise LimitError(
                    f"The term repeats: it is that of step {first} again, so the rewriting would never end"
                )
        term, note = rewriter.step(term, path, normalizer.reduce if is_inside else rewriter.reduce)
        if steps is not None:
            steps[-1] = steps[-1]._replace(note=note)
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
    """The forms before the last are run first, for their definitions. Raises `Failure` if one of them fails."""
    limit = limit or session.runtime.limits.steps
    steps: list[Rewrite] = []

    def run(procedure: Value, arguments: list[Value]) -> Value:
        quoted = [make_list([intern("quote"), each]) for each in (procedure, *arguments)]
        return session.run([Form(make_list(quoted), None)], frame=session.runtime.builtins.frame)

    with sandboxed(session, limit) as sandbox:
        session.machine.observer = spotter = _SetSpotter()
        session.run(forms[:-1])
        session.machine.observer = None
        _check_syntax(session, forms[-1])
        rewriter = Rewriter(Definitions(session), run, normal)
        try:
            if spotter.seen or sandbox.mutation:
                raise Outside(
                    f"{sandbox.mutation or 'set!'} is used before the last expression, "
                    f"so substitution cannot follow this cell. {WHY_NOT_MUTATION}"
                )
            outcome = "value"
            result = with_room(
                _PYTHON_FRAMES,
                _rewrite,
                rewriter,
                plain(forms[-1].datum),
                limit,
                steps if keep_steps else None,
                full,
            )
        except Stop as stop:
            outcome = "error" if isinstance(stop, Raised) else "outside" if isinstance(stop, Outside) else "limit"
            result = message_of(stop)
        except Failure as failure:
            if not failure.is_outcome:
                raise
            outcome = "error"
            result = failure.report.message
    return Substitution(tuple(steps), outcome, result, normal, tuple(rewriter.applied.items()))
