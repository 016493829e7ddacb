"""Magics that draw: diagrams, call trees and the stepper."""

from __future__ import annotations

from pathlib import Path

from ...data.collector import collector_paused
from ...models.recordings.calltree import CallTree
from ...models.recordings.detail import CALLS, FRAMES, STEPS
from ...models.recordings.recording import Recording
from ...models.recordings.snapshot import snapshot
from ...models.running.targets import value_meant
from ...views.diagram import CallPicture, Diagram
from ...views.player import calls_view, diagram_view, stepper_page, stepper_view
from ..cells import Flag, Invocation
from ..workspace import Workspace
from .recorded import run_recorded, uncollected
from .registry import ALL, FRESH, LIMIT, SCOPE, file_of, magic, save
from .starting import FROM, WHEN

_LIVE = Flag("--live", "Leave out what is no longer reachable.")
_SAVE_SVG = Flag("--save", "Write the picture to a file as well.", "FILE.svg")


@collector_paused()
def _draw(notebook: Workspace, call: Invocation, recording: Recording, path: Path | None) -> None:
    view = diagram_view(Diagram(recording, recording.last, "--live" in call.flags, "--all" in call.flags))
    notebook.outlet.display(view)
    if path:
        save(notebook, path, view.svg)


@collector_paused()
def _play(notebook: Workspace, call: Invocation, recording: Recording, path: Path | None) -> None:
    diagram = Diagram(recording, None, "--live" in call.flags, "--all" in call.flags)
    view = stepper_view(diagram)
    notebook.outlet.display(view)
    if path:
        save(notebook, path, stepper_page(view) if path.suffix.lower() == ".html" else diagram.svg(recording.last))


@magic("%diagram [EXPR]", _SAVE_SVG, _LIVE, ALL)
def _present(notebook: Workspace, call: Invocation) -> None:
    """Draws the present state, or the part that one value reaches."""
    path = file_of(call, ".svg")
    session = notebook.session
    _draw(notebook, call, snapshot(session, value_meant(session, call.arguments) if call.arguments else None), path)


@magic("%%diagram", FRESH, _LIVE, SCOPE, LIMIT, FROM, WHEN, _SAVE_SVG, ALL)
@uncollected
def _diagram(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell once, for real, and draws every frame that it made. Finished ones have thin outlines."""
    path = file_of(call, ".svg")
    run = run_recorded(notebook, call, detail=FRAMES)
    _draw(notebook, call, run.recording, path)
    run.finish(notebook)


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
@uncollected
def _step(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell once, for real, and opens a stepper on the recording."""
    path = file_of(call, ".html", ".svg")
    run = run_recorded(notebook, call, detail=STEPS)
    _play(notebook, call, run.recording, path)
    run.finish(notebook)


@magic("%%calls", FRESH, LIMIT, FROM, WHEN, _SAVE_SVG)
def _calls(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell once, for real, and draws who called whom, with a count of the calls."""
    path = file_of(call, ".svg")
    run = run_recorded(notebook, call, detail=CALLS)
    view = calls_view(CallPicture(CallTree(run.recording)))
    notebook.outlet.display(view)
    if path:
        save(notebook, path, view.svg)
    run.finish(notebook)
