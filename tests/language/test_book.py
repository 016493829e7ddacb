"""What readers of SICP and users of MIT Scheme assume."""

import pytest

from envkernel.library import entries

from ..support import error_of, table

PROGRAMS = """
(list true false nil the-empty-stream (inc 1) (dec 1) (1+ 1) (-1+ 1) (square 3) (cube 2)) => (#t #f () () 2 0 2 0 9 8)
(list (exact-integer? (runtime)) (< -1 (random 10) 10) (inexact? (random 1.))) => (#t #t #t)
(define ones (cons-stream 1 ones)) (define nat (cons-stream 1 (stream-map + ones nat)))
  (list (stream->list (stream-head nat 4)) (stream-ref (stream-filter even? nat) 2) (stream-car (stream-tail nat 9))) => ((1 2 3 4) 6 10)
(let ((s (cons-stream 1 (car 0)))) (list (pair? s) (promise? (cdr s)) (stream-pair? s) (stream-null? s))) => (#t #t #t #f)
(stream->list (stream-append (stream 1) the-empty-stream (list->stream '(2 3)))) => (1 2 3)
(with-output-to-string (lambda () (stream-for-each display (stream 1 2)))) => "12"
(define x 1) (define (get) x) (list (fluid-let ((x 2)) (get)) x) => (2 1)
(named-lambda (twice x) (* 2 x)) => #<procedure twice (x)>
(define ((add a) b) (+ a b)) ((add 1) 2) => 3
(list (fold-left list 0 '(1 2)) (fold-right list 0 '(1 2)) (fold list 0 '(1 2)) (reduce - 0 '(1 2 3)) (reduce-right - 0 '(1 2 3))) => (((0 1) 2) (1 (2 0)) (2 (1 0)) 2 2)
(list (filter odd? (iota 5)) (remove odd? (iota 3 1)) (last-pair '(1 2)) (delete 1 '(1 2 1)) (append-map list '(1) '(2))) => ((1 3) (2) (2) (2) (1 2))
(list (any > '(1 5) '(2 2)) (every odd? '()) (count odd? '(1 2 3)) (find even? '(1 2)) (list-index even? '(1 2)) (third '(1 2 3))) => (#t #t 2 2 1 3)
(list (take-while odd? '(1 2 3)) (delete-duplicates '(a b a)) (call-with-values (lambda () (partition odd? '(1 2))) list)) => ((1) (a b) ((1) (2)))
(list (sort '((1 . b) (0 . z) (1 . a)) (lambda (x y) (< (car x) (car y)))) (sort! (vector 3 1 2) <)) => (((0 . z) (1 . b) (1 . a)) #(1 2 3))
(let ((t (make-equal-hash-table))) (hash-table-set! t '(1 "a") 1) (hash-table-set! t 1 'exact) (hash-table-set! t 1. 'inexact)
  (hash-table-update! t (list 1 "a") inc) (list (hash-table->alist t) (hash-table-ref t 0 (lambda () 'none)))) => ((((1 "a") . 2) (1 . exact) (1.0 . inexact)) none)
(put 'add '(a b) 1) (put-coercion 'add '(a b) 2) (list (get 'add (list 'a 'b)) (get 'add '(b a))) => (1 #f)
(define (f x) (the-environment)) (define a (f 1)) (define b (f 2)) (eval '(define y (+ x 10)) a) (eval '(set! x 5) b)
  (list (eval 'y a) (environment-bound? b 'y) (eval 'x b)) => (11 #f 5)
(define y 'global) (define (f) (define (get) y) (get) (eval '(define y 'local) (the-environment)) (get)) (list (f) y) => (local global)
(eval '(define z 3) user-initial-environment) (list z (eq? user-initial-environment system-global-environment) (eq? (the-environment) system-global-environment)) => (3 #t #t)
(define (cons a b) 'mine) (define (apply . x) 0) (define (append . x) 0) (define (memv . x) #f) (define (reverse x) 0)
  (list (map + '(1) '(2)) `(,1 ,@'(2)) (case 1 ((1) 'one)) (stream-car (cons-stream 1 2))) => ((3) (1 2) one 1)
(define (main) (list (check 1 2) (check 3 4))) (define (check a b) (+ a b)) (main) => (3 7)
(call-with-values (lambda () (span odd? (unfold (lambda (n) (> n 3)) square add1 1))) list) => ((1) (4 9))
(define (if a b) (list b a)) (define else #f) (list (if 1 2) (when 1 2)) => ((2 1) 2)
(define (delay x) (if (= x 0) 'done (delay (- x 1)))) (delay 2) => done
"""

MISTAKES = """
(+ #t 1) => +: expected a number, but got #t
(* "a" 2) => *: expected a number, but got "a"
(< 'a 'b) => <: expected a real number, but got a
(= 'a 'a) => =: expected a number, but got a
(< 1+i 2) => <: expected a real number, but got 1+i
(< 2 1 'a) => <: expected a real number, but got a
(vector-ref (vector 1) -1) => vector-ref: expected an exact integer that is not negative, but got -1
(vector-set! (vector 1) 1 0) => vector-set!: index 1 is out of range for #(1)
(string-ref "a" 0.) => string-ref: expected an exact integer that is not negative, but got 0.0
(cadr '(1)) => cadr: expected a pair that has a cadr, but got (1)
(set-car! "s" 1) => set-car!: expected a pair, but got "s"
(/ 1 0) => /: division by zero
(/ 1. 0) => /: division by zero
(modulo 1 0) => modulo: division by zero
(remainder 1.5 2) => remainder: expected an integer, but got 1.5
(even? 1/2) => even?: expected an integer, but got 1/2
(length '(1 . 2)) => length: expected a list, but got (1 . 2)
(map car 5) => map: expected a list, but got 5
(member 1 2) => member: expected a list, but got 2
(stream-cdr '(1)) => stream-cdr: expected a stream that is not empty, but got (1)
(car 1 2) => car takes 1 argument, but was given 2: 1 2
(filter odd?) => filter takes 2 arguments, but was given 1: #<procedure odd? (integer)>
(5 1) => 5 is not a procedure, so it cannot be called
(set! nobody 1) => Unbound variable: nobody
(assert (= 1 2)) => Assertion failed
(raise 'up) => The program raised up, and no handler caught it
"""

RACE = """
(random-seed! {seed})
(define x 10)
(define (make-lock)
  (let ((cell (list #f)))
    (lambda (p) (lambda () (let wait () (if (test-and-set! cell) (wait))) (p) (set-car! cell #f)))))
(define s {serializer})
(parallel-execute (s (lambda () (set! x (* x x)))) (s (lambda () (set! x (+ x 1)))))
x
"""


@pytest.mark.parametrize(("program", "expected"), table(PROGRAMS))
def test_program(scheme, program, expected):
    assert scheme.run(program).text == expected


@pytest.mark.parametrize(("program", "expected"), table(MISTAKES))
def test_a_builtin_names_itself_and_the_bad_value(scheme, program, expected):
    assert error_of(scheme, f"(define (f) {program}) (f)").message == expected


def test_redefining_every_builtin_breaks_no_other(scheme):
    scheme.run("(define kept (list sort map stream-head stream->list stream < -))")
    scheme.run(
        "(define use (apply (lambda (sort map head ->list stream < -) (lambda () (map - (sort (->list (head (stream 2 1 3) 2)) <)))) kept))"
    )
    scheme.run("".join(f"(define {name} 0)" for name, entry in entries().items() if entry.topic != "syntax"))
    assert scheme.run("(use)").value == [-1, -2]


@pytest.mark.parametrize(
    ("serializer", "outcomes"),
    [("values", {11, 100, 101, 110, 121}), ("(make-lock)", {101, 121}), ("(make-serializer)", {101, 121})],
)
def test_processes_interleave_unless_serialized(scheme, serializer, outcomes):
    results = [scheme.run(RACE.format(seed=seed, serializer=serializer)).value for seed in range(250)]
    assert set(results) == outcomes
    assert results[:20] == [scheme.run(RACE.format(seed=seed, serializer=serializer)).value for seed in range(20)]


def test_trace_shows_calls_even_of_compiled_code(scheme):
    scheme.run("(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (define (g) (f 1)) (g)")
    assert scheme.run("(trace f) (g)").output == "(f 1)\n| (f 0)\n| => 0\n=> 1\n"
    assert scheme.run("(untrace f) (g)").output == ""


def test_pp_prints_source_and_lays_out_data(scheme):
    assert scheme.run("  (define (f x)\n    x) (pp f)").output == "(define (f x)\n  x)\n"
    lines = scheme.run("(pp (list 'items (iota 20) (iota 20)))").output.splitlines()
    assert [line[:10] for line in lines] == ["(items (0 ", "       (0 "]


OWN_PAINTERS = """
(define (make-vect x y) (vector x y)) (define (xcor-vect v) (vector-ref v 0)) (define (ycor-vect v) (vector-ref v 1))
(define (make-frame o a b) (lambda (i) (list-ref (list o a b) i)))
(define (origin-frame f) (f 0)) (define (edge1-frame f) (f 1)) (define (edge2-frame f) (f 2))
(define (slash frame) (draw-line (origin-frame frame) ((frame-coord-map frame) (make-vect 1 1))))
"""


@pytest.mark.parametrize(
    "setup",
    [
        OWN_PAINTERS,
        "(define slash (segments->painter (list (make-segment (make-vect 0 0) (make-vect 1 1)))))",
        "(define (make-frame names values) 0) (define slash (segments->painter '(((0 0) (1 1)))))",
    ],
    ids=["own vectors and frames", "ours", "an evaluator's make-frame"],
)
def test_painters_draw_where_they_should(cells, setup):
    cells(setup)
    svg = cells("(paint (beside slash (flip-vert slash)))").views[0]["image/svg+xml"]
    assert 'd="M10 1010 510 10 1010 1010"' in svg


def test_check_reports_and_goes_on_but_strict_check_stops(scheme):
    lines = scheme.run("(check (+ 1 1) 2) (check (list 1) '(2)) (check nobody 1) (check! (* .1 3) .3)").output
    assert lines.splitlines() == [
        "✓ pass: (+ 1 1) is 2",
        "✗ miss: (list 1) gave (1); expected (2)",
        "✗ miss: nobody stopped with the error: Unbound variable: nobody; expected 1",
        "✓ pass: (* .1 3) is 0.30000000000000004",
    ]
    assert error_of(scheme, "(check! (+ 1 1) 3)").message == "Check failed: (+ 1 1) gave 2; expected 3"
