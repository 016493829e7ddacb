"""Roots, powers, transcendental functions and complex numbers."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from fractions import Fraction

from ..data.errors import ArgumentError
from ..data.numbers import Complex, divide, inexact, is_exact, polar, rational, rectangular
from .arithmetic import is_zero
from .registry import Num, Real, builtin

# The most digits that `expt` will make. More would take minutes, long before they filled the memory.
_MOST_DIGITS = 5_000_000


def _to_python(number: Num) -> complex:
    return complex(inexact(number.real), inexact(number.imag))


def _by_cmath(function: Callable[..., complex], *numbers: Num) -> Num:
    try:
        result = function(*map(_to_python, numbers))
    except (ValueError, OverflowError, ZeroDivisionError):
        raise ArgumentError("there is no finite result for", *numbers) from None
    return Complex(result.real, result.imag)


def _transcendental(name: str, what: str, exact_at: int, exact_result: int) -> None:
    on_reals, on_complex = getattr(math, name), getattr(cmath, name)

    @builtin(name, doc=what)
    def function(number: Num) -> Num:
        if type(number) is int and number == exact_at:
            return exact_result
        if type(number) is not Complex:
            try:
                return on_reals(inexact(number))
            except OverflowError:
                return math.inf
            except ValueError:
                if math.isinf(inexact(number)):
                    return math.nan
                # Beyond 1, the report's formulas for asin and acos take the value from below the cut.
                return _by_cmath(on_complex, Complex(number, -0.0 if number > 0 else 0.0))
        return _by_cmath(on_complex, number)


_transcendental("exp", "e to the power of the number.", 0, 1)
_transcendental("sin", "The sine of an angle in radians.", 0, 0)
_transcendental("cos", "The cosine of an angle in radians.", 0, 1)
_transcendental("tan", "The tangent of an angle in radians.", 0, 0)
_transcendental("asin", "The angle with this sine.", 0, 0)
_transcendental("acos", "The angle with this cosine.", 1, 0)


@builtin("atan")
def _atan(y: Num, x: Real | None = None) -> Num:
    """The angle with this tangent, or with two arguments the angle of the point (x, y)."""
    if type(y) is Complex:
        if x is not None:
            raise ArgumentError("with two arguments both must be real, unlike", y)
        is_on_lower_cut = is_exact(y) and y.real == 0 and y.imag < -1
        return _by_cmath(cmath.atan, Complex(-0.0, y.imag) if is_on_lower_cut else y)
    if type(y) is int and y == 0 and (x is None or (is_exact(x) and x > 0)):
        return 0
    return math.atan(inexact(y)) if x is None else math.atan2(inexact(y), inexact(x))


@builtin("log")
def _log(number: Num, base: Num | None = None) -> Num:
    """The logarithm, natural unless a base is given."""
    if base is not None:
        return divide(_log(number), _log(base))
    if type(number) is Complex or number < 0:
        return rectangular(inexact(_log(_magnitude(number))), inexact(_angle(number)))
    if number == 0:
        return -math.inf
    if type(number) is float or 1e-300 < number < 1e300:
        return 0 if type(number) is int and number == 1 else math.log(number)
    return math.log(number.numerator) - math.log(number.denominator)


@builtin("sqrt")
def _sqrt(number: Num) -> Num:
    """The square root, exact if it can be."""
    if type(number) is float and not number < 0:
        return math.sqrt(number)
    if type(number) is Complex:
        if is_exact(number) and is_exact(size := _magnitude(number)):
            real = _sqrt(divide(size + number.real, 2))
            if is_exact(real):
                return rectangular(real, divide(number.imag, 2 * real))
        # The report asks for a root with no negative imaginary part on the cut, even at -0.0.
        return _by_cmath(cmath.sqrt, Complex(number.real, number.imag + 0.0))
    if number < 0:
        return rectangular(0, _sqrt(-number))
    root = Fraction(math.isqrt(number.numerator), math.isqrt(number.denominator))
    if root * root == number:
        return rational(root)
    return (
        math.sqrt(number)
        if 1e-300 < number < 1e300
        else inexact(Fraction(math.isqrt(number.numerator * number.denominator << 120), number.denominator << 60))
    )


def _exact_power(base: Num, power: int) -> Num:
    if power < 0:
        return divide(1, _exact_power(base, -power))
    if is_exact(base):
        largest = max(max(abs(part.numerator), part.denominator) for part in (base.real, base.imag))
        digits = (
            inexact(power) * math.log10(largest + bool(base.real and base.imag))
            if largest > 1 or (base.real and base.imag)
            else 0
        )
        if digits > _MOST_DIGITS:
            raise ArgumentError(f"the result would have over {_MOST_DIGITS:,} digits, which is too large")
    if type(base) is not Complex:
        return rational(base**power)
    result = 1
    for bit in bin(power)[2:]:
        result = result * result * (base if bit == "1" else 1)
    return result


@builtin("expt")
def _expt(base: Num, power: Num) -> Num:
    """The base to the power."""
    if type(power) is int and (type(base) is not float or power == 0):
        return _exact_power(base, power)
    if is_zero(base) and power.real > 0:
        return 0 if is_exact(base) and is_exact(power) else 0.0
    if type(base) is Complex or type(power) is Complex or (base < 0 and power % 1):
        return _by_cmath(pow, base, power)
    if is_exact(base) and is_exact(power) and power.denominator == 2 and is_exact(root := _sqrt(base)):
        return _exact_power(root, power.numerator)
    try:
        return math.pow(inexact(base), inexact(power))
    except (OverflowError, ValueError):
        return -math.inf if base < 0 and power % 2 == 1 else math.inf


def _float_parts(number: Num) -> list[float]:
    return [part for part in (number.real, number.imag) if type(part) is float]


@builtin("finite?")
def _finite(number: Num) -> bool:
    """Whether no part of the number is infinite or NaN."""
    return all(map(math.isfinite, _float_parts(number)))


@builtin("infinite?")
def _infinite(number: Num) -> bool:
    """Whether some part of the number is infinite."""
    return any(map(math.isinf, _float_parts(number)))


@builtin("nan?")
def _nan(number: Num) -> bool:
    """Whether some part of the number is NaN."""
    return any(map(math.isnan, _float_parts(number)))


@builtin("make-rectangular")
def _make_rectangular(real: Real, imaginary: Real) -> Num:
    """The complex number with these parts."""
    return rectangular(real, imaginary)


@builtin("make-polar")
def _make_polar(magnitude: Real, angle: Real) -> Num:
    """The complex number with this magnitude and angle."""
    return polar(magnitude, angle)


@builtin("real-part")
def _real_part(number: Num) -> Num:
    """The real part."""
    return number.real if type(number) is Complex else number


@builtin("imag-part")
def _imag_part(number: Num) -> Num:
    """The imaginary part."""
    return number.imag if type(number) is Complex else 0


@builtin("magnitude")
def _magnitude(number: Num) -> Num:
    """The distance from zero."""
    if type(number) is not Complex:
        return abs(number)
    real, imag = number.real, number.imag
    return _sqrt(real * real + imag * imag) if is_exact(number) else math.hypot(real, imag)


@builtin("angle")
def _angle(number: Num) -> Num:
    """The angle from the positive real axis."""
    if type(number) is Complex:
        return math.atan2(inexact(number.imag), inexact(number.real))
    return math.pi if number < 0 else 0
