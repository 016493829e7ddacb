"""One interpreter's Python namespace, and what goes on around each call: printing, errors and figures."""

from __future__ import annotations

import io
import os
import sys
import traceback
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from ...data.errors import ArgumentError, ProgramError, Stop
from ...data.procedures import Effect, Primitive, Signature, needs_machine
from ...data.source import Source
from ...data.stack import with_little_room
from ...data.values import EOF, UNASSIGNED, Foreign, Label, Symbol, Value
from ...runtime.machine import Machine, Step
from ...runtime.state import Runtime
from ..output import Image
from ..ports import current_port, read_line
from .cells import PythonCell, is_a_cell
from .conversion import Converter

CALLING: list[Bridge] = []  # Those that are in a call, innermost last.


def _with_streams(streams: Sequence[Any], function: Callable[..., Any], *arguments: Any) -> Any:
    outer = sys.stdin, sys.stdout, sys.stderr
    try:
        sys.stdin, sys.stdout, sys.stderr = streams
        return function(*arguments)
    finally:
        sys.stdin, sys.stdout, sys.stderr = outer


class _Stream(io.TextIOBase):
    """Scheme's current port as one of Python's standard streams. The port itself may lead to the real ones."""

    def __init__(self, runtime: Runtime, role: str) -> None:
        self.runtime = runtime
        self.role = role
        self.real = sys.stdin, sys.stdout, sys.stderr

    def write(self, text: str) -> int:
        _with_streams(self.real, current_port(self.runtime, self.role).write, text)
        return len(text)

    def readline(self, size: int = -1) -> str:  # type: ignore[override]
        line = _with_streams(self.real, read_line, self.runtime)
        return "" if line is EOF else line.text + "\n"

    def read(self, size: int | None = -1) -> str:
        return "".join(iter(self.readline, ""))


def _as_scheme_error(error: BaseException) -> ProgramError:
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if is_a_cell(frame.f_code.co_filename)]
    hint = f"It was raised on line {lines[-1]} of the Python code." if lines else ""
    message = f"{error.msg} (line {error.lineno})" if isinstance(error, SyntaxError) and error.lineno else error
    return ProgramError(f"Python's {type(error).__name__}: {message}".removesuffix(": "), hint=hint)


class Bridge:
    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self.namespace: dict[str, Any] = {"__name__": "__main__"}
        self.converter = Converter(self._apply_scheme, self._procedure)
        runtime.globals.unbound = self._look_up
        if "" not in sys.path:
            sys.path.append("")  # Last, so that a learner's random.py cannot pass for Python's.
        os.environ["MPLBACKEND"] = f"module://{__package__}.figures"

    def lent(self) -> list[Value]:
        """The Scheme values that Python holds."""
        return [each.value for each in self.converter.lent.values()]

    def call(self, function: Callable[..., Any], /, *arguments: Value, **named: Value) -> Value:
        convert = self.converter.to_python
        given = [*map(convert, arguments)]
        options = {name: convert(value) for name, value in named.items()}
        streams = [_Stream(self.runtime, role) for role in ("input", "output", "error")]
        try:
            CALLING.append(self)
            result = _with_streams(streams, with_little_room, lambda: function(*given, **options))
            return self.converter.to_scheme(result)
        except (Stop, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            raise _as_scheme_error(error) from None
        finally:
            CALLING.pop()

    def execute(self, source: Source) -> Any:
        """Its annotations are not evaluated."""
        return PythonCell(source, annotations.compiler_flag).run(self.namespace)

    def _look_up(self, name: Symbol) -> Value:
        first, *attributes = name.name.split(".")
        if first not in self.namespace or first.startswith("__"):
            return UNASSIGNED
        return self.call(lambda: reduce(getattr, attributes, self.namespace[first]))

    def _apply_scheme(self, procedure: Value, arguments: tuple[Any, ...]) -> Any:
        return self.converter.to_python(self.runtime.call(procedure, [*map(self.converter.to_scheme, arguments)]))

    def _procedure(self, foreign: Foreign) -> Primitive:
        function: Any = foreign.wrapped

        def apply(machine: Machine, *arguments: Value) -> Step:
            at = next((index for index, each in enumerate(arguments) if type(each) is Label), len(arguments))
            labels = arguments[at::2]
            values = arguments[at + 1 :: 2]
            if len(labels) != len(values) or any(type(each) is not Label for each in labels):
                raise ArgumentError('keyword arguments come last, each as in #:color "red"')
            named = {label.written[2:].replace("-", "_"): value for label, value in zip(labels, values, strict=True)}
            return machine.give(self.call(function, *arguments[:at], **named))

        name = getattr(function, "__name__", type(function).__name__)
        doc = str(function.__doc__ or "")
        primitive = Primitive(
            Signature(str(name), "argument ...", 0, None, doc[:2000]), needs_machine, foreign, Effect.PYTHON
        )
        primitive.control = apply
        return primitive

    def show_figures(self) -> None:
        pyplot = sys.modules.get("matplotlib.pyplot")
        for number in pyplot.get_fignums() if pyplot else ():
            figure = pyplot.figure(number)  # type: ignore[union-attr]
            png = io.BytesIO()
            pyplot.close(figure)  # type: ignore[union-attr]
            self.call(lambda figure=figure, png=png: figure.savefig(png, format="png", bbox_inches="tight"))
            self.runtime.show(Image(png.getvalue(), "A matplotlib figure"))
