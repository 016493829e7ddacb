"""The one tokenizer. `scan` finds the tokens of any text. `Tokens` gives their meaning, or says what is wrong."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..data.atoms import CHAR_NAMES, TYPESET
from ..data.dialects import CHOICES, dialect_named
from ..data.errors import ReadError, UnfinishedError
from ..data.numerals import parse_number
from ..data.source import Source, Span
from ..data.values import (
    DEFAULT_OBJECT,
    EOF,
    FALSE,
    OPTIONAL,
    REST,
    TRUE,
    UNSPECIFIED,
    Char,
    Pattern,
    String,
    Value,
    intern,
    label,
)

_new = tuple.__new__  # Quicker than a named tuple's own constructor.
_SPACE = "\\s\u200b-\u200f\u2060\ufeff"
_CURLY = "\u2018\u2019\u201c\u201d"
WORD_CHARACTER = f"[^{_SPACE}()\\[\\]{{}}\";'`,|{_CURLY}]"
_TOKEN = re.compile(
    rf"""(?:[{_SPACE}]++|;[^\n]*+)*+(?:
      (?P<open>[(\[]|\#\(|\#[uU]8\() | (?P<close>[)\]]) | (?P<prefix>,@|['`,]|\#;|\#[0-9]{{1,9}}=)
    | (?P<reference>\#[0-9]{{1,9}}\#) | (?P<comment>\#\|) | (?P<char>\#\\.{WORD_CHARACTER}*+)
    | (?P<pattern>\#[rp]x"(?:[^"\\]++|\\.)*+") | (?P<string>"(?:[^"\\]++|\\.)*+") | (?P<bars>\|(?:[^|\\]++|\\.)*+\|)
    | (?P<word>{WORD_CHARACTER}++) | (?P<end>\Z) | (?P<stray>.))""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(?:[xX]([0-9a-fA-F]{1,8});|[ \t]*\r?\n[ \t]*|(.))", re.DOTALL)
_ESCAPED = {"a": "\a", "b": "\b", "t": "\t", "n": "\n", "r": "\r", '"': '"', "\\": "\\", "|": "|", "'": "'"}
_CHARS = {**CHAR_NAMES, "nul": "\0", "altmode": "\x1b", "linefeed": "\n", "page": "\f", "rubout": "\x7f"}
_CONSTANTS = {
    "#t": TRUE, "#true": TRUE, "#f": FALSE, "#false": FALSE, "#!optional": OPTIONAL, "#!rest": REST,
    "#!default": DEFAULT_OBJECT, "#!eof": EOF, "#!unspecific": UNSPECIFIED,
}  # fmt: skip


class Token(NamedTuple):
    """`kind` is open, close, prefix, reference, dot, atom or end. `value` is an atom's datum, else the text."""

    kind: str
    value: Value
    span: Span


def _end_of_comment(text: str, position: int) -> int | None:
    """Of a block comment that was opened just before `position`."""
    depth = 1
    for match in re.compile(r"#\||\|#").finditer(text, position):
        depth += 1 if match[0] == "#|" else -1
        if depth == 0:
            return match.end()
    return None


def scan(source: Source, position: int = 0, skips_magics: bool = False) -> Iterator[Token]:
    """Each `kind` is a group of `_TOKEN`, and each `value` the text. What is never closed runs to the end."""
    text = source.text
    while (match := _TOKEN.match(text, position)) and (kind := match.lastgroup or "end") != "end":
        span = Span(source, *match.span(kind))
        position = span.end
        if kind == "comment":
            position = _end_of_comment(text, position) or len(text)
        elif skips_magics and match[kind].startswith("%") and span.column == 0:
            position = span.start + len(span.line_text)
        elif match[kind] == '"':
            yield Token("string", text[span.start :], span._replace(end=len(text)))
            return
        else:
            yield Token(kind, match[kind], span)


def _code_point(digits: str, span: Span) -> str:
    code = int(digits, 16)
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ReadError(f"No character has the code x{digits}", span=span)
    return chr(code)


def _unescape(span: Span) -> str:
    def replace(match: re.Match[str]) -> str:
        if match[1]:
            return _code_point(match[1], span)
        if match[2] and match[2] not in _ESCAPED:
            at = Span(span.source, span.start + 1 + match.start(), span.start + 1 + match.end())
            raise ReadError(f"Unknown escape {match[0]}", span=at, hint="Write \\\\ for a backslash.")
        return _ESCAPED[match[2]] if match[2] else ""

    return _ESCAPE.sub(replace, span.text[1:-1])


def _character(name: str, span: Span) -> Char:
    if len(name) == 1 or name.lower() in _CHARS:
        return Char.of(name if len(name) == 1 else _CHARS[name.lower()])
    if re.fullmatch("[xX][0-9a-fA-F]{1,8}", name):
        return Char.of(_code_point(name[1:], span))
    raise ReadError(f"Unknown character name #\\{name}", span=span)


def _stray(text: str, span: Span) -> ReadError:
    if text in '"|':
        return UnfinishedError(f"This {text} on line {span.line} is never closed", span=span)
    if text in _CURLY:
        straight = "'" if text in _CURLY[:2] else '"'
        hint = f"Word processors and web pages put these in. Type a straight {straight} in its place."
        return ReadError(f"{text} is a curly quote, which Scheme does not read", span=span, hint=hint)
    return ReadError(f"Scheme does not use {text}", span=span, hint="Group with ( ) or [ ].")


class Tokens:
    def __init__(self, source: Source, position: int = 0, fold_case: bool = False) -> None:
        self.source = source
        self.position = position
        self._words: dict[str, Value] = {}  # What each word read so far means.
        self.fold_case = fold_case or bool(source.dialect and source.dialect.folds_case)

    def next(self) -> Token:
        while True:
            match = _TOKEN.match(self.source.text, self.position)
            assert match and match.lastgroup
            kind = match.lastgroup
            self.position = match.end()
            text = match[kind]
            span = _new(Span, (self.source, *match.span(kind)))
            if kind == "open" or kind == "close":
                return _new(Token, (kind, text, span))
            if kind == "word":
                if (known := self._words.get(text)) is not None:
                    return _new(Token, ("atom", known, span))
                if text[0] != "#" or not self._directive(text, span):
                    return (
                        Token("dot", text, span)
                        if text == "."
                        else Token("atom", self._words.setdefault(text, self._word(text, span)), span)
                    )
            elif kind == "comment":
                self._skip_comment(span)
            elif kind == "string":
                return _new(Token, ("atom", String(_unescape(span) if "\\" in text else text[1:-1]), span))
            elif kind == "bars":
                return Token("atom", intern(_unescape(span)), span)
            elif kind == "char":
                return Token("atom", _character(text[2:], span), span)
            elif kind == "pattern":
                return Token("atom", Pattern(_unescape(span._replace(start=span.start + 3))), span)
            elif kind == "stray":
                if text in "{}" and self.source.dialect and self.source.dialect.has_modules:
                    return Token("open", "[", span) if text == "{" else Token("close", "]", span)
                raise _stray(text, span)
            else:
                return Token(kind, text, span)

    def _word(self, text: str, span: Span) -> Value:
        text = text if text.isascii() else text.translate(TYPESET)
        number = parse_number(text) if text[:1] in "0123456789+-.#" else None
        if number is not None:
            return number
        if not text.startswith("#") or text.startswith("#%"):
            if not text.isprintable():
                code = next(ord(char) for char in text if not char.isprintable())
                raise ReadError(f"There is an invisible character here (U+{code:04X}); delete it", span=span)
            return intern(text.casefold() if self.fold_case else text)
        if text.lower() in _CONSTANTS:
            return _CONSTANTS[text.lower()]
        if text.startswith("#:") and text[2:].isprintable():
            return label(text[2:])
        hint = "Text that starts with #< is how a value prints. It cannot be read back." if text[1:2] == "<" else ""
        raise ReadError(f"Unknown syntax {text[:40]}", span=span, hint=hint)

    def _directive(self, text: str, span: Span) -> bool:
        """Act on a word such as `#lang` that is not a datum. False if it is some other word."""
        self._words.clear()
        if text in ("#!fold-case", "#!no-fold-case"):
            self.fold_case = text == "#!fold-case"
        elif text.startswith("#reader"):
            hint = "In DrRacket choose the language #lang sicp, or copy just the code into a plain text file."
            raise ReadError("This is a DrRacket header, for a language or format of its own", span=span, hint=hint)
        elif text == "#lang" or (span.start == 0 and (text == "#!" or text.startswith("#!/"))):
            rest = span.line_text[span.column + len(text) :]
            if text == "#lang":
                self._choose_dialect(rest.partition(";")[0].strip(), span)
            self.position += len(rest)
        else:
            return False
        return True

    def _choose_dialect(self, language: str, span: Span) -> None:
        dialect = dialect_named(language)
        if dialect is None:
            message = f"This DrRacket header asks for a language that is not supplied: #lang {language}"
            raise ReadError(message, span=span, hint=f"After #lang, write {CHOICES}.")
        self.source.dialect = dialect
        self.source.names_dialect = True
        self.fold_case = dialect.folds_case

    def _skip_comment(self, opening: Span) -> None:
        end = _end_of_comment(self.source.text, self.position)
        if end is None:
            raise UnfinishedError(f"This #| comment on line {opening.line} is never closed", span=opening)
        self.position = end
