"""Rules 2 and 5: finding, changing and adding bindings."""

from __future__ import annotations

from ..data.atoms import symbol_text
from ..data.errors import ProgramError, UnboundError
from ..data.frames import NEVER, PARENT, SCOPE, Frame, Variable
from ..data.values import UNASSIGNED, Symbol, Value
from ..syntax.core import Ref

_LONG_SEARCH = 12
_MOST_SHORTCUTS = 100_000


def holder(ref: Ref, frame: Frame) -> Frame:
    """The first frame from `frame` up that has the name, else the top level's."""
    name = ref.name
    skip = ref.skip
    while frame[PARENT] is not None:
        if name in frame[SCOPE].variables:
            if not skip:
                return frame
            skip -= 1
        frame = frame[PARENT]
    top: Frame = ref.top.frame
    return top


class Shortcuts:
    """Remembers where long searches ended. Under dynamic scope a chain is as long as all the calls made."""

    def __init__(self) -> None:
        self._found: dict[tuple[int, Symbol], tuple[Frame, Frame]] = {}

    def start(self, ref: Ref, frame: Frame) -> Frame:
        """A frame from which the search for `ref` ends where it would from `frame`."""
        here = frame
        steps = 0
        while not ref.skip and here[PARENT] is not None and ref.name not in here[SCOPE].variables:
            known = self._found.get((id(here), ref.name))
            here = known[1] if known else here[PARENT]
            steps = steps + 1
        if steps > _LONG_SEARCH:
            if len(self._found) > _MOST_SHORTCUTS:
                self._found.clear()
            self._found[id(frame), ref.name] = (frame, here)
        return here


def value_in(frame: Frame, ref: Ref) -> Value:
    scope = frame[SCOPE]
    if frame[PARENT] is None:
        return scope.cell(ref.name).value
    variable = scope.variables.get(ref.name)
    return frame[variable.slot] if variable else UNASSIGNED


def find(ref: Ref, frame: Frame) -> tuple[Frame, Value]:
    """The holder, and the value there or UNASSIGNED."""
    name = ref.name
    here = holder(ref, frame) if ref.skip else frame
    while (parent := here[PARENT]) is not None:
        variables = here[SCOPE].variables
        if name in variables:
            return here, here[variables[name].slot]
        here = parent
    top = ref.top
    return top.frame, (top.cells.get(name) or top.cell(name)).value


def no_value(ref: Ref, frame: Frame) -> ProgramError:
    """Why `frame`, the holder of `ref`, has no value for it."""
    name = symbol_text(ref.name.name)
    if frame[PARENT] is not None:
        hint = f"This frame defines its own {name}, which hides any outer one from the start of the body."
        error = ProgramError(f"{name} is used before its define has run", hint=hint)
    elif frame[SCOPE].cell(ref.name).syntax:
        hint = "It became a macro after this code was evaluated. Evaluate this code again."
        error = ProgramError(f"{name} is a keyword, not a variable", hint=hint)
    else:
        error = UnboundError(f"Unbound variable: {name}")
    error.node = ref
    return error


def look_up(ref: Ref, frame: Frame) -> Value:
    """`value_in(holder(...))` in one piece, since the machine does nothing more often."""
    name = ref.name
    here = holder(ref, frame) if ref.skip else frame
    while (parent := here[PARENT]) is not None:
        variables = here[SCOPE].variables
        if name in variables:
            value = here[variables[name].slot]
            break
        here = parent
    else:
        value = (ref.top.cells.get(name) or ref.top.cell(name)).value
    if value is UNASSIGNED and (here[PARENT] is not None or (value := ref.top.unbound(name)) is UNASSIGNED):
        raise no_value(ref, holder(ref, frame))
    return value


def target(ref: Ref, frame: Frame) -> Frame:
    """The frame that a `set!` will change."""
    frame = holder(ref, frame)
    if value_in(frame, ref) is UNASSIGNED:
        raise no_value(ref, frame)
    return frame


def store(frame: Frame, ref: Ref, value: Value, defines: bool) -> None:
    scope = frame[SCOPE]
    if frame[PARENT] is not None:
        if ref.name not in scope.variables:  # Only `eval` adds a name, and only to a private scope.
            frame.append(UNASSIGNED)
            scope.variables[ref.name] = Variable(len(frame) - 1, NEVER)
        frame[scope.variables[ref.name].slot] = value
    elif defines or ref.name not in scope.defined:
        scope.define(ref.name, value)
    else:
        cell = scope.cell(ref.name)
        if not cell.volatile:
            cell.invalidate()
        cell.value = value
