"""Program text, and positions in it."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from .dialects import Dialect


def unix_lines(text: str) -> str:
    return re.sub("\r\n?", "\n", text)


@dataclass(eq=False)
class Source:
    """`name` is what errors call it, such as "cell 3". A file also has its `path`.

    `dialect` is that of its `#lang` line, or else of where it is read. If that is not the dialect of the top level
    that runs it, `borrowed` has the top level of each built-in name that it must find elsewhere.
    """

    name: str
    text: str
    path: Path | None = None
    dialect: Dialect | None = None
    names_dialect: bool = False
    borrowed: dict[Any, Any] = field(default_factory=dict)

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        """Counted from 1."""
        return bisect_right(self.source.line_starts, self.start)

    @property
    def column(self) -> int:
        """Counted from 0."""
        return self.start - self.source.line_starts[self.line - 1]

    @property
    def line_text(self) -> str:
        end = self.source.text.find("\n", self.start)
        return self.source.text[self.start - self.column : None if end < 0 else end]

    @property
    def dedented(self) -> str:
        """The text, with its later lines moved left as far as its first is."""
        return re.sub(rf"\n[ \t]{{0,{min(self.column, 200)}}}", "\n", self.text)
