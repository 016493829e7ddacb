"""Printing the calls of traced procedures, in our own way or as Racket does."""

from __future__ import annotations

from ..data.printer import brief
from ..data.procedures import Closure
from ..data.values import Value
from .continuation import DEPTH, NODE, STATE, Then, links
from .machine import Machine, Step


def _margin(depth: int) -> str:
    return "| " * depth if depth <= 20 else "| " * 20 + f"[{depth}] "


def _rackets_margin(mark: str, depth: int) -> str:
    return (f"{mark} " * 5)[: depth + 1] if depth < 10 else f"{mark} {mark} {mark} {mark}[{depth}] "


def _line(machine: Machine, style: str | None, depth: int, name: str, values: list[Value]) -> None:
    """Without a name it is a return."""
    runtime = machine.runtime
    if style is None:
        margin = _margin(depth) + ("" if name else "=> ")
        words = [brief(each) for each in values]
    else:
        margin = _rackets_margin(">" if name else "<", depth)
        words = [runtime.style(style).echo(each, runtime.output_limit) for each in values]
    runtime.console_out.write(margin + (f"({' '.join([name, *words])})" if name else words[0]) + "\n")


def trace_call(machine: Machine, procedure: Closure, arguments: list[Value]) -> None:
    style = machine.runtime.traced[procedure]
    k = machine.k
    depth = next((link[STATE][0] + 1 for link in links(k) if link[NODE] is _TRACE), 0)
    is_tail_call = style is not None and k[NODE] is _TRACE
    _line(machine, style, depth - is_tail_call, procedure.code.name or "lambda", arguments)
    if not is_tail_call:
        machine.k = (_TRACE, None, (depth, style), k, k[DEPTH] + 1)


def _traced_return(machine: Machine, state: tuple[int, str | None]) -> Step:
    _line(machine, state[1], state[0], "", [machine.value])
    return machine.give(machine.value)


_TRACE = Then(_traced_return)
