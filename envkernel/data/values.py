"""The values of the language, apart from numbers, procedures and ports.

No class here supports Python's arithmetic or ordering, and no two share a field that compiled
code reads. So `a + b` and `p.car` check their own types at no cost. That is why Scheme's booleans
are not Python's, and why strings and vectors are wrapped.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any, ClassVar, TypeAlias

Value: TypeAlias = Any


class Unique:
    """A value with only one instance, such as the empty list."""

    __slots__ = ("written",)

    def __init__(self, written: str) -> None:
        self.written = written


TRUE = Unique("#t")
FALSE = Unique("#f")
NIL = Unique("()")
EOF = Unique("#<eof>")
UNSPECIFIED = Unique("#<unspecified>")
DEFAULT_OBJECT = Unique("#!default")  # The value of an optional parameter that got no argument.
OPTIONAL = Unique("#!optional")
REST = Unique("#!rest")
# Fills the place of a name whose `define` has not run. Programs never get hold of it.
UNASSIGNED = Unique("#<unassigned>")


class Label(Unique):
    """A keyword such as `#:width`, which names the argument after it. Made with `label`."""

    __slots__ = ()


@cache
def label(name: str) -> Label:
    return Label(f"#:{name}")


class Pattern(Unique):
    """A regular expression, such as `#rx"a+"`."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        super().__init__(f'#rx"{text}"')
        self.text = text


class Foreign:
    """A Python object that Scheme holds."""

    __slots__ = ("__weakref__", "procedure", "wrapped")

    def __init__(self, wrapped: object) -> None:
        self.wrapped = wrapped
        self.procedure: Value = None  # What stands for it if it is callable.


class Symbol:
    """`Symbol(name)` makes a symbol unlike any other; `intern` gives the one that `name` reads as."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name


_SYMBOLS: dict[str, Symbol] = {}


def intern(name: str) -> Symbol:
    return _SYMBOLS.get(name) or _SYMBOLS.setdefault(name, Symbol(name))


class Pair:
    """Made with `cons`. It has no `__init__`, since that would double the cost of a pair."""

    __slots__ = ("car", "cdr")
    car: Value
    cdr: Value


class MutablePair(Pair):
    """What Racket's `mcons` makes."""

    __slots__ = ()


def cons(car: Value, cdr: Value) -> Pair:
    pair = Pair()
    pair.car = car
    pair.cdr = cdr
    return pair


_SHORT = range(1000)  # Steps along a list before it is worth looking for a cycle.


def make_list(items: Sequence[Value], tail: Value = NIL) -> Value:
    for item in items[::-1]:
        pair = Pair()
        pair.car = item
        pair.cdr = tail
        tail = pair
    return tail


def split_list(value: Value) -> tuple[list[Value], Value]:
    """The elements of a chain of pairs, and what ends it. The end is a pair if the chain is circular."""
    items: list[Value] = []
    mark = None
    next_mark = 8
    while isinstance(value, Pair) and value is not mark:
        items.append(value.car)
        if len(items) == next_mark:
            mark = value
            next_mark = 2 * next_mark
        value = value.cdr
    return items, value


def is_list(value: Value) -> bool:
    rest = value
    for _ in _SHORT:
        if type(rest) is not Pair:
            return rest is NIL
        rest = rest.cdr
    return split_list(rest)[1] is NIL


def reverse_onto(items: Value, tail: Value) -> Value:
    """`items` must be a proper list."""
    while items is not NIL:
        pair = Pair()
        pair.car = items.car
        pair.cdr = tail
        items = items.cdr
        tail = pair
    return tail


class Char:
    """Made with `Char.of`, so that equal characters are the same object."""

    __slots__ = ("char",)
    char: str
    _made: ClassVar[dict[str, Char]] = {}

    @classmethod
    def of(cls, char: str) -> Char:
        found = cls._made.get(char)
        if found is None:
            found = cls()
            found.char = char
            found = cls._made.setdefault(char, found)
        return found


class String:
    """A mutable string: a `str` until it is first changed, then a list of characters."""

    __slots__ = ("chars",)

    def __init__(self, text: str) -> None:
        self.chars: str | list[str] = text

    @property
    def text(self) -> str:
        chars = self.chars
        return chars if isinstance(chars, str) else "".join(chars)

    def editable(self) -> list[str]:
        if isinstance(self.chars, str):
            self.chars = list(self.chars)
        return self.chars


class Vector:
    __slots__ = ("items",)

    def __init__(self, items: list[Value]) -> None:
        self.items = items


class Bytevector:
    __slots__ = ("octets",)

    def __init__(self, octets: bytearray) -> None:
        self.octets = octets


class Values:
    """No value, or several, on their way to `call-with-values`."""

    __slots__ = ("several",)

    def __init__(self, several: tuple[Value, ...]) -> None:
        self.several = several


class Promise:
    """`state` says what `content` is: TRUE for the value, FALSE for a thunk, NIL for a thunk that gives another
    promise, and None for a promise that `delay-force` has made to stand for this one."""

    __slots__ = ("content", "state")
    state: Value
    content: Value

    @property
    def keeper(self) -> Promise:
        """The promise that holds this one's thunk or value, which is usually itself."""
        promise = self
        while promise.state is None:
            promise = promise.content
        return promise

    @property
    def is_forced(self) -> bool:
        return self.keeper.state is TRUE

    @property
    def held(self) -> Value:
        """The value if it is forced, and otherwise the thunk."""
        return self.keeper.content


def make_promise(state: Value, content: Value) -> Promise:
    promise = Promise()
    promise.state, promise.content = state, content
    return promise


def is_delayed_element(first: Value) -> bool:
    """Whether Racket's `stream-cons` put it off. Once it is forced, its value takes its place in the stream."""
    return type(first) is Promise and not first.is_forced and bool(first.held and first.held.code.is_element)


class RecordType:
    """Records of a `transparent` type are `equal?` if their fields are.

    A Racket struct may extend others, its `ancestors`. Their fields come first.
    """

    __slots__ = ("ancestors", "field_names", "name", "transparent")

    def __init__(self, name: str, field_names: tuple[str, ...], transparent: bool = False) -> None:
        self.ancestors: tuple[RecordType, ...] = ()
        self.name = name
        self.field_names = field_names
        self.transparent = transparent


BOX = RecordType("box", ("content",), transparent=True)
SET = RecordType("set", ("elements",), transparent=True)  # Racket's. They are the keys of a hash table.


class Record:
    __slots__ = ("fields", "record_type")

    def __init__(self, record_type: RecordType, fields: list[Value]) -> None:
        self.record_type = record_type
        self.fields = fields


class HashTable:
    """`entries` maps the hashable form of each key to the key and its value.

    Two that are `by_content`, as Racket's are, are `equal?` if their entries are.
    """

    __slots__ = ("by_content", "by_identity", "entries")

    def __init__(self, by_identity: bool, by_content: bool = False) -> None:
        self.by_content = by_content
        self.by_identity = by_identity
        self.entries: dict[object, tuple[Value, Value]] = {}


class ErrorObject:
    """What `error` and failing built-ins raise. `kind` is "error", "file" or "read"."""

    __slots__ = ("irritants", "kind", "message")

    def __init__(self, message: str, irritants: tuple[Value, ...], kind: str = "error") -> None:
        self.message = message
        self.irritants = irritants
        self.kind = kind
