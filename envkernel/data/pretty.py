"""Laying out nested lists over several lines, as Scheme code is indented."""

from __future__ import annotations

from typing import TypeAlias

from .printer import to_text
from .values import NIL, Pair, Value, split_list

Tree: TypeAlias = "str | list[Tree]"
# Characters that a caller may put in to mark places. They take no room.
MARKS = "\ue000\ue001"
# The forms that have a body, each with whether a header, such as its bindings, comes first. So has every `define-`.
# The editor has this table too, in extension/static/lab/scheme.js.
_BODY_ONLY = "begin case-lambda cond delay delay-force"
_HEADER_AND_BODY = """case define do fluid-let guard lambda λ let let* let*-values let-syntax let-values letrec letrec*
    letrec-syntax named-lambda parameterize syntax-rules unless when"""
WITH_BODY = dict.fromkeys(_BODY_ONLY.split(), False) | dict.fromkeys(_HEADER_AND_BODY.split(), True)
_LARGEST = 20_000
_DEEPEST = 60


class Marked(list[Tree]):
    """A list to be printed between the two `MARKS`."""


def has_header(keyword: str) -> bool:
    """Whether what follows its first part is indented by two columns, and not aligned with that part."""
    return WITH_BODY.get(keyword, keyword.startswith("define-"))


def has_body(keyword: str) -> bool:
    return keyword in WITH_BODY or has_header(keyword)


def flat(tree: Tree) -> str:
    if isinstance(tree, str):
        return tree
    text = f"({' '.join([flat(part) for part in tree])})"
    return MARKS[0] + text + MARKS[1] if isinstance(tree, Marked) else text


def pretty(tree: Tree, width: int = 79, column: int = 0) -> str:
    text = flat(tree)
    if isinstance(tree, str) or column + len(text.strip(MARKS)) <= width or len(tree) < 2 or column > width - 10:
        return text
    head, first, *rest = tree
    if head == "let" and isinstance(first, str) and rest:
        beside = column + len(first) + 6
        text = f"(let {first} {pretty(rest.pop(0), width, beside)}"
        inner = column + 2
    elif not isinstance(head, str):
        text = "(" + pretty(head, width, column + 1)
        inner = column + 1
        rest = [first, *rest]
    else:
        beside = column + len(head) + 2
        text = f"({head} {pretty(first, width, beside)}"
        inner = column + 2 if has_header(head) else beside
    text += "".join([f"\n{' ' * inner}{pretty(part, width, inner)}" for part in rest]) + ")"
    return MARKS[0] + text + MARKS[1] if isinstance(tree, Marked) else text


def _tree(value: Value, depth: int) -> Tree:
    items, end = split_list(value)
    if type(value) is not Pair or end is not NIL or depth > _DEEPEST:
        return to_text(value)
    return [_tree(item, depth + 1) for item in items]


def pretty_datum(value: Value) -> str:
    text = to_text(value, limit=_LARGEST)
    return to_text(value) if len(text) > _LARGEST or "#0=" in text else pretty(_tree(value, 0))
