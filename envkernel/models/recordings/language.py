"""All that the views need to know of the language that a recording is in."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from .graph import History, Item, Slot


class Language(Protocol):
    procedure: str  # Its word for one.
    nil: str | None  # The text of the value that a cell shows as a slash.
    procedure_rule: str
    fate_rule: str
    has_beliefs: bool  # Whether a quiz can run it as a believer would.

    def text(self, histories: Sequence[History], slot: Slot, step: int, width: int) -> str:
        """How a value printed at that step."""

    def code(self, body: str, width: int) -> list[str]:
        """The lines of a procedure's body, for a picture."""

    def noun(self, item: Item) -> str:
        """What to call data whose sharing is worth saying. Otherwise empty."""

    def part(self, code: str, item: Item, index: int) -> str:
        """The way to one slot of what `code` gives."""

    def can_be_typed(self, text: str) -> bool:
        """Whether a learner could give a value's text as an answer."""

    def means(self, given: str, answer: str) -> bool:
        """Whether what a learner has typed stands for the value that prints as `answer`."""

    def parent_rule(self, label: str, is_call: bool) -> str:
        """For a frame with that label."""
