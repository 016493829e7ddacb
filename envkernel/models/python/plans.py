"""What each instruction of a code object means in its text. The bytecode differs between Pythons; a plan does not."""

from __future__ import annotations

import ast
import dis
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from types import CodeType
from typing import NamedTuple

from .programs import Position, Program, position_of
from .scopes import Region, name_bound_by
from .variables import can_be_read

_ACCESS = re.compile(r"(LOAD|STORE|DELETE)_(?:FAST(?!_AND_CLEAR)|NAME|GLOBAL|DEREF|CLASSDEREF|FROM_DICT_OR)")
_DELETES = ("DELETE_FAST", "DELETE_NAME", "DELETE_GLOBAL", "DELETE_DEREF")
_EFFECTS = re.compile(r"CALL(?!_INTRINSIC)|(STORE|DELETE)_(SUBSCR|SLICE|ATTR)|IMPORT_STAR")
# From Python 3.12 a comprehension is part of the code around it, and starts by setting these aside.
_SETTING_ASIDE = ("LOAD_FAST_AND_CLEAR", "MAKE_CELL")


class Access(NamedTuple):
    """`kind` is LOAD, STORE or DELETE."""

    kind: str
    name: str
    node: ast.AST


@dataclass
class Point:
    """An instruction. `inlined` has the comprehensions of this code that it stands in, outermost first."""

    op: str
    node: ast.AST | None = None
    statement: ast.AST | None = None
    inlined: tuple[Region, ...] = ()
    accesses: list[Access] = field(default_factory=list)
    made: CodeType | None = None  # Of the function that it finishes.
    opens: Region | None = None
    has_effect: bool = False  # Whether it may change data or print.
    is_work: bool = False  # Whether the text asks for it, so that its place tells which frame is current.


class Plan:
    def __init__(self, program: Program, region: Region, code: CodeType) -> None:
        self.program = program
        self.region = region
        self.points: dict[int, Point] = {}
        self.makes_functions = any(isinstance(each, CodeType) for each in code.co_consts)
        before = Point("")
        constant = None
        prefix = None
        for instruction in dis.get_instructions(code):
            if instruction.opname == "EXTENDED_ARG":  # The tracer is told of that, and perhaps not of what follows.
                prefix = instruction.offset if prefix is None else prefix
                continue
            point = self._point(instruction, before)
            constant = instruction.argval if isinstance(instruction.argval, CodeType) else constant
            if point.op in ("MAKE_FUNCTION", "SET_FUNCTION_ATTRIBUTE"):
                before.made = None
                point.made = constant
            self.points[instruction.offset] = point
            if prefix is not None:
                self.points[prefix] = point
            prefix = None
            before = point
        plain = [each for point in self.points.values() if "STORE_FAST" in point.op for each in point.accesses]
        self.is_readable = can_be_read(code, [each.name for each in plain if each.kind == "STORE"])

    def at(self, offset: int) -> Point:
        """A frame that is in a call may give an offset a little past the instruction's."""
        return self.points.get(offset) or self.points[max(each for each in self.points if each <= max(0, offset))]

    def _point(self, instruction: dis.Instruction, before: Point) -> Point:
        op = instruction.opname
        line, last, start, end = instruction.positions or (None,) * 4
        position: Position | None = (line, start or 0, last or line, end) if line and end else None
        node = position and self.program.node_at(position)
        if node is None:
            accesses = [Access("DELETE", instruction.argval, self.region.node)] if op in _DELETES else []
            return Point(op, accesses=accesses)
        point = Point(op, node, self.program.statement(node), self._inlined(node))
        point.accesses = list(self._accesses(instruction, node))
        is_in_place = op == "BINARY_OP" and isinstance(point.statement, ast.AugAssign)
        point.has_effect = is_in_place or bool(_EFFECTS.match(op)) or "IMPORT_STAR" in instruction.argrepr
        if op == "LOAD_FAST_AND_CLEAR" and before.op not in _SETTING_ASIDE:
            point.opens = self.program.made.get(node)
        is_constant = isinstance(node, ast.Constant) and op in ("LOAD_CONST", "LOAD_SMALL_INT")
        point.is_work = bool(point.accesses or point.opens or is_constant or op == "MAKE_FUNCTION" or point.has_effect)
        return point

    def _inlined(self, node: ast.AST) -> tuple[Region, ...]:
        found: list[Region] = []
        region: Region | None = self.program.around[node]
        while region and region is not self.region and region.is_comprehension:
            found.insert(0, region)
            region = region.around
        return tuple(found) if region is self.region else ()

    def _accesses(self, instruction: dis.Instruction, node: ast.AST) -> Iterator[Access]:
        """One instruction may stand for two, and then has the position of the first."""
        names = instruction.argval if isinstance(instruction.argval, tuple) else (instruction.argval,)
        region = self.program.around[node]
        for index, (kind, name) in enumerate(zip(_ACCESS.findall(instruction.opname), names, strict=False)):
            candidates = self._on_the_line_of(node) if index else [node]
            found = next((each for each in candidates if _is_access(each, kind, name, region)), None)
            if found or kind == "DELETE":  # The end of an `except … as` deletes with no `del` in the text.
                yield Access(kind, name, found or node)

    def _on_the_line_of(self, node: ast.AST) -> list[ast.AST]:
        """In the same region, with those after it first."""
        start = position_of(node) or (0, 0)
        around = self.program.around
        names = [each for each in around if isinstance(each, ast.Name) and around[each] is around[node]]
        near = [each for each in names if each.lineno == start[0]]
        near.sort(key=lambda each: (each.col_offset <= start[1], each.col_offset))
        return [*near]


def _is_access(node: ast.AST, kind: str, name: str, region: Region) -> bool:
    if isinstance(node, ast.Name):  # In `n += 1` the one name is loaded too.
        return region.mangled(node.id) == name and (kind == "LOAD" or not isinstance(node.ctx, ast.Load))
    if kind != "STORE" or isinstance(node, ast.expr):
        return False
    parts = [node] if hasattr(node, "body") else ast.walk(node)
    return any(region.mangled(bound) == name for each in parts if (bound := name_bound_by(each)))
