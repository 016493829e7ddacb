"""No view meets an internal error, whatever the program. Run as a module, with a number of random programs, it tries all."""

import random
import re
import sys

import nbformat
import pytest

from envkernel.data.source import Source
from envkernel.syntax.datum import proper

from ..judge.checks import WITH_AMB
from ..judge.programs import PRELUDE, Programs
from ..lessons import LESSONS
from ..support import ROOT, Cells

VIEWS = ["diagram", "step", "calls", "quiz", "substitute", "substitute --order normal", "derive", "compare"]
BENCHMARKS = sorted((ROOT / "benchmarks").glob("*/*.scm"))


def faults(cells, code, flags):
    """Also for the views of the state that the code leaves."""
    lines = [f"%%{view} {flags}\n{code}" for view in VIEWS] + ["%frames", "%diagram"]
    shown = {line.splitlines()[0]: cells.attempt(line) for line in lines}
    assert sum(bool(each.views) for each in shown.values()) >= 5
    return [view for view, each in shown.items() if "Internal error" in f"{each.error}{each.text}"]


def faults_in_benchmark(path, flags):
    cells = Cells()
    cells(path.read_text("utf-8"))
    return faults(cells, "(main)", flags)


def faults_in_solutions(path, flags):
    cells = Cells()
    notebook = nbformat.read(path, 4).cells
    found = []
    for index, cell in enumerate(notebook):
        if cell.metadata.get("tags") == ["solution"]:
            cells(re.search(r"```scheme\n(.*?)```", cell.source, re.S)[1])
            session = cells.notebook.session
            for check in session.read(Source("checks", notebook[index - 1].source)):
                if check.span.text.startswith("(check "):
                    found += faults(cells, check.span.text, flags)
                    found += faults(cells, proper(check)[1].span.text, flags)
        elif cell.cell_type == "code" and cell.metadata.get("tags", []) in ([], ["predict"]):
            cells.attempt(re.sub(r"(?m)^%%(diagram|step|calls|quiz)\b.*|^%practice.*", "", cell.source))
    return found


def faults_in_random_program(seed, flags):
    cells = Cells()
    cells.notebook.session.runtime.globals.speak(WITH_AMB)
    cells("%limits seconds 5")
    first, second, _ = Programs(random.Random(seed)).cells()
    cells.attempt(PRELUDE + first)
    return faults(cells, second, flags)


def test_the_register_machine_whose_frame_holds_itself():
    assert faults_in_benchmark(ROOT / "benchmarks/corners/registers.scm", "--limit 20") == []


@pytest.mark.parametrize("path", LESSONS[2:-1:5], ids=lambda path: path.stem)
def test_a_lessons_solutions(path):
    assert faults_in_solutions(path, "--limit 25") == []


@pytest.mark.parametrize("seed", range(12))
def test_a_judges_program(seed):
    assert faults_in_random_program(seed, "--limit 60") == []


if __name__ == "__main__":
    trials = [(faults_in_benchmark, path) for path in BENCHMARKS]
    trials += [(faults_in_solutions, path) for path in LESSONS[1:-1]]
    trials += [(faults_in_random_program, seed) for seed in range(int(sys.argv[1]))]
    for trial, subject in trials:
        print(subject, trial(subject, "") or "no fault", flush=True)
