"""Everything that one interpreter can change."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, Protocol
from weakref import WeakSet

from ..data.dialects import Dialect
from ..data.frames import Cell, Frame, Toplevel
from ..data.limits import Limits
from ..data.ports import InputPort, OutputPort
from ..data.printer import Style
from ..data.stack import with_room
from ..data.styles import STYLES
from ..data.values import NIL, TRUE, HashTable, Symbol, Value, intern
from ..syntax.core import Compilable
from ..syntax.expander import Expander
from .watchdog import Watchdog

_HOST_FRAMES = 500


class Host(Protocol):
    """Where a program's output goes and its input comes from."""

    def write(self, text: str, stream: str) -> None: ...
    def read_line(self) -> str | None: ...
    def show(self, thing: object) -> None: ...


class Wind(NamedTuple):
    """A `dynamic-wind` whose body is running."""

    before: Value
    after: Value
    outside: Dynamic
    depth: int


class Dynamic(NamedTuple):
    """The state that belongs to a continuation. While `shielded`, interrupts and other processes wait."""

    wind: Wind | None
    handlers: tuple[Value, Any] | None
    parameters: dict[Value, Value]
    shielded: bool


AT_REST = Dynamic(None, None, {}, False)
# Among the parameters, this is the key of where to go on if a recursion is too deep. Only `check` sets it.
RESCUE = intern("rescue")


def thunks_between(start: Dynamic, end: Dynamic) -> list[tuple[Value, Dynamic]]:
    """The `dynamic-wind` thunks that a jump must run, each with the state to run it in."""
    here, there = start.wind, end.wind
    leaving, entering = [], []
    while here is not there:
        if here and (there is None or here.depth >= there.depth):
            leaving.append((here.after, here.outside))
            here = here.outside.wind
        elif there:
            entering.append((there.before, there.outside))
            there = there.outside.wind
    return leaving + entering[::-1]


class Library(Protocol):
    """The built-ins, by layer."""

    def names(self, layer: str) -> frozenset[str]: ...
    def provide(self, runtime: Runtime, layer: str, name: Symbol, cell: Cell, /) -> None: ...


class Runtime:
    call: Callable[[Value, Sequence[Value]], Value]  # Applies a procedure in the middle of a step.

    def __init__(self, host: Host, limits: Limits, library: Library) -> None:
        self.host = host
        self.limits = limits
        self.library = library
        self._layers: dict[str, Toplevel] = {}
        self._styles: dict[str, Style] = {}
        self.builtins = self.layer("")
        self.globals = self.new_toplevel("global")
        self.echoes = False  # Whether each top-level value of a program or a module is printed.
        self.modules: dict[object, Any] = {}
        self.allows_python = False
        self.python: Any = None  # What the two languages share, once Python has been called.
        self.libraries: dict[str, dict[Symbol, Cell]] = {}
        self.dynamic = AT_REST
        self.random = random.Random()
        self.symbols_made = 0
        self.continuations_made = 0
        self.choices: Value = NIL  # A list of the ways back to each `amb` that may have choices left.
        self.reveals = True  # Whether tables and verdicts print values as views do, or else as `write` does.
        self.output_limit: float = math.inf  # Set by a host that cuts output short.
        self.describe_chain: Callable[[Frame], object] = list  # What `show-frames` hands to the host.
        # What an interrupted run held. Freeing it can take seconds, so that waits until the reply has gone.
        self.leftovers: list[object] = []
        self.traced: dict[Value, str | None] = {}  # With the style of Racket's trace, if that is wanted.
        self.compiled: WeakSet[Compilable] = WeakSet()
        self.compile_after: float = 12  # Applications of a lambda; infinity leaves all to the machine.
        self.watchdog = Watchdog(limits, lambda: self.dynamic.shielded)
        self.console_in = InputPort("", lambda: with_room(_HOST_FRAMES, self.host.read_line))
        self.console_out = self._console("stdout")
        self.console_error = self._console("stderr")
        self.open_files: list[OutputPort] = []
        self.operations = HashTable(by_identity=False)  # The table behind `put` and `get`.
        self.canvas: list[tuple[float, ...]] = []  # Lines drawn and not yet shown.

    def _console(self, stream: str) -> OutputPort:
        return OutputPort(False, lambda text: with_room(_HOST_FRAMES, self.host.write, text, stream))

    def show(self, thing: object) -> None:
        with_room(_HOST_FRAMES, self.watchdog.uninterrupted, self.host.show, thing)

    def new_toplevel(self, label: str) -> Toplevel:
        return Toplevel(label, self._copy_builtin)

    def layer(self, name: str) -> Toplevel:
        """The top level that a layer's built-ins live in."""
        if name not in self._layers:
            self._layers[name] = Toplevel("built-ins", partial(self.library.provide, self, name), builtin=True)
        return self._layers[name]

    def layer_with(self, name: Symbol, layers: tuple[str, ...]) -> str | None:
        return next((each for each in layers if name.name in self.library.names(each)), None)

    def _copy_builtin(self, name: Symbol, cell: Cell) -> None:
        layers = cell.owner.layers
        layer = self.layer_with(name, layers) if len(layers) > 1 else ""
        if layer is not None and not name.name.startswith("%"):
            cell.copy(self.layer(layer).cell(name))

    def builtin(self, name: str, layer: str = "") -> Value:
        return (self.layer(layer) if layer else self.builtins).cell(intern(name)).value

    def style(self, name: str) -> Style:
        if name not in self._styles:
            self._styles[name] = STYLES[name]()
        return self._styles[name]

    def echo(self, dialect: Dialect) -> Style | None:
        """The style in which a program's top-level values are printed, if they are."""
        return self.style(dialect.style) if self.echoes else None

    def new_expander(self) -> Expander:
        return Expander(self.limits, self)

    def has_library(self, name: Value) -> bool:
        return self.builtin("%library?").code.run(self, name) is TRUE

    def set_dynamic(self, dynamic: Dynamic) -> None:
        self.dynamic = dynamic
        if self.watchdog.interrupted_at and not dynamic.shielded:
            self.watchdog.on_interrupt()

    def flush_files(self) -> None:
        self.open_files = [port for port in self.open_files if port.open]
        for port in self.open_files:
            port.file.flush()
