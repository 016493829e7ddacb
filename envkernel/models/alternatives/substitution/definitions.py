"""The names that a term may use freely: the notebook's, and local definitions once they have been lifted out."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from ....data.errors import LimitError
from ....data.frames import PARENT, SCOPE, Alias, Frame
from ....data.printer import symbol_text
from ....data.procedures import Closure, Procedure
from ....data.values import NIL, UNASSIGNED, Pair, Value, Vector, cons, intern, make_list
from ....syntax.core import Const, Lambda, walk
from ....syntax.datum import base_symbol, plain
from ...running.sandbox import Outside
from ...running.session import Session
from .parsing import Parser
from .terms import Term, Wrapped, as_one_procedure, fresh, literal, name, substitute_in

_DEEPEST_CLOSURES = 100


class Definitions:
    def __init__(self, session: Session) -> None:
        self.runtime = session.runtime
        self.parser = Parser(session.runtime.globals)
        self.lifted: dict[str, Term | None] = {}  # None until the definition has been reached.
        self.replacing: set[str] = set()  # Those that stand for a parameter once a define has replaced it.
        # Expanding code makes a cell for each global name in it, bound or not. No lifted name may pass for one.
        self._mentioned = {symbol_text(each.name) for each in self.runtime.globals.cells}
        self._lambdas: dict[Closure, Term] = {}
        self._depth = 0
        self._names: dict[Closure, str] = {}
        self._wrapped: dict[object, Wrapped] = {}

    def global_value(self, text: str) -> Value:
        return self.runtime.globals.cell(self.parser.symbols.get(text) or intern(text)).value

    def is_builtin(self, text: str) -> bool:
        """Whether the name still means the built-in."""
        return self.global_value(text) is self.runtime.builtin(text)

    def free_name(self, wanted: str, avoid: Collection[str]) -> str:
        """The name wanted, unless that means something else."""

        def is_taken(text: str) -> bool:
            cell = self.runtime.globals.cell(self.parser.symbols.get(text) or intern(text))
            is_global = cell.value is not UNASSIGNED or cell.syntax is not None or text in self._mentioned
            return is_global or text in self.lifted or text in avoid

        return fresh(wanted, is_taken) if is_taken(wanted) else wanted

    def reserve(self, wanted: str, avoid: Collection[str] = ()) -> str:
        """A name for a lifted definition."""
        chosen = self.free_name(wanted, avoid)
        self.lifted[chosen] = None
        return chosen

    def meaning(self, text: str) -> Term | None:
        if text in self.lifted:
            return self.lifted[text]
        value = self.global_value(text)
        return None if value is UNASSIGNED else literal(value)

    def as_term(self, value: Value) -> Term:
        """A procedure goes by its name where it has one."""
        if type(value) is Wrapped or not isinstance(value, Procedure):
            return literal(value)
        is_users = type(value) is Closure and not value.code.scope.builtin
        text = value.code.name if type(value) is Closure else getattr(getattr(value, "signature", None), "name", "")
        if text and text not in self.lifted and self.global_value(text) is value:
            return name(text)
        if not is_users:
            return literal(value)
        assert type(value) is Closure
        if not text:
            return self.lambda_of(value)
        if value not in self._names:
            self._names[value] = self.reserve(text)
            self.lifted[self._names[value]] = literal(value)
        return name(self._names[value])

    def lambda_of(self, closure: Closure) -> Term:
        """The closure's text, with the values in its frames put in place of their names."""
        if closure not in self._lambdas:
            code = closure.code
            if code.scope.top is not self.runtime.globals:
                raise Outside(
                    f"{code.name or 'This procedure'} comes from a library, which substitution does not cover"
                )
            if code.optional or code.is_mu:
                raise Outside(f"{'mu' if code.is_mu else 'An optional parameter'} is outside the substitution model")
            if self._depth > _DEEPEST_CLOSURES:
                raise LimitError(
                    f"Written out, this procedure would pass the limit of {_DEEPEST_CLOSURES} nested lambdas"
                )
            self._lambdas[closure] = literal(closure)  # For a closure that its own frame holds without a name.
            symbols = [base_symbol(each) for each in code.scope.variables][: code.scope.parameters]
            formals = make_list(symbols[: code.required], symbols[-1] if code.rest else NIL)
            local = _local_values(closure.frame)
            term = self.parser.procedure(formals, _written_body(code), frozenset(local))
            for text in term.free & local.keys():
                if local[text] is UNASSIGNED:
                    raise Outside(f"This procedure uses {text}, whose define never ran, so there is nothing to put")
            self._depth += 1
            values = {text: self.as_term(local[text]) for text in sorted(term.free) if text in local}
            self._depth -= 1
            self._lambdas[closure] = replace(substitute_in(term, values, []), identity=closure)
        return self._lambdas[closure]

    def as_value(self, term: Term) -> Value:
        """A finished term as something that a built-in can take."""
        found = as_one_procedure((self.meaning(term.detail) or term) if term.kind == "name" else term)
        if found.kind in ("value", "builtin"):
            return found.detail if found.kind == "value" else self.runtime.builtin(found.detail)
        if type(found.identity) is Closure:
            return found.identity
        if found.identity not in self._wrapped:
            self._wrapped[found.identity] = Wrapped()
            self._wrapped[found.identity].term = term if term.kind == "name" else found
        return self._wrapped[found.identity]


def _has_alias(datum: Value) -> bool:
    todo, seen = [datum], set()
    for each in todo:
        if isinstance(each, Pair) and each not in seen:
            seen.add(each)
            todo += (each.car, each.cdr)
    return any(type(each) is Alias for each in todo)


def _written_body(code: Lambda) -> list[Value]:
    """The body as data, in which each constant is the very object that the procedure gives."""
    around = list(code.scope.chain())
    names = make_list([each for scope in around for each in scope.variables])
    # Written out, a macro's names would pass for the user's, and a local macro for a procedure.
    if any(scope.macros for scope in around[1:]) or _has_alias(
        cons(names, make_list([form.datum for form in code.written_body]))
    ):
        raise Outside(
            f"{code.name or 'This procedure'} is made by a macro or uses a local one, which substitution does not cover"
        )
    constants = {}
    for node in walk(code.body):
        if type(node) is Const and node.form and type(node.value) in (Pair, Vector):
            datum = node.form.datum
            if isinstance(datum, Vector):
                constants[datum] = node.value
            elif datum.car is intern("quote"):
                constants[datum.cdr.car] = node.value
    return [plain(form.datum, constants) for form in code.written_body]


def _local_values(frame: Frame) -> dict[str, Value]:
    values: dict[str, Value] = {}
    while frame[PARENT] is not None:
        if frame[SCOPE].visible:
            for symbol, variable in frame[SCOPE].variables.items():
                values.setdefault(symbol_text(symbol.name), frame[variable.slot])
        frame = frame[PARENT]
    return values
