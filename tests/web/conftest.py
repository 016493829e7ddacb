import pytest
from playwright.sync_api import expect

from ..support import Cells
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


@pytest.fixture
def page(browser):
    """As much room as JupyterLab leaves to an output on a laptop. It may ask nothing of the network."""
    page = browser.new_page(viewport={"width": 930, "height": 640}, reduced_motion="reduce")
    trouble = []
    page.on("request", lambda request: None if request.url.startswith("file:") else trouble.append(request.url))
    page.on("pageerror", trouble.append)
    page.on("dialog", trouble.append)
    yield page
    page.close()
    assert trouble == []


@pytest.fixture
def play(page, folder):
    def play(code):
        Cells()(f"%%step --save steps.html\n{code}")
        page.goto((folder / "steps.html").as_uri())
        expect(page.locator(".ek-count")).to_contain_text("step 0 of")
        return page

    return play
