"""The numeric tower: `int`, `Ratio`, `float` and `Complex`.

Python's `+`, `-` and `*` on any mix of these give a number in its simplest type.
"""

from __future__ import annotations

import math
from fractions import Fraction
from math import gcd
from typing import Any, TypeAlias

Number: TypeAlias = Any
_SMALL = 1 << 200  # With larger denominators Fraction's own way, which takes smaller gcds, is quicker.
_new = object.__new__


def rational(value: Any) -> Number:
    """`value` with a `Fraction` turned into an `int` or a `Ratio`."""
    if type(value) is not Fraction:
        return value
    return value.numerator if value.denominator == 1 else Ratio(value)


def _ratio(top: int, bottom: int) -> Number:
    """`bottom` is positive. Fraction's own constructor would take several times as long."""
    common = gcd(top, bottom)
    if common == bottom:
        return top // bottom
    ratio: Any = _new(Ratio)
    ratio._numerator, ratio._denominator = top // common, bottom // common
    return ratio


class Ratio(Fraction):
    """An exact number that is not an integer."""

    __slots__ = ()
    _numerator: int
    _denominator: int

    def __add__(self, other: Number) -> Number:
        if type(other) is Ratio and (bottom := other._denominator) < _SMALL > self._denominator:
            return _ratio(self._numerator * bottom + other._numerator * self._denominator, self._denominator * bottom)
        if type(other) is int and self._denominator < _SMALL:
            return _ratio(self._numerator + other * self._denominator, self._denominator)
        return rational(Fraction.__add__(self, other))

    def __mul__(self, other: Number) -> Number:
        if (type(other) is Ratio or type(other) is int) and other.denominator < _SMALL > self._denominator:
            return _ratio(self._numerator * other.numerator, self._denominator * other.denominator)
        return rational(Fraction.__mul__(self, other))

    def __neg__(self) -> Number:
        negated = _new(Ratio)
        negated._numerator, negated._denominator = -self._numerator, self._denominator
        return negated

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __abs__(self) -> Number:
        return -self if self._numerator < 0 else self

    __radd__ = __add__
    __rmul__ = __mul__


class Complex:
    """A number that is not real. Both parts are exact, or both inexact; see `rectangular`."""

    __slots__ = ("imag", "real")

    def __init__(self, real: Number, imag: Number) -> None:
        self.real = real
        self.imag = imag

    def __add__(self, other: Number) -> Number:
        return rectangular(self.real + other.real, self.imag + other.imag)

    def __neg__(self) -> Number:
        return Complex(-self.real, -self.imag)

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __mul__(self, other: Number) -> Number:
        if type(other) is not Complex:
            return rectangular(self.real * other, self.imag * other)
        a, b, c, d = self.real, self.imag, other.real, other.imag
        return rectangular(a * c - b * d, a * d + b * c)

    __radd__ = __add__
    __rmul__ = __mul__


REAL_TYPES = frozenset({int, float, Ratio})
NUMBER_TYPES = REAL_TYPES | {Complex}


def rectangular(real: Number, imag: Number) -> Number:
    if type(imag) is int and imag == 0:
        return real
    if type(real) is float or type(imag) is float:
        return Complex(inexact(real), inexact(imag))
    return Complex(real, imag)


def polar(magnitude: Number, angle: Number) -> Number:
    if type(angle) is int and angle == 0:
        return magnitude
    magnitude, angle = inexact(magnitude), inexact(angle)
    if not math.isfinite(angle):
        return Complex(math.nan, math.nan)
    return Complex(magnitude * math.cos(angle), magnitude * math.sin(angle))


def is_exact(number: Number) -> bool:
    return type(number.real if type(number) is Complex else number) is not float


def inexact(number: Number) -> Number:
    if type(number) is Complex:
        return Complex(inexact(number.real), inexact(number.imag))
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def divide(a: Number, b: Number) -> Number:
    """Raises `ZeroDivisionError` if `b` is an exact zero."""
    if type(a) is int and type(b) is int:
        return _ratio(a, b) if b > 0 else _ratio(-a, -b) if b else a // b
    if type(b) is Complex:
        parts = (a.real, a.imag, b.real, b.imag)
        floats = [part for part in parts if type(part) is float]
        if floats and all(map(math.isfinite, floats)) and (b.real or b.imag):  # Done exactly, nothing overflows.
            w, x, y, z = map(Fraction, parts)
            size = y * y + z * z
            return Complex(inexact((w * y + x * z) / size), inexact((x * y - w * z) / size))
        return divide(a * Complex(b.real, -b.imag), b.real * b.real + b.imag * b.imag)
    if type(a) is Complex:
        return rectangular(divide(a.real, b), divide(a.imag, b))
    if type(b) is float and b == 0:
        return inexact(a) * math.copysign(math.inf, b)
    return rational(a / b)
