"""Programs in which a procedure outlives the call that made it, and is called where its free name means another."""

from __future__ import annotations

from random import Random

from .parts import FORMULAS, Formula, bound, define, lambda_, let, numbers, procedure, returning


def _maker(pick: Random, words: Formula) -> str:
    made = returning(pick, words.helper, words.argument, words.body)
    if pick.random() < 0.6:
        return procedure(f"{words.maker} {words.free}", *made)
    value = pick.choice(["(* base 2)", "(+ base 1)", f"(+ base {words.free})"])
    return procedure(f"{words.maker} base", *bound(pick, words.free, value, *made))


def _called_directly(pick: Random, words: Formula, level: int) -> list[str]:
    (first, second) = words.instances
    free = words.free
    a, b, c, d = numbers(pick, 4)
    lines = [_maker(pick, words), define(first, f"({words.maker} {a})")]
    calls = [f"({first} {c})", f"({first} {free})", f"(+ {free} ({first} {c}))", f"({first} ({first} {c}))"]
    if level > 1:
        lines.append(define(second, pick.choice([f"({words.maker} {b})", f"({words.maker} ({first} {b}))"])))
        calls = [f"({first} ({second} {c}))", f"(list ({first} {c}) ({second} {c}))", f"({second} {free})"]
    call = pick.choice(calls)
    return [*lines, let({free: d}, call) if pick.random() < 0.35 else call]


def _passed(pick: Random, words: Formula, level: int) -> list[str]:
    """The procedure that calls it has a binding of the same name."""
    free = words.free
    first = words.instances[0]
    a, b, c = numbers(pick, 3)
    uses = [f"(f {free})", f"(+ {free} (f {c}))"]
    if level > 1:
        uses += [f"(f (f {free}))", f"(+ (f {free}) (f {c}))"]
    if pick.random() < 0.6:
        user = procedure(f"{words.user} f {free}", pick.choice(uses))
        operands = f" {b}"
    else:
        user = procedure(f"{words.user} f", *bound(pick, free, b, pick.choice(uses)))
        operands = ""
    if pick.random() < 0.5:
        return [_maker(pick, words), user, f"({words.user} ({words.maker} {a}){operands})"]
    return [_maker(pick, words), user, define(first, f"({words.maker} {a})"), f"({words.user} {first}{operands})"]


def _wrapped(pick: Random, words: Formula, _: int) -> list[str]:
    """One closure holds another."""
    (first, second) = words.instances
    free = words.free
    a, b, c = numbers(pick, 3)
    name, wrapper, operands = pick.choice(
        [
            ("twice", procedure("twice f", lambda_("x", "(f (f x))")), ""),
            ("boost", procedure(f"boost f {free}", lambda_("x", f"(+ (f x) {free})")), f" {b}"),
            ("chain", procedure("chain f g", lambda_("x", "(g (f x))")), f" ({words.maker} {b})"),
        ]
    )
    made = [define(first, f"({words.maker} {a})"), define(second, f"({name} {first}{operands})")]
    made = made if pick.random() < 0.6 else [define(second, f"({name} ({words.maker} {a}){operands})")]
    last = pick.choice([f"({second} {c})", f"({second} {free})", let({free: c}, f"({second} {free})")])
    return [_maker(pick, words), wrapper, *made, last]


def program(pick: Random, level: int) -> str:
    words = pick.choice(FORMULAS)
    write = pick.choice([_called_directly, _passed, *([_wrapped] if level > 1 else [])])
    lines = write(pick, words, level)
    is_needed_first = "base" in lines[0]  # Its maker may use the global binding.
    place = 0 if is_needed_first else pick.choice([0, 0, len(lines) - 1])
    lines.insert(place, define(words.free, pick.choice([1, 20, 30, 50])))
    return "\n".join(lines)
