"""Substitution, derivations, dynamic scope and their comparison."""

import re
import shutil
import subprocess

import pytest

from envkernel.data.source import Source
from envkernel.models.alternatives.substitution import substitute

from ..programs import Generator
from ..support import WITHDRAW, Cells, needs, table

FACT = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))"


def rewritten(cells, source, **options):
    session = cells.notebook.session
    return substitute(session, session.read(Source("cell", source)), **options)


def lines(result):
    return [step.before + step.marked + step.after for step in result.steps]


@pytest.mark.parametrize(
    ("program", "answers", "parting"),
    [
        ("(let ((y 3)) (let ((f (lambda (x) (+ x y)))) (let ((y 4)) (+ (f 2) y))))", ["9", "9", "10"], "y"),
        ("(let ((f (let ((y 3)) (lambda (x) (+ x y))))) (let ((y 4)) (+ (f 2) y)))", ["9", "9", "10"], "y"),
        ("(let ((f (lambda (x) (lambda (y) (+ x y))))) ((f 1) 2))", ["3", "3", "Unbound variable: x"], "x"),
        (
            "(let ((fact (lambda (n) (if (= n 0) 1 (* n (fact (- n 1))))))) (fact 3))",
            ["Unbound variable: fact", "Unbound variable: fact", "6"],
            "fact",
        ),
    ],
)
def test_compare(cells, program, answers, parting):
    shown = cells("%%compare\n" + program)
    *models, sentence = shown.text.splitlines()
    assert models == [
        f"{name}: {answer}" for name, answer in zip(("substitution", "lexical", "dynamic"), answers, strict=True)
    ]
    assert sentence.startswith(f"They first part at the lookup of {parting} ")
    assert shown.html.count("<img") == 2


@pytest.mark.parametrize("magic", ["%%compare", "%%derive", "%%substitute"])
def test_the_models_change_nothing(cells, folder, magic):
    cells(
        WITHDRAW + "(define w (make-withdraw 9)) (define l (list 1 2)) (define v (vector 1)) (define s (make-string 1))"
    )
    cells(
        "(define t (make-hash-table)) (define p (delay (w 1))) (define e (let () (the-environment))) (define o (open-output-string))"
    )
    state = '(list (w 0) l v s (hash-table-count t) (get 1 2) (environment-bound? e \'z) (get-output-string o) car (file-exists? "f"))'
    before = cells(state).result, cells("%frames").text
    shown = cells.attempt(
        f"{magic}\n(w 1) (append! l (list 3)) (set-car! l 0) (vector-fill! v 0) (string-set! s 0 #\\x) (hash-table-set! t 1 1) (force p) (put 1 2 3)"
        "(eval '(define z 1) e) (write 1 o) (display 1) (define new 1) (define-syntax w (syntax-rules ())) (set! car cdr) (set! l 0)"
        '(open-output-file "f")'
    )
    assert (cells(state).result, cells("%frames").text, shown.printed) == (*before, "")
    assert cells("(force p)").result == "8"


def test_compare_says_why_substitution_does_not_apply_and_stops_a_runaway(cells):
    cells(WITHDRAW + "(define w (make-withdraw 9))")
    assert re.match(r"substitution: set! .*\nlexical: 7\ndynamic: Unbound", cells("%%compare\n(w 2)").text)
    assert cells("%%compare\n(define x 1) (set! x 2) x").text.startswith("substitution: set! is used")
    assert cells("%%compare --limit 20\n(define (f) (f)) (f)").text.count("No value after the limit") == 3


def test_a_recursive_process_grows_and_shrinks(cells):
    cells(FACT)
    result = rewritten(cells, "(fact 2)")
    assert [line for line in lines(result) if "if" not in line and "-" not in line] == [
        "(fact 2)", "(* 2 (fact 1))", "(* 2 (* 1 (fact 0)))", "(* 2 (* 1 1))", "(* 2 1)", "2",
    ]  # fmt: skip
    assert [step.marked for step in result.steps[:2]] == ["(fact 2)", "(= 2 0)"]


def test_the_two_orders(cells):
    cells("(define (p) (p)) (define (test x y) (if (= x 0) 0 y)) (define (sq x) (* x x))")
    assert rewritten(cells, "(test 0 (p))", normal=True).result == "0"
    assert "The term repeats: it is that of step 0" in rewritten(cells, "(test 0 (p))").result
    assert rewritten(cells, "(let go ((i 0)) (go (+ i 1)))", limit=30).result == "No value after the limit of 30 steps"
    assert lines(rewritten(cells, "(sq (+ 1 2))", normal=True))[1] == "(* (+ 1 2) (+ 1 2))"


def test_substitution_stops_at_a_binder_and_renames_one_that_would_capture(cells):
    step, after = rewritten(cells, "((lambda (x) (lambda (x) x)) 1)").steps
    assert ("stops there" in step.note, after.before) == (True, "(lambda (x) x)")
    result = rewritten(cells, "(define y 1) (((lambda (f) (lambda (y) (f))) (lambda () y)) 2)")
    assert "y is renamed y_1" in result.steps[0].note
    assert (lines(result)[1], result.result) == ("((lambda (y_1) ((lambda () y))) 2)", "1")


@pytest.mark.parametrize(
    ("program", "expected"),
    table("""
(define (adder n) (lambda (x) (+ x n))) (define add3 (adder 3)) (add3 4) => 7
(define (mk) (define (e? n) (or (= n 0) (o? (- n 1)))) (define (o? n) (and (> n 0) (e? (- n 1)))) e?) (define f (mk)) (f 3) => #f
(define (kons a b) (lambda (m) (m a b))) ((kons 1 2) (lambda (a b) b)) => 2
((car (list (lambda (x) (* 2 x)) car)) 4) => 8
(let ((f (lambda () 1))) (list (eq? f f) (eq? car car) (procedure? f))) => (#t #t #t)
(cond ((assq 'b '((a 1) (b 2))) => cadr) (else 0)) => 2
(list (fold-right cons '() '(1 2)) (reduce + 0 '(1 2 3)) (any odd? '(2)) (assoc 2 '((2 . 3)))) => ((1 2) 6 #f (2 . 3))
(define (g) (h)) (let () (define (h) 1) (g)) => Unbound variable: h
(let () (define a b) (define b 1) a) => b is used before its define has run
(car '()) => car: expected a pair, but got ()
(set-car! (list 1) 2) => set-car! changes data
(do () (#t)) => do is outside the substitution model
(call/cc (lambda (k) 1)) => call/cc is not a pure function
(define-syntax m (syntax-rules () ((_) 1))) (m) => the macro m is outside
(define (grow n) (list n n n n n n n (grow n))) (grow 1) => limit
"""),
)
def test_what_substitution_gives_or_says(cells, program, expected):
    result = rewritten(cells, program)
    assert result.result == expected if result.outcome == "value" else expected in result.result


@pytest.mark.parametrize("seed", range(0, 300, 30))
def test_substitution_agrees_with_the_machine(seed):
    values = 0
    for each in range(seed, seed + 30):
        *definitions, last = Generator(each, pure=True).program()
        cells = Cells()
        if cells.attempt(" ".join(definitions)).error:
            continue
        result, shown = rewritten(cells, last, limit=20000, keep_steps=False), cells.attempt(last)
        assert result.outcome == ("error" if shown.error else "value"), (each, result.result)
        if not shown.error:
            values += 1
            lazy = rewritten(cells, last, limit=500, normal=True, keep_steps=False)
            assert result.result == shown.result, each
            assert lazy.outcome == "limit" or lazy.result == shown.result, each
    assert values > 15


@pytest.mark.parametrize("seed", range(30))
def test_each_printed_step_is_a_program_with_the_same_value(seed):
    *definitions, last = Generator(seed, pure=True, mistakes=0).program(2)
    cells = Cells()
    cells(" ".join(definitions))
    result = rewritten(cells, last)
    for line, step in zip(lines(result), result.steps, strict=True):
        assert cells(line).result == result.result, line
        if "define" in step.note:  # From here on, the steps use names that only the notes define.
            break


def test_a_derivation(cells):
    assert cells("%%derive\n(let ((y 3)) ((lambda (x) (if x y 0)) #t))").text.splitlines() == [
        "global ⊢ (let ((y 3)) ((lambda (x) (if x y 0)) #t)) ⇓ 3   [Let]",
        "  global ⊢ 3 ⇓ 3   [Constant]",
        "  E1 ⊢ ((lambda (x) (if x y 0)) #t) ⇓ 3   [Apply]",
        "    E1 ⊢ (lambda (x) (if x y 0)) ⇓ ⟨λ(x) (if x y 0), E1⟩   [Lambda]",
        "    E1 ⊢ #t ⇓ #t   [Constant]",
        "    E2 ⊢ (if x y 0) ⇓ 3   [If-true]",
        "      E2 ⊢ x ⇓ #t   [Variable]",
        "      E2 ⊢ y ⇓ 3   [Variable]",
        "where",
        "  global = {}",
        "  E1 = {y: 3}, parent global",
        "  E2 = {x: #t}, parent E1",
    ]


def test_derivations_that_are_stuck_large_endless_or_out_of_reach(cells):
    text = cells("%%derive --scope dynamic\n(((lambda (x) (lambda () x)) 1))").text
    assert "⊢ x ⇓ ?   [stuck]\nStuck: Unbound variable: x" in text
    assert "<details" in cells(f"%%derive\n{FACT} (fact 6)").html
    assert "limit of 40 steps" in cells("%%derive --limit 40\n(let loop () (loop))").text
    assert "call/cc changes the order" in cells("%%derive\n(call/cc (lambda (k) 1))").text


def test_saved_tex_compiles(cells, folder):
    cells(f'%%derive --save tree.tex\n{FACT} (list (fact 3) "$&%#_{{}}~^\\\\input é")')
    assert "\\input" not in (folder / "tree.tex").read_text()
    needs(shutil.which("pdflatex"), "pdflatex")
    run = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tree.tex"], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout[-800:]
