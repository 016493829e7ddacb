"""Racket's special forms. Those that are only patterns are in loops.scm."""

from __future__ import annotations

from typing import Any

from ....data.frames import Environment
from ....data.values import FALSE, NIL, TRUE, Label, Pair
from ....syntax.core import Const, Node
from ....syntax.expander import Expander, Use
from ....syntax.forms.dynamic import body_thunk, cons_stream, pairs_and_body
from ....syntax.forms.registry import list_in, name_in
from ....syntax.forms.rewriting import Sketch, joined, rewriting
from ....syntax.forms.structures import field_names
from .table import layer

_HERE: dict[str, Any] = {"layer": "racket", "into": layer.specials}
layer.special("(stream-cons first rest)", "A stream of the first value, computed now, and the rest, delayed.", 2, 2)(
    cons_stream
)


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


@rewriting(
    "(struct name (field ...) option ...)",
    "Defines name, name? and each name-field; also #:mutable, #:transparent.",
    2,
    **_HERE,
)
@rewriting("(define-struct name (field ...) option ...)", "Like struct, with make-name.", 2, **_HERE)
def _struct(use: Use) -> list[Sketch]:
    if use.parts[2:] and type(use.parts[2].datum) is not Label:
        raise use.error("a struct that extends another is not supplied", use.parts[1])
    name = name_in(use, use.parts[0])
    written = list_in(use, use.parts[1], "a list of fields")
    options = {getattr(each.datum, "written", ""): each for each in use.parts[2:]}
    for option in options.keys() - {"#:mutable", "#:transparent", "#:prefab"}:
        raise use.error(f"the option {option} is not supplied", options[option])
    fields = field_names(use, written)
    rows = [[field, joined(name, "-", field)] for field in fields]
    for row, form in zip(rows, written, strict=True):
        if "#:mutable" in options or isinstance(form.datum, Pair):
            row.append(joined("set-", row[1], "!"))
    title = joined("struct:", name)
    maker = name if use.special.name == "struct" else joined("make-", name)
    made: list[Sketch] = [["define-record-type", title, [maker, *fields], joined(name, "?"), *rows]]
    return [*made, ["%finish-struct!", title, TRUE if options.keys() - {"#:mutable"} else FALSE]]
