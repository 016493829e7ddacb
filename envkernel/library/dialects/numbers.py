"""Numbers in MIT Scheme and Racket: each prints them its own way, and in both `(* 0 1.5)` is an exact 0."""

from __future__ import annotations

import operator
from typing import Any

from ...data.printer import to_text
from ...data.values import String, Value
from ...runtime.state import Runtime
from ..arithmetic import multiply, quotient_of
from ..layers import Layer
from ..registry import Num


def _has_exact_zero(numbers: tuple[Num, ...]) -> bool:
    return any(type(each) is int and each == 0 for each in numbers)


def product(*number: Num) -> Num:
    """The product, which is exactly 0 if a factor is."""
    result: Any = multiply(*number)
    return result if result or not _has_exact_zero(number) else 0


def quotient(number: Num, *divisor: Num) -> Num:
    """The first number divided by the others, or alone, its reciprocal. Exact 0 stays exact."""
    result: Any = quotient_of(number, *divisor)
    return result if result or not _has_exact_zero((number,)) else 0


def add_exact_zero(layer: Layer) -> None:
    layer.builtin("*", on_two=operator.mul, template="exact-zero *")(product)
    layer.builtin("/", template="exact-zero /")(quotient)


def add_number_text(layer: Layer) -> None:
    @layer.builtin("number->string")
    def _number_text(runtime: Runtime, number: Num, radix: int = 10) -> Value:
        """The number as a string."""
        text = runtime.builtin("number->string").code.run(runtime, number, radix)
        return String(to_text(number, style=runtime.style(layer.name))) if radix == 10 else text
