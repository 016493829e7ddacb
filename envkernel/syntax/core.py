"""The core tree: all that the machine and the compiler have to know.

A node's `form` is the code that the user wrote for it, and `rule` names that kind of code. Nodes
that the expander adds have neither, so no view shows them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple
from weakref import WeakSet

from ..data.atoms import symbol_text
from ..data.frames import Scope, Toplevel
from ..data.heap import holds_others
from ..data.printer import to_text
from ..data.procedures import Code, Signature, needs_machine
from ..data.source import Span
from ..data.values import DEFAULT_OBJECT, UNSPECIFIED, Label, Symbol, Value
from .datum import Form, base_symbol


class Expansion(NamedTuple):
    """A use of a macro, and the code that it gave."""

    use: Form
    result: Form
    is_builtin: bool


class Node:
    expansions: tuple[Expansion, ...] = ()  # Those of the user's macros that led to this node, in order.
    form: Form | None = None
    span: Span | None = None  # Where an error here is reported. Added nodes have one too.
    rule = ""
    remainders: dict[int, Compilable] | None = None  # The compiler's, by how far the node has got.

    def children(self) -> Sequence[Node]:
        return ()


class Const(Node):
    def __init__(self, value: Value) -> None:
        self.value = value


class Ref(Node):
    """A name, to be looked up by rule 2.

    A name from a macro's template must miss the bindings made between the macro and its use:
    it passes over the first `skip` bindings that it meets, and ends at its own top level.
    """

    def __init__(self, name: Symbol, scope: Scope, skip: int = 0, top: Toplevel | None = None) -> None:
        self.name = name
        self.scope = scope
        self.position = scope.position
        self.skip = skip
        self.top = top or scope.top


class Assign(Node):
    """`set!`, or with `defines`, `define`."""

    def __init__(self, target: Ref, value: Node, defines: bool) -> None:
        self.target = target
        self.value = value
        self.defines = defines
        self.gives_old = False  # Whether its value is the one that it replaces, and not `result`.
        self.result = base_symbol(target.name) if defines else UNSPECIFIED

    def children(self) -> Sequence[Node]:
        return (self.value,)


class If(Node):
    """Without `then`, a true test is itself the value, as in `or`."""

    def __init__(self, test: Node, then: Node | None, otherwise: Node) -> None:
        self.test = test
        self.then = then
        self.otherwise = otherwise

    def children(self) -> Sequence[Node]:
        return (self.test, self.then, self.otherwise) if self.then else (self.test, self.otherwise)


class Begin(Node):
    def __init__(self, parts: list[Node]) -> None:
        self.parts = parts

    def children(self) -> Sequence[Node]:
        return self.parts


class Gathering(Node):
    """Evaluates its `parts`, in the `order` given, before it does anything with them."""

    backwards = False

    def __init__(self, parts: list[Node]) -> None:
        self.parts = self.order = parts

    def turn_round(self) -> None:
        self.order = self.parts[::-1]
        self.backwards = True


class Call(Gathering):
    """`parts` is the operator and then the operands."""

    may_be_plain = True  # Until it has once turned out to need the machine.

    def children(self) -> Sequence[Node]:
        return self.parts


class Let(Gathering):
    """Evaluates `parts`, then the body in a new frame that binds them."""

    def __init__(self, scope: Scope, parts: list[Node], body: Node) -> None:
        super().__init__(parts)
        self.scope = scope
        self.body = body

    def children(self) -> Sequence[Node]:
        return (*self.parts, self.body)


class Compilable(Code):
    """Code that the machine runs until it is hot. Then `run` is its compiled form."""

    # What a call of a built-in written in Scheme keeps of its caller, for error reports: "frame", "place" or nothing.
    keeps = ""
    traced = False
    is_element = False  # Whether it is the delayed first part of Racket's `stream-cons`.
    is_mu = False  # Whether its frames' parent is the caller's frame.

    def __init__(self, scope: Scope, body: Node) -> None:
        super().__init__()
        self.scope = scope
        self.body = body
        self.heat = 0
        self.setbacks = 0
        self.callers: WeakSet[Any] | None = None  # Compiled code that calls `run` directly.

    def install(self, run: Callable[..., Value]) -> None:
        for caller in self.callers or ():
            caller.link(self, run)
        self.run = run

    def install_hop(self, hop: Callable[..., Value] | None) -> None:
        self.hop = hop
        setattr(self, f"hop{self.scope.parameters}", hop)

    def discard_compiled(self) -> None:
        self.install(needs_machine)
        if self.hop:
            self.install_hop(None)
        self.heat = 0


class Lambda(Node, Compilable):
    """Also the code of each procedure that it makes. `optional` counts all keyword parameters too."""

    def __init__(
        self, scope: Scope, rest: bool, body: Node, written_body: Sequence[Form] = (), optional: int = 0
    ) -> None:
        Compilable.__init__(self, scope, body)
        self.rest = scope.rest = rest
        self.optional = optional
        self.required = scope.parameters - rest - optional
        self.written_body = written_body
        self.name = ""

    def children(self) -> Sequence[Node]:
        return (self.body,)

    def accepts(self, arguments: Sequence[Value]) -> bool:
        if self.scope.keywords:
            return self.in_order(arguments) is not None
        extra = len(arguments) - self.required
        return extra == 0 or (extra > 0 and (self.rest or extra <= self.optional))

    def in_order(self, arguments: Sequence[Value]) -> list[Value] | None:
        """For a lambda with keywords: a value for each parameter and then the rest, or None if they do not fit."""
        plain, labelled = split_keywords(arguments)
        given = dict(labelled)
        keywords = self.scope.keywords
        places = self.required + self.optional - len(keywords)
        if len(given) < len(labelled) or len(plain) < self.required or (len(plain) > places and not self.rest):
            return None
        if any(each.is_required and each.label not in given for each in keywords):
            return None
        values = [given.pop(each.label, DEFAULT_OBJECT) for each in keywords]
        plain += [DEFAULT_OBJECT] * (places - len(plain))
        return None if given else [*plain[:places], *values, *plain[places:]]

    def set_name(self, name: Symbol) -> None:
        self.name = self.scope.label = symbol_text(name.name)

    @cached_property
    def parameters(self) -> str:
        scope = self.scope
        names = [scope.as_written(name, symbol_text(name.name)) for name in scope.variables][: scope.parameters]
        if self.optional > len(scope.keywords):
            names.insert(self.required, "#!optional")
        if self.rest and len(names) == 1:
            return names[0]
        return f"({' '.join([*names[:-1], '.', names[-1]] if self.rest else names)})"

    @cached_property
    def signature(self) -> Signature:
        """How a built-in written in Scheme describes itself. The catalogue sets this for those that have names."""
        most = None if self.rest else self.required
        return Signature("", self.parameters.strip("()") if most is not None else "argument ...", self.required, most)

    @cached_property
    def constants(self) -> tuple[Value, ...]:
        """The data in its text, which `eval` or mutation can make hold a procedure."""
        if self.scope.builtin:
            return ()
        values = [node.value for node in walk(self.body) if type(node) is Const and node.form]
        return tuple(value for value in values if holds_others(value))

    @cached_property
    def free_names(self) -> tuple[str, ...]:
        """The names in its text that nothing inside it binds, in any place."""
        nodes = list(walk(self))
        bound = {name.name for node in nodes if isinstance(node, Lambda | Let | Loop) for name in node.scope.variables}
        refs = [node.target if isinstance(node, Assign) else node for node in nodes]
        return tuple(sorted(map(symbol_text, {ref.name.name for ref in refs if isinstance(ref, Ref)} - bound)))

    @cached_property
    def body_text(self) -> str:
        """All that one macro use expands into has that use's position, and so stands for it once."""
        forms = list({form.span or id(form): form for form in self.written_body}.values())
        text = ""
        for form, before in zip(forms, [None, *forms], strict=False):
            if before:
                one_line = (
                    before.span and form.span and before.span.line == form.span.line and "\n" not in form.span.text
                )
                text += " " if one_line else "\n"
            text += text_of(form)
        return text


class Loop(Node):
    """The operator of a named `let` or `do`: a procedure, made in a new frame that binds its name."""

    def __init__(self, scope: Scope, procedure: Lambda) -> None:
        self.scope = scope
        self.procedure = procedure

    def children(self) -> Sequence[Node]:
        return (self.procedure,)


class TheEnvironment(Node):
    pass


def split_keywords(arguments: Sequence[Value]) -> tuple[list[Value], list[tuple[Label, Value]]]:
    """The plain arguments, and each keyword with the argument after it."""
    plain = []
    labelled = []
    rest = iter(arguments)
    for each in rest:
        following = next(rest, None) if type(each) is Label else None
        if following is None:
            plain.append(each)
        else:
            labelled.append((each, following))
    return plain, labelled


def walk(root: Node) -> Iterator[Node]:
    todo = [root]
    while todo:
        node = todo.pop()
        yield node
        todo += node.children()


def text_of(form: Form) -> str:
    return form.span.dedented if form.span else to_text(form.datum, limit=2000)
