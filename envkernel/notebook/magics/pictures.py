"""Magics that draw: diagrams, call trees and the stepper."""

from __future__ import annotations

from pathlib import Path

from ...data.errors import FormError
from ...models.recordings.calltree import CallTree
from ...models.recordings.recorder import Detail, RecordedRun, record
from ...models.recordings.recording import Recording
from ...models.recordings.snapshot import snapshot
from ...models.running.targets import value_meant
from ...views.diagram import CallPicture, Diagram
from ...views.player import calls_view, diagram_view, stepper_page, stepper_view
from ..cells import Flag, Invocation
from ..workspace import Workspace
from .registry import ALL, FRESH, LIMIT, SCOPE, code_of, file_of, is_dynamic, limit_of, magic, save, session_for
from .starting import FROM, WHEN, trigger_of

_LIVE = Flag("--live", "Leave out what is no longer reachable.")
_SAVE_SVG = Flag("--save", "Write the picture to a file as well.", "FILE.svg")


def _draw(notebook: Workspace, call: Invocation, recording: Recording, path: Path | None) -> None:
    view = diagram_view(Diagram(recording, recording.last, "--live" in call.flags, "--all" in call.flags))
    notebook.outlet.display(view)
    if path:
        save(notebook, path, view.svg)


def run_recorded(notebook: Workspace, call: Invocation, quiet: bool = False, detail: Detail = "all") -> RecordedRun:
    session = session_for(notebook, call)
    forms = code_of(call)
    run = record(session, forms, limit_of(call), is_dynamic(call), quiet, trigger_of(session, call), detail)
    notebook.skips_hooks = True
    if run.failure and run.failure.report.kind is FormError and len(run.recording.steps) <= 2:
        raise run.failure
    return run


def _finish(notebook: Workspace, run: RecordedRun) -> None:
    if run.failure:
        raise run.failure
    notebook.value = run.value


@magic("%diagram [EXPR]", _SAVE_SVG, _LIVE, ALL)
def _present(notebook: Workspace, call: Invocation) -> None:
    """Draws the present state, or the part that one value reaches."""
    path = file_of(call, ".svg")
    session = notebook.session
    _draw(notebook, call, snapshot(session, value_meant(session, call.arguments) if call.arguments else None), path)


@magic("%%diagram", FRESH, _LIVE, SCOPE, LIMIT, FROM, WHEN, _SAVE_SVG, ALL)
def _diagram(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell once, for real, and draws every frame that it made. Finished ones have thin outlines."""
    path = file_of(call, ".svg")
    run = run_recorded(notebook, call, detail="frames")
    _draw(notebook, call, run.recording, path)
    _finish(notebook, run)


@magic(
    "%%step",
    FRESH,
    _LIVE,
    SCOPE,
    LIMIT,
    FROM,
    WHEN,
    Flag("--save", "Write a stepper that needs no kernel; or with .svg, the last picture.", "FILE.html"),
    ALL,
)
def _step(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell once, for real, and opens a stepper on the recording."""
    path = file_of(call, ".html", ".svg")
    run = run_recorded(notebook, call)
    diagram = Diagram(run.recording, None, "--live" in call.flags, "--all" in call.flags)
    view = stepper_view(diagram)
    notebook.outlet.display(view)
    if path:
        save(notebook, path, stepper_page(view) if path.suffix.lower() == ".html" else diagram.svg(run.recording.last))
    _finish(notebook, run)


@magic("%%calls", FRESH, LIMIT, FROM, WHEN, _SAVE_SVG)
def _calls(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell once, for real, and draws who called whom, with a count of the calls."""
    path = file_of(call, ".svg")
    run = run_recorded(notebook, call, detail="calls")
    view = calls_view(CallPicture(CallTree(run.recording)))
    notebook.outlet.display(view)
    if path:
        save(notebook, path, view.svg)
    _finish(notebook, run)
