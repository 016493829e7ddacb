"""The player by itself, with no kernel, extension or network."""

import nbformat
import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from ..support import ROOT, WITHDRAW
from .browser import assert_is_drawn, go_to, lit, press

SHADOWING = """
(define x 1)
(define (outer x)
  (define (inner y) (+ x y))
  (* 2 (inner 5)))
(list (outer 10) x)
"""


def test_it_moves_both_ways(play):
    page = play(WITHDRAW + "(define w (make-withdraw 100)) (w 30)")
    balance = page.locator("svg text:visible", has_text="balance: ")
    expect(balance).to_have_count(0)
    press(page, "Last")
    expect(balance).to_have_text("balance: 70")
    expect(page.locator("g.ek-dead text", has_text="E2").first).to_be_visible()
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    expect(page.locator(".ek-sentence")).to_contain_text("Apply w: new frame E2")
    expect(balance).to_have_text("balance: 100")
    page.get_by_label("every lookup").check()
    expect(page.locator(".ek-sentence")).to_contain_text("Apply w: new frame E2")
    page.get_by_label("tables", exact=True).check()
    expect(page.locator("caption b")).to_have_text(["E2", "E1", "global"])
    page.get_by_label("every lookup").uncheck()
    press(page, "Play")
    expect(page.locator(".ek-sentence")).to_contain_text("Done: the value is 70")


def test_over_and_out(play):
    page, sentence = play(SHADOWING), ".ek-sentence"
    go_to(page, "Define inner")
    press(page, "Step over")
    expect(page.locator(sentence)).to_contain_text("E2 gives 15")
    press(page, "First")
    go_to(page, "Apply outer")
    press(page, "Step out")
    expect(page.locator(sentence)).to_contain_text("E1 gives 30")


def test_pointing_lights_a_name_a_chain_and_an_arrows_ends(play):
    page, status = play(SHADOWING), ".ek-status:visible"
    names = page.locator(".ek-word").get_by_text("x", exact=True)
    go_to(page, "Define outer")
    names.nth(2).hover()
    expect(page.locator(status)).to_have_text("No frame binds this x now")
    go_to(page, "Apply inner")
    names.nth(2).hover()
    expect(lit(page)).to_have_text(["x: 10"])
    expect(lit(page, "shadowed")).to_have_text(["x: 1"])
    names.nth(3).hover()
    expect(lit(page)).to_have_text(["x: 1"])
    page.locator("svg text", has_text="y: 5").hover()
    expect(page.locator(status)).to_have_text("Chain: E2 → E1 → global")
    expect(lit(page).locator(".ek-box")).to_have_count(3)
    page.locator(".ek-current .ek-to-parent .ek-head").hover()
    expect(page.locator(status)).to_have_text("The parent of E2 is E1")
    expect(lit(page).locator(".ek-box")).to_have_count(2)


def test_the_call_tree_keeps_in_step(play):
    page = play(SHADOWING)
    press(page, "Calls")
    go_to(page, "Apply inner")
    expect(page.locator(".ek-current text:visible")).to_have_text(["E2", "(inner 5)"])
    expect(page.locator("svg text:visible", has_text="⇒")).to_have_count(0)
    press(page, "Next")
    expect(page.locator(".ek-dead text:visible")).to_have_text(["E2", "(inner 5) ⇒ 15"])


def test_markup_in_a_program_stays_text(play):
    nasty = "</script><img src=x onerror=alert(1)>"
    page = play(f'(define (|{nasty}| |<b>|) (display "😀{nasty}") |<b>|) (|{nasty}| "<u>")')
    page.get_by_label("every lookup").check()
    page.get_by_label("tables", exact=True).check()
    go_to(page, "Done")
    expect(page.locator(".ek-state")).to_contain_text(f"😀{nasty}")
    expect(page.locator("th", has_text=nasty)).to_be_visible()
    expect(page.locator("img, u")).to_have_count(0)


@pytest.mark.parametrize("scripts", [True, False])
def test_nbconverts_html_offline(browser, scripts):
    html, _ = HTMLExporter().from_notebook_node(nbformat.read(ROOT / "tests/stored/version-2.ipynb", 4))
    page = browser.new_page(java_script_enabled=scripts)
    page.route("**/*", lambda route: route.abort())
    page.set_content(html)
    if scripts:
        press(page, "Last")
        expect(page.locator(".ek-sentence")).to_contain_text("the value is 70")
        expect(page.locator(".envkernel-diagram svg")).to_be_visible()
    else:
        assert_is_drawn(page.locator(".envkernel-final-picture img").first)
        expect(page.get_by_text("steps in words")).to_be_visible()
    page.close()
