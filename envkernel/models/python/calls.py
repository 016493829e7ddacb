"""How a call of Python's reads: its title, and whether the text itself makes it."""

from __future__ import annotations

import ast
from types import FunctionType
from typing import Any

from ..recordings.graph import Slot
from .homes import Home, filed_under
from .language import PYTHON
from .ledger import Ledger
from .objects import defaults_of
from .tracer import Activation
from .values import class_name, is_a
from .variables import MISSING

_WIDTH = 16
_MOST_ARGUMENTS = 8


def function_of(activation: Activation) -> Any:
    filed = filed_under(activation.frame.f_code)
    return filed.function() if filed else None


def _visible(home: Home | None, namespace: dict[str, Any]) -> dict[str, Any]:
    found = dict(namespace)
    for each in reversed(home.chain()) if home else ():
        found |= each.values
    return found


def direct_call(callee: Activation, caller: Activation | None) -> ast.Call | None:
    """The caller's expression, unless a library or Python itself stands between the two."""
    node = caller.point.node if caller and caller.frame is callee.frame.f_back else None
    if not (caller and isinstance(node, ast.Call) and caller.point.op.startswith("CALL")):
        return None
    if isinstance(node.func, ast.Name):
        holder = caller.home.holder(node.func.id) if caller.home else None
        called = (holder.values if holder else caller.frame.f_globals).get(node.func.id, MISSING)
        return node if type(called) is FunctionType and called.__code__ is callee.frame.f_code else None
    is_other = isinstance(node.func, ast.Attribute) and node.func.attr != callee.frame.f_code.co_name
    return None if is_other or callee.frame.f_code.co_name == "__init__" else node


def _argument(ledger: Ledger, slot: Slot, value: Any, caller: Home | None) -> str:
    """The value if it is short and could be typed. Otherwise the name that the caller has for it."""
    text = ledger.text(slot, _WIDTH)
    if isinstance(slot, str):
        return text.split()[-1].rstrip(">") if text.startswith("<") and text.endswith(">") else text
    if PYTHON.can_be_typed(text):
        return text
    names = [name for name, each in _visible(caller, ledger.namespace).items() if each is value and name[0] != "_"]
    own = ledger.graph.histories[slot].text
    return names[0] if names else own or (text if text[0] != "<" else f"<{class_name(type(value))}>")


def title(ledger: Ledger, home: Home, call: ast.Call | None, caller: Home | None) -> str:
    region = home.region
    if not region.is_function:
        return region.label
    given: ast.arguments = region.node.args  # type: ignore[attr-defined]
    signs = {each.arg: f"{each.arg}=" for each in given.kwonlyargs}
    signs |= {each.arg: stars for each, stars in ((given.vararg, "*"), (given.kwarg, "**")) if each}
    words = []
    for name in region.parameters[:_MOST_ARGUMENTS]:
        value = home.values.get(name)
        word = signs.get(name, "") + _argument(ledger, ledger.graph.slot(value, ledger.now), value, caller)
        words += [] if word in ("*()", "**{}") else [word]
    name = region.label
    if name == "lambda":
        name = call.func.id if call and isinstance(call.func, ast.Name) else "λ"
    return f"{name}({', '.join(words + ['…'] * (len(region.parameters) > _MOST_ARGUMENTS))})"


def shared_defaults(callee: Activation) -> list[str]:
    """The parameters whose value is a default that can change."""
    function = function_of(callee)
    values = callee.home.values if callee.home else {}
    defaults = defaults_of(function).items() if function else ()
    return [name for name, value in defaults if values.get(name) is value and is_a(value, list, dict, set)]


def is_literal(node: ast.AST | None) -> bool:
    literals = (ast.Constant, ast.List, ast.Tuple, ast.Set, ast.Dict, ast.Load, ast.UnaryOp, ast.USub)
    return node is not None and all(isinstance(each, literals) for each in ast.walk(node))


def spelled_parameters(home: Home, call: ast.Call | None) -> list[str]:
    """Those that get a value which the call spells out."""
    given: ast.arguments = home.region.node.args  # type: ignore[attr-defined]
    if (
        not call
        or isinstance(call.func, ast.Attribute)
        or given.vararg
        or any(isinstance(each, ast.Starred) for each in call.args)
    ):
        return []
    return [name for name, each in zip(home.region.parameters, call.args, strict=False) if is_literal(each)]
