"""Where MIT Scheme differs from the default, and names of its own."""

from __future__ import annotations

import time

from ....data.procedures import Effect
from ...layers import Layer
from ...output import printer
from ...registry import Num
from ..numbers import add_exact_zero, add_number_text

layer = Layer("mit", "dialects/mit")
add_exact_zero(layer)
add_number_text(layer)
printer("display", "Prints the object for people.", True, False, "", "mit", layer.builtin)
printer("write", "Prints the object as data.", False, False, "", "mit", layer.builtin)
printer("write-line", "Prints like write, then ends the line.", False, False, "\n", "mit", layer.builtin)
layer.alias(
    """list* cons*, make-initialized-list list-tabulate, exact-floor floor->exact,
    exact-round round->exact, bit-and bitwise-and, bit-or bitwise-or, bit-xor bitwise-xor,
    integer-floor floor-quotient, integer-truncate truncate-quotient, gc-flip void,
    fix:+ +, fix:- -, fix:* *, fix:= =, fix:< <, fix:> >, flo:+ +, flo:- -, flo:* *, flo:/ /, intern string->symbol,
    hash-table/clear! hash-table-clear!"""
)
_START = time.process_time()
_SECONDS_FROM_1900_TO_1970 = 2_208_988_800


@layer.builtin("runtime", effect=Effect.STATE)
def _runtime() -> Num:
    """The seconds of processor time used so far, in hundredths."""
    return round(time.process_time() - _START, 2)


@layer.builtin("get-universal-time", effect=Effect.STATE)
def _universal_time() -> int:
    """The time in whole seconds since 1900."""
    return int(time.time()) + _SECONDS_FROM_1900_TO_1970
