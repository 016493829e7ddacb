"""One thing to fill in, and its marking. A wrong answer gets its rule, not the right answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ...data.errors import Stop
from ...data.printer import to_text
from ...data.source import Source
from ...data.values import NIL, intern, split_list
from ...syntax.datum import plain
from ...syntax.reader import read_all
from ...syntax.tokens import scan
from ..recordings.graph import Slot

ALIVE = "still reachable"
FINISHED = "unreachable"
_CONSTANTS = {"true": "#t", "false": "#f"} | dict.fromkeys(
    ("nil", "null", "empty", "the-empty-stream", "stream-nil"), "()"
)


@dataclass(frozen=True, eq=False)
class Blank:
    """With `choices` the answer is picked, else typed. One that `is_given` is filled in already.

    `step` is the step of the recording that decides it, and `hints` has advice for particular wrong answers.
    """

    kind: Literal["parent", "binding", "fate", "value"]
    label: str
    answer: str
    rule: str
    step: int
    choices: tuple[str, ...] = ()
    hints: tuple[tuple[str, str], ...] = ()
    slot: Slot = ""
    is_given: bool = False
    starts_as: str = ""  # What the text, or an earlier cell, says that it was at first.

    def mark(self, given: str) -> tuple[bool, str]:
        given = given.strip() if self.choices else _as_written(given)
        if _matches(given, self.answer):
            return True, ""
        advice = next((hint for wrong, hint in self.hints if _matches(given, wrong)), self.rule)
        return False, advice if given else "Not answered yet."


def _as_written(text: str) -> str:
    """Spacing, a leading quote and the spelling of a number do not make an answer wrong."""
    text = text.strip().removeprefix("'").replace("…", "...")
    try:
        forms = read_all(Source("answer", text), nesting=100)
    except Stop:
        return text
    if len(forms) != 1:
        return text
    datum = plain(forms[0].datum)
    items, end = split_list(datum)
    is_quoted = end is NIL and len(items) == 2 and items[0] is intern("quote")
    return to_text(items[1] if is_quoted else datum, limit=1000)


def _matches(given: str, answer: str) -> bool:
    """Nor does one of the book's names for a constant, wherever it stands."""
    ours = _words(answer)
    theirs = _words(given)
    return len(ours) == len(theirs) and all(a in (b, _CONSTANTS.get(b)) for a, b in zip(ours, theirs, strict=True))


def _words(text: str) -> list[str]:
    """Its tokens, with () as one."""
    words: list[str] = []
    for _, word, _ in scan(Source("answer", text)):
        words.append(words.pop() + word if word == ")" and words[-1:] == ["("] else word)
    return words
