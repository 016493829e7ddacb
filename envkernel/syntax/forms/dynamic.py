"""Forms that put off or surround the evaluation of their parts. Each hands a thunk to a built-in."""

from __future__ import annotations

from ...data.frames import Environment, Scope
from ...data.values import FALSE, String, Symbol, intern
from ..core import Call, Const, Lambda, Let, Node, Ref, text_of
from ..datum import Form
from ..expander import Expander, Use, sequence
from .basic import assignment
from .binding import bindings_in
from .conditionals import cond_clauses
from .registry import body_in_place, list_in, name_in, new_scope, special, with_temporary


def later(expander: Expander, use: Use, form: Form) -> Lambda:
    thunk = expander.thunk(use.scope, lambda inner: expander.expand(form, inner))
    thunk.written_body = [form]
    if use.special.name in ("delay", "delay-force", "cons-stream", "stream-cons"):
        thunk.scope.label = "promise"
    return thunk


@special("(delay expression)", "A promise to evaluate the expression, once, when it is forced.", 1, 1)
@special("(delay-force expression)", "Like (delay (force expression)), in constant space.", 1, 1)
def _delay(expander: Expander, use: Use) -> Node:
    return expander.call(f"%{use.special.name}", [later(expander, use, use.parts[0])], use.form)


@special("(cons-stream first rest)", "A pair of the first value and a promise of the rest.", 2, 2)
def _cons_stream(expander: Expander, use: Use) -> Node:
    first = expander.expand(use.parts[0], use.scope)
    return expander.call(
        "cons", [first, expander.call("%delay", [later(expander, use, use.parts[1])], use.form)], use.form
    )


def body_thunk(expander: Expander, use: Use, scope: Scope, start: int = 1) -> Node:
    return expander.thunk(scope, lambda inner: body_in_place(expander, use.parts[start:], inner, use.special.name))


def pairs_and_body(expander: Expander, use: Use) -> list[Node]:
    """For a form like `parameterize`: a list of a pair of values for each row, and a thunk."""
    rows = bindings_in(use, use.parts[0])
    pairs = [expander.call("cons", expander.expand_all(row, use.scope), use.form) for row in rows]
    return [expander.call("list", pairs, use.form), body_thunk(expander, use, use.scope)]


@special("(parameterize ((parameter value) ...) body ...)", "Gives parameters other values while the body runs.", 2)
def _parameterize(expander: Expander, use: Use) -> Node:
    return expander.call("%parameterize", pairs_and_body(expander, use), use.form)


@special("(fluid-let ((name value) ...) body ...)", "Assigns to existing variables while the body runs.", 2)
def _fluid_let(expander: Expander, use: Use) -> Node:
    bindings = bindings_in(use, use.parts[0])
    values = [expander.expand(value, use.scope) for _, value in bindings]
    saved = Scope(use.scope, "hidden")
    others = [Form(Symbol("other"), None) for _ in bindings]
    for other in others:
        saved.add_parameter(other.datum)

    def swap(name: Form, other: Form, scope: Scope) -> Node:
        name_in(use, name)
        current = expander.expand(name, scope)
        current.form = None
        return with_temporary(
            current,
            scope,
            lambda old, inner: sequence(
                [assignment(use, name, Ref(other.datum, inner), inner), assignment(use, other, old(inner), inner)]
            ),
        )

    def swap_all(scope: Scope) -> Node:
        return sequence([swap(name, other, scope) for (name, _), other in zip(bindings, others, strict=True)])

    thunks = [expander.thunk(saved, swap_all), body_thunk(expander, use, saved), expander.thunk(saved, swap_all)]
    return Let(saved, values, expander.call("dynamic-wind", thunks, use.form))


@special("(guard (name clause ...) body ...)", "Runs the body; what it raises is bound and tried by cond clauses.", 2)
def _guard(expander: Expander, use: Use) -> Node:
    name, *clauses = list_in(use, use.parts[0], "a name and clauses", 1)
    hidden = Scope(use.scope, "hidden")
    hidden.add_parameter(raised := Symbol("raised"))
    hidden.add_parameter(again := Symbol("raise-again"))
    scope = new_scope(use, hidden, "guard", [name])
    choice = cond_clauses(expander, use, clauses, scope, lambda inner: Call([Ref(again, inner)]))
    handler = Lambda(hidden, False, Let(scope, [Ref(raised, hidden)], choice))
    return expander.call("%guard", [body_thunk(expander, use, use.scope), handler], use.form)


@special("(check expression expected)", "Shows a pass if the two are equal?, else both values; the cell goes on.", 0)
@special("(check! expression expected)", "Like check, but a miss is an error, so that a grader sees it.", 0)
def _check(expander: Expander, use: Use) -> Node:
    """Programs often have a `check` of their own, defined after its callers. `%check` then calls that one,
    except in a grader's cell."""
    thunks: list[Node] = [later(expander, use, part) for part in use.parts]
    text = text_of(use.parts[0]) if use.parts else ""
    keyword = intern(use.special.name)
    top = use.scope.top
    labels: list[Node] = [Const(keyword), Const(FALSE if keyword in top.borrowed else Environment(top.frame))]
    return expander.call("%check", [*labels, Const(String(text)), *thunks], use.form)
