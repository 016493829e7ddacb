"""The stepper on a small screen: what it keeps in sight, what a step shows, and its use without a mouse."""

import pytest
from playwright.sync_api import expect

from ..support import WITHDRAW
from .browser import assert_axe_finds_nothing, go_to, lit, press

BANK = """
(define (make-account balance)
  (define (withdraw amount)
    (set! balance (- balance amount))
    balance)
  (define (deposit amount)
    (set! balance (+ balance amount))
    balance)
  (define (dispatch m)
    (cond ((eq? m 'withdraw) withdraw)
          ((eq? m 'deposit) deposit)))
  dispatch)
(define peter (make-account 100))
(define paul (make-account 50))
(define (transfer from to amount)
  ((from 'withdraw) amount)
  ((to 'deposit) amount))
(transfer peter paul 10)
(transfer paul peter 25)
(transfer peter paul 5)
"""
FACTORIAL = "(define (factorial n) (if (= n 1) 1 (* n (factorial (- n 1))))) (factorial {})"
# For each step, whether the current frame is in the window at a legible size, and the stepper's height.
WALK = """async () => {
    const count = document.querySelector(".ek-count");
    const found = [];
    for (let before; before !== count.textContent; document.querySelector(".ek-controls").children[2].click()) {
        before = count.textContent;
        await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
        const room = document.querySelector(".ek-window").getBoundingClientRect();
        const words = [...document.querySelectorAll(".ek-window:not([hidden]) .ek-current text")];
        const inside = words.map((word) => {
            const { left, top, right, bottom } = word.getBoundingClientRect();
            const isIn = left >= room.left && top >= room.top && right <= room.right && bottom <= room.bottom;
            return isIn && 12 * word.getScreenCTM().a >= 11;
        });
        const isSeen = words[0].textContent === "global" ? inside.includes(true) : !inside.includes(false);
        found.push([isSeen, document.querySelector(".envkernel-stepper").offsetHeight]);
    }
    return found;
}"""


def sentence(page):
    return page.locator(".ek-sentence")


def width_of(page):
    return page.locator(".ek-window > svg").first.bounding_box()["width"]


@pytest.mark.parametrize("code", [BANK, FACTORIAL.format(40)], ids=["objects", "deep"])
def test_every_step_is_seen_on_one_screen(play, code):
    steps = play(code).evaluate(WALK)
    assert len(steps) > 30
    assert [index for index, (is_seen, _) in enumerate(steps) if not is_seen] == []
    assert max(height for _, height in steps) <= 640


def test_a_small_program_takes_less_room(play):
    assert max(height for _, height in play("(define x 1) (+ x 1)").evaluate(WALK)) < 320


def test_on_a_phone_the_parts_stack(play, page):
    page.set_viewport_size({"width": 390, "height": 800})
    assert all(is_seen for is_seen, _ in play(BANK).evaluate(WALK))
    code = page.locator(".ek-source").bounding_box()
    picture = page.locator(".ek-window").first.bounding_box()
    assert abs(code["x"] - picture["x"]) < 10
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_change_shows_the_old_value_and_a_lookup_its_path(play):
    page = play(WITHDRAW + "(define w (make-withdraw 100)) (w 30)")
    page.get_by_label("every lookup").check()
    go_to(page, "Look up balance")
    expect(lit(page).locator(".ek-box")).to_have_count(2)
    expect(lit(page).filter(has=page.locator(".ek-band"))).to_have_text(["balance: 100"])
    go_to(page, "Set balance")
    expect(page.locator("g[data-changed]:not(.ek-gone)")).to_have_text(["balance: 70"])
    expect(page.locator(".ek-was").first).to_have_text("was 100")


def test_a_changed_binding_is_in_sight_however_far_the_current_frame_is(play):
    page = play(BANK + "(transfer peter paul 1)" * 3)
    for _ in range(12):
        press(page, "Next")
        go_to(page, "Set balance")
        expect(page.locator("g[data-changed]:not(.ek-gone) text").first).to_be_in_viewport(ratio=0.95)
        expect(page.locator(".ek-window .ek-current text").first).to_be_in_viewport(ratio=0.95)


def test_each_pending_call_says_what_it_waits_to_do(play):
    page = play(FACTORIAL.format(3))
    go_to(page, "new frame E3")
    expect(page.locator(".ek-calls b")).to_have_text(["", "(* 2 □)", "(* 3 □)"])


def test_clicks_run_to_a_line_and_to_a_change(play):
    page = play(BANK)
    page.locator(".ek-line", has_text="(set! balance (+").click()
    expect(sentence(page)).to_contain_text("60")
    page.locator("svg text:visible", has_text="balance: 60").click()
    expect(page.locator("g[data-changed]:not(.ek-gone)")).to_have_text(["balance: 35"])


def test_the_window_pans_zooms_and_shows_the_whole(play):
    page = play(BANK)
    window = page.locator(".ek-window").first.bounding_box()
    picture = page.locator(".ek-window > svg").first
    press(page, "Fit")
    assert width_of(page) <= window["width"] + 1
    press(page, "Fit")
    legible = width_of(page)
    assert legible > window["width"]
    page.mouse.move(window["x"] + 300, window["y"] + 200)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -50)
    page.keyboard.up("Control")
    page.wait_for_function(f"document.querySelector('.ek-window > svg').getBoundingClientRect().width > {legible + 9}")
    before = picture.bounding_box()["x"]
    page.mouse.down()
    page.mouse.move(window["x"] + 330, window["y"] + 200)
    page.mouse.up()
    assert picture.bounding_box()["x"] == pytest.approx(before + 30, abs=1)
    press(page, "Full screen")
    page.wait_for_function("document.fullscreenElement?.matches('.envkernel-stepper')")


def test_the_keys_do_all_that_the_mouse_does(play):
    page = play(BANK)
    page.locator(".ek-source").focus()
    for key in ["ArrowDown", "ArrowDown", "Enter"]:
        page.keyboard.press(key)
    expect(page.locator(".ek-was").first).to_have_text("was 100")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".ek-status:visible")).to_contain_text("Pinned. balance means the binding in E1")
    page.locator(".ek-window").first.focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".ek-status:visible")).to_contain_text("global")
    before = width_of(page)
    page.keyboard.press("+")
    assert width_of(page) > 1.2 * before
    page.keyboard.press("End")
    expect(sentence(page)).to_contain_text("Done")
    expect(page.locator(".ek-window").first).to_be_focused()


def test_finished_calls_are_folded_and_the_card_opens(page, cells):
    output = cells("%%diagram\n" + BANK + "(transfer peter paul 1)\n" * 5)
    assert output.text.count("dispatch") >= 10
    page.set_content(output.html)
    page.locator(".envkernel-diagram text", has_text="dispatch ×").last.click()
    expect(page.locator(".ek-opened")).to_be_focused()
    expect(page.locator(".ek-opened caption").first).to_contain_text("dispatch")
    page.keyboard.press("Escape")
    expect(page.locator(".ek-opened")).to_have_count(0)
    expect(page.locator(".ek-window")).to_be_focused()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing(play, page, theme):
    page.emulate_media(color_scheme=theme)
    play(BANK + '(display "done")')
    go_to(page, "Set balance")
    for view in (page.get_by_role("button", name="Calls"), page.get_by_label("tables", exact=True), None):
        assert_axe_finds_nothing(page, ".envkernel-stepper")
        if view:
            view.click()
