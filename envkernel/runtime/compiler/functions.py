"""Compiled lines, made into a Python function."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from weakref import WeakSet

from ...data.frames import Scope
from ...data.values import DEFAULT_OBJECT, Value
from ...syntax.core import Compilable, Lambda, Node
from ..watchdog import Watchdog
from .analysis import Uncompilable
from .statements import Compiler


class Remainder(Compilable):
    """What is left to do of a node that waits in a continuation. It is hot if continuations often return to it."""

    def __init__(self, scope: Scope, node: Node, progress: int) -> None:
        super().__init__(scope, node)
        self.progress = progress


def _parameters(code: Lambda, names: list[str], compiler: Compiler) -> tuple[list[str], list[str]]:
    """Python's parameters, and the lines that give each of `names` its value from them."""
    lines = []
    if code.rest:
        rest = names[-1]
        names = [*names[:-1], "*given"]
        lines += [f" {rest} = NIL", " if given:", "  for item in given[::-1]:"]
        lines.append(f"   pair = Pair(); pair.car = item; pair.cdr = {rest}; {rest} = pair")
    if code.scope.keywords:
        return ["*passed"], [f" {', '.join(names)}, = {compiler.constant(code.in_order)}(passed)", *lines]
    for index in range(code.required, code.required + code.optional):
        names[index] += f"={compiler.constant(DEFAULT_OBJECT)}"
    return names, lines


def compile_function(code: Compilable, watchdog: Watchdog, hops: bool = False) -> Callable[..., Value]:
    if any(scope.origin.open for scope in code.scope.chain()):
        raise Uncompilable
    compiler = Compiler(code, hops)
    if isinstance(code, Lambda):
        names = compiler.procedure(code)
    else:
        assert isinstance(code, Remainder)
        names = compiler.remainder(code.body, code.progress)
    start = [f" {name} = {text}" for text, name in (compiler.hoisted or {}).items()]
    if isinstance(code, Lambda):
        names, taking = _parameters(code, names, compiler)
        start += taking
    if watchdog.ticks.needs_loops and compiler.makes_calls:
        start += [" turned = 0", " while True:", "  if turned: break", "  turned = 1"]
    start.insert(0, f"def run({', '.join(['e', *names])}):")
    unit = compiler.unit
    unit.points = [None, *(None for _ in start), *(point for _, point in compiler.lines)]
    unit.namespace.update(UNIT=unit, DUE=watchdog.chores_due, chores=watchdog.do_chores_in_loop, __builtins__={})
    with warnings.catch_warnings(action="ignore", category=SyntaxWarning):  # As for `5 is not F`.
        exec(compile("\n".join(start + [line for line, _ in compiler.lines]), "<scheme>", "exec"), unit.namespace)
    for cell in compiler.known.cells:
        cell.dependents = cell.dependents or WeakSet()
        cell.dependents.add(unit)
    run: Callable[..., Value] = unit.namespace["run"]
    return run
