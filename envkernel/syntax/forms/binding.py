"""The `let` family and `do`, each making exactly the frames of rule 7."""

from __future__ import annotations

from ...data.frames import Scope
from ...data.values import UNSPECIFIED, Symbol
from ..core import Assign, Begin, Call, Const, If, Lambda, Let, Loop, Node, Ref
from ..datum import Form
from ..expander import Expander, Use, sequence
from .basic import named, spread
from .registry import formals_in, list_in, name_in, new_scope, special


def bindings_in(use: Use, form: Form, most: int = 2) -> list[list[Form]]:
    return [list_in(use, each, "a binding such as (x 1)", 2, most) for each in list_in(use, form, "a list of bindings")]


def _loop(use: Use, outer: Scope, procedure: Lambda, inits: list[Node]) -> Node:
    next(iter(outer.variables.values())).procedure = procedure
    procedure.span = use.form.span
    return Call([Loop(outer, procedure), *inits])


@special("(let ((name value) ...) body ...)", "Evaluates the values, then the body in one new frame.", 2)
def _let(expander: Expander, use: Use) -> Node:
    name = use.parts[0] if isinstance(use.parts[0].datum, Symbol) else None
    written, *body = use.parts[1:] if name else use.parts
    if not body:
        raise use.error("the body is missing")
    bindings = bindings_in(use, written)
    inits = [expander.expand(value, use.scope) for _, value in bindings]
    names = [each[0] for each in bindings]
    if name is None:
        scope = new_scope(use, use.scope, "let", names)
        return expander.in_order(Let(scope, inits, expander.body(body, scope)))
    outer = new_scope(use, use.scope, "named let", [name])
    scope = new_scope(use, outer, "call", names)
    procedure = Lambda(scope, False, expander.body(body, scope), body)
    procedure.set_name(name.datum)
    return _loop(use, outer, procedure, inits)


def _nest(levels: list[tuple[Scope, list[Node]]], body: Node, use: Use) -> Node:
    for scope, inits in reversed(levels):
        body = Let(scope, inits, body)
        body.span = use.form.span
    return body


@special("(let* ((name value) ...) body ...)", "Like let, with one frame for each binding in turn.", 2)
def _let_star(expander: Expander, use: Use) -> Node:
    scope = use.scope
    levels = []
    for group in [[each] for each in bindings_in(use, use.parts[0])] or [[]]:
        inits = [expander.expand(value, scope) for _, value in group]
        scope = new_scope(use, scope, "let*", [name for name, _ in group])
        levels.append((scope, inits))
    return _nest(levels, expander.body(use.parts[1:], scope), use)


@special("(letrec ((name value) ...) body ...)", "Like let, but the values are evaluated in the new frame.", 2)
@special("(letrec* ((name value) ...) body ...)", "Like letrec, binding the names from left to right.", 2)
def _letrec(expander: Expander, use: Use) -> Node:
    bindings = bindings_in(use, use.parts[0])
    scope = Scope(use.scope, use.special.name)
    for name, _ in bindings:
        if name_in(use, name) in scope.variables:
            raise use.error(f"the name {name.datum.name} appears twice", name)
        scope.add_definition(name.datum).ready_at = len(scope.variables)
    scope.written = [name for name, _ in bindings]
    definitions = []
    for index, (name, form) in enumerate(bindings):
        scope.position = index
        value = named(expander.expand(form, scope), name.datum)
        scope.variables[name.datum].procedure = value if type(value) is Lambda else None
        definitions.append(Assign(Ref(name.datum, scope), value, defines=True))
        definitions[-1].span = form.span
    scope.position = len(bindings)
    lambdas = [each.value for each in definitions if type(each.value) is Lambda]
    if len(lambdas) == len(bindings):  # None can be called before all are bound.
        for each in lambdas:
            each.scope.born = scope.position
    body = expander.body(use.parts[1:], scope)
    steps = _assigned_together(expander, use, definitions, scope) if use.special.name == "letrec" else definitions
    return Let(scope, [], sequence([*steps, body]))


def _assigned_together(expander: Expander, use: Use, definitions: list[Assign], scope: Scope) -> list[Node]:
    """The report has `letrec` find all its values before it assigns any, which shows if a continuation re-enters one.

    So the values found so far wait in the continuation, and any name that has lost its value gets it back at the end.
    """
    can_jump = [type(each.value) not in (Lambda, Const, Ref) for each in definitions]
    at_risk = [
        each.target.name
        for index, each in enumerate(definitions)
        if any(can_jump[index + 1 :]) and (can_jump[index] or scope.variables[each.target.name].assigned)
    ]
    if not at_risk:
        return list(definitions)
    hidden = Scope(scope, "hidden")
    restore = []
    for each in definitions:
        name = each.target.name
        found = Symbol("found")
        hidden.add_parameter(found)
        if name in at_risk:
            scope.variables[name].assigned = True
            is_kept = expander.call("eq?", [Ref(name, hidden), Ref(found, hidden)], use.form)
            restore.append(If(is_kept, None, Assign(Ref(name, hidden), Ref(found, hidden), defines=True)))
    values: list[Node] = [Begin([each, Ref(each.target.name, scope)]) for each in definitions]
    return [Let(hidden, values, sequence([*restore]))]


@special("(let-values (((name ...) expression) ...) body ...)", "Like let, for expressions with several values.", 2)
@special("(let*-values (((name ...) expression) ...) body ...)", "Like let-values, with a frame for each in turn.", 2)
def _let_values(expander: Expander, use: Use) -> Node:
    bindings = bindings_in(use, use.parts[0])
    groups = [[each] for each in bindings] if use.special.name == "let*-values" and bindings else [bindings]
    scope = use.scope
    levels = []
    for group in groups:
        hidden = Scope(scope, "hidden")
        names = []
        parts = []
        levels.append((hidden, [spread(expander, use, formals, value, scope) for formals, value in group]))
        for formals, _ in group:
            hidden.add_parameter(temporary := Symbol("values"))
            for index, name in enumerate(formals_in(use, formals)[0]):
                names.append(name)
                parts.append(expander.call("vector-ref", [Ref(temporary, hidden), Const(index)], use.form))
        scope = new_scope(use, hidden, use.special.name, names)
        levels.append((scope, parts))
    return _nest(levels, expander.body(use.parts[1:], scope), use)


@special("(do ((name start step) ...) (test result ...) command ...)", "Loops, with a new frame for each turn.", 2)
def _do(expander: Expander, use: Use) -> Node:
    bindings = bindings_in(use, use.parts[0], most=3)
    test, *results = list_in(use, use.parts[1], "a test in parentheses", 1)
    inits = [expander.expand(each[1], use.scope) for each in bindings]
    outer = Scope(use.scope, "hidden")
    outer.add_parameter(name := Symbol("do"))
    scope = new_scope(use, outer, "do", [each[0] for each in bindings])
    done = expander.expand(test, scope)
    result = sequence(expander.expand_all(results, scope)) if results else Const(UNSPECIFIED)
    commands = expander.expand_all(use.parts[2:], scope)
    steps = [expander.expand(each[2], scope) if each[2:] else Ref(each[0].datum, scope) for each in bindings]
    again = Call([Ref(name, scope), *steps])
    again.span = use.form.span
    return _loop(use, outer, Lambda(scope, False, If(done, result, Begin([*commands, again]))), inits)
