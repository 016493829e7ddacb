"""What a hint may look at, and how it offers mended code."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...data.errors import CallError, Stop, UnboundError
from ...data.frames import SCOPE, Frame
from ...data.procedures import Procedure, is_compound
from ...data.values import UNASSIGNED, Value, intern
from ...runtime.lookup import holder, value_in
from ...syntax.core import Ref
from ...syntax.outline import Fragment
from ..live.calls import Pending
from ..live.naming import Names


class StoppedRun(NamedTuple):
    """`frame` is the user's frame in which the run stopped."""

    names: Names
    frame: Frame
    pending: list[Pending]
    is_fresh: bool = False  # Whether it is in a notebook whose earlier cells have defined nothing.


@dataclass
class Scene:
    """`fragment` is the code that the error points at. There is no `run` for an error found while reading."""

    stop: Stop
    fragment: Fragment
    run: StoppedRun | None

    @property
    def unbound(self) -> str:
        """The name that has no binding, if that is the error."""
        return self.stop.node.name.name if isinstance(self.stop, UnboundError) else ""

    @property
    def uncallable(self) -> Value | None:
        """The value that was called though it is no procedure, if that is the error."""
        is_so = isinstance(self.stop, CallError) and not isinstance(self.stop.procedure, Procedure)
        return self.stop.procedure if isinstance(self.stop, CallError) and is_so else None

    @property
    def around(self) -> Fragment | None:
        """The list that `fragment` stands in."""
        parent = self.fragment.parent
        return parent if parent and parent.parent else None

    def holder_of(self, name: str) -> Frame | None:
        return holder(Ref(intern(name), self.run.frame[SCOPE]), self.run.frame) if self.run else None

    def value_of(self, name: str) -> Value | None:
        """What the name means where the run stopped."""
        frame = self.holder_of(name)
        value = value_in(frame, Ref(intern(name), frame[SCOPE])) if frame else UNASSIGNED
        return None if value is UNASSIGNED else value

    def is_users_procedure(self, name: str) -> bool:
        value = self.value_of(name)
        return is_compound(value)
