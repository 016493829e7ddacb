"""A diagram's geometry: the roomiest placement that fits the page, and every arrow that it will ever show."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ...models.recordings.graph import GLOBAL
from . import anchors, sizes
from .blocks import Block, Point
from .grid import Grid
from .ordering import Ordering
from .placement.placer import Placer
from .placement.spacing import Packing
from .routing import distance
from .shapes import Shape
from .tree import Edge, Tree
from .wiring import Wiring
from .words import Words

# From the clearest to the most compact.
_PACKINGS = (
    Packing(0.0, 72),
    Packing(0.1, 48),
    Packing(0.25, 48, finished_below=True),
    Packing(0.35, 36),
    Packing(0.5, 36, finished_below=True),
    Packing(0.7, 48, finished_below=True, row_width=70),
    Packing(0.8, 48, finished_below=True, stacks_all=True),
    Packing(1.0, 36, finished_below=True, terse=True),
    Packing(1.2, 28, finished_below=True, lone_below=True, terse=True, row_width=70, code_lines=6),
    Packing(1.3, 22, finished_below=True, lone_below=True, terse=True, row_width=30, code_lines=3),
    Packing(1.35, 16, finished_below=True, lone_below=True, terse=True, row_width=30, code_lines=3),
    Packing(1.4, 36, finished_below=True, terse=True, stacks_all=True, row_width=70),
    Packing(1.8, 28, finished_below=True, terse=True, stacks_all=True, row_width=40, code_lines=4),
)
_HEIGHTS = (148, 135, 122, 108, 94, 80, 66, 52, 38, 0)
_TALL_TRIES = 4
_TIGHTER = 0.7  # A tall picture takes about this part of the room that the roomiest packing takes.
_PAGE = 0.55 * sizes.WIDEST * sizes.TALLEST  # The most of a page that shapes can cover.
_NEAR = 1.5 * _PAGE
_HOPELESS = 3 * sizes.WIDEST
_COMPARED = 3  # So many of the best placements are routed, unless one of them has no crossing.
_ROUTES_PER_PAGE = 500  # The cost of routes that is as bad as being a page taller.
_BORDER = 12  # Room around the shapes for arrows to go round.
_SLACKS = (0, 2, 5)
_EFFORT = 1_500_000  # Pointers routed, each times its grid's points. Past this, no other way is tried.
_RETRIED = 24  # With no more pointers than this, other orders of routing are tried.


class Layout(NamedTuple):
    shapes: dict[int, Shape]
    arrows: dict[Edge, list[Point]]
    tags: dict[int, str]  # For each thing that some pointer with no arrow leads to.
    cost: int


class _Placement(NamedTuple):
    cost: float
    block: Block
    fits: bool


def _judged(block: Block, packing: Packing, caption: float) -> _Placement:
    """The cost is the picture's height on the page, and more if it must shrink or is too large."""
    width, height = block.width + 2 * sizes.MARGIN, block.height + 2 * sizes.MARGIN + caption
    scale = sizes.scale_to_fit(width, height)
    # Arrows that go round the outside may need a little more.
    too_tall = max(0, (height + sizes.LANE) / sizes.TALLEST - 1)
    too_wide = max(0, (width + 2 * sizes.LANE) / sizes.WIDEST - 1)
    fits = not too_tall and not too_wide
    excess = 0 if fits else 2 + 3 * too_tall + (3 + 40 * too_wide if too_wide else 0)
    return _Placement(packing.cost + scale * height / sizes.PAGE_HEIGHT + 2 * (1 - scale) + excess, block, fits)


def _paged(
    plain: Placer, stacking: Placer, caption: float, packings: Sequence[Packing]
) -> tuple[list[_Placement], int]:
    """The best within a page's height of each packing that is worth trying, and the area that the shapes cover."""
    found: list[_Placement] = []
    areas: dict[bool, int] = {}  # In the roomy packings, and in the terse ones.
    hopeless: set[bool] = set()  # Whether the roomy or the terse are so wide that only stacking can help.
    is_stepper = plain.tree.selection.step is None  # Its window pans, so one page is worth less of a search.
    for packing in packings:
        if found and packing.cost > min(map(_cost, found)) - 0.25:
            break
        if areas.get(packing.terse, 0) > _PAGE or areas.get(False, 0) > (_NEAR if is_stepper else 3 * _PAGE):
            continue
        if packing.terse in hopeless and not packing.stacks_all:
            continue
        placer = stacking if packing.stacks_all else plain
        options: list[_Placement] = []
        for height in _HEIGHTS:
            if not options or options[-1].block.height > height:  # Else it would come out the same.
                options.append(_judged(placer.place(packing, height), packing, caption))
                if options[-1].block.width > 1.05 * sizes.WIDEST:
                    break
        found.append(min(options, key=_cost))
        if found[-1].block.width > _HOPELESS and not packing.stacks_all:
            hopeless.add(packing.terse)
        if not found[-1].fits and packing.terse not in areas:
            parts = (part for block, _, _ in found[-1].block.blocks() for part, _, _ in block.parts)
            shapes = [part for part in parts if isinstance(part, Shape)]
            areas[packing.terse] = sum((each.width + 1) * (each.height + 1) for each in shapes if each.number != GLOBAL)
    return found, areas.get(False, 0)


def _tall(stacking: Placer, packing: Packing, caption: float, height: float) -> list[_Placement]:
    """Tries for a picture that fills the page's width, starting from a guess at its height."""
    found: list[_Placement] = []
    for _ in range(_TALL_TRIES):
        block = stacking.place(packing, int(height))
        if found and (block.width, block.height) == (found[-1].block.width, found[-1].block.height):
            break
        found.append(_judged(block, packing, caption))
        ratio = block.width / (sizes.WIDEST - sizes.SPREAD)
        if ratio > 0.9 and _is_narrow(block):
            break
        if ratio > 1 and block.height < 0.75 * height:  # It has no use for more height.
            break
        height *= ratio**1.3
    return found


def _placements(plain: Placer, stacking: Placer, caption: float) -> list[_Placement]:
    """Best first."""
    paged, area = _paged(plain, stacking, caption, _PACKINGS)
    tall: list[_Placement] = []
    if not any(each.fits for each in paged):  # Keep the text legible, and let the picture grow downward.
        is_near = area < _NEAR
        needed = area if is_near else _TIGHTER * paged[0].block.width * paged[0].block.height
        for packing in (_PACKINGS[6], *_PACKINGS[-2:]) if is_near else _PACKINGS[-2:]:
            if is_near or not any(_is_narrow(each.block) for each in tall):
                tall += _tall(stacking, packing, caption, max(1.1 * sizes.TALLEST, needed / sizes.WIDEST))
    return sorted(paged + tall, key=_cost)


def _is_narrow(block: Block) -> bool:
    return block.width + 2 * (sizes.MARGIN + sizes.LANE) <= sizes.WIDEST


def _cost(placement: _Placement) -> float:
    return placement.cost


def _in_position(block: Block) -> tuple[dict[int, Shape], dict[Edge, list[Point]]]:
    shapes: dict[int, Shape] = {}
    arrows: dict[Edge, list[Point]] = {}
    for inner, x, y in block.blocks():
        x, y = x + _BORDER, y + 1
        for part, dx, dy in inner.parts:
            if isinstance(part, Shape):
                shapes[part.number] = part.moved(x + dx, y + dy, part.width)
        for edge, points in inner.arrows:
            arrows[edge] = [(x + dx, y + dy) for dx, dy in points]
    return shapes, arrows


def _wire(tree: Tree, block: Block, routed: list[Edge], tagged: set[int]) -> list[Wiring]:
    """The pointers routed in one or more orders."""
    shapes, straight = _in_position(block)
    solid = [anchors.outline(shape) for shape in shapes.values()]
    tags = [anchors.tag_outline(shapes[each]) for each in tagged]
    grid = Grid(block.width + 2 * _BORDER, block.height + _BORDER, solid, tags, pans=tree.selection.step is None)

    def span(edge: Edge) -> tuple[bool, int, bool, int]:
        """Those that stay longest go first, so that others can join them."""
        start = anchors.starts(edge, shapes[edge.source])[0].edge
        target = shapes[edge.target]
        duration = sum(end - begin for begin, end in tree.arrow_periods[edge])
        is_brief = not tree.lasts(edge)
        return is_brief, -duration if is_brief else 0, edge.source != GLOBAL, distance(start, (target.x, target.y))

    edges = sorted({*routed, *tree.next_in_row.values()} - straight.keys(), key=lambda edge: (span(edge), str(edge)))
    tries: list[Wiring] = []
    for _ in range(3 if len(edges) <= _RETRIED else 1):
        tries.append(wiring := Wiring(tree, shapes, straight, grid))
        wiring.add_all(edges)
        first = wiring.failed + wiring.crossed
        if not first or _effort(tries) > _EFFORT:
            break
        edges = first[::-1] + [edge for edge in edges if edge not in first]
    return tries


def _effort(tries: list[Wiring]) -> int:
    return sum(each.effort for each in tries)


class Arrangement:
    """One choice of what to draw, and the placements tried for it. `caption` is the height of the text below."""

    def __init__(self, words: Words, tree: Tree, caption: float) -> None:
        self.words = words
        self.tree = tree
        self.caption = caption
        self.routed = [edge for edge in tree.others if tree.arrow_periods[edge]]
        self._placers: dict[int, tuple[Placer, Placer]] = {}
        self._shapes: dict[object, Shape] = {}

    @cached_property
    def _orderings(self) -> tuple[Ordering, Ordering]:
        ordering = Ordering(self.tree, self.routed)
        return ordering, ordering.facing_right()

    def placers(self, slack: int) -> tuple[Placer, Placer]:
        """One for the packings that stack all frames, after one for the rest."""
        if slack not in self._placers:
            plain, stacking = (
                Placer(self.words, self.tree, ordering, self.routed, slack, self._shapes)
                for ordering in self._orderings
            )
            self._placers[slack] = plain, stacking
        return self._placers[slack]

    @cached_property
    def fits_a_page(self) -> bool:
        """Without cutting its code short."""
        return any(each.fits for each in _paged(*self.placers(0), self.caption, _PACKINGS[:8])[0])


def lay_out(arrangement: Arrangement) -> Layout:
    tree = arrangement.tree
    routed = arrangement.routed
    tagged = {edge.target for edge in tree.others if tree.arrow_periods[edge] != tree.periods[edge]}
    tagged = {number for number in tagged if tree.kinds[number] != "frame"}
    tagged |= {tree.tagged_value} if tree.tagged_value is not None else set()
    is_simple = len(routed) <= _RETRIED
    # In a stepper, pointers that come and go need room to pass between any two things.
    least = 1 if any(not tree.lasts(edge) for edge in routed) else 0
    costs: dict[Wiring, float] = {}
    for slack in _SLACKS if len(routed) <= 4 * _RETRIED else _SLACKS[1:2]:
        placements = _placements(*arrangement.placers(least + slack), arrangement.caption)
        for cost, block, _ in placements[: _COMPARED if is_simple else 1]:
            tries = _wire(tree, block, routed, tagged)
            costs |= {each: cost + each.cost / _ROUTES_PER_PAGE + 100 * len(each.failed) for each in tries}
            if not (tries[-1].crossed or tries[-1].failed) or _effort([*costs]) > _EFFORT:
                break
        if not all(each.failed for each in costs) or _effort([*costs]) > 4 * _EFFORT:
            break
    wiring = min(costs, key=costs.__getitem__)
    wiring.share_code()
    tagged |= {edge.target for edge in wiring.failed if tree.kinds[edge.target] != "frame"}
    in_order = sorted(tagged, key=lambda number: (wiring.shapes[number].x, wiring.shapes[number].y))
    return Layout(
        wiring.shapes, wiring.arrows, {number: str(index) for index, number in enumerate(in_order, 1)}, wiring.cost
    )
