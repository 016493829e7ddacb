"""The learner's answers, drawn and marked."""

from __future__ import annotations

from ...models.quizzes.blanks import Blank
from ...models.quizzes.questions import Quiz
from ...models.quizzes.sketch import Sketch
from ..diagram import Diagram
from ..diagram.corrections import corrections
from ..markup import BAD, FAINT, GOOD, View, code, div, image, words
from ..player import stored


def sketch_views(quiz: Quiz, answers: dict[Blank, str], wrong: list[Blank]) -> list[View]:
    """It is sent at each key, so it goes without the player's script."""
    sketch = Sketch(quiz, answers)
    diagram = Diagram(sketch.recording, 0)
    drawn = {blank: sketch.places[blank] for blank in wrong if blank in sketch.places}
    ink = corrections(diagram, drawn)
    remark = "with a red cross at each wrong answer" if ink else "drawn from your answers, right or wrong"
    if any(blank.kind == "fate" for blank in drawn):
        remark += "; one on a frame's outline is about whether it stays reachable"
    heading = div(f'<b>Your diagram</b><span style="{FAINT}">, {remark}</span>')
    diagram.caption += ink
    picture = View(diagram.alt(0), image(diagram.svg(0), diagram.alt(0)), recording=stored(diagram))
    return [View(f"Your diagram, {remark}", heading), picture]


def verdict_html(blank: Blank, given: str, reveal: bool) -> str:
    is_right, advice = blank.mark(given)
    parts = [f"It is {code(blank.answer)}."] if reveal else []
    parts += [words(advice)] if given.strip() or not reveal else []
    text, colour = ("✓", GOOD) if is_right else (" ".join(["✗", *parts]), BAD)
    return div(text, f"background-color:{colour};padding:4px 8px;border-radius:3px;display:inline-block")
