"""Hints: each is true of the run, shows the mended code where there is one, and reads well."""

import random

import pytest

from ..programs import Generator
from ..support import table


def hint_of(cells, source):
    *earlier, last = source.replace("⏎", "\n").split(" | ")
    for cell in earlier:
        cells(cell)
    error = cells.attempt(last).error
    return " ".join(" ".join(error.split("\nPending calls")[0].splitlines()[4:]).split())


@pytest.mark.parametrize(
    ("source", "words"),
    table("""
(define (show) x) (define (mid) (show)) (define (wrap x) (mid)) (display (wrap 9)) => x is bound in an earlier caller, wrap,
(define (show) x) (define (wrap) (let ((x 1)) (+ 1 (show)))) (wrap) => x is bound in the caller, (wrap),
(let ((f (lambda () y))) (let ((y 4)) (f))) => y is bound in the caller, a let,
(define (g) x) (define (f x) (g)) (define (h) (g)) (define (top n) (if (> n 0) (f 1) (h))) (top 0) => x is bound inside f, and only
(define (f x) (+ 1 1) (k)) (define (k) 1) (define (g) x) (define (h) (eval '(f 1) system-global-environment) (g)) (h) => x is bound inside f
%%diagram --scope dynamic⏎(define (adder n) (lambda (x) (+ x n))) ((adder 1) 2) => Under dynamic scope a new frame's parent is the caller's
%%diagram --scope dynamic⏎(define (f x) (g)) (define (g) x) (g) => not among the callers here
(let ((a 1) (b (+ a 1))) b) => (let* ((a 1) (b (+ a 1))) b)
(let ((f (lambda (n) (f n)))) (f 1)) => (letrec ((f (lambda (n) (f n)))) (f 1))
(set! zz 5) => (define zz 5)
x = 5 => (define x 5)
(define x = 5) => (define x 5)
(define (f x y) x)⏎f(1, 2) => (f 1 2)
(define (f x) x)⏎f(1) => Write: (f 1)
(define (f x, y) x) => (f x y)
(list 1 , 2) => (list 1 2)
(define (f) 1) (+ 1 f) => Write: (f)
(define v (vector 1)) (display v[0]) => (vector-ref v 0)
(define a 1) ((a + 2) * 3 - a) => (- (* (+ a 2) 3) a)
(define a 1) (a - 1 - 2) => (- (- a 1) 2)
(define a 1) (if (a != 1) 1 2) => (not (= a 1))
(define a 1) (a % 2) => (modulo a 2)
(define a 1) (a and a) => (and a a)
(&& 1 2) => (and 1 2)
(len '(1)) => (length '(1))
(define n 2) (* 2n 1) => (* 2 n)
(define n 2) n*n+1 => (+ (* n n) 1)
(define n 2) n++ => (set! n (+ n 1))
(+1 2) => (+ 1 2)
(define x True) => #t
# a comment => semicolon
def f(x): => with define
(if #t 1 else 2) => (if #t 1 2)
(if #t (display 1) (newline) 0) => (if #t (begin (display 1) (newline)) 0)
((display 1) (newline)) => (begin (display 1) (newline))
(define f(x) (* x x)) => (define (f x) (* x x))
(define (f (x y)) x) => (define (f x y) x)
(let (x 1) x) => (let ((x 1)) x)
(cond (> 1 2) 1 else 2) => (cond ((> 1 2) 1) (else 2))
(define list '(1 2)) | (list 1) => shadows the built-in
(let ((max 3)) (max max 1)) => max is bound by let, which shadows
(define (square a b) a) (square 1) => the one that you defined
(1 2 3) => '(1 2 3)
(car (a (b c))) => '(a (b c))
(display hello) => 'hello or "hello"
(define (cons-stream a b) (cons a (delay b))) | (define ones (cons-stream 1 ones)) => must be a special form
%limits depth 500⏎(define (delay x) (lambda () x)) | (define (up n) (cons n (delay (up n)))) (up 1) => You defined delay as a procedure
(define-syntax delay (syntax-rules () ((_ e) (lambda () e)))) (stream-cdr (cons 1 (delay 2))) => Your own delay makes a procedure
(car (cdr (cons-stream 1 2))) => stream-cdr, not its cdr
(define (f x))⏎  (* x x)) => one ) too many on line 1
(define (f x)⏎  (if (> x 0)⏎      (* x x))⏎      x)) => one ) too many on line 3
(define (f x)⏎  (let ((a 1)⏎    (+ a x)))⏎(define (g) 1) => missing at the end of line 2
(define (f x)⏎  (map (lambda (y)⏎    y)⏎    x)⏎(define (g) 1) => missing at the end of line 4
(define (f x)⏎  (if (> x 0⏎      1⏎      2))) => missing at the end of line 2
"""),
)
def test_hint(cells, source, words):
    assert words in hint_of(cells, source)


@pytest.mark.parametrize(
    ("source", "words"),
    table("""
(make-list-of 1) => (-
(define (a) 1) (define (b) 2) a-b => (- a b)
(define (f)⏎(car⏎(nobody))) (f) => indented
(define (f x)⏎  (let ((a 1)⏎        (b 2))⏎    (nobody a b)))⏎(f 1) => indented
`(1 ,(if)) => commas
"""),
)
def test_no_false_hint(cells, source, words):
    assert words not in hint_of(cells, source)


def test_a_long_hint_breaks_between_words(cells):
    name = "a-rather-long-name-for-a-variable"
    lines = cells.attempt(f"(define (show) {name}) (define (wrap {name}) (+ 1 (show))) (wrap 9)").error.splitlines()[
        4:7
    ]
    assert max(map(len, lines)) <= 88
    assert " ".join(lines).startswith(f"{name} is bound in the caller, (wrap 9), but not in the parent chain. A new")


def test_damaged_programs_get_only_clear_errors(cells):
    pick, errors = random.Random(5), 0
    cells("%limits depth 200")
    for seed in range(400):
        text = list(
            "\n".join(Generator(seed, pure=True).program(2))
            .replace("(go", "(list")
            .replace("(in ", "(list ")
            .replace("ng (+ i 1)", "ng 9")
        )
        for _ in range(pick.randint(1, 3)):
            text[pick.randrange(len(text))] = pick.choice(
                ["(", ")", "\n", "\n  ", ",", "'", " + ", "", "[", '"', "#", " else "]
            )
        error = cells.attempt("".join(text)).error or ""
        assert "Internal error" not in error, "".join(text)
        errors += bool(error)
    assert errors > 300
