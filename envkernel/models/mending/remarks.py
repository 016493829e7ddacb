"""Slips that are legal, and so give a wrong answer and no error. Each gets one quiet note, and the cell still runs."""

from __future__ import annotations

from collections.abc import Iterator

from ...data.source import Source
from ...data.values import UNASSIGNED, intern
from ...syntax.outline import Fragment, call, outline_of
from ..errors.debris import line_numbers
from ..errors.habits import from_infix, is_infix
from ..recordings.sentences import excerpt
from ..running.session import Session
from .shapes import Vocabulary, expressions, is_clause, slots, statements

_LONGEST_SOURCE = 20_000


def _procedure_as_test(holders: list[Fragment], known: Vocabulary) -> Iterator[str]:
    for clause in filter(is_clause, holders):
        counts = known.counts(clause.parts[0]) if len(clause.parts) > 2 and clause.parts[1].text != "=>" else None
        if counts:
            number = next((each for each in (2, *counts[:3]) if each in counts and each < len(clause.parts) - 1), None)
            meant = (
                ""
                if number is None
                else f" A call of it needs parentheses of its own: {excerpt(call(*clause.parts[: number + 1]))}."
            )
            fact = f"the clause's test is the procedure {clause.head} itself, which counts as true."
            yield f"On line {clause.span.line}, {fact}{meant}"


def _infix_thrown_away(holders: list[Fragment], top: Fragment) -> Iterator[str]:
    for holder in [*holders, top]:
        thrown = top.parts[:-1] if holder is top else statements(holder)
        for first in thrown:
            parts = [first, *filter(None, (first.sibling(1), first.sibling(2)))]
            words = [part.text for part in parts]
            if is_infix(words) and first.span.line == parts[2].span.line and words[1] != "=":
                yield (
                    f"On line {first.span.line}, {excerpt(' '.join(words))} is three expressions, and the first "
                    f"two are thrown away. The operator comes first, in parentheses: {excerpt(from_infix(words))}."
                )


def _saved_again(top: Fragment, session: Session) -> Iterator[str]:
    """`(define old-apply apply)`, once `apply` is the program's own."""
    runtime = session.runtime
    for form in top.parts:
        if form.head != "define" or len(form.parts) != 3 or not all(part.is_name for part in form.parts):
            continue
        keeper, name = (part.text for part in form.parts[1:])
        builtin = runtime.builtin(name)
        held, present = (runtime.globals.cell(intern(each)).value for each in (keeper, name))
        if builtin is not UNASSIGNED and held is builtin and present is not builtin:
            yield (
                f"On line {form.span.line}, {name} is by now your own, so {keeper} will no longer hold the built-in. "
                "To run this cell again, start afresh with %reset."
            )


def remarks(session: Session, source: Source) -> list[str]:
    if len(source.text) > _LONGEST_SOURCE:
        return []
    if numbered := line_numbers(source):
        return [numbered]
    top = outline_of(source)
    known = Vocabulary(session)
    holders = [holder for form in top.parts for each in expressions(form, known) for holder, _ in slots(each)]
    kinds = (_procedure_as_test(holders, known), _infix_thrown_away(holders, top), _saved_again(top, session))
    return [remark for kind in kinds if (remark := next(kind, None))]
