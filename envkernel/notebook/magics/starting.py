"""`--from` and `--when`: where a recording starts."""

from __future__ import annotations

from itertools import pairwise

from ...data.frames import bindings
from ...data.procedures import Closure
from ...data.source import Source
from ...data.values import Symbol, intern
from ...models.recordings.trigger import Trigger
from ...models.running.session import Session
from ...syntax.core import Lambda, walk
from ...syntax.tokens import scan
from ..cells import Flag, Invocation, nearest

FROM = Flag("--from", "Run at full speed until this procedure is called, and record from there.", "NAME")
WHEN = Flag("--when", "Wait for a call in whose frame this expression is true.", "EXPR")


def _checked_name(session: Session, call: Invocation) -> Symbol:
    """The cell may yet define it, or load a file that does."""
    name = call.flags["--from"]
    code = call.span.source.text[call.span.end :]
    name = name.casefold() if session.dialect.folds_case else name
    closures = {each.name: value for each, value in bindings(session.names.globals) if type(value) is Closure}
    users = [each for each, value in closures.items() if not value.code.scope.builtin]
    known = [*users, *(node.name for each in users for node in walk(closures[each].code) if type(node) is Lambda)]
    words = [text for kind, text, _ in scan(Source("", code)) if kind == "word"]
    is_builtin = session.runtime.layer_with(intern(name), session.runtime.globals.layers) is not None
    is_defined_here = any(before in ("define", "let") and word == name for before, word in pairwise(words))
    if name in known or is_defined_here or (not is_builtin and {*words} & {name, "load", "require", "#%require"}):
        return intern(name)
    guess = f" Did you mean {nearest(name, known)}?" if known and not is_builtin else ""
    raise call.error(f"--from: no procedure of yours is named {name[:50]}.{guess}")


def trigger_of(session: Session, call: Invocation) -> Trigger | None:
    name = _checked_name(session, call) if "--from" in call.flags else None
    test = call.expressions.get("--when")
    return Trigger(session, name, test) if name or test else None
