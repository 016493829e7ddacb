"""Racket's numbers, lists, mutable pairs, boxes and hash tables: the parts written in Python."""

from __future__ import annotations

import math
import time

from ....data.errors import ArgumentError
from ....data.procedures import Effect
from ....data.values import (
    BOX,
    NIL,
    UNSPECIFIED,
    HashTable,
    MutablePair,
    Pair,
    Record,
    Value,
    is_delayed_element,
    split_list,
)
from ....runtime.state import Runtime
from ...registry import Index, Items, Num, Real, expected
from ...tables import put_entry
from .table import layer


@layer.builtin("%delayed-element?")
def _is_delayed_element(first: Value) -> bool:
    return is_delayed_element(first)


@layer.builtin("%keep-element!", effect=Effect.STATE)
def _keep_element(stream: Pair, element: Value) -> Value:
    stream.car = element
    return element


@layer.builtin("void?")
def _is_void(object_: Value) -> bool:
    """Whether the object is the unspecified value."""
    return object_ is UNSPECIFIED


@layer.builtin("random", effect=Effect.STATE)
def _random(runtime: Runtime, least: Real = None, limit: int | None = None) -> Num:
    """A random float below 1; or a whole number below the one limit given, or from the least to below the limit."""
    if least is None or (type(least) is float and limit is None and least > 0):
        return runtime.random.random() * (least or 1)
    start, stop = (0, least) if limit is None else (least, limit)
    if type(least) is not int or start >= stop:
        raise expected("a positive integer, or two integers in order", least)
    return runtime.random.randrange(start, stop)


@layer.builtin("current-milliseconds", effect=Effect.STATE)
def _milliseconds() -> int:
    """Whole milliseconds since 1970."""
    return time.time_ns() // 1_000_000


@layer.builtin("sleep", effect=Effect.STATE)
def _sleep(seconds: Real = 0) -> None:
    """Waits so long."""
    if not 0 <= seconds < 1e6:
        raise expected("a number of seconds", seconds)
    time.sleep(float(seconds))


@layer.builtin("range")
def _range(runtime: Runtime, start: Real, end: Real = None, step: Real = 1) -> Items:
    """A list of the numbers from start up to end; given one number, from 0 up to that."""
    start, end = (0, start) if end is None else (start, end)
    if step == 0 or not math.isfinite(end - start):
        raise ArgumentError("this range has no end")
    runtime.watchdog.reserve(80 * float((end - start) / step))
    items = []
    while start < end if step > 0 else start > end:
        items.append(start)
        start += step
    return items


@layer.builtin("integer-sqrt")
def _integer_sqrt(number: Index) -> int:
    """The largest whole number whose square is at most this one."""
    return math.isqrt(number)


@layer.builtin("flatten")
def _flatten(runtime: Runtime, tree: Value) -> Items:
    """A list of the leaves."""
    leaves = []
    todo = [tree]
    while todo:
        if type(tree := todo.pop()) is Pair:
            todo += (tree.cdr, tree.car)
        elif tree is not NIL:
            leaves.append(tree)
    return leaves


@layer.builtin("shuffle", effect=Effect.STATE)
def _shuffle(runtime: Runtime, list_: Items) -> Items:
    """A list of the elements in a random order."""
    return runtime.random.sample(list_, len(list_))


@layer.builtin("mcons")
def _mcons(first: Value, rest: Value) -> Value:
    """A new mutable pair."""
    pair = MutablePair()
    pair.car, pair.cdr = first, rest
    return pair


@layer.builtin("mpair?")
def _is_mpair(object_: Value) -> bool:
    """Whether mcons made the object."""
    return type(object_) is MutablePair


@layer.builtin("list->mlist")
def _to_mlist(list_: Items) -> Value:
    """A list of mutable pairs with these elements."""
    result = NIL
    for each in reversed(list_):
        result = _mcons(each, result)
    return result


@layer.builtin("mlist")
def _mlist(*object_: Value) -> Value:
    """A list of mutable pairs with the objects."""
    return _to_mlist(list(object_))


@layer.builtin("box")
def _box(content: Value) -> Value:
    """A new box that holds the object."""
    return Record(BOX, [content])


@layer.builtin("box?")
def _is_box(object_: Value) -> bool:
    """Whether the object is a box."""
    return type(object_) is Record and object_.record_type is BOX


@layer.builtin("unbox")
def _unbox(box: Value) -> Value:
    """What the box holds."""
    if not _is_box(box):
        raise expected("a box", box)
    return box.fields[0]


@layer.builtin("set-box!", effect=Effect.DATA)
def _set_box(box: Value, content: Value) -> None:
    """Changes what the box holds."""
    _unbox(box)
    box.fields[0] = content


def _filled(by_identity: bool, pairs: Value) -> HashTable:
    table = HashTable(by_identity, by_content=True)
    (items, end) = split_list(pairs)
    if end is not NIL or not all(isinstance(each, Pair) for each in items):
        raise expected("a list of pairs", pairs)
    for each in items:
        put_entry(table, each.car, each.cdr)
    return table


@layer.builtin("make-hash")
def _make_hash(pairs: Value = NIL) -> HashTable:
    """A new hash table whose keys are compared with equal?, with the pairs as its first entries."""
    return _filled(False, pairs)


@layer.builtin("make-hasheq")
def _make_hasheq(pairs: Value = NIL) -> HashTable:
    """A new hash table whose keys are compared with eq?."""
    return _filled(True, pairs)


@layer.builtin("hash")
def _hash(*key_and_value: Value) -> HashTable:
    """A hash table of each key and the value after it."""
    if len(key_and_value) % 2:
        raise ArgumentError("the last key has no value:", key_and_value[-1])
    table = HashTable(by_identity=False, by_content=True)
    for key, value in zip(key_and_value[::2], key_and_value[1::2], strict=True):
        put_entry(table, key, value)
    return table
