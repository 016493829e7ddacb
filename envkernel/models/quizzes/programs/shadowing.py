"""Programs in which one name has several bindings."""

from __future__ import annotations

from random import Random

from .parts import FORMULAS, Formula, bound, define, let, numbers, procedure


def _use(pick: Random, words: Formula, level: int) -> str:
    """A call of the helper, from where its free variable is shadowed."""
    call = f"({words.helper} {words.argument})"
    uses = [call, f"({words.helper} {words.free})", f"(+ {words.free} {call})"]
    twice = [f"({words.helper} {call})", f"(+ {call} ({words.helper} {words.free}))"]
    return pick.choice({1: uses, 2: uses + twice, 3: twice}[level])


def _last_line(pick: Random, words: Formula, call: str, level: int, n: int) -> str:
    lines = [call, f"(+ {call} {words.free})"]
    return pick.choice(lines if level == 1 else [*lines, let({words.free: n}, pick.choice(lines))])


def _global_helper(pick: Random, words: Formula, level: int) -> list[str]:
    free = words.free
    argument = words.argument
    a, b, c, d, e = numbers(pick, 5)
    use = _use(pick, words, level)
    if level == 3 or pick.random() < 0.3:
        body = [use] if level == 1 else bound(pick, pick.choice([free, argument]), f"(+ {free} {e})", use)
        user = procedure(f"{words.user} {argument} {free}", *body)
        call = f"({words.user} {b} {c})"
    else:
        value = pick.choice([c, f"(+ {argument} {c})", f"(* {free} 2)"])
        user = procedure(f"{words.user} {argument}", *bound(pick, free, value, use))
        call = f"({words.user} {b})"
    helper = procedure(f"{words.helper} {argument}", words.body)
    return [define(free, a), helper, user, _last_line(pick, words, call, level, d)]


def _inner_helper(pick: Random, words: Formula, level: int) -> list[str]:
    free = words.free
    argument = words.argument
    a, b, c, d, e = numbers(pick, 5)
    helper = procedure(f"{words.helper} {argument}", words.body)
    shadowing = let({free: pick.choice([c, f"(+ {free} {c})", argument])}, _use(pick, words, level))
    if pick.random() < 0.5:
        user = procedure(f"{words.user} {argument} {free}", helper, shadowing)
        call = f"({words.user} {b} {e})"
    else:
        user = procedure(f"{words.user} {argument}", define(free, e), helper, shadowing)
        call = f"({words.user} {b})"
    return [define(free, a), user, _last_line(pick, words, call, level, d)]


def _two_bindings(pick: Random, words: Formula, level: int) -> list[str]:
    """A `let` whose second expression uses the name that its first binds."""
    free = words.free
    argument = words.argument
    extra = words.extra
    a, b, c, d, e = numbers(pick, 5)
    first = pick.choice([c, argument, f"(+ {free} {c})", f"(+ {argument} {c})"])
    second = pick.choice([free, f"(* {free} 2)", f"(+ {free} {argument})"])
    bindings: dict[str, object] = {free: first, extra: second}
    body = pick.choice([f"(+ {free} {extra})", f"(+ {words.body} {extra})", f"(list {free} {extra})"])
    helpers = []
    if level > 1 and pick.random() < 0.4:
        bindings = {free: first, words.helper: f"(lambda (n) ({words.operator} n {free}))"}
        body = _use(pick, words, level)
    elif level > 1:
        helpers = [procedure(f"{words.helper} {argument}", words.body)]
        body = pick.choice([f"(+ {free} ({words.helper} {extra}))", f"({words.helper} ({words.helper} {extra}))"])
        body = let({extra: f"(+ {extra} {free})"}, body) if pick.random() < 0.4 else body
    elif pick.random() < 0.25:
        bindings = {free: argument, argument: free}
        body = f"(list {free} {argument})"
    parameters, operands = pick.choice([(argument, f"{b}"), (f"{argument} {free}", f"{b} {e}")])
    call = f"({words.user} {operands})"
    last = call if "list" in body else _last_line(pick, words, call, level, d)
    return [define(free, a), *helpers, procedure(f"{words.user} {parameters}", let(bindings, body)), last]


def program(pick: Random, level: int) -> str:
    write = pick.choice([_global_helper, _inner_helper, _two_bindings])
    return "\n".join(write(pick, pick.choice(FORMULAS), level))
