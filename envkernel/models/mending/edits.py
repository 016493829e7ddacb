"""Small edits that might mend an error, near it and along the trail of its bad value. Trial runs decide."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import permutations

from ...data.errors import ArgumentError, CallError, FormError, LimitError, Stop, UnboundError
from ...data.procedures import Procedure
from ...library import entries_in
from ...syntax.outline import Fragment, call
from ..errors.book import SECTIONS
from ..errors.delays import has_no_choice
from ..errors.dialects import is_of_a_dialect
from ..errors.mends import Mend, mend, plain_mend
from ..recordings.sentences import excerpt
from . import parentheses
from .shapes import Vocabulary, bound_by, expressions, idle

_EITHER_WAY = ("+", "*", "=", "eq?", "eqv?", "equal?", "max", "min", "gcd")
_EFFECTS = re.compile(r"display.*|newline|write.*|print.*|.*!")
_NEAR_SELECTORS = {"car": ("cdr", "cadr"), "cdr": ("car", "cadr"), "cadr": ("cddr", "caddr"), "cddr": ("cadr", "caddr")}
_MOST_ENCLOSING = 5


@dataclass
class Evidence:
    """`trail` has the expressions that the bad value passed, and `calls` those that were pending."""

    stop: Stop
    failing: Fragment
    trail: list[Fragment]
    calls: list[Fragment]
    gap: Fragment | None  # Where a clause, an arm or a last expression is missing.
    forms: list[Fragment]  # The top-level forms that led to it.
    program: list[Fragment]  # Those, and the ones that follow.
    known: Vocabulary


def is_near(a: str, b: str) -> bool:
    """Whether one letter is added, dropped or changed, or two have changed places."""
    start = next((index for index, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    a, b = a[start:], b[start:]
    is_swapped = a[:2] == b[:2][::-1] and a[2:] == b[2:]
    return a != b and (a[1:] in (b, b[1:]) or a == b[1:] or is_swapped)


def _word(atom: Fragment) -> str:
    return atom.text.removeprefix(atom.prefix)


def _quoted_words(forms: Iterable[Fragment]) -> list[Fragment]:
    atoms = (each for form in forms for each in form.inward() if not each.is_list)
    return [each for each in atoms if any(around.prefix in ("'", "`") for around in each.outward())]


def _near_names(evidence: Evidence) -> Iterator[Mend]:
    word = evidence.failing
    own = evidence.known.names_at(word)
    for name in own if word.text in SECTIONS or is_of_a_dialect(word.text) else [*own, *entries_in(evidence.known.top)]:
        if len(word.text) > 2 and is_near(word.text, name):
            yield Mend("", word.span, name, is_name=True)


def lone_symbols(program: list[Fragment]) -> Iterator[tuple[Fragment, Fragment]]:
    """Each symbol whose word stands only once in the text, with one that is a letter away from it."""
    quoted = _quoted_words(program)
    words = Counter(_word(each) for form in program for each in form.inward() if not each.is_list)
    symbols = {_word(each): each for each in quoted}
    for each in quoted:
        text = _word(each)
        for other in symbols if words[text] == 1 and text[:1].isalpha() else ():
            if min(len(text), len(other)) > 2 and is_near(text, other):
                yield each, symbols[other]


def _near_symbols(evidence: Evidence) -> Iterator[Mend]:
    for lone, other in lone_symbols(evidence.program):
        advice = f"The symbol {_word(lone)} stands nowhere else, but {_word(other)} does."
        yield mend(advice, lone, lone.prefix + _word(other))


def _quotes(evidence: Evidence) -> Iterator[Mend]:
    failing = evidence.failing
    if failing.text == "()":
        yield mend("The empty list needs a quote.", failing, "'()")
    symbols = set(map(_word, _quoted_words(evidence.program)))
    tests = [each for form in evidence.forms for each in expressions(form) if each.head in ("eq?", "eqv?", "equal?")]
    for word in dict.fromkeys(each for near in [failing, *evidence.trail, *tests] for each in expressions(near)):
        is_procedure = evidence.known.counts(word) and word.sibling(-1)
        if word.is_name and word.text in symbols and (word is failing or is_procedure):
            yield mend("A name stands for its value. For the symbol itself, it needs a quote.", word, f"'{word.text}")
    for each in list(failing.outward())[:_MOST_ENCLOSING]:
        names = [part for part in each.inward() if part.is_name]
        is_data = not any(part.prefix for part in each.inward()) and not any(map(evidence.known.is_bound, names))
        is_a_call = (
            each.parts
            and each.parts[0].is_name
            and (len(names) == 1 or not all(part.is_name or part.is_list for part in each.parts))
        )
        if each.is_call and each.parts and is_data and each.head not in SECTIONS and not is_a_call:
            yield mend("Parentheses mean a call. A list needs a quote.", each, f"'{each.text}")
    starts_with_a_constant = (
        failing.is_call and failing.parts[1:] and not (failing.parts[0].is_name or failing.parts[0].is_call)
    )
    if starts_with_a_constant and not failing.parts[1].is_name and any(each.is_name for each in failing.inward()):
        yield mend("Parentheses mean a call. To make a list, call list.", failing, call("list", *failing.parts))


def _lambdas(evidence: Evidence) -> Iterator[Mend]:
    """Around an expression whose unbound names could be its parameters."""
    for each in list(evidence.failing.outward())[:_MOST_ENCLOSING]:
        names = (part for part in expressions(each) if part.is_name and not evidence.known.is_bound(part))
        free = list(dict.fromkeys(part.text for part in names))
        if each.is_call and each.parent and each.parent.parent and 0 < len(free) < 4 and each.head != "define":
            for order in permutations(free):
                advice = f"Nothing binds {' or '.join(order)} here. A procedure needs a lambda."
                yield mend(advice, each, call("lambda", call(*order), each))._replace(is_bold=True)


def _thunks(evidence: Evidence) -> Iterator[Mend]:
    advice = "This is evaluated at once. To be called later, it needs a lambda."
    for each in evidence.trail if len(evidence.failing.parts) == 1 else ():
        if each.sibling(-1) and each.head not in ("define", "lambda") and each is not evidence.failing:
            yield mend(advice, each, call("lambda ()", each))._replace(is_bold=each.is_call)


def _returned(gap: Fragment) -> Iterator[Mend]:
    for name, header in bound_by(gap.parent).items() if gap.parent and gap.head == "define" else ():
        if header:
            yield mend(f"The body never gives {name}. Add it as the last expression.", gap, f"{gap.text} {name}")


def _reordered(form: Fragment, known: Vocabulary, may_swap: bool) -> Iterator[Mend]:
    if not form.is_call or len(form.parts) != 3 or known.is_keyword(form.parts[0]):
        return
    first, second, third = form.parts
    could_be_operator = (second.is_name or second.is_call) and known.may_take(second, 2)
    if could_be_operator and not (known.counts(first) and known.may_take(first, 2) and not known.counts(second)):
        yield mend("The operator comes first.", form, call(second, first, third))
    is_as_defined = [second.text, third.text] == known.parameters(first)
    if may_swap and first.text not in _EITHER_WAY and second.text != third.text and not is_as_defined:
        advice = f"The operands of {excerpt(form.text, 40)} are the wrong way round."
        yield mend(advice, form, call(first, third, second))


def _other_part(form: Fragment) -> Iterator[Mend]:
    for other in _NEAR_SELECTORS.get(form.head, ()) if form.is_call else ():
        yield mend(f"{excerpt(form.text, 40)} takes the wrong part.", form, call(other, *form.parts[1:]))


def _sequences(failing: Fragment) -> Iterator[Mend]:
    parts = failing.parts
    if len(parts) > 1 and all(each.is_call and _EFFECTS.fullmatch(each.head) for each in parts[:-1]):
        advice = "Parentheses always mean a call, and do not group. To do one thing after another, use begin."
        yield mend(advice, failing, call("begin", *parts))
    advice = "Each branch of an if is one expression. To do several things in one, put them in a begin."
    for form in [each for each in list(failing.outward())[:2] if each.head == "if" and len(each.parts) > 4]:
        _, test, *branches = form.parts
        if all(_EFFECTS.fullmatch(each.head) for each in branches[:-2]):
            yield plain_mend(advice, form, call("if", test, call("begin", *branches[:-1]), branches[-1]))


def _of_calls(evidence: Evidence) -> Iterator[Mend]:
    """A wrong order or a wrong half shows as a wrong type, or as a recursion that never ends."""
    stop = evidence.stop
    is_runaway = isinstance(stop, LimitError)
    is_wrong_type = isinstance(stop, CallError) or (isinstance(stop, ArgumentError) and stop.refused is not None)
    near = [evidence.failing, *evidence.trail, *evidence.calls]
    for form in dict.fromkeys(each for suspect in near for each in expressions(suspect)):
        yield from _reordered(form, evidence.known, may_swap=is_wrong_type or is_runaway)
        if (is_wrong_type or is_runaway) and not evidence.gap:
            yield from _other_part(form)
        if is_runaway and form.head == "cons" and len(form.parts) == 3 and has_no_choice(form):
            advice = (
                "The operands of cons are evaluated first, so this list is never finished. A stream delays the rest."
            )
            yield mend(advice, form, call("cons-stream", *form.parts[1:]))


def _top_of(fragment: Fragment) -> Fragment:
    return list(fragment.outward())[-1]


def proposals(evidence: Evidence) -> Iterator[Mend]:
    stop = evidence.stop
    failing = evidence.failing
    known = evidence.known
    if isinstance(stop, UnboundError):
        yield from _near_names(evidence)
        yield from _lambdas(evidence)
    yield from _quotes(evidence)
    for form in evidence.forms:
        yield from parentheses.stuck(form)
    if isinstance(stop, UnboundError):
        return
    yield from _near_symbols(evidence)
    if evidence.gap:
        yield from _returned(evidence.gap)
    thrown = {each.parent for form in evidence.forms for each in idle(form) if each.parent}
    near = [failing, *evidence.trail]
    suspects = {*thrown, *near, *(each.parent for each in near if each.parent)}
    for form in [_top_of(failing)] if isinstance(stop, FormError) else evidence.forms:
        yield from parentheses.added(form, known, suspects)
    if isinstance(stop, CallError | FormError):
        is_procedure = isinstance(getattr(stop, "procedure", None), Procedure)
        is_missing = evidence.gap and evidence.gap.head in ("if", "cond", "case", "define")
        yield from () if is_missing else parentheses.dropped(failing, known, is_procedure)
        yield from _sequences(failing)
        yield from () if is_procedure else _thunks(evidence)
        for form in list(failing.outward())[:3]:
            yield from parentheses.moved(form, known)
    if not isinstance(stop, FormError) and not thrown:
        yield from _of_calls(evidence)
