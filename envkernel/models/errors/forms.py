"""Hints for special forms of the wrong shape."""

from __future__ import annotations

from collections.abc import Callable

from ...data.errors import FormError
from ...syntax.outline import Fragment, call
from .habits import from_infix, is_infix
from .mends import Mend, plain_mend
from .scene import Scene

_TESTS = ("<", ">", "=", "<=", ">=", "not", "and", "or")


def _if(form: Fragment) -> Mend | None:
    parts = form.parts[1:]
    plain = [part for part in parts if part.text not in ("then", "else")]
    if parts and parts[-1].head == "else":
        plain[-1:] = parts[-1].parts[1:]
    if plain != parts and len(plain) in (2, 3):
        return plain_mend("An if has no then or else: its parts just follow the test.", form, call("if", *plain))
    if len(parts) > 3 and is_infix([part.text for part in parts[:3]]):
        return plain_mend(
            "The operator comes first.", parts[0], from_infix([each.text for each in parts[:3]]), parts[2]
        )
    return None


def _are_parameters(names: list[Fragment], body: list[Fragment]) -> bool:
    used = {each.text for form in body for each in form.inward()}
    return all(name.is_name and name.text in used for name in names)


def _define(form: Fragment) -> Mend | None:
    parts = form.parts[1:]
    if len(parts) == 3 and parts[1].text == "=":
        return plain_mend("A define needs no equals sign.", form, call("define", parts[0], parts[2]))
    if len(parts) > 2 and parts[0].is_name and parts[1].is_call and _are_parameters(parts[1].parts, parts[2:]):
        advice = "A procedure's name goes inside the parentheses, with its parameters."
        return plain_mend(advice, form, call("define", call(parts[0], *parts[1].parts), *parts[2:]))
    if parts and len(header := parts[0].parts) == 2 and header[1].is_list and not header[1].prefix:
        advice = "The parameters need no parentheses of their own."
        return plain_mend(advice, form, call("define", call(header[0], *header[1].parts), *parts[1:]))
    return None


def _let(form: Fragment) -> Mend | None:
    rows = form.parts[1].parts if len(form.parts) > 2 else []
    if not rows or len(rows) % 2 or not all(each.is_name for each in rows[::2]):
        return None
    bindings = call(*(call(name, value) for name, value in zip(rows[::2], rows[1::2], strict=True)))
    advice = "Each binding has parentheses of its own, inside those of the list."
    return plain_mend(advice, form, call(form.head, bindings, *form.parts[2:]))


def _cond(form: Fragment) -> Mend | None:
    parts = form.parts[1:]
    starts = [each.text == "else" or each.head in _TESTS or each.head.endswith("?") for each in parts[::2]]
    if not parts or len(parts) % 2 or not all(starts):
        return None
    clauses = (call(test, result) for test, result in zip(parts[::2], parts[1::2], strict=True))
    return plain_mend(
        "Each clause has parentheses of its own, around its test and its result.", form, call("cond", *clauses)
    )


_MENDERS: dict[str, Callable[[Fragment], Mend | None]] = {
    "if": _if, "define": _define, "let": _let, "let*": _let, "letrec": _let, "cond": _cond,
}  # fmt: skip


def shape(scene: Scene) -> Mend | None:
    if not isinstance(scene.stop, FormError):
        return None
    form = next((fragment for fragment in list(scene.fragment.outward())[:3] if fragment.head in _MENDERS), None)
    return _MENDERS[form.head](form) if form else None
