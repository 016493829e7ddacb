"""Terms as Scheme text, with one subterm marked."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from ....data.heap import held_by
from ....data.pretty import MARKS, Marked, Tree, pretty
from ....data.printer import glimpse, to_text
from ....data.procedures import Procedure, signature_of
from ....data.values import NIL, Pair, Symbol, Value, Vector, intern, split_list
from .definitions import Definitions
from .terms import Term

_WIDTH = 96
_LONGEST_DATUM = 400
_DEEPEST = 20
_DEEPEST_PROCEDURE = 3
Path = tuple[int, ...] | None


def procedures_in(value: Value) -> list[Value]:
    """Those in as much of the data as is printed."""
    found = []
    todo = [value]
    left = _LONGEST_DATUM
    while todo and left:
        value = todo.pop()
        left = left - 1
        if isinstance(value, Procedure):
            found.append(value)
        elif type(value) in (Pair, Vector):
            todo += islice(held_by(value), left)
    return found


def _source_tree(datum: Value, depth: int = 0) -> Tree:
    items, end = split_list(datum)
    if type(datum) is not Pair or end is not NIL or depth > _DEEPEST:
        return to_text(datum, limit=_LONGEST_DATUM)
    if len(items) == 2 and items[0] is intern("quote"):
        return "'" + to_text(items[1], limit=_LONGEST_DATUM)
    return [_source_tree(each, depth + 1) for each in items]


class Printer:
    def __init__(self, known: Definitions) -> None:
        self.known = known
        self._entered: set[Value] = set()  # The procedures being written out. One may hold itself through data.

    def builtin(self, name: str) -> str:
        return name if self.known.is_builtin(name) else f"#<built-in {name}>"

    def text(self, term: Term, path: Path = None) -> str:
        return pretty(self.tree(term, path), _WIDTH)

    def datum(self, value: Value, depth: int = 0) -> Tree:
        if isinstance(value, Procedure):
            term = self.known.as_term(value)
            if term.kind != "value" and value not in self._entered and len(self._entered) < _DEEPEST_PROCEDURE:
                self._entered.add(value)
                tree = self.tree(term)
                self._entered.remove(value)
                return tree
            name = getattr(signature_of(value), "name", "")
            return self.builtin(name) if name and self.known.runtime.builtin(name) is value else glimpse(value)
        if type(value) in (Pair, Vector) and procedures_in(value):
            items, end = (value.items, NIL) if type(value) is Vector else split_list(value)
            if depth > _DEEPEST or len(items) > _LONGEST_DATUM or type(end) is Pair:
                return "…"
            maker = (
                "vector" if type(value) is Vector else "list" if end is NIL else "cons" if len(items) == 1 else "cons*"
            )
            return [
                self.builtin(maker),
                *[self.datum(each, depth + 1) for each in (items if end is NIL else [*items, end])],
            ]
        text = glimpse(value, _LONGEST_DATUM).replace(MARKS[0], "?").replace(MARKS[1], "?")
        is_stream = text.startswith("{")
        return "'" + text if (type(value) in (Pair, Symbol) and not is_stream) or value is NIL else text

    def tree(self, term: Term, path: Path = None) -> Tree:
        tree = self._shape(term, lambda i: self.tree(term.parts[i], path[1:] if path and path[0] == i else None))
        if path != ():
            return tree
        return MARKS[0] + tree + MARKS[1] if isinstance(tree, str) else Marked(tree)

    def _body(self, term: Term, tree: Tree) -> list[Tree]:
        """A body's forms, without the wrapping that they need when they stand alone."""
        if term.kind not in ("begin", "block") or isinstance(tree, str | Marked):
            return [tree]
        return tree[1:] if term.kind == "begin" else tree[2:]

    def _shape(self, term: Term, part: Callable[[int], Tree]) -> Tree:
        kind = term.kind
        if kind in ("name", "else"):
            return str(term.detail or kind)
        if kind == "builtin":
            return self.builtin(term.detail)
        if kind == "value":
            return self.datum(term.detail)
        if kind == "data":
            return to_text(term.detail, limit=_LONGEST_DATUM)
        parts = [part(index) for index in range(len(term.parts))]
        if kind == "force" or (kind == "delay" and term.detail):
            return parts[0]
        if kind == "cons-stream":
            return [term.detail or kind, *parts]
        if kind == "outside":  # What would have been put into it stands around it instead.
            put: list[Tree] = [[old, new] for old, new in zip(term.detail.names, parts, strict=True) if old != new]
            return ["let", put, _source_tree(term.detail.datum)] if put else _source_tree(term.detail.datum)
        if kind in ("call", "clause"):
            return [parts[0], "=>", *parts[1:]] if kind == "clause" and term.detail else parts
        if kind == "block":
            return ["let", [], *parts]
        if (
            kind == "define"
            and term.parts[1].kind == "lambda"
            and isinstance(parts[1], list)
            and isinstance(parts[1][1], list)
        ):
            return ["define", [parts[0], *parts[1][1]], *parts[1][2:]]
        if not (term.names or kind in ("lambda", "let", "letrec")):
            return [kind, *parts]
        *values, last = parts
        body = self._body(term.parts[-1], last)
        names = list(term.names)
        if kind == "lambda":
            formals: Tree = [*names[:-1], ".", names[-1]] if term.detail else [*names]
            return ["lambda", names[0] if term.detail and len(names) == 1 else formals, *body]
        if kind == "letrec":
            return [term.detail, [[self.tree(each) for each in row.parts] for row in term.parts[:-1]], *body]
        loop = [names.pop(0)] if kind == "named let" else []
        rows: list[Tree] = [[each, value] for each, value in zip(names, values, strict=True)]
        if kind == "let*" and term.detail and isinstance(last, list):
            return ["let*", [*rows, *last[1]], *last[2:]]
        return ["let*" if kind == "let*" else "let", *loop, rows, *body]
