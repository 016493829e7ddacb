"""Running code so that it changes nothing: each change is noted first, and all are undone at the end."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Any

from ...data.errors import LimitError, Stop
from ...data.frames import PARENT, SCOPE
from ...data.heap import is_frame
from ...data.ports import Port
from ...data.procedures import Effect
from ...data.values import Bytevector, HashTable, Pair, Promise, Record, String, Value, Vector
from ...library.ports import current_port
from ...runtime.observer import Journal
from ...runtime.watchdog import OutOfMemory, OutOfTime
from ..live.naming import find_tag
from .hosts import Tap
from .session import Session

APPLICATIONS_PER_STEP = 100
_MUTABLE = (Pair, String, Vector, Bytevector, Record, Promise, HashTable, Port)


class Outside(Stop):
    """The program uses something that a model, or a trial run, does not cover."""

    title = "Does not apply"


class _Muted(Tap):
    def read_line(self) -> str | None:
        raise Outside("read and read-line would wait for input, which a trial run cannot take")


def _refuse_to_write(_: object) -> None:
    raise Outside("This would write to a file, which a trial run must not")


class Sandbox:
    """The program may make so many `calls`."""

    def __init__(self, session: Session, calls: int) -> None:
        self.session = session
        self.outer = session.machine.journal
        self.host = _Muted(session.runtime.host, quiet=True)
        self.allowed = self.fuel = calls
        self.mutation = ""  # The first mutation that the program made, if any.
        self._kept: dict[int, Any] = {}
        self._undo: list[Callable[[], Any]] = []

    def keep(self, owner: Any, *fields: str) -> None:
        """Note what the fields hold, and for containers what is in them."""
        for field in fields:
            held = getattr(owner, field)
            contents = copy.copy(held) if isinstance(held, list | dict | set | bytearray) else None
            self._undo.append(lambda field=field, held=held, contents=contents: _restore(owner, field, held, contents))  # type: ignore[misc]

    def protect(self, thing: Any) -> None:
        if id(thing) in self._kept:
            return
        self._kept[id(thing)] = thing
        if not is_frame(thing):
            self.keep(thing, *(field for kind in type(thing).__mro__ for field in getattr(kind, "__slots__", ())))
        elif thing[PARENT] is None:
            self.keep(thing[SCOPE], "cells", "defined", "layers")
            for cell in thing[SCOPE].cells.values():
                self.keep(cell, "value", "syntax", "volatile")
        else:
            values = list(thing)
            self._undo.append(lambda: _restore_frame(thing, values))
            if thing[SCOPE].private:
                self.keep(thing[SCOPE], "variables", "macros")

    def before_primitive(self, procedure: Value, arguments: list[Value]) -> None:
        name = procedure.signature.name
        runtime = self.session.runtime
        if procedure.pure:
            return
        things = [each for each in arguments if isinstance(each, _MUTABLE)]
        if procedure.effect is Effect.FILES or any(getattr(each, "file", None) for each in things):
            raise Outside(f"{name} would change a file, which a trial run must not")
        if procedure.effect is Effect.PYTHON:
            raise Outside("This calls Python, whose changes a trial run could not undo")
        if procedure.effect is Effect.DATA:
            self.mutation = self.mutation or name
        things += procedure.also_changes(arguments)
        things += [current_port(runtime, role) for role in ("input", "output")]
        for thing in things:
            self.protect(thing)

    def before_application(self) -> None:
        self.fuel -= 1
        if self.fuel < 0:
            self.fuel = self.allowed  # For the after thunks of dynamic-wind.
            raise LimitError(f"No value after the limit of {self.allowed:,} procedure calls", hint="See --limit.")

    def undo(self) -> None:
        while self._undo:
            self._undo[-1]()
            self._undo.pop()

    def begin(self) -> None:
        session = self.session
        runtime = session.runtime
        self._undo.append(partial(runtime.random.setstate, runtime.random.getstate()))
        self.keep(runtime, "host", "libraries", "modules", "traced", "symbols_made", "continuations_made", "choices")
        self.keep(runtime, "dynamic")
        self.keep(session.names, "is_frozen", "first")
        self.protect(runtime.operations)
        self.protect(runtime.globals.frame)
        session.machine.journal = self
        runtime.host = self.host
        for port in runtime.open_files:
            self.protect(port)
            port.send = _refuse_to_write
        session.names.freeze()  # A frame that the trial drops will be back, and must keep its name.

    def end(self) -> None:
        """Also ends the trials within it whose own endings were cut short. It can be called again if it is."""
        machine = self.session.machine
        while self in (trials := _open_trials(machine.journal)):
            trials[0].undo()
            machine.observer = None
            machine.journal = trials[0].outer
        machine.update_modes()


def _open_trials(journal: Journal | None) -> list[Sandbox]:
    """Innermost first."""
    return [journal, *_open_trials(journal.outer)] if isinstance(journal, Sandbox) else []


def _restore(owner: Any, field: str, held: Any, contents: Any) -> None:
    setattr(owner, field, held)
    if contents is not None:
        held.clear()
        (held.extend if isinstance(held, list | bytearray) else held.update)(contents)


def _restore_frame(frame: list[Any], values: list[Any]) -> None:
    tag = find_tag(frame)
    frame[:] = values
    if tag and not find_tag(frame):
        frame.append(tag)


@contextmanager
def trying(sandbox: Sandbox) -> Iterator[Sandbox]:
    """An interrupt or a limit may come at any moment, and must not leave the undoing half done."""
    try:
        sandbox.begin()
        yield sandbox
    finally:
        late = None
        while True:
            try:
                sandbox.end()
                break
            except (KeyboardInterrupt, OutOfMemory, OutOfTime) as error:
                late = error
        if late:
            raise late


def sandboxed(session: Session, steps: int) -> AbstractContextManager[Sandbox]:
    return trying(Sandbox(session, APPLICATIONS_PER_STEP * steps))
