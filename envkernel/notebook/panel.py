"""What the Frames panel is told when it asks. Answering runs no code and adds nothing to the notebook."""

from __future__ import annotations

from typing import Any

from ..data.frames import Environment
from ..models.live.tables import USUAL, Table, all_tables, chain_tables
from ..models.recordings.snapshot import snapshot
from ..models.running.inspection import inspection
from ..models.running.session import Session
from ..views.diagram import Diagram
from ..views.markup import cut, safe
from ..views.player.stored import stored, table_data
from ..views.stopped import place_of

_VEIL = "The frames would give the quiz away. Check your answers and then press Tables, or run another cell."
VEILED = {"nested": False, "note": _VEIL, "tables": [], "of": None, "stopped": None}


def _marked(session: Session, table: Table) -> Table:
    is_new, notes = session.tracker.latest_in(table.name)
    rows = [row._replace(note=notes[row.name], is_marked=True) if row.name in notes else row for row in table.bindings]
    table = table._replace(bindings=tuple(rows))
    return table.as_new() if is_new else table


def _stopped(session: Session) -> dict[str, Any] | None:
    if session.kept is None:
        return None
    heading, calls, _ = inspection(session.names, session.kept)
    listed = [
        {"title": safe(call.title), "place": safe(place_of(call)), "frame": call.chain[0] if call.chain else None}
        for call in calls
    ]
    return {"heading": cut(heading, 200), "calls": listed}


def answer(session: Session, question: dict[str, Any]) -> dict[str, Any]:
    """Every frame, or with `of` the chain from the frame of that name; with `diagram`, also as a picture."""
    tables = all_tables(session.names, USUAL)  # First, since what is reachable has the first choice of names.
    stopped = _stopped(session)
    name = question.get("of")
    start = session.names.find(name) if isinstance(name, str) else None
    tables = chain_tables(session.names, start, USUAL) if start else tables
    is_empty = not session.runtime.globals.defined and len(tables.frames) == 1
    reply = {"nested": tables.nested, "note": "Nothing is defined yet." if is_empty else tables.note}
    if question.get("diagram"):
        reply["diagram"] = stored(Diagram(snapshot(session, Environment(start) if start else None), 0))
    listed = [table_data(_marked(session, table)) for table in tables.frames]
    return {**reply, "tables": listed, "of": name if start else None, "stopped": stopped}
