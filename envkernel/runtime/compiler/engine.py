"""When to compile, how compiled code is entered, and how the machine takes over from it."""

from __future__ import annotations

import sys
from types import TracebackType
from typing import TYPE_CHECKING

from ...data.errors import Stop
from ...data.frames import PARENT, SCOPE, Frame
from ...data.procedures import Closure, NeedsMachine, needs_machine
from ...data.stack import with_room
from ...data.values import Value
from ...syntax.core import Assign, Lambda
from .. import control
from ..continuation import CALLER, DEPTH, OMITTED, push
from .analysis import Uncompilable
from .calls import Jump
from .expressions import SETBACKS_ALLOWED
from .points import Point, Rebuilder, Unit
from .statements import compile_lambda

if TYPE_CHECKING:
    from ..machine import Machine, Step

# Python's stack is kept short while it fills with tail calls, and may grow once it fills with real recursion.
_SHORT_STACK = 1200
_SPARE_FRAMES = 200
_COMPILER_FRAMES = 1500
# Of the calls pending when a run is aborted, so many are rebuilt at each end. Rebuilding all could take seconds.
_KEPT_ON_ABORT = 1000
_NEVER = -(1 << 62)

_Stopped = tuple[Unit, Point, TracebackType, str]


class Engine:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._eager = False  # Whether the next lambda applied was wanted by compiled code.
        self._interpret_next = False
        self._room = _SHORT_STACK
        self._base = 0

    def start(self) -> None:
        """Note how deep Python's stack is where a run starts."""
        frame, self._base, self._room = sys._getframe(), 0, _SHORT_STACK
        while frame.f_back:
            frame, self._base = frame.f_back, self._base + 1

    def is_ready(self, code: Lambda) -> bool:
        eager, self._eager = self._eager, False
        if code.run is needs_machine:
            code.heat += 1
            if code.heat > (0 if eager else self.machine.runtime.compile_after):
                self._compile(code)
        interpret, self._interpret_next = self._interpret_next, False
        return code.run is not needs_machine and not interpret

    def _compile(self, code: Lambda) -> None:
        runtime = self.machine.runtime
        if code.traced and any(each.code is code for each in runtime.traced):
            return
        try:
            run = with_room(_COMPILER_FRAMES, compile_lambda, code, runtime.watchdog.tidy)
        except (Uncompilable, SyntaxError, RecursionError, MemoryError):  # The last three: past Python's limits.
            code.heat = _NEVER
        else:
            runtime.compiled.add(code)
            code.install(run)

    def keep_on_machine(self, frame: Frame) -> None:
        """A closure holds this frame, whose parents dynamic scope may have made differ from the text's."""
        changed = False
        while frame[PARENT] is not None:
            scope = frame[SCOPE]
            if scope.parent is not frame[PARENT][SCOPE]:
                changed, scope.open = changed or not scope.open, True
                break
            frame = frame[PARENT]
        for code in list(self.machine.runtime.compiled) if changed else ():
            code.discard_compiled()

    def run(self, procedure: Closure, arguments: list[Value]) -> Step:
        machine = self.machine
        allowed = machine.runtime.limits.depth - machine.k[DEPTH]
        sys.setrecursionlimit(self._base + _SPARE_FRAMES + min(self._room, allowed))
        try:
            machine.value = procedure.code.run(procedure.frame, *arguments)
        except Jump as jump:
            return control.transfer(machine, *jump.args)
        except BaseException as error:
            return self._take_over(error)
        return type(machine).resume

    def _take_over(self, error: BaseException) -> Step:
        """Rebuild the machine's registers from the traceback, ready to repeat the line that failed."""
        machine = self.machine
        aborting = not isinstance(error, Exception) or isinstance(error, MemoryError)
        stopped, seen = _compiled_frames(error.__traceback__)
        error.__traceback__ = None
        machine.runtime.watchdog.tidy.clear()
        if isinstance(error, RecursionError):
            self._room = machine.runtime.limits.depth if len(stopped) > seen // 10 else _SHORT_STACK
        step: Step = type(machine).apply
        if stopped:
            innermost = stopped.pop()
            self._rebuild_callers(stopped, aborting)
            step = self._repeat(innermost)
            if not isinstance(error, NeedsMachine | RecursionError | Stop) and not aborting:
                _note_setback(innermost[0].code)
        self._eager, self._interpret_next = isinstance(error, NeedsMachine), not seen
        if aborting:
            raise error
        return step

    def _rebuild_callers(self, stopped: list[_Stopped], aborting: bool) -> None:
        k = self.machine.k
        omitted = len(stopped) - 2 * _KEPT_ON_ABORT if aborting else 0
        if omitted > 0:
            del stopped[_KEPT_ON_ABORT:-_KEPT_ON_ABORT]
        stopped.reverse()
        while stopped:  # Popping frees each Python frame as soon as it has been read.
            if omitted > 0 and len(stopped) == _KEPT_ON_ABORT:
                k = (OMITTED, None, omitted, k, k[DEPTH] + omitted)
            unit, point, traceback, keeps = stopped.pop()
            rebuilder = Rebuilder(unit, point, traceback.tb_frame.f_locals)
            k = rebuilder.continuation(point.waiting, k)
            if keeps:
                k = push(CALLER, rebuilder.frame(point.place) if keeps == "frame" else None, point.node, k)
        self.machine.k = k

    def _repeat(self, stopped: _Stopped) -> Step:
        machine, (unit, point, traceback, _) = self.machine, stopped
        rebuilder = Rebuilder(unit, point, traceback.tb_frame.f_locals)
        machine.k = rebuilder.continuation(point.waiting, machine.k)
        machine.node, machine.frame = point.node, rebuilder.frame(point.place)
        machine.operands = rebuilder.values(point.done or ())
        if point.done is None:
            return type(machine).evaluate
        if type(point.node) is not Assign:
            return type(machine).gather
        machine.wait(point.node)
        return machine.give(machine.operands[0])


def _note_setback(code: Lambda) -> None:
    code.setbacks += 1
    if code.setbacks == SETBACKS_ALLOWED:
        code.discard_compiled()


def _compiled_frames(traceback: TracebackType | None) -> tuple[list[_Stopped], int]:
    """The compiled frames that have work left, outermost first, and the number of all compiled frames.

    The last is the innermost. Each other says what its call, if of a built-in, keeps of it.
    """
    stopped: list[_Stopped] = []
    last = last_point = last_traceback = None
    seen = 0
    while traceback:
        unit = traceback.tb_frame.f_globals.get("UNIT")
        if unit:
            try:
                point = unit.by_instruction[traceback.tb_lasti]
            except KeyError:
                point = unit.by_instruction[traceback.tb_lasti] = unit.points[traceback.tb_lineno or 0]
            if point:
                seen += 1
                if last and last_point and last_traceback:
                    keeps = unit.code.keeps
                    if keeps and last.code.scope.builtin:
                        keeps = ""
                    if keeps or last_point[3]:
                        stopped.append((last, last_point, last_traceback, keeps))
                last, last_point, last_traceback = unit, point, traceback
        traceback = traceback.tb_next
    if last and last_point and last_traceback:
        stopped.append((last, last_point, last_traceback, ""))
    return stopped, seen
