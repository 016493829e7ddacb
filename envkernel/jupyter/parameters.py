"""Teaches papermill to write its parameters in Scheme.

papermill has no entry point for a language, so this is named as an engine, which it loads at its start.
"""

from __future__ import annotations

from typing import Any

from papermill.engines import NBClientEngine
from papermill.translators import Translator, papermill_translators

from ..data.atoms import symbol_text
from ..data.printer import to_text
from ..data.values import FALSE, TRUE, String, Value, cons, make_list


def _datum(value: Any) -> Value:
    if isinstance(value, dict):
        return make_list([cons(_datum(key), _datum(each)) for key, each in value.items()])
    if isinstance(value, list):
        return make_list([*map(_datum, value)])
    if value is None or isinstance(value, bool):
        return TRUE if value else FALSE
    return value if isinstance(value, int | float) else String(str(value))


class SchemeTranslator(Translator):
    """A dictionary becomes an association list, and None #f."""

    @classmethod
    def translate(cls, val: Any) -> str:
        return ("'" if isinstance(val, list | dict) else "") + to_text(_datum(val))

    @classmethod
    def comment(cls, cmt_str: str) -> str:
        return f"; {cmt_str}"

    @classmethod
    def assign(cls, name: str, str_val: str) -> str:
        return f"(define {symbol_text(name)} {str_val})"


class SchemeEngine(NBClientEngine):
    pass


papermill_translators.register("scheme", SchemeTranslator)
