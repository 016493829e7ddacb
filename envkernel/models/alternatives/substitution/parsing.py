"""Source to terms. The expander has already checked its shape."""

from __future__ import annotations

from ....data.atoms import symbol_text
from ....data.frames import Toplevel
from ....data.heap import held_by
from ....data.values import NIL, UNSPECIFIED, Pair, Symbol, Value, Vector, cons, intern, make_list, split_list
from .terms import OutsideForm, Term, literal, name, sequence

Bound = frozenset[str]
_OTHER_DEFINITIONS = (
    "define-values",
    "define-record-type",
    "define-syntax",
    "match-define",
    "include",
    "include-ci",
    "cond-expand",
)


def _items(datum: Value) -> list[Value]:
    return split_list(datum)[0]


def _text(symbol: Symbol) -> str:
    return symbol_text(symbol.name)


class Parser:
    def __init__(self, top: Toplevel) -> None:
        self.top = top
        self.symbols: dict[str, Symbol] = {}

    def keyword(self, datum: Value, bound: Bound) -> str:
        """The keyword that a list starts with, if any. A macro of the user's keeps its own name."""
        head = datum.car if type(datum) is Pair else None
        syntax = self.top.cell(head).syntax if type(head) is Symbol and _text(head) not in bound else None
        return getattr(syntax, "name", f"the macro {_text(head)}") if syntax and head else ""

    def term(self, datum: Value, bound: Bound = frozenset()) -> Term:
        if type(datum) is Symbol:
            self.symbols[_text(datum)] = datum
            return name(_text(datum))
        if type(datum) is not Pair:
            return literal(datum)
        word = self.keyword(datum, bound)
        rest = _items(datum.cdr)
        if not word:
            return Term("call", self._all(_items(datum), bound))
        if word in ("if", "and", "or", "when", "unless", "set!", "delay", "cons-stream"):
            return self._plain(word, rest, bound)
        if word == "stream-cons":  # Its first part is delayed too. The detail says that the text has no `delay`.
            first, later = self._all(rest, bound)
            return Term(
                "cons-stream",
                (first if first.kind == "value" else Term("delay", (first,), detail=True), later),
                detail=word,
            )
        if word in ("quote", "quasiquote"):
            return literal(rest[0]) if word == "quote" else self._template(rest[0], bound)
        if word == "begin":
            return Term("begin", self._all(rest, bound)) if rest else literal(UNSPECIFIED)
        if word in ("lambda", "λ"):
            return self.procedure(rest[0], rest[1:], bound)
        if word in ("cond", "case"):
            return self._choice(word, rest, bound)
        if word in ("let", "let*", "letrec", "letrec*"):
            return self._let(word, rest, bound)
        return self._foreign(word, datum)

    def _all(self, data: list[Value], bound: Bound) -> tuple[Term, ...]:
        return tuple([self.term(each, bound) for each in data])

    def _plain(self, word: str, rest: list[Value], bound: Bound) -> Term:
        if word in ("when", "unless"):
            return Term(word, (self.term(rest[0], bound), *self._consequent(rest[1:], bound)))
        return Term(word, self._all(rest, bound))

    def _consequent(self, forms: list[Value], bound: Bound) -> tuple[Term, ...]:
        if self.top.dialect.clauses_are_bodies and any(self.keyword(each, bound) == "define" for each in forms):
            return (self._body(forms, bound, ()),)
        return self._all(forms, bound)

    def _foreign(self, what: str, datum: Value) -> Term:
        found: dict[str, Term] = {}
        todo = [datum]
        seen = set()
        for each in todo:
            if type(each) is Symbol:
                found[_text(each)] = self.term(each)
            elif type(each) in (Pair, Vector) and each not in seen:
                seen.add(each)
                todo += held_by(each)
        return Term("outside", tuple(found.values()), detail=OutsideForm(what, datum, tuple(found)))

    def procedure(self, formals: Value, body: list[Value], bound: Bound) -> Term:
        required, rest = split_list(formals)
        if not all(isinstance(each, Symbol) for each in required):
            return self._foreign("An optional parameter", cons(intern("lambda"), cons(formals, make_list(body))))
        names = tuple(map(_text, required if rest is NIL else [*required, rest]))
        return Term("lambda", (self._body(body, bound, names),), names, detail=rest is not NIL)

    def _body(self, forms: list[Value], bound: Bound, own: tuple[str, ...]) -> Term:
        """`own` are the names that the body's frame binds already. A define of one is no new variable (rule 5)."""
        bound |= set(own)
        flat: list[Value] = []
        definitions: dict[int, str] = {}
        todo = forms[::-1]
        while todo:
            form = todo.pop()
            word = self.keyword(form, bound | set(definitions.values()))
            if word == "begin" and any(self.keyword(each, bound) in ("define", "begin") for each in _items(form.cdr)):
                todo += _items(form.cdr)[::-1]
                continue
            if word in _OTHER_DEFINITIONS or (word.startswith("the macro") and todo):  # It may bind any name.
                return self._foreign(word, make_list([intern("let"), NIL, *forms]))
            if word == "define":
                form = form.cdr
                while type(form.car) is Pair:
                    form = make_list([form.car.car, cons(intern("λ"), cons(form.car.cdr, form.cdr))])
                definitions[len(flat)] = _text(form.car)
            flat.append(form)
        bound |= set(definitions.values())
        parts = [
            self._definition(form, bound) if index in definitions else self.term(form, bound)
            for index, form in enumerate(flat)
        ]
        if not definitions:
            return sequence(parts) if parts else literal(UNSPECIFIED)
        return Term(
            "block", tuple(parts), tuple(each for each in dict.fromkeys(definitions.values()) if each not in own)
        )

    def _definition(self, row: Value, bound: Bound) -> Term:
        return Term("define", self._all([*_items(row), UNSPECIFIED][:2], bound))

    def _let(self, word: str, rest: list[Value], bound: Bound) -> Term:
        loop = (_text(rest.pop(0)),) if type(rest[0]) is Symbol else ()
        rows = _items(rest[0])
        names = tuple(_text(row.car) for row in rows)
        inside = bound | {*names, *loop}
        body = self._body(rest[1:], inside, names[-1:] if word == "let*" else names)
        if word.startswith("letrec"):
            return Term("letrec", (*[self._definition(row, inside) for row in rows], body), names, word)
        if word == "let" or not rows:
            return Term(
                "named let" if loop else "let", (*self._all([row.cdr.car for row in rows], bound), body), loop + names
            )
        for index in reversed(range(len(rows))):  # The detail says that the body is the rest of the same let*.
            value = self.term(rows[index].cdr.car, bound | set(names[:index]))
            body = Term("let*", (value, body), names[index : index + 1], index + 1 < len(rows))
        return body

    def _choice(self, word: str, rest: list[Value], bound: Bound) -> Term:
        """A clause is its test and then its body. Its detail is whether it has `=>`."""
        parts = [self.term(rest.pop(0), bound)] if word == "case" else []
        for head, *body in map(_items, rest):
            is_else = head is intern("else") and "else" not in bound
            test = Term("else") if is_else else Term("data", detail=head) if word == "case" else self.term(head, bound)
            arrow = body[:1] == [intern("=>")] and "=>" not in bound
            parts.append(Term("clause", (test, *self._consequent(body[arrow:], bound)), detail=arrow))
        return Term(word, tuple(parts))

    def _template(self, datum: Value, bound: Bound) -> Term:
        def call(builtin: str, *parts: Term) -> Term:
            return Term("call", (Term("builtin", detail=builtin), *parts))

        word = self.keyword(datum, bound)
        if word == "unquote":
            return self.term(datum.cdr.car, bound)
        if word == "quasiquote":
            return self._foreign("a nested quasiquote", datum)
        if type(datum) is Vector:
            return call("list->vector", self._template(make_list(datum.items), bound))
        if type(datum) is not Pair:
            return literal(datum)
        rest = self._template(datum.cdr, bound)
        if self.keyword(datum.car, bound) == "unquote-splicing":
            return call("append", self.term(datum.car.cdr.car, bound), rest)
        first = self._template(datum.car, bound)
        is_constant = first.kind == rest.kind == "value"
        return literal(cons(first.detail, rest.detail)) if is_constant else call("cons", first, rest)
