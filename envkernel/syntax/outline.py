"""Source text as a tree of fragments, however badly it is written: for hints, for laying out code, and for help."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from ..data.source import Source, Span
from .tokens import scan

_LONGEST_SOURCE = 200_000
_DEEPEST = 100


@dataclass(eq=False)
class Fragment:
    """An atom or a list, with any quote or comma before it. A list that is never closed runs to the end."""

    span: Span
    parent: Fragment | None
    prefix: str = ""
    opener: str = ""
    closer: str = ""
    parts: list[Fragment] = field(default_factory=list)

    @property
    def is_list(self) -> bool:
        return bool(self.opener)

    @cached_property
    def starts_line(self) -> bool:
        return not self.span.line_text[: self.span.column].strip()

    @cached_property
    def text(self) -> str:
        """On one line, and without comments."""
        if not self.is_list:
            return self.span.text if self.span.text.startswith('"') else " ".join(self.span.text.split())
        return f"{self.prefix}{self.opener}{' '.join(part.text for part in self.parts)}{self.closer}"

    @property
    def is_call(self) -> bool:
        """Or a special form, or a clause."""
        return self.opener in ("(", "[") and not self.prefix

    @property
    def head(self) -> str:
        return self.parts[0].text if self.parts else ""

    @property
    def is_name(self) -> bool:
        return not self.is_list and not re.match(r"""['`,"#]|[-+]?\.?\d[\d./e]*$""", self.text)

    def sibling(self, offset: int) -> Fragment | None:
        parts = self.parent.parts if self.parent else [self]
        index = parts.index(self) + offset
        return parts[index] if 0 <= index < len(parts) else None

    def outward(self) -> Iterator[Fragment]:
        """This fragment and the lists around it, up to its top-level form."""
        fragment = self
        while fragment.parent:
            yield fragment
            fragment = fragment.parent

    def inward(self) -> Iterator[Fragment]:
        """This fragment and all inside it, in the order of the text."""
        todo = [self]
        while todo:
            yield (fragment := todo.pop())
            todo += reversed(fragment.parts)


def outline(source: Source, skips_magics: bool = False) -> Fragment:
    """Its parts are the top-level forms, or none if the text is too large. A stray `)` counts as an atom."""
    whole = Span(source, 0, len(source.text))
    root = around = Fragment(whole, None)
    depth = 0
    for kind, text, span in scan(source, skips_magics=skips_magics):
        if depth > _DEEPEST or whole.end > _LONGEST_SOURCE:
            return Fragment(whole, None)
        if kind == "close" and around.parent:
            around.closer = text
            around.span = around.span._replace(end=span.end)
            around = around.parent
            depth -= 1
            continue
        last = around.parts[-1] if around.parts else None
        if last and last.span.end == span.start and last.span.text == last.prefix:
            fragment = last
        else:
            fragment = Fragment(span, around)
            around.parts.append(fragment)
        fragment.span = fragment.span._replace(end=whole.end if kind == "open" else span.end)
        if kind == "prefix":
            fragment.prefix += text
        elif kind == "open":
            fragment.opener = text
            around = fragment
            depth += 1
    return root


@lru_cache(maxsize=32)
def outline_of(source: Source) -> Fragment:
    """Of a cell or a file that has been run."""
    return outline(source, skips_magics=True)


def fragment_at(span: Span) -> Fragment | None:
    """The innermost fragment that holds the start of `span`."""
    found = None
    parts = outline_of(span.source).parts
    while inner := next((each for each in parts if each.span.start <= span.start < each.span.end), None):
        found = inner
        parts = inner.parts
    return found


def call(*parts: Fragment | str) -> str:
    return f"({' '.join(part if isinstance(part, str) else part.text for part in parts)})"
