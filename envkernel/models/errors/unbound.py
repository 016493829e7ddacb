"""Hints for a name that has no binding."""

from __future__ import annotations

import difflib
import re
from itertools import islice

from ...data.frames import SCOPE, Frame, bindings
from ...data.procedures import Closure
from ...data.values import Symbol
from ...library import entries
from ...runtime.compiler.analysis import walk
from ...syntax.core import Node, Ref
from ..live import calls
from ..live.naming import Names

_NODES_SEARCHED = 50_000
_NAMES_COMPARED = 3000


def about_unbound(ref: Ref, frame: Frame, pending: list[calls.Pending], names: Names) -> list[str]:
    name = ref.name.name
    chain = names.chain(frame)[:1000]
    known = [each.name for link in chain for each, _ in islice(bindings(link), _NAMES_COMPARED)][:_NAMES_COMPARED]
    known += [*entries(), *(each.name for each, cell in names.globals[SCOPE].defined.items() if cell.syntax)]
    if name != name.lower() and name.lower() in known:
        return [f"Names are case-sensitive, so code in capitals does not run. Write {name.lower()}."]
    hints = _about_callers(ref.name, frame, pending, names)
    near = difflib.get_close_matches(name[:60], dict.fromkeys(known), 3, 0.72)
    if near and name not in near:
        hints.append(f"Did you mean {' or '.join(near)}?")
    match = re.fullmatch(r"(.+?)([-+*/<>=])(.+)", name)
    if match and all(part in known or part.isdigit() for part in (match[1], match[3])):
        hints.append(f"Without spaces, {name} is one name. Did you mean ({match[2]} {match[1]} {match[3]})?")
    return hints


def _about_callers(name: Symbol, frame: Frame, pending: list[calls.Pending], names: Names) -> list[str]:
    rule = "A new frame's parent is the frame where its procedure was made, never the caller's."
    own = calls.activation(frame)
    for call in pending[:1000]:
        if call.frame and call.frame is not own and name in call.frame[SCOPE].variables:
            caller = calls.call_text(call.frame)
            return [f"{name.name} is bound in the caller, {caller}, but not in the parent chain. {rule}"]
    # A tail call leaves no frame to look in, so look in the text.
    roots = [value.code for _, value in islice(bindings(names.globals), _NAMES_COMPARED) if type(value) is Closure]
    if names.machine.recent:
        roots.insert(0, names.machine.recent)
    nodes: list[Node] = list(islice((node for root in roots for node in walk(root)), _NODES_SEARCHED))
    refs = [node for node in nodes if type(node) is Ref]
    callers = [ref for ref in refs if own and ref.name.name == own[SCOPE].label]
    for ref in callers + refs:
        scope = next((scope for scope in ref.scope.chain() if name in scope.variables and scope.visible), None)
        if scope:
            where = scope.label if scope.kind == "call" and scope.label != "lambda" else f"a {scope.label}"
            if ref in callers:
                return [f"{name.name} is bound in the caller, {where}, but not in the parent chain. {rule}"]
            hint = f"{name.name} is bound inside {where}, but that frame is not in the parent chain here."
            return [f"{hint} {rule}" if own else hint]
    return []
