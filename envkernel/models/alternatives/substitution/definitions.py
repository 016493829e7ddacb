"""The names that a term may use freely: the notebook's, and local definitions once they have been lifted out."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from ....data.atoms import symbol_text
from ....data.errors import LimitError
from ....data.frames import PARENT, SCOPE, Alias, Frame
from ....data.procedures import Closure, Procedure, is_compound
from ....data.values import (
    FALSE,
    NIL,
    TRUE,
    UNASSIGNED,
    Pair,
    Promise,
    Value,
    Vector,
    cons,
    intern,
    is_delayed_element,
    make_list,
    make_promise,
)
from ....syntax.core import Const, Lambda, walk
from ....syntax.datum import base_symbol, plain
from ...running.sandbox import Outside
from ...running.session import Session
from .parsing import Parser
from .terms import Term, Wrapped, as_one_procedure, fresh, literal, name, substitute_in

_DEEPEST_CLOSURES = 100
_LONGEST_STREAM = 24


class Definitions:
    def __init__(self, session: Session, shortens: bool) -> None:
        self.shortens = shortens  # Only where a stream's first part is evaluated, and its names are not a lambda's.
        self.runtime = session.runtime
        self.parser = Parser(session.runtime.globals)
        self.journal = session.machine.journal
        self._lazy: dict[object, Value] = {}  # The promise or stream for each delayed term's identity.
        self._terms: dict[Value, Term] = {}  # And the other way round.
        self._streams: dict[Promise, Pair] = {}  # Whose first element each promise is.
        self.lifted: dict[str, Term | None] = {}  # None until the definition has been reached.
        self.first_names: dict[str, str] = {}  # What each of those was called in the program.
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
        self.first_names[chosen] = wanted
        return chosen

    def meaning(self, text: str) -> Term | None:
        if text in self.lifted:
            return self.lifted[text]
        value = self.global_value(text)
        return None if value is UNASSIGNED else literal(value)

    def as_term(self, value: Value) -> Term:
        """A procedure goes by its name where it has one."""
        if type(value) in (Pair, Promise) and value in self._terms:
            return self.shortened(self._terms[value])
        if type(value) is Wrapped or not isinstance(value, Procedure):
            return literal(value)
        is_users = is_compound(value)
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

    def shortened(self, term: Term) -> Term:
        """A long stream is written as its value, `{3 ...}`. Each copy of its text would double a sieve's."""
        is_long = term.kind == "cons-stream" and term.size > _LONGEST_STREAM and term.identity is not None
        return literal(self.as_value(term)) if is_long and self.shortens else term

    def lambda_of(self, closure: Closure) -> Term:
        """The closure's text, with the values in its frames put in place of their names."""
        if closure not in self._lambdas:
            code = closure.code
            if code.optional or code.is_mu:
                raise Outside(
                    f"{'mu' if code.is_mu else 'An optional or keyword parameter'} is outside the substitution model"
                )
            if self._depth > _DEEPEST_CLOSURES:
                raise LimitError(
                    f"Written out, this procedure would pass the limit of {_DEEPEST_CLOSURES} nested lambdas"
                )
            self._lambdas[closure] = literal(closure)  # For a closure that its own frame holds without a name.
            symbols = [base_symbol(each) for each in code.scope.variables][: code.scope.parameters]
            formals = make_list(symbols[: code.required], symbols[-1] if code.rest else NIL)
            local = _local_values(closure.frame)
            top = code.scope.top
            parser = self.parser if top is self.runtime.globals else Parser(top)
            term = parser.procedure(formals, _written_body(code), frozenset(local))
            if parser is not self.parser:  # A name in another file means what it does there.
                local |= {text: top.cell(parser.symbols[text]).value for text in term.free - local.keys()}
            for text in term.free & local.keys():
                if local[text] is UNASSIGNED:
                    raise Outside(f"This procedure uses {text}, whose define never ran, so there is nothing to put")
            self._depth += 1
            values = {text: self.as_term(local[text]) for text in sorted(term.free) if text in local}
            self._depth -= 1
            self._lambdas[closure] = replace(substitute_in(term, values, []), identity=closure)
        return self._lambdas[closure]

    def term_in(self, frame: Frame, datum: Value) -> Term:
        """An expression, with the values in a local frame's chain put in place of their names."""
        local = {text: value for text, value in _local_values(frame).items() if value is not UNASSIGNED}
        term = self.parser.procedure(NIL, [datum], frozenset(local)).parts[0] if local else self.parser.term(datum)
        return substitute_in(term, {text: self.as_term(local[text]) for text in sorted(term.free & local.keys())}, [])

    def as_value(self, term: Term) -> Value:
        """A finished term as something that a built-in can take."""
        found = as_one_procedure((self.meaning(term.detail) or term) if term.kind == "name" else term)
        if found.kind in ("value", "builtin"):
            return found.detail if found.kind == "value" else self.runtime.builtin(found.detail)
        if found.kind in ("delay", "cons-stream"):
            return self._lazy.get(found.identity) or self._made_lazy(found)
        if type(found.identity) is Closure:
            return found.identity
        if found.identity not in self._wrapped:
            self._wrapped[found.identity] = Wrapped()
            self._wrapped[found.identity].term = term if term.kind == "name" else found
        return self._wrapped[found.identity]

    def _made_lazy(self, term: Term) -> Value:
        promise = make_promise(FALSE, None)
        value = self._lazy[term.identity] = (
            promise if term.kind == "delay" else cons(self.as_value(term.parts[0]), promise)
        )
        self._terms[promise] = Term("delay", term.parts[-1:], detail=term.detail is True, identity=promise)
        self._terms[value] = term
        self._lazy[promise] = promise
        return value

    def is_made_here(self, value: Value) -> bool:
        """Whether it is a promise or a stream whose rest is only a term, which the machine could not force."""
        promise = value.cdr if type(value) is Pair else value
        return type(promise) is Promise and promise in self._terms

    def delayed_element(self, stream: Pair) -> Promise | None:
        """The promise that Racket's `stream-cons` has put in the place of the first element."""
        first = stream.car
        if type(first) is not Promise or not (
            self._terms[first].detail if first in self._terms else is_delayed_element(first)
        ):
            return None
        self._streams[first] = stream
        return first

    def delayed(self, promise: Promise) -> Term | None:
        """The expression of a promise that has not been forced, if the user wrote it."""
        if promise in self._terms:
            return self._terms[promise].parts[0]
        state = promise.keeper.state
        thunk = promise.held
        return self.lambda_of(thunk).parts[0] if state is FALSE and not thunk.code.scope.builtin else None

    def remember(self, promise: Promise, term: Term) -> Term:
        """The value of a promise whose expression has come to `term`, unless that has forced it meanwhile."""
        if self.journal and not promise.is_forced:
            keeper = promise.keeper
            self.journal.protect(keeper)
            keeper.state, keeper.content = TRUE, self.as_value(term)
            if promise in self._streams:
                self.journal.protect(self._streams[promise])
                self._streams[promise].car = keeper.content
        return self.as_term(promise.held)

    def text_of(self, text: str) -> Term | None:
        """The lambda that a name stands for, if it is one of the user's procedures."""
        meaning = self.meaning(text)
        value = meaning.detail if meaning and meaning.kind == "value" else None
        if is_compound(value):
            try:
                return self.lambda_of(value)
            except Outside:
                self._lambdas.pop(value, None)
        return meaning if meaning and meaning.kind == "lambda" else None

    def is_recursive(self, text: str) -> bool:
        """Whether its lambda names it, perhaps through other procedures."""
        seen: set[str] = set()
        todo = [text]
        for each in todo:
            free = found.free if (found := self.text_of(each)) else frozenset()
            todo += free - seen
            seen |= free
        return text in seen


def _has_alias(datum: Value) -> bool:
    todo = [datum]
    seen = set()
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
