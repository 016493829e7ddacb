"""The product's views beside the judge. `python -m tests.judge.checks 20000` tries so many programs."""

import random
import re
import sys
from collections import Counter

from envkernel.data.dialects import DEFAULT
from envkernel.data.printer import brief
from envkernel.data.source import Source
from envkernel.models.alternatives.comparison import compare
from envkernel.models.alternatives.derivation import derive
from envkernel.models.errors.report import Failure
from envkernel.models.live.tables import LARGE, all_tables
from envkernel.models.quizzes.blanks import ALIVE, FINISHED
from envkernel.models.quizzes.questions import make_quiz
from envkernel.models.recordings.calltree import CallTree
from envkernel.models.recordings.detail import CALLS
from envkernel.models.recordings.running import record
from envkernel.models.running.sandbox import sandboxed

from ..support import Cells, pending
from .data import BLANK, Procedure, home_of, is_a, label_of, reachable_frames, structure, text_of
from .evaluator import Judge, TooLong, shown_bindings
from .programs import PRELUDE, Programs

WITH_AMB = DEFAULT._replace(under=("sicp",))
HELPERS = ("box-type", "box", "box?", "unbox", "set-box!")
NOTE = r"(?:tail-)?((?:called|forced) from \w+(?:, delayed in \w+)?)?(?:, )?((?:returned|left by) .*?)?(?:, )?(?:unreachable)?"
KINDS = {"new frame": "Frame", "no frame changes": "Change"}


class Disagreement(AssertionError):
    """Its first argument says which view was false."""


def agree(view, ours, theirs):
    if ours != theirs:
        raise Disagreement(view, f"the product has {ours}", f"the judge has {theirs}")


def plain(text):
    """The judge neither numbers continuations nor words errors."""
    return re.sub(r"#<(continuation) \d+>|#<(error)\b.*", lambda found: f"#<{found[1] or found[2]}>", text)


def same_text(shown, whole):
    """A view may cut a value short."""
    shown = plain(shown)
    return whole.startswith(shown.split("…")[0]) if "…" in shown else shown == whole


def agree_on_text(view, shown, whole):
    agree(view, shown, shown if same_text(shown, whole) else whole)


def rows_of(table):
    return {
        f"{row.name} (from a macro)" if "from a macro" in row.note else row.name: row
        for row in table.bindings
        if row.name not in HELPERS
    }


def agree_on_rows(view, table, bindings, names, partial=False):
    rows = rows_of(table)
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
        table.name: (table.label, table.parent, {name: (plain(row.value), row.frame) for name, row in rows_of(table).items()})
        for table in all_tables(session.names, LARGE).frames
    }  # fmt: skip
    theirs = {frame: (frame.label, frame.parent, shown_bindings(frame)) for frame in state_of(judge)}
    agree("%frames", shapes(ours), shapes(theirs))


def state_of(judge):
    frames = reachable_frames([judge.globals, judge.choices])
    return {
        frame: {name: (value, structure(value), text_of(value)) for name, value in frame.names.items() if value is not BLANK}
        for frame in frames
    }  # fmt: skip


def change_note(old, new):
    (was, old_structure, old_text), (value, new_structure, new_text) = old, new
    is_same = (
        home_of(was) is home_of(value) if is_a("environment", was) and is_a("environment", value) else was == value
    )
    if is_same and old_structure == new_structure:
        return None
    if is_same and old_text[:24] == new_text[:24]:
        return "changed in place"
    is_procedure = isinstance(was, Procedure) or is_a("parameter", was) or is_a("continuation", was)
    return "was a procedure" if is_procedure else f"was {old_text[:24]}"


def check_changes(session, before, after):
    expected = Counter()
    for frame in after.keys() & before.keys():
        for name, new in after[frame].items():
            if note := change_note(before[frame][name], new) if name in before[frame] else "new":
                expected[frame.label, label_of(name), note] += 1
    changes = session.tracker.update()
    tables = changes.tables.frames if changes else ()
    marks = Counter(
        (table.label, name, plain(row.note.removesuffix(", from a macro").removesuffix("…")))
        for table in tables
        for name, row in rows_of(table).items()
        if row.is_marked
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


def check_recording(recording, steps, made, names, has_failed):
    coarse = [index for index, step in enumerate(recording.steps) if not step.fine][: -1 if has_failed else None]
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
                caller, ending = re.fullmatch(NOTE, table.note).groups("")
                agree("callers", caller, frame.note.format(*(names[each] for each in frame.callers)))
                agree_on_text("how a call ended", ending, step.endings[frame])


def check_call(line, frame):
    """An argument is shown as it was given, or else by its name and with its present value."""
    call, _, changed = line.partition("  at ")[0].partition(", where ")
    if frame is None:
        agree("a pending promise", call, "a promise being forced")
        return
    agree("a pending call's name", call[1:].split()[0].removesuffix(")"), frame.label.replace("lambda", "λ"))
    if all(type(value) is int for _, value in frame.given):
        present = dict(re.findall(r"(\w+) is now (\S+)", changed))
        words = [name if str(name) in present else str(value) for name, value in frame.given]
        agree("a pending call's arguments", call[1:-1].split()[1:], list(map(str, words)))
        now = {str(name): text_of(frame.names[name]) for name, _ in frame.given if str(name) in present}
        agree("a pending call's present values", present, now)


def check_report(report, fault):
    if not any(line.startswith("…") for line in report.calls):
        agree("the number of pending calls", (len(report.calls), report.calls), (len(fault.calls), report.calls))
        for line, frame in zip(report.calls, fault.calls, strict=True):
            check_call(line, frame)
    tables = report.chain.frames if report.chain else ()
    if tables and report.chain.note:
        return
    frames = list(fault.chain) if len(fault.chain) > 1 else []
    agree("a report's frames", [table.label for table in tables], [frame.label for frame in frames])
    for table, frame in zip(tables, frames, strict=True):
        for name, row in rows_of(table).items():
            agree_on_text("a report's bindings", row.value, fault.chain[frame][name][0])
        agree(
            "a report's names",
            len(table.bindings) + table.hidden,
            len(fault.chain[frame]) + len(HELPERS) * (not frame.parent),
        )


def check_quiz(recording, names, last, result):
    frames, quiz = {name: frame for frame, name in names.items()}, make_quiz(recording, has_failed=result is None)
    for question in quiz.frames:
        frame = frames[question.frame]
        for blank in question.rows:
            if blank.kind == "parent":
                answer = names[frame.parent]
            elif blank.kind == "fate":
                answer = ALIVE if frame in last.reachable else FINISHED
            elif blank.label in HELPERS:
                continue
            else:
                text, home = last.bindings[frame][blank.label]
                answer = f"procedure made in {names[home]}" if home else text
                if re.search("continuation|environment|error", text):
                    continue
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
    session.runtime.globals.speak(WITH_AMB)
    session.run(session.read(Source("prelude", PRELUDE)))
    session.tracker.update()
    return session


def tally_of(calls):
    return len(calls), max((depth for *_, depth in calls), default=0)


def check_calls(recording, calls, endings, names):
    tree, drawn = CallTree(recording), {}
    for waiter, chains in [(None, tree.roots), *((node.name, node.children) for node in tree.nodes)]:
        for chain in chains:
            for before, node in zip([None, *chain], chain, strict=False):
                if node.name:
                    drawn[node.name] = (before.name or before.call.split()[-1], True) if before else (waiter, False)
    if len(drawn) == len(calls) or "not shown" not in tree.caption:
        agree("the call tree", drawn, {names[frame]: (names.get(outer), is_tail) for frame, outer, is_tail, _ in calls})
    frames = {names[frame]: frame for frame, *_ in calls}
    for node in tree.nodes:
        if node.name:
            agree_on_text("how a call ended", node.ending.note if node.ending else "", endings[frames[node.name]])
    agree("the counts", tuple(recording.tally), tally_of(calls))


def check_counts(session, forms, dynamic, calls):
    """Past the limit of a recording they must stay exact."""
    with sandboxed(session, 1000):
        recording = record(session, forms, 4, dynamic, detail=CALLS).recording
    agree("the counts of a shortened tree", tuple(recording.tally), tally_of(calls))


def check_plain_run(session, judge, cell, dynamic, before, result):
    try:
        agree("the result", plain(brief(session.run(session.read(Source("cell", cell)), dynamic), 400)), result)
    except Failure as failure:
        agree("an internal error", repr(failure.__cause__), "None")
        agree("the result", (None, failure.report.message), (result, failure.report.message))
        check_report(failure.report, judge.fault)
    check_changes(session, before, state_of(judge))
    check_tables(session, judge)


def check_program(cells, dynamic, trials=True):
    """Each cell is run plainly in one session and recorded in another. Counts the steps compared, by their kinds."""
    judge = Judge()
    compiled = new_session()
    compiled.runtime.compile_after = 1
    recorded = new_session()
    names = {judge.globals: "global"}
    compared = Counter()
    for cell in cells:
        before = state_of(judge)
        old = len(judge.frames)
        try:
            steps, result = judge.run(cell, dynamic)
        except (TooLong, RecursionError):
            break
        check_plain_run(compiled, judge, cell, dynamic, before, result)
        forms = recorded.read(Source("cell", cell))
        check_counts(recorded, forms, dynamic, judge.calls)
        if trials and cell is cells[1]:
            check_trials(recorded, forms)
        recording, _, failure = record(recorded, forms, dynamic=dynamic)
        names = {frame: name for frame, name in names.items() if frame in before}
        check_recording(recording, steps, judge.frames[old:], names, has_failed=bool(failure))
        if failure:
            check_report(failure.report, judge.fault)
        check_calls(recording, judge.calls, steps[-1].endings, names)
        check_quiz(recording, names, steps[-1], result)
        if not state_of(judge).keys() <= names.keys():  # An after thunk has made a frame that no recording names.
            break
        compared.update([step.kind for step in steps] + ["Error"] * bool(failure))
    return compared


if __name__ == "__main__":
    found = Counter()
    total = Counter()
    for seed in range(*map(int, sys.argv[1:])):
        try:
            total += check_program(Programs(random.Random(seed)).cells(), dynamic=seed % 2 == 1)
        except Exception as fault:
            found[fault.args[0] if isinstance(fault, Disagreement) else type(fault).__name__] += 1
            print(f"seed {seed}:", *(str(each)[:300] for each in fault.args), sep="\n  ", flush=True)
    print(f"{total.total():,} steps agreed: {dict(total)}")
    print(f"Programs with a false view: {dict(found) or 'none'}")
