"""Looking into Python's objects without running any of the learner's code: no `__repr__`, property or `__iter__`."""

from __future__ import annotations

import gc
import types
from collections import OrderedDict, deque
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from .homes import ATOMS

MOST_PARTS = 200
_ATOM_WIDTH = 28
_MOST_DIGITS = 1000
_SEQUENCES = (list, tuple, set, frozenset, deque)
_HIDDEN_IN_CLASSES = ("_abc_impl", "_is_protocol")
# Python's own objects that only wrap a function, with the label of each part.
_WRAPPERS: dict[type, dict[str, str]] = {
    types.MethodType: {"self": "__self__", "function": "__func__"},
    staticmethod: {"function": "__func__"},
    classmethod: {"function": "__func__"},
    property: {"get": "fget", "set": "fset", "delete": "fdel"},
}
GENERATOR_KINDS = {types.GeneratorType: "gi", types.CoroutineType: "cr", types.AsyncGeneratorType: "ag"}


class Parts(NamedTuple):
    """`kind` is that of an `Item`. A table's `labels` are its keys."""

    kind: str
    title: str
    labels: list[Any]
    values: list[Any]
    more: int = 0


def is_a(thing: Any, *kinds: type) -> bool:
    """`isinstance` may ask the thing for its `__class__`."""
    return issubclass(type(thing), kinds)


def _of_class(kind: type, attribute: str) -> Any:
    """Whatever its metaclass would say."""
    return vars(type)[attribute].__get__(kind)


def class_name(kind: type) -> str:
    return str(_of_class(kind, "__name__"))


def is_own_class(kind: type, namespace: dict[str, Any]) -> bool:
    module = _of_class(kind, "__dict__").get("__module__")
    return type(module) is str and module == namespace.get("__name__")


def _plain_text(value: Any, kind: type) -> str:
    """`kind` is the one of Python's own types that the value has."""
    if kind is int and int.bit_length(value) > 3 * _MOST_DIGITS:
        return f"<int of about {int(int.bit_length(value) * 0.30103):,} digits>"
    if kind in (str, bytes):
        text = repr(kind.__getitem__(value, slice(_ATOM_WIDTH + 1)))
        return text if len(text) <= _ATOM_WIDTH + 2 else f"{text[:_ATOM_WIDTH]}…{text[-1]}"
    text = kind.__repr__(value)  # type: ignore[call-arg]
    return text if len(text) <= 2 * _ATOM_WIDTH else f"{text[:_ATOM_WIDTH]}…"


def atom_text(value: Any, namespace: dict[str, Any]) -> str | None:
    """None unless it is written in its slot, with no box of its own."""
    kind = type(value)
    if kind is range and max(abs(value.start), abs(value.stop), abs(value.step)) > 10**_ATOM_WIDTH:
        return "range(…)"
    if any(kind is each for each in ATOMS):
        return _plain_text(value, kind)
    if kind is tuple and not value:
        return "()"
    if kind is types.BuiltinFunctionType and is_a(value.__self__, types.ModuleType):
        return f"<built-in {value.__name__}>"
    if kind is types.FunctionType and value.__globals__ is not namespace:
        return f"<function {value.__name__}>"
    return f"<class {class_name(value)}>" if is_a(value, type) and not is_own_class(value, namespace) else None


def _attributes(thing: Any) -> list[tuple[str, Any]]:
    """Only what Python's own descriptors give."""
    found: dict[str, Any] = {}
    for kind in reversed(_of_class(type(thing), "__mro__")):
        members = _of_class(kind, "__dict__")
        for name, member in members.items() if "__slots__" in members else ():
            if type(member) is types.MemberDescriptorType:
                with suppress(AttributeError):
                    found[name] = member.__get__(thing)
        if type(members.get("__dict__")) is types.GetSetDescriptorType:
            found |= {key: value for key, value in dict.items(members["__dict__"].__get__(thing)) if type(key) is str}
    return list(found.items())


def _record(title: str, rows: list[tuple[str, Any]]) -> Parts:
    kept = rows[:MOST_PARTS]
    return Parts("record", title, [label for label, _ in kept], [value for _, value in kept], len(rows) - len(kept))


def _class_parts(kind: type) -> Parts:
    rows = [("base", base) for base in _of_class(kind, "__bases__") if base is not object]
    for name, value in _of_class(kind, "__dict__").items():
        is_made_up = (
            type(name) is not str or name.startswith("__") and name.endswith("__") or name in _HIDDEN_IN_CLASSES
        )
        if is_a(value, types.FunctionType, classmethod, staticmethod) or not is_made_up:
            rows += [] if type(value) is types.MemberDescriptorType or name == "__annotate_func__" else [(name, value)]
    return _record(f"class {class_name(kind)}", rows)


def _container_parts(thing: Any) -> Parts | None:
    title = class_name(type(thing))
    if is_a(thing, dict):
        in_order = OrderedDict.items(thing) if _has_plain_order(thing) else dict.items(thing)
        entries = list(islice(in_order, MOST_PARTS))
        keys = [key for key, _ in entries]
        return Parts("table", title, keys, [value for _, value in entries], dict.__len__(thing) - len(entries))
    for kind in _SEQUENCES:
        if is_a(thing, kind):
            values = list(islice(kind.__iter__(thing), MOST_PARTS))
            return Parts("vector", title, [""] * len(values), values, kind.__len__(thing) - len(values))
    return None


def _has_plain_order(table: Any) -> bool:
    """Going through an `OrderedDict` hashes its keys."""
    return type(table) is OrderedDict and all(is_a(key, *ATOMS) for key in islice(dict.keys(table), MOST_PARTS))


def _instance_parts(thing: Any) -> Parts:
    rows: list[tuple[str, Any]] = [("class", type(thing))]
    if inside := _container_parts(thing):
        keys = inside.labels if inside.kind == "table" else range(len(inside.values))
        rows += [(f"[{atom_text(key, {}) or '…'}]", value) for key, value in zip(keys, inside.values, strict=True)]
    elif is_a(thing, BaseException):
        rows.append(("args", vars(BaseException)["args"].__get__(thing)))
    rows += _attributes(thing)
    base = next((kind for kind in (int, float, str, bytes) if is_a(thing, kind)), None)
    parts = _record(f"{class_name(type(thing))} {_plain_text(thing, base) if base else 'instance'}", rows)
    return parts._replace(more=parts.more + (inside.more if inside else 0))


def error_text(error: BaseException) -> str:
    """As Python would print it, if that runs nothing of the learner's."""
    arguments = vars(BaseException)["args"].__get__(error)
    is_plain = all(type(each) is str or type(each) is int and abs(each) < 10**20 for each in arguments)
    printer = next(
        found for kind in _of_class(type(error), "__mro__") if (found := _of_class(kind, "__dict__").get("__str__"))
    )
    message = str(error)[:200] if is_plain and type(printer) is types.WrapperDescriptorType else ""
    return f"{class_name(type(error))}: {message}".removesuffix(": ")


def _held_inside(thing: Any) -> list[Any]:
    """What a library's object holds, as far as a short search shows."""
    found = gc.get_referents(thing)[:MOST_PARTS]
    for part in found:
        if len(found) < MOST_PARTS and not is_a(part, type, types.ModuleType, types.FunctionType, types.FrameType):
            is_namespace = type(part) is dict and "__builtins__" in part
            found += [] if is_namespace else gc.get_referents(part)[:MOST_PARTS]
    return found


def parts_of(thing: Any, namespace: dict[str, Any]) -> Parts:
    """Of anything but an atom, a function or a generator."""
    kind = type(thing)
    if is_a(thing, type):
        return _class_parts(thing)
    if is_own_class(kind, namespace):
        return _instance_parts(thing)
    if parts := _container_parts(thing):
        return parts
    if labels := next((labels for wrapper, labels in _WRAPPERS.items() if kind is wrapper), None):
        rows = [(label, getattr(thing, attribute)) for label, attribute in labels.items()]
        return _record(
            "bound method" if kind is types.MethodType else kind.__name__, [row for row in rows if row[1] is not None]
        )
    if kind is types.ModuleType:
        return Parts("box", f"module {vars(thing).get('__name__', '')}", [], [])
    title = error_text(thing) if is_a(thing, BaseException) else class_name(kind).lstrip("_")
    return Parts("box", title, [], _held_inside(thing))
