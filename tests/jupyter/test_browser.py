"""JupyterLab in a real Chromium."""

import nbformat
import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from ..browser import chromium, command, lab, open_notebook, write_notebook
from ..support import ROOT, WITHDRAW

STEPPED = WITHDRAW + '(define w (make-withdraw 100))\n(define s "$x^2$ \\\\(y\\\\) <i>z</i>")\n(w 30)'
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def served(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    with lab(home) as address:
        yield home / "work", address


def opened(browser, served, name, cells=None):
    folder, address = served
    if cells:
        write_notebook(folder / name, cells)
    return open_notebook(browser, address(f"lab/workspaces/{name[:-6]}/tree/{name}"), height=1600)


def assert_is_drawn(image):
    expect(image).to_be_visible()
    assert image.evaluate("image => image.naturalWidth") > 300


def test_the_lab_opens_on_the_start_page_and_shows_a_counters_frames(browser, served):
    page = open_notebook(browser, served[1](""), height=1600)
    command(page, "notebook:clear-all-cell-outputs")
    expect(page.locator("caption")).to_have_count(0)
    command(page, "notebook:run-all-cells")
    tables = page.locator(".jp-CodeCell").last.locator("table")
    expect(tables.locator("caption")).to_have_text(
        ["E2 (let), parent E1", "E1 (make-counter), parent global", "global"]
    )
    expect(tables.first.locator("th, td")).to_have_text(["count", "2"])


def test_the_stepper_steps_and_its_notebook_reads_well_untrusted(browser, served):
    page = opened(browser, served, "steps.ipynb", ["%%step\n" + STEPPED, "%frames w"])
    command(page, "notebook:run-all-cells")
    stepper = page.locator(".envkernel-stepper")
    for name, words in [("Next", "Define make-withdraw"), ("Next", "new frame E1 binds balance to 100"), ("Last", "the value is 70"),
                        ("Back", "Return: E2 gives 70"), ("First", "Start in global")]:  # fmt: skip
        stepper.get_by_role("button", name=name, exact=True).click()
        expect(stepper).to_contain_text(words)
    assert_is_drawn(stepper.locator("img"))
    expect(page.locator(".envkernel-final-picture")).to_be_hidden()
    stepper.locator(".widget-play button").first.click()
    expect(stepper).to_contain_text("Done: the value is 70")
    stepper.get_by_label("every lookup").check()
    stepper.get_by_label("tables").check()
    expect(stepper.locator("caption")).to_have_text(["global"])
    expect(stepper).to_contain_text("step 28 of 28")
    command(page, "docmanager:save")

    notebook = nbformat.read(served[0] / "steps.ipynb", 4)
    notebook.metadata["changed"] = "so that its signature no longer holds"
    nbformat.write(notebook, served[0] / "untrusted.ipynb")
    page = opened(browser, served, "untrusted.ipynb")
    assert page.evaluate("jupyterapp.shell.currentWidget.content.widgets[0].model.trusted") is False
    assert_is_drawn(page.locator(".envkernel-final-picture img"))
    page.get_by_text("steps in words").click()
    expect(page.locator("li", has_text="Define s")).to_contain_text('"$x^2$ \\\\(y\\\\) <i>z</i>"')
    expect(page.locator("td", has_text="$x^2$ \\\\(y\\\\) <i>z</i>")).to_be_visible()
    expect(page.locator("mjx-container")).to_have_count(0)


def test_a_quiz_is_answered_and_checked(browser, served):
    page = opened(browser, served, "quiz.ipynb", [WITHDRAW + "(define w (make-withdraw 9))", "%%quiz\n(w 2)"])
    command(page, "notebook:run-all-cells")
    page.locator(".widget-dropdown select").select_option("global")
    for field, answer in zip(page.locator(".widget-text input").all(), ("7", "2"), strict=True):
        field.fill(answer)
        field.press("Enter")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.get_by_text("global is the caller")).to_be_visible()
    expect(page.get_by_text("2 of 3 right")).to_be_visible()


def test_a_saved_stepper_needs_no_kernel_or_network(browser, cells, folder):
    cells("%%step --save steps.html\n" + STEPPED.replace("<i>z</i>", "</script>@@"))
    page, trouble = browser.new_page(), []
    page.on("request", lambda request: trouble.append(request.url) if not request.url.startswith("file:") else None)
    page.on("pageerror", trouble.append)
    page.goto((folder / "steps.html").as_uri())
    expect(page.locator("svg text:visible", has_text="balance: ")).to_have_count(0)
    page.click("#last")
    expect(page.locator("svg text:visible", has_text="balance: ")).to_have_text("balance: 70")
    expect(page.locator("g.dead text", has_text="E2").first).to_be_visible()
    for _ in range(3):
        page.click("#back")
    expect(page.locator("#sentence")).to_contain_text("Apply w: new frame E2")
    expect(page.locator("svg text:visible", has_text="balance: ")).to_have_text("balance: 100")
    assert trouble == []


def test_diagrams_show_in_nbconverts_html(browser):
    html, _ = HTMLExporter().from_notebook_node(nbformat.read(ROOT / "notebooks/04-closures.ipynb", 4))
    page = browser.new_page()
    page.route("**/*", lambda route: route.abort())
    page.set_content(html)
    for image in (page.locator("img[alt^=Environment]").nth(index) for index in range(2)):
        assert_is_drawn(image)
