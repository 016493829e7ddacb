"""The Scheme of Berkeley's CS61A."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import reduce

from ....data.errors import ProgramError
from ....data.numbers import NUMBER_TYPES
from ....data.printer import to_text
from ....data.procedures import Effect, make_closure
from ....data.values import FALSE, NIL, TRUE, UNSPECIFIED, String, Symbol, Value
from ....runtime.state import Runtime
from ....syntax.core import Const, Node
from ....syntax.expander import Expander, Use
from ....syntax.forms.basic import make_lambda
from ....syntax.forms.rewriting import Sketch, rewriting
from ...layers import Layer
from ...output import printer
from ...ports import usable
from ...registry import Real

layer = Layer("cs61a", "dialects/cs61a")
layer.alias("cdr-stream stream-cdr, load-all load")
layer.constant("undefined", "The unspecified value.", lambda _: UNSPECIFIED)
printer("display", "Prints the object for people.", True, False, "", "cs61a", layer.builtin)
printer("displayln", "Prints like display, then ends the line.", True, False, "\n", "cs61a", layer.builtin)


@layer.special(
    "(mu (parameter ...) body ...)", "Like lambda, but each of its frames has the caller's as its parent.", 2
)
def _mu(expander: Expander, use: Use) -> Node:
    """It keeps nothing of the frame in which it stands, so it is a constant."""
    top = use.scope.top
    code = make_lambda(expander, use, use.parts[0], use.parts[1:], top)
    code.is_mu = True
    code.scope.open = True
    code.scope.label = "mu"
    return Const(make_closure(code, top.frame))


@rewriting(
    "(expect expression result)",
    "Checks that the value is the result, which is not evaluated.",
    2,
    most=2,
    into=layer.specials,
)
def _expect(use: Use) -> list[Sketch]:
    return [["check", use.parts[0], ["quote", use.parts[1]]]]


@layer.builtin("print", effect=Effect.STATE)
def _print(runtime: Runtime, *object_: Value) -> None:
    """Prints the objects on one line."""
    texts = [to_text(each, limit=runtime.output_limit, style=runtime.style("cs61a")) for each in object_]
    usable(runtime, None, "output").write(" ".join(texts) + "\n")


@layer.builtin("atom?")
def _is_atom(object_: Value) -> bool:
    """Whether the object is a boolean, number, symbol, string or the empty list."""
    return type(object_) in (*NUMBER_TYPES, Symbol, String) or any(object_ is each for each in (TRUE, FALSE, NIL))


@layer.builtin("error", effect=Effect.STATE)
def _error(message: Value = None) -> Value:
    """Raises an error with the message."""
    raise ProgramError("Error" if message is None else to_text(message, display=True, limit=100_000))


def _arithmetic(name: str, operation: Callable[[Real, Real], Real], unit: int, doc: str) -> None:
    @layer.builtin(name, doc=f"{doc} A whole result is an integer, and any other a float.")
    def calculate(*number: Real) -> Real:
        result = reduce(operation, number if len(number) > 1 else (unit, *number))
        return int(result) if type(result) is float and result.is_integer() else result


_arithmetic("+", operator.add, 0, "The sum.")
_arithmetic("-", operator.sub, 0, "The difference.")
_arithmetic("*", operator.mul, 1, "The product.")
_arithmetic("/", operator.truediv, 1, "The quotient.")
