"""What the machine tells those who watch it. While anyone does, no compiled code runs."""

from __future__ import annotations

from typing import Any, Protocol

from ..data.errors import Stop
from ..data.frames import Frame
from ..data.values import Value
from ..syntax.core import Assign, Compilable, Node, Ref
from .continuation import Link
from .plain import Event


class Observer:
    """Each method may read the machine's registers. Setting `machine.observer` to None ends the watch.

    `evaluating` and `made_frame` may return a token. `finished` then gets it back when that
    expression or that frame's body has its value, which is never if a continuation escapes.
    """

    sees_all = True  # If not, it is not told of expressions, lookups and assignments, which is quicker.
    skims = False  # Whether it may be told of plain expressions by `skimmed` alone, which is quicker too.

    def stands_for(self, observer: Observer) -> bool:
        """Whether it wants the tokens that the observer gave."""
        return observer is self

    def evaluating(self, node: Node) -> Any:
        """An expression that the user wrote is about to be evaluated."""

    def made_frame(self, frame: Frame, procedure: Value | None, caller: Frame, call: Node) -> Any:
        """Evaluating `call` in `caller` has made a frame, by applying `procedure` or as a `let`."""

    def made_procedure(self, procedure: Value) -> None:
        pass

    def finished(self, token: Any, value: Value) -> None:
        pass

    def looked_up(self, ref: Ref, holder: Frame, value: Value) -> None:
        """Rule 2 found `value` in `holder`, or UNASSIGNED if the lookup is about to fail."""

    def skimmed(self, events: list[Event]) -> None:
        """The machine's node was plain, or some of its parts were. Their values are now among the operands."""

    def searched_to_set(self, ref: Ref, holder: Frame, value: Value) -> None:
        """The same, for the search that `set!` makes."""

    def assigned(self, node: Assign, holder: Frame, old: Value, value: Value) -> None:
        pass

    def jumped(self, origin: Link) -> None:
        """The machine has given up `origin` for another continuation, and has the value for that."""

    def stopped(self, stop: Stop) -> None:
        """The run ends with an error or an interrupt. The registers are as they were then."""

    def may_change(self, procedure: Value, things: list[Value]) -> None:
        """A built-in that is not pure is about to be applied, and may change these `things`."""

    def applied_primitive(self, procedure: Value, arguments: list[Value]) -> None:
        pass


class Awaited(Protocol):
    """A call at which an observer is to start."""

    def bars(self, code: Compilable) -> bool:
        """Whether compiling the code would hide such a call."""

    def fires(self, procedure: Value, frame: Frame) -> bool: ...
    def on_start(self) -> None: ...


class Journal(Protocol):
    """Is told before anything changes, so that it can put all back."""

    def protect(self, thing: Any) -> None: ...
    def before_primitive(self, procedure: Value, arguments: list[Value]) -> None: ...
    def before_application(self) -> None: ...


class Pauser(Protocol):
    """Each method may hold the run for as long as it likes. One that gives a truth value says whether it did."""

    def before(self, node: Node) -> bool: ...
    def returning(self, link: Link) -> None: ...
    def jumped(self) -> None: ...
    def stopping(self, stop: Stop) -> bool: ...
