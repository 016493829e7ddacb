"""A recorded cell of Python runs once, for real, and leaves Python as it was."""

import gc
import signal
import subprocess
import sys
import threading

import nbformat
import pytest
from nbclient import NotebookClient

from envkernel.data.source import Source
from envkernel.models.python import PythonOptions, objects, record_python
from envkernel.models.python.tracer import PythonTracer
from envkernel.views.player import MIME_TYPE, unpacked


@pytest.fixture(autouse=True)
def python_is_left_as_it_was():
    before = sys.gettrace(), threading.gettrace(), gc.isenabled(), sys.getrecursionlimit()
    yield
    assert (sys.gettrace(), threading.gettrace(), gc.isenabled()) == before[:3]
    assert sys.getrecursionlimit() == before[-1]


def run(code, limit=1000, **names):
    return record_python(Source("cell", code), {"__name__": "__main__", **names}, PythonOptions(limit))


def test_past_the_limit_it_goes_on_untraced():
    done = run(
        "def f(n): return n\ntotal = 0\nfor i in range(999): total += f(i)\ntotal, tracer()", 20, tracer=sys.gettrace
    )
    assert done.value == (sum(range(999)), sys.gettrace())
    assert not done.recording.complete and "limit of 20 steps" in done.recording.notes[0]


def test_a_loop_that_makes_no_step_is_let_go_too():
    done = run(
        "import itertools\nc = itertools.count()\nwhile next(c) < 50000: pass\ntracer()", 20, tracer=sys.gettrace
    )
    assert done.value == sys.gettrace() and not done.recording.complete


@pytest.mark.parametrize("ending", ["1 / 0", "stop()", "raise SystemExit"])
def test_whatever_ends_it_keeps_the_steps(ending):
    done = run(f"def f(x):\n    {ending}\nf(4)", stop=lambda: signal.raise_signal(signal.SIGINT))
    *_, last = sentences = [step.sentence for step in done.recording.steps]
    assert type(done.error).__name__ in last and any("binds x to 4" in each for each in sentences)
    assert done.recording.names[done.recording.steps[-1].frame] == "E1"


@pytest.mark.parametrize("calls", range(1, 900, 37))
def test_an_interrupt_inside_the_recorder_keeps_the_steps(calls, monkeypatch):
    left = iter(range(calls))
    real = objects.ObjectGraph._slot

    def slot(graph, value):
        if next(left, None) == calls - 1:
            raise KeyboardInterrupt
        return real(graph, value)

    monkeypatch.setattr(objects.ObjectGraph, "_slot", slot)
    done = run("def f(x): return [x, lambda: x]\nkept = []\nfor i in range(99): kept.append(f(i))")
    assert type(done.error) is KeyboardInterrupt and "KeyboardInterrupt" in done.recording.steps[-1].sentence
    assert None not in [history.at(done.recording.last) for history in done.recording.histories]


def test_runaway_recursion(cells):
    shown = cells.attempt("%%step --limit 5000\n%%python\ndef f(): f()\nf()")
    assert "RecursionError" in shown.error and len(shown.recording["steps"]) > 100


def test_it_keeps_nothing_alive_after_the_cell(cells):
    cells("%%step\n%%python\nclass A:\n    def __del__(self): print('gone')\ndef f(a): return lambda: 1\ng = f(A())")
    assert cells("%%python\nimport gc\ngc.collect()\nsum(type(x) is A for x in gc.get_objects())").result == "0"


def test_the_command_draws_a_file(folder):
    (folder / "adder.py").write_text(
        "def adder(n): return lambda x: x + n\nif __name__ == '__main__': print(adder(5)(3))"
    )
    done = subprocess.run([sys.executable, "-m", "envkernel", "diagram", "adder.py"], capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[0]) == (0, "8")
    assert "adder(5)" in (folder / "adder.svg").read_text("utf-8")


def test_in_a_notebook_of_python():
    sources = [
        "%load_ext envkernel\ndef adder(n): return lambda x: x + n\nadd = adder(5)",
        "%%step\ny = add(3)\nprint('{y}')\n[y]",
        "%%calls\nadd(add(y))",
        "%%diagram --live\nz = y",
        "%%quiz\nadder(1)(z)",
        "%%diagram --nope\n1",
        "%%step\nadd(None)",
        "z, _2",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
    NotebookClient(notebook, kernel_name="python3", allow_errors=True, timeout=120).execute()
    _, step, calls, diagram, quiz, wrong, failing, last = (cell.outputs for cell in notebook.cells)
    assert step[0].text == "{y}\n" and "E2 (lambda), parent E1" in step[1].data["text/plain"]
    assert "cell 2" in [each["name"] for each in unpacked(step[1].data[MIME_TYPE])["sources"]]
    assert "add(8) ⇒ 13" in calls[0].data["text/plain"] and MIME_TYPE in diagram[0].data
    assert "application/vnd.jupyter.widget-view+json" in quiz[0].data
    assert "--nope" in wrong[0].text
    assert MIME_TYPE in failing[0].data and failing[1].ename == "TypeError"
    assert "models/python" not in "".join(failing[1].traceback)
    assert last[0].data["text/plain"] == "(8, [8])"


@pytest.mark.parametrize(
    "code, value",
    [
        ("fs = [lambda: i for i in (1, 2)]\n[i for i in (3, 4)], fs[0]()", ([3, 4], 2)),
        (
            "def f(d):\n    def g():\n        nonlocal d\n        return [d for d in [1]]\n    return g(), d\nf(5)",
            ([1], 5),
        ),
    ],
)
def test_a_comprehension_that_some_pythons_cannot_show_does_no_harm(code, value):
    done = run(code)
    assert done.value == value
    assert done.recording.complete or "this Python cannot show" in done.recording.notes[0]


def test_an_interrupt_just_as_the_cell_ends_still_puts_tracing_back(monkeypatch):
    monkeypatch.setattr(PythonTracer, "was_displaced", property(lambda _: signal.raise_signal(signal.SIGINT)))
    done = run("x = 1")
    assert type(done.error) is KeyboardInterrupt and "binds x to 1" in done.recording.steps[-2].sentence
