"""The stepper's panels at one step, and its two forms that need no kernel."""

from __future__ import annotations

import json
from importlib.resources import files
from typing import NamedTuple

from ..data.source import Span
from ..models.recordings.recording import Recording
from .diagram import Diagram
from .markup import FAINT, LINE, SHADE, View, block, code, cut, div, escape, folded, marked, note, safe, words
from .tables import tables_html

FINAL_PICTURE = "envkernel-final-picture"
_SOURCE_LINES = 16
_LONGEST_SOURCE = 3000
_LAST_OUTPUT = 400
_MOST_WORDS = 250_000


class Panels(NamedTuple):
    sentence: str
    source: str
    state: str
    tables: str


def _source(span: Span | None, recording: Recording) -> str:
    """The lines around the current expression, or with none the start of the cell."""
    if span is None:
        first = next((step.span for step in recording.steps if step.span), None)
        if first is None:
            return ""
        span = Span(first.source, first.start, first.start)
    text, starts = span.source.text, span.source.line_starts
    top = 1 if text.startswith("%") else 0
    line = max(top, min(span.line - 1 - _SOURCE_LINES // 3, len(starts) - _SOURCE_LINES))
    start = max(starts[min(line, span.line - 1)], span.start - _LONGEST_SOURCE // 2)
    end = min(
        starts[line + _SOURCE_LINES] if line + _SOURCE_LINES < len(starts) else len(text), start + _LONGEST_SOURCE
    )
    shown = marked(text[start : span.start], text[span.start : min(span.end, end)], text[span.end : end].rstrip())
    return div(words(span.source.name), f"{FAINT};font-size:11px") + block(shown)


def _state(recording: Recording, index: int) -> str:
    step = recording.steps[index]
    calls = "\n".join(recording.pending(index)) or "none"
    printed = recording.output[: step.printed]
    printed = ("…" if len(printed) > _LAST_OUTPUT else "") + "\n".join(printed[-_LAST_OUTPUT:].split("\n")[-8:])
    parts = [
        ("current frame", f"<b>{recording.names[step.frame]}</b>"),
        ("pending calls, innermost first", block(escape(calls))),
    ]
    if recording.output:
        parts.append(("output so far", block(escape(printed) or " ", "white-space:pre-wrap")))
    return "".join(div(title, f"{FAINT};font-size:11px") + div(inner, "margin-bottom:6px") for title, inner in parts)


def panels(recording: Recording, index: int) -> Panels:
    step = recording.steps[index]
    return Panels(
        words(cut(step.sentence, 600)),
        _source(step.span, recording),
        _state(recording, index),
        tables_html(recording.chain(index)),
    )


def page(shown: Panels, picture_html: str) -> str:
    """One step. The upper parts have fixed heights, so that the picture stays put."""
    sentence = div(
        shown.sentence, f"background-color:{SHADE};padding:6px 10px;height:2.9em;line-height:1.4;overflow:auto"
    )
    source = div(shown.source, f"flex:3;min-width:0;overflow:auto;padding:6px 10px;border-right:{LINE}")
    state = div(shown.state, "flex:2;min-width:0;overflow:auto;padding:6px 10px")
    return (
        sentence
        + div(source + state, f"display:flex;height:var(--source-height);line-height:1.35;border-bottom:{LINE}")
        + div(picture_html, "margin-top:6px")
    )


def source_height(recording: Recording) -> str:
    sources = {step.span.source for step in recording.steps if step.span}
    lines = max((len(source.line_starts) for source in sources), default=0)
    return f"{max(8 if recording.output else 6, min(lines, _SOURCE_LINES)) * 18.5 + 34:.0f}px"


def in_words(diagram: Diagram) -> View:
    """The final picture and the steps as sentences: what a saved notebook keeps."""
    recording, sentences, size = diagram.recording, [], 0
    coarse = [cut(step.sentence, 300) for step in recording.steps[1:] if not step.fine]
    for sentence in coarse:
        if (size := size + len(words(sentence)) + 10) > _MOST_WORDS:
            break
        sentences.append(sentence)
    rest = f"… {len(coarse) - len(sentences):,} more steps" if len(coarse) > len(sentences) else ""
    final = diagram.view(recording.last)
    listed = f"<ol>{''.join(f'<li>{words(each)}</li>' for each in sentences)}</ol>{note(rest)}"
    text = "\n".join([*(f"{index}. {each}" for index, each in enumerate(sentences, 1)), rest, final.text])
    summary = code(f"The {len(coarse):,} steps in words", f"{FAINT};font-size:12px")
    return View(safe(text), f'<div class="{FINAL_PICTURE}">{final.html}</div>' + folded(summary, listed))


def standalone(diagram: Diagram) -> str:
    """A page with its own script. Each distinct panel is stored once."""
    recording = diagram.recording
    pool: dict[str, int] = {}
    steps = [
        [
            step.fine,
            *(pool.setdefault(each, len(pool)) for each in (*panels(recording, index), diagram.svg(index, True))),
        ]
        for index, step in enumerate(recording.steps)
    ]
    slots = Panels(*(f'<div id="{name}"></div>' for name in Panels._fields))
    fills = {
        "STYLES": f":root{{--source-height:{source_height(recording)}}}",
        "PAGE": page(slots, f'<div id="diagram"></div>{slots.tables}'),
        "DATA": json.dumps({"steps": steps, "pool": list(pool)}, separators=(",", ":")).replace("<", "\\u003c"),
    }
    parts = files(__package__).joinpath("stepper.html").read_text("utf-8").split("@@")
    return "".join(fills[part] if index % 2 else part for index, part in enumerate(parts))
