"""The compiler's upper half: a lambda as the lines of a Python function.

Each line has at most one effect, which comes last, and carries the `Checkpoint` at which the machine
can repeat it. A Scheme call is a plain Python call, even in tail position: when Python's stack
fills, the machine takes over and drops the frames that had nothing left to do.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...data.frames import FIRST_SLOT, Cell, Scope
from ...data.procedures import LONGEST_HOP, Closure
from ...data.values import UNASSIGNED
from ...syntax.core import Assign, Begin, Call, Compilable, If, Lambda, Let, Loop, Node
from . import inline
from .analysis import Uncompilable
from .expressions import Expressions
from .points import Checkpoint, LocalFrame, Waiting

_DISCARD = "_"
_DEEPEST_INDENT = 95  # Python allows 100.


class _While(NamedTuple):
    """A loop being written: the lambda that it stands for, and the state at its head."""

    code: Lambda
    names: list[str]
    head: Checkpoint


class _Context(NamedTuple):
    """`into` is the variable that takes the value, or None to return it. `loops` may be continued from here."""

    place: LocalFrame | None
    waiting: Waiting | None = None
    into: str | None = None
    loops: tuple[_While, ...] = ()
    partners: tuple[Lambda, ...] = ()

    def part(self, node: Node, state: object, into: str) -> _Context:
        return _Context(self.place, Waiting(node, self.place, state, self.waiting), into)


class Compiler(Expressions):
    def __init__(self, code: Compilable, hops: bool) -> None:
        super().__init__(code)
        self.hops = hops
        self.lines: list[tuple[str, Checkpoint | None]] = []
        self.indent = 1
        self.point: Checkpoint | None = None
        self.makes_calls = False
        self.allocations = 0  # Lines so far that may allocate.

    def procedure(self, code: Lambda) -> list[str]:
        """Write the body, and give the parameters."""
        names = [self.fresh("v") for _ in range(code.scope.parameters)]
        self._scope_body(code, None, names, None, loops=self.known.calls_itself())
        return names

    def remainder(self, node: Node, progress: int) -> list[str]:
        """Write what is left of `node`, whose frame is `e`. The parameters are its values so far."""
        context = _Context(None)
        names = [self.fresh("v") for _ in range(progress + 1 if type(node) in (Call, Let) else 1)]
        if type(node) in (Call, If):
            self._at(node, context, tuple(names))
        if type(node) is Call:
            operator = node.order.index(node.parts[0])
            expected = self.known.constant_procedure(node.parts[0])
            if expected and operator < len(names):  # It may have been redefined since.
                self._line(f"if {names[operator]} is not {self.constant(expected)}: fail()")
            self._apply(node, self._operands(node, context, names), context)
        elif type(node) is Let:
            self._let(node, context, names)
        elif type(node) is If:
            self._if(node, context, names[0])
        elif type(node) is Assign:
            self._assign(node, context, names[0])
        elif type(node) is Begin:
            self._begin(node, context, progress)
        return names

    def _line(self, text: str) -> None:
        if self.indent > _DEEPEST_INDENT:
            raise Uncompilable
        self.lines.append((" " * self.indent + text, self.point))

    def _at(self, node: Node, context: _Context, done: tuple[str, ...] | None = None) -> None:
        self.point = Checkpoint(node, context.place, done, context.waiting, self.heap)

    def _finish(self, text: str, context: _Context) -> None:
        if context.into is None:
            self._line(f"return {text}")
            return
        self._line("pass" if context.into == _DISCARD and self.is_atom(text) else f"{context.into} = {text}")
        if context.loops:
            self._line("turn = -1; break" if len(context.loops) > 1 else "break")

    def emit(self, node: Node, context: _Context) -> None:
        if type(node) is If and (context.into is None or not self.known.is_pure(node)):
            self._if(node, context)
        elif self.known.is_pure(node):
            self._at(node, context)
            self._finish(self.value(node, context.place), context)
        elif type(node) is Call:
            self._call(node, context)
        elif type(node) is Begin:
            self._begin(node, context)
        elif type(node) is Let:
            self._let(node, context)
        elif type(node) is Assign:
            self._assign(node, context)
        elif type(node) is Lambda:
            self._at(node, context)
            self._finish(self._closure(node, self._allocate(context.place)), context)
        elif type(node) is Loop:
            self._at(node, context)
            frame = self.fresh("h")
            self._line(f"{frame} = [{self.constant(node.scope)}, {self._allocate(context.place)}, U]")
            self._line(f"{frame}[{FIRST_SLOT}] = {(closure := self._closure(node.procedure, frame))}")
            self._finish(closure, context)
        else:  # The machine captures the environment.
            self._at(node, context)
            self._finish("fail()", context)

    def _begin(self, node: Begin, context: _Context, start: int = 0) -> None:
        for index, part in enumerate(node.parts[start:-1], start + 1):
            self.emit(part, context.part(node, index, _DISCARD))
        self.emit(node.parts[-1], context)

    def _allocate(self, place: LocalFrame | None) -> str:
        """Make the frame a real list, as late as possible: most are never captured."""
        if place is None:
            return "e"
        if place not in self.heap:
            parent = self._allocate(place.parent)
            name = self.fresh("h")
            self._line(f"{name} = [{', '.join([self.constant(place.scope), parent, *place.atoms])}]")
            self.heap = {**self.heap, place: name}
        return self.heap[place]

    def _closure(self, code: Lambda, frame: str) -> str:
        name = self.fresh()
        self.allocations += 1
        self._line(f"{name} = Closure(); {name}.code = {self.constant(code)}; {name}.frame = {frame}")
        return name

    def _atom(self, node: Node, waiter: Node, state: object, context: _Context) -> str:
        """Evaluate `node` now, to something that later code cannot change."""
        if self.known.is_pure(node) and self.is_atom(text := self.value(node, context.place)):
            return text
        name = self.fresh()
        self.emit(node, context.part(waiter, state, name))
        return name

    def _operands(self, node: Call | Let, context: _Context, done: Sequence[str] = ()) -> list[str]:
        """Text for each part. Those up to the last impure one are evaluated here, in order."""
        impure = [index for index, part in enumerate(node.order) if not self.known.is_pure(part)]
        atoms = list(done)
        for part in node.order[len(done) : max(impure, default=-1) + 1]:
            atoms.append(self._atom(part, node, tuple(atoms), context))
        self._at(node, context, tuple(atoms))
        texts = atoms + [self.value(part, context.place) for part in node.order[len(atoms) :]]
        return texts[::-1] if node.backwards else texts

    def _condition(self, node: If, context: _Context) -> tuple[str, str]:
        """The test as a Python condition, and for `or` its value."""
        test = node.test
        if node.then and self.known.is_pure(test):
            self._at(node, context)
            return self.test(test, context.place), ""
        if node.then and type(test) is Call and (primitive := self.known.primitive(test)) and primitive.pure:
            operands = self._operands(test, context.part(node, 1, _DISCARD))
            return self.primitive_test(primitive, test, operands[1:]), ""
        value = self._atom(test, node, 1, context)
        self._at(node, context, (value,))
        return f"{value} is not F", value

    def _if(self, node: If, context: _Context, tested: str = "") -> None:
        leaves = context.into is None or bool(context.loops)
        if not leaves and self.known.captures(node):  # The branches join, so both must agree on the frame.
            self._at(node, context)
            self._allocate(context.place)
        rest: Node = node
        while type(rest) is If and (leaves or rest is node):
            condition, value = (
                (f"{tested} is not F", tested) if tested and rest is node else self._condition(rest, context)
            )
            self._line(f"if {condition}:")
            heap = self.heap
            self.indent = self.indent + 1
            if rest.then:
                self.emit(rest.then, context)
            else:
                self._finish(value, context)
            self.heap = heap
            self.indent = self.indent - 1
            rest = rest.otherwise
        if leaves:
            self.emit(rest, context)
        else:
            self._line("else:")
            self.indent += 1
            self.emit(rest, context)
            self.heap = heap
            self.indent = self.indent - 1

    def _new_place(self, scope: Scope, parent: LocalFrame | None, atoms: list[str]) -> LocalFrame:
        if scope.origin.open:
            raise Uncompilable
        return LocalFrame(scope, parent, atoms + [self.fresh("v") for _ in scope.blanks])

    def _clear_definitions(self, place: LocalFrame) -> None:
        if place.scope.blanks:
            self._line(" = ".join([*place.atoms[place.scope.parameters :], "U"]))

    def _bind(self, names: Sequence[str], values: Sequence[str]) -> None:
        pairs = [(name, value) for name, value in zip(names, values, strict=True) if name != value]
        if pairs:
            self._line(f"{', '.join(name for name, _ in pairs)} = {', '.join(value for _, value in pairs)}")

    def _let(self, node: Let, context: _Context, done: Sequence[str] = ()) -> None:
        values = self._operands(node, context, done)
        variables = zip(values, node.scope.variables.values(), strict=False)
        atoms = [text if self.is_atom(text) and not each.assigned else self.fresh("v") for text, each in variables]
        self._bind(atoms, values)
        place = self._new_place(node.scope, context.place, atoms)
        self._clear_definitions(place)
        self.emit(node.body, context._replace(place=place))

    def _assign(self, node: Assign, context: _Context, value: str = "") -> None:
        pure = not value and self.known.is_pure(node.value)
        value = self.value(node.value, context.place) if pure else value or self._atom(node.value, node, 1, context)
        self._at(node, context, None if pure else (value,))
        found = self.known.resolve(node.target)
        result = self.constant(node.result)
        if node.gives_old and context.into != _DISCARD:
            self._line(f"{(result := self.fresh())} = {self.value(node.target, context.place)}")
        if isinstance(found, Cell):
            settled = found.volatile and found.value is not UNASSIGNED and node.target.name in node.target.top.defined
            self._line(f"{self.constant(found)}.value = {value}" if settled and not node.defines else "fail()")
        else:
            targets = [self.location(found._replace(ready=False), context.place)]
            if not (node.defines or found.ready):
                self._line(f"if {targets[0]} is U: fail()")
            place = self.place_of(found.scope, context.place)
            if place and place in self.heap and not found.variable.assigned:
                targets.append(f"{self.heap[place]}[{found.variable.slot}]")
            self._line(" = ".join([*targets, value]))
        self._finish(result, context)

    def _call(self, node: Call, context: _Context) -> None:
        if loop := self.known.inline_loop(node):
            self._inline_loop(node, loop, context)
            return
        target = self.known.target(node)
        for depth, each in enumerate(context.loops):
            if each.code is target:
                self._next_turn(node, depth, context)
                return
        if context.into is None and (partner := self.known.partner(node, context.partners)):
            names = [self.fresh("v") for _ in range(partner.required)]
            self._bind(names, self._operands(node, context)[1:])
            self._scope_body(partner, None, names, context._replace(partners=(*context.partners, partner)), loops=False)
        else:
            self._apply(node, self._operands(node, context), context)

    def _apply(self, node: Call, parts: list[str], context: _Context) -> None:
        operator, *operands = parts
        primitive = self.known.primitive(node)
        template = self.template(inline.statement_template, primitive, node) if primitive else None
        if template:
            new = self.fresh() if "{new}" in template else "VOID"
            self.allocations += new != "VOID"
            self._line(self.fill(template, operands, new=new))
            self._finish(new, context)
        elif primitive:
            self.allocations += not primitive.pure
            self._finish(self.primitive_value(primitive, node, operands), context)
        else:
            self.allocations = self.allocations + 1
            self.makes_calls = True
            if self.hops and context.into is None and len(operands) <= LONGEST_HOP:
                hop = self.fill(f"if r := {{A}}.code.hop{len(operands)}: return r, ({{a}}.frame, ", [operator])
                self._line(f"{hop}{', '.join(operands)})")
            run, frame = self._callee(node.parts[0], operator, context.place)
            self._finish(f"{run}({', '.join([frame, *operands])})", context)

    def _callee(self, node: Node, text: str, place: LocalFrame | None) -> tuple[str, str]:
        """The Python function to call, and the frame to pass it."""
        procedure = self.known.constant_procedure(node)
        local = self.known.local_procedure(node)
        if type(procedure) is Closure:
            return self.linked(procedure.code), self.constant(procedure.frame)
        if local:
            return self.linked(local.procedure), self.frame_of(local.scope, place)
        if type(node) is Loop:
            return self.linked(node.procedure), f"{text}.frame"
        # Through a variable, because Python would first look for a method named run, which is slower.
        run, frame = self.fill("(r := {A}.code.run)\n{a}.frame", [text]).split("\n")
        return run, frame

    def _inline_loop(self, node: Call, code: Lambda, context: _Context) -> None:
        assert code.scope.parent
        named = LocalFrame(code.scope.parent, context.place, [self.fresh("loop")], loop=code)
        self.unit.namespace[named.atoms[0]] = named
        names = [self.fresh("v") for _ in range(code.required)]
        self._bind(names, self._operands(node, context, named.atoms)[1:])
        self._scope_body(code, named, names, context, loops=True)

    def _scope_body(
        self, code: Lambda, parent: LocalFrame | None, names: list[str], outer: _Context | None, loops: bool
    ) -> None:
        place = self._new_place(code.scope, parent, names)
        context = outer._replace(place=place) if outer else _Context(place)
        if not loops:
            self._clear_definitions(place)
            self.emit(code.body, context)
            return
        # At the head of a turn the internal definitions still hold the last turn's values.
        at_head = LocalFrame(code.scope, parent, names + ["U"] * len(code.scope.blanks))
        head = self.point = Checkpoint(code.body, at_head, None, context.waiting, self.heap)
        self._line("while True:")
        self.indent += 1
        first = len(self.lines)
        allocations = self.allocations
        self._clear_definitions(place)
        self.emit(code.body, context._replace(loops=(*context.loops, _While(code, names, head))))
        if self.allocations > allocations:
            self.lines.insert(first, (" " * self.indent + "if DUE: chores()", head))
        self.indent = self.indent - 1
        self.heap = head.heap
        if context.loops:
            self.point = context.loops[-1].head
            self._line(f"if turn == {len(context.loops) - 1}: continue")
            self._line("break")

    def _next_turn(self, node: Call, depth: int, context: _Context) -> None:
        loop = context.loops[depth]
        self._bind(loop.names, self._operands(node, context)[1:])
        self.point = loop.head
        self._line("continue" if depth == len(context.loops) - 1 else f"turn = {depth}; break")
