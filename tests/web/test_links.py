"""Links: their two forms, their damage, and what a stranger's program can reach."""

import base64
import random
import zlib
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from .browser import go_to, press
from .hosting import IS_READY

READ = """async (fragments) => {
    const { readLink } = await import(document.querySelector("link[href$='links.js']").href);
    return Promise.all(fragments.map(readLink));
}"""
WRITE = """async (link) => (await import(document.querySelector("link[href$='links.js']").href)).fragmentOf(link)"""
# As the first release with links wrote them. They must open in every later one.
STORED = {
    "v1.mit.step.4.eJzTcHF18_RzVdBIU6jQVNDQUqhQMNLU5AJyjQw1AWNrBjU": (
        "(DEFINE (f x) (* x 2))\n(f 21)",
        "mit",
        "step",
        4,
    ),
    "program=%28display%20%22%CE%BB%20a+b%22%29&view=diagram": ('(display "λ a+b")', "r7rs", "diagram", 0),
    "program=print(1%262)&language=python": ("print(1&2)", "python", "step", 0),
}


def packed(program):
    return base64.urlsafe_b64encode(zlib.compress(program.encode())).decode().rstrip("=")


@pytest.fixture
def page(profile, host):
    page = profile(permissions=["clipboard-read", "clipboard-write"]).new_page()
    page.goto(host.address + "try/")
    return page


def test_stored_links_open(page):
    opened = page.evaluate(READ, list(STORED))
    fields = ("program", "language", "view", "step", "trouble")
    assert [tuple(map(each.get, fields)) for each in opened] == [(*each, "") for each in STORED.values()]


def test_any_program_comes_back_and_any_cut_is_told(page):
    chance = random.Random(1)
    for _ in range(20):
        program = "".join(chance.choices('(define x) "λ😀%&#+.\n\t<', k=chance.randrange(1, 400)))
        link = {"program": program, "language": "racket", "view": "calls", "step": chance.randrange(99)}
        fragment = page.evaluate(WRITE, link)
        cuts = [fragment[: chance.randrange(1, len(fragment))] for _ in range(10)]
        whole, plain, *cut = page.evaluate(READ, [fragment, f"program={quote(program)}", *cuts])
        assert whole == link | {"trouble": ""} and (plain["program"], plain["trouble"]) == (program, "")
        assert all("cut short" in each["trouble"] and program.startswith(each["program"]) for each in cut)


def test_a_bad_link_says_so_shows_what_it_can_and_does_not_run(page, host):
    program = "".join(f"(define v{number} {number**3})\n" for number in range(99))
    body = packed(program)
    for fragment, words, shown in [
        (f"v1.r7rs.step.0.{body[:300]}", "cut short", "(define v9 729)"),
        (f"v1.r7rs.step.0.{body[:-3]}AAA", "damaged", "(define v9 729)"),
        ("program=(car%20%CE", "cut short", "(car"),
        (f"v2.r7rs.step.0.new.{packed('(later)')}", "later envkernel", "(later)"),
        (f"v1.forth.step.0.{packed('(other)')}", "not here", "(other)"),
        (f"v1.r7rs.step.0.{packed(' ' * 100_000_000)}", "at most 100,000 bytes", "Type or paste"),
        ("program=" + "x" * 100_001, "at most 100,000 bytes", "Type or paste"),
    ]:
        page.goto("about:blank")
        page.goto(f"{host.address}try/#{fragment}")
        expect(page.locator("#notice")).to_contain_text(words)
        expect(page.locator(".cm-content")).to_contain_text(shown)
        expect(page.locator("#result")).to_be_empty()


def test_a_copied_link_and_an_iframe_open_at_the_same_step(page, host):
    go_to(page, "new frame E2")
    sentence = page.locator(".ek-sentence").inner_text()
    copied = []
    for name in ("Copy link", "Embed"):
        press(page, name)
        expect(page.locator("#shared")).to_contain_text("link is copied" if name == "Copy link" else "iframe is")
        copied.append(page.evaluate("navigator.clipboard.readText()"))
    page.goto("about:blank")
    page.goto(copied[0])
    expect(page.locator(".ek-sentence")).to_have_text(sentence)
    (host.folder / "slides.html").write_text(copied[1])
    page.goto(host.address.replace("course/", "slides.html"))
    expect(page.frame_locator("iframe").locator(".ek-sentence")).to_have_text(sentence)
    expect(page.frame_locator("iframe").locator("#editor")).to_be_hidden()
    assert [path for path in host.asked if "v1." in path] == []


def test_a_links_program_reaches_nothing_until_it_is_trusted(page, host):
    page.goto(host.address + "lab/index.html?path=mine.ipynb")
    page.wait_for_function(IS_READY)
    page.evaluate("jupyterapp.serviceManager.contents.save('own.scm', {type: 'file', format: 'text', content: '42'})")
    python = f"import js\nr = js.XMLHttpRequest.new()\nr.open('GET', '{host.address}reached', False)\nr.send()"
    for program, words in [
        ('(load "own.scm")', "no files here"),
        (f'(python-exec "{python}")', "not allowed here"),
        (f"1\n%%python\n{python}", "must come before"),
        (f'(display "<img src={host.address}reached>") (car "<img src={host.address}reached>")', "expected a pair"),
    ]:
        page.goto(f"{host.address}try/#program={quote(program)}")
        expect(page.locator(".report")).to_contain_text(words)
    page.goto(f"{host.address}try/#program={quote(python)}&language=python")
    expect(page.locator("#notice")).to_contain_text("came from a link")
    page.locator(".cm-content").fill(python + "\n7")
    expect(page).to_have_url(host.address + "try/")
    page.reload()
    for name in ("Run", "Quiz", "Diagram"):
        press(page, name)
        expect(page.locator("#notice")).to_contain_text("came from a link")
    assert "/course/reached" not in host.asked
    press(page, "Run this Python")
    expect(page.locator("#result .value")).to_have_text("7")
    assert "/course/reached" in host.asked


def test_a_stored_draft_opens(page):
    stored = '{"version":1,"program":"(kept)","language":"mit","isForeign":false,"time":1}'
    page.evaluate("(stored) => localStorage.setItem('envkernel draft /course/ 0.5', stored)", stored)
    page.goto(page.url.removesuffix("try/"))
    expect(page.locator(".cm-content")).to_have_text("(kept)")
    expect(page.locator("#language")).to_have_value("mit")
