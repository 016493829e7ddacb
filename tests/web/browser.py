"""JupyterLab on the loopback address, driven through the system's Chromium."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from ..support import needs

FLAGS = "--disable-background-networking --disable-component-update --disable-sync --disable-quic --no-first-run"
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"viewport": {"width": 390, "height": 760}, "has_touch": True, "is_mobile": True}
# Only to keep it from asking the network. All else is as a learner has it.
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


@contextmanager
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    found = os.environ.get("ENVKERNEL_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    needs(found, "Chromium on PATH, or its path in ENVKERNEL_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=FLAGS.split())
        yield browser
        browser.close()


def write_notebook(path, cells):
    spec = {"name": "envkernel", "display_name": "Scheme (environments)", "language": "scheme"}
    cells = [nbformat.v4.new_code_cell(cell.strip("\n")) for cell in cells]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": spec}), path)


@contextmanager
def lab(home, command=(sys.executable, "-m", "envkernel", "lab"), theme="JupyterLab Light"):
    """Serves `home`/work, and gives a function from a path to its address."""
    for name, values in {**SETTINGS, "@jupyterlab/apputils-extension/themes": {"theme": theme}}.items():
        file = home / "settings" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(8)
    places = {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "spaces", "JUPYTER_DATA_DIR": "data"}
    flags = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token={token}",
        "--LabApp.news_url=", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True",
    ]  # fmt: skip

    def address(path):
        return f"http://127.0.0.1:{port}/{path}{'&' if '?' in path else '?'}token={token}"

    environment = os.environ | {name: str(home / folder) for name, folder in places.items()}
    with (home / "lab.log").open("w") as log:
        server = subprocess.Popen([*command, home / "work", *flags], env=environment, stdout=log, stderr=log)
    try:
        _wait_for(address("api/status"), server, home / "lab.log")
        yield address
    finally:
        server.terminate()
        server.wait(60)


def _wait_for(url, server, log):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(1500):
        assert server.poll() is None, log.read_text()
        try:
            return opener.open(url).close()
        except OSError:
            time.sleep(0.2)
    raise TimeoutError(log.read_text())


def open_notebook(browser, url, extension=True):
    page = browser.new_page(viewport=LAPTOP)
    page.set_default_timeout(90_000)
    if not extension:
        page.route("**/extensions/envkernel/**", lambda route: route.abort())
    page.goto(url)
    page.wait_for_selector(".jp-Notebook .jp-Cell")
    page.wait_for_function("jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'")
    page.evaluate("jupyterapp.shell.collapseLeft()")
    return page


class Served(NamedTuple):
    browser: Any
    folder: Path
    address: Any

    def open(self, name, cells=None, **options):
        if cells:
            write_notebook(self.folder / name, cells)
        place = f"lab/workspaces/{secrets.token_hex(4)}/tree/{name}"
        return open_notebook(self.browser, self.address(place), **options)


def command(page, name, **arguments):
    page.evaluate("([name, given]) => jupyterapp.commands.execute(name, given).then(() => null)", [name, arguments])


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def assert_is_drawn(image):
    expect(image).to_be_visible()
    assert image.evaluate("image => image.naturalWidth") > 300


def go_to(page, words):
    """Press a stepper's Next until its sentence has these words."""
    while words not in page.locator(".ek-sentence").inner_text():
        before = page.locator(".ek-count").inner_text()
        press(page, "Next")
        assert page.locator(".ek-count").inner_text() != before


def lit(page, how="lit"):
    return page.locator(f'g[data-light="{how}"]:not(.ek-gone)')


def assert_axe_finds_nothing(page, selector=None):
    found = Axe().run(page, selector).response["violations"]
    assert [(each["id"], each["nodes"][0]["html"]) for each in found] == []
