"""The table of special forms, and the checks of shape that they share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

from ...data.frames import Scope
from ...data.printer import brief
from ...data.values import NIL, Pair, Symbol
from ..core import Let, Node, Ref
from ..datum import Form, elements, proper
from ..expander import Expander, Special, Use

SPECIALS: dict[str, Special] = {}
Expand: TypeAlias = Callable[[Expander, Use], Node]
Temporary: TypeAlias = Callable[[Scope], Node]


def special(
    shape: str, doc: str, least: int, most: int | None = None, into: dict[str, Special] = SPECIALS, **hooks: Any
) -> Callable[[Expand], Expand]:
    """Register the keyword that `shape` starts with. It takes from `least` to `most` parts."""

    def register(expand: Expand) -> Expand:
        name = shape.strip("()").split()[0]
        into[name] = Special(name, shape, doc, least, most, expand, **hooks)
        return expand

    return register


def name_in(use: Use, form: Form) -> Symbol:
    if not isinstance(form.datum, Symbol):
        raise use.error(f"expected a name, but found {brief(form.datum)}", form)
    return form.datum


def list_in(use: Use, form: Form, what: str, least: int = 0, most: int | None = None) -> list[Form]:
    items = proper(form)
    if items is None or len(items) < least or (most is not None and len(items) > most):
        raise use.error(f"expected {what}, but found {brief(form.datum)}", form)
    return items


def formals_in(use: Use, form: Form) -> tuple[list[Form], bool]:
    """The names in a parameter list, and whether the last takes the remaining arguments."""
    items, end = elements(form)
    if isinstance(end, Pair):
        raise use.error("the parameter list is circular", form)
    return (items, False) if end is NIL else ([*items, Form(end, form.span)], True)


def new_scope(use: Use, parent: Scope, kind: str, names: list[Form], label: str = "") -> Scope:
    scope = Scope(parent, kind, label)
    for form in names:
        if name_in(use, form) in scope.variables:
            raise use.error(f"the name {form.datum.name} appears twice", form)
        scope.add_parameter(form.datum)
    scope.written = names
    return scope


def with_temporary(value: Node, scope: Scope, build: Callable[[Temporary, Scope], Node]) -> Node:
    """Keep `value` in a hidden frame. `build` gets a maker of references to it, and the scope to go on in."""
    name = Symbol("temporary")
    inner = Scope(scope, "hidden")
    inner.add_parameter(name)
    return Let(inner, [value], build(lambda where: Ref(name, where), inner))


def body_in_place(expander: Expander, forms: list[Form], scope: Scope, keyword: str) -> Node:
    """A body that gets a frame of its own only if it defines something."""
    return finish_in_place(expander, forms, Scope(scope, keyword))


def finish_in_place(expander: Expander, forms: list[Form], inner: Scope) -> Node:
    body = expander.body(forms, inner)
    if not inner.variables:
        inner.hide()
    return Let(inner, [], body)
