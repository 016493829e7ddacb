import shutil

import pytest
from playwright.sync_api import expect

from ..support import ROOT, WITHDRAW, Cells
from .browser import LAPTOP, Served, chromium, lab, write_notebook
from .hosting import Built, hosted, publish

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


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    home = tmp_path_factory.mktemp("site")
    notebooks = shutil.copytree(ROOT / "notebooks", home / "notebooks")
    (notebooks / "lib").mkdir()
    (notebooks / "lib/tools.rkt").write_text('#lang racket\n(provide greeting)\n(define greeting "héllo")')
    write_notebook(
        notebooks / "mine.ipynb", [WITHDRAW + "(define w (make-withdraw 9))", "%%step\n(w 2)", "%%quiz\n(w 2)"]
    )
    write_notebook(notebooks / "late.ipynb", ["1"])
    (notebooks / "late.scm").write_text("1")
    publish(notebooks, home / "www")
    return Built(notebooks, home / "www")


@pytest.fixture
def host(built):
    with hosted(built.www) as started:
        yield started


@pytest.fixture
def profile(browser):
    """Gives a new browser profile, which may ask nothing of any host but this machine."""
    contexts, strangers = [], []

    def profile(**options):
        context = browser.new_context(**{"viewport": LAPTOP, **options})
        context.set_default_timeout(120_000)
        context.route(lambda url: not url.startswith(("http://127.0.0.1:", "blob:")), lambda route: (strangers.append(route.request.url), route.abort()))  # fmt: skip
        contexts.append(context)
        return context

    yield profile
    for context in contexts:
        context.close()
    assert strangers == []
