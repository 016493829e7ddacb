"""A stopped run: looking at it, working in its frames, and going on."""

import gc
import re
import signal
import tracemalloc

import pytest

from ..support import ENGINES, Cells, table

SUM = "(define (sum xs) (if (null? xs) 0 (+ (car xs) (sum (cdr xs))))) (sum '(1 2 four 5))"


@pytest.fixture(params=ENGINES)
def cells(request):
    made = Cells()
    made.notebook.session.runtime.compile_after = ENGINES[request.param]
    return made


def calls_in(cells):
    return [line.split(" at ")[0] for line in cells("%debug").text.splitlines()[1:-1] if not line.startswith(" ")]


@pytest.mark.parametrize(
    ("program", "result"),
    table("""
(define (f x) (+ 1 (helper x))) (map f '(1 2)) => (11 21)
(define (from n) (cons-stream (helper n) (from (+ n 1)))) (define s (cons-stream 0 (from 1))) (stream-ref s 3) => 30
(define (f x) (list (begin (display "once") x) helper 3)) (length (f 1)) => 3
(define p (make-parameter 1)) (parameterize ((p 2)) (helper 0) (p)) => 2
(define x 1) (define (get) x) (list (fluid-let ((x 2)) (helper 0) (get)) x) => (2 1)
(guard (e ((number? e) e)) (helper 0) (raise 7)) => 7
(define n 0) (parallel-execute (lambda () (set! n (helper 1))) (lambda () 0)) n => 10
(define k #f) (define n 0) (let ((v (call/cc (lambda (c) (set! k c) 0)))) (set! n (+ n (helper 1))) (if (< n 30) (k 0) n)) => 30
(define a (helper 1)) (define b (+ a 1)) b => 11
"""),
)
def test_defining_what_was_missing_and_going_on(cells, program, result):
    assert cells.attempt(program).error.endswith("%debug shows the stopped run, and %continue goes on.")
    cells("(define (helper x) (* 10 x))")
    assert cells("%continue")[:2] == (result, "")
    assert "No run is stopped" in cells.attempt("%continue").error


@pytest.mark.parametrize("call", ["(map car x)", "(stream-ref x 1)", "(list (stream-ref x 1))"])
def test_a_built_ins_call_is_what_is_tried_again(cells, call):
    cells.attempt(f"(define (f x) {call}) (list (f 5))")
    assert calls_in(cells)[0] == "(f 5) stopped"
    cells("%%in E1\n(set! x (if #t (list '(1)) 0))" if "map" in call else "%%in E1\n(set! x (stream 0 1))")
    assert cells("%continue").result.strip("()") == "1"


def test_a_wind_is_left_and_entered_again(cells):
    shown = cells.attempt(
        '(dynamic-wind (lambda () (display "in ")) (lambda () (bkpt) 5) (lambda () (display "out ")))'
    )
    assert (shown.printed, cells("%continue")[:2]) == ("in out ", ("5", "in out "))


def test_a_wind_that_was_itself_refused_is_not_entered(cells):
    cells.attempt('(dynamic-wind (lambda () (display "in ")) (lambda (x) x) (lambda () (display "out ")))')
    assert cells("%continue 5")[:2] == ("5", "")


def test_the_rest_of_the_cell_follows_through_a_second_stop(cells):
    cells.attempt("(define a (+ 1 first-missing))\n%lookup a\n(define b second-missing)\n%lookup b\n(list a b)")
    assert "bound to 2" in cells.attempt("%continue 1").text
    shown = cells("%continue (* a 2)")
    assert (shown.result, "bound to 4" in shown.text) == ("(2 4)", True)


def test_calls_tail_callers_and_let_frames(cells):
    cells.attempt(
        "(define (c z) (car z)) (define (b y) (let ((w y)) (c w))) (define (a x) (list (b (+ x 1)))) (list (a 1))"
    )
    assert calls_in(cells) == ["(c 2) stopped", "(b 2) made a tail call", "(a 1) waits", "the top level waits"]
    assert "Frames: E3 → E2 → global\n  E3 (let), parent E2\n    w: 2" in cells("%debug").text
    assert "(list «(b (+ x 1))»)" in cells("%debug").text
    assert "E1 (c), parent global, tail-called from E3" in cells("%debug --diagram").text


def test_a_call_that_has_returned_is_no_tail_caller(cells):
    cells.attempt("(define (id v) v) (define (ok v) (id v)) (define (bad v) (car v)) (list (ok 1) (bad (ok 2)))")
    assert calls_in(cells) == ["(bad 2) stopped", "the top level waits"]


def test_a_long_recursion_keeps_both_ends(cells):
    cells.attempt("(define (down n) (if (= n 0) (car n) (+ 1 (down (- n 1))))) (list (down 5000))")
    calls = calls_in(cells)
    assert [calls[0], calls[6], calls[-2]] == ["(down 0) stopped", "… 4,993 more calls …", "(down 5000) waits"]
    assert cells("%continue 0").result == "(5000)"


@pytest.mark.parametrize("cell", ["%%in E1\n(car 0)", "%frames (car 0)", "%continue (car 0)", "(if)", "(car", "%%quiz\n(define z (car 0))", "%%diagram --fresh\n(car 0)", "%%python\n1/0"])  # fmt: skip
def test_these_errors_leave_the_kept_run_alone(cells, cell):
    cells.attempt(SUM)
    assert "%debug" not in cells.attempt(cell).error
    assert cells("%continue 0").result == "3"


def test_kept_frames_do_not_change_later_names(cells):
    cells.attempt(SUM)
    cells("%debug")
    assert "E1" not in cells("%frames").text
    assert cells("(define c (let ((n 0)) (lambda () n)))").text == "global: new c; new frame E1"
    assert re.findall(r"Frames: (\w+)", cells("%debug").text)[:3] == ["E4", "E2", "E3"]
    assert (cells("%%in E4\nxs").result, cells("%%in E1\nn").result) == ("(four 5)", "0")
    assert cells("(define d (let ((n 0)) (lambda () n)))").text == "global: new d; new frame E2"


@pytest.mark.parametrize("view", ["step", "diagram", "calls", "substitute", "derive", "compare", "time"])
def test_other_cell_magics_follow_in(cells, view):
    cells.attempt(SUM)
    shown = cells(f"%%in E1\n%%{view}\n(* 111 (length xs))")
    assert "222" in f"{shown.result}{shown.text}"


def test_in_defines_in_that_frame_alone_and_completes_its_names(cells):
    cells("(define (make amount) (lambda () amount)) (define p (make 1)) (define q (make 2))")
    cells("%%in p\n(define amount-too 5)")
    assert [cells.notebook.completion_reply(f"%%in {each}\namoun", None)["matches"] for each in "pq"] == [
        ["amount", "amount-too"],
        ["amount"],
    ]


def test_the_panel_lists_the_calls_and_opens_one(cells):
    cells.attempt(SUM)
    second = cells.notebook.frames_for_panel({})["stopped"]["calls"][1]
    assert second["title"] == "(sum (2 four 5))"
    assert cells.notebook.frames_for_panel({"of": second["frame"]})["tables"][0]["bindings"][0]["value"] == "(2 four 5)"


def test_a_runaway_keeps_its_ends_and_none_of_its_data(cells):
    cells("%limits depth 30000\n(define (f l) (+ 1 (f (cons 0 l))))")
    tracemalloc.start()
    try:
        cells.attempt("(f '())")
        cells("0")
        gc.collect()
        assert tracemalloc.get_traced_memory()[0] < 30000 * 20  # The list alone would be over 40 bytes a pair.
    finally:
        tracemalloc.stop()
    assert "l: #<too large to keep>" in cells("%debug").text
    assert "(f (0)) waits" in cells("%debug").text
    assert "cannot go on: it met a limit" in cells.attempt("%continue").error


def test_an_interrupt_waits_for_a_point_from_which_the_run_can_go_on(cells, monkeypatch):
    monkeypatch.setattr("envkernel.runtime.watchdog._LONGEST_WAIT", 1000)
    cells.notebook.session.runtime.console_error.send = lambda text: signal.raise_signal(signal.SIGINT)
    program = """(define total 0)
    (define (add! n) (if (= n 50) (write-string "!" (current-error-port))) (set! total (+ total n)))
    (do ((n 0 (+ n 1))) ((> n 100) total) (add! n))"""
    assert cells.attempt(program).error.startswith("Interrupted")
    assert cells("%continue").result == "5050"
