"""One thing to fill in, and its marking. A wrong answer is told why, and not the right answer."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from ..beliefs.catalogue import Belief
from ..beliefs.trials import ERROR
from ..recordings.graph import Slot
from ..recordings.language import Language
from ..recordings.scheme import SCHEME

ALIVE = "still reachable"
FINISHED = "unreachable"
_AN_ERROR = re.compile(r"(it( i|')s )?(an )?error\.?", re.IGNORECASE)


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
    language: Language = SCHEME

    def _means(self, given: str, answer: str) -> bool:
        if self.choices:
            return given.strip() == answer
        return answer == ERROR if _AN_ERROR.fullmatch(given.strip()) else self.language.means(given, answer)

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
