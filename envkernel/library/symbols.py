"""Equivalence, booleans and symbols."""

from __future__ import annotations

from ..data.equality import elements_compared, equal, eqv
from ..data.printer import to_text
from ..data.procedures import Effect
from ..data.values import DEFAULT_OBJECT, FALSE, TRUE, Symbol, Value, intern
from ..runtime.state import Runtime
from .registry import builtin, constant, expected, predicate

constant("true", "The true value, #t.", lambda _: TRUE, "symbols")
constant("false", "The false value, #f.", lambda _: FALSE, "symbols")
predicate("not", "#f", "symbols", lambda x: x is FALSE)
predicate("false?", "#f", "symbols", lambda x: x is FALSE)
predicate(
    "default-object?",
    "the value of a #!optional parameter that got no argument",
    "symbols",
    lambda x: x is DEFAULT_OBJECT,
)
predicate("boolean?", "#t or #f", "symbols", lambda x: x is TRUE or x is FALSE)
predicate("symbol?", "a symbol", "symbols", lambda x: type(x) is Symbol)


@builtin("eq?", "eqv?")
def _eqv(a: Value, b: Value) -> bool:
    """Whether the two are the same object, or equal numbers of the same exactness."""
    return eqv(a, b)


@builtin("equal?", walks=lambda given, _: elements_compared(*given))
def _equal(a: Value, b: Value) -> bool:
    """Whether the two have the same structure and contents."""
    return equal(a, b)


@builtin("boolean=?")
def _same_booleans(a: Value, b: Value, *more: Value) -> bool:
    """Whether the booleans are all #t or all #f."""
    for each in (a, b, *more):
        if each is not TRUE and each is not FALSE:
            raise expected("a boolean", each)
    return all(each is a for each in (b, *more))


@builtin("symbol=?")
def _same_symbols(a: Symbol, b: Symbol, *more: Symbol) -> bool:
    """Whether the symbols are all the same."""
    return all(each is a for each in (b, *more))


@builtin("symbol<?")
def _symbol_before(a: Symbol, b: Symbol) -> bool:
    """Whether the first name comes before the second."""
    return a.name < b.name


@builtin("symbol->string")
def _symbol_name(symbol: Symbol) -> str:
    """The symbol's name."""
    return symbol.name


@builtin("string->symbol")
def _symbol_named(string: str) -> Symbol:
    """The symbol with this name."""
    return intern(string)


@builtin("symbol-append")
def _symbol_append(*symbol: Symbol) -> Symbol:
    """The symbol whose name joins these names."""
    return intern("".join(each.name for each in symbol))


@builtin("gensym", "generate-uninterned-symbol", effect=Effect.STATE)
def _gensym(runtime: Runtime, prefix: Value = None) -> Symbol:
    """A new symbol, unlike any other."""
    name = "g" if prefix is None else to_text(prefix, display=True, limit=100)
    runtime.symbols_made += 1
    return Symbol(f"{name}{runtime.symbols_made}")
