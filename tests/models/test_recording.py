"""Recordings: the frames of the book's situations, and the state at each step."""

import tracemalloc

import pytest

from envkernel.models.recordings.expressions import ExpressionRecorder
from envkernel.models.recordings.recorder import Recorder

from ..gallery import PROGRAMS
from ..programs import Generator
from ..support import WITHDRAW, Cells, pending, recorded


def frames(recording):
    """Each frame made: its name, call and parent, and whether it is dead at the end."""
    tables = [recording.table(number, recording.last) for number in recording.origins]
    rows = zip(tables, recording.origins.values(), strict=True)
    return [(table.name, origin.call, table.parent, "unreachable" in table.note) for table, origin in rows]


def coarse(recording):
    return [(index, step.sentence) for index, step in enumerate(recording.steps) if not step.fine]


def test_nested_calls_all_hang_from_global(cells):
    recording = recorded(cells, PROGRAMS["nested calls"])
    calls = ["(f 5)", "(sum-of-squares 6 10)", "(square 6)", "(square 10)"]
    assert frames(recording) == [(f"E{n}", call, "global", True) for n, call in enumerate(calls, 1)]
    assert [recording.frame_notes(number, recording.last) for number in recording.origins][1:3] == [
        ["tail-called from E1", "returned 136"],
        ["called from E2", "returned 36"],
    ]


def test_two_withdrawers_have_a_frame_each(cells):
    assert frames(recorded(cells, PROGRAMS["two withdrawers"])) == [
        ("E1", "(make-withdraw 100)", "global", False),
        ("E2", "(make-withdraw 100)", "global", False),
        ("E3", "(w1 50)", "E1", True),
    ]


def test_internal_procedures_hang_from_the_frame_that_defined_them(cells):
    assert [parent for _, _, parent, _ in frames(recorded(cells, PROGRAMS["internal definitions"]))] == ["global"] + [
        "E1"
    ] * 5


def test_sharing_and_cycles_are_one_item_each(cells):
    recording = recorded(cells, PROGRAMS["shared lists"] + PROGRAMS["circular lists"])

    def parts(number):
        return [slot for _, slot in recording.item(number, recording.last).slots]

    x, z1, z2, r, s, t = parts(0)
    assert parts(z1) == [x, x]
    assert len({x, *parts(z2)}) == 3
    assert (parts(r)[1], parts(parts(t)[1])[1], parts(s)[0]) == (t, r, s)


def test_each_step_has_its_sentence(cells):
    cells(WITHDRAW + "(define withdraw (make-withdraw 100))" + "(withdraw 0)" * 30)
    assert [sentence for _, sentence in coarse(recorded(cells, "(withdraw 50)"))] == [
        "Start in global",
        "Apply withdraw: new frame E2 binds amount to 50; its parent is E1, where withdraw was made",
        "Set balance: its first binding going up from E2 is in E1, and changes from 100 to 50",
        "Return: E2 gives 50",
        "Done: the value is 50",
    ]


def test_a_step_shows_bindings_and_pairs_as_they_were_whatever_happens_later(cells):
    cells("(define p (list 1 2))")
    recording = recorded(cells, "(set-car! (cdr p) 'b) (set! p (cons 0 p))")
    cells("(set-car! (cdr p) 'later)")
    values = [recording.table(0, index).bindings[0].value for index, _ in coarse(recording)]
    assert values == ["(1 2)", "(1 b)", "(0 1 b)", "(0 1 b)"]


def test_a_frame_dies_at_the_step_that_drops_it(cells):
    recording = recorded(
        cells, WITHDRAW + "(define w (make-withdraw 1)) (w 1) (define other w) (set! w 0) (set! other 0) 1"
    )
    deaths = [recording.steps[recording.deaths[number]].sentence for number in recording.origins]
    assert [sentence[:9] for sentence in deaths] == ["Set other", "Return: E"]


@pytest.mark.parametrize("seed", range(40))
def test_grey_frames_are_exactly_those_that_the_real_heap_has_lost(cells, seed, monkeypatch):
    truth, step, skim = [], Recorder.step, ExpressionRecorder._skim

    def look(self, values, returning=False):
        frame = self.machine.frame
        self.machine.frame = self.names.globals if returning else frame
        seen = self.names.reachable(also=[values]).seen
        self.machine.frame = frame
        truth.append({number for number in self.origins if id(self.graph.things[number]) in seen})

    def stepping(self, sentence, span, fine=False, values=(), returning=False, touch=None):
        step(self, sentence, span, fine, values, returning, touch)
        look(self, values, returning)

    monkeypatch.setattr(Recorder, "step", stepping)
    monkeypatch.setattr(ExpressionRecorder, "_skim", lambda self, *given: (skim(self, *given), look(self, given[1])))
    monkeypatch.setattr(Recorder, "skims", False)
    recording = recorded(cells, " ".join(Generator(seed).program(3)), limit=5000)
    assert any(step.touch for step in recording.steps) and len(truth) == len(recording.steps)
    for index, alive in enumerate(truth[:-1]):
        shown = {n for n in recording.origins if recording.item(n, index) and not recording.is_dead(n, index)}
        assert alive <= shown, recording.steps[index]
        if not recording.steps[index].fine and "call/cc" not in recording.steps[1].span.source.text:
            assert alive == shown, recording.steps[index]


def told(source):
    """Each step in full, when each frame dies, and when anything does."""
    recording = recorded(Cells(), source, limit=5000)
    steps = [
        (step.sentence, step.span and step.span[1:], recording.names[step.frame], pending(recording, index))
        for index, step in enumerate(recording.steps)
    ]
    frames = {name: recording.deaths.get(number) for number, name in recording.names.items()}
    return steps, frames, sorted(recording.deaths.values())


PLAIN = [
    "(define (f x) (car (cdr (cons (list x) (cons x '()))))) (eq? (f (lambda () 1)) (vector (f 2) (list 3)))",
    "(define (f g x) (+ 1 (g (* x 2)))) (f - 1) (f (lambda (y) y) 2) (f - 3)",
    "(define (f x) (+ (* x 2) (car x))) (f 1)",
    "(list (+ 1 2) (cons 1) 3)",
    "(+ 1 " * 700 + "0" + ")" * 700,
    "(list (+ 1 2) (- missing 1))",
    "(list (+ 1 2) (-) 3)",
    "(if (car '(1) 2) 3 4)",
    "(define (f x) (cond ((null? x) 0) ((and (pair? x) (car x)) => list) (x (map - '(1 2 3 4))))) (f '(1)) (f '(#f))",
    "#lang mit\n(define (f x) (- (* x 2) (+ x 1))) (f 5)",
]


@pytest.mark.parametrize("case", [*PLAIN, *range(40)], ids=lambda case: str(case)[:30])
def test_skimming_plain_expressions_changes_no_step(case, monkeypatch):
    """Quoted data may be followed at different steps, so with it only the frames' deaths are compared."""
    source = case if case in PLAIN else " ".join(Generator(case).program(3))
    compared = slice(3 if case in PLAIN else 2)
    skimmed = told(source)
    monkeypatch.setattr(Recorder, "skims", False)
    assert skimmed[compared] == told(source)[compared]


@pytest.mark.parametrize("seed", range(20))
def test_recording_changes_no_result(seed):
    source = " ".join(Generator(seed).program()).replace("(show-frames)", "0")
    plain, drawn = Cells().attempt("\n" + source), Cells().attempt("%%diagram --limit 60\n" + source)
    assert (plain.result, plain.printed, plain.error) == (drawn.result, drawn.printed, drawn.error)


@pytest.mark.parametrize("body", ["(car y)", "(show-frames)"])
def test_frames_are_named_in_order_of_creation_even_if_a_later_one_is_shown_first(cells, body):
    recording = recorded(cells, f"(define (first-one x) x) (define (second-one y) {body}) (second-one (first-one 1))")
    assert [row[:2] for row in frames(recording)] == [("E1", "(first-one 1)"), ("E2", "(second-one 1)")]


def test_a_jump_is_a_step(cells):
    recording = recorded(cells, "(+ 1 (call/cc (lambda (k) (* 2 (k 5)))))")
    [index] = [index for index, sentence in coarse(recording) if sentence.startswith("Jump: continuation 1 takes 5")]
    assert (pending(recording, index - 1), pending(recording, index)) == (["E1"], [])


def test_an_error_does_not_revive_an_earlier_calls_operands(cells):
    recording = recorded(cells, "(define (f) (lambda () 1)) (set! missing (procedure? (f)))")
    [frame] = recording.origins
    assert recording.is_dead(frame, recording.last)


def test_an_error_ends_the_recording_in_its_frame(cells):
    recording = recorded(cells, "(define (f x) (display x) (car x)) (+ 1 (f 7))")
    last = recording.steps[-1]
    assert (last.sentence, recording.names[last.frame]) == ("Error: car: expected a pair, but got 7", "E1")
    assert (pending(recording, recording.last), recording.output[: last.printed]) == (["E1"], "7")
    assert not recording.is_dead(last.frame, recording.last)


def test_past_the_limit_the_program_runs_on_in_flat_memory(cells):
    tracemalloc.start()
    try:
        shown = cells("%%step --limit 50\n(define n 0) (let loop () (set! n (+ n 1)) (if (< n 300000) (loop) n))")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert shown.result == "300000"
    assert "limit of 50 steps" in shown.text
    assert peak < 300000 * 60


def test_a_picture_of_a_cell_shows_the_globals_it_touched_and_counts_the_rest(cells):
    cells("(define a 1) (define b 2) (define c 3)")
    assert cells("%%diagram\n(set! a b)").text == "global\n  a: 2\n  b: 2\n  … 1 more binding"


def test_flags(cells):
    cells("(define x 'notebook) (define (show) x) (define (wrap x) (list (show)))")
    assert "Unbound variable: x" in cells.attempt("%%diagram --fresh\n(define y 1) x").error
    assert "Unbound variable: y" in cells.attempt("y").error
    assert cells("%%diagram --live\n(wrap 1)").text.count("parent") == 0
    shown = cells("%%diagram --scope dynamic\n(wrap 1)")
    assert (shown.result, "E2 (show), parent E1" in shown.text) == ("(1)", True)
    assert cells("(wrap 1)").result == "(notebook)"


def test_a_closure_made_under_dynamic_scope_keeps_its_real_chain_when_it_grows_hot(cells):
    cells("(define y 'global) (define (make a) (lambda () (list a y))) (define (wrap y) (list (make 1)))")
    cells("(do ((i 0 (+ i 1))) ((= i 50)) ((make i)))")
    cells("%%diagram --scope dynamic\n(define f (car (wrap 'caller)))")
    assert cells("(do ((i 0 (+ i 1))) ((= i 50) (list (f) ((make 2)))) (f))").result == "((1 caller) (2 global))"


def test_dynamic_scope_covers_loops_and_calls_by_builtins(cells):
    source = "(define (get i) k) (define (f k) (let go ((i 0)) (if (< i 2) (go (+ i 1)) (map get '(1))))) (f 5)"
    assert cells("%%diagram --scope dynamic\n" + source).result == "(5)"


@pytest.mark.parametrize(
    "change, after",
    [
        ("(set-car! x 9)", '(9 "ab" #(0))'),
        ("(string-set! (cadr x) 0 #\\z)", '(1 "zb" #(0))'),
        ("(vector-fill! (caddr x) 5)", '(1 "ab" #(5))'),
        ("(for-each set-cdr! (list x) '(()))", "(1)"),
    ],
)
def test_each_step_prints_data_as_it_is_then(cells, change, after):
    cells('(define x (list 1 (string-copy "ab") (vector 0)))')
    recording = recorded(cells, f"(length x) {change} (length x)")
    steps = [index for index, step in enumerate(recording.steps) if step.sentence.startswith("Look up x")]
    first, last = steps[0], steps[-1]
    said = [recording.steps[step].sentence.partition("where it is ")[2] for step in (first, last)]
    tabled = [recording.table(0, step).bindings[0].value for step in (first, last, first)]
    assert (said, tabled) == (['(1 "ab" #(0))', after], [*said, said[0]])


def test_a_long_vector_changes_after_a_change_beyond_what_is_followed(cells):
    cells("(define v (make-vector 1000 0))")
    recording = recorded(cells, "(vector-set! v 900 1) (vector-set! v 0 2) (vector-set! v 901 1) (vector-set! v 1 3)")
    vector = recording.item(0, 0).slots[0][1]
    assert [item.slots[0][1] + item.slots[1][1] for item in recording.histories[vector].versions] == ["00", "20", "23"]


def test_an_operand_lives_until_the_last_name_after_it_is_looked_up(cells):
    recording = recorded(cells, WITHDRAW + "(define n 1) (eq? (make-withdraw 1) n)")
    [frame] = recording.origins
    assert recording.steps[recording.deaths[frame] - 1].sentence.startswith("Look up n")
