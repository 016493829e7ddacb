"""`parallel-execute`: processes that take turns on the machine, switching at random before and after any expression."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ..data.frames import Frame
from ..data.values import UNSPECIFIED, Value
from ..syntax.core import Call, Const
from .continuation import Link, Then, push
from .state import Dynamic

if TYPE_CHECKING:
    from .machine import Machine, Step

_CHANCE_OF_A_SWITCH = 0.25


class _Process(NamedTuple):
    step: Step
    node: Any
    frame: Frame
    k: Link
    value: Value
    dynamic: Dynamic


@dataclass
class _Group:
    """The processes of one `parallel-execute` that have yet to finish."""

    running: int


class Scheduler:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.waiting: list[_Process] = []

    def is_due(self) -> bool:
        runtime = self.machine.runtime
        return not runtime.dynamic.shielded and runtime.random.random() < _CHANCE_OF_A_SWITCH

    def switch(self, step: Step) -> Step:
        machine = self.machine
        self.waiting.append(
            _Process(step, machine.node, machine.frame, machine.k, machine.value, machine.runtime.dynamic)
        )
        return self.take_one()

    def take_one(self) -> Step:
        machine = self.machine
        chosen = self.waiting.pop(machine.runtime.random.randrange(len(self.waiting)))
        step, machine.node, machine.frame, machine.k, machine.value, machine.runtime.dynamic = chosen
        if not self.waiting:
            machine.scheduler = None
        return step


def start(machine: Machine, thunks: tuple[Value, ...]) -> Step:
    """Run the thunks together, and go on when the last has finished."""
    if not thunks:
        return machine.give(UNSPECIFIED)
    scheduler = machine.scheduler = machine.scheduler or Scheduler(machine)
    k = push(_FINISH, None, _Group(len(thunks)), machine.k)
    for thunk in thunks:
        call = Call([Const(thunk)])
        call.span = machine.node.span
        scheduler.waiting.append(
            _Process(type(machine).evaluate, call, machine.frame, k, UNSPECIFIED, machine.runtime.dynamic)
        )
    return scheduler.take_one()


def _finish(machine: Machine, group: _Group) -> Step:
    group.running -= 1
    if group.running > 0 and machine.scheduler:
        return machine.scheduler.take_one()
    return machine.give(UNSPECIFIED)


_FINISH = Then(_finish)
