import pytest
from playwright.sync_api import expect

from .browser import Served, chromium, lab

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    with lab(home) as address:
        yield home / "work", address


@pytest.fixture
def served(browser, server):
    before = list(browser.contexts)
    yield Served(browser, *server)
    for context in browser.contexts:
        if context not in before:
            context.close()
