"""Error reports, and the verdicts of `check`."""

from __future__ import annotations

import re
import textwrap

from ..data.source import Span
from ..library.output import Verdict
from ..models.errors.report import Report
from .markup import BAD, FAINT, GOOD, View, code, columns_of, div, safe, words

_LONGEST_LINE = 120
_HINT_WIDTH = 88


def _excerpt(span: Span) -> list[str]:
    line = span.line_text
    start = span.column
    left = max(0, start - 30) if len(line) > _LONGEST_LINE else 0
    before = ("…" if left else "") + safe(line[left:start]).replace("\t", "    ")
    rest = line[start : left + _LONGEST_LINE]
    inside = safe(rest[: span.end - span.start]).replace("\t", "    ")
    shown = before + safe(rest).replace("\t", "    ")
    if len(line) > left + _LONGEST_LINE:
        shown += "…"
    carets = " " * columns_of(before) + "^" * max(1, columns_of(inside))
    return [safe(f"In {span.source.name}, line {span.line}:"), f"    {shown}", f"    {carets}"]


def _wrapped(hint: str) -> list[str]:
    """A notebook breaks a long line anywhere, so break it first: between sentences if they fit, else between words.

    An indented line is code, and stays whole.
    """
    lines: list[str] = []
    for paragraph in hint.split("\n"):
        if paragraph.startswith(" "):
            lines.append(paragraph)
            continue
        lines.append("")
        for sentence in re.split(r"(?<=[.?]) (?=[A-Z(])", paragraph):
            if len(f"{lines[-1]} {sentence}") <= _HINT_WIDTH:
                lines[-1] = f"{lines[-1]} {sentence}".lstrip()
            else:
                lines += textwrap.wrap(sentence, _HINT_WIDTH, break_long_words=False, break_on_hyphens=False)
    return [line for line in lines if line]


def report_lines(report: Report) -> list[str]:
    lines = [safe(f"{report.title}: {report.message}")]
    lines += _excerpt(report.span) if report.span else []
    lines += [safe(line) for hint in report.hints for line in _wrapped(hint)]
    if report.calls:
        lines += [
            "Pending calls, innermost first, with their arguments as they are now:",
            *(f"    {safe(call)}" for call in report.calls),
        ]
    return [*lines, report.closing] if report.closing else lines


def verdict_view(verdict: Verdict) -> View:
    word = "✓ pass:" if verdict.passed else "✗ miss:"
    style = f"background-color:{GOOD if verdict.passed else BAD};padding:2px 8px"
    return View(safe(f"{word} {verdict.text}"), div(f"<b>{word}</b> {code(verdict.text)}", style))


def remark_view(remark: str) -> View:
    return View(safe(f"Note: {remark}"), div(f"<b>Note:</b> {words(remark)}", f"{FAINT};padding:2px 0"))
