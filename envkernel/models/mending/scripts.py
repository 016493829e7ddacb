"""Which forms to run again, so that a trial comes to the failing form as the real run did."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...data.source import Source
from ...library.programs import head_of
from ...syntax.datum import Form
from ...syntax.outline import fragment_at
from ...syntax.reader import Reader
from ..errors.mends import Mend
from ..running.session import FailedForm

_MOST_BEFORE = 120
_MOST_AFTER = 40


class Script(NamedTuple):
    forms: list[Form]
    failing: int

    def mended(self, mend: Mend) -> tuple[int, Script] | None:
        """With the index of the first form that differs. Raises `ReadError` if the mend cannot be read."""
        old = mend.span
        hit = [
            index
            for index, (_, span) in enumerate(self.forms)
            if span and span.source is old.source and span.start < old.end and old.start < span.end
        ]
        if not hit or hit[0] > self.failing:
            return None
        first = self.forms[hit[0]].span or old
        last = self.forms[hit[-1]].span or old
        text = old.source.text
        source = Source(old.source.name, text[: old.start] + mend.code + text[old.end : last.end], old.source.path)
        source.dialect = old.source.dialect
        source.borrowed = old.source.borrowed
        new = list(iter(Reader(source, first.start).read, None))
        forms = [*self.forms[: hit[0]], *new, *self.forms[hit[-1] + 1 :]]
        return hit[0], Script(forms, max(self.failing, hit[-1]) + len(new) - len(hit))


def is_definition(form: Form) -> bool:
    return head_of(form).startswith("define") or head_of(form) == "struct"


def _words(form: Form) -> list[str]:
    fragment = fragment_at(form.span) if form.span else None
    return [each.text for each in fragment.inward() if each.is_name] if fragment else []


def _needed(earlier: list[Form], forms: list[Form]) -> list[Form]:
    """The latest definition of each name that the forms lead to."""
    latest = {words[1]: form for form in earlier if head_of(form) == "define" and len(words := _words(form)) > 1}
    found = set()
    todo = list(forms)
    for form in todo:
        for word in _words(form):
            if word in latest and len(todo) < _MOST_BEFORE:
                todo.append(latest.pop(word))
                found.add(id(todo[-1]))
    return [form for form in earlier if id(form) in found]


def scripts_for(case: FailedForm) -> Iterator[Script]:
    """The fullest first. Running less again leaves more of the state as the real run left it."""
    source = case.form.span.source if case.form.span else None
    history = [form for form in case.session.history if form.span]
    own = [form for form in history if form.span and form.span.source is source][-_MOST_BEFORE:]
    earlier = _needed([form for form in history if form.span and form.span.source is not source], [case.form, *own])
    procedures = [form for form in earlier if _is_procedure(form)]
    choices = [earlier + own, procedures + own, [form for form in earlier + own if _is_procedure(form)]]
    for before in {len(each): each for each in choices}.values():
        yield Script([*before, case.form, *case.later[:_MOST_AFTER]], len(before))


def _is_procedure(form: Form) -> bool:
    fragment = fragment_at(form.span) if form.span and head_of(form) == "define" else None
    return bool(fragment and fragment.parts[2:] and (fragment.parts[1].is_list or fragment.parts[2].head == "lambda"))
