"""Small programs of the kinds that have broken other Scheme tools."""

import tomllib

import pytest

from ..support import ENGINES, ROOT

CASES = tomllib.loads((ROOT / "tests/cases.toml").read_text("utf-8"))["case"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case(cells, case, engine):
    cells.notebook.session.runtime.compile_after = ENGINES[engine]
    last = [cells.attempt(cell) for cell in case["cells"]][-1]
    if "error" in case:
        assert all(word.lower() in last.error.lower() for word in case["error"])
    else:
        assert last.error is None
        assert last.result == case["value"] if "value" in case else last.printed == case["stdout"]
