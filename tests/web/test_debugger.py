"""JupyterLab's own debugger, on a Scheme notebook."""

import pytest
from playwright.sync_api import expect

from .browser import command
from .test_panel import run

PROGRAM = """(define (make-account balance)
  (lambda (amount)
    (set! balance (- balance amount))
    balance))
(list ((make-account 100) 30))"""


def paused(served, name):
    page = served.open(name, [PROGRAM, "(+ 40 2)"])
    page.locator(".jp-DebuggerBugButton").click()
    cell = page.locator(".jp-Cell").first
    expect(cell.locator("div.cm-breakpoint-gutter")).to_be_visible()
    expect(page.locator(".jp-DebuggerSidebar")).to_be_visible()
    line = cell.locator(".cm-line").nth(2)
    gutter = cell.locator("div.cm-breakpoint-gutter")
    gutter.click(position={"x": 4, "y": line.bounding_box()["y"] - gutter.bounding_box()["y"] + 8})
    expect(page.locator(".jp-DebuggerBreakpoint")).to_have_count(1)
    run(page, 0)
    expect(calls(page).first).to_contain_text("(λ 30)")
    return page


def calls(page):
    return page.locator(".jp-DebuggerCallstack-body li")


def output(page, index):
    return page.locator(".jp-Cell").nth(index).locator(".jp-OutputArea")


def test_a_dot_a_scope_for_each_frame_and_a_step(served):
    page = paused(served, "debugged.ipynb")
    expect(page.locator(".jp-Cell .jp-DebuggerEditor-highlight")).to_contain_text("(set! balance")
    scopes = page.locator(".jp-DebuggerVariables select, .jp-DebuggerVariables-toolbar select").first
    expect(scopes.locator("option")).to_have_text(["E2 (lambda)", "E1 (make-account)", "global"])
    expect(page.locator(".jp-DebuggerVariables-body").first).to_contain_text("amount")
    command(page, "debugger:next")
    expect(page.locator(".jp-Cell .jp-DebuggerEditor-highlight")).to_have_text("    balance))")
    scopes.select_option("E1 (make-account)")
    expect(page.locator(".jp-DebuggerVariables-body").first).to_contain_text("70")
    command(page, "debugger:continue")
    expect(output(page, 0)).to_contain_text("(70)")


@pytest.mark.parametrize("upset", ["interrupt", "restart", "reload"])
def test_the_kernel_works_after_an_upset_while_paused(served, upset):
    page = paused(served, f"{upset}.ipynb")
    if upset == "interrupt":
        command(page, "notebook:interrupt-kernel")
        expect(output(page, 0)).to_contain_text("Interrupted")
    elif upset == "restart":
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    else:
        command(page, "docmanager:save")
        page.reload()
        page.wait_for_function("window.jupyterapp?.commands.isEnabled('debugger:next')")
        command(page, "debugger:continue")
    run(page, 1)
    expect(output(page, 1)).to_contain_text("42")
