"""Programs that send messages to procedures with state of their own."""

from __future__ import annotations

from random import Random

from .parts import define, form, numbers, returning

# The maker, its variable, the message that changes that and how, and two objects.
_WORDS = (
    ("make-jar", "coins", "add", "+", "big", "small"),
    ("make-tank", "fuel", "burn", "-", "van", "bus"),
    ("make-lift", "level", "rise", "+", "east", "west"),
    ("make-shelf", "stock", "sell", "-", "pens", "books"),
    ("make-team", "score", "win", "+", "home", "away"),
)


def program(pick: Random, level: int) -> str:
    maker, name, message, operator, first, second = pick.choice(_WORDS)
    start, other = pick.sample([30, 40, 50, 60, 80], 2)
    change = f"(set! {name} ({operator} {name} n))"
    has_dispatch = level > 1 and pick.random() < 0.6
    if has_dispatch:
        choice = pick.choice(
            [
                f"(if (eq? m '{message}) {message}! {name})",
                f"(cond ((eq? m '{message}) {message}!)\n      (else {name}))",
            ]
        )
        body = [form(f"define ({message}! n)", change), form("define (dispatch m)", choice), "dispatch"]
    else:
        test = f"(eq? m '{message})"
        choices = [
            f"(if {test}\n    {change}\n    (* {name} n))",
            f"(cond ({test} {change})\n      (else (* {name} n)))",
        ]
        body = returning(pick, "dispatch", "m n", pick.choice(choices))
    lines = [form(f"define ({maker} {name})", *body), define(first, f"({maker} {start})")]
    objects = [first]
    if level > 1 and pick.random() < 0.8:
        lines.append(define(second, first if pick.random() < 0.3 else f"({maker} {other})"))
        objects.append(second)
    elif pick.random() < 0.4:
        lines.insert(0, define(name, other))
    for amount in numbers(pick, pick.choice([1, 2]) if level > 1 else 1):
        target = pick.choice(objects)
        lines.append(f"(({target} '{message}) {amount})" if has_dispatch else f"({target} '{message} {amount})")
    asked = [f"({each} 'show)" if has_dispatch else f"({each} 'times {pick.choice([1, 2, 10])})" for each in objects]
    return "\n".join([*lines, pick.choice([*asked, f"(list {' '.join(asked)})"]) if len(asked) > 1 else asked[0]])
