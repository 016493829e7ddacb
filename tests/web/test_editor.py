"""Typing Scheme in JupyterLab."""

import re

from playwright.sync_api import expect

from envkernel.syntax.forms import SPECIALS

from ..support import ROOT
from .browser import command

SOURCE = "jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel.getSource()"


def test_every_keyword_is_coloured():
    known = set(re.findall(r"[^\s\"'`]+", (ROOT / "envkernel/extension/static/lab/scheme.js").read_text()))
    assert {name for name in SPECIALS if not name.startswith(("%", "define"))} - known == set()


def test_colours_indentation_and_other_files(served):
    page = served.open("editor.ipynb", ["%%step --live\n(cons-stream #true (car x))", "(define-record-type point"])
    for word in ("%%step --live", "cons-stream", "#true"):
        expect(page.locator(".cm-line span").get_by_text(word, exact=True)).to_be_visible()
    editor = page.locator(".jp-Cell .cm-content").last
    for start, indent in [("(define-record-type point", 2), ("(list (f #\\()", 6), ("(if (a)", 4), ("(let ((a 1)", 6)]:
        editor.fill(start)
        page.keyboard.press("Control+End")
        page.keyboard.press("Enter")
        assert page.evaluate(SOURCE) == f"{start}\n{' ' * indent}"
    for name in ("a.rkt", "b.sld"):
        (served.folder / name).write_text("(define x 1)")
        command(page, "docmanager:open", path=name)
        expect(page.locator(".jp-FileEditor:visible .cm-line span").get_by_text("define", exact=True)).to_be_visible()
