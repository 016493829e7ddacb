"""A substitution as lines of text, one under the other, so that the shape of the process shows."""

from __future__ import annotations

import textwrap

from ..models.alternatives.substitution import Rewrite, Substitution
from .markup import BAD, FAINT, SHADE, View, block, code, cut, div, folded, marked, safe, words

_SHOWN_OPEN = 120
_ROW = "background-color:transparent"
_CELL = "text-align:left;vertical-align:top;padding:1px 8px;max-width:none"


def _table(steps: list[tuple[int, Rewrite]]) -> str:
    rows = "".join(
        f'<tr style="{_ROW}"><td style="{_CELL};{FAINT}">{number}</td>'
        f'<td style="{_CELL}">{block(marked(step.before, step.marked, step.after))}</td>'
        f'<td style="{_CELL};{FAINT};min-width:220px">{words(cut(step.note, 400))}</td></tr>'
        for number, step in steps
    )
    return f'<table style="margin:0;table-layout:auto"><tbody>{rows}</tbody></table>'


def _shape(steps: tuple[Rewrite, ...]) -> list[tuple[int, Rewrite]]:
    """Each term stays on one line, since its length is the point."""
    most = max([1, *(step.shaping for step in steps)])
    return [
        (number, Rewrite(" ".join("".join(step[:3]).split()), "", "", ""))
        for number, step in enumerate(steps)
        if step.shaping == most or number in (0, len(steps) - 1)
    ]


def substitution_view(result: Substitution, brief: bool = False, shape: bool = False) -> View:
    steps = [
        (number, step)
        for number, step in enumerate(result.steps)
        if not (brief and step.deciding and step.note and number)
    ]
    steps = _shape(result.steps) if shape else steps
    counts = "Applied: " + (", ".join(f"{name} {times:,}" for name, times in result.applied) or "nothing")
    title = f"Substitution, in {'normal' if result.normal else 'applicative'} order"
    ending = {"value": "Value: ", "error": "Error: ", "outside": "Stops here: ", "limit": "Stopped: "}[
        result.outcome
    ] + result.result
    lines = [title]
    for _, step in steps:
        text = step.before + (f"«{step.marked}»" if step.marked else "") + step.after
        lines.append(textwrap.indent(text, "  ") + (f"   ; {cut(step.note, 400)}" if step.note else ""))
    html = div(title, FAINT) + _table(steps[:_SHOWN_OPEN])
    if steps[_SHOWN_OPEN:]:
        html += folded(f"{len(steps) - _SHOWN_OPEN:,} more steps", _table(steps[_SHOWN_OPEN:]))
    html += div(
        words(ending), f"background-color:{SHADE if result.outcome == 'value' else BAD};padding:4px 10px;margin-top:4px"
    )
    return View(safe("\n".join([*lines, ending, counts])), html + div(code(counts), f"{FAINT};padding:2px 10px"))
