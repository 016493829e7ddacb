"""Notebooks on their way to LaTeX, and through papermill."""

import io
import os
import shutil
from pathlib import Path

import nbformat
import papermill
import pypandoc
from nbconvert import PDFExporter
from pypdf import PdfReader

from ..support import WITHDRAW, needs
from ..web.browser import write_notebook

CELLS = [
    f"%%diagram\n{WITHDRAW} (define w (make-withdraw 100))",
    "%%step\n(w 31)",
    "%%compare\n(define x 7) (define (f) x) ((lambda (x) (f)) 8)",
    "%%calls\n(w 4)",
    "%growth (w n) for n from 1001 to 1003",
    "(paint wave)",
    '%%diagram\n(define слово "да")',
    "%%quiz\n(w 2)",
    "vector-ref?",
]


def test_every_picture_reaches_the_pdf(folder, monkeypatch):
    needs(shutil.which("xelatex"), "XeLaTeX")
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}{Path(pypandoc.get_pandoc_path()).parent}")
    write_notebook(folder / "a.ipynb", CELLS)
    notebook = papermill.execute_notebook(folder / "a.ipynb", folder / "b.ipynb", progress_bar=False)
    pages = PdfReader(io.BytesIO(PDFExporter(latex_count=1).from_notebook_node(notebook)[0])).pages
    text = " ".join(page.extract_text() for page in pages)
    wanted = ["balance: 100", "balance: 69", "Dynamic scope", "dynamic: 8", "1 call;", "1,003", "____", "(vector-ref vector index)"]  # fmt: skip
    assert [words for words in wanted if words not in text] == []
    assert sum(len(page["/Resources"].get("/XObject", {})) for page in pages) == 7


def test_papermill_sets_parameters(folder):
    write_notebook(folder / "a.ipynb", ["(list n name flags)"])
    given = {"n": 2.5, "name": 'a "b"', "flags": [True, {"k": 1}]}
    papermill.execute_notebook(folder / "a.ipynb", folder / "b.ipynb", given, progress_bar=False)
    result = nbformat.read(folder / "b.ipynb", 4).cells[-1].outputs[0]
    assert result.data["text/plain"] == '(2.5 "a \\"b\\"" (#t (("k" . 1))))'
