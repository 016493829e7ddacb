"""Scheme, as the views know it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from . import answers, code
from .graph import History, Item, Slot
from .language import Language
from .texts import slot_text

_NOUNS = {"pair": "pair", "vector": "vector", "record": "record", "table": "hash table", "promise": "promise"}


class _Scheme(Language):
    procedure = "procedure"
    nil = "()"
    procedure_rule = "A procedure keeps the frame that was current when its lambda was evaluated."
    fate_rule = (
        "A frame stays reachable only if the global frame or the cell's value leads to it: "
        "through a procedure or promise made in it, or in a frame below it."
    )
    has_beliefs = True

    def text(self, histories: Sequence[History], slot: Slot, step: int, width: int) -> str:
        return slot_text(histories, slot, step, width)

    def code(self, body: str, width: int) -> list[str]:
        return code.lines_of(code.shortened(body), width)

    def noun(self, item: Item) -> str:
        return _NOUNS.get(item.kind, "")

    def part(self, code: str, item: Item, index: int) -> str:
        if item.kind == "vector":
            return f"(vector-ref {code} {index})"
        if item.kind == "promise":
            return f"(force {code})"
        part = f"the field {item.slots[index][0]}" if item.kind == "record" else f"value {index + 1}"
        return f"[{part} of {code}]"

    def can_be_typed(self, text: str) -> bool:
        return not re.search(r"…|#<|#0=", text)

    def means(self, given: str, answer: str) -> bool:
        return answers.means(given, answer)

    def parent_rule(self, label: str, is_call: bool) -> str:
        if is_call:
            return "The parent is the procedure's own frame: the one in which its lambda or define was evaluated."
        if label == "let*":
            return (
                "A let* makes a frame for each name. The first hangs from the frame in which the let* was evaluated, "
                "and each later one from the one before."
            )
        return f"The parent of a frame made by {label} is the frame in which that form was evaluated."


SCHEME: Language = _Scheme()
