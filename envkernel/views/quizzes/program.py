"""A program with its line numbers, and one part of it marked."""

from __future__ import annotations

from ...data.source import Span
from ..markup import FAINT, block, div, escape, marked, note

_MOST_LINES = 32
_LONGEST_LINE = 300
_NEAR = 6  # So many lines are shown on each side of a part that stands in another cell.


def _last_line(span: Span) -> int:
    return span._replace(start=span.end).line


def _line(span: Span, number: int, is_marked: bool) -> str:
    start = span.source.line_starts[number - 1]
    text = span._replace(start=start).line_text[:_LONGEST_LINE]
    indent = len(text) - len(text.lstrip())
    left, right = max(indent, span.start - start), span.end - start
    shown = (
        marked(text[:left], text[left:right], text[right:])
        if is_marked and text[left : max(0, right)]
        else escape(text)
    )
    return f'<span style="{FAINT};user-select:none">{number:>2}  </span>{shown}'


def _lines(span: Span, first: int, last: int, is_marked: bool = True) -> str:
    """Of too many lines, those around the start of `span`."""
    start = max(first, min(span.line - _MOST_LINES // 2, last - _MOST_LINES + 1))
    end = min(last, start + _MOST_LINES - 1)
    lines = [_line(span, number, is_marked) for number in range(start, end + 1)]
    before = [" ⋮"] if start > first else []
    after = [" ⋮"] if end < last else []
    return block("\n".join([*before, *lines, *after]), "overflow-x:auto")


def program_html(program: Span, part: Span | None = None) -> str:
    """A part that stands in an earlier cell is shown below, with its neighbours."""
    first, last = program.line, _last_line(program)
    if part and part.source is program.source:
        return _lines(part, first, last)
    whole = _lines(program, first, last, is_marked=False)
    if not part:
        return whole
    end = len(part.source.text.rstrip().split("\n"))
    near = _lines(part, max(1, part.line - _NEAR), min(end, _last_line(part) + _NEAR))
    return whole + div(note(f"In {part.source.name}:") + near, "margin-top:10px")
