"""One thing to fill in, and its marking. A wrong answer is told why, and not the right answer."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from ...data.errors import Stop
from ...data.printer import to_text
from ...data.source import Source
from ...data.values import NIL, Pair, Symbol, Value, Vector, cons, make_list, split_list
from ...syntax.datum import plain
from ...syntax.reader import read_all
from ...syntax.tokens import scan
from ..beliefs.catalogue import Belief
from ..beliefs.trials import ERROR
from ..recordings.graph import Slot

ALIVE = "still reachable"
FINISHED = "unreachable"
_AN_ERROR = re.compile(r"(it( i|')s )?(an )?error\.?", re.IGNORECASE)
_CONSTANTS = {"true": "#t", "false": "#f"} | dict.fromkeys(
    ("nil", "null", "empty", "the-empty-stream", "stream-nil"), "()"
)


@dataclass(frozen=True, eq=False)
class Blank:
    """With `choices` the answer is picked, else typed. One that `is_given` is filled in already.

    `step` is the step of the recording that decides it. `mistaken` has each belief that gives another answer, `hints`
    has advice for particular wrong answers, and `rule` is for the rest.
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
    mistaken: tuple[tuple[Belief, str], ...] = ()

    def _means(self, given: str, answer: str) -> bool:
        readings = [given.strip()] if self.choices else _readings(given)
        return any(_matches(each, answer) for each in readings)

    def causes(self, given: str) -> list[Belief]:
        """The beliefs that give this answer, if it is wrong."""
        is_right = self._means(given, self.answer)
        return [belief for belief, answer in self.mistaken if self._means(given, answer) and not is_right]

    def mark(self, given: str) -> tuple[bool, str]:
        if self._means(given, self.answer):
            return True, ""
        if not given.strip():
            return False, "Not answered yet."
        hint = next((hint for wrong, hint in self.hints if self._means(given, wrong)), "")
        causes = self.causes(given)
        return False, _diagnosis(causes) if causes and self.kind != "parent" else hint or self.rule


def _diagnosis(causes: list[Belief]) -> str:
    if len(causes) == 1:
        return f"That is what you would get if {causes[0].claim}. But {causes[0].truth}."
    return f"More than one wrong idea gives that. You would get it if {'; or if '.join(each.claim for each in causes)}."


def _readings(text: str) -> list[str]:
    """Spacing, the spelling of a number, Python's brackets, and code that would make the value are all allowed."""
    text = text.strip().replace("…", "...")
    if _AN_ERROR.fullmatch(text):
        return [ERROR]
    readings = [text]
    for each in (text, re.sub(r",\s*", " ", text).replace("[", "(").replace("]", ")")):
        with suppress(Stop, ValueError):
            [form] = read_all(Source("answer", each), nesting=100)
            datum = plain(form.datum)
            readings += [to_text(datum, limit=1000), to_text(_made_by(datum), limit=1000)]
    return readings


def _made_by(code: Value, depth: int = 0) -> Value:
    """The value of code that only quotes and constructs."""
    if type(code) is not Pair or type(code.car) is not Symbol or depth > 40:
        return code
    operands, end = split_list(code.cdr)
    name = code.car.name if end is NIL else ""
    if name == "quote" and len(operands) == 1:
        return operands[0]
    if name not in ("list", "vector") and (name, len(operands)) != ("cons", 2):
        return code
    parts = [_made_by(each, depth + 1) for each in operands]
    if name == "cons":
        return cons(parts[0], NIL if _CONSTANTS.get(getattr(parts[1], "name", "")) == "()" else parts[1])
    return make_list(parts) if name == "list" else Vector(parts)


def _matches(given: str, answer: str) -> bool:
    """One of the book's names for a constant will do, wherever it stands."""
    ours = _words(answer)
    theirs = _words(given)
    return len(ours) == len(theirs) and all(a in (b, _CONSTANTS.get(b)) for a, b in zip(ours, theirs, strict=True))


def _words(text: str) -> list[str]:
    """Its tokens, with () as one."""
    words: list[str] = []
    for _, word, _ in scan(Source("answer", text)):
        words.append(words.pop() + word if word == ")" and words[-1:] == ["("] else word)
    return words
