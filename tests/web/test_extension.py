"""How the extension reaches a browser."""

import json
import shutil

import pytest
from playwright.sync_api import expect

from envkernel.extension.layout import lay_out_extension

from ..support import ROOT
from .browser import LAPTOP, command, lab, write_notebook

STATIC = ROOT / "envkernel/extension/static"


def test_a_returning_browser_gets_the_new_version(browser, tmp_path, monkeypatch):
    installed = tmp_path / "jupyter/labextensions/envkernel"
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))

    def install(version):
        static = shutil.copytree(STATIC, tmp_path / f"static-{version}")
        with (static / "player/dom.js").open("a") as module:
            module.write(f"self.envkernelVersion = {version};")
        shutil.rmtree(installed, ignore_errors=True)
        return lay_out_extension(installed, static)

    def version_in_use():
        page.goto(address("lab"))
        return page.wait_for_function("self.envkernelVersion", timeout=120_000).json_value()

    install(1)
    with lab(tmp_path) as address, browser.new_context() as profile:
        page = profile.new_page()
        assert version_in_use() == 1
        for module in installed.rglob("dom.js"):
            module.write_text(module.read_text() + "self.envkernelVersion = 99;")
        assert version_in_use() == 1, "the browser should have kept the file, or this test shows nothing"
        install(2)
        assert version_in_use() == 2


@pytest.mark.parametrize("broken", ["renderer", "panel", "editor"])
def test_a_plugin_that_cannot_load_leaves_the_others(served, broken):
    write_notebook(served.folder / f"{broken}.ipynb", ["1"])
    page = served.browser.new_page(viewport=LAPTOP)
    module = "export default async (shared) => { await shared('@jupyterlab/gone') }"
    page.route(f"**/lab/{broken}.js", lambda route: route.fulfill(body=module, content_type="text/javascript"))
    page.goto(served.address(f"lab/workspaces/{broken}/tree/{broken}.ipynb"))
    expect(page.locator(".jp-Notebook .jp-Cell")).to_be_visible()
    running = page.evaluate("jupyterapp.listPlugins().filter(id => id.startsWith('envkernel:'))")
    assert set(running) == {f"envkernel:{name}" for name in ("renderer", "panel", "editor") if name != broken}


def test_the_paper_form_hides_in_a_client_without_jupyterlabs_classes(served):
    page = served.open("other-client.ipynb", ["%%quiz\n((lambda (x) x) 1)"])
    command(page, "notebook:run-all-cells")
    expect(page.locator(".envkernel-quiz select").first).to_be_visible()
    expect(page.locator(".envkernel-paper")).to_have_count(1)
    outputs = page.locator(".jp-Cell-outputArea").evaluate("area => area.outerHTML").replace("jp-", "other-")
    paper = page.locator(".envkernel-paper").evaluate("paper => paper.outerHTML")
    other = served.browser.new_page()
    other.set_content(f"{outputs}<div><div>{paper}</div></div>")  # The second cell's quiz has no kernel.
    assert [each.is_visible() for each in other.locator(".envkernel-paper").all()] == [False, True]


def test_it_declares_each_package_that_it_asks_for():
    declared = json.loads((STATIC.parent / "package.json").read_text())["dependencies"]
    asked = {part.split('"')[0] for file in STATIC.rglob("*.js") for part in file.read_text().split('shared("')[1:]}
    assert asked == set(declared)
