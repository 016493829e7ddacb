"""Forms that act while expanding: macro definitions, `include`, `cond-expand` and libraries."""

from __future__ import annotations

from ...data.errors import FormError
from ...data.files import beside, read_source
from ...data.frames import Keyword, Scope
from ...data.procedures import make_closure
from ...data.values import UNASSIGNED, Pair, String, Symbol, Value, Vector
from ..core import Const, Lambda, Node
from ..datum import Form, plain, proper
from ..expander import Expander, Special, Transformer, Use, meaning, sequence
from ..reader import read_all
from ..rules import Macro
from .basic import make_lambda
from .binding import bindings_in
from .registry import finish_in_place, list_in, name_in, special

FEATURES = ("r7rs", "envkernel", "exact-closed", "exact-complex", "full-unicode", "ieee-float", "ratios", "srfi-216")
_COST_OF_A_FILE = 1000
_COST_OF_A_CALL = 20


def _transformer(use: Use, form: Form, scope: Scope) -> Keyword:
    if known := meaning(form.datum, scope):
        return known
    parts = proper(form) or []
    keyword = meaning(parts[0].datum, scope) if len(parts) > 1 else None
    if type(keyword) is not Special or keyword.name != "syntax-rules":
        raise use.error("a macro is made with (syntax-rules (literal ...) (pattern template) ...)", form)
    return Macro(Use(keyword, form, parts[1:], scope))


def _bind_macro(expander: Expander, use: Use) -> list[Symbol]:
    return _bind(name_in(use, use.parts[0]), _transformer(use, use.parts[1], use.scope), use.scope)


def _bind(name: Symbol, macro: Keyword, scope: Scope) -> list[Symbol]:
    if scope.parent:
        (scope.parent if scope.is_for_eval else scope).macros[name] = macro
    else:
        scope.top.define(plain(name), UNASSIGNED, macro)
    return []


@special("(define-syntax name (syntax-rules ...))", "Defines a macro.", 2, 2, declare=_bind_macro)
def _define_syntax(expander: Expander, use: Use) -> Node:
    _bind_macro(expander, use)
    return Const(plain(use.parts[0].datum))


class _Procedural(Transformer):
    """A macro that is a procedure from code to code. It sees only the top level, and is not hygienic."""

    def __init__(self, procedure: Value, form: Form) -> None:
        self.procedure = procedure
        self.form = form

    def expand(self, expander: Expander, form: Form, scope: Scope) -> Form:
        parts = proper(form)
        if parts is None:
            raise FormError("A macro use must be a plain list, without a dot")
        expander.charge(_COST_OF_A_CALL, form.span)
        return Form(expander.around.call(self.procedure, [plain(part.datum) for part in parts[1:]]), form.span)


def _macro_name(use: Use) -> Symbol:
    head = use.parts[0]
    return name_in(use, Form(head.datum.car, head.span) if isinstance(head.datum, Pair) else head)


def _bind_procedural(expander: Expander, use: Use) -> list[Symbol]:
    head = use.parts[0]
    top = use.scope.top
    if isinstance(head.datum, Pair):
        code: Node = make_lambda(expander, use, Form(head.datum.cdr, head.span), use.parts[1:], top)
    else:
        code = expander.expand(use.parts[1], top)
    if type(code) is not Lambda:
        raise use.error("expected a lambda", use.parts[1])
    code.set_name(_macro_name(use))
    return _bind(_macro_name(use), _Procedural(make_closure(code, top.frame), use.form), use.scope)


@special(
    "(define-macro (name parameter ...) body ...)",
    "Defines a macro whose body gives the code that a use stands for.",
    2,
    declare=_bind_procedural,
)
def _define_macro(expander: Expander, use: Use) -> Node:
    _bind_procedural(expander, use)
    return Const(plain(_macro_name(use)))


@special("(let-syntax ((name (syntax-rules ...)) ...) body ...)", "Defines macros for the body alone.", 2)
@special("(letrec-syntax ((name (syntax-rules ...)) ...) body ...)", "Like let-syntax; the macros see each other.", 2)
def _let_syntax(expander: Expander, use: Use) -> Node:
    inner = Scope(use.scope, use.special.name)
    home = inner if use.special.name == "letrec-syntax" else use.scope
    for name, form in bindings_in(use, use.parts[0]):
        inner.macros[name_in(use, name)] = _transformer(use, form, home)
    return finish_in_place(expander, use.parts[1:], inner)


@special("(syntax-error message datum ...)", "Reports an error as soon as it is expanded.", 1)
def _syntax_error(expander: Expander, use: Use) -> Node:
    message, *irritants = (plain(part.datum) for part in use.parts)
    if type(message) is not String:
        raise use.error("the message must be a string")
    raise FormError(message.text, *irritants)


def included(expander: Expander, use: Use) -> list[Form]:
    forms = []
    for part in use.parts:
        if type(part.datum) is not String:
            raise use.error("expected a file name in double quotes", part)
        expander.charge(_COST_OF_A_FILE, part.span)
        source = read_source(beside(part.datum.text, part.span.source if part.span else None))
        source.dialect = expander.dialect
        forms += read_all(source, expander.limits.nesting, fold_case=use.special.name == "include-ci")
    return forms


def _holds(expander: Expander, use: Use, requirement: Form) -> bool:
    if isinstance(requirement.datum, Symbol):
        return requirement.datum.name in (*FEATURES, "else")
    head, *parts = list_in(use, requirement, "a feature", 1)
    word = name_in(use, head).name
    if word in ("and", "or"):
        return (all if word == "and" else any)([_holds(expander, use, part) for part in parts])
    if word not in ("not", "library") or len(parts) != 1:
        raise use.error("expected a feature, or and, or, not or library", requirement)
    return not _holds(expander, use, parts[0]) if word == "not" else expander.around.has_library(plain(parts[0].datum))


def chosen(expander: Expander, use: Use) -> list[Form]:
    clauses = [list_in(use, clause, "a clause", 1) for clause in use.parts]
    return next((clause[1:] for clause in clauses if _holds(expander, use, clause[0])), [])


@special("(include file ...)", "Stands for the code in the files.", 1, splice=included)
@special("(include-ci file ...)", "Like include, reading names as lower case.", 1, splice=included)
@special("(cond-expand (feature form ...) ...)", "Stands for the first clause whose feature exists.", 0, splice=chosen)
def spliced(expander: Expander, use: Use) -> Node:
    assert use.special.splice
    return sequence(expander.expand_all(use.special.splice(expander, use), use.scope))


class Declaration(Vector):
    """Carries a use of `import` or `define-library`, unexpanded, to the built-in that performs it."""

    __slots__ = ()


@special("(import import-set ...)", "Binds what libraries export. The standard names need no import.", 1)
@special("(define-library (name ...) declaration ...)", "Defines a library with a top level of its own.", 1)
def _declaration(expander: Expander, use: Use) -> Node:
    if use.scope.parent:
        raise use.error("this can stand only at the top level")
    if use.special.name == "import" and all(type(part.datum) is String for part in use.parts):
        return sequence([expander.call("python-import", [Const(part.datum)], use.form) for part in use.parts])
    return expander.call(f"%{use.special.name}", [Const(Declaration([use]))], use.form)
