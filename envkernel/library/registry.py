"""`@builtin` turns an annotated Python function into a Scheme procedure.

The annotations are the argument checks, by the table `_KINDS`, and the docstring is the doc line.
A first parameter of type `Runtime` gets the interpreter's state. One of type `Machine` makes the
function a machine step, which returns the next step. A mistake in any of this is a `TypeError` at registration.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

from ..data import frames, ports, procedures, values
from ..data.errors import ArgumentError
from ..data.numbers import NUMBER_TYPES, REAL_TYPES
from ..data.printer import brief
from ..data.procedures import Effect, Signature
from ..data.values import FALSE, NIL, TRUE, Pair, Value, split_list

F = TypeVar("F", bound=Callable[..., Any])

Num: TypeAlias = Any
Real: TypeAlias = Any
Integer: TypeAlias = Any  # Exact, or inexact with no fraction.
Index: TypeAlias = int
Byte: TypeAlias = int
Items: TypeAlias = list[Any]
Walks: TypeAlias = Callable[[list[Value], Value], int]

# Annotation: what it accepts in words, the test, and how the argument is converted.
_KINDS = {
    "Num": ("a number", "type({0}) in NUMBER_TYPES", "{0}"),
    "Real": ("a real number", "type({0}) in REAL_TYPES", "{0}"),
    "Integer": ("an integer", "type({0}) is int or (type({0}) is float and {0}.is_integer())", "{0}"),
    "int": ("an exact integer", "type({0}) is int", "{0}"),
    "Index": ("an exact integer that is not negative", "type({0}) is int and {0} >= 0", "{0}"),
    "Byte": ("an exact integer from 0 to 255", "type({0}) is int and 0 <= {0} < 256", "{0}"),
    "str": ("a string", "type({0}) is String", "{0}.text"),
    "Items": ("a list", "True", "items_of({0})"),
    "Value": ("", "True", "{0}"),
} | {
    name: (words, f"isinstance({{0}}, {name})", "{0}")
    for name, words in {
        "Pair": "a pair", "String": "a string", "Symbol": "a symbol", "Char": "a character", "Vector": "a vector",
        "Bytevector": "a bytevector", "Procedure": "a procedure", "HashTable": "a hash table", "Port": "a port",
        "Environment": "an environment", "ErrorObject": "an error object", "InputPort": "an input port",
        "OutputPort": "an output port", "Parameter": "a parameter object",
    }.items()
}  # fmt: skip
_RESULTS = {"bool": "TRUE if {} else FALSE", "None": "{} or UNSPECIFIED", "str": "String({})", "Items": "make_list({})"}
_CONTEXTS = {"Runtime": "Runtime", "Machine": "Machine", "ModalMachine": "Machine"}


def expected(what: str, value: Value) -> ArgumentError:
    hint = ""
    if what == "a pair" and value is NIL:
        hint = "The empty list has no parts. Test for it first with null?."
    elif value is values.UNSPECIFIED:
        hint = "That is the value of set!, display, or an if or cond in which no branch was taken."
    error = ArgumentError(f"expected {what}, but got {brief(value, 100)}", hint=hint)
    error.refused = value
    return error


def refuse(what: str, value: Value) -> Any:
    raise expected(what, value)


def items_of(value: Value) -> list[Value]:
    items, end = split_list(value)
    if end is not NIL:
        raise expected("a list that is not circular" if type(end) is Pair else "a list", value)
    return items


def size_of(value: Value) -> int:
    for field in ("items", "chars", "octets"):
        if hasattr(value, field):
            return len(getattr(value, field))
    return len(split_list(value)[0])


def walks_all(index: int) -> Walks:
    """For a built-in that goes through the whole of one argument."""
    return lambda arguments, _: size_of(arguments[index])


def check_index(index: int, size: int, container: Value) -> int:
    if index >= size:
        valid = f"The valid indices are 0 to {size - 1}." if size else "It is empty."
        raise ArgumentError(f"index {brief(index)} is out of range for {brief(container)}", hint=valid)
    return index


def section(size: int, start: int, end: int | None) -> slice:
    end = size if end is None else end
    if not start <= end <= size:
        raise ArgumentError(f"{brief(start)} to {brief(end)} is not a range within 0 to {size}")
    return slice(start, end)


_NAMES = {**vars(values), **vars(ports), **vars(procedures), **vars(frames)}
_NAMES.update(NUMBER_TYPES=NUMBER_TYPES, REAL_TYPES=REAL_TYPES, refuse=refuse, items_of=items_of)


def _checked(annotation: str, name: str) -> str:
    words, test, conversion = _KINDS[annotation.removesuffix(" | None")]
    converted = conversion.format(name)
    return converted if test == "True" else f"({converted} if {test.format(name)} else refuse({words!r}, {name}))"


@dataclass
class Definition:
    """A built-in written in Python. Its checking wrapper is made when it is first used."""

    name: str
    function: Callable[..., Any]
    doc: str
    effect: Effect
    also_changes: Any
    on_two: Callable[[Any, Any], Value] | None
    template: str
    own_walks: Walks | None

    @cached_property
    def _parameters(self) -> list[inspect.Parameter]:
        return list(inspect.signature(self.function).parameters.values())

    @property
    def context(self) -> str:
        return _CONTEXTS.get(next(iter(self.function.__annotations__.values())), "")

    @cached_property
    def signature(self) -> Signature:
        words = []
        least = 0
        most = 0
        for each in self._parameters[bool(self.context) :]:
            word = each.name.strip("_").replace("_", "-")
            rest = each.kind is each.VAR_POSITIONAL
            words.append(f"{word} ..." if rest else word if each.default is each.empty else f"[{word}]")
            least += words[-1] == word
            most = -1 if rest else most + 1
        return Signature(self.name, " ".join(words), least, None if most < 0 else most, self.doc)

    def walks(self, arguments: list[Value], result: Value) -> int:
        """Unless it says otherwise, it goes through each list or string that it takes whole, or all that it makes."""
        if self.own_walks:
            return self.own_walks(arguments, result)
        kinds = [each.annotation for each in self._parameters[bool(self.context) :]]
        kinds += kinds[-1:] * len(arguments)
        taken = sum(size_of(each) for each, kind in zip(arguments, kinds, strict=False) if kind in ("Items", "str"))
        is_made = self.function.__annotations__["return"] in ("Items", "str", "Vector", "Bytevector")
        return max(taken, size_of(result) if is_made else 0)

    @cached_property
    def run(self) -> Callable[..., Value]:
        """The function, taking a context and Scheme values, and giving a Scheme value."""
        names = dict(_NAMES, function=self.function, MISSING=object())
        formals = ["context"]
        actuals = ["context"] if self.context else []
        for index, each in enumerate(self._parameters[bool(self.context) :]):
            name = f"a{index}"
            checked = _checked(each.annotation, f"a{index}")
            if each.kind is each.VAR_POSITIONAL:
                formals.append(f"*{name}")
                actuals.append(f"*{name}" if checked == name else f"*[{checked} for {name} in {name}]")
            elif each.default is each.empty:
                formals.append(name)
                actuals.append(checked)
            else:
                names[f"default{index}"] = each.default
                formals.append(f"{name}=MISSING")
                actuals.append(f"default{index} if {name} is MISSING else {checked}")
        result = _RESULTS.get(self.function.__annotations__["return"], "{}").format(f"function({', '.join(actuals)})")
        if result == f"function({', '.join(formals)})":  # There is nothing to check or convert.
            return self.function
        run: Callable[..., Value] = eval(f"lambda {', '.join(formals)}: {result}", names)
        return _with_shortcut(run, self.on_two) if self.on_two else run


def _with_shortcut(general: Callable[..., Value], on_two: Callable[[Any, Any], Value]) -> Callable[..., Value]:
    def run(context: object, a: Value = None, b: Value = None, *more: Value) -> Value:
        if type(a) is type(b) and (type(a) is int or type(a) is float):
            result = on_two(a, b)
            for number in more:
                if type(number) is not type(result):  # As after any comparison.
                    break
                result = on_two(result, number)
            else:
                return TRUE if result is True else FALSE if result is False else result
        return (
            general(context, a, b, *more) if b is not None else general(context) if a is None else general(context, a)
        )

    return run


@dataclass
class Constant:
    """A built-in name whose value is made for each interpreter."""

    name: str
    make: Callable[[Any], Value]
    doc: str


DEFINITIONS: dict[str, Definition | Constant] = {}
TOPICS: dict[str, str] = {}


def _check(name: str, function: Callable[..., Any], effect: Effect | None) -> None:
    *parameters, result = [each.removesuffix(" | None") for each in function.__annotations__.values()] or [""]
    code = function.__code__
    if "return" not in function.__annotations__ or len(parameters) != code.co_argcount + bool(
        code.co_flags & inspect.CO_VARARGS
    ):
        raise TypeError(f"{name}: each parameter needs an annotation, and so does the result")
    context = _CONTEXTS.get(parameters[0]) if parameters else None
    for annotation in parameters[bool(context) :]:
        if annotation not in _KINDS:
            raise TypeError(f"{name}: no argument can be checked as {annotation}")
    if result not in (["Step"] if context == "Machine" else [*_KINDS, *_RESULTS, "Promise"]):
        raise TypeError(f"{name}: its result cannot be {result}")
    must_have_one = context == "Machine" or result == "None" or "!" in name
    if (must_have_one or effect is not None) and not isinstance(effect, Effect):
        raise TypeError(f"{name}: it must declare its Effect")
    if context == "Machine" and effect is Effect.NONE:
        raise TypeError(f"{name}: a step of the machine has at least Effect.STATE")


def builtin(
    *names: str,
    doc: str = "",
    effect: Effect | None = None,
    also_changes: Any = None,
    on_two: Any = None,
    into: dict[str, Definition | Constant] = DEFINITIONS,
    template: str = "",
    walks: Walks | None = None,
) -> Callable[[F], F]:
    """A function that changes or depends on more than its arguments declares its `effect`.

    `also_changes` and `walks` are as in `Primitive`.
    `on_two` is a quicker way to the result for two integers or two floats.
    A dialect's built-in is inlined only if it names a `template` of the compiler's that gives its result or raises.
    """

    def register(function: F) -> F:
        for name in names:
            _check(name, function, effect)
            about = doc or function.__doc__ or ""
            inlined = name if into is DEFINITIONS else template
            into[name] = Definition(name, function, about, effect or Effect.NONE, also_changes, on_two, inlined, walks)
            TOPICS.setdefault(name, function.__module__.rpartition(".")[2])
        return function

    return register


def constant(name: str, doc: str, make: Callable[[Any], Value], topic: str) -> None:
    DEFINITIONS[name] = Constant(name, make, doc)
    TOPICS[name] = topic


def predicate(name: str, what: str, topic: str, test: Callable[[Value], object], walks: Walks | None = None) -> None:
    def holds(object_: Value) -> bool:
        return bool(test(object_))

    builtin(name, doc=f"Whether the object is {what}.", walks=walks)(holds)
    TOPICS[name] = topic
