"""Python, as the views know it."""

from __future__ import annotations

import ast
import re
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any

from ..recordings.graph import UNFOLLOWED, History, Item, Slot
from ..recordings.language import Language
from .objects import POINTER

_BRACKETS = {"list": ("[", "]"), "tuple": ("(", ")"), "set": ("{", "}"), "dict": ("{", "}")}
_LONGEST_ANSWER = 1000


class _ValueWriter:
    """Writes no more than about `width` characters."""

    def __init__(self, histories: Sequence[History], step: int, width: int) -> None:
        self.histories = histories
        self.step = step
        self.left = width
        self.open: list[int] = []

    def text(self, slot: Slot) -> str:
        item = self.histories[slot].at(self.step) if isinstance(slot, int) else None
        if item is None:
            self.left -= len(str(slot))
            return slot if isinstance(slot, str) else UNFOLLOWED
        self.left -= 2
        if slot in self.open or self.left < 0:
            return "..." if slot in self.open else UNFOLLOWED
        self.open.append(int(slot))
        text = self._item(item, self.histories[int(slot)].text)
        self.open.pop()
        return text

    def _item(self, item: Item, name: str) -> str:
        if item.kind == "procedure":
            title = item.title
            for label, slot in item.slots:
                title = title.replace(f"{label}={POINTER}", f"{label}={self.text(slot)}", 1)
            return f"<function {name}{title}>"
        if item.kind not in ("vector", "table"):
            return f"<{item.title}>"
        parts = []
        for index, (_, slot) in enumerate(item.slots):
            if self.left < 0:
                break
            parts.append(f"{self.text(item.keys[index])}: {self.text(slot)}" if item.keys else self.text(slot))
            self.left -= 2
        inside = ", ".join(parts + [UNFOLLOWED] * (len(parts) < len(item.slots) + item.more))
        if item.title not in _BRACKETS or (item.title == "set" and not inside):
            opener, closer = "{}" if item.kind == "table" or item.title == "frozenset" else "[]"
            return f"{item.title}({opener + inside + closer if inside else ''})"
        opener, closer = _BRACKETS[item.title]
        return opener + inside + "," * (item.title == "tuple" and len(item.slots) == 1) + closer


def _without_inner_bodies(lines: list[str]) -> list[str]:
    """Each inner function is drawn with its own text."""
    kept: list[str] = []
    depth = None
    for line in filter(str.strip, lines):
        indent = len(line) - len(line.lstrip())
        if depth is None or indent <= depth:
            is_def = re.match(r"\s*(async )?def .*:\s*$", line)
            depth = indent if is_def else None
            kept.append(f"{line.rstrip()} …" if is_def else line)
    return kept


def _canonical(value: Any) -> object:
    """Equal only for values that print alike, but for the order in a set or a dict."""
    if type(value) is dict:
        return dict, frozenset((_canonical(key), _canonical(each)) for key, each in value.items())
    if type(value) in (list, tuple, set):
        return type(value), (frozenset if type(value) is set else tuple)(map(_canonical, value))
    return repr(value)


def _literal(text: str) -> object:
    try:
        with warnings.catch_warnings(action="ignore"):
            return _canonical(ast.literal_eval(text.strip()[:_LONGEST_ANSWER]))
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None


class _Python(Language):
    procedure = "function"
    nil = None
    procedure_rule = "A function keeps the frame that was current when its def or lambda was evaluated."
    fate_rule = (
        "A frame stays reachable only if the global frame or the cell's value leads to it: "
        "through a function made in it or in a frame below it, or a generator that has not finished."
    )
    has_beliefs = False

    def text(self, histories: Sequence[History], slot: Slot, step: int, width: int) -> str:
        text = _ValueWriter(histories, step, width).text(slot)
        return text[:width] + "…" if len(text) > width + 1 else text

    def code(self, body: str, width: int) -> list[str]:
        lines = []
        for line in _without_inner_bodies(body.splitlines()):
            indent = " " * ((len(line) - len(line.lstrip())) // 2)
            wrapper = textwrap.TextWrapper(
                width, indent, f"{indent}    ", break_long_words=False, break_on_hyphens=False
            )
            lines += wrapper.wrap(line.strip())
        return lines

    def noun(self, item: Item) -> str:
        is_instance = item.kind == "record" and item.title.endswith(" instance")
        return "instance" if is_instance else item.title if item.kind in ("vector", "table") else ""

    def part(self, code: str, item: Item, index: int) -> str:
        label = item.slots[index][0]
        if item.kind == "record":
            return code + label if label.startswith("[") else f"{code}.{label}"
        if item.kind == "table":
            return f"{code}[{label if isinstance(item.keys[index], str) else '…'}]"
        return f"[an element of {code}]" if item.title.endswith("set") else f"{code}[{index}]"

    def can_be_typed(self, text: str) -> bool:
        return "…" not in text and "..." not in text and _literal(text) is not None

    def means(self, given: str, answer: str) -> bool:
        return _literal(given) is not None and _literal(given) == _literal(answer)

    def parent_rule(self, label: str, is_call: bool) -> str:
        if not is_call:
            return f"The parent of the frame of this {label} is the one in which it stands, but never a class body."
        return (
            "The parent is the function's own frame: the one in which its def or lambda was evaluated. "
            "A class body is passed over."
        )


PYTHON: Language = _Python()
