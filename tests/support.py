"""Helpers that the tests share."""

import math
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from envkernel import Interpreter, SchemeError
from envkernel.data.source import Source
from envkernel.jupyter.widgets import WidgetMaker
from envkernel.models.recordings.running import record
from envkernel.notebook.notebook import Notebook
from envkernel.views.messages import report_lines
from envkernel.views.player import MIME_TYPE, unpacked

ROOT = Path(__file__).parent.parent
ENGINES = {"machine": math.inf, "compiled": 0}
COUNTER = """
(define (make-counter)
  (let ((count 0))
    (lambda () (set! count (+ count 1)) count)))
"""
WITHDRAW = """
(define (make-withdraw balance)
  (lambda (amount)
    (set! balance (- balance amount))
    balance))
"""


def interpreter(engine="compiled", **options):
    """With "compiled", every lambda is compiled at its first call."""
    made = Interpreter(**options)
    made._session.runtime.compile_after = ENGINES[engine]
    return made


def error_of(scheme, source):
    with pytest.raises(SchemeError) as caught:
        scheme.run(source)
    assert caught.value.__cause__ is None, repr(caught.value.__cause__)
    return caught.value


def table(text):
    """Lines of `program => expected` as test parameters. An indented line continues the one before."""
    rows = text.strip("\n").replace("\n ", "\0 ").splitlines()
    pairs = [row.replace("\0", "\n").rsplit(" => ", 1) for row in rows if row and not row.startswith(";")]
    return [pytest.param(program, expected.strip(), id=" ".join(program.split())[:70]) for program, expected in pairs]


def needs(found, what):
    """Skip without a tool, except in CI, which must have it."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return found


def recorded(cells, source, **options):
    session = cells.notebook.session
    return record(session, session.read(Source("cell", source)), **options).recording


def pending(recording, step):
    """The names of the frames whose calls are pending, innermost first."""
    names, calls = [], recording.steps[step].calls
    while calls:
        names.append(recording.names[calls.frame])
        calls = calls.outer
    return names


class ManualTicks:
    needs_loops = False
    memory = 1

    def during(self, function, tick):
        self._tick = tick
        return function()

    def tick(self, *_):
        if error := self._tick(self.memory):
            raise error


class Shown(NamedTuple):
    result: str | None
    printed: str
    views: list
    error: str | None

    @property
    def text(self):
        return "\n".join(view["text/plain"] for view in self.views)

    @property
    def recording(self):
        [data] = [view[MIME_TYPE] for view in self.views if MIME_TYPE in view]
        return unpacked(data)

    @property
    def html(self):
        return "\n".join(view.get("text/html", "") for view in self.views)


class Cells:
    """A notebook without a kernel process around it."""

    def __init__(self):
        self.notebook = Notebook(self, WidgetMaker())
        self.count = 0
        self.messages = []

    def publish(self, kind, content):
        self.messages.append((kind, content))

    def can_ask(self):
        return False

    def text_is_waiting(self):
        pass

    def flush_text(self):
        waiting = self.notebook.outlet.waiting
        self.publish("stream", "".join(waiting.popleft()[1] for _ in range(len(waiting))))

    def attempt(self, code):
        self.count += 1
        self.messages = []
        report = self.notebook.execute(code, self.count, f"cell {self.count}")
        if report:
            self.notebook.show_error(report)
        self.notebook.show_changes()
        self.flush_text()
        results = [content["data"]["text/plain"] for kind, content in self.messages if kind == "execute_result"]
        return Shown(
            results[0] if results else None,
            "".join(content for kind, content in self.messages if kind == "stream"),
            [content["data"] for kind, content in self.messages if kind == "display_data"],
            "\n".join(report_lines(report)) if report else None,
        )

    def __call__(self, code):
        shown = self.attempt(code)
        assert shown.error is None, shown.error
        return shown
