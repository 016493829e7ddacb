"""Beliefs that a new place is tied to the variable that filled it, so that changing either changes both."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ...data.frames import Frame, visible
from ...data.procedures import Closure, Primitive
from ...data.values import Symbol, Value
from ...runtime.lookup import holder
from ...runtime.machine import Step
from ...syntax.core import Assign, Call, Node, Ref
from .base import CONSTRUCTORS, SETTERS, Believing, is_own


@dataclass(frozen=True)
class Location:
    """A binding of a frame, or a part of a pair or vector. Its `key` is the name, the setter's name or the index."""

    owner: Any = field(compare=False)
    identity: int
    key: Symbol | str | int


def _location(owner: Any, key: Symbol | str | int) -> Location:
    return Location(owner, id(owner), key)


class Aliasing(Believing):
    """`memory` gives, for each location, all that are tied together with it."""

    __slots__ = ()

    def tie(self, new: Location, source: Node, frame: Frame) -> None:
        """`source` is the expression that filled it, in `frame`."""
        old = _location(holder(source, frame), source.name) if type(source) is Ref and source.form else new
        if old != new:
            self.memory.get(new, {}).pop(new, None)
            self.memory[new] = self.memory.setdefault(old, {old: None})
            self.memory[new][new] = None

    def spread(self, changed: Location, value: Value) -> None:
        result = self.value
        for other in self.memory.get(changed, ()):
            if other != changed:
                self._fill(other, value)
        self.value = result

    def _fill(self, location: Location, value: Value) -> None:
        key = location.key
        if isinstance(key, Symbol):
            self.bind(location.owner, key, value)
        elif isinstance(key, int):
            super().apply_primitive(self.runtime.builtin("vector-set!"), [location.owner, key, value])
        else:
            super().apply_primitive(self.runtime.builtin(key), [location.owner, value])

    def set(self, node: Assign) -> Step:
        value = self.value
        step = super().set(node)
        self.spread(_location(holder(node.target, self.frame), node.target.name), value)
        return step

    def operands_of(self, procedure: Value) -> list[Node]:
        """The operands as written, if the call being made names the procedure itself and not, say, `apply`."""
        node = self.node
        if type(node) is not Call or len(node.parts) != len(self.operands) or not node.form:
            return []
        is_relayed = type(node.parts[0]) is Ref and node.parts[0].name.name in ("apply", "call/cc")
        return [] if is_relayed or self.operands[0] is not procedure else node.parts[1:]


class DefineAliases(Aliasing):
    __slots__ = ()

    def define(self, node: Assign) -> Step:
        if self.is_written(node, "define"):
            new = _location(visible(self.frame), node.target.name)
            self.memory.pop(new, {}).pop(new, None)
            self.tie(new, node.value, self.frame)
        return super().define(node)


class CallAliases(Aliasing):
    __slots__ = ()

    def apply_closure(self, procedure: Closure, parent: Frame, arguments: list[Value]) -> Step:
        caller = self.frame
        operands = self.operands_of(procedure)[: procedure.code.required] if is_own(procedure) else []
        step = super().apply_closure(procedure, parent, arguments)
        for name, operand in zip(procedure.code.scope.variables, operands, strict=False):
            self.tie(_location(self.frame, name), operand, caller)
        return step


class DataAliases(Aliasing):
    __slots__ = ()

    def apply_primitive(self, procedure: Primitive, arguments: list[Value]) -> Step:
        name = procedure.signature.name
        operands = self.operands_of(procedure)
        step = super().apply_primitive(procedure, arguments)
        if self.calls(procedure, CONSTRUCTORS):
            for part, operand in zip(_parts(name, self.value, len(arguments)), operands, strict=False):
                self.tie(part, operand, self.frame)
        elif self.calls(procedure, SETTERS):
            self.spread(_location(arguments[0], arguments[1] if name == "vector-set!" else name), arguments[-1])
        return step


def _parts(constructor: str, made: Value, how_many: int) -> list[Location]:
    """Where its arguments have gone, in order."""
    if constructor == "vector":
        return [_location(made, index) for index in range(how_many)]
    pairs = []
    for _ in range(how_many if constructor == "list" else how_many - 1):
        pairs.append(made)
        made = made.cdr
    last = [] if constructor == "list" else [_location(pair, "set-cdr!") for pair in pairs[-1:]]
    return [_location(pair, "set-car!") for pair in pairs] + last
