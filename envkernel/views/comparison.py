"""Three models side by side."""

from __future__ import annotations

from ..models.alternatives.comparison import Comparison, Outcome
from ..models.beliefs.catalogue import Belief
from .diagram import Diagram
from .marks import Figure
from .markup import BAD, LINE, MARK, SHADE, View, code, cut, div, safe, words
from .paper import sheet

_TITLES = ("Substitution", "Lexical scope", "Dynamic scope")


def _cell(outcome: Outcome) -> str:
    inner = code(outcome.text, "font-size:15px") if outcome.is_value else words(cut(outcome.text, 600))
    style = f"text-align:left;vertical-align:top;padding:6px 10px;border:{LINE};font-size:13px"
    return f'<td style="{style};background-color:{"transparent" if outcome.is_value else BAD}">{inner}</td>'


def comparison_view(comparison: Comparison) -> View:
    outcomes = comparison[:3]
    heads = "".join(
        f'<th style="text-align:left;padding:4px 10px;border:{LINE};width:33%;background-color:{SHADE}">{title}</th>'
        for title in _TITLES
    )
    html = f'<table style="width:100%;margin:4px 0;border-collapse:collapse"><tr>{heads}</tr>'
    html += f'<tr style="background-color:transparent">{"".join(map(_cell, outcomes))}</tr></table>'
    html += div(words(comparison.parting), f"background-color:{MARK};padding:4px 10px;margin:6px 0")
    pictures: list[Figure | str] = []
    for title, outcome in zip(_TITLES, outcomes, strict=True):
        if recording := outcome.recording:
            picture = Diagram(recording, recording.last).view(recording.last)
            pictures += [title, *picture.paper]
            html += div(
                div(f"<b>{title}</b>") + picture.html,
                "display:inline-block;vertical-align:top;max-width:100%;margin:4px 10px 0 0",
            )
    names = ("substitution", "lexical", "dynamic")
    lines = [f"{name}: {' '.join(outcome.text.splitlines())}" for name, outcome in zip(names, outcomes, strict=True)]
    text = safe("\n".join([*lines, comparison.parting]))
    return View(text, html, paper=sheet(text, *pictures))


def beliefs_view(truth: str, others: dict[Belief, str]) -> View:
    style = f"text-align:left;vertical-align:top;padding:4px 10px;border:{LINE}"
    rows = "".join(
        f'<tr style="background-color:transparent"><th style="{style};white-space:nowrap">{belief.name}</th>'
        f'<td style="{style}">{code(answer)}</td><td style="{style}">if {belief.claim}</td></tr>'
        for belief, answer in others.items()
    )
    ending = "" if others else ", and no known belief gives another"
    html = div(f"The result is {code(truth)}{ending}.") + f'<table style="margin:4px 0">{rows}</table>' * bool(rows)
    lines = [f"{belief.name}: {' '.join(answer.splitlines())}" for belief, answer in others.items()]
    return View(safe("\n".join([f"The result is {truth}{ending}.", *lines])), html)
