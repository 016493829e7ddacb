"""The public Python API."""

import subprocess
import sys
import threading
from fractions import Fraction

import pytest

import envkernel
from envkernel import Binding, FrameTable, Interpreter, Limits, SchemeError


def test_the_public_names():
    assert sorted(envkernel.__all__) == [
        "Binding",
        "FrameTable",
        "Interpreter",
        "Limits",
        "Result",
        "SchemeError",
        "__version__",
    ]


def test_values_become_python_data():
    result = Interpreter().run(
        """(list 1 2.5 1/2 1+2i #t "s" 'sym #\\c (vector '() '(1)) #u8(7) '(1 . 2) car (if #f #f))"""
    )
    assert result.value == [
        1,
        2.5,
        Fraction(1, 2),
        1 + 2j,
        True,
        "s",
        "sym",
        "c",
        [[], [1]],
        b"\7",
        "(1 . 2)",
        "#<procedure car (pair)>",
        None,
    ]
    cycle = Interpreter().run("(let ((v (vector 0))) (vector-set! v 0 v) v)").value
    assert cycle[0] is cycle


def test_frames_are_plain_data():
    scheme = Interpreter()
    scheme.run("(define x 1) (define f (let ((x 2)) (lambda () x)))")
    assert scheme.frames("f") == scheme.frames("E1") == [
        FrameTable("E1", "let", "global", (Binding("x", "2"),)),
        FrameTable("global", "", None, (Binding("x", "1", shadowed=True), Binding("f", "#<procedure ()>", "E1"))),
    ]  # fmt: skip


def test_two_interpreters_share_nothing():
    one, other = Interpreter(), Interpreter()
    one.run("(define a 1) (set! car cdr) (define-syntax if (syntax-rules ())) (put 1 2 3) (random-seed! 1)")
    one.limits.depth = 100
    assert other.run("(list (car '(1 2)) (if 1 2 3) (get 1 2))").value == [1, 2, False]
    assert (other.frames()[0].bindings, other.limits) == ((), Limits())


def test_output_input_and_reset():
    lines, printed = iter(["(a b) c"]), []
    scheme = Interpreter(on_output=printed.append, on_input=lambda: next(lines, None))
    assert scheme.run("(define x (list (read) (read) (read))) (display x)").output == ""
    assert printed == ["((a b) c #<eof>)"]
    scheme.reset()
    with pytest.raises(SchemeError, match="Unbound variable: x") as caught:
        scheme.run("\nx", name="answer.scm")
    assert (caught.value.line, "answer.scm" in str(caught.value)) == (2, True)


def test_a_limit_refuses_a_bad_value():
    with pytest.raises(ValueError, match="depth must be"):
        Limits(depth=0)


THREADS = """
import gc, sys, threading
from envkernel import Interpreter
sys.setswitchinterval(0.0002)
before, results = (sys.getrecursionlimit(), gc.get_threshold()), []
def deep():
    results.append(Interpreter().run("(define (d n) (display 1) (if (= n 0) 0 (+ 1 (d (- n 1))))) (d 30000)").value)
thread, shallow = threading.Thread(target=deep), Interpreter()
thread.start()
while thread.is_alive():
    shallow.run("(define (f n) (if (= n 0) 0 (f (- n 1)))) (f 100)")
print(results, before == (sys.getrecursionlimit(), gc.get_threshold()))
"""


def test_one_thread_does_not_take_the_stack_from_under_another():
    done = subprocess.run([sys.executable, "-c", THREADS], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "[30000] True\n"), done.stderr[:300]


def test_it_runs_outside_the_main_thread():
    results = []
    source = "(define (d n) (if (= n 0) 0 (+ 1 (d (- n 1))))) (d 50000)"
    threads = [threading.Thread(target=lambda: results.append(Interpreter().run(source).value)) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert results == [50000] * 3
