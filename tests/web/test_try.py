"""The light page in Chromium."""

import json
import re
from itertools import takewhile

import pytest
from playwright.sync_api import expect

from envkernel.browser.page import PYTHON, VIEWS
from envkernel.data.dialects import DIALECTS
from envkernel.site import npm
from envkernel.site.examples import EXAMPLES

from ..support import ROOT
from .browser import PHONE, assert_axe_finds_nothing, go_to, press
from .hosting import IS_READY, hosted, publish


@pytest.fixture
def visit(profile, host):
    errors = []

    def visit(path="", **options):
        page = profile(**options).new_page()
        page.on("pageerror", errors.append)
        page.goto(host.address + path)
        return page

    yield visit
    assert errors == []


def run(page, program, language=None):
    if language:
        page.select_option("#language", language)
    page.locator(".cm-content").fill(program)
    press(page, "Run")


def tab(page, name):
    press(page.locator("#views"), name)


def value(page):
    return page.locator("#result .value")


def test_every_example_plays_with_no_python(visit):
    page = visit("LICENSES.txt", service_workers="block")
    held = []
    page.route("**/*.bin", lambda route: held.append(route))
    page.goto(page.url.removesuffix("LICENSES.txt"))
    for title, *_ in EXAMPLES:
        page.select_option("#programs", label=title)
        tab(page, "Steps")
        go_to(page, "Done")
        for name, view in (("Diagram", ".envkernel-diagram"), ("Calls", ".envkernel-diagram"), ("Substitution", "div")):
            tab(page, name)
            expect(page.locator(f"#result {view}").first).not_to_be_empty()
            assert page.locator("#result .report").inner_text() == ""
    expect(page.locator("#progress")).to_be_visible()
    assert len(EXAMPLES) == 12
    for route in held:
        route.abort()
    tab(page, "Quiz")
    expect(page.locator(".report")).to_contain_text("Press Run to try again")


def test_a_first_run_fetches_little(visit, host):
    page = visit("try/#program=(%2B%201%202)")
    expect(value(page)).to_have_text("3")
    asked = list(takewhile(lambda path: "offline.json" not in path, host.asked))
    files = [host.folder / path.lstrip("/") for path in asked]
    assert "rest.zip" not in [file.name for file in files]
    assert 3e6 < sum(file.stat().st_size for file in files) < 5.5e6


def test_the_editor_colours_indents_and_matches(visit):
    page = visit()
    page.select_option("#programs", "new")
    page.locator(".cm-content").press_sequentially("(define (f x)\n(if x\n1))")
    assert page.locator(".cm-line").all_inner_texts() == ["(define (f x)", "  (if x", "      1))"]
    expect(page.locator(".tok-keyword")).to_have_text(["define", "if"])
    expect(page.locator(".cm-matchingBracket")).to_have_count(2)
    page.select_option("#programs", "new")
    page.select_option("#language", "python")
    page.locator(".cm-content").press_sequentially("def f():\nreturn 1")
    assert page.locator(".cm-line").all_inner_texts() == ["def f():", "    return 1"]


def test_errors_dialects_python_and_input(visit):
    page = visit()
    run(page, '(define (f n) (display "<b>hi") (car n))\n(f 5)')
    expect(page.locator(".report")).to_contain_text("line 1")
    expect(page.locator(".ek-sentence")).to_contain_text("car: expected a pair")
    expect(page.locator("#result .output")).to_have_text("<b>hi")
    run(page, "(f 5)")
    expect(page.locator(".report")).to_contain_text("Unbound")
    run(page, "(foldl + 0 (range 5))", "racket")
    expect(value(page)).to_have_text("10")
    run(page, "%%step\n%%python\nimport statistics\nstatistics.mean([int(input('n? ')), 2])")
    page.get_by_label("Input", exact=True).fill("4")
    page.keyboard.press("Enter")
    expect(value(page)).to_have_text("3")
    expect(page.locator("#language")).to_have_value("python")
    offered = page.locator("#language option").evaluate_all("options => options.map((each) => each.value)")
    assert set(offered) == {each.name for each in DIALECTS.values()} - {"scheme"} | {PYTHON}
    assert page.locator("#views button").evaluate_all("tabs => tabs.map((each) => each.value)") == list(VIEWS)
    links = (ROOT / "envkernel/site/page/links.js").read_text("utf-8")
    languages, views = (json.loads(re.search(f"const {name} = (.*);", links)[1]) for name in ("LANGUAGES", "VIEWS"))
    assert (set(languages), views) == (set(offered), list(VIEWS))


@pytest.mark.parametrize("service_workers", ["allow", "block"])
def test_stop_always_works(visit, service_workers):
    page = visit(service_workers=service_workers)
    stubborn = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nprint('on')\nwhile True: pass"
    for language, program in (("r7rs", '(display "on") (let go () (go))'), ("python", stubborn)):
        run(page, program, language)
        expect(page.locator("#result .output")).to_contain_text("on")
        press(page, "Stop")
        expect(page.locator("#stop")).to_be_hidden()
        is_heard = service_workers == "allow" and language == "r7rs"
        expect(page.locator(".report")).to_contain_text("interrupted" if is_heard else "was stopped")
        expect(page.locator(".ek-count")).to_have_count(int(is_heard))
    run(page, "1 + 1")
    expect(value(page)).to_have_text("2")


def test_the_quiz_is_the_notebooks(visit):
    page = visit()
    run(page, "(define x 1) (define (f) x) (define (g x) (f)) (g 2)")
    tab(page, "Quiz")
    page.get_by_label("E1 parent").select_option("global")
    tab(page, "Diagram")
    expect(page.locator("#result .envkernel-diagram")).to_be_visible()
    tab(page, "Quiz")
    press(page, "value")
    page.get_by_label("value", exact=True).fill("2")
    page.keyboard.press("Enter")
    expect(page.locator(".envkernel-quiz")).to_contain_text("1 of 5 right")
    press(page, "See why")
    press(page, "Hide")
    expect(page.get_by_role("button", name="See why")).to_be_focused()


def test_what_was_typed_is_never_lost(visit, host):
    page = visit()
    page.locator(".cm-content").fill("(first work)")
    other = page.context.new_page()
    other.goto(host.address)
    expect(other.locator(".cm-content")).to_have_text("(first work)")
    other.locator(".cm-content").fill("(other tab)")
    page.wait_for_function("() => Object.values(localStorage).join().includes('other tab')")
    page.locator(".cm-content").fill("(more work)")
    page.goto(host.address + "try/#program=(linked)")
    expect(page.locator(".cm-content")).to_have_text("(linked)")
    page.locator(".cm-content").fill("(linked and edited)")
    expect(page).to_have_url(host.address + "try/")
    page.reload()
    expect(page.locator(".cm-content")).to_have_text("(linked and edited)")
    own = page.locator("#programs optgroup[label=Yours] option").all_inner_texts()
    assert own == ["A new program", "(linked and edited)", "(more work)", "(other tab)"]


def test_save_and_open_as_a_notebook(visit, tmp_path):
    page = visit()
    run(page, "(define (f x) (add1 x)) (f 1)", "racket")
    for view, name in (("Diagram", "picture.svg"), ("Steps", "steps.html")):
        tab(page, view)
        with page.expect_download() as saved:
            press(page, "Save")
        assert saved.value.suggested_filename == name
        saved.value.save_as(tmp_path / name)
    assert "(f 1)" in (tmp_path / "picture.svg").read_text("utf-8")
    press(page, "Open as a notebook")
    page.wait_for_function(IS_READY)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
    go_to(page, "the value is 2")
    page.context.unroute_all()
    page.goto((tmp_path / "steps.html").as_uri())
    go_to(page, "the value is 2")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_on_a_phone_nothing_is_clipped_and_axe_finds_nothing(visit, scheme):
    page = visit(color_scheme=scheme, **PHONE)
    page.select_option("#programs", "new")
    for key in "(*":
        page.locator("#keys").get_by_text(key).tap()
    page.locator(".cm-content").press_sequentially(" 2 ((lambda (x) x) 3))")
    press(page, "Run")
    expect(page.locator(".ek-sentence")).to_be_in_viewport()
    for view in ("Steps", "Substitution", "Quiz"):
        tab(page, view)
        expect(page.locator("#stop")).to_be_hidden()
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert_axe_finds_nothing(page)


def test_a_build_with_no_network_and_a_local_pyodide_still_works(profile, built, tmp_path, monkeypatch):
    [archive] = npm.fetched([npm.PYODIDE])
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("npm_config_offline", "true")
    monkeypatch.setenv("npm_config_cache", str(tmp_path))
    publish(built.notebooks, tmp_path / "www", "--pyodide", str(archive))
    with hosted(tmp_path / "www") as host:
        page = profile().new_page()
        page.goto(host.address)
        go_to(page, "Done")
        page.locator("#editor textarea").fill("(+ 1 2)")
        press(page, "Run")
        expect(value(page)).to_have_text("3")
