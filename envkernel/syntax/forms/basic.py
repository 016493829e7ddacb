"""`quote`, `lambda`, `define`, `set!`, `begin` and their close kin."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ...data.errors import FormError
from ...data.frames import Cell, Scope
from ...data.values import DEFAULT_OBJECT, NIL, UNSPECIFIED, Pair, Symbol, intern
from ..core import Assign, Begin, Call, Const, If, Lambda, Node, Ref, TheEnvironment
from ..datum import Form, plain, source_list
from ..expander import Expander, Use, meaning, reference, resolve, sequence
from .parameters import parameters_in
from .registry import Temporary, formals_in, list_in, name_in, new_scope, special, with_temporary


@special("(quote datum)", "The datum itself, not evaluated. 'x is short for (quote x).", 1, 1)
def _quote(expander: Expander, use: Use) -> Node:
    return Const(plain(use.parts[0].datum))


def make_lambda(expander: Expander, use: Use, formals: Form, body: list[Form], parent: Scope) -> Lambda:
    names, rest, defaults, keywords = parameters_in(use, formals, expander.dialect)
    scope = new_scope(use, parent, "call", names, "lambda")
    scope.keywords = keywords
    optional = len(defaults) + sum(each.is_required for each in keywords)
    filling = [_default(expander, use, name, form, scope) for name, form in defaults if form]
    node = Lambda(scope, rest, sequence([*filling, expander.body(body, scope)]), body, optional)
    node.span = use.form.span
    return node


def _default(expander: Expander, use: Use, name: Form, default: Form, scope: Scope) -> Node:
    is_missing = expander.call("eq?", [Ref(name.datum, scope), Const(DEFAULT_OBJECT)], name)
    return If(is_missing, assignment(use, name, expander.expand(default, scope), scope), Const(UNSPECIFIED))


@special("(lambda (parameter ...) body ...)", "Makes a procedure: this code, with the current frame.", 2)
@special("(λ (parameter ...) body ...)", "Another spelling of lambda.", 2)
def _lambda(expander: Expander, use: Use) -> Node:
    return make_lambda(expander, use, use.parts[0], use.parts[1:], use.scope)


@special("(named-lambda (name parameter ...) body ...)", "A lambda whose procedure prints with a name.", 2)
def _named_lambda(expander: Expander, use: Use) -> Node:
    head = use.parts[0]
    if not isinstance(head.datum, Pair):
        raise use.error(at=head)
    node = make_lambda(expander, use, Form(head.datum.cdr, head.span), use.parts[1:], use.scope)
    node.set_name(name_in(use, Form(head.datum.car, head.span)))
    return node


@special("(case-lambda ((parameter ...) body ...) ...)", "A procedure that picks a clause by argument count.", 0)
def _case_lambda(expander: Expander, use: Use) -> Node:
    clauses = [list_in(use, part, "parameters and a body", 2) for part in use.parts]
    lambdas: list[Node] = [make_lambda(expander, use, each[0], each[1:], use.scope) for each in clauses]
    return expander.call("%case-lambda", lambdas, use.form)


def named(value: Node, name: Symbol) -> Node:
    """Give a procedure the name that it is being defined with."""
    for each in value.parts if type(value) is Call and value.rule == "case-lambda" else [value]:
        code = each.value.code if type(each) is Const and each.rule == "mu" else each
        if type(code) is Lambda and not code.name:
            code.set_name(name)
    return value


def _headers(use: Use) -> tuple[Symbol, list[Form]]:
    """The name in `(define ((f a) b) ...)`, and its parameter lists from the outside in."""
    target = use.parts[0]
    formals = []
    while isinstance(target.datum, Pair):
        formals.append(Form(target.datum.cdr, target.span))
        target = Form(target.datum.car, getattr(target.datum, "car_span", None))
        if len(formals) > 100:
            raise use.error()
    return name_in(use, target), formals[::-1]


@contextmanager
def _not_a_keyword(name: Symbol, scope: Scope) -> Iterator[None]:
    """A top-level procedure may take a keyword's name, and its own body may call it."""
    cell = scope.top.cell(plain(name)) if scope.parent is None else Cell(scope.top)
    syntax = cell.syntax
    cell.syntax = None
    try:
        yield
    finally:
        cell.syntax = syntax


def _curried(expander: Expander, use: Use, formals: list[Form], parent: Scope) -> Lambda:
    if len(formals) == 1:
        return make_lambda(expander, use, formals[0], use.parts[1:], parent)
    names, rest = formals_in(use, formals[0])
    scope = new_scope(use, parent, "call", names, "lambda")
    written = use.parts[1:]
    for inner in formals[:0:-1]:
        written = [Form(source_list([Form(intern("lambda"), None), inner, *written], NIL, None), None)]
    node = Lambda(scope, rest, _curried(expander, use, formals[1:], scope), written)
    node.span = use.form.span
    return node


@special(
    "(define name value) or (define (name parameter ...) body ...)",
    "Binds the name in the current frame.",
    1,
    declare=lambda _, use: [_headers(use)[0]],
)
def _define(expander: Expander, use: Use) -> Node:
    name, formals = _headers(use)
    if len(use.parts) == 1 and formals:
        raise use.error("the procedure has no body")
    if len(use.parts) > 2 and not formals:
        raise use.error("there is more than one value", use.parts[2])
    if formals:
        with _not_a_keyword(name, use.scope):
            value: Node = _curried(expander, use, formals, use.scope)
    else:
        value = expander.expand(use.parts[1], use.scope) if use.parts[1:] else Const(UNSPECIFIED)
    return expander.define(name, named(value, name), use)


def spread(expander: Expander, use: Use, formals: Form, value: Form, scope: Scope) -> Node:
    """A vector of what `value` returns, with one element for each name in `formals`."""
    names, rest = formals_in(use, formals)
    shape: list[Node] = [Const(intern(use.special.name)), Const(len(names) - rest), Const(int(rest))]
    return expander.call("%spread", [*shape, expander.expand(value, scope)], value)


@special(
    "(define-values (name ...) expression)",
    "Binds each name to one of the expression's values.",
    2,
    2,
    declare=lambda _, use: [name_in(use, form) for form in formals_in(use, use.parts[0])[0]],
)
def _define_values(expander: Expander, use: Use) -> Node:
    names = [name_in(use, form) for form in formals_in(use, use.parts[0])[0]]

    def bind(values: Temporary, inner: Scope) -> Node:
        parts = [expander.call("vector-ref", [values(inner), Const(i)], use.form) for i in range(len(names))]
        inside = use._replace(scope=inner)
        definitions = [expander.define(name, part, inside) for name, part in zip(names, parts, strict=True)]
        return Begin([*definitions, Const(UNSPECIFIED)])

    return with_temporary(spread(expander, use, use.parts[0], use.parts[1], use.scope), use.scope, bind)


def assignment(use: Use, target: Form, value: Node, scope: Scope) -> Assign:
    identifier = name_in(use, target)
    if meaning(identifier, scope):
        raise use.error(f"{identifier.name} is a keyword, not a variable", target)
    name, home = resolve(identifier, scope)
    if home.parent:
        home.variables[name].assigned = True
    elif not (cell := home.top.cell(name)).volatile:
        cell.invalidate()
        cell.volatile = True
    node = Assign(reference(identifier, scope), value, defines=False)
    node.span = use.form.span
    node.target.span = target.span
    return node


@special("(set! name value)", "Changes the first binding of the name found from the current frame up.", 2, 2)
def _set(expander: Expander, use: Use) -> Node:
    node = assignment(use, use.parts[0], expander.expand(use.parts[1], use.scope), use.scope)
    node.gives_old = expander.dialect.set_gives_old
    return node


@special("(begin form ...)", "Evaluates the forms in order; the last gives the value.", 0, splice=lambda _, u: u.parts)
def _begin(expander: Expander, use: Use) -> Node:
    return sequence(expander.expand_all(use.parts, use.scope))


@special("(the-environment)", "The current frame as a value, for eval and %frames.", 0, 0)
def _the_environment(expander: Expander, use: Use) -> Node:
    return TheEnvironment()


def _misplaced(expander: Expander, use: Use) -> Node:
    raise FormError(f"{use.special.name} cannot stand here", hint=use.special.doc)


for _shape, _doc in {
    "(unquote expression)": "A comma marks the part of a quasiquote (`) to evaluate.",
    "(unquote-splicing expression)": "A ,@ marks a list to splice into a quasiquote (`).",
    "(else expression ...)": "else starts the last clause of cond, case or guard.",
    "(=> receiver)": "In a cond or case clause, => passes the tested value to a procedure.",
    "(... template)": "In syntax-rules, ... repeats the pattern or template before it.",
    "(_ pattern ...)": "In a syntax-rules pattern, _ matches anything.",
    "(syntax-rules (literal ...) (pattern template) ...)": "syntax-rules makes a macro for define-syntax.",
}.items():
    special(_shape, _doc, 0)(_misplaced)
