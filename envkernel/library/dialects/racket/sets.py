"""Racket's sets, whose elements are compared with `equal?`. They keep the order in which those were added."""

from __future__ import annotations

from collections.abc import Iterable

from ....data.equality import equal_key
from ....data.printer import is_set
from ....data.procedures import Effect
from ....data.values import SET, TRUE, HashTable, Record, Value
from ...registry import Items, expected
from .table import layer

Entries = dict[object, tuple[Value, Value]]


def _entries(value: Value) -> Entries:
    if not _is_set(value):
        raise expected("a set", value)
    entries: Entries = value.fields[0].entries
    return entries


def _made(entries: Entries) -> Value:
    table = HashTable(by_identity=False, by_content=True)
    table.entries = entries
    return Record(SET, [table])


def _keyed(elements: Iterable[Value]) -> Entries:
    return {equal_key(each): (each, TRUE) for each in elements}


def _tables(arguments: list[Value]) -> list[Value]:
    return arguments[0].fields if arguments and _is_set(arguments[0]) else []


def _sizes(sets: list[Value], _: Value) -> int:
    return sum(len(_entries(each)) for each in sets)


@layer.builtin("set?", "generic-set?")
def _is_set(object_: Value) -> bool:
    """Whether the object is a set."""
    return is_set(object_)


@layer.builtin("set", "mutable-set")
def _set(*object_: Value) -> Value:
    """A new set of the objects."""
    return _made(_keyed(object_))


@layer.builtin("list->set", "list->mutable-set")
def _from_list(list_: Items) -> Value:
    """A new set of the list's elements."""
    return _made(_keyed(list_))


@layer.builtin("set->list")
def _to_list(set_: Value) -> Items:
    """A list of the elements."""
    return [each for each, _ in _entries(set_).values()]


@layer.builtin("set-count")
def _count(set_: Value) -> int:
    """The number of elements."""
    return len(_entries(set_))


@layer.builtin("set-empty?")
def _is_empty(set_: Value) -> bool:
    """Whether the set has no elements."""
    return not _entries(set_)


@layer.builtin("set-member?")
def _is_member(set_: Value, object_: Value) -> bool:
    """Whether the object is an element."""
    return equal_key(object_) in _entries(set_)


@layer.builtin("set-first")
def _first(set_: Value) -> Value:
    """One of the elements."""
    if _is_empty(set_):
        raise expected("a set that is not empty", set_)
    return next(iter(_entries(set_).values()))[0]


@layer.builtin("set-rest")
def _rest(set_: Value) -> Value:
    """A new set without the element that set-first gives."""
    return _remove(set_, _first(set_))


@layer.builtin("set-add")
def _add(set_: Value, object_: Value) -> Value:
    """A new set with the object too."""
    return _made(_entries(set_) | _keyed([object_]))


@layer.builtin("set-remove")
def _remove(set_: Value, object_: Value) -> Value:
    """A new set without the object."""
    return _subtract(set_, _set(object_))


@layer.builtin("set-add!", effect=Effect.DATA, also_changes=_tables)
def _add_in_place(set_: Value, object_: Value) -> None:
    """Puts the object into the set."""
    _entries(set_).update(_keyed([object_]))


@layer.builtin("set-remove!", effect=Effect.DATA, also_changes=_tables)
def _remove_in_place(set_: Value, object_: Value) -> None:
    """Takes the object out of the set."""
    _entries(set_).pop(equal_key(object_), None)


@layer.builtin("set-union", walks=_sizes)
def _union(set_: Value, *more: Value) -> Value:
    """A new set of what is in any of the sets."""
    return _made({key: entry for each in (set_, *more) for key, entry in _entries(each).items()})


@layer.builtin("set-intersect", walks=_sizes)
def _intersect(set_: Value, *more: Value) -> Value:
    """A new set of what is in all of the sets."""
    others = [_entries(each) for each in more]
    return _made({key: entry for key, entry in _entries(set_).items() if all(key in each for each in others)})


@layer.builtin("set-subtract", walks=_sizes)
def _subtract(set_: Value, *more: Value) -> Value:
    """A new set of what is in the first and in none of the others."""
    others = [_entries(each) for each in more]
    return _made({key: entry for key, entry in _entries(set_).items() if not any(key in each for each in others)})


@layer.builtin("set=?", walks=_sizes)
def _is_same(a: Value, b: Value) -> bool:
    """Whether the sets have the same elements."""
    return _entries(a).keys() == _entries(b).keys()


@layer.builtin("subset?", walks=_sizes)
def _is_subset(a: Value, b: Value) -> bool:
    """Whether every element of the first is in the second."""
    return _entries(a).keys() <= _entries(b).keys()


@layer.builtin("proper-subset?", walks=_sizes)
def _is_proper_subset(a: Value, b: Value) -> bool:
    """Whether the first is a subset of the second, and smaller."""
    return _entries(a).keys() < _entries(b).keys()
