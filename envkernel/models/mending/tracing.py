"""Watching a trial run, to learn where each value came from."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ...data.frames import PARENT, SCOPE, Frame
from ...data.values import UNASSIGNED, Pair, Symbol, Value
from ...runtime.continuation import NODE, STATE, Link, links
from ...runtime.machine import Machine
from ...runtime.modes import REPORT
from ...runtime.observer import Observer
from ...syntax.core import Assign, Call, Let, Node, Ref


@dataclass(eq=False, slots=True)
class Evaluation:
    """One expression, evaluated once. `parts` are the evaluations that it led to, its procedure's body among them.

    For a name, `giver` is the call, `let`, `define` or `set!` that gave it its value.
    """

    node: Node
    outer: Evaluation | None
    value: Value = UNASSIGNED
    parts: list[Evaluation] = field(default_factory=list)
    giver: Evaluation | None = None
    given: Evaluation | None = None  # The operand, if the giver has one for it.

    def part_for(self, node: Node) -> Evaluation | None:
        return next((part for part in self.parts if part.node is node), None)

    @property
    def operands(self) -> list[Evaluation]:
        """Of a call: those that have been evaluated, the operator first."""
        return [part for node in getattr(self.node, "parts", ()) if (part := self.part_for(node))]


class Tracer(Observer):
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.makers: dict[Value, Evaluation] = {}  # The call that first gave each pair.
        self._givers: dict[tuple[int, Symbol], tuple[Frame, Evaluation, Evaluation | None]] = {}

    def innermost(self, k: Link) -> Evaluation | None:
        return next((link[STATE][1] for link in links(k) if link[NODE] is REPORT and link[STATE][0] is self), None)

    def evaluating(self, node: Node) -> Any:
        made = Evaluation(node, self.innermost(self.machine.k))
        if made.outer:
            made.outer.parts.append(made)
        return made

    def finished(self, token: Any, value: Value) -> None:
        token.value = value
        if type(value) is Pair and type(token.node) is Call:
            self.makers.setdefault(value, token)

    def made_frame(self, frame: Frame, procedure: Value | None, caller: Frame, call: Node) -> Any:
        giver = self.innermost(self.machine.k)
        if giver is None or not frame[SCOPE].visible:
            return
        operands = call.parts[type(call) is Call :] if isinstance(call, Call | Let) else []
        for index, (name, variable) in enumerate(list(frame[SCOPE].variables.items())[: frame[SCOPE].parameters]):
            operand = giver.part_for(operands[index]) if index < len(operands) else None
            is_its_value = operand and operand.value is frame[variable.slot]
            self._givers[id(frame), name] = (frame, giver, operand if is_its_value else None)

    def assigned(self, node: Assign, holder: Frame, old: Value, value: Value) -> None:
        if (giver := self.innermost(self.machine.k)) and (holder[PARENT] is None or holder[SCOPE].visible):
            if giver.node is not node:  # A definition in a body may have no step of its own.
                giver = Evaluation(node, giver, parts=giver.parts[-1:])
            self._givers[id(holder), node.target.name] = (holder, giver, giver.part_for(node.value))

    def looked_up(self, ref: Ref, holder: Frame, value: Value) -> None:
        if (id(holder), ref.name) in self._givers and (lookup := self.innermost(self.machine.k)):
            _, lookup.giver, lookup.given = self._givers[id(holder), ref.name]
