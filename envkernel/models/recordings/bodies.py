"""Which frames are waiting to return, as marks in the continuation, and what a jump does to them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...runtime.continuation import NODE, STATE, Link, parting
from ...runtime.modes import REPORT
from ...runtime.observer import Observer

SUSPENDED = "suspended"  # How a generator's frame is left.


@dataclass(slots=True, eq=False)
class Body:
    """A frame that will return a value. If a tail call reached it, the body `before` it will return the same one.

    It never changes, so a continuation remembers just the frames that had been entered when it was captured.
    `call` is the latest of these frames that is a call's, and `depth` the depth of that call.
    """

    frame: int | None
    before: Body | None = None
    call: int | None = None
    depth: int = 0

    def frames(self) -> Iterator[int]:
        """The latest first."""
        body: Body | None = self
        while body and body.frame is not None:
            yield body.frame
            body = body.before


class Ending(NamedTuple):
    """At `step` a frame returned `value`, or was `left` by a jump, a raise or a failure. With neither, it went on."""

    step: int
    value: str = ""
    left: str = ""

    @property
    def note(self) -> str:
        if self.left == SUSPENDED:
            return self.left
        return f"left by {self.left}" if self.left else f"returned {self.value}" if self.value else ""


def body_in(link: Link, observer: Observer) -> Body | None:
    """A continuation from an earlier cell has the marks of another observer."""
    if link[NODE] is not REPORT:
        return None
    owner, token = link[STATE]
    return token if type(token) is Body and observer.stands_for(owner) else None


def left_and_entered(origin: Link, destination: Link, observer: Observer) -> tuple[list[int], list[int]]:
    """The frames that a jump abandons, innermost first, and those that it makes wait again."""

    def frames_in(part: list[Link]) -> list[int]:
        return [frame for link in part if (body := body_in(link, observer)) for frame in body.frames()]

    before, after = map(frames_in, parting(origin, destination))
    kept = {*before} & {*after}
    return [each for each in before if each not in kept], [each for each in after if each not in kept]
