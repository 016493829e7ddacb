"""Programs in which several calls of one procedure are under way, each with its own binding of a name."""

from __future__ import annotations

from random import Random

from .parts import define, form, lambda_, let, numbers, procedure

_WORDS = (("tower", "floors"), ("stairs", "steps"), ("pile", "rows"), ("fence", "posts"), ("ladder", "rungs"))


def _choice(test: str, then: str, otherwise: str) -> str:
    return f"(if {test}\n    {then}\n    " + otherwise.replace("\n", "\n    ") + ")"


def _used_afterwards(pick: Random, depth: int) -> list[str]:
    name, n = pick.choice(_WORDS)
    base, factor = numbers(pick, 2)
    rest = f"({name} (- {n} 1))"
    step = pick.choice([f"(+ {rest} {n})", f"(+ {rest} (* {n} {factor}))", f"(cons {rest} (list {n}))"])
    return [procedure(f"{name} {n}", _choice(f"(= {n} 0)", str(base), step)), f"({name} {depth})"]


def _named_part(pick: Random, depth: int) -> list[str]:
    name, items = pick.choice([("total", "prices"), ("weigh", "parcels"), ("score", "rounds")])
    step = let({"first": f"(car {items})"}, f"(+ ({name} (cdr {items})) first)")
    given = " ".join(map(str, numbers(pick, max(1, depth // 2))))
    return [procedure(f"{name} {items}", _choice(f"(null? {items})", "0", step)), f"({name} (list {given}))"]


def _counted(pick: Random, depth: int) -> list[str]:
    tally = pick.choice(["calls", "visits", "turns"])
    stride = pick.choice([2, 3, 5])
    body = [f"(set! {tally} (+ {tally} 1))", _choice(f"(< n {stride})", tally, f"(down (- n {stride}))")]
    start = depth * stride + pick.randrange(stride)
    return [
        define(tally, 0),
        form("define (down n)", *body),
        define("result", f"(down {start})"),
        f"(list result {tally})",
    ]


def _handed_on(pick: Random, depth: int) -> list[str]:
    """The procedure that is called in the end was made by the call before."""
    outer, argument = numbers(pick, 2)
    step = f"(relay (- n 1) {lambda_('x', pick.choice(['(+ x n)', '(* x n)']))})"
    relay = procedure("relay n f", _choice("(= n 0)", f"(f {argument})", step))
    return [define("n", outer), relay, f"(list (relay {max(1, depth - 1)} abs) n)"]


def _with_helper(pick: Random, depth: int) -> list[str]:
    base = pick.choice([2, 3])
    helper = procedure(
        "iter n result", _choice("(= n 0)", "result", f"(iter (- n 1) ({pick.choice('*+')} result base))")
    )
    last = pick.choice(["(+ (iter n 1) n)", "(list (iter n 1) n)"])
    return [procedure("grow base n", helper, last), f"(grow {base} {max(1, depth - 1)})"]


def program(pick: Random, level: int) -> str:
    write = pick.choice([_used_afterwards, _named_part, _counted, _handed_on, _with_helper])
    return "\n".join(write(pick, pick.choice({1: [1, 2], 2: [3, 4], 3: [4, 5, 6]}[level])))
