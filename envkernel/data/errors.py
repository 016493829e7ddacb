"""The ways in which a program stops early. Any other exception is a bug in envkernel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .source import Span
from .values import ErrorObject, Value


class Stop(Exception):
    """Ends a run. The machine notes where: the core node, the frame, the continuation and its dynamic state."""

    title = "Error"
    span: Span | None = None
    node: Any = None
    frame: Any = None
    continuation: Any = None
    dynamic: Any = None
    is_nested = False  # Whether it arose in a call that Python or a macro made, and has passed through that.
    hint = ""


class Raised(Stop):
    """A Scheme `raise` of `payload`, which a handler in the program may catch."""

    def __init__(self, payload: Value) -> None:
        self.payload = payload


class ProgramError(Raised):
    """A mistake in the program. Irritants are printed after the message."""

    kind = "error"

    def __init__(self, message: str, *irritants: Value, span: Span | None = None, hint: str = "") -> None:
        super().__init__(ErrorObject(message, irritants, self.kind))
        self.span = span
        self.hint = hint


class ArgumentError(ProgramError):
    """A built-in refuses its arguments. The machine puts the built-in's name before the message."""

    refused: Value = None  # The argument of the wrong type, if that is the trouble.


class FileError(ArgumentError):
    kind = "file"


class UnboundError(ProgramError):
    """A name has no binding. `node` is the reference or assignment."""


class CallError(ProgramError):
    """A call cannot be made: `procedure` is none, or does not take so many `arguments`."""

    procedure: Value = None
    arguments: Sequence[Value] = ()


class FormError(ProgramError):
    """A special form or macro use has the wrong shape."""

    title = "Syntax error"


class ReadError(ProgramError):
    title = "Read error"
    kind = "read"


class UnfinishedError(ReadError):
    """The text ends inside a datum, so more text could mend it."""


class LimitError(Stop):
    """The program passed a limit. Handlers do not see it, so they cannot keep a runaway going."""

    title = "Stopped"

    def __init__(self, message: str, span: Span | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.span = span
        self.hint = hint


class DepthLimitError(LimitError):
    pass


class MemoryLimitError(LimitError):
    pass


class TimeLimitError(LimitError):
    pass


class Interrupted(Stop):
    """If it came between two of the machine's steps, `onward` takes the next one, given the machine."""

    title = "Interrupted"
    onward: Any = None


class Breakpoint(Stop):
    title = "Breakpoint"


class Exit(Stop):
    def __init__(self, status: int) -> None:
        self.status = status


class UsageError(Stop):
    """A magic or a command was called wrongly."""

    title = "Usage error"
