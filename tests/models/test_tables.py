"""Frame tables, frame names and the hooks after a cell."""

import re

from ..support import COUNTER, WITHDRAW

TWO_COUNTERS = COUNTER + "(define c1 (make-counter)) (define c2 (make-counter))"


def test_a_chain_as_text_and_html(cells):
    cells(TWO_COUNTERS + "(c1) (c1) (c1) (c2)")
    shown = cells("%frames c1")
    assert shown.text.splitlines()[:6] == [
        "E2 (let), parent E1",
        "  count: 3",
        "E1 (make-counter), parent global",
        "global",
        "  make-counter: #<procedure make-counter ()> in global",
        "  c1: #<procedure ()> in E2",
    ]
    bare = re.sub(r' style="[^"]*"|</?(b|code|tbody)\b[^>]*>', "", shown.html)
    assert "<table><caption>E2 (let), parent E1</caption><tr><th>count</th><td>3</td></tr></table>" in bare
    assert bare.count("<table>") == 3


def test_each_frame_stands_under_its_parent(cells):
    cells(TWO_COUNTERS)
    assert re.findall(r"^(\w+)", cells("%frames").text, re.M) == ["global", "E1", "E2", "E3", "E4"]
    assert cells("%frames E4").text.startswith("E4 (let), parent E3\n  count: 0\nE3")


def test_a_name_is_kept_while_reachable_and_then_used_again(cells):
    cells(TWO_COUNTERS)
    cells("(set! c1 0)")
    assert "No reachable frame is named E2" in cells.attempt("%frames E2").error
    cells("(define c3 (make-counter))")
    assert re.findall(r"c\d: .* in (\w+)", cells("%frames").text) == ["E4", "E2"]


def test_frames_held_only_by_data_promises_or_continuations_are_reachable(cells):
    cells("(define v (vector (list (let ((a 1)) (lambda () a))))) (define p (let ((b 2)) (delay b)))")
    cells("(define k #f) (let ((c 3)) (call/cc (lambda (r) (set! k r))) c)")
    assert re.findall(r"  ([abc]: \d)", cells("%frames").text) == ["a: 1", "b: 2", "c: 3"]


def test_the_hook_says_what_changed_and_is_otherwise_silent(cells):
    cells(WITHDRAW + "(define w (make-withdraw 100))")
    shown = cells("(w 50)")
    assert shown.text == "E1: balance 100 → 50"
    assert shown.html.startswith("<details><summary")
    assert "was 100" in shown.html
    assert cells("(w 0)").views == cells("(make-withdraw 1) 5").views == []


def test_auto_sets_both_hooks(cells):
    cells(WITHDRAW + "(define w (make-withdraw 100))")
    assert cells("w").text.startswith("E1 (make-withdraw), parent global")
    assert cells("%frames --auto off\n(w 1) w").views == []
    shown = cells("%frames --auto open\n(w 1)")
    assert shown.html.startswith("<details open>")
    assert shown.text.startswith("E1: balance 99 → 98")


def test_the_hook_sees_a_small_change_beside_a_great_deal_of_data(cells):
    cells(
        "(define before (iota 200000))"
        + WITHDRAW
        + "(define w (make-withdraw 9)) (define after (make-vector 200000 before))"
    )
    assert cells("(w 1)").text.endswith("balance 9 → 8")


def test_lookup_shows_misses_the_end_and_what_is_shadowed(cells):
    cells("(define x 1) (define f (let ((x 2)) (let ((y 3)) (lambda () x))))")
    shown = cells("%lookup x in f")
    assert shown.text.splitlines()[:3] == [
        "E2: no x; go to its parent, E1",
        "E1: x found, bound to 2; the search ends here",
        "global: x found, bound to 1, shadowed",
    ]
    assert "shadowed" in shown.html.split("<table")[-1]
    assert "global: no y, so y is unbound" in cells("%lookup y").text
    assert "the built-in" in cells("%lookup car").text


def test_large_frames_are_shortened_with_a_count(cells):
    cells("".join(f"(define n{i} (iota 100))" for i in range(100)))
    text = cells("%frames").text
    assert "… 60 more bindings" in text
    assert "… [100 items]" in text
    assert "n0: " in cells("%frames --all").text


def test_builtins_are_listed_only_on_request(cells):
    assert cells("%frames").text == "global\nNothing is defined yet. Run some code first, such as (define x 1)."
    assert "  car: #<procedure car (pair)>" in cells("%frames --builtins").text


def test_first_class_frames_show_what_eval_added(cells):
    cells("(define e ((lambda (a) (the-environment)) 1)) (eval '(define b 2) e)")
    assert cells("%frames e").text.startswith("E1 (lambda), parent global\n  a: 1\n  b: 2\n")
