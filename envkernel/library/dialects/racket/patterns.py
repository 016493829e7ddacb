"""The patterns of `match`, read into the plain descriptions that `%match` follows, in matching.scm."""

from __future__ import annotations

import re
from collections.abc import Callable

from ....data.frames import Scope
from ....data.values import NIL, Pair, Symbol, Value, Vector, intern, make_list
from ....syntax.core import Const, Node, Ref, walk
from ....syntax.datum import Form, elements, plain, proper
from ....syntax.expander import Expander, Use, reference
from ....syntax.forms.registry import list_in, name_in
from ....syntax.forms.rewriting import joined

_ELLIPSIS = re.compile(r"\.\.\.|___|(?:\.\.|__)([0-9]{1,6})")
_NOT_SUPPLIED = ("hash-table", "hash", "regexp", "pregexp", "list-no-order", "struct*", "stream", "var")
_PARTS = {"cons": (2, 2), "mcons": (2, 2), "box": (1, 1), "quote": (1, 1), "quasiquote": (1, 1), "==": (1, 1)} | {
    "app": (2, 2), "struct": (2, 2), "?": (1, None), "list-rest": (1, None), "list*": (1, None),
}  # fmt: skip


def _described(kind: str, *parts: Value) -> Value:
    return make_list([intern(kind), *parts])


def _least_of(form: Form) -> int | None:
    """How many repeats it asks for, if it is an ellipsis."""
    found = _ELLIPSIS.fullmatch(form.datum.name) if isinstance(form.datum, Symbol) else None
    return int(found[1] or 0) if found else None


class MatchPattern:
    """`names` are its variables, and `slots` make the expressions in it. The description has the index of each."""

    def __init__(self, expander: Expander, use: Use, form: Form) -> None:
        self.expander = expander
        self.use = use
        self.names: list[Form] = []
        self.slots: list[Callable[[Scope], Node]] = []
        self._bound: list[int] = []  # Each variable that has been met, in order, as often as it has.
        self.description = self._read(form)

    def attempt(self, subject: Node, scope: Scope) -> Node:
        """Code that gives a vector of the variables' values, or #f."""
        slots = self.expander.call("vector", [slot(scope) for slot in self.slots], self.use.form)
        operands = [Const(self.description), subject, slots, Const(len(self.names))]
        return self.expander.call("%match", operands, self.use.form, "racket")

    def _slot(self, make: Callable[[Scope], Node]) -> int:
        self.slots.append(make)
        return len(self.slots) - 1

    def _builtin(self, name: str) -> int:
        return self._slot(lambda _: Const(self.expander.around.builtin(name, "racket")))

    def _expression(self, form: Form) -> int:
        earlier = [each.datum for each in self.names]

        def make(scope: Scope) -> Node:
            node = self.expander.expand(form, scope)
            for each in walk(node):
                if type(each) is Ref and each.name in earlier and not _is_bound_inside(each, scope):
                    problem = f"an expression in a pattern cannot use its {each.name.name} here; test that after #:when"
                    raise self.use.error(problem, form)
            return node

        return self._slot(make)

    def _variable(self, form: Form) -> Value:
        known = [each.datum for each in self.names]
        if form.datum not in known:
            self.names.append(form)
            known.append(form.datum)
        self._bound.append(known.index(form.datum))
        return _described("bind", self._bound[-1])

    def _read(self, form: Form) -> Value:
        datum = form.datum
        if _least_of(form) is not None:
            raise self.use.error(f"{datum.name} must follow a pattern inside a list or a vector", form)
        if isinstance(datum, Symbol):
            return _described("and") if datum.name == "_" else self._variable(form)
        if not isinstance(datum, Pair):
            return _described("equal", plain(datum))
        head, *parts = list_in(self.use, form, "a pattern", 1)
        word = name_in(self.use, head).name
        least, most = _PARTS.get(word, (0, None))
        if word in _NOT_SUPPLIED:
            raise self.use.error(f"the pattern {word} is not supplied", form)
        if len(parts) < least or (most is not None and len(parts) > most):
            raise self.use.error(f"this {word} pattern has the wrong number of parts", form)
        return self._compound(head, parts)

    def _compound(self, head: Form, parts: list[Form]) -> Value:
        word = head.datum.name
        if word == "quote":
            return _described("equal", plain(parts[0].datum))
        if word == "quasiquote":
            return self._template(parts[0])
        if word == "list":
            return self._sequence(parts, self._read)
        if word in ("cons", "list-rest", "list*"):
            return self._sequence(parts[:-1], self._read, lambda: self._read(parts[-1]))
        if word == "vector":
            return self._opened("vector?", ("vector->list", self._sequence(parts, self._read)))
        if word == "box":
            return self._opened("box?", ("unbox", self._read(parts[0])))
        if word == "mcons":
            return self._opened("mpair?", ("car", self._read(parts[0])), ("cdr", self._read(parts[1])))
        if word == "?":
            return _described("and", _described("test", self._expression(parts[0])), *map(self._read, parts[1:]))
        if word == "app":
            return _described("apply", self._expression(parts[0]), self._read(parts[1]))
        if word == "==":
            return _described("same", self._expression(parts[0]))
        if word in ("and", "or", "not"):
            return self._logic(head, parts)
        if word == "struct":
            return self._struct(parts[0], list_in(self.use, parts[1], "a list of patterns"))
        return self._struct(head, parts)

    def _opened(self, test: str, *parts: tuple[str, Value]) -> Value:
        inside = [_described("apply", self._builtin(selector), part) for selector, part in parts]
        return _described("and", _described("test", self._builtin(test)), *inside)

    def _logic(self, head: Form, parts: list[Form]) -> Value:
        word = head.datum.name
        names = len(self.names)
        start = len(self._bound)
        read = []
        variables = []
        for part in parts:
            before = len(self._bound)
            read.append(self._read(part))
            variables.append({index for index in self._bound[before:] if index >= names})
        if word == "or" and any(each != variables[0] for each in variables):
            raise self.use.error("each pattern of an or must bind the same names", head)
        if word == "not":
            del self.names[names:], self._bound[start:]
        return _described(word, *read)

    def _struct(self, name: Form, fields: list[Form]) -> Value:
        title = joined("struct:", name_in(self.use, name))

        def opener(scope: Scope) -> Node:
            kind = reference(title, scope)
            kind.span = name.span
            return self.expander.call("%opener", [kind, Const(len(fields))], name, "racket")

        return _described("apply", self._slot(opener), self._sequence(fields, self._read))

    def _sequence(
        self, parts: list[Form], read: Callable[[Form], Value], last: Callable[[], Value] | None = None
    ) -> Value:
        steps = []
        index = 0
        while index < len(parts):
            least = _least_of(parts[index + 1]) if index + 1 < len(parts) else None
            start = len(self._bound)
            element = read(parts[index])
            inside = make_list(list(dict.fromkeys(self._bound[start:])))
            steps.append(("pair", element) if least is None else ("repeat", element, least, inside))
            index += 1 if least is None else 2
        rest = last() if last else _described("equal", NIL)
        for kind, *step in reversed(steps):
            rest = _described(kind, *step, rest)
        return rest

    def _template(self, form: Form) -> Value:
        """A quasipattern."""
        datum = form.datum
        if isinstance(datum, Vector):
            items = [Form(each, form.span) for each in datum.items]
            return self._opened("vector?", ("vector->list", self._sequence(items, self._template)))
        if not isinstance(datum, Pair):
            return _described("equal", plain(datum))
        parts, end = elements(form)
        words = [getattr(each.datum, "name", "") for each in parts]
        if end is NIL and words[-2:-1] == ["unquote"]:
            return self._sequence(parts[:-2], self._template, lambda: self._read(parts[-1]))
        spliced = proper(parts[-1]) or []
        if len(spliced) == 2 and getattr(spliced[0].datum, "name", "") == "unquote-splicing" and end is NIL:
            return self._sequence(parts[:-1], self._template, lambda: self._read(spliced[1]))
        if words[0] == "unquote-splicing" or isinstance(end, Pair):
            raise self.use.error("in a pattern, ,@ is supplied only at the end of a list", form)
        return self._sequence(parts, self._template, lambda: self._template(Form(end, form.span)))


def _is_bound_inside(ref: Ref, outside: Scope) -> bool:
    for scope in ref.scope.chain():
        if scope is outside:
            return False
        if ref.name in scope.variables:
            return True
    return False
