"""The light page's examples. Each is a cell of a lesson."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from .. import shipped
from ..browser.page import PYTHON, preview

EXAMPLES = (
    ("An adder", "10-python", "cell-7"),
    ("let and shadowing", "03-chains", "cell-4"),
    ("A closure keeps its frame", "04-closures", "cell-4"),
    ("A counter", "10-python", "cell-10"),
    ("Where set! looks", "05-state", "cell-12"),
    ("Internal definitions", "06-blocks", "cell-10"),
    ("An object that takes messages", "06b-objects", "cell-12"),
    ("Shared pairs", "07-pairs", "cell-14"),
    ("Recursion", "08-recursion", "cell-17"),
    ("A stream", "08c-streams", "cell-16"),
    ("Python: a counter with nonlocal", "10-python", "cell-11"),
    ("Python: lambdas made in a loop", "10-python", "cell-20"),
)


def _cell(lesson: str, identity: str) -> str:
    cells = json.loads((shipped.folder("notebooks") / f"{lesson}.ipynb").read_text("utf-8"))["cells"]
    return "".join(next(cell["source"] for cell in cells if cell["id"] == identity))


def write_examples(folder: Path) -> list[dict[str, Any]]:
    """Writes each view that needs no kernel, and gives the list for the page."""
    folder.mkdir()
    listed = []
    for number, (title, lesson, identity) in enumerate(EXAMPLES):
        code = _cell(lesson, identity).partition("\n")[2]
        program = code.removeprefix("%%python\n")
        language = "r7rs" if program == code else PYTHON
        views = ["step", "diagram", "calls"] + ["substitute"] * (language != PYTHON)
        for view in views:
            (folder / f"{number}-{view}.json").write_text(json.dumps(preview(program, language, view)))
        listed.append({"title": title, "lesson": f"{lesson}.ipynb", "program": program, "language": language})
    return listed
