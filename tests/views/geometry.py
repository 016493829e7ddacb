"""A diagram's geometry, read back from its SVG."""

import itertools
import re
import xml.etree.ElementTree as ElementTree
from typing import NamedTuple

from envkernel.views.markup import columns_of

SVG = "{http://www.w3.org/2000/svg}"


class Arrow(NamedTuple):
    kind: str
    points: list

    @property
    def segments(self):
        return [(*map(min, a, b), *map(max, a, b)) for a, b in itertools.pairwise(self.points)]


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


class Picture:
    def __init__(self, svg):
        root = ElementTree.fromstring(svg)
        self.width, self.height = map(float, root.get("viewBox").split()[2:])
        shown_width = float(root.get("width"))
        self.scale = min(1, 1000 / shown_width) * shown_width / self.width  # Once it is fitted to a notebook.
        self.texts = [self._text(each) for each in root.iter(SVG + "text")]
        self.boxes = [
            self._box(each) for each in root.iter(SVG + "rect") if each.get("x") and float(each.get("height")) > 15
        ]
        circles = [[float(each.get(name)) for name in ("cx", "cy", "r")] for each in root.iter(SVG + "circle")]
        self.boxes += [(x - r, y - r, x + r, y + r) for x, y, r in circles if r > 5]
        self.arrows = [self._arrow(each) for each in root.iter(SVG + "path") if each.get("class") == "arrow"]

    def _text(self, text):
        x, y, width = float(text.get("x")), float(text.get("y")), 0.602 * 12 * columns_of(text.text or "")
        x -= width / 2 if text.get("text-anchor") == "middle" else 0
        return x, y - 9.5, x + width, y + 2.5, text.text

    def _box(self, rect):
        x, y, width, height = (float(rect.get(name)) for name in ("x", "y", "width", "height"))
        return x, y, x + width, y + height

    def _arrow(self, path):
        """A rounded corner is a curve, whose first point is the sharp corner."""
        commands = re.findall(r"([MLQ])([-\d.]+) ([-\d.]+)", path.get("d"))
        points = [
            (float(x), float(y))
            for index, (command, x, y) in enumerate(commands)
            if command != "L" or index == len(commands) - 1
        ]
        return Arrow(path.get("data-kind"), points)

    @property
    def words(self):
        return [text[4] for text in self.texts]

    def apart(self):
        """Each two arrows that do not end together."""
        return [(a, b) for a, b in itertools.combinations(self.arrows, 2) if a.points[-1] != b.points[-1]]

    def crossings(self):
        pairs = [(s, t) for a, b in self.apart() for s in a.segments for t in b.segments if overlap(s, t)]
        return len({(max(s[0], t[0]), max(s[1], t[1])) for s, t in pairs})

    def shared_stretches(self):
        def shared(s, t):
            width, height = min(s[2], t[2]) - max(s[0], t[0]), min(s[3], t[3]) - max(s[1], t[1])
            return min(width, height) == 0 and max(width, height) > 0

        return [(a, b) for a, b in self.apart() if any(shared(s, t) for s in a.segments for t in b.segments)]
