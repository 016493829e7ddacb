"""Programs in which a procedure changes pairs that other names lead to."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from .parts import define, form, lambda_, let, numbers, procedure

# The name of a list, and of one made from it.
_NAMES = (
    ("scores", "results"),
    ("prices", "offers"),
    ("line", "waiting"),
    ("route", "plan"),
    ("hand", "cards"),
    ("sizes", "orders"),
)


class _Change(NamedTuple):
    """A procedure that changes its parameter `items`. It may take another."""

    name: str
    parameter: str
    body: str

    def call(self, items: str, operand: object) -> str:
        return f"({self.name} {items} {operand})" if self.parameter else f"({self.name} {items})"


_CHANGES = (
    _Change("set-first!", "new", "(set-car! items new)"),
    _Change("set-second!", "new", "(set-car! (cdr items) new)"),
    _Change("raise-first!", "step", "(set-car! items (+ (car items) step))"),
    _Change("double-first!", "", "(set-car! items (* 2 (car items)))"),
    _Change("drop-second!", "", "(set-cdr! items (cddr items))"),
    _Change("insert!", "new", "(set-cdr! items (cons new (cdr items)))"),
    _Change("keep-two!", "", "(set-cdr! (cdr items) '())"),
)
_REBIND = "(set! items (cdr items))"


def _changer(pick: Random, change: _Change) -> str:
    """It may also rebind its parameter, which no other name sees."""
    bodies = [[change.body]] * 3 + [[change.body, _REBIND]]
    if change.name == "insert!":  # The others would no longer do what their names say.
        bodies += [[_REBIND, change.body], [let({"rest": "(cdr items)"}, change.body.replace("items", "rest"))]]
    head = f"{change.name} items {change.parameter}".strip()
    return form(f"define ({head})", *pick.choice(bodies))


def _helper(pick: Random, change: _Change, one: str, other: str) -> tuple[str, list[str]]:
    """A second procedure, and the lines that use it."""
    a, b = numbers(pick, 2)
    both = form("define (both! left right)", change.call("left", a), change.call("right", b))
    again = change.call(pick.choice(["items", "(cdr items)"]), b)
    twice = form("define (twice! items)", change.call("items", a), again)
    editor = procedure("make-editor items", lambda_(change.parameter, change.call("items", change.parameter)))
    edits = [define("edit!", f"(make-editor {one})"), f"(edit! {a})" if change.parameter else "(edit!)"]
    skip = form("define (skip-first items)", _REBIND, "items")
    skips = [change.call(f"(skip-first {one})", a), change.call(other, b)]
    return pick.choice(
        [(both, [f"(both! {one} {other})"]), (twice, [f"(twice! {one})"]), (editor, edits), (skip, skips)]
    )


def program(pick: Random, level: int) -> str:
    (first, second) = pick.choice(_NAMES)
    change = pick.choice(_CHANGES)
    a, b, c, d, e, f = numbers(pick, 6)
    lines = [_changer(pick, change), define(first, f"(list {a} {b} {c} {d})")]
    if level == 1 and pick.random() < 0.3:
        return "\n".join([*lines, change.call(pick.choice([first, f"(cdr {first})"]), e), first])
    related = [first, f"(cdr {first})", f"(cons {f} {first})", f"(cons {f} (cdr {first}))", f"(list-copy {first})"]
    lines.append(define(second, pick.choice(related)))
    one, other = pick.sample([first, second], 2)
    calls = [change.call(one, e)]
    if level > 1:
        helper, calls = _helper(pick, change, one, other)
        lines.insert(1, helper)
    if level == 3:
        direct = change.call(other, e)
        repeat = calls[-1]
        calls += pick.choice([[direct], [repeat], [f"(set! {one} (cdr {one}))", repeat], [direct, repeat]])
    return "\n".join([*lines, *calls, pick.choice([other, other, f"(list {first} {second})"])])
