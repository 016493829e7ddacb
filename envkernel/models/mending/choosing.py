"""Trying each proposed mend, and choosing one only if the trials leave no doubt."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...data.errors import ReadError, UnboundError
from ...data.source import Span
from ...syntax.outline import fragment_at
from ..errors.mends import Mend
from .bench import CALLS_FOR_ONE_FORM, Bench, OutOfFuel
from .scripts import Script
from .shapes import idle

_MOST_TRIED = 80
_LONG_RUN = 6 * CALLS_FOR_ONE_FORM
_MOST_LONG_RUNS = 2
_NONSENSE = re.compile(r"#<unspecified>|[ (]#<procedure|#<procedure.*\n")  # Printed, or in data.


class Attempt(NamedTuple):
    """`outcome` is "ends", "moves on" to another error, "fails" or "runs on". `results` start at the failing form."""

    mend: Mend
    form: int
    outcome: str
    results: tuple[str, ...] = ()
    was_run: bool = False


def _throws_away(script: Script, index: int, mend: Mend) -> bool:
    span = script.forms[index].span
    form = fragment_at(span) if span else None
    start = mend.span.start
    edited = fragment_at(span._replace(start=start)) if span and form and start < span.end else None
    near = [edited, edited.parent] if edited else []
    return form is not None and any(each.parent in near for each in idle(form))


class _Edit(NamedTuple):
    """A mend that has been made in a script, from the form at `first` on."""

    first: int
    mend: Mend
    script: Script

    @property
    def new_code(self) -> Span:
        form = self.script.forms[self.first].span or self.mend.span
        return Span(form.source, self.mend.span.start, self.mend.span.start + len(self.mend.code))

    def is_run(self, calls: set[Span]) -> bool:
        """A new name or constant counts as run if a call around it is."""
        new = self.new_code
        ours = [each for each in calls if each.source is new.source]
        if "(" in self.mend.code and self.mend.code[0] != "'":
            return any(new.start <= each.start < new.end for each in ours)
        return bool(ours)

    def dodges(self, failing: Span | None, calls: set[Span]) -> bool:
        """Whether it only keeps the run away from the call that failed."""
        old = self.mend.span
        if failing is None or (failing.source is old.source and failing.start < old.end and old.start < failing.end):
            return False
        new = self.new_code
        moved = Span(new.source, *(at + (new.end - old.end) * (at > old.start) for at in failing[1:]))
        return failing not in calls and moved not in calls


def _attempt(bench: Bench, edit: _Edit, failing: Span | None, fuel: int) -> Attempt:
    index, mend, script = edit
    results = []
    calls: set[Span] = set()
    with bench.undoing():
        for at, form in enumerate(script.forms[index:], index):
            stop, text, ran = bench.run(form, fuel if at == script.failing else CALLS_FOR_ONE_FORM)
            is_ours = any(each.source is edit.new_code.source for each in ran)
            if stop and at > script.failing and (not is_ours or isinstance(stop, OutOfFuel)):
                break  # That is another bug, or more than a trial can tell.
            if isinstance(stop, OutOfFuel) and at == script.failing:
                return Attempt(mend, index, "runs on")
            if stop:
                is_other = at >= script.failing and isinstance(stop, UnboundError)
                return Attempt(mend, index, "moves on" if is_other else "fails")
            calls |= ran
            results += [text] if at >= script.failing else []
    was_run = edit.is_run(calls)
    is_false = _NONSENSE.search(results[0]) or (mend.is_bold and not was_run) or edit.dodges(failing, calls)
    return Attempt(mend, index, "fails" if is_false else "ends", tuple(results), was_run)


def attempts(bench: Bench, script: Script, mends: Iterable[Mend], failing: Span | None) -> list[Attempt]:
    """`failing` is a call that must now succeed. The forms before a mend are run once for all that follow them."""
    ready = []
    distinct: dict[tuple[Span, str], Mend] = {}
    for mend in mends:
        distinct.setdefault((mend.span, mend.code), mend)
    for mend in distinct.values():
        try:
            found = script.mended(mend)
        except ReadError:
            continue
        if found and not _throws_away(found[1], found[0], mend):
            ready.append(_Edit(found[0], mend, found[1]))
    if len(ready) > _MOST_TRIED:
        return []
    done = 0
    long_runs = 0
    tried = []
    with bench.undoing():
        for edit in sorted(ready, key=lambda edit: edit.first):
            for form in script.forms[done : edit.first]:
                bench.run(form)
            done = edit.first
            tried.append(_attempt(bench, edit, failing, CALLS_FOR_ONE_FORM))
            if tried[-1].outcome == "runs on" and (long_runs := long_runs + 1) <= _MOST_LONG_RUNS:
                tried[-1] = _attempt(bench, edit, failing, _LONG_RUN)
    return tried


def _agree(a: Attempt, b: Attempt) -> bool:
    """Two mends of code that nothing ran cannot be told apart. Nor can two in different forms."""
    return a is b or (a.form == b.form and a.results == b.results and a.was_run and b.was_run)


def chosen(tried: list[Attempt]) -> Mend | None:
    ending = [each for each in tried if each.outcome == "ends"]
    if plain := [each.mend for each in ending if each.mend.is_plain]:
        return plain[0]
    if any(each.mend.is_name for each in ending):
        ending = [each for each in ending if not each.mend.is_bold]
    ending = [each for each in ending if each.was_run] or ending
    if ending:
        return ending[0].mend if all(_agree(ending[0], each) for each in ending) else None
    names = [each for each in tried if each.mend.is_name]
    if len(names) == 1 and names[0].outcome != "fails":  # The one name that is a letter away, and a second bug.
        return names[0].mend
    return None
