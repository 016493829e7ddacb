"""`parallel-execute`: processes that take turns on the machine, switching at random before and after any expression."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..data.frames import Frame
from ..data.values import UNSPECIFIED, Value
from ..syntax.core import Call, Const, Node
from .continuation import Link, Then, push
from .machine import Machine, Step
from .state import Dynamic

_CHANCE_OF_A_SWITCH = 0.25


class _Process(NamedTuple):
    """The registers of a process that waits. It either has its value, or is about to evaluate its node."""

    has_value: bool
    node: Node
    frame: Frame
    k: Link
    value: Value
    dynamic: Dynamic


@dataclass
class _Group:
    """The processes of one `parallel-execute` that have yet to finish."""

    running: int
    scheduler: Scheduler


class Scheduler:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.waiting: list[_Process] = []

    def add(self, thunks: tuple[Value, ...]) -> None:
        """The machine's continuation goes on when the last of these has finished."""
        machine = self.machine
        k = push(_FINISH, None, _Group(len(thunks), self), machine.k)
        for thunk in thunks:
            call = Call([Const(thunk)])
            call.span = machine.node.span
            self.waiting.append(_Process(False, call, machine.frame, k, UNSPECIFIED, machine.runtime.dynamic))

    def is_due(self) -> bool:
        runtime = self.machine.runtime
        return not runtime.dynamic.shielded and runtime.random.random() < _CHANCE_OF_A_SWITCH

    def switch(self, has_value: bool) -> Step:
        machine = self.machine
        self.waiting.append(
            _Process(has_value, machine.node, machine.frame, machine.k, machine.value, machine.runtime.dynamic)
        )
        return self.take_one()

    def take_one(self) -> Step:
        machine = self.machine
        chosen = self.waiting.pop(machine.runtime.random.randrange(len(self.waiting)))
        has_value, machine.node, machine.frame, machine.k, machine.value, machine.runtime.dynamic = chosen
        return machine.resume if has_value else machine.evaluate


def _finish(machine: Machine, group: _Group) -> Step:
    group.running -= 1
    if group.running > 0 and group.scheduler.waiting:
        return group.scheduler.take_one()
    return machine.give(UNSPECIFIED)


_FINISH = Then(_finish)
