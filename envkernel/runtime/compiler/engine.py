"""When to compile, how compiled code is entered, and how the machine takes over from it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from types import TracebackType
from typing import Any

from ...data.errors import Stop
from ...data.frames import PARENT, SCOPE, Frame
from ...data.procedures import LONGEST_HOP, NeedsMachine, make_closure, needs_machine
from ...data.stack import with_room
from ...data.values import Value
from ...syntax.core import Assign, Call, Compilable, Lambda, Let, Node, walk
from .. import control, failures
from ..continuation import DEPTH, HALT
from ..interrupts import InterruptBetweenLines
from ..machine import Machine, Step
from ..observer import Awaited
from ..tails import TailCalls
from ..watchdog import DEEP, ChoresDone
from .analysis import Uncompilable
from .calls import Capture, Jump
from .expressions import SETBACKS_ALLOWED
from .functions import Remainder, compile_function
from .points import rebuilder
from .room import SHORT_STACK, SPARE_CALLS, VERY_DEEP, Room
from .takeover import (
    Stopped,
    abridged_links,
    calls_in,
    codes_in,
    cut_middle,
    entries_of,
    pending_links,
    sampled_calls,
    stopped_frames,
)

_COMPILER_FRAMES = 1500
# A remainder must be this much hotter than a lambda, or each would be compiled just before its lambda was.
_REMAINDER_PATIENCE = 5
_CANNOT_COMPILE = (Uncompilable, SyntaxError, RecursionError, MemoryError)  # The last three: past Python's limits.
_SURELY_PAST = 1.01  # A count from samples may be a little out.
_TAILS_READ = 40
_TAKEOVERS_WITH_TAILS = 200
_NEVER = -(1 << 62)


class Engine:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.runtime = machine.runtime
        self.awaited: Awaited | None = None
        self._eager = False  # Whether the next lambda applied was wanted by compiled code.
        self._interpret_next = False
        self.room = Room()
        self.tails = TailCalls()
        self._takeovers = 0
        self.runtime.watchdog.is_deep = self._is_deep

    def _is_deep(self) -> bool:
        return (self.machine.k or HALT)[DEPTH] > DEEP or self.room.frames_in_use() > DEEP

    def start(self) -> None:
        self.room = Room()
        self._takeovers = 0

    def is_ready(self, code: Compilable, patience: int = 1) -> bool:
        """Count one use of `code`, and say whether to run it compiled."""
        interpret = self._interpret_next
        self._interpret_next = False
        if patience == 1 and self._eager:
            patience = 0
            self._eager = False
        if code.run is needs_machine:
            code.heat += 1
            if code.heat > (patience and patience * self.runtime.compile_after):
                self._compile(code)
        return code.run is not needs_machine and self._has_room() and not interpret

    def _has_room(self) -> bool:
        """The machine takes the last steps before the depth limit, so that the error is the same on both engines."""
        return self.machine.k[DEPTH] + SPARE_CALLS < self.runtime.limits.depth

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
        except _CANNOT_COMPILE:
            code.heat = _NEVER
        else:
            self.runtime.compiled.add(code)
            code.install(run)

    def _add_hops(self, codes: set[Compilable]) -> None:
        """These have filled Python's stack with tail calls, and unwinding it costs far more than hopping."""
        for code in codes:
            fits = (
                type(code) is Lambda and not (code.rest or code.optional or code.keeps) and code.required <= LONGEST_HOP
            )
            if fits and not code.hop and code.run is not needs_machine:
                with suppress(*_CANNOT_COMPILE):
                    code.install_hop(with_room(_COMPILER_FRAMES, compile_function, code, self.runtime.watchdog, True))

    def keep_on_machine(self, frame: Frame) -> None:
        """This frame will outlive its cell, and dynamic scope may have made its parents differ from the text's."""
        while frame[PARENT] is not None and not frame[SCOPE].origin.open:
            if frame[SCOPE].parent.origin is not frame[PARENT][SCOPE].origin:
                frame[SCOPE].origin.open = True
                self.discard_all()
            frame = frame[PARENT]

    def open_up(self, frame: Frame) -> None:
        """Code that the text does not show may bind or change any name in this chain."""
        if closed := [scope.origin for scope in frame[SCOPE].chain() if not scope.origin.open]:
            for scope in closed:
                scope.open = True
            self.discard_all()

    def allow_for(self, tree: Node, frame: Frame) -> None:
        """`eval` is about to run `tree` in a local frame. Compiled code need give up only what that may falsify."""
        around = [scope.origin for scope in frame[SCOPE].chain()]
        for node in walk(tree):
            if type(node) is not Assign:
                continue
            name = node.target.name
            scopes = list(node.target.scope.chain())
            home = next(
                (each for each in scopes if (each.kind != "hidden" if node.defines else name in each.variables)), None
            )
            if home is None or home.origin not in around:
                continue
            variable = home.origin.variables.get(name)
            if variable is None:
                self.open_up(frame)
            elif not variable.assigned_by_eval:
                variable.assigned = variable.assigned_by_eval = True
                self.discard_all()

    def discard_all(self) -> None:
        for code in list(self.runtime.compiled):
            code.discard_compiled()
        self.runtime.compiled.clear()

    def run(self, code: Compilable, frame: Frame, arguments: Sequence[Value]) -> Step:
        """Run compiled code, and go on through continuations for as long as what they lead to is compiled too."""
        machine = self.machine
        runtime = self.runtime
        chores_due = runtime.watchdog.chores_due
        while True:
            self.room.allow(runtime.limits.depth - machine.k[DEPTH] - SPARE_CALLS)
            try:
                value = (code.hop or code.run)(frame, *arguments)
                while type(value) is tuple:
                    if chores_due:
                        self.tails.clear()
                        if runtime.watchdog.must_stop:
                            return self._stop_at_hop(*value)
                        runtime.watchdog.do_chores()
                    value = value[0](*value[1])
            except Jump as jump:
                (k, dynamic), arguments = jump.args
                self.tails.clear()
                if dynamic.wind is not runtime.dynamic.wind:  # Its thunks are called from where it jumps.
                    self._stand_at(jump.__traceback__)
                if dynamic is not runtime.dynamic or len(arguments) != 1:
                    return machine.jump((k, dynamic), arguments)
                machine.k = k
                value = arguments[0]
            except Capture as capture:
                receiver = capture.args[0]
                machine.k = pending_links(stopped_frames(capture.__traceback__)[0], machine.k)
                code = receiver.code
                frame = receiver.frame
                arguments = (control.capture(machine.k, runtime, receiver),)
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
            code = found
            arguments = (*state, value) if type(state) is tuple else (value,)
            machine.k = k

    def _stand_at(self, traceback: TracebackType | None) -> None:
        if stopped := stopped_frames(traceback)[0]:
            innermost = stopped.pop()
            self.machine.k = pending_links(stopped, self.machine.k)
            self._repeat(innermost)

    def _stop_at_hop(self, function: Any, arguments: tuple[Value, ...]) -> Step:
        code = function.__globals__["UNIT"].code
        parent, *values = arguments
        Machine.apply_closure(self.machine, make_closure(code, parent), parent, values)
        return partial(self.machine.interrupt, self.machine.evaluate)

    def _take_over(self, error: BaseException) -> Step:
        """Rebuild the machine's registers from the traceback, ready to repeat the line that failed."""
        machine = self.machine
        limits = self.runtime.limits
        if not isinstance(error, Exception) or isinstance(error, MemoryError):
            step = self._abort_unread(entries_of(error.__traceback__))
            if step and type(error) is InterruptBetweenLines:
                error.__traceback__ = None
                return machine.interrupt(step)
            raise error
        entries = entries_of(error.__traceback__) if isinstance(error, RecursionError) else []
        # Past a high limit, reading and rebuilding every call just to refuse the next would take seconds.
        if len(entries) > VERY_DEEP and machine.k[DEPTH] + sampled_calls(entries) > _SURELY_PAST * limits.depth:
            self._abort_unread(entries)
            raise failures.too_deep(limits)
        with_tails = self._wants_tails(error)
        stopped, seen = stopped_frames(error.__traceback__, with_tails=with_tails)
        if not stopped:
            raise error
        if entries:
            self._note_overflow(entries, stopped, seen)
            entries.clear()
        error.__traceback__ = None
        innermost = stopped.pop()
        far = max(0, len(stopped) - _TAILS_READ)
        machine.k = pending_links(stopped[:far], machine.k)
        machine.k = pending_links(stopped[far:], machine.k, self.tails if with_tails else None)
        if not with_tails:
            self.tails.clear()
        if not isinstance(error, NeedsMachine | RecursionError | Stop):
            _note_setback(innermost[0].code)
        self._eager = isinstance(error, NeedsMachine)
        return self._repeat(innermost)

    def _wants_tails(self, error: BaseException) -> bool:
        """Whether the run may be about to stop. A program that often goes back to the machine must not pay for it."""
        self._takeovers += 1
        if isinstance(error, RecursionError | ChoresDone):
            return False
        is_fatal = not isinstance(error, NeedsMachine) and self.runtime.dynamic.handlers is None
        return is_fatal or self._takeovers < _TAKEOVERS_WITH_TAILS

    def _note_overflow(self, entries: list[TracebackType], stopped: list[Stopped], seen: int) -> None:
        calls = calls_in(stopped)
        limits = self.runtime.limits
        if calls > DEEP and self.machine.k[DEPTH] + calls + 2 * SPARE_CALLS > limits.depth:
            self.runtime.leftovers += (entries, stopped)
            self._abort(stopped, 0)
            raise failures.too_deep(limits)
        if len(stopped) > seen // 10:
            self.room.recursing = {entry.tb_frame.f_code for entry in entries[-SHORT_STACK:]}
            self.room.lengthen(len(entries) / calls if calls and limits.depth > DEEP else 1, limits.depth > VERY_DEEP)
        else:
            self.room.shorten()
            if seen < 2 * SHORT_STACK:
                self._add_hops(codes_in(entries))

    def _abort_unread(self, entries: list[TracebackType]) -> Step:
        """End a run from the two ends of its traceback. Freeing the rest can wait for the next cell."""
        self.runtime.leftovers.append(entries)
        unread = cut_middle(entries)
        stopped, seen = stopped_frames(entries[0])
        return self._abort(stopped, unread * len(stopped) // (len(entries) - unread) if seen else 0)

    def _abort(self, stopped: list[Stopped], unread: int) -> Step:
        """Set the registers well enough for an error report."""
        self.tails.clear()
        if not stopped:
            return None
        innermost = stopped.pop()
        self.machine.k = abridged_links(stopped, self.machine.k, unread)
        return self._repeat(innermost)

    def _repeat(self, stopped: Stopped) -> Step:
        machine = self.machine
        (unit, point, python_frame, _) = stopped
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
