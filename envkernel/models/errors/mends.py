"""A mend is data: a piece of the text, and what to write in its place."""

from __future__ import annotations

from typing import NamedTuple

from ...data.source import Span
from ...syntax.outline import Fragment

_LONGEST_CODE = 120


class Mend(NamedTuple):
    """One that `is_plain` is evident from the text, and is offered even if no trial run can confirm it.

    One that `is_name` puts one name for another. One that `is_bold` counts only if the trial runs its new code.
    """

    advice: str
    span: Span
    code: str
    is_plain: bool = False
    is_name: bool = False
    is_bold: bool = False

    def words(self, error: Span | None) -> str:
        """It names its line if that is not the error's."""
        is_there = error and error.source is self.span.source and error.line == self.span.line
        advice = self.advice if is_there else f"{place_of(self.span, error).capitalize()}: {self.advice}".strip()
        if self.is_name:
            return f"{advice} Did you mean {self.code}?".strip()
        return f"{advice} Write:\n    {self.code}" if len(self.code) <= _LONGEST_CODE else advice


def mend(advice: str, first: Fragment, code: str, last: Fragment | None = None, is_plain: bool = False) -> Mend:
    return Mend(advice, first.span._replace(end=(last or first).span.end), code, is_plain)


def plain_mend(advice: str, first: Fragment, code: str, last: Fragment | None = None) -> Mend:
    return mend(advice, first, code, last, is_plain=True)


def place_of(span: Span, error: Span | None) -> str:
    is_near = error is None or error.source is span.source
    return f"line {span.line}" if is_near else f"line {span.line} of {span.source.name}"
