"""What a link of the continuation waits to do, as code with a hole in it."""

from __future__ import annotations

from weakref import WeakKeyDictionary

from ...data.frames import SCOPE
from ...data.heap import holds_others
from ...data.printer import glimpse, symbol_text
from ...data.procedures import Procedure
from ...data.values import NIL, Symbol, Value
from ...runtime.continuation import CALLER, FRAME, NODE, STATE, Link
from ...syntax.core import Assign, Begin, Call, If, Let, Node, text_of
from .sentences import excerpt

HOLE = "□"
_PART = 18
_texts: WeakKeyDictionary[Node, str] = WeakKeyDictionary()


def _written(node: Node) -> str:
    if node not in _texts:
        _texts[node] = excerpt(text_of(node.form), _PART) if node.form else "…"
    return _texts[node]


def _evaluated(node: Node, value: Value) -> str:
    """Data may yet change, so it goes by the code that gave it."""
    if holds_others(value) or isinstance(value, Procedure):
        return _written(node)
    return ("'" if isinstance(value, Symbol) or value is NIL else "") + glimpse(value, _PART).split(" [")[0]


def _parts(node: Call | Let, done: tuple[Value, ...], inside: str) -> list[str]:
    words = [*map(_evaluated, node.order, done), inside, *map(_written, node.order[len(done) + 1 :])]
    return words[::-1] if node.backwards else words


def around(link: Link, inside: str) -> str:
    """`inside` in the place of the value that the link waits for."""
    node = link[NODE]
    state = link[STATE]
    if node is CALLER:
        name = _written(state.parts[0]) if type(state) is Call and state.rule == "application" else state.rule
        return f"({name} … {inside})" if name else inside
    if link[FRAME] is None or link[FRAME][SCOPE].builtin:
        return inside
    if type(node) is Call and node.rule == "application":
        return f"({' '.join(_parts(node, state, inside))})"
    if type(node) is Let and node.scope.visible:
        names = [symbol_text(name.name) for name in node.scope.variables]
        rows = [f"({name} {value})" for name, value in zip(names, _parts(node, state, inside), strict=False)]
        return f"({node.scope.label} ({' '.join(rows)}) …)"
    if type(node) is Assign:
        return f"({'define' if node.defines else 'set!'} {symbol_text(node.target.name.name)} {inside})"
    if type(node) is Begin:
        return f"(begin {inside} {_written(node.parts[state])}{' …' * (len(node.parts) > state + 1)})"
    keyword = node.rule if node.rule in ("and", "or", "when", "unless") or type(node) is not If else "if"
    return f"({keyword} {inside} …)" if keyword else inside
