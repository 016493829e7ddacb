"""What an expression given to a view stands for."""

from __future__ import annotations

import re

from ...data.errors import Stop, UsageError
from ...data.frames import Environment, Frame, make_private
from ...data.printer import glimpse
from ...data.procedures import Continuation, Procedure
from ...data.values import UNASSIGNED, Symbol, Value
from ...syntax.datum import Form
from ..errors.report import Failure, Report
from ..live.continuations import continuation_tables, waiting_in
from ..live.naming import home_of
from ..live.tables import Size, Tables, chain_tables
from .session import Session


def aside(session: Session, forms: list[Form], frame: Frame | None = None) -> Value:
    """An error in these forms does not take the place of the stopped run."""
    try:
        return session.run(forms, frame=frame)
    except Failure as failure:
        failure.kept = None
        raise


def open_frame(session: Session, frame: Frame) -> None:
    """Make it ready for code that its own text does not hold."""
    make_private(frame)
    session.machine.engine.keep_on_machine(frame)


def value_meant(session: Session, forms: list[Form]) -> Value:
    """The expression's value. A frame's name stands for that frame, unless the user has bound it."""
    if len(forms) != 1:
        raise Failure(Report(UsageError, "Give one expression, or a frame's name such as E1"))
    datum, span = forms[0]
    is_name = type(datum) is Symbol and re.fullmatch(r"global|E\d+", datum.name)
    if not is_name or session.runtime.globals.cell(datum).value is not UNASSIGNED:
        return aside(session, forms)
    frame = session.names.find(datum.name)
    if frame is None:
        hint = "A frame keeps its name only while it is reachable. %frames lists those that are."
        hint += " %debug lists those of the stopped run." if session.kept else ""
        raise Failure(Report(Stop, f"No reachable frame is named {datum.name}", span, (hint,)))
    return Environment(frame)


def tables_meant(session: Session, forms: list[Form], size: Size) -> Tables:
    value = value_meant(session, forms)
    if type(value) is Continuation:
        return continuation_tables(session.names, value, size)
    return chain_tables(session.names, _frame_of(value, forms), size)


def frame_meant(session: Session, forms: list[Form]) -> Frame:
    """For a continuation, the frame in which it goes on."""
    value = value_meant(session, forms)
    if type(value) is Continuation:
        return next((frame for frame, _ in waiting_in(value)), session.names.globals)
    return _frame_of(value, forms)


def _frame_of(value: Value, forms: list[Form]) -> Frame:
    frame = home_of(value)
    if frame:
        return frame
    if isinstance(value, Procedure):
        message = f"{glimpse(value)} is built in, so it has no frame to show"
        raise Failure(Report(Stop, message, forms[0].span))
    hint = "Only a procedure, a continuation or an environment has a chain of frames. %diagram draws any value."
    raise Failure(Report(Stop, f"{glimpse(value)} has no frame", forms[0].span, (hint,)))
