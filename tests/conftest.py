import signal

import pytest

from envkernel.runtime.watchdog import Watchdog

from .support import ENGINES, Cells, ManualTicks, interpreter

# A shell starts a background job with this signal ignored, and tests that interrupt a loop would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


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


@pytest.fixture
def ticks(monkeypatch):
    """The watchdog gets a tick only when the test calls `ticks.tick`."""
    monkeypatch.setattr(Watchdog, "ticks", ManualTicks())
    return Watchdog.ticks
