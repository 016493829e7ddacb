"""`for` and its kin. Each turn has one frame, which binds just the names that the user wrote."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ....data.frames import Scope
from ....data.values import FALSE, NIL, TRUE, UNSPECIFIED, Label, Symbol, Value, intern, label
from ....syntax.core import Begin, Const, If, Lambda, Let, Node, Ref
from ....syntax.datum import Form
from ....syntax.expander import Expander, Use
from ....syntax.forms.binding import bindings_in
from ....syntax.forms.registry import Temporary, body_in_place, list_in, new_scope, with_temporary
from .table import layer


class _Kind(NamedTuple):
    """Names of built-ins: `adds` takes the body's value and the result so far, and `enough` ends the loop early."""

    doc: str
    start: Value
    adds: str = ""
    enough: str = ""
    finish: str = ""


_KINDS = {
    "": _Kind("Runs the body with each name bound to the elements of its sequence in turn.", UNSPECIFIED),
    "/list": _Kind("Like for, giving a list of the body's values.", NIL, "cons", finish="reverse"),
    "/sum": _Kind("Like for, giving the sum of the body's values.", 0, "+"),
    "/product": _Kind("Like for, giving the product of the body's values.", 1, "*"),
    "/or": _Kind("Like for, giving the body's first true value.", FALSE, enough="values"),
    "/and": _Kind("Like for, giving #f as soon as the body does.", TRUE, enough="not"),
    "/fold": _Kind("Like for, with more names, which are bound to the body's last values.", None),
}
_WHEN = label("when")
_UNLESS = label("unless")


class _ForLoop:
    def __init__(self, expander: Expander, use: Use, kind: _Kind) -> None:
        self.expander = expander
        self.use = use
        self.kind = kind
        self.is_nested = use.special.name.startswith("for*")
        is_fold = kind.start is None
        self.folded = bindings_in(use, use.parts[0]) if is_fold else []
        self.clauses, *self.body = use.parts[is_fold:]

    def _call(self, name: str, *operands: Node) -> Node:
        return self.expander.call(name, list(operands), self.use.form, "racket")

    def whole(self) -> Node:
        scope = self.use.scope
        starts = [self.expander.expand(value, scope) for _, value in self.folded]
        start = self._call("values", *starts) if self.kind.start is None else Const(self.kind.start)
        clauses = list_in(self.use, self.clauses, "a list of clauses")
        node = with_temporary(start, scope, lambda result, inner: self._level(clauses, result, inner))
        return self._call(self.kind.finish, node) if self.kind.finish else node

    def _level(self, clauses: list[Form], result: Temporary, scope: Scope) -> Node:
        """The first clauses go side by side, up to a keyword. The others run inside each of their turns."""
        size = next((index for index, each in enumerate(clauses) if type(each.datum) is Label), len(clauses))
        size = min(size, 1) if self.is_nested else size
        rows = [list_in(self.use, each, "a clause such as (i 10)", 2, 2) for each in clauses[:size]]
        if not rows:
            return self._turn([], [], clauses, result, scope)
        sequences = [self.expander.expand(sequence, scope) for _, sequence in rows]
        hidden = Scope(scope, "hidden")
        so_far, *elements = parameters = [Symbol("temporary") for _ in range(1 + size)]
        for each in parameters:
            hidden.add_parameter(each)
        values: list[Node] = [Ref(each, hidden) for each in elements]
        turn = self._turn([name for name, _ in rows], values, clauses[size:], lambda at: Ref(so_far, at), hidden)
        enough = self.expander.around.builtin(self.kind.enough) if self.kind.enough else FALSE
        return self._call("%turns", Lambda(hidden, False, turn), result(scope), Const(enough), *sequences)

    def _turn(self, names: list[Form], values: list[Node], rest: list[Form], result: Temporary, outer: Scope) -> Node:
        count = len(self.folded)
        for index, (name, _) in enumerate(self.folded):
            spread = self._call("%spread", Const(intern("for/fold")), Const(count), Const(0), result(outer))
            names.append(name)
            values.append(self._call("vector-ref", spread, Const(index)))
        if not names:
            return self._inside(rest, result, outer)
        scope = new_scope(self.use, outer, "for", names, self.use.special.name)
        node = Let(scope, values, self._inside(rest, result, scope))
        node.span = self.use.form.span
        return node

    def _inside(self, clauses: list[Form], result: Temporary, scope: Scope) -> Node:
        if not clauses:
            value = body_in_place(self.expander, self.body, scope, self.use.special.name + " body")
            if self.kind.adds:
                return self._call(self.kind.adds, value, result(scope))
            return Begin([value, result(scope)]) if self.kind.start is UNSPECIFIED else value
        word = clauses[0].datum
        if type(word) is not Label:
            return self._level(clauses, result, scope)
        if word not in (_WHEN, _UNLESS) or len(clauses) < 2:
            raise self.use.error("the keywords are #:when and #:unless, each followed by a test", clauses[0])
        test = self.expander.expand(clauses[1], scope)
        inner = self._inside(clauses[2:], result, scope)
        return If(test, inner, result(scope)) if word is _WHEN else If(test, result(scope), inner)


def _expander_of(kind: _Kind) -> Callable[[Expander, Use], Node]:
    return lambda expander, use: _ForLoop(expander, use, kind).whole()


for _suffix, _kind in _KINDS.items():
    _parts = ("((name start) ...) " if _kind.start is None else "") + "((name sequence) ...) body ..."
    _least = 3 if _kind.start is None else 2
    _nested = f"Like for{_suffix}, with each clause inside those before it."
    layer.special(f"(for{_suffix} {_parts})", _kind.doc, _least)(_expander_of(_kind))
    layer.special(f"(for*{_suffix} {_parts})", _nested, _least)(_expander_of(_kind))
