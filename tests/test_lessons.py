"""The course: it runs, its saved outputs are fresh, and its exercises can be failed and passed."""

import re

import nbformat
import pytest

from envkernel.notebook.magics import MAGICS

from .lessons import LESSONS, comparable, executed
from .support import ROOT, Cells

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def text_of(name):
    return "\n".join(cell.source for cell in nbformat.read(ROOT / "notebooks" / name, 4).cells)


@each_lesson
def test_it_runs_and_its_outputs_are_fresh(path):
    saved, fresh = nbformat.read(path, 4), executed(nbformat.read(path, 4))
    for old, new in zip(saved.cells, fresh.cells, strict=True):
        assert comparable(old) == comparable(new), f"{old.id} is stale; run python -m tests.lessons"


@pytest.mark.parametrize("path", LESSONS[1:-1], ids=lambda path: path.stem)
def test_each_stub_misses_its_checks_and_each_solution_passes(path):
    notebook, cells, exercises = nbformat.read(path, 4).cells, Cells(), 0
    for index, cell in enumerate(notebook):
        tags = cell.metadata.get("tags", [])
        if tags == ["exercise"]:
            checks, solution = notebook[index + 1 : index + 3]
            cells(cell.source)
            assert "✗ miss" in cells(checks.source).text
            cells(re.fullmatch(r"<details>.*```scheme\n(.*?)```.*</details>", solution.source, re.S)[1])
            assert cells(checks.source).text.count("✓ pass") == checks.source.count("(check ")
            exercises += 1
        elif cell.cell_type == "code" and tags in ([], ["predict"]):
            cells(cell.source)
        elif tags == ["raises-exception"]:
            assert cells.attempt(cell.source).error
    assert exercises >= 2


def test_the_start_page_links_every_notebook_and_the_tour_has_every_magic():
    assert set(re.findall(r"\((\S+\.ipynb)\)", text_of("00-start.ipynb"))) == {path.name for path in LESSONS[1:]}
    assert set(re.findall(r"%%?\w+", text_of("tour.ipynb"))) == set(MAGICS)
