"""Applying a built-in by substitution. One that calls procedures unfolds into the calls that it would make."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from ....data.printer import to_text
from ....data.procedures import Closure, Effect, Primitive, Procedure, signature_of
from ....data.values import NIL, TRUE, UNSPECIFIED, Value, make_list, split_list
from ....runtime.failures import wrong_count
from ...running.sandbox import Outside
from .definitions import Definitions
from .streams import forcing, unfolded_walk
from .terms import Term, Wrapped, literal

_PRINTERS = ("display", "write", "newline", "write-line", "displayln", "print", "println")
_RAISERS = ("error", "raise", "assert")
WHY_NOT_MUTATION = (
    "Substitution treats a name as just another spelling of its value, and every copy of a value as the same. "
    "Once something can change, a name must stand for a place; that is what frames are for."
)


def _call(*parts: Term) -> Term:
    return Term("call", parts)


def _builtin(text: str) -> Term:
    return Term("builtin", detail=text)


def _unfold(name: str, arguments: list[Term], elements: Callable[[Term], list[Term] | None]) -> Term | None:
    procedure, *rest = arguments
    start = rest.pop(0) if name in ("fold", "fold-left", "fold-right", "reduce") else literal(NIL)
    lists = [elements(each) for each in (rest[-1:] if name == "apply" else rest)]
    if any(each is None for each in lists):
        return None
    rows = list(zip(*[each or [] for each in lists], strict=False))
    calls = tuple(_call(procedure, *row) for row in rows)
    if name == "apply":
        return _call(procedure, *rest[:-1], *[row[0] for row in rows])
    if name in ("map", "append-map"):
        return _call(_builtin("list" if name == "map" else "append"), *calls)
    if name in ("any", "every", "for-each"):
        return (
            Term("begin", (*calls, literal(UNSPECIFIED)))
            if name == "for-each"
            else Term("or" if name == "any" else "and", calls)
        )
    if name in ("filter", "remove"):
        ways = [(_call(_builtin("list"), row[0]), literal(NIL))[:: 1 if name == "filter" else -1] for row in rows]
        return _call(_builtin("append"), *[Term("if", (test, *way)) for test, way in zip(calls, ways, strict=True)])
    if name == "fold-left":
        return reduce(lambda result, row: _call(procedure, result, *row), rows, start)
    if name == "reduce" and rows:
        start = rows[0][0]
        rows = rows[1:]
    return reduce(
        lambda result, row: _call(procedure, *row, result), rows[::-1] if name == "fold-right" else rows, start
    )


_UNFOLDING = (
    "apply",
    "map",
    "append-map",
    "any",
    "every",
    "for-each",
    "filter",
    "remove",
    "fold",
    "fold-left",
    "fold-right",
    "reduce",
)


def apply_builtin(
    known: Definitions, run: Callable[[Value, list[Value]], Value], procedure: Value, arguments: list[Term]
) -> tuple[Term, str]:
    """The result, and what to say of the step. `run` applies a built-in on the machine."""
    values = [known.as_value(each) for each in arguments]
    signature = signature_of(procedure)
    if signature is None:
        raise Outside(f"{to_text(procedure)} is outside the substitution model")
    name = signature.name
    if not signature.accepts(len(values)):
        raise wrong_count(procedure, values)

    def elements(term: Term) -> list[Term] | None:
        items, end = split_list(known.as_value(term))
        return [known.as_term(item) for item in items] if end is NIL else None

    unfolds = name in _UNFOLDING and procedure is known.runtime.builtin(name)  # A dialect's may differ.
    if unfolds and (unfolded := _unfold(name, arguments, elements)):
        return unfolded, f"{name} unfolds into its calls"
    if forced := values and forcing(known, name, values):
        return forced
    if walk := unfolded_walk(known, procedure, name, values):
        return walk, f"{name} unfolds by one element"
    if (
        type(procedure) is Closure
        and name.startswith("stream-")
        and name != "stream-first"
        and any(map(known.is_made_here, values))
    ):
        raise Outside(f"{name} forces promises in a way that is outside the substitution model")
    if "!" in name or getattr(procedure, "effect", None) is Effect.DATA:
        raise Outside(f"{name} changes data, so substitution cannot go on. {WHY_NOT_MUTATION}")
    if name in _PRINTERS and len(values) <= (name != "newline"):
        return literal(UNSPECIFIED), f"{name} prints {to_text(values[0], limit=40) if values else 'a line break'}"
    if isinstance(procedure, Primitive) and not procedure.pure and name not in (*_RAISERS, *_UNFOLDING):
        raise Outside(f"{name} is not a pure function of its arguments, so it is outside the substitution model")
    if type(procedure) is Closure and not unfolds and any(isinstance(each, Procedure) for each in values):
        raise Outside(f"{name} calls procedures in a way that is outside the substitution model")
    if name == "compound-procedure?" and type(values[0]) is Wrapped:
        return literal(TRUE), f"apply the built-in {name}"
    note = f"apply the built-in {name}"
    if name in ("eq?", "eqv?", "equal?") and all(each.kind == "lambda" for each in arguments):
        note += ": these are copies of one procedure" if values[0] is values[1] else ": these were made separately"
    return known.as_term(run(procedure, values)), note


def rest_list(known: Definitions, arguments: tuple[Term, ...], evaluated: bool) -> Term:
    return (
        literal(make_list([known.as_value(each) for each in arguments]))
        if evaluated
        else _call(_builtin("list"), *arguments)
    )
