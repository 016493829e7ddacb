"""The text of the Python that is running, and the part of it that each code object and instruction came from."""

from __future__ import annotations

import ast
import linecache
import warnings
from collections.abc import Iterator
from functools import cache
from types import CodeType
from typing import TypeAlias

from ...data.source import Source, Span
from ...library.python.cells import title_of
from ..recordings.mentions import Mention
from .scopes import Region, Regions, body_of

# The first line and byte in it, and the last.
Position: TypeAlias = tuple[int, int, int, int]
_NAMES = {ast.Lambda: "<lambda>", ast.ListComp: "<listcomp>", ast.SetComp: "<setcomp>", ast.DictComp: "<dictcomp>"}
_NAMES[ast.GeneratorExp] = "<genexpr>"


def position_of(node: ast.AST) -> Position | None:
    found = tuple(getattr(node, part, None) for part in ("lineno", "col_offset", "end_lineno", "end_col_offset"))
    return None if None in found else found  # type: ignore[return-value]


def _holds(node: ast.AST, inner: Position) -> bool:
    outer = position_of(node)
    return outer is not None and outer[:2] <= inner[:2] and inner[2:] <= outer[2:]


def _first_line(node: ast.AST) -> int:
    return min(vars(each)["lineno"] for each in [node, *getattr(node, "decorator_list", ())])


class Program(Regions):
    def __init__(self, source: Source) -> None:
        with warnings.catch_warnings(action="ignore"):  # They were given when it was compiled.
            super().__init__(ast.parse(source.text))
        self.source = source
        self._lines = source.text.split("\n")
        self._nodes = {position: node for node in self.around if (position := position_of(node))}
        self._regions: dict[CodeType, Region | None] = {}

    def _offset(self, line: int, byte: int) -> int:
        return self.source.line_starts[line - 1] + len(self._lines[line - 1].encode()[:byte].decode())

    def span(self, node: ast.AST) -> Span:
        position = position_of(node) or (1, 0, 1, 0)
        return Span(self.source, self._offset(*position[:2]), self._offset(*position[2:]))

    def heading(self, node: ast.AST) -> Span:
        """A statement with a body goes by its first line."""
        span = self.span(node)
        has_body = isinstance(node, ast.stmt | ast.ExceptHandler) and hasattr(node, "body") or hasattr(node, "cases")
        return span._replace(end=span.start + len(span.text.partition("\n")[0].rstrip())) if has_body else span

    def node_at(self, position: Position) -> ast.AST | None:
        """The innermost one that holds it."""
        if position not in self._nodes:
            holders = [node for node in self.around if _holds(node, position)]
            if not holders:
                return None
            self._nodes[position] = holders[-1]
        return self._nodes[position]

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        """From the node itself outward."""
        yield node
        while node in self.parents:
            yield (node := self.parents[node])

    def statement(self, node: ast.AST) -> ast.AST:
        """In a lambda, that is its body."""
        for each in self.ancestors(node):
            parent = self.parents.get(each)
            if isinstance(each, ast.stmt | ast.ExceptHandler) or isinstance(parent, ast.Lambda) and parent.body is each:
                return each
        return node

    def region_of(self, code: CodeType) -> Region | None:
        """None for code that Python has made up, as for annotations."""
        if code.co_name == "<module>":
            return self.top
        if code not in self._regions:
            self._regions[code] = self._find(code)
        return self._regions[code]

    def _find(self, code: CodeType) -> Region | None:
        """Of several on one line, it is the innermost of those whose bodies hold most of its instructions."""
        positions = [(line, start, last, end) for line, last, start, end in code.co_positions() if line and end]

        def fit(node: ast.AST) -> tuple[int, int]:
            parts = [node] if self.made[node].is_comprehension else body_of(node)
            held = sum(any(_holds(part, each) for part in parts) for each in positions)  # type: ignore[arg-type]
            return held, -len(self.span(node).text)

        named = [node for node in self.made if getattr(node, "name", _NAMES.get(type(node))) == code.co_name]
        found = [node for node in named if _first_line(node) == code.co_firstlineno]
        return self.made[max(found, key=fit) if len(found) > 1 else found[0]] if found else None

    def mentions(self) -> Iterator[Mention]:
        for node, region in self.around.items():
            if isinstance(node, ast.Name | ast.arg):
                name = node.id if isinstance(node, ast.Name) else node.arg
                span = self.span(node)
                owner = region.owner(region.mangled(name))
                if span.text.startswith(name):
                    yield Mention(
                        span._replace(end=span.start + len(name)), region.mangled(name), owner and id(owner) or 0
                    )


@cache
def _parsed(filename: str, text: str) -> Program | None:
    try:
        return Program(Source(title_of(filename), text))
    except (SyntaxError, ValueError):
        return None


def program_in(filename: str) -> Program | None:
    """None if the text is not known, as for a string given to `exec`."""
    if filename == "<string>":  # Under `python -c`, Python 3.13 would give that command's text.
        return None
    text = "".join(linecache.getlines(filename))
    return _parsed(filename, text) if text else None
