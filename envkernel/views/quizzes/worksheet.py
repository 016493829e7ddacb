"""Problems as a page to print, and their key as another."""

from __future__ import annotations

from ...models.quizzes.practice import MIXED, TOPICS, Problem
from ..diagram import Diagram
from ..markup import code, escape
from .program import program_html

_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{title}</title><meta name="color-scheme" content="only light">
<style>
body {{ max-width: 760px; margin: 16px auto; padding: 0 12px; font: 14px/1.4 system-ui, sans-serif }}
h1 {{ font-size: 20px; margin: 0 0 8px }}
h2 {{ font-size: 15px; margin: 8px 0 }}
p {{ margin: 6px 0 }}
section {{ break-inside: avoid; border-top: 1px solid #888; padding-bottom: 10px }}
section.problem {{ min-height: {room}mm }}
img {{ display: block; max-height: 170mm; object-fit: contain; object-position: left }}
</style></head><body>
<h1>{title}</h1>
{body}
</body></html>
"""
_TASK = """<p>Name: ______________________________</p>
<p>Each program starts in an empty global frame. Draw every frame as it stands at the end, with its parent, its
bindings and its procedures. Name the frames E1, E2, … in the order that they are made, taking operands from left to
right. Mark those that are still reachable, and give the value of the last expression,
or say that it is an error.</p>"""
# Millimetres for each problem, by level: two to a page, or one.
_ROOM = {1: 102, 2: 200, 3: 200}


def _start(number: int, problem: Problem) -> str:
    assert problem.quiz.program
    return f"<h2>Problem {number}</h2>{program_html(problem.quiz.program)}"


def _answer(problem: Problem) -> str:
    assert problem.quiz.value
    recording = problem.quiz.recording
    traps = [
        f"<li>{code(value)} if {escape(each.claim)} (<i>{each.name}</i>)</li>" for each, value in problem.traps.items()
    ]
    return (
        f"<p><b>Value: {code(problem.quiz.value.answer)}</b>. It would be:</p><ul>{''.join(traps)}</ul>"
        + Diagram(recording, recording.last).view(recording.last).html
        + f"<p>In a notebook: {code(problem.command)}</p>"
    )


def _page(problems: list[Problem], kind: str, parts: list[str]) -> str:
    topic = (
        problems[0].topic if {each.topic for each in problems} <= TOPICS.keys() else MIXED
    )  # A belief would be a hint.
    level = problems[0].level
    return _PAGE.format(title=f"{kind}: {topic}, level {level}", room=_ROOM[level], body="\n".join(parts))


def worksheet_page(problems: list[Problem]) -> str:
    sections = [
        f'<section class="problem">{_start(number, problem)}<p>Value: ______________</p></section>'
        for number, problem in enumerate(problems, 1)
    ]
    return _page(problems, "Environment diagrams", [_TASK, *sections])


def key_page(problems: list[Problem]) -> str:
    sections = [f"<section>{_start(number, each)}{_answer(each)}</section>" for number, each in enumerate(problems, 1)]
    return _page(problems, "Key", sections)
