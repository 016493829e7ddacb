"""Each belief gives the answer that its holder would, and leaves the notebook as it was."""

import random

import pytest

from envkernel.data.source import Source
from envkernel.models.beliefs.catalogue import BELIEFS
from envkernel.models.beliefs.trials import rivals_of
from envkernel.models.live.tables import LARGE, all_tables
from envkernel.views.quizzes.replay import side_by_side

from ..judge.checks import new_session
from ..judge.programs import Programs

CASES = [
    ("define-copies", "(define p (list (list 1))) (define q p) (set-car! (car q) 2) p", "((1))"),
    ("call-copies", "(define l (list 1)) (define (f m) (set-car! m 2) m) (list (f l) l)", "((2) (1))"),
    ("data-copies", "(define p (list 1)) (define v (vector 0)) (vector-set! v 0 p) (set-car! p 2) v", "#((1))"),
    ("define-aliases", "(define x 1) (define y x) (define z y) (set! z 2) (define y 3) (list x y z)", "(2 3 2)"),
    ("call-aliases", "(define (swap! a b) (let ((t a)) (set! a b) (set! b t))) (define x 1) (define y 2) (swap! x y) x", "2"),
    ("data-aliases", "(define x 1) (define p (cons 0 x)) (define v (vector x)) (set-cdr! p 2) (list x v)", "(2 #(2))"),
    ("closure-copies", "(define (f n) (define (g) n) (set! n 2) (g)) (f 1)", "1"),
    ("one-frame", "(define (f n) (if (= n 0) 1 (+ (f (- n 1)) n))) (f 3)", "1"),
    ("caller-is-parent", "(define x 1) (define (f) x) (define (g x) (f)) (g 2)", "2"),
    ("set-defines", "(define x 1) (define (f) (set! x (+ x 1)) x) (list (f) (f) x)", "(2 2 1)"),
    ("let-is-sequential", "(define x 1) (let ((x 2) (y x)) (define z y) z)", "2"),
    ("lazy", "(define n 0) (define (tick) (set! n (+ n 1)) n) (define (f a b) (+ a a)) (f (tick) (tick)) n", "1"),
    ("define-is-formula", "(define x 1) (define y (* x 2)) y (set! x 5) y", "10"),
    ("define-nests", "(define (f) (g)) (define (g) 1) (f)", "error"),
    ("no-outer-names", "(define (f x) (lambda () x)) ((f 1))", "error"),
    ("procedures-are-not-values", "(map (lambda (x) x) '(1))", "error"),
    ("no-cycles", "(define p (list 1 2)) (set-cdr! (cdr p) p) (car p)", "error"),
]  # fmt: skip


def test_every_belief_has_a_case():
    assert [name for name, *_ in CASES] == [*BELIEFS]


@pytest.mark.parametrize(("name", "program", "answer"), CASES, ids=[case[0] for case in CASES])
def test_its_answer_and_its_picture(cells, name, program, answer):
    assert f"{name}: {answer}" in cells(f"%%compare --beliefs\n{program}").text.splitlines()
    session = cells.notebook.session
    rivals = rivals_of(session, session.read(Source("cell", program)))
    assert rivals.others[BELIEFS[name]].answer == answer
    (_, believed), (_, true) = side_by_side(rivals, BELIEFS[name])
    assert believed.svg != true.svg or answer == "error"
    assert not session.runtime.globals.defined


def test_a_program_that_tests_no_belief(cells):
    shown = cells("%%compare --beliefs\n(define (f n) (let loop ((i n)) (if (> i 0) (loop (- i 1)) 'done))) (f 3)")
    assert shown.text == "The result is done, and no known belief gives another."


def test_a_belief_under_which_it_never_ends_has_no_answer(cells):
    assert "formula" not in cells("%%compare --beliefs\n(define x 1) (define x (+ x 1)) x").text


@pytest.mark.parametrize("seed", range(12))
def test_they_run_any_program_and_change_nothing(seed):
    session = new_session()
    first, second, *_ = Programs(random.Random(seed)).cells()
    rivals_of(session, session.read(Source("cell", f"{first} {second}")))
    assert all_tables(session.names, LARGE) == all_tables(new_session().names, LARGE)


def test_a_trial_leaves_the_frames_of_earlier_cells_whole(cells):
    cells("(define (mk n) (lambda () (define m 1) (set! k m) (delay (set! k 2)))) (define k 0) (define f (mk 1))")
    cells("(define p (f))")
    before = cells("%frames").text
    cells("%%compare --beliefs\n(force p) (f) k")
    assert cells("%frames").text == before
    assert cells("(force p) (f) k").result == "1"
