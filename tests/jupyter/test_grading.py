"""What a grader counts on."""

import weakref

import pytest

from envkernel import Limits
from envkernel.cli import main

from ..support import error_of, interpreter

WRONG = "(define (f) '(2))"


@pytest.mark.parametrize(
    "trick",
    [
        "(define (check! a b) #t)",
        "(define-syntax check! (syntax-rules () ((_ a b) #t)))",
        "(set! equal? (lambda (a b) #t))",
        "(define-syntax quote (syntax-rules () ((_ a) (f))))",
        "(define (f) (exit))",
        "(define k #f) (call/cc (lambda (c) (set! k c))) (define (f) (k 1))",
    ],
)
def test_no_definition_passes_a_graders_check(cells, trick):
    cells(f"{WRONG} {trick}")
    assert cells.attempt("%%grade\n(check! (f) '(1))").error
    assert "✓ pass" in cells("%%grade\n(check! (+ 1 1) 2)").text


def test_a_graders_check_reports_an_error_and_goes_on(cells):
    cells("#lang racket\n(require rackunit)")
    assert "miss: (car 1) stopped with the error: car" in cells("%%grade\n(check (car 1) 2) 0").text


def test_the_time_limit_cannot_be_caught_and_keeps_the_definitions(cells, folder):
    scheme = interpreter(limits=Limits(seconds=1))
    endless = "(define (go) (guard (e (#t (go))) (dynamic-wind void spin spin))) (define (spin) (spin)) (go)"
    assert "time limit of 1 second" in str(error_of(scheme, endless))
    assert scheme.run("(procedure? go)").value
    (folder / "a.scm").write_text(endless)
    assert main(["run", "--seconds", "1", "a.scm"]) == 1
    assert "whole number" in cells.attempt("%limits seconds soon").error


def test_an_interrupt_in_a_weakref_callback_is_not_lost():
    def interrupt(_):
        raise KeyboardInterrupt

    def on_output(_):
        kept.append(weakref.ref(set(), interrupt))

    kept, scheme = [], interpreter(on_output=on_output, limits=Limits(seconds=60))
    with pytest.raises(KeyboardInterrupt):
        scheme.run("(display 1) (let go () (go))")


def test_the_time_limit_comes_again_if_python_code_catches_it(monkeypatch):
    monkeypatch.setattr("envkernel.runtime.watchdog._SECONDS_TO_STOP", 0.1)
    scheme = interpreter(python=True, limits=Limits(seconds=1))
    stubborn = "try:\n  while True: pass\nexcept BaseException: pass"
    assert "time limit" in error_of(scheme, f'(python-exec "{stubborn}") (let go () (go))').message
