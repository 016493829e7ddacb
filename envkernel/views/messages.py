"""Error reports, and the verdicts of `check`."""

from __future__ import annotations

from ..data.source import Span
from ..library.output import Verdict
from ..models.errors.report import Report
from .markup import BAD, GOOD, View, code, columns_of, div, safe

_LONGEST_LINE = 120


def _excerpt(span: Span) -> list[str]:
    line, start = span.line_text, span.column
    left = max(0, start - 30) if len(line) > _LONGEST_LINE else 0
    before = ("…" if left else "") + safe(line[left:start]).replace("\t", "    ")
    rest = line[start : left + _LONGEST_LINE]
    inside = safe(rest[: span.end - span.start]).replace("\t", "    ")
    shown = before + safe(rest).replace("\t", "    ")
    if len(line) > left + _LONGEST_LINE:
        shown += "…"
    carets = " " * columns_of(before) + "^" * max(1, columns_of(inside))
    return [safe(f"In {span.source.name}, line {span.line}:"), f"    {shown}", f"    {carets}"]


def report_lines(report: Report) -> list[str]:
    lines = [safe(f"{report.title}: {report.message}")]
    lines += _excerpt(report.span) if report.span else []
    lines += map(safe, report.hints)
    if report.calls:
        lines += ["Pending calls, innermost first:", *(f"    {safe(call)}" for call in report.calls)]
    return lines


def verdict_view(verdict: Verdict) -> View:
    word = "✓ pass:" if verdict.passed else "✗ miss:"
    style = f"background-color:{GOOD if verdict.passed else BAD};padding:2px 8px"
    return View(safe(f"{word} {verdict.text}"), div(f"<b>{word}</b> {code(verdict.text)}", style))
