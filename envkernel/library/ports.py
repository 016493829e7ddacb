"""Opening and closing ports, and input."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from ..data.errors import ArgumentError, ReadError, UnfinishedError
from ..data.files import file_errors, read_text
from ..data.ports import InputPort, OutputPort, Port
from ..data.procedures import Effect
from ..data.source import Source
from ..data.values import EOF, FALSE, UNSPECIFIED, Bytevector, Char, String, Value
from ..runtime.machine import Machine, Step
from ..runtime.state import Runtime
from ..syntax.datum import plain
from ..syntax.reader import Reader
from .control import make_parameter
from .registry import Index, builtin, constant, expected, predicate, section

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")

predicate("port?", "a port", "ports", lambda x: isinstance(x, Port))
predicate("input-port?", "an input port", "ports", lambda x: type(x) is InputPort)
predicate("output-port?", "an output port", "ports", lambda x: type(x) is OutputPort)
predicate("textual-port?", "a port of characters", "ports", lambda x: isinstance(x, Port) and not x.binary)
predicate("binary-port?", "a port of bytes", "ports", lambda x: isinstance(x, Port) and x.binary)
predicate("eof-object?", "what reading gives at the end of input", "ports", lambda x: x is EOF)


def _current(role: str, attribute: str, use: str) -> None:
    doc = f"A parameter: call it for the port that {use}."
    constant(f"current-{role}-port", doc, lambda rt: make_parameter(rt, getattr(rt, attribute), FALSE), "ports")


_current("input", "console_in", "input comes from by default")
_current("output", "console_out", "output goes to by default")
_current("error", "console_error", "takes error messages")


def current_port(runtime: Runtime, role: str) -> Any:
    parameter = runtime.builtin(f"current-{role}-port")
    return parameter.code.run(parameter.frame)


def usable(runtime: Runtime, port: Any, role: str, binary: bool = False) -> Any:
    """`port`, or the current one for the role, once it is seen to be open and of the right kind."""
    port = port or current_port(runtime, role)
    if type(port) is not (InputPort if role == "input" else OutputPort) or port.binary != binary:
        raise expected(f"a {'binary' if binary else 'textual'} {role} port", port)
    if not port.open:
        raise ArgumentError("the port is closed")
    return port


@builtin("eof-object")
def _eof() -> Value:
    """What reading gives at the end of input."""
    return EOF


@builtin("open-input-string")
def _open_string(string: str) -> Value:
    """A port that reads from the string."""
    return InputPort(string)


@builtin("open-input-bytevector")
def _open_bytes(bytevector: Bytevector) -> Value:
    """A port that reads from the bytevector."""
    return InputPort(bytes(bytevector.octets))


@builtin("open-input-file", effect=Effect.STATE)
def _open_file(file: str) -> Value:
    """A port that reads the text file."""
    return InputPort(read_text(Path(file)))


@builtin("open-binary-input-file", effect=Effect.STATE)
def _open_binary_file(file: str) -> Value:
    """A port that reads the file's bytes."""
    with file_errors(Path(file)):
        return InputPort(Path(file).read_bytes())


def _file_opener(name: str, binary: bool) -> None:
    @builtin(
        name, doc=f"A port that writes {'bytes' if binary else 'text'} to the file, replacing it.", effect=Effect.FILES
    )
    def open_file(machine: Machine, file: str) -> Step:
        path = Path(file)
        with file_errors(path):
            handle: Any = path.open("wb") if binary else path.open("w", encoding="utf-8", errors="replace", newline="")

        def write(data: Any) -> None:
            try:
                handle.write(data)
            except OSError:
                with file_errors(path):
                    raise

        machine.runtime.open_files.append(OutputPort(binary, write, handle))
        return machine.give(machine.runtime.open_files[-1])


_file_opener("open-output-file", binary=False)
_file_opener("open-binary-output-file", binary=True)


@builtin("file-exists?", effect=Effect.STATE)
def _exists(file: str) -> bool:
    """Whether the file exists."""
    with file_errors(Path(file)):
        return os.path.exists(file)


@builtin("delete-file", effect=Effect.FILES)
def _delete(machine: Machine, file: str) -> Step:
    """Deletes the file."""
    with file_errors(Path(file)):
        Path(file).unlink()
    return machine.give(UNSPECIFIED)


@builtin("close-port", effect=Effect.STATE)
def _close(runtime: Runtime, port: Port) -> None:
    """Closes the port. The notebook's own ports stay open."""
    if port not in (runtime.console_in, runtime.console_out, runtime.console_error):
        with file_errors(Path(getattr(getattr(port, "file", None), "name", ""))):
            port.close()


@builtin("close-input-port", effect=Effect.STATE)
def _close_input(runtime: Runtime, port: InputPort) -> None:
    """Closes the input port."""
    _close(runtime, port)


@builtin("close-output-port", effect=Effect.STATE)
def _close_output(runtime: Runtime, port: OutputPort) -> None:
    """Closes the output port."""
    _close(runtime, port)


@builtin("input-port-open?")
def _input_open(port: Port) -> bool:
    """Whether the port is open for input."""
    return type(port) is InputPort and port.open


@builtin("output-port-open?")
def _output_open(port: Port) -> bool:
    """Whether the port is open for output."""
    return type(port) is OutputPort and port.open


@builtin("read", effect=Effect.STATE)
def _read(machine: Machine, port: InputPort | None = None) -> Step:
    """The next datum from the port. In a notebook it prompts for one."""
    source: InputPort = usable(machine.runtime, port, "input")
    while True:
        reader = Reader(Source("input", source.buffer), source.position, source.fold_case)
        try:
            form = reader.read()
        except ReadError as error:
            if isinstance(error, UnfinishedError) and source.more():
                continue
            source.position = len(source.buffer) if source.refill else reader.position
            raise
        if form or not source.more():
            break
    source.position = reader.position
    source.fold_case = reader.fold_case
    if source.refill and not source.buffer[source.position :].strip():
        source.position = len(source.buffer)  # Or the next read-line would get the empty rest of this line.
    return machine.give(plain(form.datum) if form else EOF)


def _take(port: InputPort, count: int, consume: bool, convert: Any) -> Value:
    data = port.peek(count)
    value = convert(data) if data or not count else EOF
    if consume:
        port.position += len(data)
    return value


def _unit_reader(name: str, binary: bool, consume: bool) -> None:
    doc = f"The next {'byte' if binary else 'character'} from the port{'' if consume else ', left there to be read'}."

    @builtin(name, doc=doc, effect=Effect.STATE)
    def read_one(runtime: Runtime, port: InputPort | None = None) -> Value:
        return _take(usable(runtime, port, "input", binary), 1, consume, ord if binary else Char.of)


_unit_reader("read-char", binary=False, consume=True)
_unit_reader("peek-char", binary=False, consume=False)
_unit_reader("read-u8", binary=True, consume=True)
_unit_reader("peek-u8", binary=True, consume=False)


@builtin("read-string", effect=Effect.STATE)
def _read_string(runtime: Runtime, count: Index, port: InputPort | None = None) -> Value:
    """A string of up to so many characters from the port."""
    return _take(usable(runtime, port, "input"), count, True, String)


@builtin("read-bytevector", effect=Effect.STATE)
def _read_bytes(runtime: Runtime, count: Index, port: InputPort | None = None) -> Value:
    """A bytevector of up to so many bytes from the port."""
    return _take(usable(runtime, port, "input", True), count, True, lambda data: Bytevector(bytearray(data)))


@builtin("read-bytevector!", effect=Effect.DATA)
def _read_into(
    runtime: Runtime, to: Bytevector, port: InputPort | None = None, start: Index = 0, end: Index | None = None
) -> Value:
    """Reads bytes into the bytevector, and gives their number."""

    def store(data: bytes) -> int:
        to.octets[start : start + len(data)] = data
        return len(data)

    return _take(usable(runtime, port, "input", True), section(len(to.octets), start, end).stop - start, True, store)


@builtin("read-line", effect=Effect.STATE)
def read_line(runtime: Runtime, port: InputPort | None = None) -> Value:
    """The next line from the port, without its ending. In a notebook it prompts for one."""
    source: InputPort = usable(runtime, port, "input")
    if not source.peek(1):
        return EOF
    match = _LINE.match(source.buffer, source.position)
    assert match
    line = String(match[1])
    source.position = match.end()
    return line


@builtin("char-ready?", "u8-ready?", effect=Effect.STATE)
def _is_ready(runtime: Runtime, port: InputPort | None = None) -> bool:
    """Whether reading from the port would not have to wait."""
    source: InputPort = usable(runtime, port, "input", bool(port and port.binary))
    return source.refill is None or source.position < len(source.buffer)
