"""Racket's special forms. Those that are only patterns are in macros.scm."""

from __future__ import annotations

from typing import Any

from ....data.frames import Environment, Scope
from ....data.values import NIL, Pair
from ....syntax.core import Const, Node
from ....syntax.expander import Expander, Use, sequence
from ....syntax.forms.dynamic import body_thunk, later, pairs_and_body
from ....syntax.forms.registry import Temporary, name_in, with_temporary
from ....syntax.forms.rewriting import Sketch, rewriting
from .table import layer

_HERE: dict[str, Any] = {"layer": "racket", "into": layer.specials}


@layer.special("(stream-cons first rest)", "A stream whose first element and rest are both delayed.", 2, 2)
def _stream_cons(expander: Expander, use: Use) -> Node:
    first, rest = (later(expander, use, part) for part in use.parts)
    first.is_element = True
    delayed = [expander.call("%delay", [thunk], use.form) for thunk in (first, rest)]
    return expander.call("cons", [first.body if type(first.body) is Const else delayed[0], delayed[1]], use.form)


@layer.special("(begin0 first later ...)", "Evaluates the expressions in order; the first gives the value.", 1)
def _begin0(expander: Expander, use: Use) -> Node:
    def go_on(result: Temporary, scope: Scope) -> Node:
        return sequence([*expander.expand_all(use.parts[1:], scope), result(scope)])

    return with_temporary(expander.expand(use.parts[0], use.scope), use.scope, go_on)


@layer.special(
    "(with-handlers ((test? handler) ...) body ...)", "Gives what is raised to the first handler that fits.", 2
)
def _with_handlers(expander: Expander, use: Use) -> Node:
    return expander.call("%with-handlers", pairs_and_body(expander, use), use.form, "racket")


@layer.special("(time body ...)", "Prints how long the body took, and gives its value.", 1)
def _time(expander: Expander, use: Use) -> Node:
    return expander.call("%time", [body_thunk(expander, use, use.scope, start=0)], use.form, "racket")


@layer.special("(define-namespace-anchor name)", "Names the current top level, for eval.", 1, 1)
def _anchor(expander: Expander, use: Use) -> Node:
    return expander.define(name_in(use, use.parts[0]), Const(Environment(use.scope.top.frame)), use)


@rewriting("(define-syntax-rule (name pattern ...) template)", "Defines a macro with one rule.", 2, most=2, **_HERE)
def _define_syntax_rule(use: Use) -> list[Sketch]:
    pattern, template = use.parts
    if not isinstance(pattern.datum, Pair):
        raise use.error(at=pattern)
    return [["define-syntax", pattern.datum.car, ["syntax-rules", NIL, [pattern, template]]]]


@rewriting("(module+ name body ...)", "In a cell, runs the body. Of a file that is run, only main runs.", 1, **_HERE)
def _submodule(use: Use) -> list[Sketch]:
    return [*use.parts[1:]]
