"""A substitution as lines of text, one under the other, so that the shape of the process shows."""

from __future__ import annotations

import textwrap

from ..data.printer import count
from ..models.alternatives.substitution import Rewrite, Substitution
from .markup import BAD, FAINT, SHADE, View, block, code, cut, div, folded, marked, safe, words

_SHOWN_OPEN = 120
_SHOWN_OF_MANY = 20
_ENDINGS = {"value": "Value: ", "error": "Error: ", "outside": "Stops here: ", "limit": "Stopped: "}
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


def _text(steps: list[tuple[int, Rewrite]]) -> list[str]:
    lines = []
    for _, step in steps:
        text = step.before + (f"«{step.marked}»" if step.marked else "") + step.after
        lines.append(textwrap.indent(text, "  ") + (f"   ; {cut(step.note, 400)}" if step.note else ""))
    return lines


def substitution_view(result: Substitution, brief: bool = False, shape: bool = False) -> View:
    steps = [
        (number, step)
        for number, step in enumerate(result.steps)
        if not (brief and step.deciding and step.note and number)
    ]
    steps = _shape(result.steps) if shape else steps
    last = []
    if result.left_out and result.outcome != "limit":
        number, step = steps.pop()
        last = [(number + result.left_out, step)]
    gap = f"… {count(result.left_out, 'step')} left out …" if result.left_out else ""
    counts = "Applied: " + (", ".join(f"{name} {times:,}" for name, times in result.applied) or "nothing")
    title = f"Substitution, in {'normal' if result.normal else 'applicative'} order"
    ending = _ENDINGS[result.outcome] + result.result
    lines = [title, *_text(steps), *filter(None, [gap]), *_text(last), ending, counts]
    shown = _SHOWN_OF_MANY if gap else _SHOWN_OPEN
    html = div(title, FAINT) + _table(steps[:shown])
    if steps[shown:]:
        html += folded(f"{len(steps) - shown:,} more steps", _table(steps[shown:]))
    html += div(gap, f"{FAINT};padding:2px 10px") if gap else ""
    html += _table(last) if last else ""
    colour = SHADE if result.outcome == "value" else BAD
    html += div(words(ending), f"background-color:{colour};padding:4px 10px;margin-top:4px")
    return View(safe("\n".join(lines)), html + div(code(counts), f"{FAINT};padding:2px 10px"))
