"""When to compile, how compiled code is entered, and how the machine takes over from it."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

from ...data.errors import Stop
from ...data.frames import PARENT, SCOPE, Frame
from ...data.procedures import NeedsMachine, needs_machine
from ...data.stack import with_room
from ...data.values import Value
from ...syntax.core import Call, Compilable, Let, Node
from .. import control, failures
from ..continuation import DEPTH, HALT
from ..machine import Machine, Step
from ..observer import Awaited
from .analysis import Uncompilable
from .calls import Capture, Jump
from .expressions import SETBACKS_ALLOWED
from .functions import Remainder, compile_function
from .points import rebuilder
from .takeover import Stopped, abridged_links, cut_middle, pending_links, stopped_frames

# Python's stack is kept short while it fills with tail calls, and may grow once it fills with real recursion.
_SHORT_STACK = 1200
_SPARE_FRAMES = 200
_DEEP = 20_000
_COMPILER_FRAMES = 1500
# A remainder must be this much hotter than a lambda, or each would be compiled just before its lambda was.
_REMAINDER_PATIENCE = 5
_NEVER = -(1 << 62)


class Engine:
    def __init__(self, machine: Machine) -> None:
        self.machine, self.runtime = machine, machine.runtime
        self.awaited: Awaited | None = None
        self._eager = False  # Whether the next lambda applied was wanted by compiled code.
        self._interpret_next = False
        self._room = _SHORT_STACK
        self._base = 0
        self._rebuilding = 0
        self.runtime.watchdog.is_deep = lambda: (machine.k or HALT)[DEPTH] + self._rebuilding > _DEEP

    def start(self) -> None:
        """Note how deep Python's stack is where a run starts."""
        frame, self._base, self._room = sys._getframe(), _SPARE_FRAMES, _SHORT_STACK
        while frame.f_back:
            frame, self._base = frame.f_back, self._base + 1

    @property
    def room(self) -> tuple[int, int]:
        return self._base, self._room

    @room.setter
    def room(self, room: tuple[int, int]) -> None:
        self._base, self._room = room

    def is_ready(self, code: Compilable, patience: int = 1) -> bool:
        """Count one use of `code`, and say whether to run it compiled."""
        interpret, self._interpret_next = self._interpret_next, False
        if patience == 1 and self._eager:
            patience, self._eager = 0, False
        if code.run is needs_machine:
            code.heat += 1
            if code.heat > (patience and patience * self.runtime.compile_after):
                self._compile(code)
        return code.run is not needs_machine and self._has_room() and not interpret

    def _has_room(self) -> bool:
        """The machine takes the last steps before the depth limit, so that the error is the same on both engines."""
        return self.machine.k[DEPTH] + _SPARE_FRAMES < self.runtime.limits.depth

    def remainder(self, node: Node, frame: Frame, state: Any) -> Compilable | None:
        """What is left of a waiting node, if that is compiled."""
        progress = len(state) if type(state) is tuple else state
        if node.remainders is None:
            node.remainders = {}
        code = node.remainders.get(progress) or node.remainders.setdefault(
            progress, Remainder(frame[SCOPE], node, progress)
        )
        return code if self.is_ready(code, _REMAINDER_PATIENCE) else None

    def _compile(self, code: Compilable) -> None:
        if (self.awaited and self.awaited.bars(code)) or (
            code.traced and any(each.code is code for each in self.runtime.traced)
        ):
            code.heat = 0
            return
        try:
            run = with_room(_COMPILER_FRAMES, compile_function, code, self.runtime.watchdog)
        except (Uncompilable, SyntaxError, RecursionError, MemoryError):  # The last three: past Python's limits.
            code.heat = _NEVER
        else:
            self.runtime.compiled.add(code)
            code.install(run)

    def keep_on_machine(self, frame: Frame) -> None:
        """This frame will outlive its cell, and dynamic scope may have made its parents differ from the text's."""
        while frame[PARENT] is not None and not frame[SCOPE].open:
            if frame[SCOPE].parent is not frame[PARENT][SCOPE]:
                frame[SCOPE].open = True
                self.discard_all()
            frame = frame[PARENT]

    def discard_all(self) -> None:
        for code in list(self.runtime.compiled):
            code.discard_compiled()
        self.runtime.compiled.clear()

    def run(self, code: Compilable, frame: Frame, arguments: Sequence[Value]) -> Step:
        """Run compiled code, and go on through continuations for as long as what they lead to is compiled too."""
        machine, runtime = self.machine, self.runtime
        while True:
            allowed = runtime.limits.depth - machine.k[DEPTH] - _SPARE_FRAMES
            sys.setrecursionlimit(self._base + (self._room if self._room < allowed else max(0, allowed)))
            try:
                value = code.run(frame, *arguments)
            except Jump as jump:
                (k, dynamic), arguments = jump.args
                if dynamic is not runtime.dynamic or len(arguments) != 1:
                    return machine.jump((k, dynamic), arguments)
                machine.k, value = k, arguments[0]
            except Capture as capture:
                receiver = capture.args[0]
                machine.k = pending_links(stopped_frames(capture.__traceback__)[0], machine.k)
                code, frame, arguments = receiver.code, receiver.frame, (control.capture(machine.k, runtime.dynamic),)
                if not self._has_room():
                    return machine.call(receiver, *arguments)
                continue
            except BaseException as error:
                return self._take_over(error)
            node, frame, state, k, _ = machine.k
            remainders = node.remainders
            found = remainders and remainders.get(len(state) if type(state) is tuple else state)
            if not found or found.run is needs_machine:
                return machine.give(value)
            code, arguments, machine.k = found, (*state, value) if type(state) is tuple else (value,), k

    def _take_over(self, error: BaseException) -> Step:
        """Rebuild the machine's registers from the traceback, ready to repeat the line that failed."""
        machine = self.machine
        self.runtime.watchdog.tidy.clear()
        if not isinstance(error, Exception) or isinstance(error, MemoryError):
            unread = cut_middle(error.__traceback__)
            self.runtime.leftovers.append(unread)
            stopped, seen = stopped_frames(error.__traceback__)
            self._abort(stopped, len(unread) * len(stopped) // (seen or 1))
            raise error
        stopped, seen = stopped_frames(error.__traceback__)
        if not stopped:
            raise error
        error.__traceback__ = None
        limits = self.runtime.limits
        if isinstance(error, RecursionError):
            self._room = limits.depth if len(stopped) > seen // 10 else _SHORT_STACK
        # So near a high limit, rebuilding every call just to refuse the next few would take seconds.
        if len(stopped) > _DEEP:
            depth = machine.k[DEPTH] + sum(bool(each[1].waiting) for each in stopped)
            if depth + 2 * _SPARE_FRAMES > limits.depth:
                self._abort(stopped, 0)
                raise failures.too_deep(limits)
        innermost, self._rebuilding = stopped.pop(), len(stopped)
        machine.k, self._rebuilding = pending_links(stopped, machine.k), 0
        if not isinstance(error, NeedsMachine | RecursionError | Stop):
            _note_setback(innermost[0].code)
        self._eager = isinstance(error, NeedsMachine)
        return self._repeat(innermost)

    def _abort(self, stopped: list[Stopped], unread: int) -> None:
        """Set the registers well enough for an error report."""
        if stopped:
            innermost = stopped.pop()
            self.machine.k = abridged_links(stopped, self.machine.k, unread)
            self._repeat(innermost)

    def _repeat(self, stopped: Stopped) -> Step:
        machine, (unit, point, python_frame, _) = self.machine, stopped
        rebuild = point.rebuild or rebuilder(unit, point)
        machine.k, machine.frame, machine.operands = rebuild(python_frame.f_locals, machine.k)
        machine.node = point.node
        if point.done is None:
            return machine.evaluate
        if type(point.node) is Call or type(point.node) is Let:
            return machine.gather
        machine.wait(point.node, 1)
        self._interpret_next = True
        return machine.give(machine.operands[0])


def _note_setback(code: Compilable) -> None:
    code.setbacks += 1
    if code.setbacks == SETBACKS_ALLOWED:
        code.discard_compiled()
