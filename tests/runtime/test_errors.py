"""What a learner reads when something goes wrong."""

import pytest

from ..support import error_of, table


def test_a_report_has_cause_place_and_pending_calls(scheme):
    scheme.run("(define (size l)\n  (+ 1 (size (cdr l))))")
    error = error_of(scheme, "(size '(a))")
    assert str(error).splitlines() == [
        "Error: cdr: expected a pair, but got ()",
        "In cell 1, line 2:",
        "      (+ 1 (size (cdr l))))",
        "                 ^^^^^^^",
        "The empty list has no parts. Test for it first with null?.",
        "Pending calls, innermost first, with their arguments as they are now:",
        "    (size ())  at cell 1, line 2",
        "    (size (a))  at cell 1, line 2",
    ]
    assert [(frame.label, frame.bindings[0].value) for frame in error.frames[:1]] == [("size", "()")]


@pytest.mark.parametrize(
    ("source", "words"),
    table("""
(define balance 1) balence => Did you mean balance?
(define n 1) (+ n-1 1) => n-1 is one name
(define (show) x) (define (wrap x) (+ 1 (show))) (wrap 9) => x is bound in the caller, (wrap 9), but not in the parent chain
(define (show) x) (define (wrap x) (show)) (wrap 9) => x is bound in the caller, wrap, but not in the parent chain
(define (f) (define y 1) y) (f) y => y is bound inside f
(define (f a b) a) (f 1) => f takes 2 arguments, but was given 1: 1
(1 + 2) => The operator comes first
((+ 1 2)) => one pair too many
(+ 1 (display "")) => which is no useful value
(let ((x 1) (x 2)) x) => the name x appears twice
(if 1 2 3 4) => if: there are too many parts
(lambda (x)) => lambda: a part is missing
(list if) => if is a keyword
() => The empty list needs a quote
(define-syntax m (syntax-rules () ((_ a) a))) (m) => Its patterns are (m a)
(define (f x)
  (+ x 1) => One closing parenthesis is missing
"""),
)
def test_hint(scheme, source, words):
    assert words in str(error_of(scheme, source))


@pytest.mark.parametrize(
    "body", ["(map car l)", "(error 'bad l)", "(guard (e (#f 0)) (car (car l)))", "(stream-cdr l)"]
)
def test_an_error_in_a_tail_call_of_a_builtin_is_placed_in_the_users_code(scheme, body):
    error = error_of(scheme, f"(define (f l)\n  {body})\n(f '(1))")
    assert (error.line, error.frames[0].label, error.calls) == (2, "f", ["(f (1))  at cell 1, line 2"])


def test_earlier_forms_stay_after_an_error_but_nothing_runs_after_a_read_error(scheme):
    error_of(scheme, "(define a 1) (car 0) (define a 2)")
    error_of(scheme, "(define a 3) (")
    assert scheme.run("a").value == 1


def test_a_failed_redefinition_leaves_the_keyword(scheme):
    error_of(scheme, "(define (when x) (let))")
    assert scheme.run("(when 1 2)").value == 2


def test_an_error_unwinds(scheme):
    source = "(define x 1) (parameterize ((current-output-port (open-output-string))) (fluid-let ((x 2)) (car x)))"
    assert error_of(scheme, source).message == "car: expected a pair, but got 2"
    assert scheme.run("(display x)").output == "1"


def test_control_characters_in_an_error_are_spelled_out(scheme):
    assert "\x1b" not in str(error_of(scheme, '(error "\\x1b;[2J" "\x1b")'))
