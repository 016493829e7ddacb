"""`%%time`, `%%grade`, `%%python`, `%limits`, `%reset` and `%help`."""

from __future__ import annotations

import time
from dataclasses import fields, replace

from ...data.dialects import DEFAULT
from ...data.limits import Limits
from ...data.values import intern
from ...models.errors.report import Failure
from ...models.python import with_python
from ...views.markup import View, listing
from ..assistance import describe
from ..cells import MAGICS, Flag, Invocation, nearest
from ..workspace import Workspace
from .recorded import python_source
from .registry import magic, whole_number

_OTHER_HELP = (
    ("name?", "A built-in's doc line, or a procedure's source and frame. So does Shift-Tab."),
    ("(show-frames)", "The current chain, at that point of a program."),
    ("(trace f)", "Prints each call of f and what it returns, until (untrace f)."),
    ("(check expr expected)", "Shows a pass or a miss. With check! a miss is an error."),
    ('(load "file.scm")', "Runs a file."),
)
_LIMITS = fields(Limits)


@magic("%%time")
def _time(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell and says how long it took."""
    start = time.perf_counter()
    try:
        notebook.perform(call.body)
    finally:
        seconds = time.perf_counter() - start
        notebook.outlet.display(View(f"Time: {seconds:.2f} s" if seconds >= 1 else f"Time: {seconds * 1000:.3g} ms"))


@magic(
    "%limits [NAME N ...]",
    *(Flag(f"--{each.name}", f"At most so many {each.metadata['meaning']}.", "N") for each in _LIMITS),
)
def _limits(notebook: Workspace, call: Invocation) -> None:
    """Shows the limits that stop a runaway program, or sets them, as in %limits depth 5000."""
    texts = " ".join(form.span.text for form in call.arguments if form.span).replace("=", " ").split()
    wanted = {name[2:]: value for name, value in call.flags.items()} | dict(
        zip(texts[::2], [*texts[1::2], ""], strict=False)
    )
    names = [each.name for each in _LIMITS]
    for name in wanted.keys() - names:
        raise call.error(f"There is no limit named {name[:50]}. Did you mean {nearest(name, names)}?")
    try:
        checked = replace(notebook.limits, **{name: whole_number(text) for name, text in wanted.items()})
    except ValueError as error:
        raise call.error(str(error)) from None
    for name in wanted:
        setattr(notebook.limits, name, getattr(checked, name))
    notebook.outlet.display(
        listing([(each.name, f"{getattr(checked, each.name):,} {each.metadata['meaning']}") for each in _LIMITS])
    )


@magic("%%grade")
def _grade(notebook: Workspace, call: Invocation) -> None:
    """Runs a grader's cell, in which check and check! are the built-in ones, whatever has been defined."""
    builtins = notebook.session.runtime.builtins
    call.span.source.borrowed.update(dict.fromkeys(map(intern, ("check", "check!", "quote")), builtins))
    try:
        notebook.perform(call.body)
    except Failure as failure:
        failure.status = None  # An exit must not pass for the cell's end.
        raise


@magic("%%python", raw=True)
def _python(notebook: Workspace, call: Invocation) -> None:
    """Runs the cell as Python. Scheme sees the names that it defines, unless it has its own."""
    notebook.value = with_python(notebook.session, lambda bridge: bridge.execute(python_source(call)), call.span)


@magic("%reset")
def _reset(notebook: Workspace, call: Invocation) -> None:
    """Forgets every definition, and the dialect. The limits and the --auto setting stay."""
    notebook.use(notebook.session.fresh(notebook.chosen_dialect or DEFAULT))


@magic("%help [NAME]")
def _help(notebook: Workspace, call: Invocation) -> None:
    """Lists the magics, or describes one, or any name."""
    session = notebook.session
    for form in call.arguments:
        name = form.span.text if form.span else ""
        text = describe(session, name) or describe(session, f"%{name}") or describe(session, f"%%{name}")
        if text is None:
            raise call.error(f"Nothing is named {name[:50]}", form.span)
        notebook.outlet.display(View(text))
    if not call.arguments:
        rows = [(f"{each.name} {each.arguments}".strip(), each.doc) for each in MAGICS.values()]
        notebook.outlet.display(
            listing([*rows, ("%frames --help", "The flags of a magic; each has --help."), *_OTHER_HELP])
        )
