"""Every length in a diagram. They are in units of the grid on which shapes stand and arrows run, unless named PX."""

from __future__ import annotations

import math
from functools import lru_cache

from ..marks import FONT_PX
from ..markup import columns_of

UNIT_PX = 6
_CHARACTER_PX = 0.605 * FONT_PX

CELL = 4  # The side of a cell of a pair, and the diameter of each of a procedure's circles.
MIDDLE = CELL // 2
ROW = 3  # Between bindings.
LINE = 2.5  # Between lines of code, or of a frame's heading.
INSET = 1.3  # From a box's edge to its text.
DOT_INSET = 2  # The same, where a pointer may start to the left of the text.
TAG_WIDTH, TAG_HEIGHT = 3, 2.4

GAP = 3  # Between neighbours.
STACK_GAP = 2  # Between frames on one trunk.
DROP = 4  # From a thing to what hangs from it.
BRANCH = 3  # From a trunk to its frames.
LANE = 2  # Between parallel arrows, and from an arrow to a shape that it passes.
STEM = 3  # From a frame's corner to the arrow that leaves its top.
MARGIN = 1.5
SPREAD = 16  # A list's cells move apart to fit what hangs from them, if that is no wider than this.

# A picture may be shrunk to fit a page, so long as its text is still 10 pixels.
PAGE_WIDTH = 1000 / UNIT_PX
PAGE_HEIGHT = 799 / UNIT_PX
WIDEST = PAGE_WIDTH * FONT_PX / 10
TALLEST = PAGE_HEIGHT * FONT_PX / 10


def scale_to_fit(width: float, height: float) -> float:
    """One that is too tall for that keeps its size, and is scrolled."""
    return min(1, PAGE_WIDTH / width, PAGE_HEIGHT / height if height <= TALLEST else 1)


@lru_cache(maxsize=4096)
def length(text: str) -> float:
    return columns_of(text) * _CHARACTER_PX / UNIT_PX


def rounded_up(size: float) -> int:
    return math.ceil(size - 1e-6)
