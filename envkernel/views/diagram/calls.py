"""A call tree as marks: from the top down as in the book's figure 1.5, or as an outline if that would be too wide."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from itertools import pairwise, zip_longest

from ...data.stack import with_room
from ...models.recordings.calltree import CallNode, CallTree
from ...models.recordings.recording import FOREVER
from ..marks import Figure, Mark
from ..markup import View, columns_of, cut, image, safe
from ..svg import svg_of
from . import sizes
from .pieces import Piece

Chain = list[CallNode]
# For each level of a subtree, its leftmost and rightmost x; and the x of each node.
Contour = tuple[list[tuple[float, float]], dict[CallNode, float]]
_CHARACTER = sizes.UNIT_PX * sizes.length("x")
_MARGIN = 8
_GAP = 10
_TAIL_GAP = 26
_CALLS_IN_ALT = 30
_PAD = 6
_LEVEL = 62
_HEIGHT = 36
_ROW = 30
_ROW_HEIGHT = 20
_INDENT = 24
_WIDEST = 1450
_PAGE = 1000
_NARROWEST = 440
_LONGEST = 60


def _label(node: CallNode) -> str:
    return f"{node.name}, as {node.repeats}" if node.repeats else node.name


def _width(*lines: str) -> float:
    return round(2 * _PAD + _CHARACTER * max(map(columns_of, lines)))


def _side_by_side(shapes: list[Contour], gap: float) -> Contour:
    """Each as far left as those before it allow."""
    levels: list[tuple[float, float]] = []
    places: dict[CallNode, float] = {}
    for own, xs in shapes:
        shift = max(
            (
                right - left + (_GAP if depth else gap)
                for depth, ((_, right), (left, _)) in enumerate(zip(levels, own, strict=False))
            ),
            default=0,
        )
        moved = [(left + shift, right + shift) for left, right in own]
        levels = [((a or b)[0], (b or a)[1]) for a, b in zip_longest(levels, moved)]
        places.update({node: x + shift for node, x in xs.items()})
    return levels, places


def _forest(chains: list[Chain]) -> Contour:
    return _side_by_side([_side_by_side([_subtree(node) for node in chain], _TAIL_GAP) for chain in chains], _GAP)


def _subtree(node: CallNode) -> Contour:
    levels, places = _forest(node.children)
    x = (places[node.children[0][0]] + places[node.children[-1][0]]) / 2 if node.children else 0
    half = _width(_label(node), cut(node.text, _LONGEST)) / 2
    return [(x - half, x + half), *levels], {**places, node: x}


def _in_order(chains: list[Chain], depth: int = 0) -> Iterator[tuple[CallNode, int, bool]]:
    """Each node with its depth, and whether it is a tail call."""
    for chain in chains:
        for index, node in enumerate(chain):
            yield node, depth, index > 0
            yield from _in_order(node.children, depth + 1)


class CallPicture:
    def __init__(self, tree: CallTree) -> None:
        self.tree = tree
        self.pieces: list[Piece] = []
        self.width = self.height = 0.0
        self.rows = with_room(2000, lambda: list(_in_order(tree.roots)))
        levels, places = with_room(2000, _forest, tree.roots)
        left = min((left for left, _ in levels), default=0)
        if max((right for _, right in levels), default=0) - left <= _WIDEST and len(levels) <= 30:
            self._top_down({node: x - left + _MARGIN for node, x in places.items()})
        else:
            self._outline()
        self.width = max(self.width + _MARGIN, _NARROWEST)
        self.scale = min(1.0, _PAGE / self.width)
        lines = textwrap.wrap(self._legend(), int((self.width - 2 * _MARGIN) / _CHARACTER))
        self.caption = [
            Mark("text", "plain", (_MARGIN, self.height + 20 + 16 * i), line) for i, line in enumerate(lines)
        ]
        self.height += 20 + 16 * len(lines)

    def _legend(self) -> str:
        parts = [self.tree.caption, *self.tree.recording.start_notes]
        if any(is_tail for _, _, is_tail in self.rows):
            parts.append("An arrow is a tail call, which takes its caller's place.")
        if any(node.repeats for node in self.tree.nodes):
            parts.append("An orange call repeats an earlier one.")
        return " ".join(parts)

    def _box(self, node: CallNode, x: float, y: float, width: float, height: float, *texts: Mark) -> None:
        """The last text is the call. It gains the result when that is known."""
        role = "gap" if not node.name else "repeat" if node.repeats else "box"
        box = Mark("rect", role, (x, y, width, height, 5))
        known = node.ending.step if node.ending else FOREVER
        self.pieces.append(Piece(node.start, FOREVER, node.frame, [box, *texts[:-1]]))
        self.pieces.append(Piece(node.start, known, node.frame, [texts[-1]._replace(text=cut(node.call, _LONGEST))]))
        self.pieces += [Piece(known, FOREVER, node.frame, [texts[-1]])] if known < FOREVER else []
        self.width, self.height = max(self.width, x + width), max(self.height, y + height)

    def _link(self, node: CallNode, is_tail: bool, *at: float) -> None:
        mark = Mark("arrow", "code", at) if is_tail else Mark("line", "branch", at)
        self.pieces.append(Piece(node.start, FOREVER, node.frame, [mark]))

    def _top_down(self, xs: dict[CallNode, float]) -> None:
        halves = {node: _width(_label(node), cut(node.text, _LONGEST)) / 2 for node in xs}
        ys: dict[CallNode, float] = {node: _MARGIN + _LEVEL * depth for node, depth, _ in self.rows}
        for node, y in ys.items():
            x = xs[node]
            text = cut(node.text, _LONGEST)
            label = Mark("text", "name", (x - halves[node] + _PAD, y + 11), _label(node))
            self._box(
                node, x - halves[node], y, 2 * halves[node], _HEIGHT, label, Mark("text", "centred", (x, y + 26), text)
            )
            for chain in node.children:
                self._link(chain[0], False, x, y + _HEIGHT, xs[chain[0]], y + _LEVEL)
        for chain in [*self.tree.roots, *(chain for node in xs for chain in node.children)]:
            for before, node in pairwise(chain):
                y = ys[node] + _HEIGHT / 2
                self._link(node, True, xs[before] + halves[before], y, xs[node] - halves[node], y)

    def _outline(self) -> None:
        latest: dict[int, float] = {}  # The bottom of the last box at each depth.
        for row, (node, depth, is_tail) in enumerate(self.rows):
            x = _MARGIN + _INDENT * depth
            y = _MARGIN + _ROW * row
            label = _label(node)
            text = cut(node.text, _LONGEST)
            middle = y + _ROW_HEIGHT / 2
            start = x + _PAD + (_CHARACTER * (len(label) + 1) if label else 0)
            marks = (
                Mark("text", "name", (x + _PAD, middle), label),
                Mark("text", "plain", (round(start, 1), middle), text),
            )
            self._box(node, x, y, _width(f"{label} {text}"), _ROW_HEIGHT, *marks)
            if is_tail:
                self._link(node, True, x + 6, latest[depth], x + 6, y)
            elif depth:
                self._link(node, False, x - 9, latest[depth - 1], x - 9, middle, x, middle)
            latest[depth] = y + _ROW_HEIGHT

    @property
    def alt(self) -> str:
        """A screen reader takes no note of indentation, so each call names the one that it stands under or after."""
        latest: dict[int, str] = {}
        said = []
        for node, depth, is_tail in self.rows[:_CALLS_IN_ALT]:
            relation = f", after {latest[depth]}" if is_tail else f", inside {latest[depth - 1]}" if depth else ""
            said.append(f"{node.name} {node.text}{relation}.".strip())
            latest[depth] = node.name or node.text
        rest = ["The description stops short here."] * (len(self.rows) > _CALLS_IN_ALT)
        return safe(" ".join(["Call tree.", self.tree.caption, *said, *rest]))

    def view(self) -> View:
        marks = [mark for piece in self.pieces if piece.end == FOREVER for mark in piece.marks]
        figure = Figure(self.width, self.height, self.scale, self.alt, [("live", marks), ("caption", self.caption)])
        picture = svg_of(figure)
        lines = [
            f"{'  ' * depth}{'then ' if is_tail else ''}{node.name} {node.text}".rstrip()
            + (f"  (repeats {node.repeats})" if node.repeats else "")
            for node, depth, is_tail in self.rows
        ]
        text = "\n".join([*lines, self.tree.caption, *self.tree.recording.start_notes])
        return View(safe(text), image(picture, self.alt), picture, paper=[figure])
