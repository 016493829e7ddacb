"""The Frames panel in JupyterLab."""

import nbformat
from playwright.sync_api import expect

from ..support import WITHDRAW
from .browser import assert_axe_finds_nothing, command, press

CELLS = [WITHDRAW + "(define w (make-withdraw 100)) (define v (make-withdraw 5))", "(w 30)", "(let go () (go))"]


def run(page, index):
    page.evaluate("index => { jupyterapp.shell.currentWidget.content.activeCellIndex = index }", index)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")


def test_it_follows_the_notebook_and_marks_changes(served):
    page = served.open("panel.ipynb", CELLS)
    panel = page.locator(".envkernel-frames-panel")
    page.get_by_title("Show the frames beside the notebook").click()
    expect(panel).to_contain_text("Nothing is defined yet")
    run(page, 0)
    expect(panel.locator("caption b")).to_have_text(["global", "E1", "E2"])
    run(page, 1)
    expect(panel.locator("tr[data-changed] > *")).to_have_text(["balance", "70", "was 100"])
    assert_axe_finds_nothing(page, ".envkernel-frames-panel")
    panel.get_by_title("Show the chain from E2").click()
    expect(panel.locator("caption b")).to_have_text(["E2", "global"])
    press(panel, "All frames")
    press(panel, "Diagram")
    expect(panel.locator("g[data-changed]")).to_have_text(["balance: 70"])
    assert_axe_finds_nothing(page, ".envkernel-frames-panel")
    panel.locator("circle.ek-box").nth(-2).dispatch_event("click")
    expect(panel).to_contain_text("The chain from")

    run(page, 2)
    expect(panel).to_contain_text("The kernel is busy")
    command(page, "notebook:interrupt-kernel")
    expect(panel.get_by_text("The kernel is busy")).to_be_hidden()
    press(panel, "Tables")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect(panel).to_contain_text("Nothing is defined yet")
    run(page, 0)
    expect(panel.locator("caption b")).to_have_text(["global", "E1", "E2"])

    python = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1")])
    python.metadata.kernelspec = {"name": "python3", "display_name": "Python", "language": "python"}
    nbformat.write(python, served.folder / "python.ipynb")
    command(page, "docmanager:open", path="python.ipynb")
    expect(panel).to_contain_text("not in Scheme")
    expect(page.locator("[title='Show the frames beside the notebook']:visible")).to_have_count(0)
    command(page, "docmanager:open", path="panel.ipynb")
    expect(panel.locator("caption")).to_have_count(3)


def test_it_asks_nothing_while_closed(served):
    page = served.open("closed.ipynb", CELLS[:2])
    page.evaluate("""() => {
        self.asked = 0;
        const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
        kernel.anyMessage.connect((_, { msg }) => { self.asked += msg.content.target_name === "envkernel.frames" });
    }""")
    command(page, "envkernel:show-frames")
    expect(page.locator(".envkernel-frames-panel caption")).to_have_count(1)
    page.evaluate("jupyterapp.shell.collapseRight()")
    before = page.evaluate("asked")
    command(page, "notebook:run-all-cells")
    expect(page.locator(".jp-OutputArea-executeResult").last).to_contain_text("70")
    assert page.evaluate("asked") == before > 0


def test_it_shows_a_stopped_run_and_a_calls_chain(served):
    page = served.open(
        "stopped.ipynb", ["(define (f x) (let ((y 2)) (* y (g x)))) (define (g z) (car z)) (list (f 1))"]
    )
    command(page, "envkernel:show-frames")
    run(page, 0)
    panel = page.locator(".envkernel-frames-panel")
    expect(panel.locator(".ek-stopped button")).to_have_text(["(g 1)", "(f 1)", "the top level"])
    press(panel, "(f 1)")
    expect(panel.locator("caption")).to_have_text(["E3 (let), parent E2", "E2 (f), parent global", "global"])
