"""Errors that are explained from the run: the trail of a bad value, mends that were tried, and notes."""

import random
import sys

import nbformat
import pytest

from envkernel.data.source import Source
from envkernel.models.mending import explaining, remarks
from envkernel.models.mending.bench import Bench
from envkernel.runtime.watchdog import OutOfMemory

from ..lessons import LESSONS
from ..programs import Generator
from ..support import ENGINES, ROOT, Cells, table
from .test_hints import hint_of

ACCOUNT = "(define (make n)⏎(define (deposit k) (+ n k))⏎(lambda (m)⏎(cond ((eq? m 'deposit) deposit)))) | (define account (make 1))"


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("source", "words"),
    table(f"""
{ACCOUNT} | ((account 'depost) 5) => No clause of the cond on line 4 of cell 1 matched 'depost. The symbol depost stands nowhere else, but deposit does. Write: 'deposit
(define (f x)⏎(if (> x 0) x))⏎(+ 1 (f -1)) => The if on line 2 has no other arm
(define (g y) (car y))⏎(define (f x)⏎(g x))⏎(define v 5)⏎(f v) => y was given by (g x) on line 3. x was given by (f v) on line 5. v was defined as 5 on line 4.
(define v '(1))⏎(define (spoil!) (set! v 0))⏎(spoil!)⏎(car v) => v was set to 0 on line 2.
(define (op k)⏎(get 'add k))⏎((op 'real) 1) => get found nothing for 'add 'real, on line 2.
(define (make)⏎(define (tick) 1))⏎((make)) => The body ends on line 2 in a definition, which gives only its name. Line 2: The body never gives tick.
(define (pair-up a)⏎(cons a 'none))⏎(+ 1 (cdr (pair-up 1))) => takes what (cons a 'none) put there, on line 2.
(define (f n)⏎(if (= n 0) 0⏎(+ 1 (f (- n 2))))) | %limits depth 900⏎(f 5) => The test (= n 0) on line 2 was false every time. It keeps calling (f (- n 2)), on line 3.
(map (* x 2) '(1 2)) => Write: (lambda (x) (* x 2))
(define (f a b) a) (f (abs -1 2)) => Write: (f (abs -1) 2)
(define (area r) (* r r)) | (aera 2) => Did you mean area?
(define (f count) (+ (cuont 1) (nowhere))) (f abs) => Did you mean count?
(define (f x) (if x < 1 2 3)) => Write: (< x 1)
(define (f x) (if (x < 1) (nowhere) 3)) (f 0) => Write: (< x 1)
%limits depth 900⏎(define (from n) (cons n (from (+ n 1)))) | (car (from 1)) => Write: (cons-stream n (from (+ n 1)))
(f 1)⏎(define (f x) x) => f is defined on line 2, which has not run yet
(make-queue) => section 3.3.2
(my-helper 1) => Have you run the cells above?
```scheme⏎(+ 1 2)⏎``` => Line 1 is a Markdown fence
（+ 1 2） => full-width parenthesis
scheme@(guile-user)> (+ 1 2) => another Scheme's prompt
(define (f x) (+ x <??>)) (f 1) => a blank for you to fill in
"""),
)
def test_what_the_report_says(cells, engine, source, words):
    cells.notebook.session.runtime.compile_after = ENGINES[engine]
    assert words in hint_of(cells, source)


@pytest.mark.parametrize(
    ("source", "words"),
    table("""
(define (f n) (if (> n 9) (error "too much") n)) (f 10) => Write
(/ 1 0) => Write
(define total1 1) (define total2 2) (+ total 1) => Did you mean
(display (nowhere 1 2)) => quote
(list nowhere) => '
(define (f x) x) | (my-helper 1) => cells above
(lookup 1 '()) => #lang
(define (f k) (case k ((red) 1)))⏎(+ 1 (f 'reds)) => Write
"""),
)
def test_what_it_does_not_say(cells, source, words):
    assert words not in hint_of(cells, source)


def test_trials_change_nothing_write_nothing_and_read_nothing(cells, folder):
    program = """(define n 0) (define (bump!) (set! n (+ n 1)) (display "*"))
    (define (save) (call-with-output-file "out" (lambda (port) (write n port))))
    (bump!) (begin (bump!) (save) (bump!) (abs abs -1))"""
    assert cells.attempt(program).printed == "***"
    assert (cells("n").result, (folder / "out").read_text()) == ("3", "2")


def test_a_run_that_would_not_fail_again_is_not_explained(cells):
    cells("(define left (list 'a 'b)) (define (take!) (let ((first (car left))) (set! left (cdr left)) first))")
    cells("(take!)")
    assert "cell 1" not in cells.attempt("(+ 1 (take!))").error


def test_an_interrupt_ends_the_search_and_leaves_the_report(cells, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Bench, "run", interrupted)
    assert cells.attempt("(define n 1) ((+ n 1))").error.startswith("Error: 2 is not a procedure")
    assert cells("(set! n 5) n").result == "5"


@pytest.mark.parametrize(
    ("source", "words"),
    table("""
(define (f a b) a + b) (f 1 2) => (+ a b)
(define (f n) (cond ((= n 0) 1) (else n * 2))) (f 1) => (* n 2)
(define (f n) (cond (= n 0 1) (else 2))) (f 5) => (= n 0)
"""),
)
def test_a_legal_slip_gets_one_note_and_still_runs(cells, source, words):
    shown = cells(source)
    assert (shown.text.count("Note: "), words in shown.text, bool(shown.result)) == (1, True, True)


def test_no_note_fires_on_correct_code():
    texts = [path.read_text("utf-8") for path in [*ROOT.glob("[bt]*/**/*.scm"), *ROOT.glob("envkernel/**/*.scm")]]
    texts += [cell.source for path in LESSONS for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    texts += [" ".join(Generator(seed).program(3)) for seed in random.Random(1).sample(range(999), 40)]
    session = Cells().notebook.session
    assert [found for text in texts if "%%python" not in text and (found := remarks(session, Source("", text)))] == []


class Cut:
    """Raises `error` at the nth line that the undoing of trials runs, as the watchdog or an interrupt may."""

    def __init__(self, error, nth):
        self.error, self.left = error, nth

    def __call__(self, frame, event, _):
        if not frame.f_code.co_filename.endswith(("sandbox.py", "bench.py", "contextlib.py")):
            return None
        if event == "line" and frame.f_code.co_name not in ("keep", "protect", "<genexpr>"):
            self.left -= 1
            if self.left == 0:
                raise self.error
        return self


@pytest.mark.parametrize("error", [OutOfMemory, KeyboardInterrupt])
def test_a_limit_met_at_any_moment_of_the_trials_leaves_nothing_of_them(error, monkeypatch):
    cells = Cells()
    session = cells.notebook.session
    cells(
        "(define count 0) (define cell (list 0))\n(define (f x) (set! count (+ count 1)) (set-car! cell count) (car x))"
    )
    hints = explaining._hints
    cuts = [Cut(error, nth) for nth in random.Random(1).sample(range(1, 3000), 60)]

    def cut_short(*arguments):
        sys.settrace(cut)
        try:
            return hints(*arguments)
        finally:
            sys.settrace(None)

    monkeypatch.setattr(explaining, "_hints", cut_short)
    for runs, cut in enumerate(cuts, 1):
        assert "car" in cells.attempt("(f 1)").error
        assert cut.left == 0
        assert (session.machine.journal, session.names.is_frozen, session.runtime.limits.depth) == (None, False, 10**6)
        assert cells("(display (cons count cell))").printed == f"({runs} {runs})"
