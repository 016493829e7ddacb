"""The data that the player is given."""

import json
import random

import pytest

from envkernel.data.source import Source
from envkernel.models.recordings.detail import SEARCHES
from envkernel.models.recordings.running import record
from envkernel.views.diagram import Diagram
from envkernel.views.player import stored, unpacked
from envkernel.views.player.stored import table_data

from ..judge.checks import new_session
from ..judge.programs import Programs
from ..support import WITHDRAW, pending


@pytest.mark.parametrize("seed", range(25))
def test_each_step_has_the_recordings_tables_calls_and_code(seed):
    session = new_session()
    for cell in Programs(random.Random(seed)).cells():
        recording = record(session, session.read(Source("cell", cell)), limit=60, detail=SEARCHES).recording
        data = unpacked(stored(Diagram(recording, None)))
        for index, (step, row) in enumerate(zip(recording.steps, data["steps"], strict=True)):
            _, _, frame, call, printed, source, start, end, *touch = row
            assert (frame, printed) == (step.frame, step.printed)
            assert [data["touches"][each] for each in touch] == ([list(step.touch[:4])] if step.touch else [])
            assert step.span is None or data["sources"][source]["text"][start:end] == step.span.text
            calls = []
            while call >= 0:
                frame, call, *_ = data["calls"][call]
                calls.append(data["frames"][str(frame)]["name"])
            assert calls == pending(recording, index)
            for frame in recording.chain(step.frame, index, 8):
                table = [table for since, table in data["frames"][str(frame)]["tables"] if since <= index][-1]
                assert table == table_data(recording.table(frame, index))
        scopes = {mention.span: mention.scope for mention in recording.mentions}
        for lookup in recording.lookups:
            if lookup.span in scopes:
                assert scopes[lookup.span] == recording.histories[lookup.holder].versions[0].scope


def test_each_name_belongs_to_the_form_that_binds_it(cells):
    data = cells("%%step\n(define (f x) (define y 'x) (let ((x x)) (set! y x))) (f 1)").recording
    frames = {frame["scope"]: frame["name"] for frame in data["frames"].values()}
    found = [f"{name} {frames[scope]}" for _, _, name, scope in data["sources"][0]["names"]]
    assert found == ["f global", "x E1", "y E1", "x E2", "x E1", "y E1", "x E2", "f global"]


def test_a_notebook_grows_little(cells):
    small = cells(f"%%step\n{WITHDRAW} (define w (make-withdraw 9)) (w 1) (w 2)")
    large = cells("%%step\n(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 14)")
    for shown, steps, most in [(small, 10, 100_000), (large, 1000, 1_000_000)]:
        assert sum(not step[1] for step in shown.recording["steps"]) > steps
        assert len(json.dumps(shown.views)) < most


def test_the_panel_marks_changes_with_the_hooks_off(cells):
    cells("%frames --auto off\n(define a 1) (define b 1)")
    for code in ("(set! a 2)", "(set! b 3)"):
        cells.notebook.frames_for_panel({})
        assert cells(code).views == []
    [table] = cells.notebook.frames_for_panel({"of": ["not a name"]})["tables"]
    assert [row["note"] for row in table["bindings"]] == ["", "was 1"]
