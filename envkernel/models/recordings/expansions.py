"""What a macro's use expanded to, in words."""

from __future__ import annotations

from ...data.frames import Alias
from ...data.printer import to_text
from ...data.values import Pair, Symbol, Value, cons, intern
from ...syntax.core import Assign, Expansion, Lambda, Let, Loop, Node, walk
from .sentences import excerpt

_WIDTH = 220
_MOST_PARTS = 200


def _names_in(datum: Value) -> dict[Symbol, None]:
    """In the order of the text, as far as that is shown."""
    names: dict[Symbol, None] = {}
    todo = [datum]
    for _ in range(2 * _MOST_PARTS):
        part = todo.pop() if todo else None
        if isinstance(part, Pair):
            todo += (part.cdr, part.car)
        elif isinstance(part, Symbol):
            names[part] = None
    return names


def _bound_in(root: Node) -> set[Symbol]:
    bound: set[Symbol] = set()
    for node in walk(root):
        if isinstance(node, Lambda | Let | Loop):
            bound.update(node.scope.variables)
        elif isinstance(node, Assign) and node.defines:
            bound.add(node.target.name)
    return bound


def _spellings(expansion: Expansion, node: Node) -> dict[Symbol, Symbol]:
    """A name that a macro binds is not the user's name of that spelling, so it gets a prime where the two meet."""
    names = _names_in(expansion.use.datum) | _names_in(expansion.result.datum)
    made = [name for name in names if isinstance(name, Alias)]
    spellings: dict[Symbol, Symbol] = {}
    for name in made:
        others = [each for each in names if each.name == name.name and each is not name]
        if others and not _bound_in(node).isdisjoint([name, *others]):
            primes = 1 + sum(each in spellings for each in others)
            spellings[name] = intern(name.name + "\N{PRIME}" * primes)
    return spellings


def _text(datum: Value, spellings: dict[Symbol, Symbol], width: int) -> str:
    left = _MOST_PARTS

    def respelled(part: Value) -> Value:
        nonlocal left
        if not isinstance(part, Pair):
            return spellings.get(part, part) if isinstance(part, Symbol) else part
        left -= 1
        return cons(respelled(part.car), respelled(part.cdr)) if left > 0 else intern("…")

    return excerpt(to_text(respelled(datum), limit=width), width)


def expansion_sentence(expansion: Expansion, node: Node) -> str:
    spellings = _spellings(expansion, node)
    use = _text(expansion.use.datum, spellings, 60)
    result = _text(expansion.result.datum, spellings, _WIDTH)
    primed = "; ".join(f"{new.name} is {old.name} from a macro, another variable" for old, new in spellings.items())
    return f"Expand {use}: the macro gives {result}" + (f", where {primed}" if primed else "")
