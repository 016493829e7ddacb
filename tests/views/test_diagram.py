"""The geometry of diagrams, measured on the SVG itself where that is possible."""

import itertools
import xml.etree.ElementTree as ElementTree

import pytest

from envkernel.data.source import Source
from envkernel.models.recordings.recorder import record
from envkernel.views.diagram import Diagram
from envkernel.views.diagram.routing import rectangles
from envkernel.views.diagram.shapes import UNIT
from envkernel.views.markup import columns_of

from ..gallery import PROGRAMS
from ..programs import Generator
from ..support import Cells

SVG = "{http://www.w3.org/2000/svg}"
SOURCES = {**PROGRAMS, **{f"random {seed}": " ".join(Generator(seed).program(3)) for seed in range(40)}}


def recording_of(source):
    session = Cells().notebook.session
    return record(session, session.read(Source("cell", source)), quiet=True).recording


def labels(svg):
    """Each text's box in pixels, for a font whose characters are 0.602 of its size wide."""
    boxes = []
    for text in ElementTree.fromstring(svg).iter(SVG + "text"):
        size, x, y = float(text.get("font-size", 12)), float(text.get("x")), float(text.get("y"))
        width = 0.602 * size * columns_of(text.text)
        x -= width / 2 * (text.get("text-anchor") == "middle")
        boxes.append((x, y - 0.8 * size, x + width, y + 0.2 * size, text.text))
    return boxes


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def segments(points):
    return [(min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1])) for a, b in itertools.pairwise(points)]


def crossings(arrows):
    count = 0
    for (one, a), (other, b) in itertools.combinations(arrows.items(), 2):
        if one.target != other.target:
            count += sum(overlap(s, t) for s in segments(a) for t in segments(b))
    return count


@pytest.mark.parametrize("moving", [False, True], ids=["diagram", "stepper"])
@pytest.mark.parametrize("name", SOURCES)
def test_geometry(name, moving):
    recording = recording_of(SOURCES[name])
    diagram = Diagram(recording, None if moving else recording.last)
    shapes, arrows = diagram.layout.shapes, diagram.layout.arrows
    boxes = [(number, box) for number, shape in shapes.items() for box in rectangles(shape)]
    assert not [(a, b) for (m, a), (n, b) in itertools.combinations(boxes, 2) if m != n and overlap(a, b)]
    for arrow, points in arrows.items():
        parts = segments(points)
        assert all(left == right or top == bottom for left, top, right, bottom in parts)
        assert not [box for number, box in boxes for part in parts[1:] if overlap(box, part)], arrow
        assert not [box for number, box in boxes if number != arrow.source and overlap(box, parts[0])], arrow
        left, top, right, bottom = rectangles(shapes[arrow.target])[0]
        assert left <= points[-1][0] <= right and top <= points[-1][1] <= bottom
    lines = [tuple(UNIT * each for each in part) for points in arrows.values() for part in segments(points)]
    for step in {recording.last, recording.last // 2} if moving else {recording.last}:
        svg = diagram.svg(step)
        texts, root = labels(svg), ElementTree.fromstring(svg)
        assert not [(a, b) for a, b in itertools.combinations(texts, 2) if overlap(a, b)]
        assert all(text[2] <= float(root.get("width")) and text[3] <= float(root.get("height")) for text in texts)
        if not moving:  # In a stepper, a slot's arrow and its text belong to different steps.
            assert not [text for text in texts for line in lines if overlap(text, line)]


def test_arrows_to_different_things_never_share_a_stretch_and_seldom_cross():
    total = crossed = 0
    for source in SOURCES.values():
        recording = recording_of(source)
        arrows = Diagram(recording, recording.last).layout.arrows
        owners = {}
        for arrow, points in arrows.items():
            for left, top, right, bottom in segments(points):
                for unit in [(x, top, "-") for x in range(left, right)] + [(left, y, "|") for y in range(top, bottom)]:
                    assert owners.setdefault(unit, arrow.target) == arrow.target, source
        total, crossed = total + len(arrows), crossed + crossings(arrows)
    assert crossed < total / 3


@pytest.mark.parametrize(
    "name", ["nested calls", "two withdrawers", "counters", "internal definitions", "shared lists"]
)
def test_the_books_figures_have_no_crossing(name):
    recording = recording_of(PROGRAMS[name])
    assert crossings(Diagram(recording, recording.last).layout.arrows) == 0


@pytest.mark.parametrize("name", ["account", "queue", "counters"])
def test_nothing_moves_between_steps(name):
    recording = recording_of(PROGRAMS[name])
    diagram, places, sizes = Diagram(recording, None), {}, set()
    for step in range(recording.last + 1):
        sizes.add(ElementTree.fromstring(svg := diagram.svg(step)).get("viewBox"))
        for *box, text in labels(svg):
            if text in recording.names.values():
                assert places.setdefault(text, box) == box
    assert (len(sizes), set(places)) == (1, set(recording.names.values()))


def test_what_is_shortened_says_so():
    texts = {
        name: [box[4] for box in labels(Cells()("%%diagram\n" + PROGRAMS[name]).views[0]["image/svg+xml"])]
        for name in ("long things", "many frames", "account")
    }
    assert {"… 90 more", "… 490 more"} <= {*texts["long things"]}
    assert texts["long things"].count("(display a)") == 7
    assert "… 43 more frames" in texts["many frames"]
    assert "… 2 more lines" in texts["account"]


def test_the_present_state_and_one_values_part(cells):
    cells(PROGRAMS["two withdrawers"])
    assert [name in cells("%diagram").text for name in ("E1", "E2")] == [True, True]
    shown = cells("%diagram w2")
    assert [name in shown.text for name in ("E1", "E2")] == [False, True]
    assert 'alt="Environment diagram of 2 frames.' in shown.html
    assert "value:" in cells("%diagram (list 1 w1)").views[0]["image/svg+xml"]
