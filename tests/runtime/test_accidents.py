"""After each accident there is a short error that names the cause, and earlier definitions still work."""

import itertools
import random

import pytest

from envkernel import SchemeError
from envkernel.library import entries
from envkernel.runtime.machine import Machine

from ..programs import Generator
from ..support import interpreter, table

ACCIDENTS = """
(define (f n) (+ 1 (f n))) (f 0) => more calls of f
(define (f n) (guard (e (#t 0)) (+ 1 (f n)))) (f 0) => recursion is too deep
(define (f) (list (call/cc (lambda (k) (f))))) (f) => recursion is too deep
(define (f) (list (eval '(f) system-global-environment))) (f) => recursion is too deep
(define (f) (dynamic-wind list f list)) (f) => recursion is too deep
(make-vector 10000000000) => memory limit
(make-string (expt 10 400)) => memory limit
(iota 1000000000) => memory limit
(make-list 1000000000) => memory limit
(expt 10 (expt 10 10)) => too large
(expt 1+i (expt 10 400)) => too large
(define-syntax m (syntax-rules () ((_) (m)))) (m) => keeps expanding
(define-syntax m (syntax-rules () ((_ x ...) (m x ... x ...)))) (m 1) => keeps expanding
(define-syntax m (syntax-rules () ((_) (begin 1 (m))))) (m) => keeps expanding
(define-syntax m (syntax-rules () ((_) (begin (m) 1)))) (lambda () (m)) => keeps expanding
(define-syntax m (syntax-rules () ((_) (list (m))))) (m) => nested more than 200 levels
(eval '#0=(list #0#)) => nested more than 200 levels
#0=(begin #0#) => keeps expanding
`#0=(#0#) => nested more than
(with-output-to-file "a" (lambda () (write '(load "a")))) (load "a") => load each other
(with-output-to-file "a" (lambda () (write '(include "a")))) (include "a") => keeps expanding
(length circle) => not circular
(list-copy circle) => not circular
(map + circle) => expected a list
(apply + circle) => not circular
(memq 9 circle) => not circular
(append circle '()) => not circular
(last-pair circle) => has an end
"""
SAMPLES = """0 1 -1 3 255 (expt 10 30) 1/2 -2.5 0. +inf.0 +nan.0 1+2i 1.5+inf.0i #t #f '() 'a #\\a "" (string #\\a #\\b) (string #\\x0)
(list 1 2) (cons 1 2) (list (cons 1 2)) (list #\\a) (let ((c (list 1))) (set-cdr! c c) c) (vector) (vector 1 2) (bytevector 200 2) car list
(lambda (x) x) (lambda () 1) (case-lambda) (delay 1) (stream 1 2) (make-equal-hash-table) (open-input-string "a (") (open-output-string)
(open-input-bytevector (bytevector 1)) (open-output-bytevector) (eof-object) (if #f #f) (values 1 2) (the-environment) (make-parameter 1)
(guard (e (#t e)) (error "e")) wave"""


@pytest.mark.parametrize(("accident", "words"), table(ACCIDENTS))
def test_accident(scheme, folder, accident, words):
    scheme.limits.depth, scheme.limits.expansion, scheme.limits.nesting = 2000, 20_000, 200
    scheme.run("(define (kept) 'fine) (define circle (list 1 2)) (set-cdr! (cdr circle) circle)")
    with pytest.raises(SchemeError) as caught:
        scheme.run(accident)
    assert words in str(caught.value)
    assert (caught.value.line, len(str(caught.value)) < 2500) == (1, True)
    assert scheme.run("(kept)").value == "fine"


def test_source_nested_past_the_limit_is_refused_but_data_may_be_any_depth(cells):
    assert "nested more than 2,000 levels deep" in cells.attempt("(" * 100_000).error
    cells("(define text (string-append (make-string 100000 #\\() (make-string 100000 #\\))))")
    assert cells("(define (deep) (read (open-input-string text))) (equal? (deep) (deep))").result == "#t"
    assert cells("(equal? text (with-output-to-string (lambda () (write (deep)))))").result == "#t"


@pytest.mark.parametrize(
    "data",
    [
        "(iota 1000000)",
        "(do ((i 0 (+ i 1)) (f list (let ((g f)) (lambda () g)))) ((= i 100000) f))",
        "(do ((i 0 (+ i 1)) (l '() (cons l l))) ((= i 200) l))",
        "(let ((v (make-vector 3))) (vector-fill! v (cons v v)) v)",
    ],
    ids=["long list", "chain of closures", "exponential sharing", "circular"],
)
def test_views_of_huge_data_are_short_and_freeing_it_is_safe(cells, data):
    cells(f"%limits output 2000\n(define big {data})")
    for view in (
        "%frames",
        "%diagram",
        "%lookup big",
        "big",
        "(display big)",
        "%%step\n(list big)",
        "%%quiz\n(let ((b big)) 1)",
        "%%compare\nbig",
        "%%derive\nbig",
        "%%substitute\n(list big)",
    ):
        shown = cells(view)
        assert 0 < len(shown.text + shown.printed + (shown.result or "")) < 20_000, view
    assert cells("(set! big 0) big").result == "0"


def test_a_bug_of_ours_is_one_line(cells, monkeypatch):
    cells("(define kept 1)")
    with monkeypatch.context() as patch:
        patch.setattr("envkernel.library.strings.to_text", None)
        patch.setattr("envkernel.notebook.magics.frames.all_tables", None)
        for cell in ("(string 1)", "%frames"):
            error = cells.attempt(cell).error
            assert error.startswith("Internal error: envkernel has a bug") and "report" in error
            assert "\n" not in error and "NoneType" not in error
    assert cells("kept").result == "1"


def only_scheme_errors(scheme, source):
    try:
        scheme.run(source).text  # noqa: B018
    except SchemeError as error:
        assert error.__cause__ is None, (source, repr(error.__cause__))


@pytest.mark.parametrize("part", range(4))
def test_fuzzed_builtins(folder, part):
    pick, scheme = random.Random(part), interpreter()
    scheme.run(f"(define (samples) (vector {SAMPLES}))")
    size = scheme.run("(vector-length (samples))").value
    for name in [name for name, entry in entries().items() if entry.topic != "syntax"][part::4]:
        rows = [
            [],
            *([i] for i in range(size)),
            *(pick.choices(range(size), k=pick.choice([2, 2, 2, 3, 3, 4])) for _ in range(150)),
        ]
        calls = " ".join(f"({' '.join(map(str, row))})" for row in rows)
        attempt = (
            f"(guard (e (#t 0)) (write (apply {name} (map (lambda (i) (vector-ref s i)) row)) (open-output-string)))"
        )
        only_scheme_errors(scheme, f"(let ((s (samples))) (for-each (lambda (row) {attempt}) '({calls})))")


def test_fuzzed_reader():
    pick, scheme = random.Random(5), interpreter()
    pieces = [
        *"()[]{}'`,@#;\"|\\. \n+-/ie019x",
        "#\\",
        "#0=",
        "#0#",
        "#u8(",
        "#|",
        "|#",
        "#;",
        "#e",
        "#!",
        "1e400",
        "\0",
        "\ud800",
        "λ",
        "٤",
        "\u200b",
    ]
    for _ in range(4000):
        only_scheme_errors(scheme, "'" + "".join(pick.choices(pieces, k=pick.randint(1, 9))))


def test_fuzzed_expander(folder):
    pick = random.Random(6)
    keywords = [name for name, entry in entries().items() if entry.topic == "syntax"]

    def form(depth):
        if depth == 0 or pick.random() < 0.35:
            return pick.choice(
                [
                    "a",
                    "b",
                    "1",
                    "()",
                    '"s"',
                    "#(a ...)",
                    "...",
                    "else",
                    "=>",
                    "_",
                    "#f",
                    "export",
                    pick.choice(keywords),
                ]
            )
        parts = [pick.choice(keywords)] * (pick.random() < 0.5) + [form(depth - 1) for _ in range(pick.randint(1, 3))]
        return f"({' '.join(parts)}{pick.choice(['', '', '', '', ' . a'])})"

    for _ in range(250):
        scheme = interpreter()
        scheme.limits.expansion = scheme.limits.depth = 2000
        for _ in range(12):
            source = f"({pick.choice(keywords)} {' '.join(form(3) for _ in range(pick.randint(0, 3)))})"
            macro = f"(define-syntax m (syntax-rules () ((_ . {form(2)}) {form(2)}))) (m {form(2)})"
            for each in (source, f"(let () {source} 1)", macro):
                only_scheme_errors(scheme, each.replace("(do ", "(do . ") if "#f" in each else each)


def test_programs_with_a_token_changed(folder):
    pick = random.Random(7)
    for seed in range(200):
        tokens = " ".join(Generator(seed).program(2)).split(" ")
        tokens[pick.randrange(len(tokens))] = pick.choice(tokens)
        if not any(word in " ".join(tokens) for word in ("(go", "(do", "(ping", "saved 0")):
            only_scheme_errors(interpreter(), " ".join(tokens))


def test_an_interrupt_between_any_two_steps_is_reported_as_one(cells, monkeypatch):
    run, left = Machine.run, [0]

    def counted(step):
        left[0] -= 1
        if left[0] == -1:
            raise KeyboardInterrupt
        following = step()
        return following and (lambda: counted(following))

    monkeypatch.setattr(Machine, "run", lambda machine, step: run(machine, lambda: counted(step)))
    program = "(let ((x (or 1 2))) (and #f x) (when #f x) (cond (x)) (force (delay (or x 0))) (call/cc list) 7)"
    for magic in ("", "%%diagram\n"):
        for steps in itertools.count():
            left[0] = steps
            shown = cells.attempt(magic + program)
            if shown.result == "7":
                break
            assert shown.error.startswith("Interrupted"), (steps, shown.error)
        assert steps > 20
