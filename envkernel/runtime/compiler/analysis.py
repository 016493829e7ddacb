"""What the compiler can know about one lambda before it writes any code."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...data.frames import PARENT, Cell, Scope, Variable
from ...data.procedures import Closure, Primitive, Procedure
from ...data.values import Value
from ...syntax.core import Begin, Call, Compilable, Const, If, Lambda, Let, Loop, Node, Ref, walk

_LONGEST_ROUND = 2
_LARGEST_PARTNER = 80


class Uncompilable(Exception):
    """The lambda must stay on the machine."""


class Local(NamedTuple):
    """Where a name is bound, and whether it surely has a value by the time it is read."""

    scope: Scope
    variable: Variable
    ready: bool

    @property
    def procedure(self) -> Lambda:
        assert isinstance(self.variable.procedure, Lambda)
        return self.variable.procedure


class Analysis:
    def __init__(self, code: Compilable) -> None:
        self.code = code
        self.cells: set[Cell] = set()  # The compiled code is valid until one of these is redefined.
        self._inlined: dict[Node, bool] = {}
        self._captures: dict[Node, bool] = {}
        self._pure: dict[Node, bool] = {}

    def resolve(self, ref: Ref) -> Local | Cell:
        skip = ref.skip
        position = ref.position
        for scope in ref.scope.chain():
            if scope.origin.open:
                raise Uncompilable
            variable = scope.variables.get(ref.name)
            if variable and not skip:
                return Local(scope, variable, variable.ready_at <= position)
            skip -= variable is not None
            position = scope.born
        cell: Cell = ref.top.cell(ref.name)
        self.cells.add(cell)
        return cell

    def constant_procedure(self, node: Node) -> Value | None:
        """The procedure that `node` gives for as long as the compiled code is valid."""
        if type(node) is Const:
            value = node.value
        elif type(node) is Ref and isinstance(cell := self.resolve(node), Cell) and not cell.volatile:
            value = cell.value
        else:
            return None
        return value if isinstance(value, Procedure) else None

    def local_procedure(self, node: Node) -> Local | None:
        """The variable that `node` names, if it always holds a closure of one lambda over its own frame."""
        found = self.resolve(node) if type(node) is Ref else None
        if isinstance(found, Local) and found.ready and found.variable.procedure and not found.variable.assigned:
            return found
        return None

    def target(self, call: Call) -> Lambda | None:
        """The lambda that `call` surely enters, with the right number of arguments."""
        local = self.local_procedure(call.parts[0])
        procedure = self.constant_procedure(call.parts[0])
        code: Lambda | None = local.procedure if local else None
        if type(procedure) is Closure and procedure.frame[PARENT] is None and not procedure.code.is_mu:
            code = procedure.code
        return code if code and not (code.rest or code.optional) and code.required == len(call.parts) - 1 else None

    def primitive(self, call: Call) -> Primitive | None:
        """The built-in that `call` surely applies, with an acceptable number of arguments."""
        procedure = self.constant_procedure(call.parts[0])
        size = len(call.parts) - 1
        if not isinstance(procedure, Primitive) or procedure.control:
            return None
        return procedure if procedure.signature.accepts(size) else None

    def is_pure(self, node: Node) -> bool:
        """Whether `node` can be one Python expression, which the machine may safely evaluate over again."""
        if node not in self._pure:
            pure = type(node) in (Const, Ref, If)
            if type(node) is Call:
                primitive = self.primitive(node)
                pure = bool(
                    primitive and primitive.pure and primitive.signature.name not in ("cons", "%delay", "values")
                )
            self._pure[node] = pure and all([self.is_pure(child) for child in node.children()])
        return self._pure[node]

    def inline_loop(self, node: Node) -> Lambda | None:
        """The lambda of a named `let` or `do` that can be a `while`: no closure is made in it, and
        its name is used only to go round again."""
        if type(node) is not Call or type(node.parts[0]) is not Loop:
            return None
        code: Lambda = node.parts[0].procedure
        if node not in self._inlined:
            [variable] = node.parts[0].scope.variables.values()
            turns = [call for call in self.tail_calls(code.body) if self.target(call) is code]
            fits = not (variable.assigned or code.traced or self.captures(code.body))
            self._inlined[node] = fits and self._uses(variable, code.body) == len(turns)
        return code if self._inlined[node] else None

    def _uses(self, variable: Variable, root: Node) -> int:
        found = [self.resolve(node) for node in walk(root) if type(node) is Ref]
        return sum(isinstance(each, Local) and each.variable is variable for each in found)

    def captures(self, node: Node) -> bool:
        """Whether evaluating `node` may make a closure over the current frame."""
        if node not in self._captures:
            parts = node.children()[1:] if self.inline_loop(node) else node.children()
            self._captures[node] = type(node) is Lambda or any([self.captures(part) for part in parts])
        return self._captures[node]

    def tail_calls(self, root: Node) -> Iterator[Call]:
        todo = [root]
        while todo:
            node = todo.pop()
            if type(node) is If:
                todo += node.children()[1:]
            elif type(node) in (Begin, Let):
                todo.append(node.children()[-1])
            elif loop := self.inline_loop(node):
                todo.append(loop.body)
            elif type(node) is Call:
                yield node

    def calls_itself(self) -> bool:
        return self._leads_back(self.code.body, ())

    def _leads_back(self, body: Node, within: tuple[Lambda, ...]) -> bool:
        calls = list(self.tail_calls(body))
        return any([self.target(call) is self.code or self.partner(call, within) for call in calls])

    def partner(self, call: Call, within: tuple[Lambda, ...]) -> Lambda | None:
        """The lambda entered by a tail call, if it is a small one beside this that soon tail-calls this in turn.

        Written in place, its body makes mutual recursion a loop. `within` are those being written in place already.
        """
        code = self.target(call)
        if code is None or code is self.code or code in within or len(within) == _LONGEST_ROUND:
            return None
        if (
            type(self.code) is not Lambda
            or code.scope.parent is not self.code.scope.parent
            or code.keeps
            or code.traced
        ):
            return None
        is_small = next(islice(walk(code.body), _LARGEST_PARTNER // (1 + len(within)), None), None) is None
        return code if is_small and self._leads_back(code.body, (*within, code)) else None

    def has_loop(self) -> bool:
        return self.calls_itself() or any(type(node) is Loop for node in walk(self.code.body))
