"""`define-class`. A class and its objects are closures, so `%frames` shows each object's variables in its frames."""

from __future__ import annotations

from typing import Any

from ....data.values import NIL, Pair, intern
from ....syntax.datum import Form
from ....syntax.expander import Use
from ....syntax.forms.registry import list_in, name_in
from ....syntax.forms.rewriting import Sketch, joined, rewriting
from ....syntax.forms.structures import field_names
from .table import layer

_HERE: dict[str, Any] = {"layer": "simply", "into": layer.specials}
_CLAUSES = ("method", "instance-vars", "class-vars", "parent", "initialize", "default-method")
_MESSAGE, _SELF, _DISPATCH, _CLASS_MESSAGE = map(intern, ("message", "self", "dispatch", "class-message"))


def _clauses(use: Use) -> dict[str, list[list[Form]]]:
    found: dict[str, list[list[Form]]] = {word: [] for word in _CLAUSES}
    for clause in use.parts[1:]:
        head, *parts = list_in(use, clause, "a clause such as (method (name) ...)", 1)
        if name_in(use, head).name not in found:
            raise use.error(f"a clause starts with one of {', '.join(_CLAUSES)}", clause)
        found[head.datum.name].append(parts)
    return found


def _method(use: Use, parts: list[Form]) -> Sketch:
    if len(parts) < 2 or not isinstance(parts[0].datum, Pair):
        raise use.error("write a method as (method (name parameter ...) body ...)", parts[0] if parts else None)
    head, *body = parts
    return [[head.datum.car], ["lambda", Form(head.datum.cdr, head.span), *body]]


@rewriting(
    "(define-class (name variable ...) clause ...)", "Defines a class, with methods, variables and parents.", 1, **_HERE
)
def _define_class(use: Use) -> list[Sketch]:
    name, *given = list_in(use, use.parts[0], "a name and variables, such as (account balance)", 1)
    clauses = _clauses(use)
    shared, own, parents, start = (
        [form for parts in clauses[word] for form in parts]
        for word in ("class-vars", "instance-vars", "parent", "initialize")
    )
    parts = [joined("my-", each) for each in field_names(use, parents)]
    made = [
        [part, ["%make", *list_in(use, call, "a parent such as (account 0)", 1)]]
        for part, call in zip(parts, parents, strict=True)
    ]

    def readers(variables: list[Form]) -> list[Sketch]:
        return [[[each], ["lambda", NIL, each]] for each in field_names(use, variables)]

    inherited = ["%inherited", _MESSAGE, *parts]
    defaults = [["lambda", intern("args"), *body] for body in clauses["default-method"]]
    starting = [["ask", part, ["quote", intern("initialize")], _SELF] for part in parts]
    answers = [
        [[intern("initialize")], ["lambda", [intern("object")], ["set!", _SELF, intern("object")], *starting, *start]],
        [[intern("send-usual-to-parent")], ["%usual", *parts]],
        *(_method(use, each) for each in clauses["method"]),
        *readers([*given, *own, *shared]),
        ["else", ["or", inherited, *defaults]],
    ]
    dispatch = ["define", [_DISPATCH, _MESSAGE], ["case", _MESSAGE, *answers]]
    maker = ["lambda", given, ["let", [[_SELF, ["quote", NIL]], *made, *own], dispatch, _DISPATCH]]
    of_class = ["case", _CLASS_MESSAGE, [[intern("instantiate")], maker], *readers(shared), ["else", ["or"]]]
    return [["define", name, ["let", shared, ["lambda", [_CLASS_MESSAGE], of_class]]]]


@rewriting("(usual message argument ...)", "In a method, asks the parent's method of that name.", 1, **_HERE)
def _usual(use: Use) -> list[Sketch]:
    return [["ask", _DISPATCH, ["quote", intern("send-usual-to-parent")], *use.parts]]
