import pytest

from .support import ENGINES, Cells, interpreter


@pytest.fixture(params=ENGINES)
def scheme(request):
    """A new interpreter. A test that takes it runs once on each engine."""
    return interpreter(request.param)


@pytest.fixture
def cells():
    return Cells()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path
