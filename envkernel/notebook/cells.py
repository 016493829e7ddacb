"""A cell's text as forms and magic lines, all read before any of it runs."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..data.errors import UsageError
from ..data.source import Source, Span
from ..syntax.datum import Form
from ..syntax.reader import Reader, refuse_prompt

_FLAG = re.compile(r"""\s*(--[^\s=]*|-h\b)(?:=|\s*)""")
_WORD = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|([^\s;]+))""")


class Flag(NamedTuple):
    """A switch, or with `value` a flag that takes one: a placeholder such as FILE, or choices such as "on|off"."""

    name: str
    doc: str
    value: str = ""


@dataclass
class Magic:
    name: str
    arguments: str
    doc: str
    flags: tuple[Flag, ...]
    action: Callable[[Any, Invocation], None]
    raw: bool = False  # Whether the rest of its cell is not Scheme.

    @property
    def help(self) -> str:
        rows = [(f"{flag.name} {flag.value}".strip(), flag.doc) for flag in self.flags]
        width = max((len(shape) for shape, _ in rows), default=0)
        return "\n".join(
            [f"{self.name} {self.arguments}".strip(), self.doc, *(f"  {shape:{width}}  {doc}" for shape, doc in rows)]
        )


MAGICS: dict[str, Magic] = {}  # Importing the package `magics` fills it.


@dataclass
class Invocation:
    """`arguments` are the forms on the magic's line. `body` is what follows a cell magic."""

    magic: Magic
    span: Span
    flags: dict[str, str] = field(default_factory=dict)
    expressions: dict[str, Form] = field(default_factory=dict)  # Of the flags that take one.
    arguments: list[Form] = field(default_factory=list)
    body: list[Form | Invocation] = field(default_factory=list)

    def error(self, message: str, span: Span | None = None) -> UsageError:
        return usage_error(message, span or self.span, f"See {self.magic.name} --help.")


def is_scheme(items: list[Form | Invocation]) -> bool:
    return all(not each.magic.raw and is_scheme(each.body) for each in items if isinstance(each, Invocation))


def usage_error(message: str, span: Span, hint: str = "") -> UsageError:
    error = UsageError(message)
    error.span = span
    error.hint = hint
    return error


def nearest(word: str, known: list[str]) -> str:
    return difflib.get_close_matches(word[:50], known, 1, 0)[0]


def _read_flag(call: Invocation, line: str, match: re.Match[str]) -> int:
    name = "--help" if match[1] == "-h" else match[1]
    at = Span(call.span.source, *match.span(1))
    known = {flag.name: flag for flag in (*call.magic.flags, Flag("--help", ""))}
    if name not in known:
        raise call.error(f"{call.magic.name} has no flag {name}. Did you mean {nearest(name, list(known))}?", at)
    wanted = known[name].value
    if not wanted:
        call.flags[name] = ""
        return match.end(1)
    if wanted == "EXPR" and not _FLAG.match(line, match.end()):
        reader = Reader(Source(at.source.name, line, dialect=at.source.dialect), match.end())
        reader.nesting = 200
        if form := reader.read():
            call.expressions[name] = form
            return reader.position
    word = _WORD.match(line, match.end())
    value = (word[1] or word[2] or word[3]) if word else ""
    if not word or not value or value.startswith("--") or ("|" in wanted and value not in wanted.split("|")):
        raise call.error(f"{name} must be followed by {wanted.replace('|', ' or ')}", at)
    call.flags[name] = value
    return word.end()


def _read_line(call: Invocation, start: int, nesting: int) -> None:
    source = call.span.source
    end = call.span.end
    line = source.text[:end]
    while True:
        if match := _FLAG.match(line, start):
            start = _read_flag(call, line, match)
            continue
        reader = Reader(Source(source.name, line, dialect=source.dialect), start)
        reader.nesting = nesting
        if (form := reader.read()) is None:
            break
        call.arguments.append(form)
        start = reader.position
    if call.arguments and not call.magic.arguments and "--help" not in call.flags:
        advice = "; the code goes on the lines below it" if call.magic.name.startswith("%%") else ""
        raise call.error(f"{call.magic.name} takes only flags{advice}", call.arguments[0].span)


def _next_word(reader: Reader) -> Span:
    """Pass any comments, and look at the token after them without taking it."""
    while (token := reader.next()).kind == "prefix" and token.value == "#;":
        if reader.read() is None:
            break
    reader.position = token.span.start
    return token.span


def read_cell(
    source: Source, magics: dict[str, Magic], nesting: int, is_bound: Callable[[str], bool]
) -> list[Form | Invocation]:
    """Raises a `Stop` for a read error, or for an unknown magic or flag."""
    reader = Reader(source)
    reader.nesting = nesting
    items: list[Form | Invocation] = []
    current = items
    while True:
        word = _next_word(reader)
        name = word.text
        starts_line = name.startswith("%") and not word.line_text[: word.column].strip(" \t\xa0\u200b\ufeff")
        if starts_line and (name in magics or not is_bound(name)):
            reader.position = word.start - word.column + len(word.line_text)
            call = _invocation(name, word._replace(end=reader.position), magics, first=not current)
            _read_line(call, word.end, nesting)
            current.append(call)
            if call.magic.raw:
                return items
            current = call.body if name.startswith("%%") else current
        elif form := reader.read():
            if current and isinstance(current[-1], Form):
                refuse_prompt(current[-1], form)
            current.append(form)
        else:
            return items


def _invocation(name: str, span: Span, magics: dict[str, Magic], first: bool) -> Invocation:
    if name not in magics:
        raise usage_error(
            f"There is no magic {name[:50]}. Did you mean {nearest(name, list(magics))}?", span, "%help lists them all."
        )
    if name.startswith("%%") and not first:
        raise usage_error(f"{name} must come before any code in its cell", span)
    return Invocation(magics[name], span)
