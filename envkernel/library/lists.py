"""Pairs, and the list procedures that call no procedure."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

from ..data.equality import BY_CONTENT, equal, eqv
from ..data.errors import ArgumentError
from ..data.numbers import REAL_TYPES
from ..data.printer import brief, count
from ..data.procedures import Effect
from ..data.values import (
    FALSE,
    NIL,
    UNSPECIFIED,
    Pair,
    String,
    Symbol,
    Value,
    cons,
    is_list,
    make_list,
    reverse_onto,
    split_list,
)
from ..runtime.state import Runtime
from .registry import Index, Items, Num, builtin, constant, expected, items_of, predicate, refuse, size_of, walks_all

PAIR_BYTES = 56
# Walks check for a cycle only once they have gone this far, so that short lists pay nothing.
_LONG = 2000

constant("nil", "The empty list.", lambda _: NIL, "lists")
constant("the-empty-stream", "The stream with no elements, which is the empty list.", lambda _: NIL, "streams")
constant("stream-nil", "The stream with no elements.", lambda _: NIL, "streams")
predicate("pair?", "a pair", "lists", lambda x: type(x) is Pair)
predicate("null?", "the empty list", "lists", lambda x: x is NIL)
predicate("list?", "a chain of pairs that ends in the empty list", "lists", is_list, walks_all(0))


@builtin("cons")
def _cons(car: Value, cdr: Value) -> Pair:
    """A new pair."""
    return cons(car, cdr)


def _selector(name: str, path: str, doc: str) -> None:
    @builtin(name, doc=doc)
    def select(pair: Value) -> Value:
        value = pair
        for step in path:
            if not isinstance(value, Pair):
                raise expected("a pair" if value is pair else f"a pair that has a {name}", pair)
            value = value.car if step == "a" else value.cdr
        return value


# These two are often passed to map. Taking the runtime and checking for themselves, they need no wrapper.
@builtin("car")
def _car(_: Runtime, pair: Value) -> Value:
    """The first part of a pair."""
    return pair.car if isinstance(pair, Pair) else refuse("a pair", pair)


@builtin("cdr")
def _cdr(_: Runtime, pair: Value) -> Value:
    """The second part of a pair: the rest of a list."""
    return pair.cdr if isinstance(pair, Pair) else refuse("a pair", pair)


for _size in (2, 3, 4):
    for _steps in map("".join, product("ad", repeat=_size)):
        _selector(f"c{_steps}r", _steps[::-1], f"The {' of the '.join(f'c{step}r' for step in _steps)}.")
for _index, _word in enumerate(
    ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
):
    _selector(_word, "d" * _index + "a", f"The {_word} element of a list.")


@builtin("set-car!", effect=Effect.DATA)
def _set_car(pair: Pair, object_: Value) -> None:
    """Changes the first part of the pair."""
    pair.car = object_


@builtin("set-cdr!", effect=Effect.DATA)
def _set_cdr(pair: Pair, object_: Value) -> None:
    """Changes the second part of the pair."""
    pair.cdr = object_


@builtin("list")
def _list(*object_: Value) -> Value:
    """A new list of the objects."""
    return make_list(object_)


@builtin("cons*")
def _cons_star(object_: Value, *more: Value) -> Value:
    """Like list, but the last argument is the rest of the list."""
    return make_list((object_, *more[:-1]), more[-1]) if more else object_


@builtin("make-list")
def _make_list(runtime: Runtime, length: Index, fill: Value = UNSPECIFIED) -> Items:
    """A new list with the fill in every place."""
    runtime.watchdog.reserve(length * PAIR_BYTES)
    return [fill] * length


@builtin("iota")
def _iota(runtime: Runtime, count: Index, start: Num = 0, step: Num = 1) -> Items:
    """A list of so many numbers: start, start + step, and so on."""
    runtime.watchdog.reserve(count * (PAIR_BYTES + 32))
    return [start + index * step for index in range(count)]


@builtin("length", walks=walks_all(0))
def _length(list_: Value) -> int:
    """The number of elements."""
    rest = list_
    size = 0
    while type(rest) is Pair and size < _LONG:
        rest = rest.cdr
        size = size + 1
    return size if rest is NIL else len(items_of(list_))


def _pairs_before(list_: Value, is_end: Callable[[Pair], bool]) -> int:
    seen = set()
    while isinstance(list_, Pair) and list_ not in seen and not is_end(list_):
        seen.add(list_)
        list_ = list_.cdr
    return len(seen)


def _appended(lists: list[Value], result: Value) -> int:
    return _pairs_before(result, lambda pair: pair is lists[-1])


def _searched(arguments: list[Value], found: Value) -> int:
    is_found = found is not FALSE
    return is_found + _pairs_before(arguments[1], lambda pair: is_found and (pair is found or pair.car is found))


@builtin("append", walks=_appended)
def _append(*list_: Value) -> Value:
    """The elements of the lists in one list, which shares the last."""
    result = list_[-1] if list_ else NIL
    for each in list_[-2::-1]:
        if each is not NIL:
            result = make_list(items_of(each), result)
    return result


def _last_pairs(lists: list[Value]) -> list[Value]:
    return [_last_pair(each) for each in lists[:-1] if type(each) is Pair and type(split_list(each)[1]) is not Pair]


@builtin("append!", also_changes=_last_pairs, effect=Effect.DATA, walks=_appended)
def _append_in_place(*list_: Value) -> Value:
    """Like append, by changing the last pair of each list."""
    parts = [each for each in list_[:-1] if each is not NIL] + [list_[-1] if list_ else NIL]
    for last, following in zip([_last_pair(each) for each in parts[:-1]], parts[1:], strict=True):
        last.cdr = following
    return parts[0]


@builtin("append-reverse")
def _append_reverse(list_: Items, tail: Value) -> Value:
    """The list reversed, in front of the tail."""
    return make_list(list_[::-1], tail)


@builtin("reverse")
@builtin("reverse!", effect=Effect.DATA)
def _reverse(list_: Items) -> Items:
    """A new list with the elements in the opposite order."""
    return list_[::-1]


@builtin("%reverse")
def _reverse_own(list_: Value) -> Value:
    """For a list that a built-in has just made."""
    return reverse_onto(list_, NIL)


@builtin("%reverse-onto")
def _reverse_own_onto(list_: Value, tail: Value) -> Value:
    return reverse_onto(list_, tail)


def _merged(_: list[Value], result: Value) -> int:
    """As many as the merge sort that it stands in for."""
    size = size_of(result)
    return size * (size - 1).bit_length()


@builtin("%sort-plainly", walks=_merged)
def _sort_plainly(list_: Value, less: Value) -> Value:
    """By Python's own sort, if it is a list and the order is that of real numbers or strings. Otherwise #f."""
    order = getattr(less, "template", "")
    items, end = split_list(list_)
    if end is not NIL:
        return FALSE
    kinds = set(map(type, items))
    if order in ("<", ">") and kinds <= REAL_TYPES:
        return make_list(sorted(items, reverse=order == ">"))
    if order in ("string<?", "string>?") and kinds == {String}:
        return make_list(sorted(items, key=lambda each: each.text, reverse=order == "string>?"))
    return FALSE


def _after(list_: Value, steps: int, need_pair: bool) -> Value:
    rest = list_
    if steps > _LONG * _LONG and type(end := split_list(list_)[1]) is Pair:
        raise expected("a list that is not circular", end)
    for done in range(steps + need_pair):
        if type(rest) is not Pair:
            raise ArgumentError(
                f"index {brief(steps)} is too large for {brief(list_)}, which has {count(done, 'element')}"
            )
        rest = rest.cdr if done < steps else rest
    return rest


@builtin("list-tail", "drop", walks=lambda given, _: given[1])
def _list_tail(list_: Value, count: Index) -> Value:
    """The list without so many first elements."""
    return _after(list_, count, False)


@builtin("list-head", "take")
def _list_head(list_: Value, count: Index) -> Items:
    """A new list of so many first elements."""
    _after(list_, count, False)
    items = []
    for _ in range(count):
        items.append(list_.car)
        list_ = list_.cdr
    return items


@builtin("sublist", walks=lambda given, _: given[2])
def _sublist(list_: Value, start: Index, end: Index) -> Value:
    """A new list of the elements from start up to end."""
    return _list_tail(make_list(_list_head(list_, end)), start)


@builtin("list-ref", walks=lambda given, _: given[1] + 1)
def _list_ref(list_: Value, index: Index) -> Value:
    """The element at the index, counting from 0."""
    return _after(list_, index, True).car


@builtin("last-pair", walks=walks_all(0))
def _last_pair(list_: Value) -> Value:
    """The last pair of the list."""
    items, end = split_list(list_)
    if not items or type(end) is Pair:
        raise expected("a list that has an end and is not empty", list_)
    return _after(list_, len(items) - 1, True)


@builtin("last", walks=walks_all(0))
def _last(list_: Value) -> Value:
    """The last element of the list."""
    return _last_pair(list_).car


@builtin("except-last-pair")
def _except_last(list_: Pair) -> Items:
    """A new list without the last element."""
    return items_of(list_)[:-1]


@builtin("list-copy", walks=walks_all(0))
def _list_copy(list_: Value) -> Value:
    """A new list with the same elements."""
    items, end = split_list(list_)
    if type(end) is Pair:
        raise expected("a list that is not circular", list_)
    return make_list(items, end)


def _search(name: str, same: Callable[[Value, Value], bool], keyed: bool, doc: str) -> None:
    @builtin(name, doc=doc, walks=_searched)
    def search(object_: Value, list_: Value) -> Value:
        by_identity = type(object_) is Symbol or (same is eqv and type(object_) not in BY_CONTENT)
        rest = list_
        steps = 0
        while type(rest) is Pair:
            item = rest.car
            if keyed:
                if type(item) is not Pair:
                    raise expected("a list of pairs", list_)
                if item.car is object_ or (not by_identity and same(object_, item.car)):
                    return item
            elif item is object_ or (not by_identity and same(object_, item)):
                return rest
            rest = rest.cdr
            steps = steps + 1
            if steps == _LONG:
                items_of(list_)
        if rest is not NIL:
            raise expected("a list", list_)
        return FALSE


for _word in ("q", "v"):
    _search(
        f"mem{_word}",
        eqv,
        False,
        f"The rest of the list from the first element eq{_word.strip('q')}? to the object, or #f.",
    )
    _search(f"ass{_word}", eqv, True, f"The first pair whose car is eq{_word.strip('q')}? to the object, or #f.")
_search("%member", equal, False, "")
_search("%assoc", equal, True, "")


@builtin("%shortest")
def _shortest(lists: Items) -> Value:
    """The length of the shortest of some lists, or #f unless all are lists and one is not circular."""
    parts = [split_list(each) for each in lists]
    sizes = [len(items) for items, end in parts if end is NIL]
    return min(sizes) if sizes and all(end is NIL or type(end) is Pair for _, end in parts) else FALSE


@builtin("%cars")
def _cars(lists: Items) -> Items:
    return [each.car if type(each) is Pair else UNSPECIFIED for each in lists]


@builtin("%cdrs")
def _cdrs(lists: Items) -> Items:
    return [each.cdr if type(each) is Pair else NIL for each in lists]
