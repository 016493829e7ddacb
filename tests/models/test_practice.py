"""New problems: their size, their variety and their traps."""

import re

import pytest

from envkernel.data.printer import to_text
from envkernel.data.source import Source
from envkernel.models.quizzes import misconceptions
from envkernel.models.quizzes.practice import LEVELS, TOPICS, make_problem, make_problems, run_believing

from ..judge.evaluator import Judge


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("topic", TOPICS)
def test_problems_are_short_varied_and_have_a_trap(topic, level):
    problems = make_problems(topic, level, 0, 8)
    for problem in problems:
        text, value = problem.program.text.replace("'()", "(list)"), problem.quiz.value
        assert len(text.splitlines()) <= 12
        assert value.answer == Judge().run(text, False)[1]
        assert problem.traps.keys() & TOPICS[topic][1]
        for belief, mistaken in problem.traps.items():
            is_right, advice = value.mark(mistaken)
            assert not is_right
            assert any(each.belief in advice for each, same in problem.traps.items() if same == mistaken)
            if belief is misconceptions.CALLER:
                assert mistaken == Judge().run(text, True)[1]
            if belief is misconceptions.LET:
                assert mistaken == Judge().run(text.replace("(let ", "(let* "), False)[1]
    shapes = {re.sub(r"[^\s()]+", "x", problem.program.text) for problem in problems}
    assert len(shapes) >= 5


@pytest.mark.parametrize(
    ("belief", "program", "value"),
    [
        (misconceptions.CALLER, "(define x 1) (define (f) x) (define (g x) (f)) (g 2)", "2"),
        (misconceptions.SET, "(define x 1) (define (f) (set! x (+ x 1)) x) (list (f) (f) x)", "(2 2 1)"),
        (misconceptions.LET, "(define x 1) (let ((x 2) (y x)) y)", "2"),
        (misconceptions.COPY, "(define l (list 1)) (define (f m) (set-car! m 2) m) (list (f l) l)", "((2) (1))"),
    ],
)
def test_each_misconception_runs_as_it_is_believed(belief, program, value):
    assert to_text(run_believing(Source("program", program), belief).value) == value


def test_a_seed_that_was_handed_out_gives_the_same_problem():
    assert make_problem("closures", 2, 0).program.text.splitlines()[-3:] == [
        "(define by-bus (make-route 7))",
        "(define by-tram (make-route (by-bus 12)))",
        "(by-bus (by-tram 5))",
    ]


def test_a_mistaken_binding_is_named_too():
    problem = make_problem("closures", 2, 0)
    [start] = [row for row in problem.quiz.frames[-1].rows if row.label == "start"]
    assert (start.answer, start.mark("35")) == ("24", (False, misconceptions.CALLER.advice))
