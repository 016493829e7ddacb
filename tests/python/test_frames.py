"""What the pictures of Python show, and what their steps say."""

import linecache

import pytest

from envkernel.data.source import Source
from envkernel.models.python import PythonOptions, record_python
from envkernel.models.quizzes.questions import make_quiz

COUNTER = """
def make():
    n = 0
    def bump():
        nonlocal n
        n += 1
        return n
    return bump
"""
# Each program, and what its stepper must say. In the first ones, the values cannot tell the parent.
SAYINGS = {
    "one lambda twice, and no free name": (
        "def make(): return lambda: 0\nf = make()\ng = make()\ng()\nf()",
        ["E3 (lambda), parent E2", "E4 (lambda), parent E1"],
    ),
    "two lambdas on one line": (
        "f = (lambda a: lambda b: lambda: a)(1)\ng, h = f(1), f(1)\nh()",
        ["E2 (lambda), parent E1", "E4 (lambda), parent E3"],
    ),
    "a library's callback": (
        "def by(k): return lambda v: v * k\na, b = by(1), by(1)\nsorted([5], key=b)",
        ["E3 (lambda), parent E2"],
    ),
    "a decorator": (
        "import functools\ndef twice(f):\n    @functools.wraps(f)\n    def w(x): return f(f(x))\n    return w\n"
        "@twice\ndef inc(x): return x + 1\ninc(0)",
        ["E2 (w), parent E1", "E3 (inc), parent global, called from E2"],
    ),
    "a method": (
        "def f(x):\n    class C:\n        x = 3\n        def m(self): return x\n    return C().m()\nf(2)",
        ["E2 (class C), parent E1", "its parent is E1, since a class body is no parent", "Return: E3 gives 2"],
    ),
    "assignment": ("x = 1\ndef f():\n    x = 2\nf()", ["assignment makes a name local", "in global is untouched"]),
    "global": (
        "x = 1\ndef f():\n    global x\n    x = 2\nf()",
        ["declared global, so x in global changes from 1 to 2"],
    ),
    "nonlocal": (f"{COUNTER}make()()", ["declared nonlocal, so n in E1 changes from 0 to 1"]),
    "a loop": ("for i in (1, 2): pass", ["a loop makes no frame, so i in global changes from 1 to 2"]),
    "a comprehension": (
        "fs = [lambda: i for i in (1, 2)]\nfs[0]()",
        ["unlike a loop it gets a new frame, E1", "i in E1 changes from 1 to 2", "Return: E2 gives 2"],
    ),
    "a comprehension, with a global of its name": (
        "i = 7\n[i for i in (3, 4)], i",
        ["i: 4", "the value is ([3, 4], 7)"],
    ),
    "the walrus": ("def f():\n    return [y := 5 for _ in [1]]\nf()", ["E1 now binds y to 5"]),
    "a default": (
        "def f(x, seen=[]):\n    seen.append(x)\nf(1)\nf(2)",
        ["(x, seen=[]): its frame", "evaluated now, and never again", "seen in E2 is the same list as seen in E1"],
    ),
    "del": ("x = [1]\ny = x\ndel x", ["global no longer binds x", "global\n  y: [1]"]),
    "except": (
        "def f(): 1 / 0\ntry: f()\nexcept Exception as e: pass",
        ["Raise ZeroDivisionError", "left by an exception", "Leave except: global no longer binds e"],
    ),
    "a generator": (
        "def up(n):\n    while True:\n        yield n\n        n += 1\ng = up(1)\nnext(g)\nnext(g)",
        ["Its frame, E1, is made at once", "Resume E1", "g: <generator up> in E1", "suspended\n  n: 2"],
    ),
    "a coroutine": (
        "class Pause:\n    def __await__(self): yield\nasync def f(x): await Pause()\nc = f(1)\nc.send(None)",
        ["Await: E2 is suspended", "c: <coroutine f> in E2"],
    ),
    "sharing": ("a = [1]\nd = {'k': a, (1, 2): {3}}\nt = (a,)", ["d['k'] is the same list as a", "t: ([1],)"]),
    "a cycle": ("a = [1]\na.append(a)", ["a: [1, ...]"]),
    "an instance": ("class A: pass\na = A()\na.x = 2", ["the A instance now has x = 2"]),
    "a module": ("import math, re\np = re.compile('a')", ["Import math", "math: <module math>", "p: <Pattern>"]),
    "a thread": (
        "import threading\nt = threading.Thread(target=lambda: 1)\nt.start()\nt.join()",
        ["ran in another thread"],
    ),
    "exec": ("exec('def f(): return 1')\nf()", ["as from exec"]),
    "many names": ("\n".join(f"v{n} = {n}" for n in range(300)), ["global now binds v299 to 299"]),
}


@pytest.mark.parametrize("code, sayings", SAYINGS.values(), ids=SAYINGS)
def test_it_says(cells, code, sayings):
    shown = cells(f"%%step --all\n%%python\n{code}")
    text = shown.text + "\n".join(step[0] for step in shown.recording["steps"])
    assert [each for each in sayings if each not in text] == [], text


def test_a_frame_from_an_unrecorded_cell_is_partly_known(cells):
    cells("%%python\ndef adder(n, unused): return lambda x: x + n\nadd = adder(5, 6)")
    text = cells("%%diagram\n%%python\nadd(1)").text
    assert "E1 (adder), parent global, partly known\n  n: 5\nE2 (lambda), parent E1" in text


def test_a_frame_keeps_its_name_and_shows_what_happened_unrecorded(cells):
    cells(f"%%diagram\n%%python{COUNTER}a = make()\nb = make()")
    cells("%%python\nb(), b()")
    text = cells("%%step\n%%python\nb()").text
    assert "n in E2 changes from 2 to 3" in text


def test_two_halves_of_an_older_frame_never_disagree(cells):
    cells("""%%python
def make():
    a = b = 0
    def both():
        nonlocal a, b
        a = b = 9
    return lambda: a, lambda: b, both
f, g, both = make()""")
    frames = cells("%%diagram\n%%python\nf(), g(), both()").text
    assert "b: 9" in frames and "b: 0" not in frames


def test_drawing_runs_none_of_the_learners_code(cells):
    spies = ["repr", "str", "iter", "len", "eq", "hash", "bool", "getattribute", "getitem", "dir"]
    methods = "".join(f"    def __{name}__(self, *_): ran.append('{name}')\n" for name in spies)
    cells(f"%%python\nran = []\nclass Spy:\n{methods}    @property\n    def p(self): ran.append('p')")
    made = "".join(
        f"class {each.title()}(Spy, {each}): pass\nall_.append({each.title()}())\n"
        for each in ("list", "dict", "int", "str")
    )
    code = f"all_ = [Spy()]\n{made}class Meta(Spy, type): pass\ndef f(x=all_[0]): return x\ny = f(all_[1])"
    for magic in ("%%step", "%%diagram", "%%calls", "%%quiz"):
        cells(f"{magic}\n%%python\n{code}")
    assert cells("%%python\nlen(ran)").result == "0"


def test_from_when_live_and_fresh(cells):
    code = "%%python\ndef down(n): return n and down(n - 1)\ndown(50)"
    text = cells(f'%%diagram --fresh --from down --when "n == 1"\n{code}').text
    assert "n: 1\n" in text and "n: 0" in text and "starts at a call of down in whose frame n == 1" in text
    assert "(down)" not in cells(f"%%diagram --fresh --live\n{code}").text
    assert "down" in cells.attempt("%%python\ndown").error


@pytest.mark.parametrize(
    "cell, words",
    [
        ("%%step --scope dynamic\n%%python\n1", "no dynamic scope"),
        ("%%step --when (= n 1)\n%%python\n1", "double quotes"),
        ('%%step --when "n ="\n%%python\n1', "not an expression of Python"),
        ("%%step\n%%python\n", "needs code"),
        ("%%step\n%%python\ndef f(:", "SyntaxError"),
        ("%%substitute\n%%python\n1", "%%python"),
    ],
)
def test_bad_input(cells, cell, words):
    shown = cells.attempt(cell)
    assert words in shown.error and "step 0" not in shown.html


def test_a_quiz_reads_answers_as_python(cells):
    code = f"{COUNTER}b = make()\nprint('hidden')\n[b(), 'x']"
    shown = cells(f"%%quiz\n%%python{code}")
    assert (shown.printed, shown.result) == ("", None)
    run = record_python(Source("cell", code), {}, PythonOptions(100, quiet=True))
    quiz = make_quiz(run.recording, run.statements)
    asked = {(each.frame, row.label): row.answer for each in quiz.frames for row in each.rows if not row.is_given}
    assert (asked["E2", "parent"], asked["E1", "n"], asked["global", "b"]) == ("E1", "1", "function made in E1")
    answers = ['[1,"x"]', "[True, 'x']", "(1, 'x')", "(1 x)"]
    assert [quiz.value.mark(each)[0] for each in answers] == [True, False, False, False]


def test_the_text_of_another_string_is_not_taken_for_that_of_exec(cells, monkeypatch):
    monkeypatch.setitem(linecache.cache, "<string>", (9, None, ["def f(): return 2\n"], "<string>"))
    text = cells("%%diagram\n%%python\nexec('def f(): return 1')\nf()").text
    assert "as from exec" in text and "E1" not in text
