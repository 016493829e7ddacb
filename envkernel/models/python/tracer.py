"""Following Python one instruction at a time, and keeping a `Home` for each frame of the learner's code."""

from __future__ import annotations

import ast
import gc
import inspect
import sys
import threading
from dataclasses import dataclass, field
from types import CodeType, FrameType
from typing import Any, Protocol

from . import homes
from .homes import Home
from .plans import Access, Plan, Point
from .programs import program_in
from .scopes import Region
from .variables import UNREADABLE, value_in, value_in_class_body

_RESUMABLE = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
_ITERATING = ("FOR_ITER", "SEND", "END_FOR", "END_SEND", "CLEANUP_THROW")


@dataclass(eq=False)
class Activation:
    """A frame that is running. `open` has its own home, and then those of the comprehensions that it is in."""

    frame: FrameType
    plan: Plan
    open: list[Home | None]
    point: Point = field(default_factory=lambda: Point(""))
    is_midway: bool = False  # Whether that instruction has begun, and has not failed.
    statement: ast.AST | None = None
    last_call: ast.AST | None = None
    known: dict[ast.AST, str] = field(default_factory=dict)  # The texts of some values in that statement.

    @property
    def home(self) -> Home | None:
        return self.open[-1]


class Listener(Protocol):
    """Each method is about the innermost activation."""

    def entered(self, is_resumed: bool) -> None: ...
    def leaving(self, value: Any, how: str) -> None: ...
    def opened(self) -> None: ...
    def closing(self) -> None: ...
    def began(self, statement: ast.AST) -> None: ...
    def made(self, function: Any, region: Region) -> None: ...
    def looked_up(self, access: Access, holder: Home | None) -> None: ...
    def assigned(self, access: Access, holder: Home | None) -> None: ...
    def had_effect(self) -> None: ...
    def raised(self, error: BaseException) -> None: ...
    def is_awaited(self, frame: FrameType, region: Region) -> bool: ...
    def cannot_go_on(self, why: str) -> None: ...


class PythonTracer:
    """While it `is_waiting` it tells nothing, and follows only code that makes functions."""

    def __init__(self, namespace: dict[str, Any], listener: Listener, instructions: int) -> None:
        self.namespace = namespace
        self.listener = listener
        self.is_waiting = False
        self.is_on = False
        self.stack: list[Activation] = []
        self.suspended: dict[FrameType, list[Home | None]] = {}
        self.plans: dict[tuple[str, CodeType], Plan | None] = {}
        self.met_unknown_text = False
        self.met_threads = False
        self._instructions_left = instructions
        self._was_collecting: bool | None = None  # Known while a function is being made.
        self._outer = sys.gettrace(), threading.gettrace()

    def start(self) -> None:
        self.is_on = True
        sys._getframe().f_trace_opcodes = True  # Without this first, Python 3.12 tells of no instruction.
        threading.settrace(self._on_other_thread)
        sys.settrace(self._on_call)

    @property
    def was_displaced(self) -> bool:
        """Python drops a tracer in which an interrupt lands, and the program may set one of its own."""
        return self.is_on and sys.gettrace() != self._on_call

    def stop(self) -> None:
        self.is_on = False
        sys.settrace(self._outer[0])
        threading.settrace(self._outer[1])
        self._resume_collecting()
        for frame in [*(each.frame for each in self.stack), *self.suspended]:
            frame.f_trace_opcodes = False
            frame.f_trace = None

    def _on_other_thread(self, frame: FrameType, *_: object) -> None:
        self.met_threads |= frame.f_globals is self.namespace
        if self.met_threads or not self.is_on:
            sys.settrace(self._outer[1])

    def plan_of(self, frame: FrameType) -> Plan | None:
        code = frame.f_code
        key = code.co_filename, code
        if key not in self.plans:
            program = program_in(code.co_filename)
            region = program.region_of(code) if program else None
            self.plans[key] = Plan(program, region, code) if program and region else None
            self.met_unknown_text |= program is None
        return self.plans[key]

    def _on_call(self, frame: FrameType, event: str, value: Any) -> Any:
        return self._on_event(frame, event, value) if frame.f_globals is self.namespace else None

    def _on_event(self, frame: FrameType, event: str, value: Any) -> Any:
        try:
            if event == "call" and self.is_on:
                return self._call(frame)
            if self.is_on and self.stack and self.stack[-1].frame is frame:
                self._within(self.stack[-1], event, value)
        except RecursionError:
            self.listener.cannot_go_on("close to Python's limit of recursion")
        return self._on_event if self.is_on else None

    def _within(self, activation: Activation, event: str, value: Any) -> None:
        if event == "opcode":
            self._instruction(activation)
        elif event == "return":
            self._return(activation, value)
        elif event == "exception" and not (activation.point.op in _ITERATING and _ends_a_loop(value[0])):
            self._resume_collecting()
            activation.is_midway = False
            self._tell(self.listener.raised, value[1])

    def _tell(self, method: Any, *arguments: Any) -> None:
        if self.is_on and not self.is_waiting:
            method(*arguments)

    def _call(self, frame: FrameType) -> Any:
        plan = self.plan_of(frame)
        if plan is None:
            return None
        if not plan.is_readable:
            self.is_waiting = False
            self.listener.cannot_go_on(UNREADABLE)
            return None
        if self.is_waiting and self.listener.is_awaited(frame, plan.region):
            self._join_callers(frame)
            self.is_waiting = False
        elif self.is_waiting and not plan.makes_functions:
            return None
        is_resumed = frame in self.suspended
        self.stack.append(self._activation(frame, plan, not frame.f_code.co_flags & _RESUMABLE))
        if plan.region.around:
            self._tell(self.listener.entered, is_resumed)
        return self._on_event if self.is_on else None

    def _join_callers(self, frame: FrameType) -> None:
        """Those that make no functions have not been followed so far."""
        followed = {each.frame: each for each in self.stack}
        self.stack = []
        while caller := frame.f_back:
            frame = caller
            if frame.f_globals is self.namespace and (plan := self.plan_of(frame)):
                activation = followed.get(frame) or self._activation(frame, plan, is_starting=False)
                activation.point = plan.at(frame.f_lasti)
                activation.is_midway = True
                self.stack.insert(0, activation)
                self._enter_comprehensions(activation)

    def homes_for(self, frame: FrameType, plan: Plan, is_starting: bool = False) -> list[Home | None]:
        if plan.region.around is None:
            return [None]
        open_ = self.suspended.get(frame) or [
            Home(plan.region, homes.parent_of(frame, plan.region, is_starting), self.namespace)
        ]
        if frame.f_code.co_flags & _RESUMABLE:
            self.suspended[frame] = open_
        if len(open_) == 1 and open_[0]:
            open_[0].is_running = True
            _read_all(frame, open_[0])
        return open_

    def _activation(self, frame: FrameType, plan: Plan, is_starting: bool) -> Activation:
        frame.f_trace = self._on_event
        frame.f_trace_lines = False
        frame.f_trace_opcodes = True
        return Activation(frame, plan, self.homes_for(frame, plan, is_starting))

    def _return(self, activation: Activation, value: Any) -> None:
        op = activation.point.op if activation.is_midway else ""
        how = "return" if op.startswith("RETURN") else "yield" if op == "YIELD_VALUE" else "raise"
        if how != "yield":
            self._close(activation, 1)
            self.suspended.pop(activation.frame, None)
            if activation.home:
                activation.home.is_running = False
        if activation.home:
            self._tell(self.listener.leaving, value, how)
        if self.is_on:
            self.stack.pop()

    def _instruction(self, activation: Activation) -> None:
        point = activation.plan.points.get(activation.frame.f_lasti)
        if point is None or (point is activation.point and activation.is_midway and point.op != "JUMP_BACKWARD"):
            return
        if activation.is_midway:
            self._finish(activation, activation.point)
        activation.point = point
        activation.is_midway = True
        if point.is_work:
            self._begin(activation, point)
        elif point.op == "JUMP_BACKWARD" and len(activation.open) == 1:
            activation.statement = None
        if point.op == "MAKE_FUNCTION" and self.is_on:
            self._was_collecting = gc.isenabled()
            gc.disable()
        self._instructions_left -= not self.is_waiting
        if self._instructions_left < 0:
            self._tell(self.listener.cannot_go_on, "after a long stretch with few steps")

    def _begin(self, activation: Activation, point: Point) -> None:
        self._enter_comprehensions(activation)
        activation.last_call = point.node if point.op.startswith("CALL") else activation.last_call
        if point.statement is not activation.statement and point.statement:
            activation.statement = point.statement
            activation.known.clear()
            if len(activation.open) == 1 and not activation.plan.region.is_comprehension:
                self._tell(self.listener.began, point.statement)
        if point.opens:
            activation.open.append(Home(point.opens, homes.outside_classes(activation.home), self.namespace))
            self._tell(self.listener.opened)

    def _enter_comprehensions(self, activation: Activation) -> None:
        inlined = activation.point.inlined
        open_ = [home.region for home in activation.open[1:] if home]
        self._close(activation, 1 + sum(ours is theirs for ours, theirs in zip(open_, inlined, strict=False)))
        for region in inlined[len(activation.open) - 1 :]:
            home = Home(region, homes.outside_classes(activation.home), self.namespace)
            activation.open.append(home)
            if self.is_waiting:
                _read_all(activation.frame, home)
            self._tell(self.listener.opened)

    def _close(self, activation: Activation, size: int) -> None:
        while len(activation.open) > size:
            self._tell(self.listener.closing)
            activation.open.pop()

    def _resume_collecting(self) -> None:
        if self._was_collecting:
            gc.enable()
        self._was_collecting = None

    def _finish(self, activation: Activation, point: Point) -> None:
        if point.made:
            function = homes.newest_function(point.made)
            self._resume_collecting()
            if region := activation.plan.program.region_of(point.made):
                homes.file(function, region, activation.home)
                self._tell(self.listener.made, function, region)
        for access in point.accesses:
            self._access(activation, access)
        if point.has_effect:
            self._tell(self.listener.had_effect)

    def _access(self, activation: Activation, access: Access) -> None:
        home = activation.home
        holder = home.holder(access.name) if home else None
        if access.kind == "LOAD":
            is_unset = holder and holder.region.is_class and access.name not in holder.values
            self._tell(self.listener.looked_up, access, None if is_unset else holder)
            return
        frame = activation.frame
        if holder and home and home.region.is_class and holder is not home:
            frame = next((each.frame for each in self.stack if holder in each.open), frame)
        if holder:
            _read(frame, holder, access.name)
        self._tell(self.listener.assigned, access, holder)


def _ends_a_loop(kind: type) -> bool:
    return issubclass(kind, StopIteration | StopAsyncIteration)


def _read(frame: FrameType, home: Home, name: str) -> None:
    home.set(name, value_in_class_body(frame, name) if home.region.is_class else value_in(frame, name))


def _read_all(frame: FrameType, home: Home) -> None:
    for name in filter(home.region.binds, home.region.bound):
        _read(frame, home, name)
