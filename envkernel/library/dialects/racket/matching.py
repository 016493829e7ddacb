"""`match` and its kin. A clause that fits gets one frame, which binds its pattern's variables."""

from __future__ import annotations

from typing import Any

from ....data.errors import ProgramError
from ....data.frames import Scope
from ....data.printer import count
from ....data.procedures import Primitive, Signature
from ....data.values import FALSE, UNSPECIFIED, Symbol, Value, intern, label, make_list
from ....syntax.core import Begin, Call, Const, If, Let, Node
from ....syntax.datum import Form
from ....syntax.expander import Expander, Use
from ....syntax.forms.binding import bindings_in
from ....syntax.forms.registry import Temporary, body_in_place, list_in, new_scope, with_temporary
from ....syntax.forms.rewriting import Sketch, rewriting
from ...records import is_instance
from .patterns import MatchPattern
from .table import layer

_HERE: dict[str, Any] = {"layer": "racket", "into": layer.specials}


@layer.builtin("%opener")
def _opener(kind: Value, size: int) -> Value:
    """A procedure that gives a list of the struct's fields, or #f for anything else."""
    if size != len(kind.field_names):
        raise ProgramError(
            f"match: {kind.name} has {count(len(kind.field_names), 'field')}, but its pattern has {size}"
        )

    def fields(_: object, value: Value) -> Value:
        return make_list(value.fields[:size]) if is_instance(value, kind) else FALSE

    return Primitive(Signature("%fields", "struct", 1, 1), fields)


def _no_match(expander: Expander, use: Use, subject: Node) -> Node:
    return expander.call("%no-match", [Const(intern(use.special.name)), subject], use.form, "racket")


def _values(expander: Expander, use: Use, pattern: MatchPattern, found: Temporary, scope: Scope) -> list[Node]:
    return [expander.call("vector-ref", [found(scope), Const(index)], use.form) for index in range(len(pattern.names))]


def _clauses(expander: Expander, use: Use, clauses: list[Form], subject: Temporary, scope: Scope) -> Node:
    if not clauses:
        return _no_match(expander, use, subject(scope))
    written, *body = list_in(use, clauses[0], "a pattern and a body", 2)
    pattern = MatchPattern(expander, use, written)
    has_test = body[0].datum is label("when")
    if has_test and len(body) < 3:
        raise use.error("a test and a body must follow #:when", clauses[0])

    def later_clauses(inner: Scope) -> Node:
        return _clauses(expander, use, clauses[1:], subject, inner)

    def taken(found: Temporary, outer: Scope, give_up: Temporary | None) -> Node:
        inner = new_scope(use, outer, "match", pattern.names) if pattern.names else outer
        if give_up:
            then = body_in_place(expander, body[2:], inner, "match")
            node: Node = If(expander.expand(body[1], inner), then, Call([give_up(inner)]))
        else:
            node = expander.body(body, inner) if pattern.names else body_in_place(expander, body, inner, "match")
        if pattern.names:
            node = Let(inner, _values(expander, use, pattern, found, outer), node)
            node.span = written.span
        return node

    def choose(found: Temporary, inner: Scope) -> Node:
        if not has_test:
            return If(found(inner), taken(found, inner, None), later_clauses(inner))
        return with_temporary(
            expander.thunk(inner, later_clauses),
            inner,
            lambda give_up, at: If(found(at), taken(found, at, give_up), Call([give_up(at)])),
        )

    return with_temporary(pattern.attempt(subject(scope), scope), scope, choose)


@layer.special("(match value (pattern body ...) ...)", "Takes the first clause whose pattern fits the value.", 1)
def _match(expander: Expander, use: Use) -> Node:
    value = expander.expand(use.parts[0], use.scope)
    return with_temporary(
        value, use.scope, lambda subject, inner: _clauses(expander, use, use.parts[1:], subject, inner)
    )


def _defined(expander: Expander, use: Use) -> list[Symbol]:
    return [name.datum for name in MatchPattern(expander, use, use.parts[0]).names]


@layer.special("(match-define pattern value)", "Defines the pattern's variables.", 2, 2, declare=_defined)
def _match_define(expander: Expander, use: Use) -> Node:
    pattern = MatchPattern(expander, use, use.parts[0])

    def attempt(subject: Temporary, scope: Scope) -> Node:
        def define_all(found: Temporary, inner: Scope) -> Node:
            check = If(found(inner), None, _no_match(expander, use, subject(inner)))
            rows = zip(pattern.names, _values(expander, use, pattern, found, inner), strict=True)
            definitions = [expander.define(name.datum, value, use._replace(scope=inner)) for name, value in rows]
            return Begin([check, *definitions, Const(UNSPECIFIED)])

        return with_temporary(pattern.attempt(subject(scope), scope), scope, define_all)

    return with_temporary(expander.expand(use.parts[1], use.scope), use.scope, attempt)


@rewriting("(match-let ((pattern value) ...) body ...)", "Like let, with a pattern for each name.", 2, **_HERE)
def _match_let(use: Use) -> list[Sketch]:
    rows = bindings_in(use, use.parts[0])
    return [["match", ["list", *(value for _, value in rows)], [["list", *(each for each, _ in rows)], *use.parts[1:]]]]


@rewriting("(match-lambda (pattern body ...) ...)", "A procedure that matches its one argument.", 0, **_HERE)
def _match_lambda(use: Use) -> list[Sketch]:
    argument = Symbol("argument")
    return [["lambda", [argument], ["match", argument, *use.parts]]]
