"""`quasiquote`, as calls of the built-in list makers."""

from __future__ import annotations

from ...data.values import NIL, Pair, Value, Vector
from ..core import Const, Node
from ..datum import Form, elements, plain
from ..expander import Expander, Use, is_keyword
from .registry import special

_LEVEL_CHANGE = {"unquote": -1, "unquote-splicing": -1, "quasiquote": 1}


def _marker(use: Use, datum: Value) -> str | None:
    """The keyword, if `datum` is `(unquote x)` or the like."""
    if not (isinstance(datum, Pair) and isinstance(datum.cdr, Pair) and datum.cdr.cdr is NIL):
        return None
    return next((word for word in _LEVEL_CHANGE if is_keyword(datum.car, word, use.scope)), None)


def _build(expander: Expander, use: Use, form: Form, level: int) -> Node:
    datum = form.datum
    if isinstance(datum, Vector):
        items = _sequence(expander, use, [Form(item, form.span) for item in datum.items], Const(NIL), level)
        return expander.call("list->vector", [items], form)
    if not isinstance(datum, Pair):
        return Const(plain(datum))
    parts, end = elements(form)
    marker = _marker(use, datum)
    if marker and level + _LEVEL_CHANGE[marker] == 0:
        if marker != "unquote":
            raise use.error(",@ needs a list around it to splice into", form)
        return expander.expand(parts[1], use.scope)
    if marker:
        return _sequence(expander, use, parts, Const(NIL), level + _LEVEL_CHANGE[marker])
    if isinstance(end, Pair):
        raise use.error("the template is circular", form)
    last_two = datum
    for _ in parts[2:]:
        last_two = last_two.cdr
    if _marker(use, last_two):  # (a . ,b) reads as (a unquote b).
        parts = parts[:-2]
        end = last_two
    return _sequence(expander, use, parts, _build(expander, use, Form(end, form.span), level), level)


def _sequence(expander: Expander, use: Use, parts: list[Form], tail: Node, level: int) -> Node:
    pieces = []
    for part in parts:
        splices = level == 1 and _marker(use, part.datum) == "unquote-splicing"
        node = expander.expand(elements(part)[0][1], use.scope) if splices else _build(expander, use, part, level)
        pieces.append(("append" if splices else "cons", node, part))
    for maker, node, part in reversed(pieces):
        tail = expander.call(maker, [node, tail], part)
    return tail


@special("(quasiquote template)", "Like quote, but parts after , or ,@ are evaluated. Written with a backquote.", 1, 1)
def _quasiquote(expander: Expander, use: Use) -> Node:
    return _build(expander, use, use.parts[0], 1)
