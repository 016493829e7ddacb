"""`%%quiz` and `%practice`, through their widgets."""

import csv
import json
import re

import pytest
from ipywidgets.widgets.widget import _instances as open_widgets

from envkernel.cli import main
from envkernel.models.quizzes.marks import metadata_of, stored_answers
from envkernel.models.quizzes.practice import make_problem
from envkernel.views.player import MIME_TYPE, unpacked

from ..support import ROOT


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
    assert ("1 of 4 right" in form.score.value, "421" in all_sent(form)) == (True, False)
    form.reveal()
    assert "421" in form.fields[1].verdict.value
    assert "177241" in form.explanation.columns[0].outputs[-1]["data"]["text/html"]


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
    assert [field.blank.label for field in form.fields if "envkernel-hidden" not in field.offer._dom_classes] == ["x"]
    form.fields[1].offer.click()
    played = recording(form.explanation.columns[0])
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


def answered(cells, program, answer):
    cells(f"%%quiz\n{program}")
    form = cells.notebook.widgets[-1]
    field = form.fields[-1]
    field.entry.value = answer
    form.check()
    return form, field


COPYING = "(define a (list 5))\n(define b a)\n(set-car! a 8)\nb"


@pytest.mark.parametrize(
    ("program", "answer", "verdict"),
    [
        (COPYING, "(5)", "if define copied the data"),
        (COPYING, "(list 8)", "✓"),
        (COPYING, "[8]", "✓"),
        ("(list 5 (cons 7 '()))", "(cons 5 (list (list 7)))", "✓"),
        ("(define a 5) (define b a) (set! a 8) b", "8", "More than one wrong idea"),
        ("(define b (+ a 1)) (define a 5) b", "It is an error", "✓"),
        ("(define a 5) (define (f) a) (f)", "error", "could not use variables from outside"),
        ("(define a 2)\n(define b (* a 3))", "7", "b was computed by (define b (* a 3)) on line 3, while a was 2."),
        ("(define a 2) (let* ((b a) (c b)) (+ c 1))", "9", "found a as 2 in global, and b as 2 in E1"),
    ],
)
def test_what_an_answer_is_told(cells, program, answer, verdict):
    assert verdict in answered(cells, program, answer)[1].verdict.value


def test_a_beliefs_picture_stands_beside_the_true_one_and_a_twin_follows(cells):
    form, field = answered(cells, COPYING, "(5)")
    field.offer.click()
    believed, true = (recording(each) for each in form.explanation.columns)
    boxes = [
        sum(piece["marks"][0]["role"] == "box" for piece in each["drawing"]["pieces"]) for each in (believed, true)
    ]
    assert boxes[0] == boxes[1] + 1
    assert "Define b" in form.explanation.columns[1].outputs[0]["data"]["text/plain"]
    form.explanation.offers[0].click()
    assert form.explanation.twin.problem.topic == "define-copies"
    assert cells.notebook.beliefs_shown == ["define-copies"]


def test_neither_the_panel_nor_a_second_run_gives_it_away(cells):
    cell = "%%quiz\n(define a 5) (define b (+ a 3)) (set! b (* b 1))"
    assert cells(cell).text == cells(cell).text
    assert cells.notebook.frames_for_panel({})["tables"] == []
    cells.notebook.widgets[-1].check()
    assert cells.notebook.frames_for_panel({})["tables"]


def test_a_teacher_gets_the_marks_as_csv(cells, folder, capsys):
    form, field = answered(cells, COPYING, "(5)")
    for given in ("=1+1", "(8)"):
        field.entry.value = given
        form.reveal()
    saved = {"cells": [{"outputs": [{"metadata": metadata_of(form.marks.answers)}]}]}
    (folder / "one.ipynb").write_text(json.dumps(saved))
    (folder / "bad.ipynb").write_text('{"cells": 3}')
    assert main(["marks", "bad.ipynb", "none.ipynb", "one.ipynb"]) == 1
    printed = capsys.readouterr()
    rows = list(csv.reader(printed.out.splitlines()))
    assert [row[4:] for row in rows[1:4]] == [
        ["(5)", "0", "define-copies", "0"],
        ["'=1+1", "0", "", "0"],
        ["(8)", "1", "", "1"],
    ]
    assert rows[-1] == ["define-copies", "1", "1", "0"]
    assert re.findall(r"Left out (\S+):", printed.err) == ["bad.ipynb", "none.ipynb"]


def test_a_notebook_of_the_third_format_gives_its_marks():
    found = stored_answers(ROOT / "tests/stored/version-3.ipynb")
    assert [(each.given, each.beliefs) for each in found] == [
        ("(list 8 6)", []),
        ("(5 6)", ["define-copies", "call-copies"]),
    ]
