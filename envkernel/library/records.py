"""The types and procedures that `define-record-type` makes."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..data.procedures import Effect, NeedsMachine, Primitive, Signature
from ..data.values import FALSE, TRUE, UNSPECIFIED, Record, RecordType, Symbol, Value, Vector
from .registry import builtin, expected


@builtin("%record-type", effect=Effect.STATE)
def record_type(name: Symbol, *fields: Symbol) -> Value:
    return RecordType(re.sub("^(<|struct:|rtd:)|>$", "", name.name) or name.name, tuple(each.name for each in fields))


def is_instance(value: Value, kind: RecordType) -> bool:
    return type(value) is Record and (value.record_type is kind or kind in value.record_type.ancestors)


def _procedure(kind: RecordType, role: str, slots: list[int]) -> tuple[Callable[..., Value], list[str], str]:
    """A record procedure's function, parameters and doc line."""

    def construct(_: object, *values: Value) -> Record:
        if len(values) != len(slots):
            raise NeedsMachine
        fields = [FALSE] * len(kind.field_names)
        for slot, value in zip(slots, values, strict=True):
            fields[slot] = value
        return Record(kind, fields)

    def test(_: object, value: Value) -> Value:
        return TRUE if is_instance(value, kind) else FALSE

    def access(_: object, value: Value) -> Value:
        if test(None, value) is FALSE:
            raise expected(f"a record of type {kind.name}", value)
        return value.fields[slots[0]]

    def modify(_: object, value: Value, new: Value) -> Value:
        access(None, value)
        value.fields[slots[0]] = new
        return UNSPECIFIED

    names = [kind.field_names[slot] for slot in slots]
    if role == "constructor":
        return construct, names, f"A new record of type {kind.name}."
    if role == "predicate":
        return test, ["object"], f"Whether the object is a record of type {kind.name}."
    if role == "accessor":
        return access, [kind.name], f"The record's {names[0]} field."
    return modify, [kind.name, "value"], f"Changes the record's {names[0]} field."


@builtin("%record-procedure")
def record_procedure(kind: Value, name: Symbol, role: Symbol, slots: Vector) -> Value:
    run, parameters, doc = _procedure(kind, role.name, slots.items)
    signature = Signature(name.name, " ".join(parameters), len(parameters), len(parameters), doc)
    primitive = Primitive(signature, run, effect=Effect.DATA if role.name == "modifier" else Effect.NONE)
    primitive.inline = (role.name, kind, slots.items)
    return primitive
