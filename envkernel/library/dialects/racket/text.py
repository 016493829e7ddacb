"""Racket's printing, strings and errors."""

from __future__ import annotations

import re
from fractions import Fraction

from ....data.errors import ArgumentError, ProgramError
from ....data.ports import OutputPort
from ....data.printer import to_text
from ....data.procedures import Effect, Procedure
from ....data.values import FALSE, Label, Pattern, String, Symbol, Value
from ....runtime.machine import Step
from ....runtime.modes import ModalMachine
from ....runtime.state import Runtime
from ...control import start_tracing
from ...formatting import formatted
from ...output import printer
from ...ports import usable
from ...registry import Items, Real, expected
from ..numbers import add_number_text
from .table import layer

_LONGEST_IRRITANT = 250

for _name, _end in (("", ""), ("ln", "\n")):
    _then = ", then ends the line." if _end else "."
    printer(f"display{_name}", f"Prints the object for people{_then}", True, False, _end, "racket", layer.builtin)
    printer(f"write{_name}", f"Prints the object as data{_then}", False, False, _end, "racket", layer.builtin)


def _echo(runtime: Runtime, value: Value, limit: float = 1e9) -> str:
    return runtime.style(runtime.globals.dialect.style or "racket").echo(value, limit)


@layer.builtin("print", effect=Effect.STATE)
def _print(runtime: Runtime, object_: Value, port: OutputPort | None = None) -> None:
    """Prints an expression that would make the object."""
    usable(runtime, port, "output").write(_echo(runtime, object_))


@layer.builtin("println", effect=Effect.STATE)
def _println(runtime: Runtime, object_: Value, port: OutputPort | None = None) -> None:
    """Prints like print, then ends the line."""
    usable(runtime, port, "output").write(_echo(runtime, object_) + "\n")


@layer.builtin("format")
def _format(runtime: Runtime, text: str, *object_: Value) -> str:
    """The text with each ~a displayed, ~s written and ~v printed, and ~n as a line break."""
    return formatted(runtime, text, object_, "racket")


@layer.builtin("fprintf", effect=Effect.STATE)
def _fprintf(runtime: Runtime, port: OutputPort | None, text: str, *object_: Value) -> None:
    """Prints to the port what format gives."""
    usable(runtime, port, "output").write(_format(runtime, text, *object_))


@layer.builtin("printf", effect=Effect.STATE)
def _printf(runtime: Runtime, text: str, *object_: Value) -> None:
    """Prints what format gives."""
    _fprintf(runtime, None, text, *object_)


@layer.builtin("eprintf", effect=Effect.STATE)
def _eprintf(runtime: Runtime, text: str, *object_: Value) -> None:
    """Prints what format gives, as an error."""
    usable(runtime, None, "error").write(_format(runtime, text, *object_))


def _with_options(arguments: tuple[Value, ...], **defaults: Value) -> tuple[list[Value], dict[str, Value]]:
    """The plain arguments, and those after a keyword, which must be of the same type as its default."""
    plain = []
    rest = iter(arguments)
    for each in rest:
        if type(each) is not Label:
            plain.append(each)
            continue
        name = each.written[2:].replace("-", "_")
        value = next(rest, FALSE)
        value = value.text if type(value) is String else value.name if type(value) is Symbol else value
        if type(value) is not type(defaults.get(name)):
            raise ArgumentError(f"{each.written} is not supplied with this value")
        defaults[name] = value
    return plain, defaults


def _joiner(name: str, separator: str) -> None:
    @layer.builtin(
        name, doc=f"A string of the objects, each as format's {name} gives it; also #:min-width and #:align."
    )
    def join(runtime: Runtime, *object_: Value) -> str:
        values, options = _with_options(
            object_, separator=separator, min_width=0, width=0, align="left", pad_string=" "
        )
        text = options["separator"].join(_format(runtime, name, each) for each in values)
        pad = {"left": text.ljust, "right": text.rjust}.get(options["align"], text.center)
        runtime.watchdog.reserve(size := options["width"] or options["min_width"])
        return str(pad(size, options["pad_string"][:1] or " ")[: options["width"] or None])


_joiner("~a", "")
_joiner("~s", " ")
_joiner("~v", " ")


@layer.builtin("real->decimal-string")
def decimal_text(number: Real, places: int = 2) -> str:
    """The number with so many digits after the point."""
    if not 0 <= places <= 1000 or number != number or abs(number) == float("inf"):
        raise ArgumentError("expected a finite number, and from 0 to 1,000 places")
    digits = str(abs(round(Fraction(number) * 10**places))).rjust(places + 1, "0")
    return f"{'-' if number < 0 else ''}{digits[: len(digits) - places]}.{digits[len(digits) - places :]}"


@layer.builtin("~r")
def _rounded(number: Real, *option: Value) -> str:
    """The number with at most six digits after the point; also #:precision and #:min-width."""
    _, options = _with_options(option, precision=6, min_width=0, pad_string=" ")
    text = decimal_text(number, options["precision"]).rstrip("0").rstrip(".")
    return text.rjust(min(options["min_width"], 10_000), options["pad_string"][:1] or " ")


add_number_text(layer)


@layer.builtin("string-join")
def _join(strings: Items, separator: str = " ") -> str:
    """The strings in one, with the separator between them."""
    for each in strings:
        if type(each) is not String:
            raise expected("only strings", each)
    return separator.join(each.text for each in strings)


@layer.builtin("string-split")
def _split(string: str, separator: str | None = None) -> Items:
    """A list of the pieces between separators, or between white space."""
    if separator == "":
        return [*map(String, ["", *string, ""])]
    trimmed = string.removeprefix(separator).removesuffix(separator) if separator else string
    return [*map(String, trimmed.split(separator))] if trimmed else []


@layer.builtin("string-replace")
def _replace(string: str, old: str, new: str) -> str:
    """The string with every old replaced by new."""
    return string.replace(old, new)


@layer.builtin("string-contains?")
def _contains(string: str, part: str) -> bool:
    """Whether the part occurs in the string."""
    return part in string


@layer.builtin("string-prefix?")
def _starts(string: str, prefix: str) -> bool:
    """Whether the string starts with the prefix."""
    return string.startswith(prefix)


@layer.builtin("string-suffix?")
def _ends(string: str, suffix: str) -> bool:
    """Whether the string ends with the suffix."""
    return string.endswith(suffix)


@layer.builtin("regexp", "pregexp")
def _pattern(text: str) -> Value:
    """A regular expression, in Python's syntax, which mostly agrees with Racket's."""
    return Pattern(text)


@layer.builtin("regexp-match?")
def _matches(pattern: Value, string: str) -> bool:
    """Whether the regular expression matches anywhere in the string."""
    if type(pattern) not in (Pattern, String):
        raise expected("a regular expression", pattern)
    try:
        return bool(re.search(pattern.text, string))
    except re.error as error:
        raise ArgumentError(f"this regular expression is faulty: {error}") from None


@layer.builtin("error", "raise-user-error", effect=Effect.STATE)
def _error(runtime: Runtime, who_or_message: Value, *more: Value) -> Value:
    """Raises an error. After a symbol comes a text to format; after a message, any objects."""
    if type(who_or_message) is not Symbol:
        texts = [to_text(who_or_message, display=True), *(_echo(runtime, each, _LONGEST_IRRITANT) for each in more)]
        raise ProgramError(" ".join(texts))
    if not more:
        raise ProgramError(f"error: {who_or_message.name}")
    raise ProgramError(f"{who_or_message.name}: {_format(runtime, to_text(more[0], display=True), *more[1:])}")


@layer.builtin("trace", effect=Effect.STATE)
def _trace(machine: ModalMachine, *procedure: Procedure) -> Step:
    """Prints every later call of the procedures, and what it returns, as racket/trace does."""
    return start_tracing(machine, procedure, machine.runtime.globals.dialect.style)
