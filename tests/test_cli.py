"""The envkernel command."""

import json
import subprocess
import sys

import pytest

from envkernel.cli import main

from .gallery import PROGRAMS
from .lessons import LESSONS


def envkernel(*arguments, stdin=""):
    command = [sys.executable, "-m", "envkernel", *arguments]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, encoding="utf-8")


@pytest.mark.parametrize(
    ("program", "status", "printed", "complaint"),
    [
        ("(display (+ (read) 1)) 5", 0, "42", ""),
        ("(display 1) (define (f x)\n (car x)) (f 0)", 1, "1", "In p.scm, line 2"),
        ("(exit 3) (display 1)", 3, "", ""),
        ("(check! 1 2)", 1, "", "Check failed"),
        ("(display 1", 1, "", "never closed"),
    ],
)
def test_run(folder, program, status, printed, complaint):
    (folder / "p.scm").write_text(program, "utf-16")
    run = envkernel("run", "p.scm", stdin="41")
    assert (run.returncode, run.stdout) == (status, printed)
    assert complaint in run.stderr and "Traceback" not in run.stderr


@pytest.mark.parametrize(("name", "words"), [("none.scm", "there is no file"), (".", "is a folder")])
def test_a_file_that_cannot_be_read(folder, name, words):
    for command in ("run", "diagram"):
        run = envkernel(command, name)
        assert (run.returncode, words in run.stderr, list(folder.iterdir())) == (1, True, [])


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp932"])
def test_a_pipe_gets_utf_8_whatever_the_systems_encoding(folder, monkeypatch, encoding):
    monkeypatch.setenv("PYTHONIOENCODING", encoding)
    (folder / "p.scm").write_text('(display "naïve λ") (display (read-line)) (error "né")', "utf-8")
    run = envkernel("run", "p.scm", stdin="ü")
    assert (run.stdout, run.stderr.splitlines()[0]) == ("naïve λü", "Error: né")


def test_python_prints_and_reads_through_the_terminal(folder):
    (folder / "p.scm").write_text("""(python-exec "print(input('n? ') * 2)") (display (read-line))""")
    assert envkernel("run", "p.scm", stdin="ab\ncd\n").stdout == "n? abab\ncd"


def test_diagram(folder):
    (folder / "p.scm").write_text(PROGRAMS["two withdrawers"])
    for flags, has_dead in ([], True), (["--live"], False):
        assert envkernel("diagram", "p.scm", "-o", "out.svg", *flags).returncode == 0
        svg = (folder / "out.svg").read_text("utf-8")
        assert (">E2<" in svg, ">E3<" in svg) == (True, has_dead)
    assert envkernel("diagram", "p.scm", "-o", "p.scm").returncode == 1


def test_lessons_never_overwrite_a_learners_work(folder):
    assert envkernel("lessons", "course").returncode == 0
    (folder / "course" / LESSONS[1].name).write_text("mine")
    (folder / "course" / LESSONS[2].name).unlink()
    assert f"copied 1 notebook; kept your {LESSONS[1].name}" in envkernel("lessons", "course").stdout
    assert (folder / "course" / LESSONS[1].name).read_text() == "mine"
    assert sorted(path.name for path in (folder / "course").iterdir()) == [path.name for path in LESSONS]


def test_install_names_this_python(folder):
    assert envkernel("install", "--prefix", "elsewhere").returncode == 0
    spec = folder / "elsewhere/share/jupyter/kernels/envkernel"
    assert json.loads((spec / "kernel.json").read_text())["argv"][0] == sys.executable
    assert (spec / "logo-64x64.png").read_bytes().startswith(b"\x89PNG")


def test_run_prints_values_as_the_dialect_does(folder, capsys):
    (folder / "a.rkt").write_text("#! /bin/racket\n#lang racket\n(module+ main 'last)\n(module+ test 'never)\n(define x '(a))\nx (void) (mcons 1 2)")  # fmt: skip
    (folder / "b.scm").write_text("(/ 1. 2) 'A")
    assert [main(["run", "--print", "a.rkt"]), main(["run", "--print", "--dialect", "mit", "b.scm"])] == [0, 0]
    assert capsys.readouterr().out == "'(a)\n(mcons 1 2)\n'last\n.5\na\n"


def test_a_worksheet_has_its_key_apart(folder):
    assert main(["worksheet", "closures", "-n", "3", "--level", "2", "--seed", "0", "-o", "exam.html"]) == 0
    sheet, key = (folder / "exam.html").read_text("utf-8"), (folder / "exam-key.html").read_text("utf-8")
    assert (sheet.count("<h2>"), sheet.count("<img"), key.count("<img")) == (3, 0, 3)
    assert "(by-bus (by-tram 5))" in sheet
    for secret in (">31<", "--seed"):
        assert (secret in sheet, secret in key) == (False, True)


@pytest.mark.parametrize(
    "arguments", ["loops", "state -n 0", "state --level 4", "state -o a.scm", "state -o no/a.html"]
)
def test_a_bad_worksheet_command_writes_nothing(folder, arguments):
    done = envkernel("worksheet", *arguments.split())
    assert (done.returncode > 0, "Traceback" in done.stderr, list(folder.iterdir())) == (True, False, [])
