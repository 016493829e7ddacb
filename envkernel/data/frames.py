"""Frames, and the scopes that give their layout.

A frame is a Python list, the cheapest mutable object there is: `[scope, parent, value, ...]`.
All frames made by one `lambda` or `let` share a `Scope`, which says where each name's value is.
A top-level frame is `[toplevel, None]`, and keeps its values in cells.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias
from weakref import WeakSet

from .dialects import DEFAULT, Dialect
from .procedures import Code
from .source import Span
from .values import UNASSIGNED, Label, Symbol, Value

Frame: TypeAlias = list[Any]
SCOPE, PARENT, FIRST_SLOT = 0, 1, 2
NEVER = 1 << 62


class Alias(Symbol):
    """A name that a macro's template put into the program. It prints as `original` does."""

    __slots__ = ("home", "original")

    def __init__(self, original: Symbol, home: Scope) -> None:
        super().__init__(original.name)
        self.original = original
        self.home = home


class Keyword:
    """What a keyword means: a special form or a macro."""


class Dependent(Protocol):
    """Compiled code that counts on what a cell holds."""

    def discard_compiled(self) -> None: ...


class Variable:
    """One name of a scope, with what the compiler may assume about it."""

    __slots__ = ("assigned", "assigned_by_eval", "procedure", "ready_at", "slot")

    def __init__(self, slot: int, ready_at: int) -> None:
        self.slot = slot
        self.ready_at = ready_at  # It surely has a value from this `Scope.position` on.
        self.assigned = False
        self.assigned_by_eval = False
        self.procedure: Code | None = None  # The lambda node that defines it, if one does.


class KeywordParameter(NamedTuple):
    label: Label
    name: Symbol
    is_required: bool


class Scope:
    """What the text says about a frame.

    `kind` is "call" for a procedure's frame, the keyword for a `let` and its kin, and "hidden" for
    a frame that only holds the expander's temporaries. No view shows a hidden frame.
    """

    top: Toplevel
    keywords: tuple[KeywordParameter, ...] = ()  # These stand last among the parameters, but before a rest one.
    is_for_eval = False  # Whether it is the hidden one in which `eval` runs code for the local frame above.

    def __init__(self, parent: Scope | None, kind: str, label: str = "") -> None:
        self.parent = parent
        self.origin = self  # Differs in the copy that `make_private` makes.
        self.kind = kind
        self.label = label or kind
        self.variables: dict[Symbol, Variable] = {}
        self.written: Sequence[tuple[Symbol, Span | None]] = ()  # Where the text lists its names.
        self.macros: dict[Symbol, Keyword] = {}
        self.parameters = 0
        self.rest = False  # Whether the last parameter takes the remaining arguments.
        self.blanks: list[Value] = []  # An UNASSIGNED for each internal definition.
        self.position = 0  # How many forms of the body have run, at the one being expanded.
        self.defining: Value = None  # That form, if it is one of the body's definitions.
        self.born: int = parent.position if parent else 0
        self.open = False  # Whether frames may differ from what the text says, as `eval` can make them.
        self.private = False  # Whether it belongs to one frame, and so can gain names.
        self.builtin: bool = bool(parent and parent.builtin)
        self.visible = not self.builtin and kind != "hidden"
        if parent:
            self.top = parent.top

    def add_parameter(self, name: Symbol) -> None:
        self.variables[name] = Variable(FIRST_SLOT + len(self.variables), 0)
        self.parameters += 1

    def add_definition(self, name: Symbol) -> Variable:
        variable = self.variables.get(name)
        if variable:
            variable.assigned = True
        else:
            variable = self.variables[name] = Variable(FIRST_SLOT + len(self.variables), NEVER)
            self.blanks.append(UNASSIGNED)
        return variable

    def chain(self) -> Iterator[Scope]:
        """This scope and those around it, without the top level."""
        scope = self
        while scope.parent is not None:
            yield scope
            scope = scope.parent

    def as_written(self, name: Symbol, text: str) -> str:
        """The text of a parameter or its argument, after its keyword if it has one."""
        return next((f"{each.label.written} {text}" for each in self.keywords if each.name is name), text)

    @property
    def is_turn(self) -> bool:
        """Whether each of its frames is one turn of a loop."""
        return self.kind in ("do", "for")

    def hide(self) -> None:
        self.kind = "hidden"
        self.visible = False


class Cell:
    """A top-level binding: a value, a keyword's meaning in `syntax`, or as yet neither."""

    __slots__ = ("dependents", "owner", "syntax", "value", "volatile")

    def __init__(self, owner: Toplevel) -> None:
        self.owner = owner
        self.value: Value = UNASSIGNED
        self.syntax: Keyword | None = None
        self.volatile = False  # Whether any `set!` names it.
        self.dependents: WeakSet[Dependent] | None = None  # Code compiled on what it held then.

    def copy(self, other: Cell) -> None:
        self.value = other.value
        self.syntax = other.syntax

    def invalidate(self) -> None:
        for code in list(self.dependents or ()):
            code.discard_compiled()
        self.dependents = None


class Toplevel(Scope):
    """The global frame, a library's frame, or the one that built-ins written in Scheme see.

    `provide` fills a new cell with the built-in of that name, if there is one.
    """

    def __init__(self, label: str, provide: Callable[[Symbol, Cell], None], builtin: bool = False) -> None:
        super().__init__(None, "top", label)
        self.top = self
        self.builtin = builtin
        self.visible = not builtin
        self.provide = provide
        self.cells: dict[Symbol, Cell] = {}
        self.defined: dict[Symbol, Cell] = {}  # The program's own bindings, oldest first.
        self.frame: Frame = [self, None]
        self.dialect = DEFAULT
        self.layers: tuple[str, ...] = ("",)  # Where its built-ins come from, in order. The default's is "".
        self.borrowed: dict[Symbol, Toplevel] = {}  # That of the source being expanded.
        self.unbound: Callable[[Symbol], Value] = lambda name: UNASSIGNED  # A last place to look for a name.

    def speak(self, dialect: Dialect) -> None:
        if dialect is not self.dialect:
            self.dialect = dialect
            self.use_layers((*dialect.over, "", *dialect.under))

    def use_layers(self, layers: tuple[str, ...]) -> None:
        """The program's own definitions stay."""
        self.layers = layers
        for name, cell in list(self.cells.items()):
            if name not in self.defined and cell.owner is self:
                cell.invalidate()
                cell.value = UNASSIGNED
                cell.syntax = None
                self.provide(name, cell)

    def cell(self, name: Symbol) -> Cell:
        cell = self.cells.get(name)
        if cell is None:
            try:
                cell = self.cells[name] = Cell(self)  # First, because a built-in's code may mention its own name.
                self.provide(name, cell)
            except BaseException:
                self.cells.pop(name, None)
                raise
        return cell

    def define(self, name: Symbol, value: Value, syntax: Keyword | None = None) -> None:
        cell = self.cell(name)
        cell.invalidate()
        if cell.owner is not self:
            cell = self.cells[name] = Cell(self)
            cell.volatile = True  # A `set!` expanded earlier may name it.
        cell.value = value
        cell.syntax = syntax
        self.defined[name] = cell

    def share(self, name: Symbol, cell: Cell) -> None:
        """Bind `name` to another top level's cell, as `import` does."""
        old = self.cell(name)
        old.invalidate()
        if old.volatile:
            cell.invalidate()
            cell.volatile = True
        self.cells[name] = cell
        self.defined.pop(name, None)
        if not cell.owner.builtin:
            self.defined[name] = cell


class Environment:
    """A frame as a Scheme value."""

    __slots__ = ("captured",)

    def __init__(self, frame: Frame) -> None:
        self.captured = frame


def make_private(frame: Frame) -> None:
    """Give a local frame a scope of its own, so that `eval` can add names to this frame alone."""
    scope = frame[SCOPE]
    if scope.parent is not None and not scope.private:
        own = copy.copy(scope)
        own.variables = dict(scope.variables)
        own.macros = dict(scope.macros)
        own.private = True
        frame[SCOPE] = own


def visible(frame: Frame) -> Frame:
    """The first frame from this one up that is not hidden."""
    while frame[SCOPE].kind == "hidden":
        frame = frame[PARENT]
    return frame


def bindings(frame: Frame) -> Iterator[tuple[Symbol, Value]]:
    """The names that have a value in this frame, in order."""
    scope = frame[SCOPE]
    if scope.parent is None:
        return ((name, cell.value) for name, cell in scope.defined.items() if cell.value is not UNASSIGNED)
    variables = scope.variables.items()
    return ((name, value) for name, variable in variables if (value := frame[variable.slot]) is not UNASSIGNED)
