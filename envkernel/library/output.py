"""Output, and the verdicts of `check`."""

from __future__ import annotations

import cmath
import math
from pathlib import Path
from typing import Any, NamedTuple

from ..data.equality import equal, eqv
from ..data.errors import ProgramError
from ..data.files import file_errors
from ..data.numbers import Complex, inexact
from ..data.ports import OutputPort
from ..data.pretty import pretty_datum
from ..data.printer import brief, condition_text, to_text
from ..data.procedures import Effect, is_compound
from ..data.values import FALSE, Bytevector, Char, Symbol, Value
from ..runtime.state import Runtime
from .ports import usable
from .registry import Byte, Index, builtin, expected, section


class Clearing:
    """Asks the host to erase the cell's output."""


class Complaint(NamedTuple):
    """A test framework's report of a failure. A terminal gets it as an error."""

    text: str


class Image(NamedTuple):
    png: bytes
    alt: str


class Verdict(NamedTuple):
    """The outcome of one `check`. `got` is a value as written, or with `failed` an error's message."""

    passed: bool
    expression: str
    got: str
    expected: str
    failed: bool

    @property
    def text(self) -> str:
        if self.passed:
            return f"{self.expression} is {self.got}"
        outcome = "stopped with the error:" if self.failed else "gave"
        return f"{self.expression} {outcome} {self.got}; expected {self.expected}"


def printer(
    name: str,
    doc: str,
    display: bool = False,
    shared: bool = False,
    end: str = "",
    style: str = "",
    register: Any = builtin,
) -> None:
    def show(runtime: Runtime, object_: Value, port: OutputPort | None = None) -> None:
        target = usable(runtime, port, "output")
        # The console would cut anything longer, and shared structure can print exponentially long.
        limit = runtime.output_limit if target in (runtime.console_out, runtime.console_error) else math.inf
        target.write(to_text(object_, display, shared, limit, style=runtime.style(style) if style else None) + end)

    register(name, doc=doc, effect=Effect.STATE)(show)


printer("display", "Prints the object for people: strings and characters without quotes.", display=True)
printer("write", "Prints the object so that read could read it back. Cycles get labels.")
printer("write-simple", "Prints like write.")
printer("write-shared", "Prints like write, with labels for all shared pairs and vectors.", shared=True)
printer("write-line", "Prints like write, then ends the line.", end="\n")


@builtin("pp", effect=Effect.STATE)
def _pp(runtime: Runtime, object_: Value, port: OutputPort | None = None) -> None:
    """Prints a procedure's source, or any other object laid out over lines."""
    span = object_.code.span if is_compound(object_) else None
    usable(runtime, port, "output").write((span.dedented if span else pretty_datum(object_)) + "\n")


@builtin("newline", effect=Effect.STATE)
def _newline(runtime: Runtime, port: OutputPort | None = None) -> None:
    """Ends the line."""
    usable(runtime, port, "output").write("\n")


@builtin("fresh-line", effect=Effect.STATE)
def _fresh_line(runtime: Runtime, port: OutputPort | None = None) -> None:
    """Ends the line, unless nothing has been printed on it."""
    target = usable(runtime, port, "output")
    if target.last not in ("", "\n"):
        target.write("\n")


@builtin("write-char", effect=Effect.STATE)
def _write_char(runtime: Runtime, char: Char, port: OutputPort | None = None) -> None:
    """Prints the character."""
    usable(runtime, port, "output").write(char.char)


@builtin("write-string", effect=Effect.STATE)
def _write_string(
    runtime: Runtime, string: str, port: OutputPort | None = None, start: Index = 0, end: Index | None = None
) -> None:
    """Prints the string's characters."""
    usable(runtime, port, "output").write(string[section(len(string), start, end)])


@builtin("write-u8", effect=Effect.STATE)
def _write_byte(runtime: Runtime, byte: Byte, port: OutputPort | None = None) -> None:
    """Writes the byte."""
    usable(runtime, port, "output", True).write(bytes([byte]))


@builtin("write-bytevector", effect=Effect.STATE)
def _write_bytes(
    runtime: Runtime, from_: Bytevector, port: OutputPort | None = None, start: Index = 0, end: Index | None = None
) -> None:
    """Writes the bytes."""
    usable(runtime, port, "output", True).write(bytes(from_.octets[section(len(from_.octets), start, end)]))


@builtin("flush-output-port", "flush-output", effect=Effect.STATE)
def _flush(runtime: Runtime, port: OutputPort | None = None) -> None:
    """Sends on what has been written to the port."""
    file = usable(runtime, port, "output", bool(port and port.binary)).file
    if file:
        with file_errors(Path(file.name)):
            file.flush()


@builtin("clear-output", effect=Effect.STATE)
def _clear(runtime: Runtime) -> None:
    """Erases what the cell has shown so far, as for the next picture of an animation."""
    runtime.show(Clearing())


@builtin("open-output-string")
def _open_string() -> Value:
    """A port that collects text for get-output-string."""
    return OutputPort(binary=False)


@builtin("open-output-bytevector")
def _open_bytes() -> Value:
    """A port that collects bytes for get-output-bytevector."""
    return OutputPort(binary=True)


@builtin("get-output-string")
def _collected_text(port: OutputPort) -> str:
    """All that has been written to the string port."""
    if port.parts is None or port.binary:
        raise expected("a port from open-output-string", port)
    return "".join(port.parts)


@builtin("get-output-bytevector")
def _collected_bytes(port: OutputPort) -> Bytevector:
    """All that has been written to the bytevector port."""
    if port.parts is None or not port.binary:
        raise expected("a port from open-output-bytevector", port)
    return Bytevector(bytearray().join(port.parts))


def _is_close(got: Value, wanted: Value) -> bool:
    """Inexact numbers need only agree to nine digits. Zero has none, so it allows an absolute error."""
    if eqv(got, wanted):
        return True
    if type(got) is Complex and float in (type(got.imag), type(got.real)):
        got, wanted = (complex(inexact(each.real), inexact(each.imag)) for each in (got, wanted))
    return type(got) in (float, complex) and cmath.isclose(got, wanted, abs_tol=0 if wanted else 1e-12)


@builtin("%verdict", effect=Effect.STATE)
def _verdict(runtime: Runtime, keyword: Symbol, expression: str, failed: Value, got: Value, wanted: Value) -> None:
    passed = failed is FALSE and equal(got, wanted, _is_close)
    shown = brief(got, 200, runtime.reveals) if failed is FALSE else condition_text(got)
    verdict = Verdict(
        passed, " ".join(expression.split())[:200], shown, brief(wanted, 200, runtime.reveals), failed is not FALSE
    )
    if keyword.name == "check!" and not passed:
        raise ProgramError(f"Check failed: {verdict.text}")
    runtime.show(verdict)
