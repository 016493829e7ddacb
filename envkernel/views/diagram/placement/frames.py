"""Frames one under another on a shared trunk, beside their parent's procedures and data or below them."""

from __future__ import annotations

from itertools import groupby

from ....models.recordings.graph import GLOBAL
from .. import sizes
from ..blocks import Block
from ..ordering import LEFT, RIGHT
from ..shapes import Shape
from ..sizes import BRANCH, GAP, LANE, MIDDLE, STEM
from .spacing import Column, Spacing


class FramePlacer(Spacing):
    def _frame_columns(self, frames: list[int], height: int, stacks: bool) -> list[Column]:
        columns = []
        while frames:
            drop = self._drop([self.tree.parents[frames[0]]] if self.tree.parents[frames[0]] != GLOBAL else [])
            block, members = self._stack(frames, height - drop, at_least=1, at_most=len(frames) if stacks else 1)
            column = Block()
            if len(members) == 1:
                column.put(block.parts[0][0], 0, drop)
                column.arrows.append((self.tree.links[members[0]], [(STEM, drop), (STEM, 0)]))
                column.last_stem = STEM
            else:
                self._on_trunk(column, block, members, 1, drop, [])
            columns.append(Column(column, members, len(members) > 1))
        return columns

    def _stack(self, frames: list[int], height: int, at_least: int, at_most: int) -> tuple[Block, list[int]]:
        """Takes from the front of `frames` as many as fit one under another."""
        block = Block()
        members: list[int] = []
        while frames and len(members) < at_most:
            part = self._block_of(frames[0], height)
            if members and self.tree.children[frames[0]]:  # A lower and wider form of it may still fit.
                lower = self._block_of(frames[0], height - block.height - GAP - self.slack)
                part = lower if lower.width <= max(part.width, block.width) + sizes.SPREAD else part
            is_busy = members and (self.tree.children[members[-1]] or members[-1] in self.ends)
            y = (
                block.height + (GAP + self.slack if is_busy and not self.packing.terse else sizes.STACK_GAP)
                if members
                else 0
            )
            if y + part.height > height and len(members) >= at_least:
                break
            block.put(part, 0, y)
            members.append(frames.pop(0))
        for index, (each, x, y) in enumerate(block.parts):
            if 0 < block.width - each.width <= sizes.SPREAD:
                block.parts[index] = self._widened(each, block.width), x, y
        return block, members

    def _widened(self, part: Block | Shape, width: int) -> Block | Shape:
        """Frames on one trunk look best with one width."""
        assert isinstance(part, Block) and part.first
        if self.tree.children[part.first.number]:
            return part
        return part.first.moved(0, 0, width)

    def _on_trunk(
        self, column: Block, stack: Block, members: list[int], x: int, y: int, way: list[tuple[int, int]]
    ) -> None:
        """The trunk goes up from x, and then through the points of `way` if there are any."""
        column.put(stack, x + BRANCH, y)
        way = way or [(x, 0)]
        for member, (_, _, top) in zip(members, stack.parts, strict=True):
            level = y + top + MIDDLE
            column.arrows.append((self.tree.links[member], [(x + BRANCH, level), (x, level), *way]))
        column.last_stem = max(column.last_stem, way[-1][0])

    def _put_below(self, columns: list[Column], frames: list[int], height: int) -> list[Column]:
        """Takes from `frames` those that fit below neighbouring columns of procedures and data."""
        result: list[Column] = []

        def is_shallow(column: Column) -> bool:
            return self.tree.kinds[column.members[0]] != "frame" and column.block.height < height - sizes.SPREAD

        for shallow, group in groupby(columns, is_shallow):
            heads = list(group)
            members = [member for column in heads for member in column.members]
            if not shallow or not frames:
                result += heads
                continue
            head = self._side_by_side(heads)
            column = Block()
            trunk = 1
            is_mirrored = self._room(members[0], LEFT) > self._room(members[-1], RIGHT)
            column.hang(head, 0 if is_mirrored else trunk + LANE)
            trunk = head.width + LANE if is_mirrored else trunk
            x = 1
            bus = head.height + self._drop(members) - 1
            while frames:
                rest = list(frames)
                stack, stacked = self._stack(rest, height - bus - LANE, at_least=0, at_most=len(rest))
                if not stacked or (x > 1 and x + stack.width > head.width + sizes.SPREAD // 2):
                    break
                self._on_trunk(
                    column, stack, stacked, x, bus + LANE, [] if x == trunk else [(x, bus), (trunk, bus), (trunk, 0)]
                )
                members = members + stacked
                frames[:] = rest
                x = x + BRANCH + stack.width + GAP + self.slack
            column.width = max(column.width, trunk + 1)
            result += [Column(column, members, has_lanes=True)] if x > 1 else heads
        return result
