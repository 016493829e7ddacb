"""Source text as a tree of pieces, however badly it is written, so that a hint can quote it and mend it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...data.source import Span

_TOKEN = re.compile(
    r"""(?P<skip>;.*|\#\|(?s:.*?)\|\#|^%.*)
    | (?P<piece>(?P<prefix>(?:,@|['`,])*)
        (?: (?P<open>\#?[(\[]) | "(?:[^"\\]|\\.)*+"? | \#\\.[^\s()\[\]]* | [^\s()\[\]";'`,]+ ) | ['`,])
    | (?P<close>[)\]])""",
    re.VERBOSE | re.MULTILINE,
)
_LONGEST_SOURCE = 200_000
_DEEPEST = 100


@dataclass(eq=False)
class Piece:
    """An atom or a list, with any quote or comma before it."""

    span: Span
    parent: Piece | None
    prefix: str = ""
    is_list: bool = False
    parts: list[Piece] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(self.span.text.split())

    @property
    def head(self) -> str:
        return self.parts[0].text if self.parts else ""

    @property
    def is_name(self) -> bool:
        return not self.is_list and not re.match(r"""['`,"#]|[-+]?\.?\d[\d./e]*$""", self.text)

    def sibling(self, offset: int) -> Piece | None:
        parts = self.parent.parts if self.parent else [self]
        index = parts.index(self) + offset
        return parts[index] if 0 <= index < len(parts) else None

    def outward(self) -> Iterator[Piece]:
        """This piece and the lists around it, up to its top-level form."""
        piece = self
        while piece.parent:
            yield piece
            piece = piece.parent

    def inward(self) -> Iterator[Piece]:
        """This piece and all inside it, in the order of the text."""
        todo = [self]
        while todo:
            yield (piece := todo.pop())
            todo += reversed(piece.parts)


def piece_at(span: Span) -> Piece | None:
    """The innermost piece that holds the start of `span`. A stray closing parenthesis counts as an atom."""
    source = span.source
    if len(source.text) > _LONGEST_SOURCE:
        return None
    lists = [Piece(Span(source, 0, len(source.text)), None, is_list=True)]
    found = None
    for match in _TOKEN.finditer(source.text):
        if match["close"] and len(lists) > 1:
            closed = lists.pop()
            closed.span = closed.span._replace(end=match.end())
            found = closed if match.start() == span.start else found
        elif not match["skip"]:
            end = len(source.text) if match["open"] else match.end()
            piece = Piece(Span(source, match.start(), end), lists[-1], match["prefix"] or "", bool(match["open"]))
            lists[-1].parts.append(piece)
            found = piece if match.start() <= span.start < match.end() else found
            if piece.is_list:
                lists.append(piece)
            if len(lists) > _DEEPEST:
                return None
    return found


def call(*parts: Piece | str) -> str:
    return f"({' '.join(part if isinstance(part, str) else part.text for part in parts)})"
