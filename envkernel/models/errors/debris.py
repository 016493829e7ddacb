"""What comes along when code is pasted from a web page, a chat or a transcript, and blanks in a skeleton."""

from __future__ import annotations

import html
import re

from ...data.source import Source, Span
from ...syntax.tokens import scan
from .scene import Scene

_ENTITY = re.compile(r"&(?:lt|gt|amp|quot|apos|nbsp|#\d{2,4}|#x[0-9a-fA-F]{2,4});")
_PROMPT = re.compile(r"^\s*(\d+ error>|scheme@\(\S+\)>|#;\d+>|(?:scm|guile|gosh|STk|stklos|racket@\S*)>)")
_WIDE = {"\N{FULLWIDTH LEFT PARENTHESIS}": "(", "\N{FULLWIDTH RIGHT PARENTHESIS}": ")"}
_BLANKS = ("...", "…", "<??>", "??", "???", "___", "____", "<body>")
_LONGEST_SOURCE = 200_000


def line_numbers(source: Source) -> str | None:
    starts = [re.match(r"\s*(\d{1,5})[.:]?(?:\s|$)", line) for line in source.text.splitlines() if line.strip()]
    numbers = [int(each[1]) for each in starts if each]
    is_counted = len(numbers) == len(starts) > 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    if is_counted and "(" in source.text:
        return (
            "Each line starts with a number. If those are pasted line numbers, remove them: Scheme takes them for code."
        )
    return None


def _in_token(span: Span) -> str | None:
    text = span.source.text
    if "&" in span.text and (found := _ENTITY.match(text, span.start + span.text.rindex("&"))):
        meant = html.unescape(found[0]).strip() or "a space"
        return f"{found[0]} on line {span.line} is HTML's way to write {meant}. Type that in its place."
    if wide := next((each for each in _WIDE if each in span.text), None):
        return f"{wide} on line {span.line} is a full-width parenthesis. Type {_WIDE[wide]} in its place."
    if span.line_text[: span.column].strip():
        return None
    if text.startswith(("```", "~~~"), span.start):
        return f"Line {span.line} is a Markdown fence, and no part of the code. Remove it."
    if found := _PROMPT.match(span.line_text):
        return f"{found[1]} on line {span.line} is another Scheme's prompt, pasted with the code. Remove it."
    return None


def pasted(scene: Scene) -> str | None:
    source = scene.fragment.span.source
    if len(source.text) > _LONGEST_SOURCE:
        return None
    tokens = (span for kind, _, span in scan(source, skips_magics=True) if kind in ("word", "prefix"))
    return line_numbers(source) or next(filter(None, map(_in_token, tokens)), None)


def blank(scene: Scene) -> str | None:
    in_macro = any(each.head in ("syntax-rules", "define-syntax-rule") for each in scene.fragment.outward())
    if scene.fragment.text in _BLANKS and not in_macro:
        return f"{scene.fragment.text} is a blank for you to fill in, with code of your own."
    return None
