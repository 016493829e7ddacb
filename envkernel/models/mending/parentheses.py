"""Edits of parentheses: added, dropped or moved."""

from __future__ import annotations

from collections.abc import Iterator

from ...syntax.outline import Fragment, call
from ..errors.habits import ONE_LIST, stuck_to, unstuck
from ..errors.mends import Mend, mend, plain_mend
from ..recordings.sentences import excerpt
from .shapes import Vocabulary, expressions, is_clause, slots

_MOST_OPERANDS = 6
# With fewer operands than two, these are more likely a slip than a mend.
_BINARY = ("+", "*", "/", "=", "<", ">", "<=", ">=", "append", "max", "min", "and", "or", "map", "string-append", "gcd")


def _is_sensible(operator: Fragment, number: int, known: Vocabulary) -> bool:
    if operator.text == "if":
        return number in (2, 3)
    return known.may_take(operator, number) and not (operator.text in _BINARY and number < 2)


def _runs(holder: Fragment, start: int, known: Vocabulary, is_suspect: bool) -> Iterator[list[Fragment]]:
    """The neighbours in a list that could have been meant as one call."""
    parts = holder.parts
    is_call = start == 0 and not is_clause(holder)
    for index, operator in enumerate(parts[start:], start):
        could_be_one = is_suspect and (operator.is_name or operator.is_call)
        if known.is_keyword(operator) or not (could_be_one or known.counts(operator)):
            continue
        for end in range(index + 1, min(len(parts), index + 1 + _MOST_OPERANDS) + 1):
            left = len(parts) - (end - index)
            fits = not is_call or (left > 0 and is_suspect if index == 0 else _is_sensible(parts[0], left, known))
            if fits and _is_sensible(operator, end - index - 1, known):
                yield parts[index:end]


def added(form: Fragment, known: Vocabulary, suspects: set[Fragment]) -> Iterator[Mend]:
    for each in expressions(form):
        for holder, start in slots(each):
            for run in _runs(holder, start, known, holder in suspects):
                words = excerpt(" ".join(part.text for part in run), 40)
                is_one_armed = holder.head == "if" and len(holder.parts) - len(run) < 3
                made = mend(f"To be a call, {words} needs parentheses.", run[0], call(*run), run[-1])
                yield made._replace(is_bold=is_one_armed or not known.counts(run[0]))


def stuck(form: Fragment) -> Iterator[Mend]:
    for each in form.inward():
        name = stuck_to(each) if each.is_call and not any(around.prefix for around in each.outward()) else None
        if name and name.text not in ("else", "let", "cond", "and", "or", "define", "lambda"):
            yield plain_mend(ONE_LIST, name, unstuck(name, each), each)
        before = each.sibling(-1) if each.is_call else None
        if before and before.is_call and before.span.end == each.span.start and not is_clause(each):
            yield mend(ONE_LIST, before, unstuck(before, each), each)._replace(is_bold=True)


def dropped(failing: Fragment, known: Vocabulary, is_procedure: bool) -> Iterator[Mend]:
    """If what it calls is a procedure, that more likely lacks its operands, unless it is to be called in turn."""
    around = failing.parent
    before = failing.sibling(-1)
    inner = failing.parts[0] if failing.is_call and len(failing.parts) == 1 else None
    is_operator = around is not None and around.parent is not None and before is None and not is_clause(around)
    is_stuck = before is not None and before.span.end == failing.span.start
    if inner and not is_stuck and (not is_procedure or (is_operator and inner.is_call)):
        advice = "Parentheses always mean a call, and here is one pair too many."
        yield mend(advice, failing, inner.text, is_plain=not is_procedure and bool(inner.parts[1:]))
    if around and around.is_call and around.parts[1:] == [failing] and len(failing.parts) > 1:
        counts = known.counts(around.parts[0])
        if counts and len(failing.parts) in counts and 1 not in counts:
            yield mend(ONE_LIST, around, call(around.parts[0], *failing.parts))


def moved(form: Fragment, known: Vocabulary) -> Iterator[Mend]:
    """A closing parenthesis stands too early or too late, so that a call or an `if` has the wrong number of parts."""
    for index, inner in enumerate(form.parts[1:], 1) if form.is_call else ():
        if not inner.is_call or not inner.parts:
            continue
        before = form.parts[:index]
        after = form.parts[index + 1 :]
        is_wrong = not _is_sensible(inner.parts[0], len(inner.parts) - 1, known)
        is_long = not _is_sensible(form.parts[0], len(form.parts) - 1, known) and len(form.parts) > 2
        everything = [*inner.parts, *after]
        for size in range(2, len(everything) + 1) if is_wrong or is_long else ():
            number = index + len(everything) - size
            is_likely = is_wrong if size < len(inner.parts) else is_long and size > len(inner.parts)
            is_likely &= form.head != "if" or number == 3
            if (
                is_likely
                and _is_sensible(inner.parts[0], size - 1, known)
                and _is_sensible(form.parts[0], number, known)
            ):
                when = "late" if size < len(inner.parts) else "early"
                advice = f"The ) that closes ({inner.head[:30]} … comes too {when}."
                yield mend(advice, form, call(*before, call(*everything[:size]), *everything[size:]))
