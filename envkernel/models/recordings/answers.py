"""Reading a value that a learner has typed as Scheme."""

from __future__ import annotations

import re
from contextlib import suppress

from ...data.errors import Stop
from ...data.printer import to_text
from ...data.source import Source
from ...data.values import NIL, Pair, Symbol, Value, Vector, cons, make_list, split_list
from ...syntax.datum import plain
from ...syntax.reader import read_all
from ...syntax.tokens import scan

_CONSTANTS = {"true": "#t", "false": "#f"} | dict.fromkeys(
    ("nil", "null", "empty", "the-empty-stream", "stream-nil"), "()"
)


def means(given: str, answer: str) -> bool:
    return any(_matches(each, answer) for each in _readings(given))


def _readings(text: str) -> list[str]:
    """Spacing, the spelling of a number, Python's brackets, and code that would make the value are all allowed."""
    text = text.strip().replace("…", "...")
    readings = [text]
    for each in (text, re.sub(r",\s*", " ", text).replace("[", "(").replace("]", ")")):
        with suppress(Stop, ValueError):
            [form] = read_all(Source("answer", each), nesting=100)
            datum = plain(form.datum)
            readings += [to_text(datum, limit=1000), to_text(_made_by(datum), limit=1000)]
    return readings


def _made_by(code: Value, depth: int = 0) -> Value:
    """The value of code that only quotes and constructs."""
    if type(code) is not Pair or type(code.car) is not Symbol or depth > 40:
        return code
    operands, end = split_list(code.cdr)
    name = code.car.name if end is NIL else ""
    if name == "quote" and len(operands) == 1:
        return operands[0]
    if name not in ("list", "vector") and (name, len(operands)) != ("cons", 2):
        return code
    parts = [_made_by(each, depth + 1) for each in operands]
    if name == "cons":
        return cons(parts[0], NIL if _CONSTANTS.get(getattr(parts[1], "name", "")) == "()" else parts[1])
    return make_list(parts) if name == "list" else Vector(parts)


def _matches(given: str, answer: str) -> bool:
    """One of the book's names for a constant will do, wherever it stands."""
    ours = _words(answer)
    theirs = _words(given)
    return len(ours) == len(theirs) and all(a in (b, _CONSTANTS.get(b)) for a, b in zip(ours, theirs, strict=True))


def _words(text: str) -> list[str]:
    """Its tokens, with () as one."""
    words: list[str] = []
    for _, word, _ in scan(Source("answer", text)):
        words.append(words.pop() + word if word == ")" and words[-1:] == ["("] else word)
    return words
