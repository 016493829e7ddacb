"""`struct`: a record type that may extend another."""

from __future__ import annotations

from typing import Any

from ....data.errors import ProgramError
from ....data.procedures import Effect
from ....data.values import FALSE, TRUE, Label, Pair, RecordType, Symbol, Value, Vector, intern
from ....syntax.datum import Form
from ....syntax.expander import Use
from ....syntax.forms.registry import list_in, name_in
from ....syntax.forms.rewriting import Sketch, joined, rewriting
from ....syntax.forms.structures import field_names
from ...records import record_procedure, record_type
from .table import layer

_HERE: dict[str, Any] = {"layer": "racket", "into": layer.specials}


@layer.builtin("%struct-type", effect=Effect.STATE)
def _struct_type(name: Symbol, parent: Value, transparent: Value, *field: Symbol) -> Value:
    kind = record_type(name, *field)
    kind.transparent = transparent is not FALSE
    if parent is not FALSE:
        if type(parent) is not RecordType:
            raise ProgramError(f"struct: {kind.name} can extend only another struct, unlike", parent)
        kind.ancestors = (parent, *parent.ancestors)
        kind.field_names = parent.field_names + kind.field_names
        kind.transparent &= parent.transparent
    return kind


@layer.builtin("%struct-procedure")
def _struct_procedure(kind: Value, name: Symbol, role: Symbol, index: int) -> Value:
    """`index` counts among the struct's own fields."""
    every = list(range(len(kind.field_names)))
    inherited = len(kind.ancestors[0].field_names) if kind.ancestors else 0
    slots = {"constructor": every, "predicate": []}.get(role.name, [inherited + index])
    return record_procedure(kind, name, role, Vector(slots))


def _head(use: Use) -> tuple[Symbol, Symbol | None, list[Form]]:
    """The name, the parent's name, and the parts after those."""
    first, second, *rest = use.parts
    if use.special.name == "define-struct" and isinstance(first.datum, Pair):
        name, parent = list_in(use, first, "a name and a parent", 2, 2)
        return name_in(use, name), name_in(use, parent), [second, *rest]
    if isinstance(second.datum, Symbol) and rest:
        return name_in(use, first), second.datum, rest
    return name_in(use, first), None, [second, *rest]


@rewriting(
    "(struct name (field ...) option ...)",
    "Defines name, name? and each name-field. A parent may follow the name; also #:mutable, #:transparent.",
    2,
    **_HERE,
)
@rewriting("(define-struct name (field ...) option ...)", "Like struct, with make-name.", 2, **_HERE)
def _struct(use: Use) -> list[Sketch]:
    name, parent, (listed, *options) = _head(use)
    written = list_in(use, listed, "a list of fields")
    words = [each.datum.written if type(each.datum) is Label else "" for each in options]
    for word, option in zip(words, options, strict=True):
        if word not in ("#:mutable", "#:transparent", "#:prefab"):
            raise use.error(f"the option {word} is not supplied" if word else "", option)
    fields = field_names(use, written)
    if len(set(fields)) != len(fields):
        raise use.error("a field appears twice")
    title = joined("struct:", name)
    members = [(name if use.special.name == "struct" else joined("make-", name), "constructor", 0)]
    members.append((joined(name, "?"), "predicate", 0))
    for index, (field, form) in enumerate(zip(fields, written, strict=True)):
        members.append((joined(name, "-", field), "accessor", index))
        if "#:mutable" in words or isinstance(form.datum, Pair):
            members.append((joined("set-", name, "-", field, "!"), "modifier", index))
    transparent = TRUE if {*words} - {"#:mutable"} else FALSE
    extends = joined("struct:", parent) if parent else FALSE
    made = ["%struct-type", ["quote", title], extends, transparent, *(["quote", field] for field in fields)]
    definitions = [
        ["define", each, ["%struct-procedure", title, ["quote", each], ["quote", intern(role)], index]]
        for each, role, index in members
    ]
    return [["define", title, made], *definitions, ["void"]]
