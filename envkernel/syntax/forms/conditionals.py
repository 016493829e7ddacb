"""`if`, `cond` and their kin. None makes a frame that can be seen (rule 8), except for Racket's definitions."""

from __future__ import annotations

from collections.abc import Callable

from ...data.frames import Scope
from ...data.values import FALSE, TRUE, UNSPECIFIED, Pair
from ..core import Call, Const, If, Node
from ..datum import Form, plain
from ..expander import Expander, Special, Use, is_keyword, meaning, sequence
from .registry import Temporary, body_in_place, list_in, special, with_temporary


@special("(if test consequent alternative)", "Evaluates the consequent unless the test gives #f.", 2, 3)
def _if(expander: Expander, use: Use) -> Node:
    test, then, *otherwise = expander.expand_all(use.parts, use.scope)
    return If(test, then, sequence(otherwise))


def _may_define(form: Form, scope: Scope) -> bool:
    keyword = meaning(form.datum.car, scope) if isinstance(form.datum, Pair) else None
    return bool(keyword.declare or keyword.splice) if isinstance(keyword, Special) else keyword is not None


def _consequent(expander: Expander, use: Use, forms: list[Form], scope: Scope) -> Node:
    if expander.dialect.clauses_are_bodies and any(_may_define(form, scope) for form in forms):
        return body_in_place(expander, forms, scope, use.special.name)
    return sequence(expander.expand_all(forms, scope))


@special("(when test expression ...)", "Evaluates the expressions if the test is true.", 2)
@special("(unless test expression ...)", "Evaluates the expressions if the test gives #f.", 2)
def _when(expander: Expander, use: Use) -> Node:
    test = expander.expand(use.parts[0], use.scope)
    branches = (_consequent(expander, use, use.parts[1:], use.scope), Const(UNSPECIFIED))
    return If(test, *branches) if use.special.name == "when" else If(test, branches[1], branches[0])


@special("(and expression ...)", "Evaluates from the left until one gives #f; the last value.", 0)
def _and(expander: Expander, use: Use) -> Node:
    *tests, node = expander.expand_all(use.parts, use.scope) or [Const(TRUE)]
    for test in reversed(tests):
        node = If(test, node, Const(FALSE))
    return node


@special("(or expression ...)", "Evaluates from the left until one is true; that value.", 0)
def _or(expander: Expander, use: Use) -> Node:
    *tests, node = expander.expand_all(use.parts, use.scope) or [Const(FALSE)]
    for test in reversed(tests):
        node = If(test, None, node)
    return node


def _clause_body(expander: Expander, use: Use, forms: list[Form], tested: Temporary | None, scope: Scope) -> Node:
    if not (tested and is_keyword(forms[0].datum, "=>", scope)):
        return _consequent(expander, use, forms, scope)
    if len(forms) != 2:
        raise use.error("one procedure must follow =>", forms[0])
    call = Call([expander.expand(forms[1], scope), tested(scope)])
    call.span = forms[1].span
    return call


def _is_else(use: Use, clauses: list[Form], index: int, parts: list[Form], scope: Scope) -> bool:
    if not is_keyword(parts[0].datum, "else", scope):
        return False
    if index != len(clauses) - 1 or len(parts) < 2:
        raise use.error("else must be the last clause, and have an expression", clauses[index])
    return True


def cond_clauses(
    expander: Expander, use: Use, clauses: list[Form], scope: Scope, last: Callable[[Scope], Node]
) -> Node:
    """The clauses as a chain of tests, which ends in `last` if there is no `else`."""
    tests: list[tuple[Node, Node | None]] = []
    for index, clause in enumerate(clauses):
        parts = list_in(use, clause, "a clause such as ((> x 0) x)", 1)
        if _is_else(use, clauses, index, parts, scope):
            node = _clause_body(expander, use, parts[1:], None, scope)
            break
        test = expander.expand(parts[0], scope)
        if parts[1:] and is_keyword(parts[1].datum, "=>", scope):
            node = _arrow(expander, use, test, parts[1:], clauses[index + 1 :], scope, last)
            break
        tests.append((test, _clause_body(expander, use, parts[1:], None, scope) if parts[1:] else None))
    else:
        node = last(scope)
    for test, then in reversed(tests):
        node = If(test, then, node)
    return node


def _arrow(
    expander: Expander,
    use: Use,
    test: Node,
    body: list[Form],
    later: list[Form],
    scope: Scope,
    last: Callable[[Scope], Node],
) -> Node:
    def build(tested: Temporary, inner: Scope) -> Node:
        then = _clause_body(expander, use, body, tested, inner)
        return If(tested(inner), then, cond_clauses(expander, use, later, inner, last))

    return with_temporary(test, scope, build)


@special("(cond (test expression ...) ... (else expression ...))", "Takes the first clause whose test is true.", 1)
def _cond(expander: Expander, use: Use) -> Node:
    return cond_clauses(expander, use, use.parts, use.scope, lambda _: Const(UNSPECIFIED))


@special("(case key ((datum ...) expression ...) ... (else expression ...))", "Takes the clause that lists the key.", 2)
def _case(expander: Expander, use: Use) -> Node:
    clauses = use.parts[1:]

    def build(key: Temporary, scope: Scope) -> Node:
        tests: list[tuple[Node, Node]] = []
        node: Node = Const(UNSPECIFIED)
        for index, clause in enumerate(clauses):
            parts = list_in(use, clause, "a clause such as ((1 2) 'low)", 2)
            body = _clause_body(expander, use, parts[1:], key, scope)
            if _is_else(use, clauses, index, parts, scope):
                node = body
            else:
                list_in(use, parts[0], "a list of data")
                tests.append((expander.call("memv", [key(scope), Const(plain(parts[0].datum))], clause), body))
        for test, then in reversed(tests):
            node = If(test, then, node)
        return node

    return with_temporary(expander.expand(use.parts[0], use.scope), use.scope, build)
