"""The shape of a process: call trees, growth, recordings that start late, and what substitution adds."""

import itertools
import random
import re

import pytest

from envkernel.data.source import Source
from envkernel.models.recordings.calltree import CallTree
from envkernel.models.recordings.running import record
from envkernel.views.diagram import CallPicture

from ..support import table

FIB = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))"
FACT = (
    "(define (fact n) (iter 1 n)) (define (iter p n) (if (= n 0) p (iter (* p n) (less n)))) (define (less n) (- n 1))"
)
STREAMS = "(define (from n) (cons-stream n (from (+ n 1))))"


def test_tail_calls_form_a_chain_and_repeats_are_marked(cells):
    assert cells(f"%%calls\n{FACT} (list (fact 1) (less 1))").text.splitlines() == [
        "E1 (fact 1) ⇒ 1",
        "then E2 (iter 1 1) ⇒ 1",
        "  E3 (less 1) ⇒ 0",
        "then E4 (iter 1 0) ⇒ 1",
        "E5 (less 1) ⇒ 0  (repeats E3)",
        "5 calls; the greatest depth is 2.",
    ]


def test_a_call_with_changed_data_is_no_repeat(cells):
    assert (
        "repeats"
        not in cells("%%calls\n(define (f p) (set-car! p (+ 1 (car p)))) (define p (list 0)) (f p) (f p)").text
    )


def test_counts_stay_exact_when_shortened(cells):
    text = cells(f"%%calls\n{FIB} (fib 15)").text
    assert text.startswith("E1 (fib 15) ⇒ 610")
    assert text.endswith("1,973 calls; the greatest depth is 15. 1,913 of them are not shown.")
    text = cells("%%calls\n(let go ((i 0)) (if (< i 100) (go (+ i 1))))").text
    assert ("… 90 more tail calls" in text, "101 calls; the greatest depth is 1." in text) == (True, True)
    cells("%limits depth 3000")
    shown = cells.attempt("%%calls\n(define (f) (+ 1 (f))) (f)")
    assert ("too deep" in shown.error, "greatest depth is 3,0" in shown.text) == (True, True)


@pytest.mark.parametrize("seed", range(20))
def test_no_two_calls_overlap_in_the_picture(cells, seed):
    pick, session = random.Random(seed), cells.notebook.session
    body = pick.choice(
        ["(+ (f (- n 1)) (f (- n 2)))", "(f (- n (+ 1 (f (- n 3)))))", "(begin (f (- n 2)) (f (- n 1)))"]
    )
    source = Source("cell", f"(define (f n) (if (< n 1) 0 {body})) (f {pick.randrange(9)})")
    picture = CallPicture(CallTree(record(session, session.read(source)).recording))
    boxes = [piece.marks[0].at for piece in picture.pieces if piece.marks[0].form == "rect"]
    assert len(boxes) == len(picture.tree.nodes)
    for (x, y, w, h, _), (x2, y2, w2, h2, _) in itertools.combinations(boxes, 2):
        assert x + w <= x2 or x2 + w2 <= x or y + h <= y2 or y2 + h2 <= y
    assert all(x >= 0 and x + w <= picture.width and y + h <= picture.height for x, y, w, h, _ in boxes)


@pytest.mark.parametrize(
    ("cell", "words"),
    table(r"""
--from rare\n(define (rare n) (if (> n 0) (work 0) n)) (define (work i) (if (< i 9000) (work (+ i 1)) (rare 0))) (work 0) => (rare 0) ⇒ 0
--from go --when (= i 7000)\n(define (f) (let go ((i 0)) (if (< i 7000) (go (+ i 1)) i))) (f) => (go 7000) ⇒ 7000
--from inner --when (= k 500)\n(define (f k) (define (inner) k) (inner)) (do ((i 0 (+ i 1))) ((= i 501)) (f i)) => (inner) ⇒ 500
--when (> n 1)\n(define (g m) (h m)) (define (h n) n) (g 1) (g 2) => (h 2) ⇒ 2
--from b\n(define (make) (lambda () 1)) (define a (make)) (define b (make)) (a) (b) => E2 (b) ⇒ 1
--from f --when (= m 1)\n(define (f n) n) (f 1) => It was tried in 1. The last error in it: Unbound variable: m
--from f\n(define (f n) n) => there was never a call of f
"""),
)
def test_a_recording_starts_at_the_call(cells, cell, words):
    cell = cell.replace("\\n", "\n")
    assert words in cells(f"%%calls --fresh {cell}").text
    assert cells(f"%%step --fresh {cell}").recording["steps"]


def test_a_late_recording_has_the_calls_that_are_pending(cells):
    data = cells(f"%%step --from fib --when (= n 0)\n{FIB} (fib 25)").recording
    assert data["steps"][1][0].startswith("Apply fib: new frame E25 binds n to 0")
    assert data["calls"][data["steps"][1][3]][1] == 23


def test_growth_counts_and_changes_nothing(cells):
    cells(f"{FIB} (define total 0) (define n 'mine)")
    text = cells("%growth (begin (set! total n) (fib n)) for n from 1 to 8 times 2").text
    assert [line.split()[:4] for line in text.splitlines()[2:6]] == [["1", "1", "1", "1"], ["2", "3", "2", "1"], ["4", "9", "4", "3"], ["8", "67", "8", "21"]]  # fmt: skip
    assert cells("(list total n)").result == "(0 mine)"
    assert (
        "Stopped at n = 15: No value after the limit of 1,000"
        in cells("%growth (fib n) for n from 5 to 20 by 5 --limit 1").text
    )


@pytest.mark.parametrize(
    ("cell", "words"),
    table(r"""
%growth (f n) for n from 5 to 1 => range is empty
%growth (f n) for n from 1 to 5 by 0 => must grow
%growth (f n) for n from 0 to 5 times 2 => must grow
%growth (f n) for 3 from 1 to 5 => A name must follow
%growth (f n) for n from 1 to 1.5 => whole number
%growth (f n) for n from 1 to 5000 => over 200 points
%growth (f n) => Write %growth
%growth (f n) for n from 1 to 2 => Unbound variable: f
%%step --from fob\n(define (fib) 1) (display 1) => no procedure of yours is named fob
%%calls --from car\n(car '(1)) => no procedure of yours
%%step --when\n1 => must be followed by EXPR
"""),
)
def test_bad_input(cells, cell, words):
    shown = cells.attempt(cell.replace("\\n", "\n"))
    assert (words in shown.error, shown.printed) == (True, "")


def lines_of(shown):
    return [line.strip() for line in shown.text.splitlines()[1:-2]]


def test_the_shapes_of_exercise_1_9(cells):
    cells("(define (inc n) (+ n 1)) (define (dec n) (- n 1))")
    cells("(define (r a b) (if (= a 0) b (inc (r (dec a) b)))) (define (i a b) (if (= a 0) b (i (dec a) (inc b))))")
    assert lines_of(cells("%%substitute --shape\n(r 2 5)")) == ["(r 2 5)", "(inc (r 1 5))", "(inc (inc (r 0 5)))", "(inc (inc 5))", "(inc 6)", "7"]  # fmt: skip
    assert lines_of(cells("%%substitute --shape\n(i 2 5)")) == ["(i 2 5)", "(i 1 6)", "(i 0 7)", "7"]


@pytest.mark.parametrize("seed", range(12))
def test_church_arithmetic_reaches_the_numeral(cells, seed):
    pick = random.Random(seed)
    cells("""(define zero (lambda (f) (lambda (x) x))) (define (up n) (lambda (f) (lambda (x) (f ((n f) x)))))
             (define (add m n) (lambda (x) (lambda (f) ((m x) ((n x) f))))) (define (mul m n) (lambda (f) (m (n f))))""")
    cells("(define x 5)" * (seed % 2) or "0")
    a, b, name = pick.randrange(3), pick.randrange(1, 4), pick.choice(["add", "mul"])
    numerals = ["(up " * each + "zero" + ")" * each for each in (a, b)]
    text = cells(f"%%substitute --full\n({name} {' '.join(numerals)})").text
    f, x, body = re.search(r"Value: \(lambda \((\S+)\) \(lambda \((\S+)\) (.*)\)\)\n", text).groups()
    size = a + b if name == "add" else a * b
    assert (body, f != x) == (f"({f} " * size + x + ")" * size, True)


def test_a_promise_is_forced_once_as_in_exercise_3_51(cells):
    cells(f"{STREAMS} (define (show x) (display x) x)")
    text = cells("%%substitute\n(let ((s (stream-map show (from 0)))) (+ (stream-ref s 1) (stream-ref s 2)))").text
    assert (re.findall(r"display prints (\d)", text), "Value: 3" in text) == (["0", "1", "2"], True)
    cells("(define s (from 5))")
    assert "Value: 6" in cells("%%substitute\n(force (delay (stream-car (stream-cdr s))))").text
    assert cells("s").result == "{5 ...}"


def test_substitution_counts_what_it_applies(cells):
    assert cells(f"%%substitute\n{FIB} (fib 3)").text.endswith("Value: 2\nApplied: fib 5, < 5, - 4, + 2")


def test_interrupted_growth_keeps_its_points(cells, monkeypatch):
    def interrupt_once_it_loops(sandbox):
        sandbox.fuel -= 1
        if sandbox.fuel == sandbox.allowed - 100:
            raise KeyboardInterrupt

    monkeypatch.setattr("envkernel.models.running.sandbox.Sandbox.before_application", interrupt_once_it_loops)
    shown = cells.attempt("(define (f n) (if (> n 2) (f n)))\n%growth (f n) for n from 1 to 9")
    assert (shown.error.startswith("Interrupted"), "Stopped at n = 3" in shown.text) == (True, True)
