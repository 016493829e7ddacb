"""Vectors and bytevectors."""

from __future__ import annotations

from typing import Any

from ..data.errors import ArgumentError
from ..data.printer import brief, count
from ..data.procedures import Effect
from ..data.values import FALSE, Bytevector, Value, Vector
from ..runtime.state import Runtime
from .registry import Byte, Index, Items, builtin, check_index, predicate, section, walks_all

_SLOT_BYTES = 8

predicate("vector?", "a vector", "vectors", lambda x: type(x) is Vector)
predicate("bytevector?", "a bytevector", "vectors", lambda x: type(x) is Bytevector)


def copy_into(to: Any, at: int, source: Any, start: int, end: int | None) -> None:
    part = source[section(len(source), start, end)]
    if at + len(part) > len(to):
        raise ArgumentError(f"{count(len(part), 'element')} will not fit at index {brief(at)} of {len(to)}")
    to[at : at + len(part)] = part


@builtin("make-vector")
def _make_vector(runtime: Runtime, length: Index, fill: Value = FALSE) -> Vector:
    """A new vector with the fill in every place."""
    runtime.watchdog.reserve(length * _SLOT_BYTES)
    return Vector([fill] * length)


@builtin("vector")
def _vector(*object_: Value) -> Vector:
    """A new vector of the objects."""
    return Vector(list(object_))


@builtin("vector-length")
def _length(vector: Vector) -> int:
    """The number of elements."""
    return len(vector.items)


@builtin("vector-ref")
def _ref(vector: Vector, index: Index) -> Value:
    """The element at the index, counting from 0."""
    return vector.items[check_index(index, len(vector.items), vector)]


@builtin("vector-set!", effect=Effect.DATA)
def _set(vector: Vector, index: Index, object_: Value) -> None:
    """Changes the element at the index."""
    vector.items[check_index(index, len(vector.items), vector)] = object_


@builtin("vector->list")
def _to_list(vector: Vector, start: Index = 0, end: Index | None = None) -> Items:
    """A list of the elements."""
    return vector.items[section(len(vector.items), start, end)]


@builtin("list->vector")
def _from_list(list_: Items) -> Vector:
    """A new vector of the list's elements."""
    return Vector(list_)


@builtin("vector-copy", "subvector")
def _copy(vector: Vector, start: Index = 0, end: Index | None = None) -> Vector:
    """A new vector of the elements from start up to end."""
    return Vector(_to_list(vector, start, end))


@builtin("vector-grow")
def _grow(runtime: Runtime, vector: Vector, length: Index) -> Vector:
    """A new, longer vector that starts with the same elements."""
    grown = _make_vector(runtime, length)
    copy_into(grown.items, 0, vector.items, 0, None)
    return grown


@builtin("vector-copy!", effect=Effect.DATA, walks=walks_all(2))
def _copy_into(to: Vector, at: Index, from_: Vector, start: Index = 0, end: Index | None = None) -> None:
    """Copies elements from one vector into another at the index."""
    copy_into(to.items, at, from_.items, start, end)


@builtin("vector-append")
def _append(runtime: Runtime, *vector: Vector) -> Vector:
    """A new vector of the elements of each in order."""
    runtime.watchdog.reserve(sum(len(each.items) for each in vector) * _SLOT_BYTES)
    return Vector([item for each in vector for item in each.items])


@builtin("vector-fill!", effect=Effect.DATA, walks=walks_all(0))
def _fill(vector: Vector, fill: Value, start: Index = 0, end: Index | None = None) -> None:
    """Puts the fill in every place from start up to end."""
    part = section(len(vector.items), start, end)
    vector.items[part] = [fill] * (part.stop - part.start)


@builtin("make-bytevector")
def _make_bytes(runtime: Runtime, length: Index, byte: Byte = 0) -> Bytevector:
    """A new bytevector with the byte in every place."""
    runtime.watchdog.reserve(length)
    return Bytevector(bytearray([byte]) * length)


@builtin("bytevector")
def _bytes(*byte: Byte) -> Bytevector:
    """A new bytevector of the bytes."""
    return Bytevector(bytearray(byte))


@builtin("bytevector-length")
def _bytes_length(bytevector: Bytevector) -> int:
    """The number of bytes."""
    return len(bytevector.octets)


@builtin("bytevector-u8-ref")
def _byte_ref(bytevector: Bytevector, index: Index) -> int:
    """The byte at the index, counting from 0."""
    return bytevector.octets[check_index(index, len(bytevector.octets), bytevector)]


@builtin("bytevector-u8-set!", effect=Effect.DATA)
def _byte_set(bytevector: Bytevector, index: Index, byte: Byte) -> None:
    """Changes the byte at the index."""
    bytevector.octets[check_index(index, len(bytevector.octets), bytevector)] = byte


@builtin("bytevector-copy")
def _bytes_copy(bytevector: Bytevector, start: Index = 0, end: Index | None = None) -> Bytevector:
    """A new bytevector of the bytes from start up to end."""
    return Bytevector(bytevector.octets[section(len(bytevector.octets), start, end)])


@builtin("bytevector-copy!", effect=Effect.DATA, walks=walks_all(2))
def _bytes_copy_into(to: Bytevector, at: Index, from_: Bytevector, start: Index = 0, end: Index | None = None) -> None:
    """Copies bytes from one bytevector into another at the index."""
    copy_into(to.octets, at, from_.octets, start, end)


@builtin("bytevector-append")
def _bytes_append(runtime: Runtime, *bytevector: Bytevector) -> Bytevector:
    """A new bytevector of the bytes of each in order."""
    runtime.watchdog.reserve(sum(len(each.octets) for each in bytevector))
    return Bytevector(bytearray().join(each.octets for each in bytevector))
