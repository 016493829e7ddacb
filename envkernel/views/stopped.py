"""A stopped run: each pending call, with the expression that it waits in and its frames."""

from __future__ import annotations

import textwrap

from ..data.source import Span
from ..models.live.tables import Tables
from ..models.running.inspection import Inspection, Stopover
from .markup import BAD, FAINT, LINE, View, block, code, cut, div, marked, note, safe, words
from .tables import table_html, tables_text

_WIDTH = 64


def excerpt(span: Span) -> tuple[str, str, str]:
    """The line on which the expression starts: before it, in it, and after it."""
    line = span.line_text
    before = line[: span.column].lstrip()
    inside = line[span.column :][: span.end - span.start]
    after = line[span.column + len(inside) :].rstrip()
    inside = cut(inside + " …" * ("\n" in span.text), _WIDTH)
    room = max(8, (_WIDTH - len(inside)) // 2)
    before = before if len(before) <= 2 * room - min(room, len(after)) else "…" + before[1 - room :]
    return safe(before), inside, cut(after, max(room, _WIDTH - len(before) - len(inside)))


def place_of(call: Stopover) -> str:
    return f"{call.verb} at {call.span.source.name}, line {call.span.line}" if call.span else call.verb


def _text(call: Stopover) -> list[str]:
    if not call.chain:
        return [call.title]
    lines = [f"{call.title} {place_of(call)}"]
    lines += ["    {}«{}»{}".format(*excerpt(call.span))] if call.span else []
    lines.append(f"  Frames: {' → '.join(call.chain)}")
    return lines + textwrap.indent(tables_text(Tables(call.tables)), "  ").splitlines()


def _html(call: Stopover) -> str:
    row = f"border-top:{LINE};padding:4px 0"
    if not call.chain:
        return div(words(call.title), f"{row};{FAINT}")
    about = code(call.title, "font-weight:bold") + f' <span style="{FAINT}">{words(place_of(call))}</span>'
    source = block(marked(*excerpt(call.span)), "white-space:pre-wrap;padding:3px 0 3px 16px") if call.span else ""
    chain = div(words(" → ".join(call.chain)), f"{FAINT};padding-left:16px") if len(call.chain) > 1 else ""
    column = "display:inline-block;vertical-align:top;max-width:100%"
    left = div(div(about) + source + chain, f"{column};width:560px;padding-top:4px")
    return div(left + div("".join(map(table_html, call.tables)), f"{column};width:400px"), row)


def stopped_view(stopped: Inspection) -> View:
    heading = cut(stopped.heading, 300)
    lines = [heading, *(line for call in stopped.calls for line in _text(call)), stopped.closing]
    html = div(words(heading), f"background-color:{BAD};padding:4px 10px")
    html += "".join(map(_html, stopped.calls)) + div(note(stopped.closing), f"border-top:{LINE}")
    return View(safe("\n".join(lines)), html)
