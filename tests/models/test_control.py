"""What the views say where control jumps, of macros, of sharing, and of work."""

import pytest

from ..support import error_of, recorded, table
from .test_three_models import rewritten

SIEVE = """
(define (from n) (cons-stream n (from (+ n 1))))
(define (sieve s)
  (cons-stream (stream-car s)
               (sieve (stream-filter (lambda (x) (< 0 (remainder x (stream-car s)))) (stream-cdr s)))))
(define primes (sieve (from 2)))
"""


def sentences(cells, source):
    return [step.sentence for step in recorded(cells, source).steps if not step.fine]


@pytest.mark.parametrize(
    ("program", "sentence"),
    table("""
(define (f k) (k 1)) (call/cc (lambda (k) (+ 1 (f k)))) => Jump: continuation 1 takes 1, and the calls pending are again those that it remembers; E2 and E1 are left without a value
(define (f) (raise 'up)) (guard (e (#t 0)) (+ 1 (f))) => Catch: the guard on line 1 takes up; E1 is left without a value
(guard (e (#t 0)) (guard (e (#f 1)) (raise 2))) => Pass on: no clause of the guard fits, so go back to the raise; E1 is left without a value
(define p (make-parameter 1)) (parameterize ((p 2)) (p)) => Parameterize: while the body runs, (p) gives 2; no binding changes
"""),
)
def test_a_step_says_where_control_went(cells, program, sentence):
    assert sentence in sentences(cells, program)


def test_amb_chooses_fails_and_chooses_again(cells):
    cells("#lang sicp")
    said = sentences(cells, "(let ((x (amb 1 2))) (if (= x 1) (amb) x))")
    assert [each.split(":")[0] for each in said[1:-1]] == [
        "Choose 1",
        "Enter let",
        "Fail",
        "Choose 2",
        "Enter let",
        "Return",
    ]


def test_a_guard_takes_what_a_thunk_raises_on_a_jump_out_of_it(scheme):
    program = "(define (f) (call/cc (lambda (k) (+ 1 (guard (e (#t e)) (dynamic-wind list (lambda () (k 0)) (lambda () (raise 2))))))))"
    assert scheme.run(f"{program} (list (f) (f) (f))").text == "(3 3 3)"


def test_a_second_tail_call_follows_the_call_that_made_it(cells):
    shown = cells("#lang sicp\n%%calls\n(define (g x) (if (= x 1) (amb) x)) (define (f) (g (amb 1 2))) (f)")
    assert [line.strip() for line in shown.text.splitlines()[-5:-1]] == [
        "E1 (f) ⇒ 2",
        "then E2 (g 1) left by a failure",
        "back in E1",
        "then E3 (g 2) ⇒ 2",
    ]


@pytest.mark.parametrize("loop", ["(for ([x '(1 2)]) x)", "(for/list ([x 2] [c \"ab\"]) x)", "(for*/fold ([s 0]) ([x 2] [y (vector 1)]) s)", "(match '(1 2) [(list x ...) x])"])  # fmt: skip
@pytest.mark.parametrize("view", ["step", "quiz", "derive", "calls"])
def test_no_view_shows_an_internal_name(cells, view, loop):
    text = cells(f"#lang racket\n%%{view}\n{loop}").text
    assert "%" not in text
    assert "from a macro" not in text


def test_a_continuations_frames(cells):
    cells("(define k #f) (define (f n) (* n (call/cc (lambda (c) (set! k c) 1)))) (define (g m) (+ m (f 2))) (g 3)")
    text = cells("%frames k").text
    assert "E2 (g), parent global, waits at cell 1, line 1\n  m: 3" in text
    assert text.endswith("A value given to #<continuation 1> goes to E1, then to E2.")


def test_a_changed_parameter_is_not_passed_off_as_the_argument(scheme):
    assert "(f n), where n is now 200" in str(error_of(scheme, "(define (f n) (set! n 200) (car n)) (f 1)"))


@pytest.mark.parametrize(
    ("expression", "work"),
    table("""
(rev (iota n)) => 4
(do ((i 0 (+ i 1))) ((= i n)) (do ((j 0 (+ j 1))) ((= j n)))) => 4
(length (iota n)) => 2
"""),
)
def test_work_grows_as_the_time_would(cells, expression, work):
    cells("(define (rev l) (if (null? l) l (append (rev (cdr l)) (list (car l)))))")
    rows = cells(f"%growth {expression} for n from 100 to 200 times 2").text.splitlines()[2:4]
    small, large = (int(row.split()[-1].replace(",", "")) for row in rows)
    assert round(large / small) == int(work)


def test_a_diagram_says_which_pairs_are_the_same(cells):
    text = cells("%%diagram\n(define x (list 1 2)) (define z (cons x (cdr x)))").text
    assert text.splitlines()[-3:] == [
        "(car z) is the same pair as x.",
        "(cdr z) is the same pair as (cdr x).",
        "Nothing else in this data is shared.",
    ]


def test_substitution_leaves_out_the_middle_to_reach_a_value(cells):
    cells(SIEVE)
    result = rewritten(cells, "(stream-ref primes 10)")
    assert (result.result, result.steps[-1].before) == ("31", "31")
    assert result.left_out > 100


@pytest.mark.parametrize(
    ("check", "verdict"),
    table("""
(check 0 1e-13) => miss
(check 1.0000000000001e-13 1e-13) => pass
(check 1e-17 0.) => pass
(check (list (vector (* .1 3))) '(#(.3))) => pass
(check (list .31) '(.3)) => miss
(define (f) (+ 1 (f))) (check (f) 1) (check 1 1) => pass
"""),
)
def test_a_checks_tolerance_is_relative(cells, check, verdict):
    cells("%limits depth 5000")
    assert cells(check).text.splitlines()[-1 - check.startswith("(define")][2:6] == verdict


def test_an_error_is_not_put_at_an_earlier_raise_of_the_same_value(scheme):
    assert error_of(scheme, "(begin (guard (e (#t e)) (raise 1))\n(raise-continuable 1))").line == 2
