"""Promises and streams by substitution. A promise is its delayed term, and remembers its value once forced."""

from __future__ import annotations

from ....data.printer import is_stream
from ....data.source import Source
from ....data.values import Promise, Value
from ....syntax.datum import plain
from ....syntax.reader import read_all
from .definitions import Definitions
from .parsing import Parser
from .terms import Term, substitute_in

# What the built-ins that walk a stream stand for.
_MEANINGS = {
    "stream-ref": "(lambda (s n) (if (= n 0) (stream-car s) (stream-ref (stream-cdr s) (- n 1))))",
    "stream-tail": "(lambda (s n) (if (= n 0) s (stream-tail (stream-cdr s) (- n 1))))",
    "stream-map": "(lambda (f s) (if (null? s) '() (cons-stream (f (stream-car s)) (stream-map f (stream-cdr s)))))",
    "stream-map 3": """(lambda (f s t) (if (or (null? s) (null? t)) '()
        (cons-stream (f (stream-car s) (stream-car t)) (stream-map f (stream-cdr s) (stream-cdr t)))))""",
    "stream-filter": """(lambda (p s) (cond ((null? s) '())
        ((p (stream-car s)) (cons-stream (stream-car s) (stream-filter p (stream-cdr s))))
        (else (stream-filter p (stream-cdr s)))))""",
    "stream-for-each": "(lambda (f s) (unless (null? s) (f (stream-car s)) (stream-for-each f (stream-cdr s))))",
}
_IN_RACKET = {"cons-stream": "stream-cons", "stream-car": "stream-first", "stream-cdr": "stream-rest"}


def unfolded_walk(known: Definitions, procedure: Value, name: str, arguments: list[Value]) -> Term | None:
    text = _MEANINGS.get(name if len(arguments) == 2 else f"{name} {len(arguments)}")
    runtime = known.runtime
    layer = "" if procedure is runtime.builtin(name) else "racket"
    if text is None or procedure is not runtime.builtin(name, layer):
        return None
    for ours, rackets in _IN_RACKET.items() if layer else ():
        text = text.replace(ours, rackets)
    meaning = Parser(runtime.layer(layer)).term(plain(read_all(Source(name, text))[0].datum))
    builtins = {
        each: known.as_term(runtime.builtin(each, layer)) if layer else Term("builtin", detail=each)
        for each in meaning.free
    }
    return substitute_in(
        meaning.parts[0], builtins | dict(zip(meaning.names, map(known.as_term, arguments), strict=True)), []
    )


def forcing(known: Definitions, name: str, values: list[Value]) -> tuple[Term, str] | None:
    """The result of `force` or `stream-cdr`, and what to say of it, unless a built-in made the promise."""
    promise = values[0].cdr if name in ("stream-cdr", "stream-rest") and is_stream(values[0]) else None
    promise = values[0] if name == "force" else promise
    if name == "stream-first" and is_stream(values[0]):
        promise = known.delayed_element(values[0])
    if type(promise) is not Promise:
        return None
    if promise.is_forced:
        return known.as_term(promise.held), "the promise was forced before, so take the value that it keeps"
    delayed = known.delayed(promise)
    return (Term("force", (delayed,), detail=promise), "force the promise: take its expression") if delayed else None
