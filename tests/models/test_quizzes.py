"""What a quiz asks and gives, how it marks, and the picture of a learner's answers."""

import random

import pytest

from envkernel.models.quizzes.blanks import ALIVE, FINISHED
from envkernel.models.quizzes.questions import make_quiz
from envkernel.models.quizzes.sketch import Sketch
from envkernel.views.diagram import Diagram
from envkernel.views.diagram.corrections import corrections

from ..gallery import PROGRAMS
from ..support import WITHDRAW, Cells, recorded

SPENDING = "(define w (make-withdraw 10)) (define (go n) (w n)) (go 3)"


def rows_of(quiz):
    rows = {(question.frame, row.label): row for question in quiz.frames for row in question.rows}
    return rows | {("", "value"): quiz.value} if quiz.value else rows


@pytest.fixture
def quiz(cells):
    cells(WITHDRAW)
    return make_quiz(recorded(cells, SPENDING))


def test_what_can_be_copied_is_given_and_the_rest_is_asked(quiz):
    given = {key: row.answer for key, row in rows_of(quiz).items() if row.is_given}
    asked = {key: row.answer for key, row in rows_of(quiz).items() if not row.is_given}
    made_here = "procedure made in global"
    assert given == {("global", "make-withdraw"): made_here, ("global", "go"): made_here, ("E2", "n"): "3"}
    assert asked == {
        ("global", "w"): "procedure made in E1",
        ("E1", "parent"): "global", ("E1", "balance"): "7", ("E1", "at the end"): ALIVE,
        ("E2", "parent"): "global", ("E2", "at the end"): FINISHED,
        ("E3", "parent"): "E1", ("E3", "amount"): "3", ("E3", "at the end"): FINISHED,
        ("", "value"): "7",
    }  # fmt: skip
    assert rows_of(quiz)["E1", "balance"].starts_as == "10"


def test_that_a_binding_is_asked_for_does_not_tell_that_it_changed(cells):
    quiz = make_quiz(recorded(cells, "(define x 1) (define y 2) (define (f x) (set! x 5)) (f 3)"))
    assert [key for key, row in rows_of(quiz).items() if row.starts_as] == [("global", "x"), ("E1", "x")]
    assert rows_of(quiz)["global", "y"].is_given


def test_a_wrong_answer_gets_the_rule_and_never_the_answer(quiz):
    parent, balance = rows_of(quiz)["E3", "parent"], rows_of(quiz)["E1", "balance"]
    assert parent.mark("E1") == balance.mark(" 14/2 ") == (True, "")
    assert "E2 is the caller" in parent.mark("E2")[1]
    assert "procedure's own frame" in parent.mark("global")[1]
    assert "set!" in balance.mark("10")[1]
    for wrong in ("E2", "global", "10", "("):
        assert "E1" not in parent.mark(wrong)[1]
        assert "7" not in balance.mark(wrong)[1]


@pytest.mark.parametrize(
    ("key", "sentence"),
    [
        (("E3", "parent"), "new frame E3 binds amount to 3; its parent is E1"),
        (("E1", "balance"), "Set balance"),
        (("global", "w"), "Make a procedure with parameters (amount): its frame is the current one, E1"),
        (("E3", "at the end"), "Return: E3"),
        (("", "value"), "gives 7"),
    ],
)
def test_each_blank_knows_the_step_that_decides_it(quiz, key, sentence):
    assert sentence in quiz.recording.steps[rows_of(quiz)[key].step].sentence


@pytest.mark.parametrize(("value", "given"), [("#f", "false"), ("'()", "nil"), ("'(#t ())", "(true nil)"), ("'nil", "(quote nil)"), ("(stream 1 2)", "{1  2}")])  # fmt: skip
def test_other_spellings_are_right(cells, value, given):
    [blank] = make_quiz(recorded(cells, f"(define x {value})")).blanks
    assert (blank.mark(given)[0], blank.mark("0")[0]) == (True, False)


def test_a_constant_is_not_taken_for_a_symbol(cells):
    [blank] = make_quiz(recorded(cells, "(define x 'false)")).blanks
    assert blank.mark("#f")[0] is False


def test_the_picture_is_of_the_answers_and_not_of_the_truth(quiz):
    rows = rows_of(quiz)
    said = {("E2", "parent"): "global", ("E3", "parent"): "E2", ("E3", "amount"): "9", ("E3", "at the end"): ALIVE}
    said |= {("global", "w"): "procedure made in E2", ("E2", "at the end"): FINISHED}
    sketch = Sketch(quiz, {rows[key]: text for key, text in said.items()}).recording
    tables = {table.name: table for table in sketch.tables(list(sketch.names), 0).frames}
    assert {name: (table.parent, table.note) for name, table in tables.items()} == {
        "global": (None, ""), "E2": ("global", "unreachable"), "E3": ("E2", ""),
    }  # fmt: skip
    assert (tables["E3"].bindings[0].value, tables["global"].bindings[1].frame) == ("9", "E2")
    assert sketch.notes == ("Not drawn until a parent is chosen: E1.",)


@pytest.mark.parametrize("name", PROGRAMS)
def test_any_answers_can_be_drawn_and_each_wrong_one_is_marked(name):
    quiz, pick = make_quiz(recorded(Cells(), PROGRAMS[name])), random.Random(name)
    for _ in range(3):
        answers = {blank: pick.choice(blank.choices or (blank.answer, "", "(1 2")) for blank in quiz.blanks}
        sketch = Sketch(quiz, answers)
        diagram = Diagram(sketch.recording, 0)
        assert {question.frame for question in quiz.frames} == {sketch.recording.names[n] for n in diagram.frames(0)}
        for blank, place in sketch.places.items():
            if not blank.is_given:
                assert "blot" in [mark.role for mark in corrections(diagram, {blank: place})], blank
