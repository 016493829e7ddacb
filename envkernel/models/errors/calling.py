"""Hints for calls that cannot be made, or that a built-in refuses."""

from __future__ import annotations

from ...data.errors import ArgumentError, CallError
from ...data.frames import PARENT
from ...data.printer import brief
from ...data.procedures import Procedure
from ...data.values import UNASSIGNED, Symbol
from ..live.naming import label_of
from .scene import Scene


def shadowed_builtin(scene: Scene) -> str | None:
    name = scene.fragment.head
    stop = scene.stop
    run = scene.run
    if not isinstance(stop, CallError) or run is None or scene.value_of(name) is not stop.procedure:
        return None
    builtin = run.names.machine.runtime.builtin(name)
    frame = scene.holder_of(name)
    if builtin is UNASSIGNED or builtin is stop.procedure or frame is None:
        return None
    if frame[PARENT] is None:
        if isinstance(stop.procedure, Procedure):
            return f"This {name} is the one that you defined, which shadows the built-in."
        value = brief(stop.procedure, 30)
        return f"You defined {name} as {value}, which shadows the built-in. Rename yours, and start afresh with %reset."
    return f"Here {name} is bound by {label_of(frame)}, which shadows the built-in {name}. Give yours another name."


def not_a_procedure(scene: Scene) -> str | None:
    value = scene.uncallable
    fragment = scene.fragment
    if value is None or not fragment.parts or fragment.prefix:
        return None
    first = fragment.parts[0]
    if first.prefix == "'" and isinstance(value, Symbol):
        return "A quoted name is a symbol, not the procedure of that name."
    if first.is_name or first.is_call:  # Where its value came from says more.
        return None
    return f"Parentheses always mean a call, and {first.text[:40]} comes first in these."


def uncalled_procedure(scene: Scene) -> str | None:
    refused = scene.stop.refused if isinstance(scene.stop, ArgumentError) else None
    if not isinstance(refused, Procedure):
        return None
    name = next((part.text for part in scene.fragment.parts[1:] if scene.value_of(part.text) is refused), None)
    if name is None:
        return None
    return f"{name} alone is the procedure itself. A call of it has parentheses."
