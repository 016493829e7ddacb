"""Ways in which a view could be false that the judge's programs do not reach."""

import weakref

import pytest

from envkernel import Interpreter
from envkernel.data.source import Source

from ..support import error_of, recorded, table
from .test_recording import coarse
from .test_three_models import lines, rewritten

KEPT = "(let ((kept 7)) (lambda x kept))"


@pytest.mark.parametrize(
    "holder",
    [
        f"(make-parameter 1 {KEPT})",
        f"(make-parameter {KEPT})",
        f"(let ((t (make-strong-eqv-hash-table))) (hash-table-set! t {KEPT} 1) t)",
        f"(eval (list 'lambda '() (list 'quote {KEPT})) system-global-environment)",
        f"(let ((f (lambda () '(0)))) (set-car! (f) {KEPT}) f)",
        f"(guard (e (#t e)) (error 1 {KEPT}))",
        f"((make-serializer) {KEPT})",
        f"(stream-map {KEPT} (stream 1 2))",
        f"(begin (put 1 2 {KEPT}) 0)",
        f"(parameterize (((make-parameter 1 {KEPT}) 2)) (call/cc values))",
        f"(with-exception-handler {KEPT} (lambda () (call/cc values)))",
        f"(dynamic-wind {KEPT} (lambda () (call/cc values)) list)",
        "(let ((kept 7)) (case-lambda ((a) a) ((a b) b)))",
    ],
)
def test_whatever_holds_a_frame_keeps_it_alive(cells, holder):
    drawn = cells(f"%%diagram\n(define x {holder})").text.splitlines()
    assert "unreachable" not in drawn[drawn.index("  kept: 7") - 1]
    assert "kept: 7" in cells("%frames").text


def test_a_frame_in_the_table_of_put_lives_until_it_is_replaced(cells):
    recording = recorded(cells, f"(put 1 2 {KEPT}) (define a 1) (put 1 2 0) (define b 2)")
    assert recording.steps[recording.deaths[next(iter(recording.origins))] - 1].sentence.startswith("Look up put")


def test_the_change_line_tells_a_new_procedure_from_one_just_like_it(cells):
    cells("(define (make) (lambda () 1)) (define f (make)) (define (renew!) (set! f 0) (set! f (make)))")
    assert [cells("(renew!)").text.split(";")[0] for _ in range(30)] == ["global: f replaced"] * 30


def test_the_change_line_sees_a_change_in_place_and_keeps_no_dropped_value(cells):
    cells("(define l (list 1 2))")
    assert cells("(set-car! l 0)").text == "global: l (1 2) → (0 2) in place"

    class Marker:
        pass

    cells("(define p (list 0))")
    session = cells.notebook.session
    pair = next(cell.value for name, cell in session.runtime.globals.defined.items() if name.name == "p")
    pair.car = Marker()
    marker = weakref.ref(pair.car)
    del pair
    session.run(session.read(Source("cell", "(set! p 0)")))
    assert marker() is not None
    session.runtime.watchdog.do_chores()
    assert marker() is None


@pytest.mark.parametrize(
    ("source", "ending"),
    table("""
(define s (make-string 90 #\\a)) (string-set! s 80 #\\z) => Apply string-set!
(define b (bytevector 0 0)) (read-bytevector! b (open-input-bytevector (bytevector 1 2))) => the data is now #u8(1 2)
(define l (list 1 2)) (list-set! l 1 'b) => Apply list-set!: no frame changes
(define k (list 1)) (define t (make-strong-eqv-hash-table)) (hash-table-set! t k 2) => #<hash-table of 1: (1)
"""),
)
def test_a_change_to_data_is_a_step(cells, source, ending):
    assert ending in coarse(recorded(cells, source))[-2][1]


def test_promises_that_share_their_state_change_together(cells):
    text = cells("%%diagram\n(define a (delay 1)) (define b (delay-force a)) (force b)").text
    assert text.count("#<promise forced: 1>") == 2


def test_a_trial_run_leaves_chained_promises_as_they_were(cells):
    cells("(define n 0) (define a (delay (/ 6 n))) (define b (delay-force a)) (define c (delay-force a))")
    cells("(guard (e (#t 0)) (force b))")
    assert "6" in cells("%%compare\n(set! n 1) (force c)").text
    assert cells("(set! n 2) (map force (list a b c))").result == "(3 3 3)"


def test_a_frame_that_returns_twice_shows_each_value_in_its_time(cells):
    recording = recorded(cells, "(define k #f) (define (f) (+ 1 (call/cc (lambda (c) (set! k c) 1)))) (f) (k 5)")
    notes = [recording.frame_notes(next(iter(recording.origins)), step)[1:] for step in range(recording.last + 1)]
    assert [each[0] for each in dict.fromkeys(map(tuple, notes)) if each] == ["returned 2", "returned 6"]


def test_the_thunks_that_a_jump_runs_are_called_from_the_frame_that_jumped(cells):
    wind = "(dynamic-wind list (lambda () {}) (lambda () (let ((z 0)) z)))"
    source = f"(define (out k) (k 1)) (call/cc (lambda (k) {wind.format(wind.format('(out k)'))}))"
    recording = recorded(cells, source)
    callers = [
        recording.origins[origin.caller].call for origin in list(recording.origins.values())[4:] if origin.caller
    ]
    assert callers == ["(out k)"] * 2


def test_a_trial_run_reads_no_input_and_renames_no_frame(cells):
    cells(f'(define port (open-input-string "ab")) (define a {KEPT}) (define b {KEPT})')
    before = cells("%frames").text
    cells("%%derive\n(set! a 0) (parameterize ((current-input-port port)) (read-char)) (let ((x 1)) x)")
    assert (cells("%frames b").text[:2], cells("%frames").text, cells("(read-char port)").result) == (
        "E2",
        before,
        "#\\a",
    )


@pytest.mark.parametrize(
    ("program", "expected"),
    table("""
(define (f x) (define x (+ x 1)) x) (f 1) => 2
(define (f x) (define y x) (define (g) x) (define x 5) (list y x (g))) (f 1) => (1 5 5)
(let* ((a 1) (b 2)) (define b (+ a b)) b) => 3
(define (f x) (define (g) x) (define y (g)) (define x 5) y) (f 1) => both before and after a define replaces it
(define (mk) (lambda (x) x)) (let ((a (mk))) (list (eq? (mk) (mk)) (eq? a a) (length (memq a (list 1 a))))) => (#f #t 1)
(define (mk) (lambda (x) x)) (define p (list (mk))) (define q (car p)) (eq? q (car p)) => #t
(define (f) '(1)) (define a (f)) (eq? a (f)) => #t
(cdr '(1 lambda (x) x)) => (lambda (x) x)
(define (f x) (lambda () (do ((x 0 (+ x 1))) (#t x)))) (f 7) => (lambda () (let ((x 7)) (do ((x 0 (+ x 1))) (#t x))))
(define (f x) (define-values (x) 2) x) (f 7) => define-values is outside
(define-syntax m (syntax-rules () ((_ e) (lambda (t) (+ t e))))) (define f (let ((t 1)) (m t))) (f 5) => made by a macro
"""),
)
def test_substitution_is_right_or_says_why_not(cells, program, expected):
    result = rewritten(cells, program)
    assert result.result == expected if result.outcome == "value" else expected in result.result


@pytest.mark.parametrize(
    "program",
    [
        "((car (((lambda (p) (lambda (car list) p)) (list car 1)) 0 0)) '(5))",
        "((lambda (cons) `(,cons)) 1)",
        "(((lambda (v) (lambda (quote) v)) 'a) 0)",
        "((((lambda (f) (lambda (if) f)) (lambda () (if 1 2 3))) list))",
    ],
)
def test_no_printed_step_captures_a_name(cells, program):
    assert {cells(line).result for line in lines(rewritten(cells, program))} == {cells(program).result}


def test_views_reveal_streams_and_the_api_and_write_do_not(cells):
    source = "(define (up n) (cons-stream n (up (+ n 1)))) (define s (up 1)) (stream-ref s 2) (define p (delay 1))"
    cells(source + "(define ones (cons-stream 1 ones)) (stream-cdr ones)")
    shown = cells("(write s) (list (cons 0 s) ones (stream 1 2) p (begin (delay 2)) (make-promise 3))")
    assert shown.printed == "(1 . #<promise>)"
    assert (
        shown.result
        == "((0 . {1 2 3 ...}) #0={1 . #0#} {1 2} #<promise delayed> #<promise delayed> #<promise forced: 3>)"
    )
    for view in ("%frames", "%diagram", "%%diagram\ns", "%%derive\ns", "%%compare\ns", "%%substitute\ns", "s?"):
        assert "{1 2 3 ...}" in cells(view).text + cells.notebook.page, view
    scheme = Interpreter()
    scheme.run(source + "(define (f s) (+ 1 (car 0)))")
    error = error_of(scheme, "(f s)")
    spellings = {scheme.run("s").text, scheme.frames()[0].bindings[1].value, error.frames[0].bindings[0].value}
    assert (spellings, error.calls[0][:20]) == ({"(1 . #<promise>)"}, "(f (1 . #<promise>))")


@pytest.mark.parametrize(
    ("source", "expected"),
    table("""
(let ((cont #f))
  (letrec ((x (call/cc (lambda (c) (set! cont c) 0))) (y (call/cc (lambda (c) (set! cont c) 0))))
    (if cont (let ((c cont)) (set! cont #f) (set! x 1) (set! y 1) (c 0)) (+ x y)))) => 0
(let ((again #f) (n 0))
  (letrec ((f (lambda () 'first)) (x (call/cc (lambda (c) (set! again c) 0))))
    (set! n (+ n 1))
    (if (= n 1) (begin (set! f 0) (again 1)) (f)))) => first
(letrec ((a (+ 1 0)) (b (+ a 1))) b) => 2
(let ((s (string #\\a #\\b))) (string-map (lambda (c) (string-set! s 1 #\\z) c) s)) => "az"
(let ((v (vector 1 2))) (vector-map (lambda (a b) (vector-set! v 1 9) (+ a b)) v #(1 1 1))) => #(2 10)
(map (lambda (z) (round (imag-part z))) (list (asin -2) (acos -2))) => (1.0 -1.0)
(negative? (real-part (atan -2i))) => #t
(list (/ 1e308+1e308i 1e308+1e308i) (/ 1e-200 +1e-200i)) => (1.0+0.0i 0.0-1.0i)
(map char-alphabetic? '(#\\x2160 #\\x5B0 #\\x301)) => (#t #t #f)
(map char->integer (list (char-upcase #\\x1FB3) (char-downcase #\\x130) (char-foldcase #\\x1E9E))) => (8124 105 223)
"""),
)
def test_the_report(scheme, source, expected):
    assert scheme.run(source).text == expected
