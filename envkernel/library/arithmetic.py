"""Arithmetic that keeps exact numbers exact."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..data.errors import ArgumentError
from ..data.numbers import NUMBER_TYPES, REAL_TYPES, Complex, Ratio, divide, inexact, is_exact, rational, rectangular
from ..data.numerals import format_number, parse_number
from ..data.values import FALSE, Value, Values
from ..runtime.state import Runtime
from .registry import Index, Integer, Num, Real, builtin, expected, predicate


def _fold(operation: Callable[[Any, Any], Any], total: Num, numbers: tuple[Num, ...]) -> Num:
    for number in numbers:
        try:
            total = operation(total, number)
        except OverflowError:  # An exact number too large for a float has met an inexact one.
            total = operation(inexact(total), inexact(number))
    return total


@builtin("+", on_two=operator.add)
def _add(*number: Num) -> Num:
    """The sum."""
    return _fold(operator.add, number[0], number[1:]) if number else 0


@builtin("*", on_two=operator.mul)
def multiply(*number: Num) -> Num:
    """The product."""
    return _fold(operator.mul, number[0], number[1:]) if number else 1


@builtin("-", on_two=operator.sub)
def _subtract(number: Num, *other: Num) -> Num:
    """The first number less the others, or alone, its negation."""
    return _fold(operator.sub, number, other) if other else -number


@builtin("/", on_two=divide)
def quotient_of(number: Num, *divisor: Num) -> Num:
    """The first number divided by the others, or alone, its reciprocal."""
    return _fold(divide, number, divisor) if divisor else divide(1, number)


@builtin("=", on_two=operator.eq)
def _same(number: Num, *other: Num) -> bool:
    """Whether the numbers are all equal."""
    return all(number.real == each.real and number.imag == each.imag for each in other)


def _ordering(name: str, holds: Callable[[Any, Any], bool], words: str) -> None:
    @builtin(name, doc=f"Whether each number is {words} the next.", on_two=holds)
    def ordered(number: Real, *other: Real) -> bool:
        return all(holds(a, b) for a, b in pairwise((number, *other)))


ORDERINGS = (
    ("<", operator.lt, "less than"),
    (">", operator.gt, "greater than"),
    ("<=", operator.le, "at most"),
    (">=", operator.ge, "at least"),
)
for _each in ORDERINGS:
    _ordering(*_each)


def _is_rational(x: Value) -> bool:
    return type(x) in (int, Ratio) or (type(x) is float and math.isfinite(x))


for _name, _what, _test in (
    ("number?", "a number", lambda x: type(x) in NUMBER_TYPES),
    ("complex?", "a number", lambda x: type(x) in NUMBER_TYPES),
    ("real?", "a real number", lambda x: type(x) in REAL_TYPES),
    ("rational?", "a finite real number", _is_rational),
    ("integer?", "an integer, exact or not", lambda x: type(x) is int or (type(x) is float and x.is_integer())),
    ("exact-integer?", "an exact integer", lambda x: type(x) is int),
    ("exact-rational?", "an exact real number", lambda x: type(x) in (int, Ratio)),
    ("exact-nonnegative-integer?", "an exact integer that is not negative", lambda x: type(x) is int and x >= 0),
):
    predicate(_name, _what, "arithmetic", _test)


@builtin("exact?")
def _exact_p(number: Num) -> bool:
    """Whether the number is exact."""
    return is_exact(number)


@builtin("inexact?")
def _inexact_p(number: Num) -> bool:
    """Whether the number is inexact."""
    return not is_exact(number)


@builtin("zero?")
def is_zero(number: Num) -> bool:
    """Whether the number is zero."""
    return not (number.real or number.imag)


@builtin("positive?")
def _positive(number: Real) -> bool:
    """Whether the number is above zero."""
    return bool(number > 0)


@builtin("negative?")
def _negative(number: Real) -> bool:
    """Whether the number is below zero."""
    return bool(number < 0)


@builtin("odd?")
def _odd(integer: Integer) -> bool:
    """Whether the integer is odd."""
    return bool(integer % 2)


@builtin("even?")
def _even(integer: Integer) -> bool:
    """Whether the integer is even."""
    return not integer % 2


def _like(result: Num, *inputs: Num) -> Num:
    """`result`, inexact if any input is."""
    return inexact(result) if float in map(type, inputs) else result


@builtin("max", on_two=max)
def _max(number: Real, *other: Real) -> Num:
    """The largest of the numbers."""
    return _like(max((number, *other)), number, *other)


@builtin("min", on_two=min)
def _min(number: Real, *other: Real) -> Num:
    """The smallest of the numbers."""
    return _like(min((number, *other)), number, *other)


@builtin("abs")
def _abs(number: Real) -> Num:
    """The number without its sign."""
    return abs(number)


@builtin("inc", "1+", "add1")
def _increment(number: Num) -> Num:
    """The number plus one."""
    return number + 1


@builtin("dec", "-1+", "1-", "sub1")
def _decrement(number: Num) -> Num:
    """The number less one."""
    return number - 1


@builtin("square")
def _square(number: Num) -> Num:
    """The number times itself."""
    return number * number


@builtin("cube")
def _cube(number: Num) -> Num:
    """The number to the third power."""
    return number * number * number


def _truncated(a: int, b: int) -> tuple[int, int]:
    quotient, remainder = divmod(a, b)
    return (quotient + 1, remainder - b) if remainder and (a < 0) != (b < 0) else (quotient, remainder)


def _division(names: tuple[str, ...], split: Callable[[int, int], tuple[int, int]], part: int | None, doc: str) -> None:
    @builtin(*names, doc=doc)
    def divided(dividend: Integer, divisor: Integer) -> Value:
        both: tuple[Num, ...] = split(int(dividend), int(divisor))
        if type(dividend) is float or type(divisor) is float:
            both = (inexact(both[0]), inexact(both[1]))
        return Values(both) if part is None else both[part]


_division(("quotient", "truncate-quotient"), _truncated, 0, "The quotient, rounded toward zero.")
_division(("remainder", "truncate-remainder"), _truncated, 1, "The remainder, with the sign of the dividend.")
_division(("truncate/",), _truncated, None, "Two values: the quotient rounded toward zero, and the remainder.")
_division(("floor-quotient",), divmod, 0, "The quotient, rounded down.")
_division(("modulo", "floor-remainder"), divmod, 1, "The remainder, with the sign of the divisor.")
_division(("floor/",), divmod, None, "Two values: the quotient rounded down, and the remainder.")


@builtin("gcd")
def _gcd(*integer: Integer) -> Num:
    """The greatest common divisor."""
    return _like(math.gcd(*map(int, integer)), *integer)


@builtin("lcm")
def _lcm(*integer: Integer) -> Num:
    """The least common multiple."""
    return _like(math.lcm(*map(int, integer)), *integer)


def _fraction(number: Real) -> Fraction:
    if not _is_rational(number):
        raise expected("a finite number", number)
    return Fraction(number)


@builtin("numerator")
def _numerator(number: Real) -> Num:
    """The top of the number as a fraction in lowest terms."""
    return _like(_fraction(number).numerator, number)


@builtin("denominator")
def _denominator(number: Real) -> Num:
    """The bottom of the number as a fraction in lowest terms."""
    return _like(_fraction(number).denominator, number)


def _rounding(name: str, to_integer: Callable[[Any], int], which: str) -> None:
    @builtin(name, doc=f"The {which}.")
    def rounded(number: Real) -> Num:
        if type(number) is not float:
            return to_integer(number)
        return math.copysign(to_integer(number), number) if math.isfinite(number) else number

    @builtin(f"{name}->exact", doc=f"The {which}, as an exact integer.")
    def rounded_exact(number: Real) -> Num:
        return to_integer(_fraction(number))


_rounding("floor", math.floor, "largest integer not above the number")
_rounding("ceiling", math.ceil, "smallest integer not below the number")
_rounding("truncate", math.trunc, "nearest integer toward zero")
_rounding("round", round, "nearest integer, or the even one of two")


@builtin("rationalize")
def _rationalize(number: Real, tolerance: Real) -> Num:
    """The simplest fraction within the tolerance of the number."""
    if not (_is_rational(number) and _is_rational(tolerance)):
        return (
            number if _is_rational(tolerance) else 0.0 if _is_rational(number) and tolerance == tolerance else math.nan
        )
    size = abs(Fraction(number))
    slack = abs(Fraction(tolerance))
    low = max(size - slack, Fraction(0))
    high = size + slack
    terms = []
    while math.ceil(low) > high:
        terms.append(whole := math.floor(low))
        low, high = 1 / (high - whole), 1 / (low - whole)
    result = Fraction(math.ceil(low))
    for whole in reversed(terms):
        result = whole + 1 / result
    return _like(rational(result if number >= 0 else -result), number, tolerance)


@builtin("exact", "inexact->exact")
def _exact(number: Num) -> Num:
    """The exact number that equals this one."""
    if type(number) is Complex:
        return rectangular(_exact(number.real), _exact(number.imag))
    return rational(_fraction(number))


@builtin("inexact", "exact->inexact")
def _inexact(number: Num) -> Num:
    """The nearest floating-point number."""
    return inexact(number)


@builtin("exact-integer-sqrt")
def _integer_sqrt(integer: Index) -> Value:
    """Two values: the square root rounded down, and what is left over."""
    root = math.isqrt(integer)
    return Values((root, integer - root * root))


def _bitwise(name: str, operation: Callable[[int, int], int], start: int) -> None:
    @builtin(f"bitwise-{name}", doc=f"The {name} of the integers, bit by bit.")
    def combined(*integer: int) -> Num:
        return _fold(operation, start, integer)


_bitwise("and", operator.and_, -1)
_bitwise("or", operator.or_, 0)
_bitwise("xor", operator.xor, 0)


@builtin("arithmetic-shift")
def _shift(runtime: Runtime, integer: int, count: int) -> Num:
    """The integer with its bits moved left, or right for a negative count."""
    runtime.watchdog.reserve(count // 8)
    return integer << count if count >= 0 else integer >> -count


def _radix(radix: int) -> int:
    if not 2 <= radix <= 36:
        raise ArgumentError("the radix must be from 2 to 36, not", radix)
    return radix


@builtin("number->string")
def _to_string(number: Num, radix: int = 10) -> str:
    """The number written out."""
    return format_number(number, _radix(radix))


@builtin("string->number")
def _from_string(string: str, radix: int = 10) -> Value:
    """The number that the string spells, or #f."""
    number = parse_number(string, _radix(radix))
    return FALSE if number is None else number
