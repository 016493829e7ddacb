"""A procedure's text for a diagram: its author's lines, with inner procedures shortened and long lines broken."""

from __future__ import annotations

from functools import lru_cache

from ...data.pretty import has_header
from ...data.source import Source
from ...syntax.outline import Fragment, outline


@lru_cache(maxsize=256)
def _forms(code: str) -> list[Fragment]:
    """None if its parentheses do not match, as when it has been cut short."""
    forms = outline(Source("", code)).parts
    is_broken = any(form.text in ")]" or (form.is_list and not form.closer) for form in forms)
    return [] if is_broken else forms


def _inner_procedures(forms: list[Fragment]) -> list[Fragment]:
    found = []
    for form in forms:
        parts = form.parts
        if form.prefix or form.opener not in ("(", "["):
            continue
        if form.head == "define" and len(parts) > 2 and (parts[1].parts or parts[2].head in ("lambda", "λ")):
            found.append(form)
        else:
            found += _inner_procedures(parts)
    return found


@lru_cache(maxsize=256)
def shortened(code: str) -> str:
    """Each inner procedure is drawn with its own text, so here it is only (define (name parameter) …)."""
    for form in reversed(_inner_procedures(_forms(code))):
        code = f"{code[: form.parts[1].span.end]} …{form.closer}{code[form.span.end :]}"
    return code


def _flat(form: Fragment) -> str | None:
    """None if the author broke a line inside it."""
    if not form.is_list:
        return form.span.text
    texts = [None if each.starts_line else _flat(each) for each in form.parts]
    return None if None in texts else f"{form.prefix}{form.opener}{' '.join(map(str, texts))}{form.closer}"


def _laid_out(form: Fragment, column: int, width: int) -> str:
    flat = _flat(form)
    if flat is not None and (column + len(flat) <= width or len(form.parts) < 2):
        return flat
    head, *rest = form.parts
    inner = column + len(form.prefix + form.opener)
    text = form.prefix + form.opener + _laid_out(head, inner, width)
    if not head.is_list:
        beside = inner + len(head.text) + 1
        widest = max((len(_flat(each) or "") for each in rest), default=0)
        is_cramped = not has_header(head.text) and len(head.text) > 6 and beside + widest > width
        inner = column + 2
        if rest and not rest[0].starts_line and not is_cramped:
            if head.text == "let" and not rest[0].is_list and rest[1:]:  # A named let.
                name = rest.pop(0).text
                text += f" {name}"
                beside += len(name) + 1
            text += " " + _laid_out(rest.pop(0), beside, width)
            inner = inner if has_header(head.text) else beside
    return text + "".join(f"\n{' ' * inner}{_laid_out(each, inner, width)}" for each in rest) + form.closer


def lines_of(code: str, width: int) -> list[str]:
    """If some line is longer than `width`, more breaks are added, and comments are dropped."""
    lines = code.splitlines()
    forms = _forms(code) if any(len(line) > width for line in lines) else []
    return [line for form in forms for line in _laid_out(form, 0, width).splitlines()] or lines
