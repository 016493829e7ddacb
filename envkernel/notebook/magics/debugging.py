"""Magics for a run that has stopped: looking at it, working in its frames, and going on."""

from __future__ import annotations

from dataclasses import replace

from ...data.errors import UsageError
from ...data.frames import visible
from ...models.errors.report import Failure
from ...models.recordings.snapshot import snapshot
from ...models.running.inspection import inspection, shown_levels
from ...models.running.kept import KeptRun
from ...models.running.targets import aside, frame_meant, open_frame
from ...views.diagram import Diagram
from ...views.markup import cut
from ...views.player import diagram_view
from ...views.stopped import stopped_view
from ..cells import Flag, Invocation, usage_error
from ..workspace import Workspace
from .registry import ALL, magic


def _kept(notebook: Workspace, call: Invocation) -> KeptRun:
    if notebook.session.kept is None:
        raise usage_error("No run is stopped", call.span, "A run is kept after an error, an interrupt or (bkpt).")
    return notebook.session.kept


@magic("%debug", Flag("--diagram", "Draw its frames."), ALL)
def _debug(notebook: Workspace, call: Invocation) -> None:
    """The stopped run's pending calls, innermost first, each with the expression that it waits in and its frames."""
    session = notebook.session
    kept = _kept(notebook, call)
    everything = "--all" in call.flags
    stopped = inspection(session.names, kept, everything)
    if "--diagram" not in call.flags:
        notebook.outlet.display(stopped_view(stopped))
        return
    recording = snapshot(session, calls=shown_levels(kept, everything))
    gaps = [each.title.strip("… ") + " in the middle are not drawn." for each in stopped.calls if not each.chain]
    place = next((f" in {each.chain[0]}" for each in stopped.calls[:1] if each.chain), "")
    recording = replace(recording, notes=(f"The run stopped{place}. {cut(kept.heading, 160)}", *gaps))
    notebook.outlet.display(diagram_view(Diagram(recording, 0, everything=everything)))


@magic("%%in EXPR")
def _in(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell in a frame: one such as E1, or that of a procedure, a continuation or an environment."""
    session = notebook.session
    if not call.arguments or not call.body:
        raise call.error("Write %%in and a frame's name or a procedure, and the code on the lines below")
    frame = frame_meant(session, call.arguments)
    open_frame(session, frame)
    before = session.here
    try:
        session.here = frame
        notebook.perform(call.body)
    except Failure as failure:
        failure.kept = None
        raise
    finally:
        session.here = before


@magic("%continue [EXPR]")
def _continue(notebook: Workspace, call: Invocation) -> None:
    """Goes on with the stopped run to the end of its cell. The marked expression is tried again, or gets this value."""
    session = notebook.session
    kept = _kept(notebook, call)
    if kept.marked is None:
        raise UsageError(f"The stopped run cannot go on: {kept.why_not}")
    if len(call.arguments) > 1:
        raise call.error("%continue takes one expression at most", call.arguments[1].span)
    if kept.needs_value and not call.arguments:
        raise call.error("This expression cannot be evaluated again. Give it a value, as in %continue 0")
    value = None
    if call.arguments:
        frame = visible(kept.marked.frame) if kept.marked.frame else session.names.globals
        open_frame(session, frame)
        value = aside(session, call.arguments, frame)
    try:
        notebook.value = session.go_on(value)
    except Failure as failure:
        notebook.put_off(failure, kept.later_items)
        raise
    notebook.perform(kept.later_items)
