"""Numbers to text and back."""

from __future__ import annotations

import decimal
import math
import re
from fractions import Fraction

from .numbers import Complex, Number, Ratio, inexact, polar, rational, rectangular

_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
_RADIXES = {"b": 2, "o": 8, "d": 10, "x": 16}
_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[esfdl]([+-]?\d+))?")
_SPECIAL = {"+inf.0": math.inf, "-inf.0": -math.inf, "+nan.0": math.nan, "-nan.0": math.nan}
_LARGEST_EXACT_EXPONENT = 100_000
# Python refuses to convert more digits than this at once, and the setting is the whole process's.
_CHUNK = 600


def _integer_text(n: int, radix: int) -> str:
    if n < 0:
        return "-" + _integer_text(-n, radix)
    if radix in (2, 8, 16):
        return format(n, {2: "b", 8: "o", 16: "x"}[radix])
    if radix == 10:
        if n.bit_length() < 3 * _CHUNK:
            return str(n)
        with decimal.localcontext(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX):
            return str(_to_decimal(n))
    if n < radix:
        return _DIGITS[n]
    half = max(1, int(math.log(n, radix)) // 2)
    high, low = divmod(n, radix**half)
    return _integer_text(high, radix) + _integer_text(low, radix).rjust(half, "0")


def _to_decimal(n: int) -> decimal.Decimal:
    """Halving keeps the conversion of a huge integer well below quadratic."""
    half = n.bit_length() // 2
    if half < 3 * _CHUNK:
        return decimal.Decimal(n)
    return _to_decimal(n >> half) * decimal.Decimal(2) ** half + _to_decimal(n & ((1 << half) - 1))


def _float_text(x: float, radix: int) -> str:
    if not math.isfinite(x):
        return "+nan.0" if math.isnan(x) else "+inf.0" if x > 0 else "-inf.0"
    if radix != 10:
        return "#i" + format_number(rational(Fraction(x)), radix)
    digits, _, exponent = repr(x).partition("e")
    return f"{digits}{'' if '.' in digits else '.0'}e{int(exponent):+}" if exponent else digits


def format_number(number: Number, radix: int = 10) -> str:
    if type(number) is int:
        return _integer_text(number, radix)
    if type(number) is Ratio:
        return f"{_integer_text(number.numerator, radix)}/{_integer_text(number.denominator, radix)}"
    if type(number) is not Complex:
        return _float_text(number, radix)
    real = format_number(number.real, radix)
    imag = format_number(number.imag, radix).removeprefix("#i")
    imag = imag if imag[0] in "+-" else "+" + imag
    return ("" if real == "0" else real) + (imag[0] if imag[1:] == "1" else imag) + "i"


def _parse_digits(digits: str, radix: int) -> int:
    if len(digits) <= _CHUNK:
        return int(digits, radix)
    half = len(digits) // 2
    return int(_parse_digits(digits[:-half], radix) * radix**half + _parse_digits(digits[-half:], radix))


def _parse_real(text: str, radix: int, exactness: str) -> Number | None:
    if text in _SPECIAL:
        return None if exactness == "e" else _SPECIAL[text]
    sign = -1 if text.startswith("-") else 1
    parts = (text[1:] if text[:1] in ("+", "-") else text).split("/")
    if len(parts) <= 2 and all(part and not part.strip(_DIGITS[:radix]) for part in parts):
        top, bottom = (_parse_digits(part, radix) for part in [*parts, "1"][:2])
        if bottom == 0:
            return None
        size = top if bottom == 1 else rational(Fraction(top, bottom))
        return sign * (inexact(size) if exactness == "i" else size)
    match = _DECIMAL.fullmatch(text) if radix == 10 else None
    if match is None:
        return None
    text = re.sub("[sfdl]", "e", text)
    if exactness != "e":
        return float(text)
    if abs(float(match[1] or 0)) > _LARGEST_EXACT_EXPONENT:
        return None
    return rational(Fraction(decimal.Decimal(text)))


def _parse_complex(text: str, radix: int, exactness: str) -> Number | None:
    if "@" in text:
        size, angle = (_parse_real(part, radix, exactness) for part in text.split("@", 1))
        return None if size is None or angle is None else polar(size, angle)
    if not text.endswith("i"):
        return None
    # The imaginary part starts at the last sign, unless that one belongs to an exponent.
    for at in [match.start() for match in re.finditer("[+-]", text)][-2:]:
        written = text[at:-1]
        real = _parse_real(text[:at] or "0", radix, exactness)
        imag = _parse_real(written + "1" if len(written) == 1 else written, radix, exactness)
        if real is not None and imag is not None:
            return rectangular(real, imag)
    return None


def parse_number(text: str, radix: int = 10) -> Number | None:
    """The number that `text` spells, or None."""
    if not text.isascii():
        return None
    if radix == 10 and text.isdigit():
        return _parse_digits(text, 10)
    text = text.lower()
    exactness = ""
    has_radix = False
    while text.startswith("#"):
        mark = text[1:2]
        text = text[2:]
        if mark in _RADIXES and not has_radix:
            radix = _RADIXES[mark]
            has_radix = True
        elif mark in ("e", "i") and not exactness:
            exactness = mark
        else:
            return None
    real = _parse_real(text, radix, exactness)
    return _parse_complex(text, radix, exactness) if real is None else real
