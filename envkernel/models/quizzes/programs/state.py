"""Programs in which `set!` changes a binding outside the frame where it runs."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from .parts import bound, define, form, let, numbers, procedure, returning


class _StateWords(NamedTuple):
    variable: str
    operator: str
    action: str
    argument: str
    user: str
    maker: str
    instances: tuple[str, str]
    tally: str

    @property
    def change(self) -> str:
        return f"(set! {self.variable} ({self.operator} {self.variable} {self.argument}))"


_WORDS = (
    _StateWords("balance", "+", "deposit!", "amount", "payday", "make-account", ("savings", "wallet"), "deposits"),
    _StateWords("fuel", "-", "drive!", "miles", "commute", "make-car", ("taxi", "van"), "trips"),
    _StateWords("score", "+", "win!", "points", "play", "make-team", ("home", "away"), "games"),
    _StateWords("stock", "-", "sell!", "order", "busy-day", "make-shelf", ("pens", "books"), "sales"),
    _StateWords("height", "+", "climb!", "steps", "hike", "make-climber", ("goat", "cat"), "climbs"),
    _StateWords("charge", "-", "use!", "drain", "evening", "make-battery", ("phone", "torch"), "uses"),
)


def _starts(pick: Random) -> list[int]:
    return pick.sample([30, 40, 50, 60, 80, 100], 3)


def _shared_variable(pick: Random, words: _StateWords, level: int) -> list[str]:
    """A global variable, and perhaps a local one of the same name."""
    name = words.variable
    action = words.action
    (start, other, _) = _starts(pick)
    (a, b, c) = numbers(pick, 3)
    lines = [define(name, start), form(f"define ({action} {words.argument})", words.change, name)]
    calls = [f"({action} {a})", f"({action} {b})"]
    if level == 1 and pick.random() < 0.35:
        return [*lines, *pick.choice([calls, [calls[0], name], [*calls, name]])]
    own = f"(set! {name} ({words.operator} {name} {c}))"
    body = [*pick.sample([*calls, own], pick.choice([1, 2] if level == 1 else [2, 3])), name]
    if pick.random() < 0.5:
        user = procedure(f"{words.user} {name}", *body)
        call = f"({words.user} {pick.choice([other, name])})"
    else:
        user = procedure(words.user, *bound(pick, name, other, *body))
        call = f"({words.user})"
    again = [pick.choice([call, f"({action} {c})"])] if level == 3 else []
    return [*lines, user, *again, *pick.choice([[call, name], [define("result", call), f"(list result {name})"]])]


def _local_variable(pick: Random, words: _StateWords, level: int) -> list[str]:
    """A procedure's own variable, changed from an inner procedure or a `let`."""
    name = words.variable
    action = words.action
    (start, other, _) = _starts(pick)
    (a, b, c) = numbers(pick, 3)
    inner = form(f"define ({action} {words.argument})", words.change)
    call = f"({action} {a})"
    bodies = [[inner, call], [let({words.argument: a}, words.change)], [inner, call, f"({action} {b})"]]
    bodies += [[inner, let({name: c}, call)], [inner, call, let({words.argument: b}, words.change)]]
    user = procedure(f"{words.user} {name}", *pick.choice(bodies), name)
    first = f"({words.user} {pick.choice([other, name])})"
    endings = [[first], [define("result", first), f"(list result {name})"]]
    endings += [[f"({words.user} {first})"], [define("result", first), f"({words.user} result)"]] if level > 1 else []
    return [define(name, start), user, *pick.choice(endings)]


def _objects(pick: Random, words: _StateWords, level: int) -> list[str]:
    """Procedures with state of their own, or two names for one such procedure."""
    name = words.variable
    (first, second) = words.instances
    (start, other, _) = _starts(pick)
    (a, b, c) = numbers(pick, 3)
    has_tally = level > 1 and pick.random() < 0.35
    counting = [f"(set! {words.tally} (+ {words.tally} 1))"] if has_tally else []
    made = returning(pick, words.action, words.argument, *counting, words.change, name)
    makers = [(name, made, f" {start}", f" {other}"), ("", bound(pick, name, start, *made), "", "")]
    makers += [("initial", bound(pick, name, "initial", *made), f" {start}", f" {other}")]
    parameter, body, operand, another = pick.choice(makers)
    lines = [procedure(f"{words.maker} {parameter}", *body), define(first, f"({words.maker}{operand})")]
    if has_tally:
        lines.insert(0, define(words.tally, 0))
    elif pick.random() < 0.3:
        lines.insert(0, define(name, 200))
    callers = [first, first]
    if level > 1:
        is_alias = pick.random() < 0.4
        second = f"my-{first}" if is_alias else second
        lines.append(define(second, first if is_alias else f"({words.maker}{another})"))
        callers = pick.choice(
            [[first, second], [first, second, first], [second, first, first], [second, first, second]]
        )
    *calls, last = [f"({caller} {n})" for caller, n in zip(callers, (a, b, c), strict=False)]
    return [*lines, *calls, *([define("result", last), f"(list result {words.tally})"] if has_tally else [last])]


def program(pick: Random, level: int) -> str:
    write = pick.choice([_shared_variable, _local_variable, *[_objects] * (1 + level)])
    return "\n".join(write(pick, pick.choice(_WORDS), level))
