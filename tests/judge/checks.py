"""The product's views beside the judge. `python -m tests.judge.checks 20000` tries so many programs."""

import random
import re
import sys
from collections import Counter

from envkernel.data.source import Source
from envkernel.models.alternatives.comparison import compare
from envkernel.models.alternatives.derivation import derive
from envkernel.models.errors.report import Failure
from envkernel.models.live.tables import LARGE, all_tables
from envkernel.models.quizzes.blanks import ALIVE, FINISHED
from envkernel.models.quizzes.questions import make_quiz
from envkernel.models.recordings.calltree import CallTree
from envkernel.models.recordings.recorder import record
from envkernel.models.running.sandbox import sandboxed

from ..support import Cells, pending
from .data import BLANK, Procedure, reachable_frames
from .evaluator import Judge, TooLong, shown_bindings
from .programs import PRELUDE, Programs

HELPERS = ("box-type", "box", "box?", "unbox", "set-box!")
KINDS = {"new frame": "Frame", "no frame changes": "Change"}


class Disagreement(AssertionError):
    """Its first argument says which view was false."""


def agree(view, ours, theirs):
    if ours != theirs:
        raise Disagreement(view, f"the product has {ours}", f"the judge has {theirs}")


def same_text(shown, whole):
    """A view may cut a value short."""
    return whole.startswith(shown.split("…")[0]) if "…" in shown else shown == whole


def agree_on_rows(view, table, bindings, names, partial=False):
    rows = {row.name: row for row in table.bindings if row.name not in HELPERS}
    agree(f"{view}: names", rows.keys(), rows.keys() & bindings.keys() if partial else bindings.keys())
    for name, row in rows.items():
        text, home = bindings[name]
        agree(
            f"{view}: values",
            (row.value, row.frame),
            (row.value if same_text(row.value, text) else text, names.get(home)),
        )


def shapes(frames):
    """Frames without their names: each is described by its contents, and by those of the frames that it points to."""
    colours = dict.fromkeys(frames, 0)
    for _ in range(4):
        colours = {
            key: hash((label, colours.get(parent), tuple((name, text[:200], colours.get(home)) for name, (text, home) in sorted(rows.items()))))
            for key, (label, parent, rows) in frames.items()
        }  # fmt: skip
    return Counter((frames[key][0], colour) for key, colour in colours.items())


def check_tables(session, judge):
    ours = {
        table.name: (table.label, table.parent, {row.name: (row.value, row.frame) for row in table.bindings if row.name not in HELPERS})
        for table in all_tables(session.names, LARGE).frames
    }  # fmt: skip
    theirs = {frame: (frame.label, frame.parent, shown_bindings(frame)) for frame in reachable_frames([judge.globals])}
    agree("%frames", shapes(ours), shapes(theirs))


def state_of(judge):
    frames = reachable_frames([judge.globals])
    return {frame: (dict(frame.names), shown_bindings(frame)) for frame in frames}


def check_changes(session, before, after):
    expected = Counter()
    for frame in after.keys() & before.keys():
        (old, old_texts), (new, new_texts) = before[frame], after[frame]
        for name in new_texts:
            if old.get(name, BLANK) is BLANK:
                expected[frame.label, name, "new"] += 1
            elif old[name] != new[name] or old_texts[name][0][:24] != new_texts[name][0][:24]:
                was = "a procedure" if isinstance(old[name], Procedure) or name[0] == "r" else old_texts[name][0]
                expected[frame.label, name, f"was {was[:24]}"] += 1
    changes = session.tracker.update()
    tables = changes.tables.frames if changes else ()
    marks = Counter(
        (table.label, row.name, row.note.removesuffix("…")) for table in tables for row in table.bindings if row.note
    )
    made = Counter(frame.label for frame in after.keys() - before.keys())
    if changes and changes.tables.note:  # It says that it left frames out.
        agree("the change line", marks - expected, Counter())
    else:
        agree(
            "the change line",
            (marks, Counter(table.label for table in tables if table.note == "new")),
            (expected, made),
        )


def kind_of(sentence):
    return next((kind for words, kind in KINDS.items() if words in sentence), re.match(r"\w+", sentence)[0])


def check_recording(recording, steps, made, names):
    coarse = [
        index for index, step in enumerate(recording.steps) if not step.fine and kind_of(step.sentence) != "Error"
    ]
    agree("steps", [kind_of(recording.steps[index].sentence) for index in coarse], [step.kind for step in steps])
    names.update(zip(made, (recording.names[number] for number in recording.origins), strict=True))
    frames = {name: frame for frame, name in names.items()}
    for index, step in zip(coarse, steps, strict=True):
        agree("the current frame", recording.names[recording.steps[index].frame], names[step.current])
        agree(
            "pending calls",
            pending(recording, index),
            [names[each] for each in step.pending],
        )
        tables = recording.tables(list(recording.names), index).frames
        agree("frames", {frames[table.name] for table in tables} & {*made}, step.bindings.keys() & made)
        for table in tables:
            frame = frames[table.name]
            agree("parents", (table.label, table.parent), (frame.label, names.get(frame.parent)))
            agree_on_rows("steps", table, step.bindings[frame], names, partial=frame.parent is None)
            agree(
                "what is reachable",
                (table.name, "unreachable" not in table.note),
                (table.name, frame in step.reachable),
            )
            if frame in made:
                caller = re.sub(r"^tail-|(, |^)(returned .*|unreachable)", "", table.note)
                agree("callers", caller, frame.note.format(*(names[each] for each in frame.callers)))


def check_quiz(recording, names, reachable, result):
    frames, quiz = {name: frame for frame, name in names.items()}, make_quiz(recording, has_failed=result is None)
    for question in quiz.frames:
        frame = frames[question.frame]
        for blank in question.rows:
            if blank.kind == "parent":
                answer = names[frame.parent]
            elif blank.kind == "fate":
                answer = ALIVE if frame in reachable else FINISHED
            elif blank.label in HELPERS:
                continue
            else:
                text, home = shown_bindings(frame)[blank.label]
                answer = f"procedure made in {names[home]}" if home else text
            if blank.is_given:
                agree("what the quiz gives", blank.answer, blank.answer if same_text(blank.answer, answer) else answer)
            else:
                agree("the quiz's key", (blank.answer, blank.mark(answer)[0]), (answer, True))
    if quiz.value and not quiz.value.choices:
        agree("the quiz's value", quiz.value.answer, result)


def check_trials(session, forms):
    """That the program then runs as the judge says shows that they left nothing hidden behind either."""
    before = all_tables(session.names, LARGE)
    for trial in (compare, derive):
        try:
            trial(session, forms, 150)
        except Failure as failure:
            assert failure.is_outcome, failure.__cause__
    agree("the state after a trial run", all_tables(session.names, LARGE), before)


def new_session():
    session = Cells().notebook.session
    session.run(session.read(Source("prelude", PRELUDE)))
    session.tracker.update()
    return session


def tally_of(calls):
    return len(calls), max((depth for *_, depth in calls), default=0)


def check_calls(recording, calls, names):
    tree, drawn = CallTree(recording), {}
    for waiter, chains in [(None, tree.roots), *((node.name, node.children) for node in tree.nodes)]:
        for chain in chains:
            for before, node in zip([None, *chain], chain, strict=False):
                drawn[node.name] = (before.name, True) if before else (waiter, False)
    if "" not in drawn:
        agree("the call tree", drawn, {names[frame]: (names.get(outer), is_tail) for frame, outer, is_tail, _ in calls})
    agree("the counts", tuple(recording.tally), tally_of(calls))


def check_counts(session, forms, dynamic, calls):
    """Past the limit of a recording they must stay exact."""
    with sandboxed(session, 1000):
        recording = record(session, forms, 4, dynamic, calls_only=True).recording
    agree("the counts of a shortened tree", tuple(recording.tally), tally_of(calls))


def check_program(cells, dynamic, trials=True):
    """Each cell is run plainly in one session and recorded in another. Gives the number of steps compared."""
    judge, plain, recorded, compared = Judge(), new_session(), new_session(), 0
    plain.runtime.compile_after, names = 1, {judge.globals: "global"}
    for cell in cells:
        before, old = state_of(judge), len(judge.frames)
        try:
            steps, result = judge.run(cell, dynamic)
        except (TooLong, RecursionError):
            break
        try:
            ours = str(plain.run(plain.read(Source("cell", cell)), dynamic))
        except Failure as failure:
            assert failure.is_outcome, failure.__cause__
            ours = None
        agree("the result", ours, result)
        check_changes(plain, before, state_of(judge))
        check_tables(plain, judge)
        forms = recorded.read(Source("cell", cell))
        check_counts(recorded, forms, dynamic, judge.calls)
        if trials and cell is cells[1]:
            check_trials(recorded, forms)
        recording = record(recorded, forms, dynamic=dynamic).recording
        names = {frame: name for frame, name in names.items() if frame in before}
        check_recording(recording, steps, judge.frames[old:], names)
        check_calls(recording, judge.calls, names)
        check_quiz(recording, names, steps[-1].reachable, result)
        compared += len(steps)
    return compared


if __name__ == "__main__":
    found, total = Counter(), 0
    for seed in range(int(sys.argv[1])):
        try:
            total += check_program(Programs(random.Random(seed)).cells(), dynamic=seed % 2 == 1)
        except Disagreement as fault:
            found[fault.args[0]] += 1
            if found[fault.args[0]] <= 2:
                print(f"seed {seed}:", *fault.args, sep="\n  ", flush=True)
    print(f"{total:,} steps agreed. Programs with a false view: {dict(found) or 'none'}")
