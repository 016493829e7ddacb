"""Which of a run's callers binds a name. Only what surely ran is named."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ...data.frames import SCOPE, Frame, Scope
from ...data.values import Symbol
from ...runtime.compiler.analysis import Analysis, Uncompilable
from ...runtime.continuation import FRAME, NODE, STATE, Link, links
from ...syntax.core import Begin, Call, Compilable, Lambda, Let, Node, Ref
from ..live import calls
from .scene import StoppedRun

_LINKS_SEARCHED = 2000
_LONGEST_TAIL = 20


class CallSite(NamedTuple):
    """`scope` is that in which it made its call. Its `frame` is gone if that was a tail call."""

    scope: Scope
    frame: Frame | None
    call: Node | None


def _awaited(link: Link) -> Node | None:
    """The expression whose value a link waits for."""
    node = link[NODE]
    state = link[STATE]
    if type(node) is Call or type(node) is Let:
        return node.order[len(state)]
    if type(node) is Begin:
        return node.parts[state - 1]
    return node.children()[0] if node.children() else None


def _tail_callers(start: Node, scope: Scope, end: Scope | None) -> list[CallSite]:
    """Tail calls leave no frames. But where code can make only one, and a call is running, it has made that one."""
    found: list[CallSite] = []
    known = Analysis(Compilable(scope, start))
    code = None
    with suppress(Uncompilable):
        while len(found) < _LONGEST_TAIL:
            options = [call for call in known.tail_calls(start) if not known.primitive(call)]
            options = [call for call in options if code is None or known.target(call) is not code]
            if len(options) != 1 or type(operator := options[0].parts[0]) is not Ref:
                break
            found.append(CallSite(operator.scope, None, options[0]))
            code = known.target(options[0])
            if code is None or code.scope is end or code.scope.builtin:
                break
            start = code.body
    return found


def _callers(k: Link, run: StoppedRun) -> Iterator[CallSite]:
    """Innermost first."""
    inner = calls.activation(run.frame)
    for link in islice(links(k), _LINKS_SEARCHED):
        frame = link[FRAME]
        if frame is None or frame[SCOPE].builtin or calls.activation(frame) is inner:
            continue
        awaited = _awaited(link)
        tails = _tail_callers(awaited, frame[SCOPE], inner[SCOPE].origin if inner else None) if awaited else []
        yield from (each for each in reversed(tails) if each.scope is not frame[SCOPE])
        yield CallSite(frame[SCOPE], frame, tails[0].call if tails else awaited)
        inner = calls.activation(frame)
    top = run.names.machine.top_form
    if (
        inner
        and top
        and not any(link[FRAME] and not calls.activation(link[FRAME]) for link in islice(links(k), _LINKS_SEARCHED))
    ):
        yield from reversed(_tail_callers(top, run.names.globals[SCOPE], inner[SCOPE].origin))


def binder_of(name: Symbol, scope: Scope) -> Scope | None:
    return next((each for each in scope.chain() if name in each.variables and each.visible), None)


def title_of(scope: Scope) -> str:
    return scope.label if scope.kind == "call" and scope.label != "lambda" else f"a {scope.label}"


def _calls(caller: CallSite, own: Frame) -> bool:
    """Whether it called the procedure of `own` itself, and not through others."""
    if type(caller.call) is not Call or type(operator := caller.call.parts[0]) is not Ref:
        return False
    with suppress(Uncompilable):
        code: Lambda | None = Analysis(Compilable(caller.scope, caller.call)).target(caller.call)
        if code:
            return code.scope is own[SCOPE].origin
    # An operator that cannot be followed is taken to be it, unless it has a name of its own.
    return own[SCOPE].label in ("lambda", operator.name.name)


def caller_binding(name: Symbol, k: Link, run: StoppedRun) -> str | None:
    """Such as "the caller, (f 1)"."""
    own = calls.activation(run.frame)
    if own is None:
        return None
    for index, caller in enumerate(_callers(k, run)):
        if binder := binder_of(name, caller.scope):
            call = calls.activation(caller.frame)
            reveal = run.names.machine.runtime.reveals
            who = calls.call_text(call, reveal=reveal) if call and call[SCOPE].visible else title_of(binder)
            return f"{'the' if index == 0 and _calls(caller, own) else 'an earlier'} caller, {who}"
    return None
