"""Where the program's text mentions a variable, and which `lambda` or `let` binds it there."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ...data.atoms import symbol_text
from ...data.frames import Scope, Toplevel
from ...data.source import Span
from ...data.values import Symbol
from ...syntax.core import Assign, Lambda, Let, Loop, Node, Ref, walk
from ...syntax.expander import resolve
from ...syntax.tokens import scan


class Mention(NamedTuple):
    """`scope` is the `Item.scope` of the frames that bind it."""

    span: Span
    name: str
    scope: int


def scope_number(scope: Scope) -> int:
    return id(scope.origin) if scope.parent else 0


def _candidates(node: Node) -> Iterator[tuple[Span | None, Symbol, Scope]]:
    if isinstance(node, Ref):
        yield node.span, node.name, node.scope
    elif isinstance(node, Assign):
        target = node.target
        span = node.target.span
        if node.defines and node.span:
            words = (token for token in scan(node.span.source, node.span.start) if token.kind == "word")
            span = next((word.span for word in islice(words, 1, 2)), span)  # The word after the keyword.
        yield span, target.name, target.scope
    elif isinstance(node, Lambda | Let | Loop):
        yield from ((span, name, node.scope) for name, span in node.scope.written)


def mentions_in(trees: Iterable[Node], top: Toplevel) -> tuple[Mention, ...]:
    found: dict[Span, Mention] = {}
    for node in (node for tree in trees for node in walk(tree)):
        for span, symbol, scope in _candidates(node):
            name = symbol_text(symbol.name)
            home = resolve(symbol, scope)[1]
            # What a macro inserts has the place of the macro's use, where other text stands.
            is_written = span and span.end - span.start == len(name) and span.text == name
            if span and is_written and home.visible and (home.parent or home is top):
                found.setdefault(span, Mention(span, name, scope_number(home)))
    return tuple(found.values())


class Trees:
    """The pieces of code that a run has entered, none of them inside an earlier one."""

    def __init__(self) -> None:
        self.roots: list[Node] = []
        self._inside: set[Node] = set()

    def add(self, node: Node) -> None:
        if node not in self._inside:
            self.roots.append(node)
            self._inside.update(walk(node))
