"""Characters, and the comparisons that they share with strings."""

from __future__ import annotations

import operator
import unicodedata
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from ..data import unicode
from ..data.values import FALSE, Char, Value
from .arithmetic import ORDERINGS
from .registry import Index, builtin, expected, predicate

predicate("char?", "a character", "characters", lambda x: type(x) is Char)


def _comparisons(sign: str, holds: Callable[[Any, Any], bool], words: str, fold: bool) -> None:
    suffix, manner = ("-ci", ", ignoring case") if fold else ("", "")
    key: Callable[[str], str] = str.casefold if fold else str
    char_key: Callable[[str], str] = unicode.foldcase if fold else str

    @builtin(f"char{suffix}{sign}?", doc=f"Whether each character is {words} the next{manner}.")
    def characters(char: Char, *other: Char) -> bool:
        return all(holds(char_key(a.char), char_key(b.char)) for a, b in pairwise((char, *other)))

    @builtin(f"string{suffix}{sign}?", doc=f"Whether each string is {words} the next in dictionary order{manner}.")
    def strings(string: str, *other: str) -> bool:
        return all(holds(key(a), key(b)) for a, b in pairwise((string, *other)))


def _class(name: str, what: str, test: Callable[[str], bool]) -> None:
    @builtin(f"char-{name}?", doc=f"Whether the character is {what}.")
    def is_in_class(char: Char) -> bool:
        return test(char.char)


def _case(name: str, what: str, of_char: Callable[[str], str], change: Callable[[str], str]) -> None:
    @builtin(f"char-{name}", doc=f"The character in {what}.")
    def character(char: Char) -> Char:
        return Char.of(of_char(char.char))

    @builtin(f"string-{name}", doc=f"A new string in {what}.")
    def string(string: str) -> str:
        return change(string)


for _sign, _holds, _words in (("=", operator.eq, "the same as"), *ORDERINGS):
    _comparisons(_sign, _holds, _words, fold=False)
    _comparisons(_sign, _holds, _words, fold=True)
_class("alphabetic", "a letter", unicode.is_alphabetic)
_class("numeric", "a decimal digit", str.isdecimal)
_class("whitespace", "white space", unicode.is_white_space)
_class("upper-case", "a capital letter", str.isupper)
_class("lower-case", "a small letter", str.islower)
_case("upcase", "upper case", unicode.upcase, str.upper)
_case("downcase", "lower case", unicode.downcase, str.lower)
_case("foldcase", "the case used for comparing", unicode.foldcase, str.casefold)


@builtin("digit-value")
def _digit_value(char: Char) -> Value:
    """The value of a decimal digit, or #f."""
    return unicodedata.decimal(char.char, FALSE)


@builtin("char->digit")
def _char_to_digit(char: Char, radix: Index = 10) -> Value:
    """The value of a digit in the radix, or #f."""
    value = int(char.char, 36) if char.char.isascii() and char.char.isalnum() else radix
    return value if value < radix else FALSE


@builtin("digit->char")
def _digit_to_char(digit: Index, radix: Index = 10) -> Value:
    """The character for a digit in the radix, or #f."""
    return Char.of(chr(digit + (ord("0") if digit < 10 else ord("a") - 10))) if digit < min(radix, 36) else FALSE


@builtin("char->integer")
def _code(char: Char) -> int:
    """The character's Unicode code point."""
    return ord(char.char)


@builtin("integer->char")
def _character(code: Index) -> Char:
    """The character with this Unicode code point."""
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise expected("a Unicode code point", code)
    return Char.of(chr(code))
