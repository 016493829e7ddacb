"""Counting a run's work: calls, turns of loops, and the elements that built-ins go through."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ...data.frames import SCOPE, Frame
from ...data.values import Value
from ...runtime.callers import caller_of
from ...runtime.machine import Machine
from ...syntax.core import Node
from ..recordings.counting import CallCounter, Tally

# A built-in written in Scheme passes one element each time that it applies one of these.
_STEPS = ("cdr", "vector-ref", "string-ref")


class WorkCounter(CallCounter):
    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, Tally())
        self.turns = 0
        self.walked: Counter[str] = Counter()  # By the built-in that the program called.

    @property
    def work(self) -> int:
        return self.tally.calls + self.turns + self.walked.total()

    def made_frame(self, frame: Frame, procedure: Value | None, caller: Frame, call: Node) -> Any:
        self.turns += frame[SCOPE].is_turn and not frame[SCOPE].builtin
        return super().made_frame(frame, procedure, caller, call)

    def may_change(self, procedure: Value, things: list[Value]) -> None:
        if procedure.control:
            self._count(procedure, self.machine.operands[1:], None)

    def applied_primitive(self, procedure: Value, arguments: list[Value]) -> None:
        self._count(procedure, arguments, self.machine.value)

    def _count(self, procedure: Value, arguments: list[Value], result: Value) -> None:
        frame = self.machine.frame
        name = procedure.signature.name
        if not frame[SCOPE].builtin:
            elements = procedure.walks(arguments, result)
        elif name == "list?" or not (caller := caller_of(frame)):  # That is only its check of an argument.
            return
        else:
            elements = (name in _STEPS) + procedure.walks(arguments, result)
            name = caller.builtin
        if elements and not name.startswith("%"):
            self.walked[name] += elements
