"""What a link of the continuation waits to do, as code with a hole in it."""

from __future__ import annotations

from ...data.atoms import symbol_text
from ...data.frames import SCOPE
from ...data.heap import holds_others
from ...data.procedures import Procedure
from ...data.values import NIL, Symbol, Value
from ...runtime.continuation import CALLER, FRAME, NODE, STATE, Link
from ...syntax.core import Assign, Begin, Call, If, Let, Node
from .glimpses import Glimpses

HOLE = "□"
_PART = 18


def _written(node: Node, glimpses: Glimpses) -> str:
    return glimpses.code(node, _PART) or "…"


def _evaluated(node: Node, value: Value, glimpses: Glimpses) -> str:
    """Data may yet change, so it goes by the code that gave it."""
    if isinstance(value, Procedure) or holds_others(value):
        return _written(node, glimpses)
    return ("'" if isinstance(value, Symbol) or value is NIL else "") + glimpses.value(value, _PART).split(" [")[0]


def _parts(node: Call | Let, done: tuple[Value, ...], inside: str, glimpses: Glimpses) -> list[str]:
    words = [_evaluated(part, value, glimpses) for part, value in zip(node.order, done, strict=False)]
    words.append(inside)
    words += [_written(part, glimpses) for part in node.order[len(done) + 1 :]]
    return words[::-1] if node.backwards else words


def around(link: Link, inside: str, glimpses: Glimpses) -> str:
    """`inside` in the place of the value that the link waits for."""
    node = link[NODE]
    state = link[STATE]
    if node is CALLER:
        is_application = type(state) is Call and state.rule == "application"
        name = _written(state.parts[0], glimpses) if is_application else state.rule
        return f"({name} … {inside})" if name else inside
    if link[FRAME] is None or link[FRAME][SCOPE].builtin:
        return inside
    if type(node) is Call and node.rule == "application":
        return f"({' '.join(_parts(node, state, inside, glimpses))})"
    if type(node) is Let and node.scope.visible:
        names = [symbol_text(name.name) for name in node.scope.variables]
        values = _parts(node, state, inside, glimpses)
        rows = [f"({name} {value})" for name, value in zip(names, values, strict=False)]
        return f"({node.scope.label} ({' '.join(rows)}) …)"
    if type(node) is Assign:
        return f"({'define' if node.defines else 'set!'} {symbol_text(node.target.name.name)} {inside})"
    if type(node) is Begin:
        return f"(begin {inside} {_written(node.parts[state], glimpses)}{' …' * (len(node.parts) > state + 1)})"
    keyword = node.rule if node.rule in ("and", "or", "when", "unless") or type(node) is not If else "if"
    return f"({keyword} {inside} …)" if keyword else inside
