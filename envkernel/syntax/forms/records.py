"""`define-record-type`. Its procedures are built-ins, so applying one makes no frame."""

from __future__ import annotations

from typing import NamedTuple

from ...data.frames import Scope
from ...data.values import FALSE, Pair, Symbol, Value, Vector, intern
from ..core import Begin, Const, Node
from ..datum import Form, plain
from ..expander import Expander, Use
from .registry import Temporary, list_in, name_in, special, with_temporary


class _Member(NamedTuple):
    name: Symbol
    role: str
    slots: list[Value]


def _parse(use: Use) -> tuple[Symbol, list[Symbol], list[_Member]]:
    title, maker, predicate, *specs = use.parts
    title = Form(title.datum.car, title.span) if isinstance(title.datum, Pair) else title
    rows = [[spec] if isinstance(spec.datum, Symbol) else list_in(use, spec, "a field", 1, 3) for spec in specs]
    fields = [name_in(use, row[0]) for row in rows]
    if len(set(fields)) != len(fields):
        raise use.error("a field appears twice")
    members = []
    if isinstance(maker.datum, Symbol):
        members.append(_Member(maker.datum, "constructor", list(range(len(fields)))))
    elif maker.datum is not FALSE:
        name, *given = list_in(use, maker, "a constructor such as (make-point x y)", 1)
        for form in given:
            if name_in(use, form) not in fields:
                raise use.error(f"{form.datum.name} is not one of the fields", form)
        members.append(_Member(name_in(use, name), "constructor", [fields.index(form.datum) for form in given]))
    if predicate.datum is not FALSE:
        members.append(_Member(name_in(use, predicate), "predicate", []))
    for index, row in enumerate(rows):
        for form, role in zip(row[1:], ("accessor", "modifier"), strict=False):
            members.append(_Member(name_in(use, form), role, [index]))
    return name_in(use, title), fields, members


def _names(expander: Expander, use: Use) -> list[Symbol]:
    title, _, members = _parse(use)
    return [title, *(member.name for member in members)]


@special(
    "(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)",
    "Defines a new type of data with named fields.",
    3,
    declare=_names,
)
def _define_record_type(expander: Expander, use: Use) -> Node:
    title, fields, members = _parse(use)

    def build(record_type: Temporary, scope: Scope) -> Node:
        inside = use._replace(scope=scope)
        nodes = [expander.define(title, record_type(scope), inside)]
        for name, role, slots in members:
            about = [Const(plain(name)), Const(intern(role)), Const(Vector(slots))]
            procedure = expander.call("%record-procedure", [record_type(scope), *about], use.form)
            nodes.append(expander.define(name, procedure, inside))
        return Begin([*nodes, Const(plain(title))])

    made = expander.call("%record-type", [Const(plain(name)) for name in [title, *fields]], use.form)
    return with_temporary(made, use.scope, build)
