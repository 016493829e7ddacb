"""Nothing observable depends on which engine ran."""

import random
import tracemalloc
from fractions import Fraction

import pytest

from envkernel import Interpreter, SchemeError
from envkernel.data.procedures import needs_machine
from envkernel.runtime.compiler import inline
from envkernel.runtime.compiler.statements import Compiler

from ..programs import Generator
from ..support import ENGINES, ROOT, error_of, interpreter

VALUES = "0 1 -7 2 2. -0. 1/2 1+i 1e308 +nan.0 (expt 10 400) #t #f '() 'a #\\a \"ab\" '(1 2) (vector 1 2) car (delay 1)"


def outcome(scheme, source):
    try:
        result = scheme.run(source)
    except SchemeError as error:
        assert error.__cause__ is None, repr(error.__cause__)
        return str(error), error.frames, error.output
    return result.text, result.output


def random_cells(seed):
    *definitions, last = Generator(seed).program()
    return [*definitions, f"(define (main) {last})", "(main)", "(list (main))"]


def history(engine, cells):
    scheme = interpreter(engine)
    return [(outcome(scheme, cell), scheme.frames()) for cell in cells]


@pytest.mark.parametrize("seed", range(0, 400, 20))
def test_random_programs_agree_in_values_output_errors_and_frames(seed):
    for each in range(seed, seed + 20):
        cells = random_cells(each)
        assert history("compiled", cells) == history("machine", cells), "\n".join(cells)


@pytest.mark.parametrize("seed", range(400, 500, 20))
def test_random_programs_agree_when_the_machine_keeps_taking_over(seed, monkeypatch):
    """Compiled code gives up at random, at any point from which the machine should be able to go on."""
    pick, at, takeovers = random.Random(seed), Compiler._at, []

    def perhaps_give_up():
        if pick.random() < 0.1:
            takeovers.append(1)
            needs_machine()

    def restless(compiler, *arguments):
        at(compiler, *arguments)
        compiler._line(f"{compiler.constant(perhaps_give_up)}()")

    monkeypatch.setattr(Compiler, "_at", restless)
    for each in range(seed, seed + 20):
        assert history("compiled", random_cells(each)) == history("machine", random_cells(each)), each
    assert len(takeovers) > 50


def test_every_inlined_builtin_agrees_on_values_of_every_type():
    keys = [*inline.TESTS, *inline.VALUES, *inline.STATEMENTS, *((name, 2) for name in ("+", "-", "*", "list"))]
    for name, size in [key for key in keys if not key[0].startswith("%")]:
        results = []
        for engine in ENGINES:
            scheme = interpreter(engine)
            call = f"({name} {' '.join('aba'[:size])})"
            scheme.run(f"(define (f a b) (list {call} (if {call} 1 0)))")
            code = scheme.run("f")._value.code
            code.setbacks = -(10**9)
            tries = f"(map (lambda (b) (guard (e (#t (condition/report-string e))) (f a b))) (list {VALUES if size > 1 else 0}))"
            results.append(scheme.run(f"(map (lambda (a) {tries}) (list {VALUES}))").text)
        assert code.run is not needs_machine
        assert results[0] == results[1], name


@pytest.mark.parametrize("path", sorted((ROOT / "benchmarks/workloads").glob("*.scm")), ids=lambda path: path.stem)
def test_workload_gives_its_value(path):
    source = path.read_text()
    assert interpreter().run(source + "(main)").text == source.split("=>")[-1].strip()


CHAINS = """
(define (ping n k) (if (= n 0) (k 'ping) (k* (- n 1) k)))
(define (pong n k) (if (= n 0) (k (car n)) ((car players) (- n 1) k)))
(define players (list ping pong))
(define (k* n k) ((cadr players) n k))
"""


@pytest.mark.parametrize("after", ["(ping 9000 list)", "(ping 9001 list)", "(+ 1 (ping 9000 (lambda (x) 2)))", "(map ping '(4000 2) (list list vector))",
    "(set! ping (lambda (n k) n)) (set-car! players ping) (pong 7 list)", "(call/cc (lambda (k) (list (ping 5000 k))))"])  # fmt: skip
def test_code_that_hops_through_tail_calls_agrees_with_the_machine(after):
    cells = [CHAINS, "(ping 20000 list)", after]
    assert history("compiled", cells) == history("machine", cells)
    assert interpreter().run(CHAINS + "(ping 20000 list) ping")._value.code.hop


@pytest.mark.parametrize(
    ("form", "values"), [("(set! x 5)", [11, 15]), ("(define x 7)", [11, 17]), ("(define + -)", [11, -9])]
)
def test_eval_in_a_captured_frame_is_seen_by_its_compiled_procedures(scheme, form, values):
    scheme.run("(define (make x) (define (get) (+ x 10)) (cons get (the-environment))) (define it (make 1))")
    assert scheme.run(f"(let* ((a ((car it))) (_ (eval '{form} (cdr it)))) (list a ((car it))))").value == values
    assert scheme.run("((car (make 2)))").value == 12


def test_procedures_beside_a_captured_environment_are_compiled():
    scheme = interpreter()
    scheme.run("(define (make x) (define (get) x) (cons get (the-environment))) (define it (make 1))")
    assert scheme.run("(eval 'x (cdr it)) ((car it)) (car it)")._value.code.run is not needs_machine


def test_fractions_agree_with_pythons(scheme):
    pick = random.Random(1)
    for _ in range(300):
        a, b = (
            Fraction(pick.randint(-size, size), pick.randint(1, size)) for size in pick.choices([4, 60, 2**210], k=2)
        )
        expected = [a + b, a - b, a * b, -a, abs(a), a / b if b else a]
        source = f"((lambda (a b) (list (+ a b) (- a b) (* a b) (- a) (abs a) (/ a (if (= b 0) 1 b)))) {a} {b})"
        assert scheme.run(source).text == f"({' '.join(map(str, expected))})"


@pytest.mark.parametrize("order", ["<", ">"])
def test_sort_is_stable_with_a_builtin_order_and_with_the_users_own(scheme, order):
    pick = random.Random(2)
    for size in range(30):
        items = [pick.choice([int, float])(pick.randint(0, 4)) for _ in range(size)]
        expected = repr(sorted(items, reverse=order == ">"))
        for less in (order, f"(lambda (a b) ({order} a b))"):
            assert repr(scheme.run(f"(sort '({' '.join(map(str, items))}) {less})").value) == expected


@pytest.mark.parametrize("seed", range(10))
def test_chained_promises_finish_each_expression_once_though_a_force_fails(scheme, seed):
    chance, size = random.Random(seed), 30
    scheme.run(
        "(define done '()) (define bad #f) (define (note n) (if (eqv? n bad) (raise 'no)) (set! done (cons n done)))"
    )
    follows = [chance.randrange(max(0, n - 4), n) if n and chance.random() < 0.85 else None for n in range(size)]
    for n, other in enumerate(follows):
        form = f"(delay (begin (note {n}) {n}))" if other is None else f"(delay-force (begin (note {n}) p{other}))"
        scheme.run(f"(define p{n} {form})")
    done = []
    for _ in range(60):
        start = at = chance.randrange(size)
        bad = chance.randrange(max(0, start - 8), start + 1)
        while at is not None and (at in done or at != bad):
            done += [] if at in done else [at]
            last, at = at, follows[at]
        found = scheme.run(f"(set! bad {bad}) (list (guard (e (#t -1)) (force p{start})) (reverse done))").value
        assert found == [last if at is None else -1, done]


@pytest.mark.parametrize(
    ("made", "use"),
    [
        ("(delay (+ 1 2))", "(force p)"),
        ("(delay-force (delay-force (delay (+ 1 2))))", "(force p)"),
        ("(cons-stream 0 (+ 1 2))", "(stream-cdr p)"),
    ],
)
def test_processes_that_force_one_promise_all_get_its_value(scheme, made, use):
    scheme.run(f"""(random-seed! 1)
      (define (race p)
        (let ((a #f) (b #f)) (parallel-execute (lambda () (set! a {use})) (lambda () (set! b {use}))) (list a b)))""")
    assert scheme.run(f"(map (lambda (_) (race {made})) (iota 100))").value == [[3, 3]] * 100


def test_a_guard_that_has_returned_catches_again_when_its_body_is_reentered(scheme):
    source = """(let ((k #f) (seen '()))
      (set! seen (cons (guard (e ((symbol? e) e)) (if (call/cc (lambda (c) (set! k c) #f)) (raise 'again) 'first)) seen))
      (if (equal? seen '(first)) (k #t) seen))"""
    assert scheme.run(source).value == ["again", "first"]


@pytest.mark.parametrize(
    ("call", "levels"),
    [
        ("(apply d (list (- n 1)))", 238_000),
        ("(car (map d (list (- n 1))))", 119_000),
        ("(guard (e (#f 0)) (d (- n 1)))", 79_000),
    ],
)
def test_a_high_depth_limit_stops_a_runaway_and_no_recursion_within_it(call, levels):
    scheme = interpreter()
    scheme.limits.depth = 240_000
    assert scheme.run(f"(define (d n) (if (= n 0) 0 (+ 1 {call}))) (d {levels})").value == levels
    assert "too deep" in str(error_of(scheme, "(d -1)"))


@pytest.mark.parametrize(
    ("call", "most"),
    [
        ("(map note '(1))", 2),
        ("(map note '(1) '(2))", 2),
        ("(for-each note '(1))", 2),
        ("(vector-map note #(1))", 3),
        ("(vector-for-each note #(1))", 2),
        ('(string-for-each note "a")', 2),
        ("(sort '(a b) note)", 2),
        ("(sort '(a b c d) note)", 3),
        ("(sort! (vector 'a 'b) note)", 4),
        ("(dynamic-wind list note list)", 2),
        ("(guard (e (#f 0)) (note))", 3),
    ],
)
def test_a_builtin_adds_no_more_pending_calls_than_programs_may_count_on(scheme, call, most):
    """With more, a deep recursion through it that fits the depth limit would no longer do so."""
    scheme.run("(define deepest 0) (define (note . _) (set! deepest (max deepest (pending-calls))) #t)")
    direct = scheme.run("(note) deepest").value
    assert 0 < scheme.run(f"{call} deepest").value - direct <= most


def test_a_runaway_leaves_every_wind_from_the_inside_out_though_some_thunks_fail(scheme):
    scheme.limits.depth = 6000
    scheme.run("""(define entered '()) (define left '()) (define p (make-parameter 'outside))
      (define (d n)
        (parameterize ((p n))
          (dynamic-wind (lambda () (set! entered (cons n entered)))
                        (lambda () (d (+ n 1)))
                        (lambda () (set! left (cons (p) left)) (if (= 7 (modulo n 100)) (car n))))))""")
    assert "too deep" in str(error_of(scheme, "(d 0)"))
    entered, left, value = scheme.run("(list entered left (symbol->string (p)))").value
    assert len(entered) > 1000 and left == entered[::-1] and value == "outside"


@pytest.mark.parametrize(
    "change",
    ["(set! + -)", "(eval '(define + -) system-global-environment)", "(eval '(set! + -) system-global-environment)"],
)
def test_a_builtin_redefined_while_its_caller_runs(scheme, change):
    scheme.run(f"(define (spoil) {change} 1) (define (f bad?) (list (+ 10 (if bad? (spoil) 1)) (+ 10 1)))")
    assert [scheme.run(f"(f {bad})").value for bad in ("#f", "#t", "#f")] == [[11, 11], [11, 9], [9, 9]]


def test_a_procedure_redefined_while_it_loops(scheme):
    source = "(define (f n) (if (= n 5) (eval '(define (f n) (list n)) system-global-environment)) (f (+ n 1))) (f 0)"
    assert scheme.run(source).value == [6]


def test_recursion_half_a_million_deep(scheme):
    assert scheme.run("(define (d n) (if (= n 0) 0 (+ 1 (d (- n 1))))) (d 500000)").value == 500000


@pytest.mark.parametrize(
    "call",
    ["(apply d (list (- n 1)))", "(car (map d (list (- n 1))))", "(force (delay (d (- n 1))))", "(r 1 2 3 4 5 n)"],
)
def test_deep_recursion_through_builtins_stays_off_the_c_stack(call):
    source = f"(define (r . a) (apply (lambda (a b c e f n) (d (- n 1))) a)) (define (d n) (if (= n 0) 0 (+ 1 {call}))) (d 60000)"
    assert interpreter().run(source).value == 60000


@pytest.mark.parametrize(
    "tail",
    [
        "(f n)",
        "(apply f (list n))",
        "(or #f (case 1 ((1) (when 1 (f n)))))",
        "(call/cc (lambda (k) (f n)))",
        "(call-with-values (lambda () n) f)",
    ],
)
def test_tail_calls_leave_nothing_pending(scheme, tail):
    scheme.limits.depth = 500
    assert scheme.run(f"(define (f n) (if (= n 0) 'done (g (- n 1)))) (define (g n) {tail}) (f 5000)").value == "done"


@pytest.mark.parametrize("walk", ["(stream-ref (from 0) n)", "(nth (from 0) n)", "(let ((r (nth (from 0) n))) r)"])
def test_a_stream_walk_does_not_hold_the_head(walk, ticks):
    scheme = interpreter(on_output=ticks.tick)
    scheme.run("(define (from n) (if (= 0 (remainder n 1000)) (display n)) (cons-stream n (from (+ n 1))))")
    scheme.run("(define (nth s n) (if (= n 0) (stream-car s) (nth (stream-cdr s) (- n 1))))")
    scheme.run(f"(define (go n) {walk}) (go 10)")
    tracemalloc.start()
    try:
        assert scheme.run("(go 50000)").value == 50000
        assert tracemalloc.get_traced_memory()[1] < 50000 * 60  # Each element held would be over 180 bytes.
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("body", "value"),
    [
        ("(+ 1 " * 900 + "x" + ")" * 900, 901),
        ("(+ 1 (if (g x) " * 300 + "x" + " 0))" * 300, 301),
        ("(let go ((i 0)) (if (< i 1) (go 1) " * 40 + "x" + "))" * 40, 1),
        ("(cond " + "".join(f"((= x {-n}) 0)" for n in range(3000)) + "(else 7))", 7),
        ("(length (list " + "(g x) " * 1000 + "))", 1000),
    ],
    ids=["parentheses", "indentation", "blocks", "clauses", "arguments"],
)
def test_code_past_pythons_compile_limits_still_runs(body, value):
    assert interpreter().run(f"(define (g x) x) (define (f x) {body}) (f 1)").value == value


def test_names_and_strings_never_become_python_source():
    source = (
        """(define (|f):\nimport os#| |e| lambda) (list |e| lambda "{0}\\"');raise#" '|{A}|)) (|f):\nimport os#| 1 2)"""
    )
    assert interpreter().run(source).value == [1, 2, "{0}\"');raise#", "{A}"]


def test_hot_code_is_compiled_with_no_setting():
    for compiled in (True, False):
        scheme = Interpreter(compiled=compiled)
        procedure = scheme.run("(define (f n) (if (> n 0) (f (- n 1)))) (f 100) f")._value
        assert (procedure.code.run is not needs_machine) == compiled


@pytest.mark.parametrize("depth", [4990, 5000, 5002, -1])
def test_the_depth_limit_falls_at_the_same_call(depth):
    outcomes = []
    for engine in ENGINES:
        scheme = interpreter(engine)
        scheme.limits.depth = 5000
        outcomes.append(outcome(scheme, f"(define (d n) (if (= n 0) 0 (+ 1 (d (- n 1))))) (d {depth})"))
    assert outcomes[0] == outcomes[1]
    assert ("too deep" in outcomes[0][0]) == (depth in (5002, -1))


def test_an_error_deep_in_compiled_code_lists_the_same_calls():
    source = "(define (a n) (if (= n 0) (car n) (+ 1 (b n)))) (define (b n) (let ((m (- n 1))) (* 2 (a m)))) (a 3000)"
    errors = [error_of(interpreter(engine), source) for engine in ENGINES]
    assert errors[0].calls == errors[1].calls
    assert "… 5,997 more calls of b, a …" in errors[0].calls


@pytest.mark.parametrize("size", range(7))
def test_map_apply_and_sums_of_every_short_length(scheme, size):
    numbers = list(range(1, size + 1))
    words = " ".join(map(str, numbers))
    scheme.run("(define seen '()) (define (note x) (set! seen (cons x seen)) (* x x)) (define (rest . all) all)")
    assert scheme.run(f"((lambda all (list (apply + (map note all)) (reverse seen))) {words})").value == [
        sum(n * n for n in numbers),
        numbers,
    ]
    assert scheme.run(f"((lambda () (apply rest {words} '(0))))").value == [*numbers, 0]
    assert scheme.run(f"((lambda () (list (apply < 0 '({words})) (apply - 9 .5 '({words})))))").value == [True, 8.5 - sum(numbers)]  # fmt: skip
    scheme.run("(set! seen '())")
    assert "map: expected a list" in error_of(scheme, f"(map note (cons* {words} 'end))").message
    assert "expected a list" in error_of(scheme, f"((lambda () (apply rest {words} 'end)))").message
    assert scheme.run("seen").value == []
