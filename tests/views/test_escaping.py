"""Users' text stays text in every view."""

import base64
import re
import xml.etree.ElementTree as ElementTree
from html.parser import HTMLParser

import pytest

NASTY = "<x-bad a='\">$a$&amp;"
SETUP = f"""(define |{NASTY}| "{NASTY.replace('"', chr(92) + '"')}\\x1b;\\x0;")
(define (|f{NASTY}| |p{NASTY}|) (display "<x-bad>\x1b") (lambda () '|{NASTY}|)) (define g (|f{NASTY}| |{NASTY}|))"""
CALL = f"(|f{NASTY}| |{NASTY}|)"
VIEWS = [
    "%frames",
    "%frames g",
    f"%lookup |{NASTY}| in g",
    "%diagram",
    "g",
    f"%growth {CALL} for |n{NASTY}| from 1 to 2",
    f"(check {CALL} 1)",
    f"(set! |{NASTY}| '|<x-bad>|)",
]
VIEWS += [f"%%{magic}\n{CALL}" for magic in ("diagram", "step", "calls", "quiz", "substitute", "derive", "compare")]


class Reading(HTMLParser):
    """Collects the tags, the text, and the text that MathJax would look at."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.prose, self.images, self.inside = set(), "", [], [], 0
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.inside += tag in ("code", "pre", "script")
        self.images += [base64.b64decode(value.split(",")[1]) for name, value in attributes if name == "src"]

    def handle_endtag(self, tag):
        self.inside -= tag in ("code", "pre", "script")

    def handle_data(self, data):
        self.text += data
        self.prose += [data] * (not self.inside)


def assert_is_only_text(html):
    reading = Reading(html)
    assert "x-bad" not in reading.tags
    assert not [text for text in reading.prose if re.search(r"\$.*\$", text)]
    assert not re.search("[\0\x1b]", html)
    for image in reading.images:
        root = ElementTree.fromstring(image)
        assert not [each for each in root.iter() if "x-bad" in each.tag]
        reading.text += "".join(root.itertext())
    return reading.text


@pytest.mark.parametrize("view", VIEWS)
def test_view(cells, view):
    cells(SETUP)
    shown = cells(view)
    assert "<x-bad" in assert_is_only_text(shown.html)
    assert "\x1b" not in shown.text


def test_the_quiz(cells):
    cells(SETUP)
    cells(f"%%quiz\n{CALL}")
    [quiz] = cells.notebook.widgets
    for field in quiz.fields:
        field.entry.value = field.blank.answer if field.blank.choices else NASTY
    quiz.reveal()
    quiz.explanation.show_step(3)
    todo = [quiz.root]
    for widget in todo:
        todo += getattr(widget, "children", ())
    shown = [widget.value for widget in todo if type(widget).__name__ == "HTML"]
    pictures = [each["data"]["text/html"] for widget in todo for each in getattr(widget, "outputs", ())]
    assert_is_only_text("".join(pictures))
    assert NASTY in assert_is_only_text("".join(shown[1:]))  # The first is a fixed style sheet.
