"""Where an arrow may leave each kind of shape, and where it may end."""

from __future__ import annotations

from .blocks import Point
from .grid import Rectangle
from .routing import DOWN, LEFT, RIGHT, UP, Anchor
from .shapes import PROMISE_KEY, Shape
from .sizes import CELL, LANE, MIDDLE, ROW, TAG_WIDTH
from .tree import Edge

_WORSE = 6


def outline(shape: Shape) -> Rectangle:
    return shape.x, shape.y, shape.x + shape.width, shape.y + shape.height


def tag_corner(shape: Shape) -> Point:
    """The top left of the tag by which finished things point to this one."""
    if shape.kind == "procedure":
        return shape.x + CELL + 1, shape.y + CELL
    return shape.x + shape.entry + 1, shape.y - ROW


def tag_outline(shape: Shape) -> Rectangle:
    x, y = tag_corner(shape)
    return x + 1, y + 1, x + TAG_WIDTH - 1, y + ROW - 1


def starts(edge: Edge, shape: Shape) -> list[Anchor]:
    left, top, right, bottom = outline(shape)
    if edge.kind == "code":
        return [
            Anchor(
                (left + MIDDLE, bottom), DOWN, 0, (left + MIDDLE, bottom if shape.kind == "promise" else top + MIDDLE)
            )
        ]
    spot = shape.spots[edge.key or PROMISE_KEY]
    dot = x, y = left + spot.x, top + spot.y
    if spot.form == "hanging":
        return [Anchor((x, bottom), DOWN, 0, dot)]
    if spot.form == "row":
        return [Anchor((right, y), RIGHT, 0, dot), Anchor((left, y), LEFT, _WORSE, (left + 1, y))]
    anchors = [Anchor((x, bottom), DOWN, 0, dot), Anchor((x, top), UP, _WORSE // 2, dot)]
    if 2 * spot.x - spot.left == shape.width:
        anchors.append(Anchor((right, y), RIGHT, 0, dot))
    if spot.left == 0:
        anchors.append(Anchor((left, y), LEFT, _WORSE, dot))
    return anchors


def _near(wanted: list[int], least: int, most: int) -> set[int]:
    """Places along an edge: those nearest to what is wanted, and the two ends."""
    return {least, most, *(max(least, min(most, each + shift)) for each in wanted for shift in (0, -LANE, LANE))}


def ends(shape: Shape, origins: list[Anchor]) -> list[Anchor]:
    left, top, right, bottom = outline(shape)
    middle = top + MIDDLE
    if shape.kind == "procedure":
        sides = [Anchor((left, middle), RIGHT), Anchor((right, middle), LEFT)]
        below = Anchor((left + CELL + MIDDLE, bottom), UP, 3 * _WORSE)
        return [Anchor((left + MIDDLE, top), DOWN), *sides[: 1 if shape.spots else 2], below]
    if shape.kind in ("pair", "vector", "promise"):
        x = left + shape.entry
        return [
            Anchor((x, top), DOWN),
            Anchor((left, middle), RIGHT),
            Anchor((x, bottom), UP, _WORSE),
            Anchor((right, middle), LEFT, 3 * _WORSE),
        ]
    xs = _near([origins[0].edge[0]], left + MIDDLE, right - MIDDLE)
    ys = _near([origins[0].edge[1]], top + MIDDLE, max(top + MIDDLE, bottom - 1))
    across = [Anchor((x, y), way) for x in sorted(xs) for y, way in ((top, DOWN), (bottom, UP))]
    return across + [Anchor((x, y), way) for y in sorted(ys) for x, way in ((left, RIGHT), (right, LEFT))]
