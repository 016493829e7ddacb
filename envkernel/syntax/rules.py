"""`syntax-rules`: matching a macro use against patterns, and filling in the template."""

from __future__ import annotations

from typing import Any, TypeAlias

from ..data.equality import equal
from ..data.errors import FormError
from ..data.frames import Alias, Scope
from ..data.printer import to_text
from ..data.values import NIL, Pair, Symbol, Value, Vector
from .datum import Form, SourceVector, base_symbol, elements, proper, source_list
from .expander import Expander, Transformer, Use, is_keyword, resolve

# A pattern variable is bound to a form, or under an ellipsis to a list of such bindings.
Bindings: TypeAlias = dict[Symbol, Any]


def _items(form: Form) -> tuple[list[Form], Value]:
    if isinstance(form.datum, Vector):
        return [Form(item, form.span) for item in form.datum.items], NIL
    return elements(form)


def _same_binding(a: Symbol, a_scope: Scope, b: Symbol, b_scope: Scope) -> bool:
    (a, a_home) = resolve(a, a_scope)
    (b, b_home) = resolve(b, b_scope)
    if a_home.parent or b_home.parent:
        return a is b and a_home is b_home
    return a is b or a_home.top.cell(a) is b_home.top.cell(b)


class Macro(Transformer):
    def __init__(self, use: Use) -> None:
        parts = list(use.parts)
        self.scope = use.scope
        self.form = use.form
        self.is_builtin = use.scope.builtin
        self.ellipsis = parts.pop(0).datum if isinstance(parts[0].datum, Symbol) else None
        literals = proper(parts[0]) if parts else None
        if literals is None or not all(isinstance(each.datum, Symbol) for each in literals):
            raise use.error("a list of literal names must come first")
        self.literals = {each.datum for each in literals}
        self.rules: list[tuple[Form, Form]] = []
        for rule in parts[1:]:
            pair = proper(rule) or []
            if len(pair) != 2 or not isinstance(pair[0].datum, Pair):
                raise use.error("each rule is a pattern in parentheses and a template", rule)
            pattern = Form(pair[0].datum.cdr, pair[0].span)
            names = self._variables(pattern)
            if len(set(names)) != len(names):
                raise use.error("a pattern variable is used twice", pair[0])
            self.rules.append((pattern, pair[1]))

    def is_ellipsis(self, datum: Value) -> bool:
        if not isinstance(datum, Symbol) or datum in self.literals:
            return False
        return datum is self.ellipsis if self.ellipsis else base_symbol(datum).name == "..."

    def _variables(self, pattern: Form) -> list[Symbol]:
        datum = pattern.datum
        if self.is_ellipsis(datum):
            raise FormError("syntax-rules: an ellipsis must follow a pattern, once in a list", span=pattern.span)
        if isinstance(datum, Symbol):
            return [] if datum in self.literals or is_keyword(datum, "_", self.scope) else [datum]
        if not isinstance(datum, Pair | Vector):
            return []
        items, end = _items(pattern)
        at = self.repeat_index(items)
        parts = [item for index, item in enumerate(items) if at is None or index != at + 1]
        return [name for part in [*parts, Form(end, pattern.span)] for name in self._variables(part)]

    def repeat_index(self, items: list[Form]) -> int | None:
        return next((index for index, item in enumerate(items[1:]) if self.is_ellipsis(item.datum)), None)

    def expand(self, expander: Expander, form: Form, scope: Scope) -> Form:
        expansion = _Transcription(self, expander, form, scope)
        for pattern, template in self.rules:
            bindings: Bindings = {}
            if expansion.match(pattern, Form(form.datum.cdr, form.span), bindings):
                return expansion.fill(template, bindings, escaped=False)
        name = form.datum.car.name
        shapes = [to_text(source_list([Form(form.datum.car, None)], p.datum, None), limit=200) for p, _ in self.rules]
        hint = f"Its patterns are {', '.join(shapes[:8])}." if shapes else ""
        raise FormError(f"{name}: no rule of this macro matches", span=form.span, hint=hint)


class _Transcription:
    """One use of a macro. What the template adds takes the position of the use."""

    def __init__(self, macro: Macro, expander: Expander, form: Form, scope: Scope) -> None:
        self.macro = macro
        self.expander = expander
        self.span = form.span
        self.scope = scope
        self.aliases: dict[Symbol, Alias] = {}
        expander.charge(5, self.span)

    def match(self, pattern: Form, form: Form, bindings: Bindings) -> bool:
        wanted = pattern.datum
        datum = form.datum
        macro = self.macro
        if isinstance(wanted, Symbol):
            if wanted in macro.literals:
                return isinstance(datum, Symbol) and _same_binding(wanted, macro.scope, datum, self.scope)
            if not is_keyword(wanted, "_", macro.scope):
                bindings[wanted] = form
            return True
        if not isinstance(wanted, Pair | Vector):
            return equal(wanted, datum)
        if isinstance(wanted, Vector) != isinstance(datum, Vector):
            return False
        (patterns, pattern_end) = _items(pattern)
        (items, end) = _items(form)
        self.expander.charge(1 + len(items) // 4, self.span)
        at = macro.repeat_index(patterns)
        if at is not None:
            repeats = len(items) - (len(patterns) - 2)
            if repeats < 0 or not self._match_each(patterns[at], items[at : at + repeats], bindings):
                return False
            patterns = patterns[:at] + patterns[at + 2 :]
            items = items[:at] + items[at + repeats :]
        elif len(items) > len(patterns) and pattern_end is not NIL:
            end = datum
            for _ in patterns:
                end = end.cdr
            items = items[: len(patterns)]
        if len(items) != len(patterns):
            return False
        pairs = [*zip(patterns, items, strict=True), (Form(pattern_end, None), Form(end, form.span))]
        return all([self.match(each, item, bindings) for each, item in pairs])

    def _match_each(self, pattern: Form, items: list[Form], bindings: Bindings) -> bool:
        matches: list[Bindings] = [{} for _ in items]
        if not all([self.match(pattern, item, found) for item, found in zip(items, matches, strict=True)]):
            return False
        for name, inside in self._uses(pattern, 0):
            if name not in self.macro.literals and not is_keyword(name, "_", self.macro.scope):
                bindings[name] = _Repeats([found[name] for found in matches])
                bindings[name].levels = inside + 1
        return True

    def fill(self, template: Form, bindings: Bindings, escaped: bool) -> Form:
        datum = template.datum
        self.expander.charge(1, self.span)
        if isinstance(datum, Symbol):
            if datum not in bindings:
                if datum not in self.aliases:
                    self.aliases[datum] = Alias(datum, self.macro.scope)
                return Form(self.aliases[datum], self.span)
            found: Form | list[Any] = bindings[datum]
            if isinstance(found, list):
                raise FormError(f"syntax-rules: {datum.name} needs an ellipsis after it", span=template.span)
            return found
        if not isinstance(datum, Pair | Vector):
            return Form(datum, self.span)
        items, end = _items(template)
        dots = [not escaped and self.macro.is_ellipsis(item.datum) for item in items]
        if dots[:1] == [True] and len(items) == 2:
            return self.fill(items[1], bindings, escaped=True)
        filled: list[Form] = []
        for index, item in enumerate(items):
            if not dots[index]:
                depth = [*dots[index + 1 :], False].index(False)
                filled += self._fill_each(item, bindings, depth, escaped)
        if isinstance(datum, Vector):
            return Form(SourceVector([each.datum for each in filled]), self.span)
        tail = self.fill(Form(end, template.span), bindings, escaped).datum
        return Form(source_list(filled, tail, self.span), self.span)

    def _fill_each(self, template: Form, bindings: Bindings, depth: int, escaped: bool) -> list[Form]:
        """Fill a template that `depth` ellipses follow."""
        if depth == 0:
            return [self.fill(template, bindings, escaped)]
        # A variable is repeated by the innermost ellipses, so one of too few levels stays whole here.
        uses = self._uses(template, depth - 1)
        names = [name for name, inside in uses if _levels(bindings.get(name)) > inside]
        if not names:
            raise FormError("syntax-rules: nothing before this ellipsis repeats", span=template.span)
        filled = []
        for row in zip(*[bindings[name] for name in names], strict=False):
            filled += self._fill_each(template, bindings | dict(zip(names, row, strict=True)), depth - 1, escaped)
        return filled

    def _uses(self, template: Form, depth: int) -> list[tuple[Symbol, int]]:
        """Each name in a template, with the number of ellipses that it is under."""
        if not isinstance(template.datum, Pair | Vector):
            return [(template.datum, depth)] if isinstance(template.datum, Symbol) else []
        items, end = _items(template)
        found = self._uses(Form(end, None), depth)
        dots = 0
        for item in reversed(items):
            if self.macro.is_ellipsis(item.datum):
                dots += 1
            else:
                found += self._uses(item, depth + dots)
                dots = 0
        return found


class _Repeats(list[Any]):
    """The matches of a pattern variable under `levels` ellipses."""

    levels = 1


def _levels(binding: Any) -> int:
    return binding.levels if isinstance(binding, _Repeats) else 0
