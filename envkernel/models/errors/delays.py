"""Hints for the book's cons-stream, delay and force, written out by the reader as procedures."""

from __future__ import annotations

from itertools import islice

from ...data.errors import ArgumentError, DepthLimitError, Interrupted, MemoryLimitError
from ...data.procedures import Procedure
from ...data.values import Promise
from ...runtime.continuation import NODE, links
from ...syntax.core import Call, Ref
from .scene import Scene

_LINKS_SEARCHED = 50
_RESET = "Remove your definition, and run %reset to get the built-in back."


def _awaiting_operands(scene: Scene) -> list[str]:
    """The operators of calls whose operands the run was evaluating, if delaying those could have saved it."""
    if scene.unbound:  # As in (define ones (cons-stream 1 ones)).
        around = list(scene.fragment.outward())
        is_its_own = any(
            form.head == "define" and form.parts[1].text == scene.unbound for form in around if form.parts[1:]
        )
        return [form.head for form in around] if is_its_own else []
    if not isinstance(scene.stop, DepthLimitError | MemoryLimitError | Interrupted):
        return []
    nodes = [link[NODE] for link in islice(links(scene.stop.continuation), _LINKS_SEARCHED)]
    return [node.parts[0].name.name for node in nodes if type(node) is Call and type(node.parts[0]) is Ref]


def eager_operands(scene: Scene) -> str | None:
    for name in _awaiting_operands(scene):
        if name in ("cons-stream", "delay") and scene.is_users_procedure(name):
            return (
                f"You defined {name} as a procedure, so its operands are evaluated before it is called. "
                f"It must be a special form, and one is built in. {_RESET}"
            )
    return None


def mixed_promises(scene: Scene) -> str | None:
    stop = scene.stop
    if type(scene.uncallable) is Promise:
        if scene.is_users_procedure("force"):
            return (
                "The built-in delay and cons-stream make a promise, which is not a procedure. "
                f"Your own force expects one. {_RESET}"
            )
        return "A promise is not called. Get its value with force, or for a stream with stream-cdr."
    refused = stop.refused if isinstance(stop, ArgumentError) else None
    if type(refused) is Promise:
        return "That is a promise of a value. The rest of a stream is its stream-cdr, not its cdr."
    own = [name for name in ("delay", "cons-stream") if _is_redefined(scene, name)]
    if own and (isinstance(refused, Procedure) or isinstance(getattr(refused, "cdr", None), Procedure)):
        return (
            f"Your own {own[0]} makes a procedure, but the built-in force and stream-cdr need a promise. "
            f"Define those as well, or use the built-in {own[0]}."
        )
    return None


def _is_redefined(scene: Scene, name: str) -> bool:
    return scene.run is not None and any(each.name == name for each in scene.run.names.machine.runtime.globals.defined)
