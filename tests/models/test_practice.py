"""New problems: their size, their variety and their traps."""

import re

import pytest

from envkernel.models.beliefs.catalogue import BELIEFS
from envkernel.models.quizzes.practice import LEVELS, TOPICS, make_problem, make_problems

from ..judge.evaluator import Judge


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("topic", TOPICS)
def test_problems_are_short_varied_and_have_a_trap(topic, level):
    problems = make_problems(topic, level, 0, 8)
    for problem in problems:
        text, value = problem.program.text.replace("'()", "(list)"), problem.quiz.value
        traps = {belief.name: answer for belief, answer in problem.traps.items()}
        assert len(text.splitlines()) <= 12
        assert traps.keys() & TOPICS[topic].wanted
        for belief, mistaken in problem.traps.items():
            is_right, advice = value.mark(mistaken)
            assert (is_right, belief.claim in advice) == (False, True)
        if topic in ("recursion", "objects"):
            assert re.search(r"\((if|cond) ", text)
            continue
        assert value.answer == Judge().run(text, False)[1]
        assert traps.get("caller-is-parent", value.answer) == (Judge().run(text, True)[1] or "error")
        assert traps.get("let-is-sequential", value.answer) == Judge().run(text.replace("(let ", "(let* "), False)[1]
    shapes = {re.sub(r"[^\s()]+", "x", problem.program.text) for problem in problems}
    assert len(shapes) >= (3 if topic in ("recursion", "objects") else 5)


@pytest.mark.parametrize("name", BELIEFS)
def test_each_belief_has_problems_that_only_it_gets_wrong_in_that_way(name):
    for problem in make_problems(name, 1, 0, 4):
        assert problem.quiz.value.causes(problem.traps[BELIEFS[name]]) == [BELIEFS[name]], problem.program.text
    for level in (2, 3):
        assert BELIEFS[name] in make_problem(name, level, 0).traps


def test_mixed_comes_back_to_what_was_shown_and_can_be_repeated():
    problems = [make_problem("mixed", 1, seed, ["lazy"]) for seed in range(9)]
    assert 6 <= [each.topic for each in problems].count("lazy") < 9
    assert make_problem(problems[1].topic, 1, 1).program.text == problems[1].program.text


def test_a_seed_that_was_handed_out_gives_the_same_problem():
    assert make_problem("closures", 2, 0).program.text.splitlines()[-3:] == [
        "(define by-bus (make-route 7))",
        "(define by-tram (make-route (by-bus 12)))",
        "(by-bus (by-tram 5))",
    ]


def test_a_mistaken_binding_is_named_too():
    problem = make_problem("closures", 2, 0)
    [start] = [row for row in problem.quiz.frames[-1].rows if row.label == "start"]
    assert (start.answer, [belief.name for belief in start.causes("35")]) == ("24", ["caller-is-parent"])
