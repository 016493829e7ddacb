"""Compiling a cell of Python. Its text is kept where tracebacks and the pictures of later cells can find it."""

from __future__ import annotations

import ast
import linecache
import re
import textwrap
from itertools import count
from typing import Any

from ...data.source import Source

_FILENAME = re.compile(r"<(.*), text \d+>", re.DOTALL)
_numbers = count(1)


def is_a_cell(filename: str) -> bool:
    return bool(_FILENAME.fullmatch(filename))


def title_of(filename: str) -> str:
    match = _FILENAME.fullmatch(filename)
    return match[1] if match else "an earlier cell"


class PythonCell:
    """Raises `SyntaxError`. `flags` are the compiler's."""

    def __init__(self, source: Source, flags: int = 0) -> None:
        text = textwrap.dedent(source.text)
        self.filename = f"<{source.name}, text {next(_numbers)}>"
        linecache.cache[self.filename] = (len(text), None, re.findall(r".*\n|.+", text), self.filename)
        module = ast.parse(text, self.filename)
        last = module.body.pop() if module.body and isinstance(module.body[-1], ast.Expr) else None
        self._statements = compile(module, self.filename, "exec", flags, dont_inherit=True)
        expression = ast.Expression(last.value) if isinstance(last, ast.Expr) else None
        self._last = compile(expression, self.filename, "eval", flags, dont_inherit=True) if expression else None

    def run(self, namespace: dict[str, Any]) -> Any:
        """Gives the value of the last statement, if that is an expression."""
        exec(self._statements, namespace)
        return eval(self._last, namespace) if self._last else None
