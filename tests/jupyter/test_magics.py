"""Magics: where they may stand, their flags, and saving."""

import gc
import json
import random
import re

import pytest

from envkernel.notebook.magics import MAGICS

from ..support import WITHDRAW, table


def test_a_line_magic_stands_between_forms_and_a_cell_magic_after_comments(cells):
    shown = cells('(define a 1)\n%frames\n(define s "\n%frames\n") (set! a 2)\n  %frames ; again\n(list a)')
    assert (re.findall(r"a: (\d)", shown.text), shown.result) == (["1", "2"], "(2)")
    shown = cells("#lang sicp\n; a comment\n#| another |# #;(and one more)\n%%time\n(+ 1 2)")
    assert (shown.result, bool(re.fullmatch(r"Time: [\d.]+ m?s", shown.text))) == ("3", True)


@pytest.mark.parametrize("name", MAGICS)
def test_every_magic_has_help(cells, name):
    assert cells(f"{name} --help").text.startswith(name)
    assert name in cells("%help").text


@pytest.mark.parametrize(
    ("cell", "words"),
    table("""
%frmes => Did you mean %frames?
%step => Did you mean %%step?
%%diagram --lve => Did you mean --live?
%%diagram --scope static => --scope must be followed by lexical or dynamic
%%diagram => needs code
%%step (f 1) => the code goes on the lines below
%frames 5 => 5 has no frame
%frames car => is built in
%lookup 1 => Write %lookup NAME
%limits dept 5 => Did you mean depth?
%limits depth -5 => depth must be a whole number
%diagram --save a.png => ends in .svg
%diagram --save no/a.svg => there is no folder
"""),
)
def test_a_mistake_gets_its_cause(cells, folder, cell, words):
    assert words in cells.attempt(cell).error


def test_a_bad_magic_runs_nothing(cells):
    assert cells.attempt("(display 1)\n%frames --nonsense").printed == ""
    assert "before any code" in cells.attempt("(display 1)\n%%step\n2").error


def test_reset_forgets_definitions_and_keeps_limits(cells):
    cells("(define car 1)\n%limits --depth 500")
    assert cells("%reset\n(car '(1))").result == "1"
    assert "500 pending calls" in cells("%limits").text


def test_save_writes_whole_files_or_none(cells, folder, monkeypatch):
    cells('%%diagram --save "my picture.svg"\n(define a 1)')
    cells("%%step --save=steps.html\n(define b 1)")
    before = (folder / "my picture.svg").read_text()
    assert before.startswith("<svg")
    assert not re.search(r"(src|href)=.http", (folder / "steps.html").read_text())

    def half(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("pathlib.Path.write_bytes", half)
    assert "No space left" in cells.attempt('%diagram --save "my picture.svg"').error
    assert (folder / "my picture.svg").read_text() == before
    assert len(list(folder.iterdir())) == 2


@pytest.mark.parametrize("magic", ["step", "diagram --all", "derive", "substitute", "compare"])
def test_a_cells_output_stays_under_two_megabytes(cells, magic):
    cells(
        '(define (tree n l) (if (= n 0) l (list (tree (- n 1) (cons (lambda () n) l)) (tree (- n 1) (cons "$$$$$$$$" l)))))'
    )
    shown = cells(f"%%{magic} --limit 3000\n(length (tree 9 '()))")
    assert 1000 < len(json.dumps(shown.views, ensure_ascii=False).encode()) < 2_000_000


def test_two_thousand_cells_with_steppers_hold_bounded_memory(cells):
    def objects_after(count):
        for n in range(count):
            cells(
                "%%step\n" * (n % 10 == 0)
                + WITHDRAW
                + f"(define w (make-withdraw {n})) (do ((i 0 (+ i 1))) ((= i {3 if n % 10 == 0 else 15})) (w 1))"
            )
        gc.collect()
        return len(gc.get_objects())

    settled = objects_after(400)
    assert objects_after(1600) < settled + 1600  # Less than one object a cell.


def test_fuzzed_arguments_give_only_clear_errors(cells, folder):
    pick = random.Random(3)
    words = ["--all", "--limit", "--save", "--scope", "--auto", "--", "-h", "=", "in", "E1", "global", "f", "(", ")", '"', "'", "-1", "0",
             "7", "1e9", "9" * 5000, "a.svg", "a.html", "a.tex", "\0.svg", "dynamic", "steps", "λ", "#", ";", "%frames", "²", "\ud800"]  # fmt: skip
    for _ in range(600):
        cells("(define (f) 1)")
        name = pick.choice(list(MAGICS))
        cell = " ".join([name, *pick.choices(words, k=pick.randint(0, 3))]) + pick.choice(
            ["", "\n(f)", "\n(", "\n(if)", "\n(car 0)"]
        )
        assert "Internal error" not in (cells.attempt(cell).error or ""), cell
