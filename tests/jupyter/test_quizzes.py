"""`%%quiz` and `%practice`, through their widgets."""

import re

import pytest
from ipywidgets.widgets.widget import _instances as open_widgets

from envkernel.models.quizzes.practice import make_problem
from envkernel.views.player import MIME_TYPE, unpacked


def recording(output):
    return next(unpacked(each["data"][MIME_TYPE]) for each in output.outputs if MIME_TYPE in each["data"])


def picture(form):
    return str(recording(form.picture))


def titles(form):
    return tuple(tab.description for tab in form.tabs)


def all_sent(form):
    """Everything that the browser has been given."""
    todo = [form.root]
    for widget in todo:
        todo += getattr(widget, "children", ())
    states = [{key: value for key, value in widget.get_state().items() if key not in ("children", "layout", "style")} for widget in todo]  # fmt: skip
    readable = re.sub(r"base64,[^\"]*|'deflated': '[^']*", "", str(states))
    return readable + str(re.findall(r"'[^']*'", picture(form)))


def test_a_quiz_gives_nothing_away_until_asked(cells):
    shown = cells("%%quiz\n(define (f x) (display (* x x)) x) (f (+ 400 21))")
    assert (shown.result, shown.printed, "421" in shown.text + shown.html) == (None, "", False)
    [form] = cells.notebook.widgets
    form.fields[0].entry.value = "global"
    form.check()
    assert (form.score.value, "421" in all_sent(form)) == ("1 of 4 right", False)
    form.reveal()
    assert "421" in form.fields[1].verdict.value
    assert "177241" in form.explanation.content.outputs[-1]["data"]["text/html"]


def test_the_program_marks_the_site_of_the_frame_in_question(cells):
    cells("(define (g y)\n  (let ((z y)) z))")
    cells("%%quiz\n(+ 1 (g 2))")
    [form] = cells.notebook.widgets
    marks = []
    for tab in form.tabs:
        tab.click()
        marks += re.findall(r'<span style="background-color[^>]*>([^<]*)', form.program.value)
    assert marks == ["(g 2)", "(let ((z y)) z)", "(+ 1 (g 2))"]


def test_marks_come_with_check_and_go_with_a_new_answer(cells):
    cells("%%quiz\n(define (f x) x) (f (+ 1 1))")
    [form] = cells.notebook.widgets
    for field in form.fields:
        field.entry.value = "3" if field.blank.label == "x" else field.blank.answer
    assert "x: 3" in picture(form)
    assert "'blot'" not in picture(form)
    form.check()
    assert ("'blot'" in picture(form), titles(form)) == (True, ("E1 ✗", "value ✓"))
    assert [field.blank.label for field in form.fields if field.offer.layout.display != "none"] == ["x"]
    form.fields[1].offer.click()
    played = recording(form.explanation.content)
    assert "binds x to 2" in played["steps"][played["step"]][0]
    form.fields[1].entry.value = "2"
    assert ("'blot'" in picture(form), titles(form)) == (False, ("E1", "value ✓"))


def test_practice_shows_its_program_and_leaves_the_notebook_alone(cells):
    cells("(define (+ a b) 0)")
    before, problem = cells("%frames").text, make_problem("state", 2, 7)
    shown = cells("%practice state --level 2 --seed 7")
    assert problem.program.text in shown.text
    assert shown.text.endswith("The value of the last expression: ____")
    assert (shown.result, cells("%frames").text) == (None, before)


def test_a_problem_without_a_seed_says_how_to_repeat_it(cells):
    text = cells("%practice sharing").text
    assert cells(re.search(r"%practice .*", text)[0]).text == text


def test_another_problem_frees_the_last(cells):
    cells("%practice shadowing --seed 1")
    [practice] = cells.notebook.widgets
    first = practice.form
    practice.another()
    assert practice.problem.seed == 2
    assert first.fields[0].entry not in open_widgets.values()
    assert practice.form.fields[0].entry in open_widgets.values()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("%practice", "shadowing, closures, state, sharing"),
        ("%practice loops", "shadowing, closures, state, sharing"),
        ("%practice state --level 4", "1 or 2 or 3"),
        ("%practice state --seed soon", "whole number"),
    ],
)
def test_practice_says_what_it_takes(cells, line, message):
    assert message in cells.attempt(line).error
