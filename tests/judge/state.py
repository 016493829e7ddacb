"""What the judge has left to do. None of it ever changes, so a continuation can be taken up again."""

from dataclasses import dataclass
from typing import NamedTuple

from .data import Frame


@dataclass(frozen=True, eq=False)
class Place:
    """Where code runs: its frame, and the call or the forcing that it belongs to.

    In a promise's own expression, `forcer` is the frame that forced it.
    """

    frame: Frame
    call: Frame | None = None
    forcer: Frame | None = None
    forcing: object = None


@dataclass(frozen=True, eq=False)
class Mark:
    """The frames of one cell that will all return the next value, the latest call among them, and its depth."""

    cell: int
    frames: tuple
    call: Frame | None
    depth: int


class Rest(NamedTuple):
    """`then` takes the value. A `place` or a `mark` says who waits for it."""

    then: object
    outer: "Rest | None"
    holds: tuple = ()
    place: Place | None = None
    mark: Mark | None = None
    while_pending: object = None  # Gives a frame that a stored continuation does not keep.

    def chain(self):
        rest = self
        while rest:
            yield rest
            rest = rest.outer


class Wind(NamedTuple):
    before: object
    after: object
    outside: "Extent"


class Extent(NamedTuple):
    """Each has the innermost last. A setting is a parameter and its value."""

    winds: tuple = ()
    handlers: tuple = ()
    settings: tuple = ()


class Mistake(Exception):
    """With no `raised`, it is an error that the language itself finds."""

    def __init__(self, raised=None):
        self.raised = raised


def need(condition):
    if not condition:
        raise Mistake
