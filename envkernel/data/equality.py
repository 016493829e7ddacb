"""`eqv?` and `equal?`. Here `eq?` is `eqv?`, so that no result depends on how Python stores numbers."""

from __future__ import annotations

import math
from collections.abc import Callable

from .frames import Environment
from .numbers import Complex, Ratio
from .values import Bytevector, HashTable, MutablePair, Pair, Record, String, Symbol, Value, Vector

# Values of every other type are `eqv?` only if they are the same object.
BY_CONTENT = frozenset({int, float, Ratio, Complex, Environment})
_SHORT = range(20)
_UNCHECKED_STEPS = 2000


def eqv(a: Value, b: Value) -> bool:
    kind = type(a)
    if a is b or kind not in BY_CONTENT or kind is not type(b):
        return a is b
    if kind is float:
        return bool((a == b and math.copysign(1, a) == math.copysign(1, b)) or (a != a and b != b))
    if kind is Complex:
        return eqv(a.real, b.real) and eqv(a.imag, b.imag)
    return a.captured is b.captured if kind is Environment else bool(a == b)


def _already_joined(a: Value, b: Value, leaders: dict[Value, Value]) -> bool:
    """Union-find over the objects assumed equal so far, which ends the walk of a cycle."""
    roots = []
    for start in (a, b):
        root = start
        while root in leaders:
            root = leaders[root]
        while start is not root:
            following = leaders[start]
            leaders[start] = root
            start = following
        roots.append(root)
    if roots[0] is not roots[1]:
        leaders[roots[0]] = roots[1]
    return roots[0] is roots[1]


def equal(a: Value, b: Value, same: Callable[[Value, Value], bool] = eqv) -> bool:
    """`same` compares what has no parts."""
    for _ in _SHORT:  # Most comparisons are of atoms or short flat lists, and end here.
        if a is b:
            return True
        if type(a) is not Pair or type(b) is not Pair:
            if type(a) is not type(b) or type(a) is Symbol:
                return False
            break
        if a.car is not b.car:
            if type(a.car) is Symbol:
                return False
            break
        a, b = a.cdr, b.cdr
    todo = [(a, b)]
    leaders: dict[Value, Value] = {}
    steps = 0
    while todo:
        a, b = todo.pop()
        kind = type(a)
        if a is b:
            continue
        if kind is not type(b):
            return False
        if kind is Pair or kind is Vector:
            steps += 1 if kind is Pair else len(a.items)
            if steps > _UNCHECKED_STEPS and _already_joined(a, b, leaders):
                continue
            if kind is Pair:
                todo += ((a.cdr, b.cdr), (a.car, b.car))
            elif len(a.items) == len(b.items):
                todo += zip(a.items, b.items, strict=True)
            else:
                return False
        elif kind is MutablePair or (kind is Record and a.record_type.transparent and a.record_type is b.record_type):
            if not _already_joined(a, b, leaders):
                todo += zip(a.fields, b.fields, strict=True) if kind is Record else ((a.cdr, b.cdr), (a.car, b.car))
        elif kind is HashTable and a.by_content and b.by_content:
            if a.by_identity != b.by_identity or a.entries.keys() != b.entries.keys():
                return False
            if not _already_joined(a, b, leaders):
                todo += [(value, b.entries[key][1]) for key, (_, value) in a.entries.items()]
        elif not (a.text == b.text if kind is String else a.octets == b.octets if kind is Bytevector else same(a, b)):
            return False
    return True


def eqv_key(value: Value) -> object:
    """A Python key that is equal for values that are `eqv?`."""
    kind = type(value)
    if kind is float:
        return (value.hex(),)
    if kind is Complex:
        return (eqv_key(value.real), eqv_key(value.imag))
    return (id(value.captured),) if kind is Environment else value


class _Structure:
    """A key that compares by `equal?` and hashes on a bounded part, since the value may be circular."""

    __slots__ = ("digest", "value")

    def __init__(self, value: Value) -> None:
        parts: list[object] = []
        todo = [value]
        while todo and len(parts) < 200:
            item = todo.pop()
            if type(item) is Pair or type(item) is Vector:
                parts.append(type(item))
                todo += (item.cdr, item.car) if isinstance(item, Pair) else item.items[:200]
            elif type(item) is Record and item.record_type.transparent:
                todo += item.fields
            elif type(item) is HashTable and item.by_content:
                parts.append(frozenset(item.entries))
            else:
                parts.append(equal_key(item))
        self.value = value
        self.digest = hash(tuple(parts))

    def __hash__(self) -> int:
        return self.digest

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Structure) and equal(self.value, other.value)


def equal_key(value: Value) -> object:
    """A Python key that is equal for values that are `equal?`."""
    kind = type(value)
    if kind is Pair or kind is Vector:
        return _Structure(value)
    if (kind is Record and value.record_type.transparent) or (kind is HashTable and value.by_content):
        return _Structure(value)
    return value.text if kind is String else bytes(value.octets) if kind is Bytevector else eqv_key(value)


def elements_compared(a: Value, b: Value) -> int:
    """How many elements `equal` goes through before it knows."""
    seen: set[Value] = set()
    elements = 0
    todo = [(a, b)]
    while todo:
        a, b = todo.pop()
        if a is b or (type(a) in (Pair, Vector) and a in seen):
            continue
        if type(a) is type(b) is Pair:
            todo += ((a.cdr, b.cdr), (a.car, b.car))
            elements += 1
        elif type(a) is type(b) is Vector and len(a.items) == len(b.items):
            todo += zip(a.items, b.items, strict=True)
            elements += len(a.items)
        elif equal(a, b):
            continue
        else:
            break
        seen.add(a)
    return elements
