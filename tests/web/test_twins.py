"""What Python and JavaScript must each hold is the same in both."""

import re

import pytest

from envkernel.data.pretty import WITH_BODY
from envkernel.models.live.tables import Row, Table
from envkernel.views.marks import ROLES, Figure, Mark
from envkernel.views.player.stored import table_data
from envkernel.views.svg import svg_of
from envkernel.views.tables import table_html

from ..support import ROOT

STATIC = ROOT / "envkernel/extension/static"
NOT_IN_RECORDINGS = ("ending", "grid", "pen", "fine pen")
AT = {"rect": (5, 5, 40, 20, 3), "circle": (9, 9, 4), "line": (1, 2, 30, 2), "text": (4, 20)}
FORMS = {"box": "rect circle", "gap": "rect", "code": "rect", "letter": "rect", "tag": "rect", "repeat": "rect"}
FORMS |= dict.fromkeys(("branch", "rule", "wall", "glow", "cross"), "line")
FORMS |= {"wrong": "rect", "ring": "rect", "blot": "circle"}
MARKS = [
    Mark(form, role, AT[form], "words" * (form == "text"))
    for role in ROLES
    if role not in NOT_IN_RECORDINGS
    for form in FORMS.get(role, "text").split()
] + [
    Mark("arrow", kind, at)
    for kind in ("parent", "frame", "value", "code")
    for at in [(10, 10, 10, 60), (80, 10, 40, 10, 40, 16, 20, 16), (0, 50, 30, 50, 30, 0)]
]
LOOKS = """layer => [...layer.querySelectorAll("rect, circle, path:not(.ek-grip), text")].map((each) => {
    const look = getComputedStyle(each);
    const pen = look.stroke === "none" ? [] : ["stroke-width", "stroke-dasharray"];
    const type = each.tagName === "text" ? ["font-weight", "font-style", "font-size", "text-anchor"] : [];
    const place = ["x", "y", "width", "height", "rx", "cx", "cy", "r", "d"].map((name) => each.getAttribute(name));
    return [each.tagName, place.join(" "), ...["fill", "fill-opacity", "stroke", ...pen, ...type].map((name) => look.getPropertyValue(name))];
})"""
CELLS = """table => [table.caption.textContent, ...[...table.rows].map((row) => [
    ...[...row.cells].map((cell) => cell.textContent),
    getComputedStyle(row).backgroundColor !== "rgba(0, 0, 0, 0)",
    getComputedStyle(row.cells[0].firstElementChild ?? row.cells[0]).textDecorationLine,
])]"""


@pytest.fixture
def page(browser):
    """One that can import the extension's modules, and has the player's styles."""
    page = browser.new_page()
    page.route("**/*.*", lambda route: route.fulfill(path=STATIC / route.request.url.split("/", 3)[3]))
    page.route("http://localhost/", lambda route: route.fulfill(body="<!doctype html>", content_type="text/html"))
    page.goto("http://localhost/")
    for sheet in ("style", "panels"):
        page.add_style_tag(path=STATIC / f"player/{sheet}.css")
    yield page
    page.close()


def test_the_forms_that_have_a_body(page):
    assert dict(page.evaluate("import('/lab/scheme.js').then(module => [...module.WITH_BODY])")) == WITH_BODY


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("state", ["live", "dead", "caption"])
def test_marks_arrowheads_and_colours(page, state, theme):
    marks = [Mark("text", "plain", AT["text"], "words")] if state == "caption" else MARKS
    page.emulate_media(color_scheme=theme)
    page.evaluate(
        """async ([still, marks, state, isLight]) => {
            const { element } = await import("/player/marks.js");
            document.body.dataset.jpThemeLight = isLight;
            document.body.innerHTML = `${still}<div class="envkernel-view"><div class="ek-window"><svg><g class="ek-${state}">`;
            document.querySelector(`.ek-${state}`).append(...marks.map(element));
        }""",
        [svg_of(Figure(99, 99, 1, "", [(state, marks)])), [mark._asdict() for mark in marks], state, theme == "light"],
    )

    def looks(selector):
        found = page.locator(selector).evaluate(LOOKS)
        return [[tag, [round(float(n), 1) for n in re.findall(r"-?[\d.]+", at)], *rest] for tag, at, *rest in found]

    assert len(looks(f"g.{state}")) >= len(marks)
    assert looks(f"g.ek-{state}") == looks(f"g.{state}")


@pytest.mark.parametrize(
    "table",
    [
        Table("global", "", None, ()),
        Table("E1", "let", "global", (Row("x", "1"), Row("f", "#<procedure ()>", "E1")), hidden=1).as_new(),
        Table("E2", "f", "E1", (Row("x", "2", shadowed=True), Row("y", "3", note="was 2", is_marked=True)), 1200),
        Table(
            "E3", "let", "E1", (Row("t", "<b>", None, True, "from a macro", is_from_macro=True),), note="unreachable"
        ),
    ],
    ids=lambda table: table.name,
)
def test_tables(page, table):
    page.evaluate(
        """async ([still, data]) => {
            const { tableOf } = await import("/player/tables.js");
            document.body.innerHTML = `${still}<div class="envkernel-view">`;
            document.querySelector(".envkernel-view").append(tableOf(data));
        }""",
        [table_html(table), table_data(table)],
    )
    ours, theirs = (each.evaluate(CELLS) for each in page.locator("table").all())
    assert ours == theirs
