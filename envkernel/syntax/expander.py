"""Forms to the core tree. Syntax is checked here, so that evaluation can stay plain.

Hygiene works by renaming: each use of a macro wraps the names of its template in fresh aliases.
An alias that nothing binds means what its original meant where the macro was defined.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

from ..data.collector import collector_paused
from ..data.dialects import DEFAULT
from ..data.errors import FormError, LimitError, Stop
from ..data.frames import Alias, Keyword, Scope, Toplevel
from ..data.limits import Limits
from ..data.source import Span
from ..data.stack import with_room
from ..data.values import NIL, UNSPECIFIED, Pair, Symbol, Value
from .core import Assign, Begin, Call, Const, Expansion, Gathering, Lambda, Node, Ref
from .datum import Form, base_symbol, plain, proper

_PYTHON_FRAMES_PER_LEVEL = 10
_MOST_EXPANSIONS = 20  # Kept for one node, of a macro that keeps expanding into itself.
G = TypeVar("G", bound=Gathering)


class Use(NamedTuple):
    """One use of a special form: the whole of it, the forms after the keyword, and where it stands."""

    special: Special
    form: Form
    parts: list[Form]
    scope: Scope

    def error(self, problem: str = "", at: Form | None = None) -> FormError:
        name = self.special.name
        message = f"{name}: {problem or 'this does not have the right shape'}"
        return FormError(message, span=(at or self.form).span, hint=f"The shape is {self.special.shape}.")


@dataclass(eq=False)
class Special(Keyword):
    """A built-in keyword. A definition's `declare` names what it binds before any of the body is expanded."""

    name: str
    shape: str
    doc: str
    least: int
    most: int | None
    expand: Callable[[Expander, Use], Node]
    declare: Callable[[Expander, Use], list[Symbol]] | None = None
    splice: Callable[[Expander, Use], list[Form]] | None = None


class Transformer(Keyword, ABC):
    """A macro. `form` is the code that made it."""

    form: Form
    is_builtin = False

    @abstractmethod
    def expand(self, expander: Expander, form: Form, scope: Scope) -> Form: ...


def resolve(name: Symbol, scope: Scope) -> tuple[Symbol, Scope]:
    """The scope that binds an identifier, and the name that it has there."""
    while True:
        here = scope
        while here.parent is not None:
            if name in here.variables or name in here.macros:
                return name, here
            here = here.parent
        if not isinstance(name, Alias):
            return name, here.top.borrowed.get(name, here)
        scope = name.home
        name = name.original


def meaning(datum: Value, scope: Scope) -> Keyword | None:
    """The special form or macro that `datum` names, if it names one."""
    if not isinstance(datum, Symbol):
        return None
    name, home = resolve(datum, scope)
    return home.macros.get(name) if home.parent else home.top.cell(name).syntax


def is_keyword(datum: Value, word: str, scope: Scope) -> bool:
    """Whether `datum` is `else`, `=>` or the like, and not a local variable of that name."""
    return isinstance(datum, Symbol) and datum.name == word and resolve(datum, scope)[1].parent is None


def reference(identifier: Symbol, scope: Scope) -> Ref:
    name, home = resolve(identifier, scope)
    skip = 0
    if name is not identifier:
        for between in scope.chain():
            if between.origin is home.origin:
                break
            skip += name in between.variables
    return Ref(name, scope, skip, home.top)


def sequence(nodes: list[Node]) -> Node:
    return Begin(nodes) if len(nodes) > 1 else nodes[0] if nodes else Const(UNSPECIFIED)


class Surroundings(Protocol):
    """What expanding needs of the interpreter."""

    def builtin(self, name: str, layer: str = "") -> Value:
        """A built-in's value, whatever the user has redefined."""

    def layer(self, name: str) -> Toplevel: ...
    def has_library(self, name: Value) -> bool: ...
    def call(self, procedure: Value, arguments: Sequence[Value]) -> Value: ...


class Expander:
    """Expands one top-level form."""

    def __init__(self, limits: Limits, around: Surroundings) -> None:
        self.limits = limits
        self.around = around
        self.dialect = DEFAULT
        self._depth = 0
        self._work = 0
        self._expansions: dict[int, tuple[Form, tuple[Expansion, ...]]] = {}  # By the `id` of the form that they gave.

    @collector_paused()
    def toplevel(self, form: Form, scope: Scope) -> Node | list[Form]:
        """The form's tree, or the forms inside a `begin`, which must each run before the next is expanded."""
        top = scope.top
        source = form.span.source if form.span else None
        self.dialect = (source and source.dialect) or top.dialect
        borrowed = top.borrowed
        try:
            top.borrowed = source.borrowed if source else {}
            return with_room(self.limits.nesting * _PYTHON_FRAMES_PER_LEVEL, self._toplevel, form, scope)
        except RecursionError:
            raise self._too_deep(form.span) from None
        except Stop as error:
            error.span = error.span or form.span
            raise
        finally:
            top.borrowed = borrowed

    def _toplevel(self, form: Form, scope: Scope) -> Node | list[Form]:
        expanded, use = self._head(form, scope)
        if use and use.special.splice:
            return self._spliced(use)
        node = self.expand(expanded, scope)
        if not scope.builtin:
            node.form = form
        return node

    def _spliced(self, use: Use) -> list[Form]:
        assert use.special.splice
        inner = use.special.splice(self, use)
        self.charge(1, use.form.span)
        if inner:
            self._note_expansions(inner[0], self._take_expansions(use.form))
        return inner

    def _note_expansions(self, form: Form, expansions: tuple[Expansion, ...]) -> None:
        if expansions:
            self._expansions[id(form)] = (form, expansions[:_MOST_EXPANSIONS])

    def _take_expansions(self, form: Form) -> tuple[Expansion, ...]:
        return self._expansions.pop(id(form), (form, ()))[1]

    def charge(self, work: int, span: Span | None) -> None:
        """Count work done for macros, and stop it when there seems no end."""
        self._work += work
        if self._work > self.limits.expansion:
            hint = "Does the macro have a rule that ends its recursion? See also %limits."
            raise LimitError("This macro use keeps expanding and does not seem to end", span, hint)

    def _too_deep(self, span: Span | None) -> LimitError:
        hint = "A macro that always expands into another use of itself does this. See also %limits."
        return LimitError(f"This code is nested more than {self.limits.nesting:,} levels deep", span, hint)

    def _head(self, form: Form, scope: Scope) -> tuple[Form, Use | None]:
        """Expand macro uses until the form is something else, and see whether that is a special form."""
        while isinstance(form.datum, Pair) and (found := meaning(form.datum.car, scope)):
            if type(found) is Special:
                parts = proper(form)
                use = Use(found, form, (parts or [])[1:], scope)
                if parts is None or len(use.parts) < found.least:
                    raise use.error("a part is missing" if parts else "")
                if found.most is not None and len(use.parts) > found.most:
                    raise use.error("there are too many parts", use.parts[found.most])
                return form, use
            assert isinstance(found, Transformer)
            result = found.expand(self, form, scope)
            own = () if _is_internal(form) else (Expansion(form, result, found.is_builtin),)
            self._note_expansions(result, self._take_expansions(form) + own)
            form = result
        return form, None

    def expand(self, form: Form, scope: Scope) -> Node:
        self._depth += 1
        if self._depth > self.limits.nesting:
            raise self._too_deep(form.span)
        if self._work:
            self.charge(1, form.span)
        try:
            expanded, use = self._head(form, scope)
            node = use.special.expand(self, use) if use else self._plain(expanded, scope)
        except Stop as error:
            error.span = error.span or form.span
            raise
        self._depth -= 1
        if not scope.builtin:
            if node.form and use:  # As in (begin x): the inner form is a step of its own.
                node = Begin([node])
            expansions = self._take_expansions(expanded)
            if expansions:
                node.expansions = tuple(each for each in expansions if not each.is_builtin)
            node.form = None if _is_internal(form) and not expansions else form
            node.span = form.span
            node.rule = use.special.name if use else _RULES[type(node)]
        return node

    def expand_all(self, forms: list[Form], scope: Scope) -> list[Node]:
        return [self.expand(form, scope) for form in forms]

    def _plain(self, form: Form, scope: Scope) -> Node:
        datum = form.datum
        if isinstance(datum, Symbol):
            if found := meaning(datum, scope):
                if datum.name == "...":
                    raise FormError("... stands where an expression should")
                hint = f"The shape is {found.shape}." if type(found) is Special else ""
                raise FormError(f"{datum.name} is a keyword, not a variable, so it has no value", hint=hint)
            return reference(datum, scope)
        if datum is NIL and not self.dialect.quotes_nil:
            raise FormError("() is not an expression", hint="Write '() for the empty list.")
        if not isinstance(datum, Pair):
            return Const(plain(datum))
        parts = proper(form)
        if parts is None:
            raise FormError("A call must be a plain list, without a dot")
        return self.in_order(Call(self.expand_all(parts, scope)))

    def in_order(self, node: G) -> G:
        """`node`, evaluating its parts in the dialect's order."""
        if self.dialect.backwards:
            node.turn_round()
        return node

    def call(self, name: str, operands: list[Node], at: Form, layer: str = "") -> Node:
        """A call of a built-in that the user did not write."""
        node = Call([Const(self.around.builtin(name, layer)), *operands])
        node.span = at.span
        return node

    def thunk(self, scope: Scope, build: Callable[[Scope], Node]) -> Lambda:
        """Code to run later, in a frame that no view shows."""
        inner = Scope(scope, "hidden")
        return Lambda(inner, False, build(inner))

    def define(self, name: Symbol, value: Node, use: Use) -> Node:
        """Rule 5: bind `name` in the current frame."""
        scope = use.scope
        while scope.kind == "hidden" and scope.parent:
            scope = scope.parent
        if scope.parent is None or scope.private:
            name = base_symbol(name)
            scope.macros.pop(name, None)
        elif name not in scope.variables or use.form.datum is not scope.defining:
            scope.add_definition(name).assigned = True
        elif type(value) is Lambda:
            scope.variables[name].procedure = value
        node = Assign(Ref(name, use.scope), value, defines=True)
        node.span = use.form.span
        return node

    def _flatten(self, forms: list[Form], scope: Scope) -> list[tuple[Form, list[Symbol]]]:
        """The forms of a body with each `begin` opened, and the names that each one defines."""
        found: list[tuple[Form, list[Symbol]]] = []
        todo = forms[::-1]
        while todo:
            form, use = self._head(todo.pop(), scope)
            if use and use.special.splice:
                todo += reversed(self._spliced(use))
                continue
            names = use.special.declare(self, use) if use and use.special.declare else []
            for name in names:
                scope.macros.pop(name, None)
                scope.add_definition(name)
            found.append((form, names))
        return found

    def body(self, forms: list[Form], scope: Scope) -> Node:
        """Rule 10: find all of a body's definitions first, wherever they stand, then expand it."""
        items = self._flatten(forms, scope)
        for index, (_, names) in enumerate(items, scope.position + 1):
            for name in names:
                scope.variables[name].ready_at = min(scope.variables[name].ready_at, index)
        # Nothing runs between definitions of procedures, so each may count on all that adjoin it.
        positions = [scope.position + len(items)] * (len(items) + 1)
        for index in reversed(range(len(items))):
            if _defines_procedure(items[index][0], scope):
                positions[index] = positions[index + 1]
            else:
                positions[index] = scope.position + index
        nodes = []
        for (form, names), position in zip(items, positions, strict=False):
            scope.position = position
            scope.defining = form.datum if names else None
            nodes.append(self.expand(form, scope))
        return sequence(nodes)


_RULES = {Const: "constant", Ref: "variable", Call: "application"}


def _is_internal(form: Form) -> bool:
    """Whether a built-in macro made it up, so that the user would not know it."""
    head = form.datum.car if isinstance(form.datum, Pair) else form.datum
    return isinstance(head, Alias) and head.home.builtin


def _defines_procedure(form: Form, scope: Scope) -> bool:
    if _keyword_of(form.datum, scope) != "define":
        return False
    target = form.datum.cdr.car
    rest = form.datum.cdr.cdr
    return isinstance(target, Pair) or (rest is not NIL and _keyword_of(rest.car, scope) == "lambda")


def _keyword_of(datum: Value, scope: Scope) -> str:
    found = meaning(datum.car, scope) if isinstance(datum, Pair) else None
    return found.name if type(found) is Special else ""
