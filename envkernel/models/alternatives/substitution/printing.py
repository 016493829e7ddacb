"""Terms as Scheme text, with one subterm marked."""

from __future__ import annotations

from collections.abc import Callable

from ....data.heap import held_by
from ....data.pretty import MARKS, Marked, Tree, pretty
from ....data.printer import brief, to_text
from ....data.procedures import Procedure
from ....data.values import NIL, Pair, Symbol, Value, Vector, split_list
from .terms import Term

_WIDTH = 96
_LONGEST_DATUM = 400
Path = tuple[int, ...] | None


def _has_procedure(value: Value) -> bool:
    todo, left = [value], _LONGEST_DATUM
    while todo and left:
        value, left = todo.pop(), left - 1
        if isinstance(value, Procedure):
            return True
        todo += list(held_by(value))[:left] if type(value) in (Pair, Vector) else ()
    return False


class Printer:
    """`as_term` gives the term for a procedure found in data."""

    def __init__(self, as_term: Callable[[Value], Term]) -> None:
        self.as_term = as_term

    def text(self, term: Term, path: Path = None) -> str:
        return pretty(self.tree(term, path), _WIDTH)

    def datum(self, value: Value, depth: int = 0) -> Tree:
        if isinstance(value, Procedure):
            term = self.as_term(value)
            return (
                value.signature.name
                if term.kind == "value" and hasattr(value, "signature")
                else brief(value)
                if term.kind == "value"
                else self.tree(term)
            )
        if type(value) in (Pair, Vector) and _has_procedure(value):
            items, end = (value.items, NIL) if type(value) is Vector else split_list(value)
            if depth > 20 or len(items) > _LONGEST_DATUM or type(end) is Pair:
                return "…"
            maker = (
                "vector" if type(value) is Vector else "list" if end is NIL else "cons" if len(items) == 1 else "cons*"
            )
            return [maker, *[self.datum(each, depth + 1) for each in (items if end is NIL else [*items, end])]]
        text = brief(value, _LONGEST_DATUM).replace(MARKS[0], "?").replace(MARKS[1], "?")
        return "'" + text if type(value) in (Pair, Symbol) or value is NIL else text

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
        if kind in ("name", "builtin", "unbound"):
            return str(term.detail)
        if kind in ("value", "data", "else"):
            return (
                self.datum(term.detail)
                if kind == "value"
                else to_text(term.detail, limit=_LONGEST_DATUM)
                if kind == "data"
                else "else"
            )
        parts = [part(index) for index in range(len(term.parts))]
        if kind in ("call", "outside", "clause"):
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
        body, names = self._body(term.parts[-1], last), list(term.names)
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
