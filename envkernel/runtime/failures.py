"""The errors that the machine itself finds, and the noting of where any error happened."""

from __future__ import annotations

from itertools import takewhile
from typing import TypeVar, cast

from ..data.errors import (
    ArgumentError,
    CallError,
    DepthLimitError,
    Interrupted,
    LimitError,
    MemoryLimitError,
    Raised,
    Stop,
    TimeLimitError,
)
from ..data.frames import SCOPE, Frame
from ..data.limits import Limits
from ..data.printer import brief, count
from ..data.procedures import CaseLambda, Closure, Primitive, is_compound
from ..data.values import Value
from ..syntax.core import Lambda, Node, split_keywords
from .continuation import DEPTH, Link, links
from .state import Runtime
from .watchdog import OutOfMemory, OutOfTime

S = TypeVar("S", bound=Stop)


class InternalError(Stop):
    """A bug in envkernel. `cause` is the Python exception."""

    title = "Internal error"

    def __init__(self, cause: BaseException) -> None:
        super().__init__(
            "envkernel has a bug here, not your program; your definitions are safe. "
            "Please report it, with this cell's code, on the project's issue tracker."
        )
        self.cause = cause


def interruption() -> Interrupted:
    return Interrupted("The program was interrupted")


def stop_for(error: BaseException, limits: Limits) -> Stop:
    if isinstance(error, Stop):
        return error
    if isinstance(error, KeyboardInterrupt):
        return interruption()
    if isinstance(error, OutOfTime):
        return TimeLimitError(
            f"The program passed the time limit of {count(limits.seconds, 'second')}", hint="See %limits."
        )
    if isinstance(error, OutOfMemory | MemoryError):
        hint = "A loop that keeps adding to a list does this. See also %limits."
        return MemoryLimitError(f"The program passed the memory limit of {limits.memory:,} MB", hint=hint)
    return InternalError(error)


def located(error: BaseException, runtime: Runtime, node: Node, frame: Frame, k: Link) -> Stop:
    stop = stop_for(error, runtime.limits)
    stop.is_nested = stop.frame is not None
    stop.dynamic = runtime.dynamic
    stop.node = stop.node or node
    stop.frame = frame
    stop.continuation = k
    if not isinstance(stop, InternalError):  # Tracebacks make cycles, which would keep all that the run held.
        error.__traceback__ = error.__context__ = None
    return stop


def original(stop: S, earlier: Raised | None) -> S:
    """When a `guard` passes on what it cannot handle, the place to report is that of the first raise."""
    if earlier and isinstance(stop, Raised) and earlier.payload is stop.payload and stop.frame[SCOPE].builtin:
        depth = earlier.continuation[DEPTH]
        above = takewhile(lambda link: link[DEPTH] >= depth, links(stop.continuation))
        if any(link is earlier.continuation for link in above):
            return cast("S", earlier)
    return stop


def blame(procedure: Primitive, error: Exception) -> Stop:
    name = procedure.signature.name
    if not isinstance(error, Stop):
        error = ArgumentError("division by zero" if isinstance(error, ZeroDivisionError) else "the number is too large")
    name = {"%member": "member", "%assoc": "assoc"}.get(name, name)
    if isinstance(error, ArgumentError) and not name.startswith("%"):
        error.payload.message = f"{name}: {error.payload.message}"
    return error


def _takes(least: int, most: int | None) -> str:
    if most is None:
        return f"at least {count(least, 'argument')}"
    if least == most:
        return count(most, "argument") if most else "no arguments"
    return f"{least} {'or' if most == least + 1 else 'to'} {most} arguments"


def _bad_call(message: str, procedure: Value, arguments: list[Value], hint: str = "") -> CallError:
    error = CallError(message, hint=hint)
    error.procedure = procedure
    error.arguments = arguments
    return error


def _wrong_keywords(code: Lambda, arguments: list[Value]) -> str:
    plain, labelled = split_keywords(arguments)
    given = [label for label, _ in labelled]
    keywords = code.scope.keywords
    for label in given:
        if label not in [each.label for each in keywords]:
            return f"has no keyword {label.written}"
        if given.count(label) > 1:
            return f"was given {label.written} twice"
    for each in keywords:
        if each.is_required and each.label not in given:
            return f"needs an argument after {each.label.written}"
    takes = _takes(code.required, None if code.rest else code.required + code.optional - len(keywords))
    return f"takes {takes} besides its keywords, but was given {len(plain)}"


def wrong_count(procedure: Value, arguments: list[Value]) -> CallError:
    if type(procedure) is CaseLambda:
        return _bad_call(
            f"No clause of {brief(procedure, 200)} takes {count(len(arguments), 'argument')}", procedure, arguments
        )
    if is_compound(procedure):
        code = procedure.code
        name = code.name or "This procedure"
        shape = f"Its parameters are {code.parameters}."
        if code.scope.keywords:
            return _bad_call(f"{name} {_wrong_keywords(code, arguments)}", procedure, arguments, shape)
        takes = _takes(code.required, None if code.rest else code.required + code.optional)
    else:
        name, parameters, least, most, _ = (procedure.code if type(procedure) is Closure else procedure).signature
        takes = _takes(least, most)
        shape = f"Call it as ({f'{name} {parameters}'.strip()})." if name else ""
        name = name or "This procedure"
    given = f"{len(arguments)}: {' '.join(brief(each, 30) for each in arguments[:8])}" if arguments else "none"
    if len(arguments) > 8:
        given += " …"
    return _bad_call(f"{name} takes {takes}, but was given {given}", procedure, arguments, shape)


def not_a_procedure(value: Value, arguments: list[Value]) -> CallError:
    return _bad_call(f"{brief(value)} is not a procedure, so it cannot be called", value, arguments)


def too_deep(limits: Limits) -> LimitError:
    hint = "Does the recursion have a base case, and does each call move toward it? See also %limits."
    return DepthLimitError(
        f"The recursion is too deep: it has reached the limit of {limits.depth:,} pending calls", hint=hint
    )
