"""Small programs of the kinds that have broken other Scheme tools."""

import re
import tomllib

import pytest

from ..support import ENGINES, ROOT

CASES = tomllib.loads((ROOT / "tests/cases.toml").read_text("utf-8"))["case"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case(cells, folder, case, engine):
    cells.notebook.session.runtime.compile_after = ENGINES[engine]
    for name, text in case.get("files", {}).items():
        (folder / name).write_text(text, "utf-8")
    last = [cells.attempt(cell) for cell in case["cells"]][-1]
    assert (last.error is not None) == ("error" in case), last.error
    assert [word for word in case.get("error", []) if word.lower() not in last.error.lower()] == []
    assert (last.result, last.printed) == (case.get("value", last.result), case.get("stdout", last.printed))
    seen = re.sub("[«»]", "", "\n".join([last.printed, last.text, last.result or "", last.error or ""]))
    assert [word for word in case.get("shows", []) if word not in seen] == []
    assert [word for word in case.get("hides", []) if word in seen] == []
