"""Hints for special forms of the wrong shape."""

from __future__ import annotations

from collections.abc import Callable

from ...data.errors import FormError
from ...syntax.outline import Fragment, call
from .scene import Scene, mended

_TESTS = ("<", ">", "=", "<=", ">=", "not", "and", "or")


def _if(form: Fragment) -> str | None:
    parts = form.parts[1:]
    plain = [part for part in parts if part.text not in ("then", "else")]
    if parts and parts[-1].head == "else":
        plain[-1:] = parts[-1].parts[1:]
    if plain != parts and len(plain) in (2, 3):
        return mended("An if has no then or else: its parts just follow the test.", call("if", *plain))
    if len(parts) > 3:
        advice = "Each branch of an if is one expression. To do several things in one, put them in a begin."
        return mended(advice, call("if", parts[0], call("begin", *parts[1:-1]), parts[-1]))
    return None


def _define(form: Fragment) -> str | None:
    parts = form.parts[1:]
    if len(parts) == 3 and parts[1].text == "=":
        return mended("A define needs no equals sign.", call("define", parts[0], parts[2]))
    if len(parts) > 2 and parts[0].is_name and parts[1].is_list and all(each.is_name for each in parts[1].parts):
        advice = "A procedure's name goes inside the parentheses, with its parameters."
        return mended(advice, call("define", call(parts[0], *parts[1].parts), *parts[2:]))
    if parts and len(header := parts[0].parts) == 2 and header[1].is_list and not header[1].prefix:
        advice = "The parameters need no parentheses of their own."
        return mended(advice, call("define", call(header[0], *header[1].parts), *parts[1:]))
    return None


def _let(form: Fragment) -> str | None:
    rows = form.parts[1].parts if len(form.parts) > 2 else []
    if not rows or len(rows) % 2 or not all(each.is_name for each in rows[::2]):
        return None
    bindings = call(*(call(name, value) for name, value in zip(rows[::2], rows[1::2], strict=True)))
    return mended(
        "Each binding has parentheses of its own, inside those of the list.", call(form.head, bindings, *form.parts[2:])
    )


def _cond(form: Fragment) -> str | None:
    parts = form.parts[1:]
    starts = [each.text == "else" or each.head in _TESTS or each.head.endswith("?") for each in parts[::2]]
    if not parts or len(parts) % 2 or not all(starts):
        return None
    clauses = (call(test, result) for test, result in zip(parts[::2], parts[1::2], strict=True))
    return mended("Each clause has parentheses of its own, around its test and its result.", call("cond", *clauses))


_MENDERS: dict[str, Callable[[Fragment], str | None]] = {
    "if": _if, "define": _define, "let": _let, "let*": _let, "letrec": _let, "cond": _cond,
}  # fmt: skip


def shape(scene: Scene) -> str | None:
    if not isinstance(scene.stop, FormError):
        return None
    form = next((fragment for fragment in list(scene.fragment.outward())[:3] if fragment.head in _MENDERS), None)
    return _MENDERS[form.head](form) if form else None
