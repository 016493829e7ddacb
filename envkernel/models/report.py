"""An error as a learner should read it: the cause, the place, the pending calls, and a hint."""

from __future__ import annotations

import difflib
import re
from itertools import islice
from typing import NamedTuple

from ..data.errors import Exit, FormError, Interrupted, Raised, Stop, UnboundError
from ..data.frames import SCOPE, Frame, bindings, visible
from ..data.printer import condition_text
from ..data.procedures import Closure
from ..data.source import Span
from ..data.values import Symbol
from ..library import entries
from ..runtime.compiler.analysis import walk
from ..runtime.continuation import links
from ..runtime.control import user_frame
from ..runtime.failures import InternalError
from ..syntax.core import Node, Ref
from . import calls
from .naming import Names
from .tables import SMALL, Tables, chain_tables

_NODES_SEARCHED = 50_000
_NAMES_COMPARED = 3000


class Report(NamedTuple):
    title: str
    message: str
    span: Span | None = None
    hints: tuple[str, ...] = ()
    calls: tuple[str, ...] = ()
    chain: Tables | None = None


class Failure(Exception):
    """A run that stopped. `status` is set if the program itself asked to, with `exit`."""

    def __init__(self, report: Report, status: int | None = None) -> None:
        super().__init__(report.message)
        self.report = report
        self.status = status

    @property
    def is_outcome(self) -> bool:
        """Whether this is how the program ends, and so a result for a model to show."""
        return self.report.title not in (Interrupted.title, InternalError.title, FormError.title)


def message_of(stop: Stop) -> str:
    return (
        condition_text(stop.payload)
        if isinstance(stop, Raised)
        else "exit was called"
        if isinstance(stop, Exit)
        else str(stop)
    )


def plain_report(stop: Stop) -> Report:
    """For an error that arose outside any run."""
    return Report(stop.title, message_of(stop), stop.span, (stop.hint,) if stop.hint else ())


def report_of(stop: Stop, names: Names, fallback: Span | None) -> Report:
    report = plain_report(stop)
    if stop.frame is None or isinstance(stop, InternalError):
        return report
    places = (calls.span_of(link) for link in links(stop.continuation))
    span = stop.span or stop.node.span or next(filter(None, places), fallback)
    frame = visible(user_frame(stop.frame, stop.continuation) or names.globals)
    pending = calls.pending(stop.frame, span, stop.continuation)
    hints = _about_unbound(stop.node, frame, pending, names) if isinstance(stop, UnboundError) else []
    chain = None if frame is names.globals else chain_tables(names, frame, SMALL)
    return report._replace(span=span, hints=(*report.hints, *hints), calls=tuple(calls.describe(pending)), chain=chain)


def _about_unbound(ref: Ref, frame: Frame, pending: list[calls.Pending], names: Names) -> list[str]:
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
    nodes: list[Node] = list(
        islice((node for root in [*names.machine.recent, *roots] for node in walk(root)), _NODES_SEARCHED)
    )
    refs = [node for node in nodes if type(node) is Ref]
    callers = [ref for ref in refs if own and ref.name.name == own[SCOPE].label]
    for ref in callers + refs:
        scope = next((scope for scope in ref.scope.chain() if name in scope.variables and scope.visible), None)
        if scope:
            where = scope.label if scope.kind == "call" and scope.label != "lambda" else f"a {scope.label}"
            if ref in callers:
                return [f"{name.name} is bound in the caller, {where}, but not in the parent chain. {rule}"]
            return [
                f"{name.name} is bound inside {where}, but that frame is not in the parent chain here."
                + f" {rule}" * bool(own)
            ]
    return []
