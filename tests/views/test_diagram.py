"""Diagrams: all that must be drawn is, and nothing gets in the way of anything else."""

import itertools
import random
from collections import Counter

import pytest

from envkernel.data.source import Source
from envkernel.models.recordings.code import lines_of, shortened
from envkernel.models.recordings.detail import FRAMES
from envkernel.models.recordings.running import record
from envkernel.views.diagram import Diagram
from envkernel.views.diagram.grid import Grid, Window
from envkernel.views.diagram.routing import LARGE_GRID

from ..gallery import FIGURES, PROGRAMS
from ..judge.programs import PRELUDE, Programs
from ..programs import Generator
from ..support import ROOT, Cells
from .geometry import Picture, overlap

SOURCES = {**PROGRAMS, **FIGURES}
NINE = "block-structure factorials higher-order let-wallets memo pairs-as-procedures queue stream two-objects".split()  # noqa: SIM905


def random_source(seed):
    if seed % 2:
        return " ".join(Generator(seed).program(3))
    return PRELUDE + " ".join(Programs(random.Random(seed)).cells()[:2])


def recording_of(source):
    session = Cells().notebook.session
    return record(session, session.read(Source("cell", source)), limit=200, quiet=True).recording


def picture_of(source):
    recording = recording_of(source)
    return Picture(Diagram(recording, recording.last).svg(recording.last))


def assert_is_clear(picture):
    assert not [(a, b) for a, b in itertools.combinations(picture.boxes, 2) if overlap(a, b)]
    assert not [(a, b) for a, b in itertools.combinations(picture.texts, 2) if overlap(a, b)]
    assert all(text[0] >= 0 and text[2] <= picture.width and text[3] <= picture.height for text in picture.texts)
    assert picture.shared_stretches() == []
    for arrow in picture.arrows:
        first, *later = arrow.segments
        assert len(later) <= 4
        assert all(left == right or top == bottom for left, top, right, bottom in arrow.segments)
        assert not [box for box in picture.boxes for part in later if overlap(box, part)], arrow
        assert sum(overlap(box, first) for box in picture.boxes) <= 1, arrow
        assert not [text for text in picture.texts for part in arrow.segments if overlap(text, part)], arrow


def assert_is_whole(diagram, step, picture):
    """Each link is an arrow, and so is each pointer of a reachable thing, from its own shape to the right one."""
    recording, wanted, pointers = diagram.recording, Counter(), Counter()
    for number, slots in diagram.selection.slots.items():
        if item := recording.item(number, step):
            if item.kind != "promise" or not recording.is_dead(number, step):
                wanted["parent" if item.kind == "frame" else "frame"] += item.link in diagram.selection.slots
            if not recording.is_dead(number, step):
                keyed = diagram.selection.keyed(item)
                pointers.update(
                    (number, slot) for key, slot in keyed if key in slots and slot in diagram.selection.slots
                )
    drawn = Counter(arrow.kind for arrow in picture.arrows)
    assert (drawn["parent"] >= wanted["parent"], drawn["frame"]) == (True, wanted["frame"])
    arrows = [
        piece
        for piece in diagram.pieces
        if piece.start <= step < piece.end and piece.marks[0][:2] == ("arrow", "value")
    ]
    assert pointers - Counter((piece.owner, piece.target) for piece in arrows) == Counter()
    for edge, points in diagram.layout.arrows.items():
        for shape, (x, y) in (
            (diagram.layout.shapes[edge.source], points[0]),
            (diagram.layout.shapes[edge.target], points[-1]),
        ):
            assert shape.x <= x <= shape.x + shape.width and shape.y <= y <= shape.y + shape.height, edge


def check(source, moving):
    recording = recording_of(source)
    diagram = Diagram(recording, None if moving else recording.last)
    for step in range(recording.last, -1, -max(1, recording.last // 5)) if moving else [recording.last]:
        picture = Picture(diagram.svg(step))
        assert_is_clear(picture)
        assert_is_whole(diagram, step, picture)


@pytest.mark.parametrize("moving", [False, True], ids=["diagram", "stepper"])
@pytest.mark.parametrize("name", [*SOURCES, *range(40)])
def test_geometry(name, moving):
    check(SOURCES.get(name) or random_source(name), moving)


@pytest.mark.parametrize("name", ["query", "amb"])
def test_a_picture_of_many_pages_is_clear_too(name):
    cells = Cells()
    cells((ROOT / f"benchmarks/corners/{name}.scm").read_text("utf-8"))
    session = cells.notebook.session
    recording = record(session, session.read(Source("cell", "(main)")), detail=FRAMES).recording
    diagram = Diagram(recording, recording.last)
    assert diagram.width * diagram.height > 36 * LARGE_GRID
    picture = Picture(diagram.svg(recording.last))
    assert_is_clear(picture)
    assert_is_whole(diagram, recording.last, picture)


@pytest.mark.parametrize("seed", range(10))
def test_a_window_holds_just_the_points_of_the_grid_that_lie_in_it(seed):
    rng = random.Random(seed)
    corners = [(rng.randrange(2, 80), rng.randrange(2, 30)) for _ in range(6)]
    boxes = [(x, y, x + rng.randrange(9), y + rng.randrange(9)) for x, y in corners]
    grid = Grid(93, 41, boxes, [])
    window = Window(8 * rng.randrange(6), rng.randrange(15), 8 * rng.randrange(1, 7), rng.randrange(3, 25))
    points = window.covered(grid.taken)
    for x, y in itertools.product(range(window.width), range(window.height)):
        is_taken = any(a - 1 <= x + window.left <= c + 1 and b - 1 <= y + window.top <= d + 1 for a, b, c, d in boxes)
        assert points >> y * window.width + x & 1 == is_taken


@pytest.mark.parametrize("name", sorted(FIGURES.keys() - {"memo-table"}))
def test_an_exercise_fits_a_page_with_every_frame(name):
    picture = picture_of(FIGURES[name])
    assert (picture.crossings() <= 2, picture.height * picture.scale <= 800, 12 * picture.scale >= 10) == (True,) * 3
    assert set(recording_of(FIGURES[name]).names.values()) <= set(picture.words)


def test_crossings_are_few():
    assert sum(picture_of(FIGURES[name]).crossings() for name in NINE) <= 2
    book = ["nested calls", "two withdrawers", "counters", "internal definitions", "shared lists"]
    assert [picture_of(PROGRAMS[name]).crossings() for name in book] == [0] * 5


@pytest.mark.parametrize("name", ["account", "queue", "counters"])
def test_nothing_moves_between_steps(name):
    recording = recording_of(SOURCES[name])
    diagram, places, sizes = Diagram(recording, None), {}, set()
    for step in range(recording.last + 1):
        picture = Picture(diagram.svg(step))
        sizes.add((picture.width, picture.height))
        for *box, text in picture.texts:
            if text in recording.names.values():
                assert places.setdefault(text, box) == box
    assert (len(sizes), set(places)) == (1, set(recording.names.values()))


def test_titles_read_as_the_calls_that_were_made():
    words = [
        word for name in ("account", "higher-order", "pairs-as-procedures") for word in picture_of(FIGURES[name]).words
    ]
    calls = {"(dispatch 'pay-in)", "(compose f f)", "(compose add6 (lambda (y) …))", "(kons x x)", "(pay-in 40) ⇒ 90"}
    assert calls - set(words) == set()
    source = "(define (f g . more) 0) (apply f car '(a 2)) (map f (list (lambda (x) x)))"
    assert [origin.call for origin in recording_of(source).origins.values()] == ["(f car 'a 2)", "(f (lambda (x) …))"]


def test_code_is_drawn_once_with_its_authors_lines():
    words = picture_of(FIGURES["account"]).words
    assert [
        words.count(line) for line in ("(define (pay-in sum) …)", "(set! funds (+ funds sum))", "           funds)")
    ] == [1] * 3
    assert (
        shortened('(let ()\n  (define f (lambda () ")"))\n  \'(define (g) 1) (define a 1))')
        == "(let ()\n  (define f …)\n  '(define (g) 1) (define a 1))"
    )
    assert lines_of("(if (long-test? a b) (f a\n  b) (g a b))", 24) == [
        "(if (long-test? a b)",
        "    (f a",
        "       b)",
        "    (g a b))",
    ]


def test_a_changed_string_and_a_tables_keys_are_drawn_as_they_are_at_each_step():
    recording = recording_of(
        "(define s (string #\\a)) (define t (make-equal-hash-table)) (hash-table-set! t s s) (string-set! s 0 #\\z)"
    )
    diagram = Diagram(recording, None)
    seen = [word for step in range(recording.last + 1) for word in Picture(diagram.svg(step)).words if '"' in word]
    assert list(dict.fromkeys(seen)) == ['s: "a"', '"a": "a"', 's: "z"', '"z": "z"']


def test_what_is_shortened_says_so():
    def words(source):
        return Picture(Cells()("%%diagram\n" + source).views[0]["image/svg+xml"]).words

    assert {"… 90 more", "… 490 more"} <= {*words(PROGRAMS["long things"])}
    assert "… 43 more frames" in words(PROGRAMS["many frames"])
    assert "… 11 more lines" in words("(define (f)" + "\n(g)" * 20 + ")")
    many = words("".join(f"(define (procedure-{n}) {n})" for n in range(20)))
    assert ("procedure-0: a procedure of global" in many, "procedure-19:" in many, "--all" in many[-1]) == (True,) * 3


def test_the_present_state_and_one_values_part(cells):
    cells(PROGRAMS["two withdrawers"])
    assert [name in cells("%diagram").text for name in ("E1", "E2")] == [True, True]
    shown = cells("%diagram w2")
    assert [name in shown.text for name in ("E1", "E2")] == [False, True]
    assert 'alt="Environment diagram of 2 frames.' in shown.html
    assert "value:" in cells("%diagram (list 1 w1)").views[0]["image/svg+xml"]
