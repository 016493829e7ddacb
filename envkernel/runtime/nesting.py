"""Calling a procedure from Python code that the machine is in the middle of: a macro's, or a Python function's."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import NoReturn

from ..data.errors import LimitError, ProgramError, Raised
from ..data.procedures import Effect, Primitive, Signature
from ..data.stack import set_recursion_limit
from ..data.values import UNSPECIFIED, Value
from .continuation import Then, push
from .modes import ModalMachine
from .state import Wind

_DEEPEST = 40
_RETURN = Then(lambda machine, state: None)


def _refuse_to_jump(_: object) -> NoReturn:
    raise ProgramError("A continuation cannot jump into or out of a procedure that a macro or Python has called")


_WALL = Primitive(Signature("%wall", "", 0, 0), _refuse_to_jump, effect=Effect.STATE)


def call_nested(machine: ModalMachine, procedure: Value, arguments: Sequence[Value]) -> Value:
    """An error leaves as an exception, so handlers outside the call meet it once it has passed through Python."""
    runtime = machine.runtime
    outside = machine.runtime.dynamic
    wind = machine.runtime.dynamic.wind
    if machine.nesting >= _DEEPEST:
        raise LimitError(f"Scheme and Python, or macros, have called each other more than {_DEEPEST} deep")
    registers = machine.node, machine.frame, machine.k, machine.operands
    recursion = sys.getrecursionlimit()
    room = machine.engine.room
    inside = outside._replace(handlers=None, wind=Wind(_WALL, _WALL, outside, wind.depth + 1 if wind else 1))
    machine.k = k = push(_RETURN, None, None, machine.k)
    try:
        machine.nesting = machine.nesting + 1
        runtime.dynamic = inside
        machine.engine.start()
        try:
            return machine.run(machine.call(procedure, *arguments))
        except Raised:
            if runtime.dynamic.wind is not wind:
                machine.run(machine.jump((k, inside), [UNSPECIFIED]))
            raise
    finally:
        machine.node, machine.frame, machine.k, machine.operands = registers
        machine.nesting = machine.nesting - 1
        machine.engine.room = room
        runtime.dynamic = outside
        set_recursion_limit(recursion)
