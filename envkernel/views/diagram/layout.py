"""A diagram's geometry: its shapes in place, and every arrow that it will ever show."""

from __future__ import annotations

from typing import NamedTuple

from .placement import place
from .routing import Point, Router, Start, starts_from, starts_on_top
from .selection import VALUE_KEY, Key
from .shapes import VALUE, Shape, Spot, Words, measure, omitted_under

_SLACKS = (0, 1, 3, 6)  # Grid units added to every gap.


class Arrow(NamedTuple):
    """From a slot of `source`, or with no key from a frame to its parent or a procedure to its frame."""

    source: int
    key: Key | None
    target: int


class Layout(NamedTuple):
    shapes: dict[int, Shape]
    arrows: dict[Arrow, list[Point]]
    width: int
    height: int


def link_spot(shape: Shape) -> Spot:
    """The dot from which a procedure or promise points to its frame."""
    return Spot(0, 0, (3, 1), "ur") if shape.kind == "procedure" else Spot(0, 0, (shape.width - 1, 1), "ur")


def _arrows(words: Words) -> list[Arrow]:
    selection, found = words.selection, []
    for number, slots in selection.slots.items():
        links = {version.link for version in selection.versions(number)}
        found += [Arrow(number, None, link) for link in links if link is not None and link in selection.slots]
        found += [
            Arrow(number, key, int(slot)) for key, held in slots.items() for slot in held if words.is_pointer(slot)
        ]
    found += [Arrow(omitted_under(frame), None, frame) for frame, number in selection.omitted.items() if number]
    value = selection.recording.value
    return found + ([Arrow(VALUE, VALUE_KEY, value)] if isinstance(value, int) and words.is_pointer(value) else [])


def _starts(arrow: Arrow, shape: Shape) -> list[Start]:
    if arrow.key:
        return starts_from(shape, shape.spots[arrow.key])
    return starts_on_top(shape) if shape.kind in ("frame", "omitted") else starts_from(shape, link_spot(shape))


def lay_out(words: Words) -> Layout:
    """As tight as it can be with no two arrows that could be mistaken for each other."""
    measured = measure(words)
    return next(filter(None, (_try(words, measured, slack) for slack in _SLACKS)))


def _try(words: Words, measured: dict[int, Shape], slack: int) -> Layout | None:
    shapes, width, height = place(words.selection, measured, slack)
    router = Router(shapes, width, height)
    starts = {arrow: _starts(arrow, shapes[arrow.source]) for arrow in _arrows(words)}
    for arrow, options in starts.items():
        router.reserve(arrow[:2], options)

    def distance(arrow: Arrow) -> int:
        (x, y), target = starts[arrow][0].edge, shapes[arrow.target]
        across = max(target.x - x, x - target.x - target.width, 0) if target.kind == "frame" else abs(target.x - x)
        return 3 * across + max(target.y - y, y - target.y - target.height, 0)

    # Short, straight arrows go first. A pointer to a frame never joins the arrows that mean "parent".
    routes = {}
    for arrow in sorted(starts, key=distance):
        routes[arrow] = router.route(arrow[:2], starts[arrow], (arrow.target, arrow.key is None))
        if router.is_crowded and slack != _SLACKS[-1]:
            return None
    return Layout(shapes, routes, width, height)
