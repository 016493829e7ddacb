"""The ten rules of the environment model, checked on the frames themselves."""

import pytest

from ..support import COUNTER, error_of


def chain(scheme, of):
    """Each local frame, innermost first, as its label and its bindings."""
    return [(frame.label, {row.name: row.value for row in frame.bindings}) for frame in scheme.frames(of)[:-1]]


def test_1_a_frame_has_bindings_and_one_parent(scheme):
    scheme.run(COUNTER + "(define c (make-counter))")
    assert [(frame.name, frame.parent) for frame in scheme.frames()] == [
        ("global", None),
        ("E1", "global"),
        ("E2", "E1"),
    ]


def test_2_a_name_means_its_first_binding(scheme):
    scheme.run("(define x 1) (define f (let ((x 2)) (let ((x 3)) (lambda () x))))")
    rows = [(row.value, row.shadowed) for frame in scheme.frames("f") for row in frame.bindings if row.name == "x"]
    assert rows == [("3", False), ("2", True), ("1", True)]
    assert scheme.run("(f)").value == 3
    assert error_of(scheme, "((lambda () y))").message == "Unbound variable: y"


def test_3_lambda_keeps_its_frame_and_does_nothing_else(scheme):
    assert scheme.run("(define f (let ((unused 1)) (lambda () (display 0) (car 0))))").output == ""
    assert chain(scheme, "f") == [("let", {"unused": "1"})]
    assert scheme.frames()[0].bindings[0].frame == "E1"


def test_4_applying_makes_one_frame_under_the_procedures_own(scheme):
    scheme.run("(define (make) (lambda () 0)) (define (caller x) (list (make))) (define f (car (caller 1)))")
    assert chain(scheme, "f") == [("make", {})]


def test_5_define_binds_here_and_set_changes_the_first_found(scheme):
    scheme.run(
        "(define x 0) (define y 0) (define (f) (define x 1) (define x 2) (set! y 3) (let () (set! x 4) (lambda () 0)))"
    )
    assert chain(scheme, "(f)") == [("let", {}), ("f", {"x": "4"})]
    assert scheme.run("(list x y)").value == [0, 3]


def test_6_builtins_make_no_frame(scheme):
    scheme.run("(define f (car (map (lambda (n) (lambda () n)) '(7))))")
    assert chain(scheme, "f") == [("lambda", {"n": "7"})]
    assert len(scheme.frames()) == 2
    scheme.run("(define f (beside wave wave)) (define s (stream-map - (stream 1 2)))")
    assert len(scheme.frames()) == 1


@pytest.mark.parametrize(
    ("form", "frames"),
    [
        ("(let ((a 1) (b 2)) @)", [("let", {"a": "1", "b": "2"})]),
        ("(let* ((a 1) (b 2)) @)", [("let*", {"b": "2"}), ("let*", {"a": "1"})]),
        ("(letrec ((a 1) (b 2)) @)", [("letrec", {"a": "1", "b": "2"})]),
        ("(let-values (((a b) (values 1 2))) @)", [("let-values", {"a": "1", "b": "2"})]),
        (
            "(let go ((i 0)) (if (< i 2) (go (+ i 1)) @))",
            [("go", {"i": "2"}), ("named let", {"go": "#<procedure go (i)>"})],
        ),
        ("(do ((i 0 (+ i 1))) ((= i 2) @))", [("do", {"i": "2"})]),
        ("(guard (e (#t @)) (raise 1))", [("guard", {"e": "1"})]),
    ],
)
def test_7_the_let_family(scheme, form, frames):
    scheme.run(f"(define (f) {form.replace('@', '(lambda () 0)')})")
    assert chain(scheme, "(f)") == [*frames, ("f", {})]


@pytest.mark.parametrize(
    "form",
    [
        "(if 1 @)", "(cond (#f) (1 @))", "(cond (#f => car) (else @))", "(case 1 ((1) @))", "(and 1 @)", "(or #f @ 1)",
        "(when 1 @)", "(unless #f @)", "(begin 1 @)", "(force (delay @))", "(stream-cdr (cons-stream 1 @))",
        "(parameterize () @)", "(fluid-let ((f f)) @)", "(guard (e) @)", "(let-syntax () @)", "(car `(,@ 1))",
    ],
)  # fmt: skip
def test_8_other_forms_make_no_frame(scheme, form):
    scheme.run(f"(define (f) {form.replace('@', '(lambda () 0)')})")
    assert chain(scheme, "(f)") == [("f", {})]


def test_8_a_macros_name_shows_as_written_and_shadows_nothing(scheme):
    scheme.run("(define-syntax m (syntax-rules () ((_ e) (let ((t 1)) e)))) (define f (let ((t 2)) (m (lambda () t))))")
    rows = [frame.bindings[0] for frame in scheme.frames("f")[:2]]
    assert [(row.name, row.value, row.shadowed, row.note) for row in rows] == [
        ("t", "1", False, "from a macro"),
        ("t", "2", False, ""),
    ]


def test_9_operator_first_then_left_to_right(scheme):
    scheme.run(
        "(define (f x) (define (note! v) (set! x (cons v x)) v) ((note! list) x (note! 1) x (note! 2) (lambda () 0)))"
    )
    scheme.run("(define r (f '()))")
    assert scheme.run("(map length (list (first r) (third r)))").value == [1, 2]
    assert chain(scheme, "(fifth r)")[0][1]["x"] == "(2 1 #<procedure list (object ...)>)"


def test_10_an_internal_define_appears_once_it_has_run(scheme):
    output = scheme.run("(define (f) (define a 1) (show-frames) (define b 2) (show-frames)) (f)").output
    assert [part.split("\nglobal")[0] for part in output.split("parent global\n")[1:]] == ["  a: 1", "  a: 1\n  b: 2"]
    error = error_of(scheme, "(define b 0) (define (g) (define (h) b) (h) (define b 1) b) (g)")
    assert error.message == "b is used before its define has run"
