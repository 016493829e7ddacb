"""Procedures. Compiled code calls every kind in the same way: `p.code.run(p.frame, argument, ...)`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import Any, NamedTuple, NoReturn, TypeGuard

from .values import Value


class NeedsMachine(Exception):
    """Compiled code cannot take the next step. The machine takes over and repeats that step."""


def needs_machine(*_: object) -> NoReturn:
    raise NeedsMachine


LONGEST_HOP = 6


class Code:
    """What a procedure does, apart from the frame that it does it in.

    Code that has been in a long chain of tail calls also has a `hop` for its number of arguments. That is like `run`,
    but may give its own tail call back, as a function and its arguments, for the engine to make.
    """

    hop: Any = None
    hop0 = hop1 = hop2 = hop3 = hop4 = hop5 = hop6 = None

    def __init__(self, run: Callable[..., Value] = needs_machine) -> None:
        self.run = run


class Procedure:
    __slots__ = ("code", "frame")
    code: Any
    frame: Any


class Closure(Procedure):
    """What `lambda` makes (rule 3): `code` is the lambda node and `frame` the frame it was made in."""

    __slots__ = ()


def make_closure(code: Any, frame: Any) -> Closure:
    closure = Closure()
    closure.code = code
    closure.frame = frame
    return closure


class Signature(NamedTuple):
    name: str
    parameters: str
    least: int
    most: int | None
    doc: str = ""

    def accepts(self, count: int) -> bool:
        return self.least <= count and (self.most is None or count <= self.most)


class Effect(Enum):
    """What a built-in does besides finding a value from its arguments. A trial run can undo STATE and DATA."""

    NONE = auto()
    STATE = auto()  # It reads the world, uses a port, raises, or needs the interpreter's own state.
    DATA = auto()  # It changes the program's data.
    FILES = auto()  # It makes, changes or deletes a file.
    PYTHON = auto()  # It calls Python, and so may do anything.


class Primitive(Procedure):
    """A built-in written in Python. `run` gets `frame`, usually the runtime, as its first argument.

    The machine repeats a call that fails in compiled code, so `run` makes its one change last.
    A primitive that cannot promise that, or needs the continuation, has a `control` function instead.
    """

    __slots__ = ("also_changes", "control", "effect", "inline", "pure", "signature", "template", "walks")

    def __init__(
        self, signature: Signature, run: Callable[..., Value], frame: Any = None, effect: Effect = Effect.NONE
    ) -> None:
        self.signature = signature
        self.code = Code(run)
        self.frame = frame
        self.effect = effect
        self.pure = effect is Effect.NONE
        # From its arguments, what else it may change.
        self.also_changes: Callable[[list[Value]], Iterable[Value]] = lambda arguments: ()
        # From its arguments and its result, how many elements it went through.
        self.walks: Callable[[list[Value], Value], int] = lambda arguments, result: 0
        self.control: Callable[..., Any] | None = None
        self.template = ""  # The compiler's name for it, if it can be written as Python's operators.
        self.inline: tuple[Any, ...] = ()  # Tells the compiler about a record's procedures.


class Parameter(Primitive):
    """What `make-parameter` makes. `frame` is its initial value, and `converter` a procedure or #f."""

    __slots__ = ("converter",)
    converter: Value


class CaseLambda(Procedure):
    """`frame` is a tuple of closures, one for each clause."""

    __slots__ = ()


class Continuation(Procedure):
    """`frame` is a pair: the machine's continuation, and the dynamic state to go with it.

    Views tell those that the program made apart by `number`. A built-in's own has 0.
    """

    __slots__ = ("number",)
    number: int


def procedure_name(procedure: Value) -> str:
    if type(procedure) is CaseLambda:
        return procedure_name(procedure.frame[0]) if procedure.frame else ""
    return str(procedure.signature.name if isinstance(procedure, Primitive) else procedure.code.name)


def is_compound(value: Value) -> TypeGuard[Closure]:
    """Whether it is a procedure that the program made. Some built-ins are closures too, being written in Scheme."""
    return type(value) is Closure and not value.code.scope.builtin


def signature_of(value: Value) -> Signature | None:
    """Only a built-in has one."""
    return getattr(value.code if type(value) is Closure else value, "signature", None)
