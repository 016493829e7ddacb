"""The public Python API: run source, read values, and read frames as plain data."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from .data.dialects import CHOICES, DEFAULT, dialect_named
from .data.errors import Interrupted
from .data.export import to_python
from .data.limits import Limits
from .data.printer import Style, to_text
from .data.source import Source, unix_lines
from .data.values import (
    UNSPECIFIED,
    Bytevector,
    Char,
    Symbol,
    Value,
)
from .models.errors.report import Failure, Report
from .models.live.tables import Size, Tables, all_tables
from .models.mending import explained
from .models.running.session import Session
from .models.running.targets import tables_meant
from .views.messages import report_lines
from .views.shown import view_of

__all__ = ["Binding", "FrameTable", "Interpreter", "Limits", "Result", "SchemeError"]
_WHOLE = Size(frames=sys.maxsize // 8, rows=sys.maxsize, width=10_000)


class Binding(NamedTuple):
    """`value` is the value as `write` prints it. `frame` names the frame of a procedure or environment."""

    name: str
    value: str
    frame: str | None = None
    shadowed: bool = False
    note: str = ""


class FrameTable(NamedTuple):
    """`label` says what made the frame: a procedure's name, or a keyword such as "let"."""

    name: str
    label: str
    parent: str | None
    bindings: tuple[Binding, ...]
    hidden: int = 0
    note: str = ""


def _public(tables: Tables) -> list[FrameTable]:
    return [
        FrameTable(name, label, parent, tuple(Binding(*row[:5]) for row in rows), hidden, note)
        for name, label, parent, rows, hidden, note, _ in tables.frames
    ]


class SchemeError(Exception):
    """A run stopped. `str(error)` is the whole report, as a notebook shows it."""

    def __init__(self, report: Report, output: str) -> None:
        super().__init__("\n".join(report_lines(report)))
        self.message: str = report.message
        self.line: int | None = report.span.line if report.span else None
        self.calls: list[str] = list(report.calls)
        self.frames: list[FrameTable] = _public(report.chain) if report.chain else []
        self.output = output


class Result:
    """What one `run` gave. `text` and `value` are made when first read."""

    def __init__(self, value: Value, output: str, style: Style | None = None) -> None:
        self._value = value
        self._style = style
        self.output = output

    @cached_property
    def text(self) -> str | None:
        """The last value as `write` prints it, or None if it is unspecified."""
        return None if self._value is UNSPECIFIED else to_text(self._value, style=self._style)

    @cached_property
    def value(self) -> Any:
        """The last value as Python data. What has no counterpart is given as its text."""
        return to_python(self._value, _bytes_or_text, vectors=True)

    def __repr__(self) -> str:
        return f"Result(text={self.text!r}, output={self.output!r})"


def _bytes_or_text(value: Value) -> bytes | str:
    return bytes(value.octets) if type(value) is Bytevector else to_text(value, display=type(value) in (Symbol, Char))


class _Collector:
    def __init__(self, on_output: Callable[[str], object] | None, on_input: Callable[[], str | None] | None) -> None:
        self.parts: list[str] = []
        self.send = on_output or self.parts.append
        self.on_input = on_input

    def write(self, text: str, stream: str) -> None:
        self.send(text)

    def read_line(self) -> str | None:
        line = self.on_input() if self.on_input else None
        return line if line is None or line.endswith("\n") else line + "\n"

    def show(self, thing: object) -> None:
        self.send(view_of(thing).text + "\n")

    def take(self) -> str:
        text = "".join(self.parts)
        self.parts.clear()
        return text


class Interpreter:
    """A Scheme with its own global frame. Two of them share nothing.

    `on_output` gets text as it is printed, in place of `Result.output`. `on_input` gives the next
    line for `read` and `read-line`, or None at the end. With `compiled` false only the machine runs.
    `dialect` is that of source with no `#lang` line. With `python`, programs may call Python, and so do anything.
    """

    def __init__(
        self,
        *,
        on_output: Callable[[str], object] | None = None,
        on_input: Callable[[], str | None] | None = None,
        limits: Limits | None = None,
        compiled: bool = True,
        dialect: str | None = None,
        python: bool = False,
    ) -> None:
        self._dialect = DEFAULT if dialect is None else dialect_named(dialect)
        if self._dialect is None:
            raise ValueError(f"dialect must be {CHOICES}")
        self._host = _Collector(on_output, on_input)
        self._session = Session(self._host, limits, self._dialect, python)
        self._session.runtime.reveals = False
        self._runs = 0
        if not compiled:
            self._session.runtime.compile_after = math.inf

    @property
    def limits(self) -> Limits:
        return self._session.runtime.limits

    def run(self, source: str, name: str | None = None) -> Result:
        """Run `source` as one cell. Errors call it `name`, by default "cell 1", "cell 2" and so on."""
        self._runs += 1
        self._session.names.start_cell()
        try:
            value = self._session.run(self._session.read(Source(name or f"cell {self._runs}", unix_lines(source))))
        except Failure as failure:
            if failure.status is None:
                raise self._error(failure) from failure.__cause__
            value = UNSPECIFIED
        return Result(value, self._host.take(), self._session.style)

    def frames(self, of: str | None = None) -> list[FrameTable]:
        """All reachable frames, each after its parent; or one chain, innermost first.

        `of` is an expression whose value is a procedure, a continuation or an environment, or a frame's name.
        """
        session = self._session
        session.names.start_cell()
        if of is None:
            return _public(all_tables(session.names, _WHOLE))
        try:
            return _public(tables_meant(session, session.read(Source("the expression", unix_lines(of))), _WHOLE))
        except Failure as failure:
            raise self._error(failure) from failure.__cause__

    def reset(self) -> None:
        """Forget every definition."""
        self._session = self._session.fresh(self._dialect)

    def _error(self, failure: Failure) -> BaseException:
        output = self._host.take()
        return KeyboardInterrupt() if failure.report.kind is Interrupted else SchemeError(explained(failure), output)
