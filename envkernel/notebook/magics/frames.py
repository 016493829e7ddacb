"""Magics that read the real frames as tables."""

from __future__ import annotations

from ...data.values import Symbol, intern
from ...models.live.tables import LARGE, USUAL, all_tables, builtins_table, search
from ...models.running.targets import frame_meant, tables_meant
from ...views.tables import search_view, tables_view
from ..cells import Flag, Invocation
from ..workspace import Workspace
from .registry import ALL, magic


@magic(
    "%frames [EXPR]",
    Flag(
        "--auto",
        "Whether each cell shows what it changed (folded, or open), and a procedure value its chain.",
        "on|open|off",
    ),
    Flag("--builtins", "List the built-ins too."),
    ALL,
)
def _frames(notebook: Workspace, call: Invocation) -> None:
    """Tables of every reachable frame; or those of a procedure, continuation, environment or frame such as E2."""
    session = notebook.session
    size = LARGE if "--all" in call.flags else USUAL
    if "--auto" in call.flags:
        if notebook.auto == "off":
            session.tracker.update(report=False)
        notebook.auto = call.flags["--auto"]
        if notebook.auto == "off":
            session.tracker.pins.clear()
        if len(call.flags) == 1 and not call.arguments:
            return
    if call.arguments:
        tables = tables_meant(session, call.arguments, size)
    else:
        tables = all_tables(session.names, size)
        if not session.runtime.globals.defined and len(tables.frames) == 1:
            tables = tables._replace(note="Nothing is defined yet. Run some code first, such as (define x 1).")
    if "--builtins" in call.flags:
        tables = tables._replace(frames=(*tables.frames, builtins_table(session.names)))
    notebook.outlet.display(tables_view(tables))


@magic("%lookup NAME [in EXPR]")
def _lookup(notebook: Workspace, call: Invocation) -> None:
    """The search for a name, frame by frame: where it misses, where it ends, and what that binding shadows."""
    data = [form.datum for form in call.arguments]
    session = notebook.session
    if len(data) not in (1, 3) or type(data[0]) is not Symbol or data[1:2] not in ([], [intern("in")]):
        raise call.error("Write %lookup NAME, or %lookup NAME in EXPR")
    start = frame_meant(session, call.arguments[2:]) if data[1:] else session.here
    notebook.outlet.display(search_view(search(session.names, data[0], start)))
