"""A procedure's text for a diagram: its author's lines, with inner procedures shortened and long lines broken."""

from __future__ import annotations

import re
from dataclasses import dataclass

_TOKEN = re.compile(
    r""";.*|\#\|(?s:.*?)\|\#|['`,@]*(?:"(?:[^"\\]|\\.)*"|\|(?:[^|\\]|\\.)*\||\#\\.[^\s()\[\]]*|\#?[(\[]|[^\s()\[\];"]+)|[)\]]"""
)
_WITH_BODY = ("define", "lambda", "λ", "let", "let*", "letrec", "letrec*", "when", "unless", "do", "case")
_DEEPEST = 60


@dataclass
class _Part:
    """An atom, or a list whose `text` is its opening bracket."""

    text: str
    start: int
    end: int
    starts_line: bool
    parts: list[_Part] | None = None

    @property
    def head(self) -> str:
        return self.parts[0].text if self.parts else ""

    @property
    def closing(self) -> str:
        return "]" if self.text.endswith("[") else ")"


def _parse(code: str) -> list[_Part] | None:
    stack: list[list[_Part]] = [[]]
    end = 0
    for match in _TOKEN.finditer(code):
        token = match[0]
        if token.startswith((";", "#|")):
            continue
        if token in ")]":
            stack.pop()
            if not stack:
                return None
            stack[-1][-1].end = match.end()
        else:
            stack[-1].append(part := _Part(token, match.start(), match.end(), "\n" in code[end : match.start()]))
            if token[-1] in "([" and "#\\" not in token:
                part.parts = []
                stack.append(part.parts)
        end = match.end()
        if len(stack) > _DEEPEST:
            return None
    return stack[0] if len(stack) == 1 else None


def _inner_procedures(parts: list[_Part]) -> list[_Part]:
    found = []
    for part in parts:
        inside = part.parts or []
        if (
            part.text in ("(", "[")
            and part.head == "define"
            and len(inside) > 2
            and (inside[1].parts or inside[2].head in ("lambda", "λ"))
        ):
            found.append(part)
        elif part.text in ("(", "["):
            found += _inner_procedures(inside)
    return found


def shortened(code: str) -> str:
    """Each inner procedure is drawn with its own text, so here it is only (define (name parameter) …)."""
    for part in reversed(_inner_procedures(_parse(code) or [])):
        assert part.parts
        code = f"{code[: part.parts[1].end]} …{part.closing}{code[part.end :]}"
    return code


def _flat(part: _Part) -> str | None:
    """None if the author broke a line inside it."""
    if part.parts is None:
        return part.text
    texts = [None if each.starts_line else _flat(each) for each in part.parts]
    return None if None in texts else f"{part.text}{' '.join(map(str, texts))}{part.closing}"


def _laid_out(part: _Part, column: int, width: int) -> str:
    flat = _flat(part)
    if flat is not None and (column + len(flat) <= width or len(part.parts or ()) < 2):
        return flat
    assert part.parts
    head, *rest = part.parts
    inner = column + len(part.text)
    text = part.text + _laid_out(head, inner, width)
    if head.parts is None:
        beside = inner + len(head.text) + 1
        has_body = head.text in _WITH_BODY
        is_cramped = (
            not has_body
            and len(head.text) > 6
            and beside + max((len(_flat(each) or "") for each in rest), default=0) > width
        )
        inner = column + 2
        if rest and not rest[0].starts_line and not is_cramped:
            if head.text == "let" and rest[0].parts is None and rest[1:]:  # A named let.
                text = f"{text} {rest[0].text}"
                beside = beside + len(rest.pop(0).text) + 1
            text += " " + _laid_out(rest.pop(0), beside, width)
            inner = inner if has_body else beside
    return text + "".join(f"\n{' ' * inner}{_laid_out(each, inner, width)}" for each in rest) + part.closing


def lines_of(code: str, width: int) -> list[str]:
    """If some line is longer than `width`, more breaks are added, and comments are dropped."""
    lines = code.splitlines()
    parts = _parse(code) if any(len(line) > width for line in lines) else None
    return [line for part in parts for line in _laid_out(part, 0, width).splitlines()] if parts else lines
