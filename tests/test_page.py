"""The light page's notebook, without a browser."""

import pytest

from envkernel import Interpreter
from envkernel.browser.page import VIEWS, preview


def error_in(program, language="r7rs", view="step"):
    errors = [each["content"] for each in preview(program, language, view) if each["kind"] == "error"]
    return "\n".join(errors[0]["traceback"]) if errors else ""


@pytest.mark.parametrize(
    "program",
    [
        '(load "own.scm")',
        '(include "own.scm")',
        '#lang racket\n(require "own.scm")',
        '(file-exists? "own.scm")',
        '(read (open-input-file "own.scm"))',
        '(read-u8 (open-binary-input-file "own.scm"))',
        '(delete-file "own.scm")',
        '(with-output-to-file "own.scm" newline)',
        '(open-binary-output-file "new.py")',
        '(eval \'(load "own.scm") system-global-environment)',
    ],
)
def test_scheme_has_no_files(folder, program):
    (folder / "own.scm").write_text("42")
    assert "no files here" in error_in(program)
    assert [(each.name, each.read_text()) for each in folder.iterdir()] == [("own.scm", "42")]
    assert Interpreter().run('(load "own.scm")').value == 42


@pytest.mark.parametrize(
    "program, words",
    [
        ("(python-exec \"open('made', 'w')\")", "not allowed here"),
        ("%%python\nmade = open", "Unbound"),
        ("; x\n%%python\nopen('made', 'w')", "needs a notebook"),
        ("%diagram --save made.svg", "needs a notebook"),
    ],
)
def test_scheme_has_no_python_and_no_magics(folder, program, words):
    errors = {view: error_in(program, view=view) for view in VIEWS}
    assert words in errors["step"] and list(folder.iterdir()) == []


@pytest.mark.parametrize("language, program", [("r7rs", "%%step\n1\n(car 1)"), ("python", "%%step\n%%python\n1 / 0")])
def test_lines_are_numbered_as_in_the_editor(language, program):
    error = error_in(program, language)
    assert "In the program, line 3" in error and "%debug" not in error


@pytest.mark.parametrize("language", ["r7rs", "python"])
def test_an_empty_program(language):
    assert "no program" in error_in(" \n", language)
