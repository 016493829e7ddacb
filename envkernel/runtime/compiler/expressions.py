"""The compiler's lower half: variables, frames, and pure expressions as Python text.

The text holds only generated names and plain numerals. Every value from the program is a
constant in the function's namespace, so no name or string of the user's becomes Python source.
"""

from __future__ import annotations

import math
from itertools import count
from weakref import WeakSet

from ...data.frames import FIRST_SLOT, PARENT, Cell, Scope
from ...data.procedures import Primitive
from ...data.values import FALSE, TRUE, UNASSIGNED, Value
from ...syntax.core import Call, Compilable, Const, If, Lambda, Node, Ref
from . import inline
from .analysis import Analysis, Local
from .points import LocalFrame, Unit

# After this many Python errors in its inlined built-ins, a lambda calls them instead.
SETBACKS_ALLOWED = 20


class Expressions:
    def __init__(self, code: Compilable) -> None:
        self.known = Analysis(code)
        self.unit = Unit(code, dict(inline.NAMES))
        self.heap: dict[LocalFrame, str] = {}  # Replaced, never changed: points keep the old ones.
        self.hoisted: dict[str, str] | None = {} if type(code) is Lambda and self.known.has_loop() else None
        self.inlines = code.setbacks < SETBACKS_ALLOWED
        self._numbers = count()
        self._constants = {id(value): name for name, value in inline.NAMES.items()}

    def fresh(self, prefix: str = "t") -> str:
        return f"{prefix}{next(self._numbers)}"

    def constant(self, value: Value) -> str:
        if (type(value) is int and abs(value) < 1 << 62) or (type(value) is float and math.isfinite(value)):
            text = f"({value!r})"
        else:
            text = self._constants.setdefault(id(value), self.fresh("k"))
        self.unit.namespace[text] = value
        return text

    def is_atom(self, text: str) -> bool:
        return text.isidentifier() or text in self.unit.namespace

    def linked(self, callee: Lambda) -> str:
        """A name for `callee.run` that follows it through recompilation."""
        if callee not in self.unit.callees:
            self.unit.callees[callee] = self.fresh("f")
            self.unit.link(callee, callee.run)
            if callee.callers is None:
                callee.callers = WeakSet()
            callee.callers.add(self.unit)
        return self.unit.callees[callee]

    def _hoist(self, text: str) -> str:
        """Read something that cannot change once, before the loops start."""
        if self.hoisted is None or text == "e":
            return text
        return self.hoisted.setdefault(text, self.fresh("o"))

    def place_of(self, scope: Scope, place: LocalFrame | None) -> LocalFrame | None:
        while place and place.scope is not scope:
            place = place.parent
        return place

    def frame_of(self, scope: Scope, place: LocalFrame | None) -> str:
        """The list that is the frame of `scope`. It must exist."""
        if found := self.place_of(scope, place):
            return self.heap[found]
        outside = [each.origin for each in self.unit.code.scope.chain()][type(self.unit.code) is Lambda :]
        return self._hoist("e" + f"[{PARENT}]" * outside.index(scope.origin))

    def location(self, local: Local, place: LocalFrame | None) -> str:
        """Where the variable is to be read."""
        scope, variable, ready = local
        found = self.place_of(scope, place)
        if found and not (variable.assigned and found in self.heap):
            return found.atoms[variable.slot - FIRST_SLOT]
        text = f"{self.frame_of(scope, place)}[{variable.slot}]"
        return self._hoist(text) if ready and not variable.assigned else text

    def _variable(self, ref: Ref, place: LocalFrame | None) -> str:
        found = self.known.resolve(ref)
        if isinstance(found, Cell):
            if procedure := self.known.constant_procedure(ref):
                return self.constant(procedure)
            return "fail()" if found.value is UNASSIGNED else f"{self.constant(found)}.value"
        text = self.location(found, place)
        if not found.ready:
            return self.fill("({a} if {A} is not U else fail())", [text])
        return f"({text})" if found.variable.assigned else text  # In parentheses it does not pass for an atom.

    def fill(self, template: str, operands: list[str], **others: str) -> str:
        for letter, text in zip("abcdef", operands, strict=False):
            first = later = text
            if f"{{{letter}}}" in template and not self.is_atom(text):
                later = self.fresh("w")
                first = f"({later} := {text})"
            others[letter.upper()] = first
            others[letter] = later
        return template.format(**others)

    def template(self, choose: inline.Chooser, primitive: Primitive, call: Call) -> str | None:
        return choose(primitive, call, self.constant) if self.inlines else None

    def primitive_value(self, primitive: Primitive, call: Call, operands: list[str]) -> str:
        if test := self.template(inline.test_template, primitive, call):
            return f"(T if {self.fill(test, operands)} else F)"
        if template := self.template(inline.value_template, primitive, call):
            return self.fill(template, operands)
        return f"{self.constant(primitive.code.run)}({', '.join([self.constant(primitive.frame), *operands])})"

    def primitive_test(self, primitive: Primitive, call: Call, operands: list[str]) -> str:
        test = self.template(inline.test_template, primitive, call) or self.template(
            inline.case_template, primitive, call
        )
        return self.fill(test, operands) if test else f"({self.primitive_value(primitive, call, operands)} is not F)"

    def value(self, node: Node, place: LocalFrame | None) -> str:
        """A pure node's value."""
        if type(node) is Const:
            return self.constant(node.value)
        if type(node) is Ref:
            return self._variable(node, place)
        if type(node) is If:
            otherwise = self.value(node.otherwise, place)
            if node.then is None:
                return self.fill("({a} if {A} is not F else {B})", [self.value(node.test, place), otherwise])
            return f"({self.value(node.then, place)} if {self.test(node.test, place)} else {otherwise})"
        assert type(node) is Call
        primitive = self.known.primitive(node)
        assert primitive
        return self.primitive_value(primitive, node, [self.value(part, place) for part in node.parts[1:]])

    def test(self, node: Node, place: LocalFrame | None) -> str:
        """Whether a pure node's value is true, as a Python condition."""
        if type(node) is Const:
            return str(node.value is not FALSE)
        if type(node) is If:
            test = self.test(node.test, place)
            otherwise = self.test(node.otherwise, place)
            if node.then is None or (type(node.then) is Const and node.then.value is TRUE):
                return f"({test} or {otherwise})"
            then = self.test(node.then, place)
            return f"({test} and {then})" if otherwise == "False" else f"({then} if {test} else {otherwise})"
        if type(node) is Call and (primitive := self.known.primitive(node)):
            if primitive.template == "not":
                return f"(not {self.test(node.parts[1], place)})"
            return self.primitive_test(primitive, node, [self.value(part, place) for part in node.parts[1:]])
        return f"({self.value(node, place)} is not F)"
