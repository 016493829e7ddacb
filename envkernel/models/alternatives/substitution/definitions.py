"""The names that a term may use freely: the notebook's, and local definitions once they have been lifted out."""

from __future__ import annotations

from ....data.errors import LimitError
from ....data.frames import PARENT, SCOPE, Frame
from ....data.printer import symbol_text
from ....data.procedures import Closure, Procedure
from ....data.values import NIL, UNASSIGNED, Value, intern, make_list
from ....syntax.datum import base_symbol, plain
from ...running.sandbox import Outside
from ...running.session import Session
from .parsing import Parser
from .terms import Term, Wrapped, fresh, literal, name, substitute_in

_DEEPEST_CLOSURES = 100


class Definitions:
    def __init__(self, session: Session) -> None:
        self.runtime = session.runtime
        self.parser = Parser(session.runtime.globals)
        self.lifted: dict[str, Term | None] = {}  # None until the definition has been reached.
        self.referred_to: set[str] = set()  # Global names in the procedures met so far.
        self._lambdas: dict[Closure, Term] = {}
        self._depth = 0
        self._names: dict[Closure, str] = {}
        self._wrapped: dict[object, Wrapped] = {}

    def global_value(self, text: str) -> Value:
        return self.runtime.globals.cell(self.parser.symbols.get(text) or intern(text)).value

    def reserve(self, wanted: str, avoid: set[str] | frozenset[str]) -> str:
        """A name for a lifted definition: the one wanted, unless that means something else."""

        def is_taken(text: str) -> bool:
            return text in self.lifted or text in avoid or self.global_value(text) is not UNASSIGNED

        chosen = fresh(wanted, is_taken) if is_taken(wanted) else wanted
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
            self._names[value] = self.reserve(text, self.referred_to)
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
            if self._depth > _DEEPEST_CLOSURES:
                raise LimitError(
                    f"Written out, this procedure would pass the limit of {_DEEPEST_CLOSURES} nested lambdas"
                )
            self._lambdas[closure] = literal(closure)  # For a closure that its own frame holds without a name.
            symbols = [base_symbol(each) for each in code.scope.variables][: code.scope.parameters]
            formals = make_list(symbols[: code.required], symbols[-1] if code.rest else NIL)
            local = _local_values(closure.frame)
            term = self.parser.procedure(formals, [plain(form.datum) for form in code.written_body], frozenset(local))
            self._depth += 1
            values = {text: self.as_term(local[text]) for text in sorted(term.free) if text in local}
            self._depth -= 1
            # A lifted definition must not pass for an unbound global of the same name.
            clashes = [text for text in term.free - local.keys() if text in self.lifted]
            values |= {text: Term("unbound", detail=text) for text in clashes}
            self._lambdas[closure] = substitute_in(term, values, [])
            self.referred_to |= term.free - local.keys()
        return self._lambdas[closure]

    def as_value(self, term: Term) -> Value:
        """A finished term as something that a built-in can take."""
        found = self.meaning(term.detail) if term.kind == "name" else term
        if found and found.kind in ("value", "builtin"):
            return found.detail if found.kind == "value" else self.runtime.builtin(found.detail)
        key = term.detail if term.kind == "name" else term
        if key not in self._wrapped:
            self._wrapped[key] = Wrapped()
            self._wrapped[key].term = term
        return self._wrapped[key]


def _local_values(frame: Frame) -> dict[str, Value]:
    values: dict[str, Value] = {}
    while frame[PARENT] is not None:
        for symbol, variable in frame[SCOPE].variables.items():
            if frame[SCOPE].visible and frame[variable.slot] is not UNASSIGNED:
                values.setdefault(symbol_text(symbol.name), frame[variable.slot])
        frame = frame[PARENT]
    return values
