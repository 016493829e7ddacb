"""How an expression's calls, depth and work grow with a variable. Each point is a trial run, which changes nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...data.errors import Interrupted
from ...data.frames import Alias
from ...data.printer import glimpse
from ...data.values import NIL, Symbol, intern
from ...syntax.core import text_of
from ...syntax.datum import Form, source_list
from ..errors.report import Failure
from ..running.sandbox import sandboxed
from ..running.session import Session
from .work import WorkCounter

# A point may make this many times the calls of another trial run.
_PATIENCE = 10


class Measurement(NamedTuple):
    """`busiest` is the built-in that went through the most elements, if any did, with their number."""

    at: int
    calls: int
    depth: int
    value: str
    work: int
    busiest: tuple[str, int] | None


class Growth(NamedTuple):
    """`ending` says why the points stop early, if they do."""

    expression: str
    variable: str
    points: list[Measurement]
    ending: str = ""
    interrupted: bool = False


def _point(session: Session, expression: Form, variable: Symbol, at: int, steps: int) -> Measurement:
    def listed(*forms: Form) -> Form:
        return Form(source_list(list(forms), NIL, expression.span), expression.span)

    let = Form(Alias(intern("let"), session.runtime.builtins), None)
    form = listed(let, listed(listed(Form(variable, None), Form(at, None))), expression)
    with sandboxed(session, steps):
        session.machine.observer = counter = WorkCounter(session.machine)
        value = glimpse(session.run([form]), 30)
    return Measurement(at, *counter.tally, value, counter.work, next(iter(counter.walked.most_common(1)), None))


def growth(
    session: Session,
    expression: Form,
    variable: Symbol,
    values: Iterable[int],
    limit: int | None,
    progress: Callable[[int], None],
) -> Growth:
    """Raises `Failure` if the very first point fails."""
    found = Growth(text_of(expression), variable.name, [])
    for at in values:
        stop = f"Stopped at {variable.name} = {at:,}"
        try:
            progress(at)
            found.points.append(
                _point(session, expression, variable, at, _PATIENCE * (limit or session.runtime.limits.steps))
            )
        except KeyboardInterrupt:
            return found._replace(ending=f"{stop}: interrupted.", interrupted=True)
        except Failure as failure:
            if not found.points:
                raise
            return found._replace(
                ending=f"{stop}: {failure.report.message}.", interrupted=failure.report.kind is Interrupted
            )
    return found
