"""Tokens to data, on an explicit stack. Every element of every list keeps its position."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from ..data.errors import ReadError, UnfinishedError
from ..data.source import Source, Span
from ..data.values import NIL, Bytevector, Value, intern
from .datum import Form, SourcePair, SourceVector, source_list
from .tokens import Token, Tokens

_ABBREVIATIONS = {"'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing"}


@dataclass(slots=True)
class _Open:
    """A list that is being read, or a prefix such as a quote that waits for its datum."""

    token: Token
    items: list[Form] = field(default_factory=list)
    dot: int | None = None  # How many items came before the dot.


class _Placeholder:
    """Stands for `#0#` until the datum labelled `#0=` is complete."""

    datum: Value = None


class Reader(Tokens):
    nesting: float = math.inf

    def read(self) -> Form | None:
        """The next datum, or None at the end of the text."""
        stack: list[_Open] = []
        self._labels: dict[str, _Placeholder] = {}
        while True:
            token = self.next()
            if token.kind == "atom" and stack and stack[-1].token.kind == "open":  # By far the commonest case.
                stack[-1].items.append(tuple.__new__(Form, token[1:]))
                continue
            if token.kind == "end":
                if stack:
                    raise _unfinished(stack)
                return None
            form = self._take(token, stack)
            while form and stack and stack[-1].token.kind == "prefix":
                form = self._prefixed(stack.pop().token, form)
            if form and not stack:
                return Form(_tie(form.datum), form.span) if self._labels else form
            if form:
                stack[-1].items.append(form)

    def _take(self, token: Token, stack: list[_Open]) -> Form | None:
        """The datum that this token completes, if any."""
        kind, text, span = token
        if kind == "atom":
            return Form(text, span)
        if kind == "close":
            if not stack and self.source.text.startswith("]=>", span.start):
                raise ReadError("This ]=> looks like a prompt pasted with the code; remove it", span=span)
            if not stack:
                raise ReadError(f"This {text} on line {span.line} closes nothing", span=span)
            return _close(stack.pop(), token)
        if kind == "reference":
            if text[:-1] not in self._labels:
                raise ReadError(f"{text} comes before any {text[:-1]}=", span=span)
            return Form(self._labels[text[:-1]], span)
        if kind == "dot":
            if not stack or stack[-1].token.value not in "([" or not stack[-1].items or stack[-1].dot:
                raise ReadError("A dot belongs before the last element of a list, as in (a . b)", span=span)
            stack[-1].dot = len(stack[-1].items)
            return None
        if len(stack) >= self.nesting:
            raise ReadError(f"This is nested more than {self.nesting:,} levels deep", span=span, hint="See %limits.")
        if text.endswith("="):
            self._labels[text[:-1]] = _Placeholder()
        stack.append(_Open(token))
        return None

    def _prefixed(self, prefix: Token, form: Form) -> Form | None:
        assert form.span
        span = Span(self.source, prefix.span.start, form.span.end)
        if prefix.value in _ABBREVIATIONS:
            keyword = Form(intern(_ABBREVIATIONS[prefix.value]), prefix.span)
            return Form(source_list([keyword, form], NIL, span), span)
        if prefix.value == "#;":
            return None
        if type(form.datum) is _Placeholder and form.datum.datum is None:
            raise ReadError("A label cannot stand for just another unfinished label", span=span)
        self._labels[prefix.value[:-1]].datum = form.datum
        return form


def _close(opened: _Open, closing: Token) -> Form:
    opener = opened.token.value
    items = opened.items
    if opened.token.kind == "prefix":
        raise ReadError(f"Something must follow this {opener}", span=opened.token.span)
    if (opener == "[") != (closing.value == "]"):
        line = opened.token.span.line
        raise ReadError(f"This {closing.value} does not match the {opener} on line {line}", span=closing.span)
    span = tuple.__new__(Span, (closing.span.source, opened.token.span.start, closing.span.end))
    if opened.dot is None and len(opener) == 1:
        return tuple.__new__(Form, (source_list(items, NIL, span), span))
    if opener == "#(":
        return Form(SourceVector([item.datum for item in items]), span)
    if opener.startswith("#"):
        for item in items:
            if type(item.datum) is not int or not 0 <= item.datum < 256:
                raise ReadError("A bytevector holds only whole numbers from 0 to 255", span=item.span)
        return Form(Bytevector(bytearray(item.datum for item in items)), span)
    if len(items) - 1 != opened.dot:
        raise ReadError("Exactly one element must follow the dot in a list", span=span)
    return Form(source_list(items[:-1], items[-1].datum, span), span)


def _unfinished(stack: list[_Open]) -> UnfinishedError:
    lists = [each for each in stack if each.token.kind == "open"]
    if not lists:
        return UnfinishedError(f"Something must follow this {stack[-1].token.value}", span=stack[-1].token.span)
    _, opener, span = lists[-1].token
    hint = f"{len(lists)} closing parentheses are missing." if len(lists) > 1 else "One closing parenthesis is missing."
    return UnfinishedError(f"This {opener} on line {span.line} is never closed", span=span, hint=hint)


def _tie(root: Value) -> Value:
    """Replace each label by its datum."""
    seen = set()
    todo = []

    def tied(item: Value) -> Value:
        while type(item) is _Placeholder:
            item = item.datum
        if type(item) in (SourcePair, SourceVector) and item not in seen:
            seen.add(item)
            todo.append(item)
        return item

    root = tied(root)
    while todo:
        item = todo.pop()
        if type(item) is SourcePair:
            item.car, item.cdr = tied(item.car), tied(item.cdr)
        else:
            item.items = [tied(each) for each in item.items]
    return root


def read_all(source: Source, nesting: float = math.inf, fold_case: bool = False) -> list[Form]:
    reader = Reader(source, fold_case=fold_case)
    reader.nesting = nesting
    forms = list(iter(reader.read, None))
    for form, following in zip(forms, forms[1:], strict=False):
        refuse_prompt(form, following)
    return forms


def refuse_prompt(form: Form, following: Form) -> None:
    """Explain a `>` copied from a transcript: a lone `>` with code after it on its line."""
    span = form.span
    after = following.span
    if form.datum is intern(">") and span and after and span.line == after.line:
        raise ReadError("This > looks like a prompt pasted with the code; remove it", span=span)
