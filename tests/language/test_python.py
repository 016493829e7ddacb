"""Calling Python."""

import os
import signal
import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from envkernel.data.equality import equal
from envkernel.library.python.conversion import Converter

from ..support import ENGINES, error_of, interpreter, table


@pytest.fixture(params=ENGINES)
def scheme(request):
    return interpreter(request.param, python=True)


@pytest.mark.parametrize(
    ("program", "expected"),
    table(r"""
(python-eval "[1, 2.5, 'a', True, [], 1j, 10**20]") => (1 2.5 "a" #t () 0.0+1.0i 100000000000000000000)
(python-import "math") (list (math.floor math.pi) ((python-getattr math 'sqrt) 4)) => (3 2.0)
(python-exec "def same(x): return x") (define v (vector 1)) (list (eq? (same v) v) (same 'a) (eq? (same car) car) (same '(1 . 2))) => (#t a #t (1 . 2))
(python-exec "t = (1, 2)") (list (eq? t t) (python-ref t 1) (python->list t) t) => (#t 2 (1 2) #<python tuple>)
((python-eval "sorted") '(1 3 2) #:key - #:reverse #f) => (3 2 1)
(python-exec "car = 5; xs = []; add = xs.append") (add 1) (list (car '(0)) xs) => (0 (1))
(guard (e (#t (condition/report-string e))) (python-eval "1/0")) => "Python's ZeroDivisionError: division by zero"
(python-exec "def call(f): return f()") (guard (e ((symbol? e) e)) (call (lambda () (raise 'up)))) => up
(python-exec "import itertools; tick = itertools.count(1).__next__")
 (define (f x) (+ (tick) (car x))) (do ((i 0 (+ i 1))) ((= i 30) (tick)) (guard (e (#t 0)) (f i))) => 31
(with-output-to-string (lambda () (python-exec "print('a', end='')"))) => "a"
"""),
)
def test_value(scheme, program, expected):
    assert scheme.run(program).text == expected


@settings(derandomize=True, deadline=None)
@given(some.recursive(some.integers() | some.text() | some.booleans() | some.fractions(), some.lists))
def test_data_comes_back_as_it_went(data):
    converter = Converter(None, None)
    value = converter.to_scheme(data)
    assert converter.to_python(value) == data
    assert equal(converter.to_scheme(converter.to_python(value)), value)


def test_guards(scheme):
    assert "python=True" in str(error_of(interpreter(), '(python-eval "1")'))
    assert "python=True" in str(error_of(interpreter(), '(import "os")'))
    scheme.run('(python-exec "def call(f): return f()")')
    assert "cannot jump" in str(error_of(scheme, "(call/cc (lambda (k) (call (lambda () (k 1)))))"))
    assert "more than 40 deep" in str(error_of(scheme, "(define (f) (call f)) (f)"))
    assert "SystemExit" in str(error_of(scheme, '(python-exec "raise SystemExit")'))
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        scheme.run('(python-exec "while True: pass")')
    assert scheme.run("(call (lambda () 1))").value == 1


def test_a_cell(cells, folder):
    (folder / "mine_own.py").write_text("ANSWER = 42")
    shown = cells("%%python\nfrom mine_own import ANSWER\nprint('(')\nkept = []\nkeep = kept.append\n{1: ANSWER}")
    assert (shown.printed, shown.result) == ("(\n", "{1: 42}")
    assert "line 3" in cells.attempt("%%python\n1\nmissing").error
    for magic in ("compare", "substitute", "derive"):
        cells.attempt(f"%%{magic}\n(keep 1)")
    assert cells("kept").result == "()"
    text = cells("%%diagram\n(define (make n) (lambda () n)) (keep (make 1))").text
    assert "E1 (make)" in text and "unreachable" not in text


def test_figures_show(cells):
    cells('(python-import "matplotlib.pyplot" \'plt)')
    shown = cells("(plt.plot '(1 2) '(1 4) #:color \"red\") (plt.show) (plt.bar '(1) '(2)) 0")
    assert [view["image/png"][:5] for view in shown.views] == ["iVBOR"] * 2
