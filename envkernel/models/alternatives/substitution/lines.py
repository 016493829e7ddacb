"""The lines of a substitution: the first steps, and the last one."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....data.errors import LimitError
from ....data.pretty import MARKS
from .printing import Path
from .rewriting import CONDITIONALS, Rewriter
from .terms import Term

_MOST_TEXT = 300_000


class Rewrite(NamedTuple):
    """One line: the text before, in and after the part being reduced, and what is done to it."""

    before: str
    marked: str
    after: str
    note: str
    deciding: bool = False  # Whether the step only works toward a conditional's choice.
    shaping: int = 0  # 2 for a recursive call or an operation that has waited for one; 1 for any other call.


def _is_deciding(term: Term, path: tuple[int, ...]) -> bool:
    inside = False
    for index in path:
        inside = inside or term.kind in CONDITIONALS
        term = term.parts[index]
    return inside or term.kind in CONDITIONALS


class Transcript:
    def __init__(self, rewriter: Rewriter, most: int) -> None:
        self.rewriter = rewriter
        self.most = most
        self.written: list[Rewrite] = []
        self.left_out = 0
        self._size = 0
        self._latest: tuple[Term, Path] | None = None  # If it was left out.
        self._seen: dict[tuple[str, int, int], int] = {}
        self._waiting: set[tuple[int, ...]] = set()  # The path of each part that has had a recursive call inside it.

    def add(self, term: Term, path: Path) -> None:
        """`path` leads to the part that is reduced next, if any."""
        if len(self.written) >= self.most or self._size > _MOST_TEXT:
            self.left_out += 1
            self._latest = (term, path)
            return
        text = self._write(term, path)
        self._size += len(text)
        number = len(self.written) - 1
        first = self._seen.setdefault((text, term.size, len(self.rewriter.known.lifted)), number)
        # Forcing a promise changes what the same text will do, and a shortened text is not the whole term.
        if first != number and not re.search(r"…|#<|\{|delay|cons-stream|stream-cons", text):
            raise LimitError(f"The term repeats: it is that of step {first} again, so the rewriting would never end")

    def explain(self, note: str) -> None:
        if not self.left_out:
            self.written[-1] = self.written[-1]._replace(note=note)

    def end(self) -> None:
        if self._latest:
            self._write(*self._latest)
            self.left_out -= 1

    def _write(self, term: Term, path: Path) -> str:
        text = self.rewriter.printer.text(term, path)
        before, _, rest = text.partition(MARKS[0])
        marked, _, after = rest.partition(MARKS[1])
        line = Rewrite(before, marked, after, "")
        if path is not None:
            line = line._replace(deciding=_is_deciding(term, path), shaping=self._shaping(term, path))
        self.written.append(line)
        return text

    def _shaping(self, term: Term, path: tuple[int, ...]) -> int:
        known = self.rewriter.known
        has_waited = path in self._waiting
        self._waiting.discard(path)
        for index in path:
            term = term.parts[index]
        operator = term.parts[0] if term.kind == "call" else None
        if operator and operator.kind == "name" and known.is_recursive(operator.detail):
            self._waiting.update(path[:end] for end in range(len(path)))
            return 2
        if operator is None or has_waited:
            return 2 if operator else 0
        return int(operator.kind == "lambda" or (operator.kind == "name" and bool(known.text_of(operator.detail))))
