"""Python itself judges the pictures. ENVKERNEL_PROGRAMS says how many programs to try."""

import contextlib
import io
import itertools
import os
import sys

import pytest

from envkernel.data.source import Source
from envkernel.library.python.cells import PythonCell
from envkernel.models.python import PythonOptions, record_python
from envkernel.models.python.variables import UNREADABLE

from .programs import cells_of

PROGRAMS = int(os.environ.get("ENVKERNEL_PROGRAMS", 60))
INLINES = sys.version_info >= (3, 12)


def see(name, value):
    print(name, value)
    return value


def namespace():
    return {"__name__": "__main__", "see": see, "fresh": itertools.count(10).__next__}


def plain(text, world):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        PythonCell(Source("cell", text)).run(world)
    return output.getvalue()


def along_the_chain(recording, step, name):
    """As a learner would find it, with only the picture to go by."""
    frame = recording.steps[step].frame
    while frame is not None:
        item = recording.histories[frame].at(step)
        if name in dict(item.slots):
            return dict(item.slots)[name]
        frame = item.link
    return None


def judged(text, world, expected):
    """Gives how many names it has checked."""
    run = record_python(Source("cell", text), world, PythonOptions(100_000, quiet=True))
    recording = run.recording
    assert run.error is None and recording.output == expected
    assert recording.complete or (INLINES and UNREADABLE in recording.notes[0])
    printing = [index for index, step in enumerate(recording.steps) if step.sentence.endswith(") prints")]
    for step, line in zip(printing, expected.splitlines(), strict=recording.complete):
        name, value = line.split()
        assert along_the_chain(recording, step, name) == value, f"{name} at line {recording.steps[step].span.line}"
    return len(printing)


@pytest.mark.parametrize("part", range(4))
@pytest.mark.parametrize("records_both", [True, False], ids=["recorded", "after a plain cell"])
def test_each_name_is_found_where_python_finds_it(part, records_both):
    checked = 0
    for seed in range(part, PROGRAMS, 4):
        first, second = cells_of(seed)
        print(f"Seed {seed}")
        ours = namespace()
        theirs = namespace()
        try:
            expected = plain(first, theirs), plain(second, theirs)
        except (NameError, SystemError, TypeError):  # Python has faults of its own in comprehensions that it inlines.
            assert INLINES
            continue
        if records_both:
            checked += judged(first, ours, expected[0])
        else:
            plain(first, ours)
        checked += judged(second, ours, expected[1])
    print(f"{checked} names checked")
    assert checked > PROGRAMS
