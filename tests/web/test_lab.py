"""JupyterLab in a real Chromium."""

import re
import shutil
import sys

import nbformat
from playwright.sync_api import expect

from envkernel.models.quizzes.marks import stored_answers
from envkernel.views.player import MIME_TYPE

from ..support import ROOT, WITHDRAW
from .browser import assert_axe_finds_nothing, assert_is_drawn, command, lab, open_notebook, press, write_notebook

NASTY = '"$x^2$ <img src=x onerror=alert(1)></script>"'
STEPPED = f"%%step\n{WITHDRAW}(define w (make-withdraw 100))\n(define <i>s</i> {NASTY})\n(w 30)"


def assert_it_plays(page):
    stepper = page.locator(".envkernel-stepper")
    for name, words in [("Next", "step 1 of "), ("Last", "the value is 70"), ("First", "step 0 of ")]:
        press(stepper, name)
        expect(stepper).to_contain_text(words)
    expect(page.locator(".envkernel-final-picture:has(+ details)")).to_have_count(0)


def stored_copy(served, version, change=lambda notebook: None):
    notebook = nbformat.read(ROOT / f"tests/stored/version-{version}.ipynb", 4)
    change(notebook)
    nbformat.write(notebook, served.folder / f"version-{version}.ipynb")
    return f"version-{version}.ipynb"


def test_the_lab_opens_on_the_start_page_and_shows_a_counters_frames(browser, served):
    page = open_notebook(browser, served.address(""))
    command(page, "notebook:clear-all-cell-outputs")
    expect(page.locator("caption")).to_have_count(0)
    command(page, "notebook:run-all-cells")
    tables = page.locator(".jp-CodeCell").last.locator("table")
    expect(tables.locator("caption")).to_have_text(
        ["E2 (let), parent E1", "E1 (make-counter), parent global", "global"]
    )
    expect(tables.first.locator("th, td")).to_have_text(["count", "2"])


def test_the_stepper_plays_live_reopened_and_untrusted(served):
    page = served.open("steps.ipynb", [STEPPED, "%frames w"])
    command(page, "notebook:run-all-cells")
    assert_it_plays(page)
    page.keyboard.press("ArrowRight")
    expect(page.locator(".ek-count")).to_contain_text("step 1 ")
    expect(page.locator("caption")).to_have_count(2)
    command(page, "docmanager:save")
    assert_it_plays(served.open("steps.ipynb"))
    assert_it_plays(served.open("steps.ipynb", extension=False))

    notebook = nbformat.read(served.folder / "steps.ipynb", 4)
    notebook.metadata["changed"] = "so that its signature no longer holds"
    nbformat.write(notebook, served.folder / "untrusted.ipynb")
    page = served.open("untrusted.ipynb")
    assert page.evaluate("jupyterapp.shell.currentWidget.content.widgets[0].model.trusted") is False
    assert_it_plays(page)
    for extension in (True, False):
        page = page if extension else served.open("untrusted.ipynb", extension=False)
        page.get_by_text("steps in words").click()
        expect(page.locator("li", has_text="Define <i>s</i>")).to_contain_text("$x^2$ <img src=x")
        expect(page.locator("mjx-container, img[src=x]")).to_have_count(0)
    assert_is_drawn(page.locator(".envkernel-final-picture img"))


def test_a_notebook_of_the_first_format_shows_all_that_it_did(served):
    page = served.open(stored_copy(served, 1))
    assert_is_drawn(page.locator(".envkernel-final-picture img"))
    assert_is_drawn(page.locator(".jp-CodeCell").nth(2).locator("img"))
    expect(page.get_by_text("steps in words")).to_be_visible()
    expect(page.locator(".jp-CodeCell").last.locator("caption")).to_have_count(2)


def test_a_notebook_of_the_second_format_plays(served):
    page = served.open(stored_copy(served, 2))
    assert_it_plays(page)
    expect(page.locator(".envkernel-diagram text", has_text="balance: 70")).to_be_visible()


def test_damaged_or_newer_data_leaves_the_still_picture(served):
    def spoil(notebook):
        notebook.cells[1].outputs[0].data[MIME_TYPE]["version"] = 2
        notebook.cells[2].outputs[0].data[MIME_TYPE]["deflated"] = "<img src=x>"

    views = served.open(stored_copy(served, 2, spoil)).locator(".envkernel-unreadable")
    expect(views).to_contain_text(["newer envkernel", "damaged"])
    for image in views.locator("img").all():
        assert_is_drawn(image)


def test_a_lesson_hides_its_answers_and_plays_before_anything_runs(served):
    shutil.copy(next(ROOT.glob("notebooks/05-*")), served.folder / "lesson.ipynb")
    page = served.open("lesson.ipynb")
    expect(page.get_by_text("Show the answer").first).to_be_visible()
    assert "(50 40 4)" not in page.locator(".jp-Notebook").inner_text()
    page.get_by_text("Show the answer").first.click()
    expect(page.get_by_text("(50 40 4)")).to_be_visible()
    press(page.locator(".envkernel-stepper").first, "Next")
    expect(page.locator(".ek-count").first).to_contain_text("step 1 of")


def test_notebook_7_has_the_player_and_the_panel(browser, tmp_path):
    (tmp_path / "work").mkdir()
    write_notebook(tmp_path / "work/steps.ipynb", [STEPPED])
    start = (sys.executable, "-m", "notebook", "--JupyterNotebookApp.expose_app_in_browser=True")
    with lab(tmp_path, start) as address:
        page = open_notebook(browser, address("notebooks/steps.ipynb"))
        command(page, "notebook:run-all-cells")
        assert_it_plays(page)
        page.get_by_title("Show the frames beside the notebook").click()
        expect(page.locator(".envkernel-frames-panel caption")).to_have_count(2)
        page.close()


def test_a_quiz_is_answered_and_checked(served):
    page = served.open("quiz.ipynb", [WITHDRAW + "(define w (make-withdraw 9))", "%%quiz\n(w 2)"])
    command(page, "notebook:run-all-cells")
    quiz, paper = page.locator(".envkernel-quiz"), page.locator(".envkernel-paper")
    quiz.get_by_label("E2 parent").press("ArrowDown")
    expect(quiz.locator(".ek-window > svg")).to_have_attribute("aria-label", re.compile("E2, with parent global"))
    expect(paper).to_be_hidden()
    press(quiz, "E1")
    quiz.get_by_label("E1 balance").fill("7")
    page.keyboard.press("Enter")
    expect(quiz.get_by_role("alert")).to_have_text("1 of 4 right")
    expect(quiz.get_by_text("global is the caller")).to_be_visible()
    assert_axe_finds_nothing(page, ".envkernel-quiz")
    press(quiz, "See why")
    expect(quiz.get_by_text("What really happens")).to_be_visible()
    press(quiz, "See step 1")
    expect(quiz.locator(".ek-sentence")).to_contain_text("its parent is E1")
    command(page, "docmanager:save")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page = served.open("quiz.ipynb")
    expect(page.locator(".envkernel-paper").last).to_contain_text("✗ caller-is-parent")
    expect(page.locator(".envkernel-paper").last).to_be_visible()
    assert [each.given for each in stored_answers(served.folder / "quiz.ipynb")] == ["global", "7"]
    expect(page.get_by_text("Error displaying widget")).to_have_count(1)
    expect(page.get_by_text("Error displaying widget")).to_be_hidden()


def test_practice_goes_on_to_another_problem(served):
    page = served.open("practice.ipynb", ["%practice state --seed 4"])
    command(page, "notebook:run-all-cells")
    press(page, "Another")
    expect(page.locator(".envkernel-quiz").first).to_contain_text("--seed 5")
    press(page, "Show answers")
    expect(page.locator(".envkernel-quiz .ek-window > svg")).to_have_count(2)


def test_after_shift_enter_the_stepper_is_in_sight_and_a_second_run_starts_afresh(served):
    page = served.open("sight.ipynb", ["%%step\n" + "; a long cell\n" * 25 + WITHDRAW + "(define w (make-withdraw 9))"])
    sentences = []
    for run in (1, 2):
        page.locator(".jp-Cell .cm-content").first.click()
        page.keyboard.press("Shift+Enter")
        expect(page.locator(".jp-InputPrompt").first).to_have_text(f"[{run}]:")
        expect(page.locator(".ek-controls")).to_be_in_viewport(ratio=1)
        expect(page.locator(".ek-status:visible")).to_be_in_viewport()
        press(page, "Next")
        sentences.append(page.locator(".ek-sentence").inner_text())
        press(page, "Last")
        expect(page.locator("svg text:visible", has_text="balance: 9")).to_have_count(1)
    assert sentences[0] == sentences[1]


def test_a_quiz_that_was_made_out_of_sight_turns_its_pages(served):
    page = served.open("far.ipynb", [*["1\n" * 30] * 12, "%practice state --seed 4"])
    command(page, "notebook:run-all-cells")
    page.wait_for_function("jupyterapp.shell.currentWidget.model.cells.get(12).executionCount")
    page.evaluate("jupyterapp.shell.currentWidget.content.scrollToItem(12)")
    press(page.locator(".envkernel-quiz").first, "E2")
    expect(page.get_by_text("made by (home 5)").first).to_be_visible()
