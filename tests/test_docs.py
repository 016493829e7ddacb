"""The manual's examples run, and what it lists is complete."""

import dataclasses
import doctest
import re
import textwrap

import pytest

from envkernel import Limits
from envkernel.notebook.magics import MAGICS

from . import reference
from .support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return [textwrap.dedent(code) for code in re.findall(rf"```{language}\n(.*?) *```", page.read_text("utf-8"), re.S)]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "scheme")], ids=lambda page: page.name)
def test_scheme_examples(cells, page):
    """`; => x` gives a block's result, and `; shows x` something that it displays."""
    for code in blocks(page, "scheme"):
        shown = cells(code)
        assert re.findall(r"^; => (.*)", code, re.M) in ([], [shown.result])
        assert [text for text in re.findall(r"^; shows (.*)", code, re.M) if text not in shown.text] == []


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "python")), {}, page.name, None, 0)
    result = doctest.DocTestRunner().run(examples)
    assert (result.failed, result.attempted > 0) == (0, True)


def test_links_lead_somewhere():
    links = [
        (page, link) for page in PAGES for link in re.findall(r'(?:\]\(|src=")([\w./-]+)', page.read_text("utf-8"))
    ]
    assert [link for page, link in links if not (page.parent / link).exists()] == []
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= {link for _, link in links}


def test_the_reference_is_fresh():
    assert reference.PAGE.read_text("utf-8") == reference.text(), "run python -m tests.reference"


def test_the_readmes_diagram_is_its_examples(cells):
    drawn = cells(blocks(PAGES[0], "scheme")[0]).views[0]["image/svg+xml"]
    assert (ROOT / "docs/images/diagram.svg").read_text("utf-8") == drawn, "save the example's picture there again"


def test_every_magic_flag_and_limit_is_described():
    magics, limits = ((ROOT / "docs" / name).read_text("utf-8") for name in ("magics.md", "limits.md"))
    flags = [flag.name for magic in MAGICS.values() if magic.name != "%limits" for flag in magic.flags]
    assert [name for name in [*MAGICS, *flags] if name not in magics] == []
    assert [
        each.name for each in dataclasses.fields(Limits) if f"| `{each.name}` | {each.default:,} |" not in limits
    ] == []
