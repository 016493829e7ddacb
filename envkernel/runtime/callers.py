"""Which of the user's frames a call comes from, when built-ins written in Scheme or promises stand in between.

Tail calls leave no trace of that in the continuation. So while the machine is watched, each frame of such a
built-in or promise carries a `Caller`.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..data.frames import PARENT, SCOPE, Frame
from ..data.procedures import Closure
from ..syntax.core import Loop, Node
from .continuation import CALLER, FRAME, NODE, Link, links


@dataclass(slots=True)
class Caller:
    """The user's frame, the call that it made, and the name of the built-in that it called."""

    frame: Frame
    node: Node
    builtin: str

    @property
    def title(self) -> str:
        """What the user wrote: a helper goes by the keyword that it serves."""
        return self.node.rule or "a built-in" if self.builtin.startswith("%") else self.builtin


def caller_of(frame: Frame) -> Caller | None:
    return frame[-1] if type(frame[-1]) is Caller else None


def is_promise(frame: Frame) -> bool:
    return bool(frame[SCOPE].kind == "hidden" and frame[SCOPE].label == "promise")


def mark(frame: Frame, before: Frame, node: Node) -> None:
    """`frame` is new, and `before` was the current one."""
    if frame[SCOPE].builtin or is_promise(frame):
        caller = caller_of(before) if before[SCOPE].builtin else Caller(before, node, frame[SCOPE].label)
        if caller:
            frame.append(caller)


def user_frame(frame: Frame, k: Link) -> Frame | None:
    """`frame`, or if it belongs to a built-in, the frame of the user's code that called that, if it is known."""
    if not frame[SCOPE].builtin:
        return frame
    if caller := caller_of(frame):
        return caller.frame
    waiting = (link for link in links(k) if link[NODE] is CALLER or (link[FRAME] and not link[FRAME][SCOPE].builtin))
    return next((link[FRAME] for link in waiting), None)


def forcer_of(frame: Frame) -> Frame | None:
    """If code in `frame` is the body of a promise, the frame that forced that, perhaps through other promises."""
    forcer = None
    here = frame
    while here[SCOPE].kind == "hidden":
        if is_promise(here) and (caller := caller_of(here)):
            forcer = here = caller.frame
        else:
            here = here[PARENT]
    return forcer


def dynamic_parent(procedure: Closure, call: Node, frame: Frame, k: Link) -> Frame | None:
    """Rule 4 under dynamic scope: the parent is the caller's frame.

    Built-ins, promises and `do` are not procedures that the user wrote, so they keep their frames.
    The first turn of a named `let` is called from the frame that holds its name.
    """
    scope = procedure.code.scope
    parts = getattr(call, "parts", None)
    own: Frame = procedure.frame
    if scope.builtin or scope.kind != "call" or (parts and type(parts[0]) is Loop):
        return own
    return user_frame(frame, k)
