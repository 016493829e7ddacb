"""Hints for the book's cons-stream, delay and force, written out by the reader as procedures."""

from __future__ import annotations

from itertools import islice
from typing import Any

from ...data.errors import ArgumentError, DepthLimitError, Interrupted, MemoryLimitError
from ...data.procedures import Procedure, is_compound
from ...data.values import Promise, Value
from ...runtime.continuation import NODE, links
from ...syntax.core import Call, If, Ref, walk
from ...syntax.outline import Fragment, fragment_at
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
    return [call.parts[0].name.name for call in _awaiting(scene)]


def _awaiting(scene: Scene) -> list[Any]:
    if not isinstance(scene.stop, DepthLimitError | MemoryLimitError | Interrupted):
        return []
    nodes = [link[NODE] for link in islice(links(scene.stop.continuation), _LINKS_SEARCHED)]
    return [node for node in nodes if type(node) is Call and type(node.parts[0]) is Ref]


def eager_operands(scene: Scene) -> str | None:
    for name in _awaiting_operands(scene):
        if name in ("cons-stream", "delay") and scene.is_users_procedure(name):
            return (
                f"You defined {name} as a procedure, so its operands are evaluated before it is called. "
                f"It must be a special form, and one is built in. {_RESET}"
            )
        if not scene.unbound and _is_a_conditional(scene.value_of(name)):
            return (
                f"{name} is a procedure, so all its operands are evaluated first, the recursive one too. "
                "Only a special form, such as if or cond, evaluates just one branch."
            )
    return None


def _is_a_conditional(value: Value) -> bool:
    """Whether all that it does is to choose among its parameters."""
    if not is_compound(value) or type(value.code.body) is not If:
        return False
    leaves = [node for node in walk(value.code.body) if type(node) is not If and node.form]
    return len(leaves) > 1 and all(type(node) is Ref and node.name in value.code.scope.variables for node in leaves)


def has_no_choice(code: Fragment) -> bool:
    """Whether its top-level form has no conditional, and so no base case."""
    heads = {each.head for each in list(code.outward())[-1].inward()}
    return heads.isdisjoint(("if", "cond", "case", "and", "or", "when", "unless"))


def endless_list(scene: Scene) -> str | None:
    conses = [call.span for call in _awaiting(scene) if call.parts[0].name.name == "cons" and call.span]
    code = fragment_at(conses[-1]) if len(conses) > 2 else None
    if code and has_no_choice(code):
        return "The operands of cons are evaluated first, so this list is never finished. cons-stream delays the rest."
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
    reader = stop.payload.message.partition(":")[0] if isinstance(stop, ArgumentError) else ""
    is_theirs = isinstance(refused, Procedure) or isinstance(getattr(refused, "cdr", None), Procedure)
    if own and is_theirs and (reader == "force" or reader.startswith("stream-")):
        return (
            f"Your own {own[0]} makes a procedure, but the built-in {reader} needs a promise. "
            f"Define your own {reader} as well, or use the built-in {own[0]}."
        )
    return None


def _is_redefined(scene: Scene, name: str) -> bool:
    return scene.run is not None and any(each.name == name for each in scene.run.names.machine.runtime.globals.defined)
