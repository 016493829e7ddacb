"""How values and code print in a recording. One value is named in many steps, and is printed once."""

from __future__ import annotations

from collections import defaultdict

from ...data.printer import brief, cut_short, glimpse, to_text
from ...data.procedures import Closure, Primitive
from ...data.values import Pair, Symbol, Value, Vector
from ...syntax.core import Node, text_of
from .sentences import excerpt

LONGEST_WRITTEN = 300
_WIDEST = 60
_REMEMBERED = frozenset((Pair, Vector, Symbol, Closure, Primitive))


class Glimpses:
    def __init__(self) -> None:
        self._starts: dict[Value, str] = {}
        self._written: dict[Value, str] = {}
        self._values: dict[tuple[Value, int], str] = {}
        self._codes: dict[int, dict[Node, str]] = defaultdict(dict)  # By width.

    def forget_values(self) -> None:
        """To be called whenever data may have changed."""
        self._starts.clear()
        self._written.clear()
        self._values.clear()

    def value(self, value: Value, width: int = _WIDEST) -> str:
        if type(value) not in _REMEMBERED:
            return brief(value, width, True)
        text = self._values.get((value, width))
        if text is None:
            if value not in self._starts:
                self._starts[value] = to_text(value, limit=_WIDEST, reveal=True)
            start = self._starts[value]
            has_label = "#0=" in start  # A shorter text may end before the cycle closes, and then has none.
            text = glimpse(value, width) if has_label else cut_short(value, start, width)
            self._values[value, width] = text
        return text

    def written(self, value: Value) -> str:
        """As `write` has it, which does not show how much of a stream is forced."""
        if type(value) not in _REMEMBERED:
            return to_text(value, limit=LONGEST_WRITTEN)
        if value not in self._written:
            self._written[value] = to_text(value, limit=LONGEST_WRITTEN)
        return self._written[value]

    def code(self, node: Node, width: int = _WIDEST) -> str:
        """Empty if the user did not write the node."""
        text = self._codes[width].get(node)
        if text is None:
            text = self._codes[width][node] = excerpt(text_of(node.form), width) if node.form else ""
        return text
