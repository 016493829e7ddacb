"""How time and memory grow with the work, and how fast the views and the guards answer."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator

from kernels import ENVKERNEL, Kernel, started

SETUP = """
(define (count-down n) (if (= n 0) 0 (count-down (- n 1))))
(define (from n) (cons-stream n (from (+ n 1))))
(define (nth s n) (if (= n 0) (stream-car s) (nth (stream-cdr s) (- n 1))))
(define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))
(define (adder n) (lambda (x) (+ x n)))
(define (closures n) (if (> n 0) (let ((a (adder n))) (+ (a 1) (closures (- n 1)))) 0))
(define (chain n) (do ((i 0 (+ i 1)) (f list (let ((g f)) (lambda () g)))) ((= i n) f)))
(define (tree n l) (if (= n 0) l (list (tree (- n 1) (cons (lambda () n) l)) (tree (- n 1) (cons 'a l)))))
(define (sum n) (do ((i 0 (+ i 1)) (total 0 (+ total i))) ((= i n) total)))
(define (sum-beside n) (define here (the-environment)) (do ((i 0 (+ i 1)) (t 0 (+ t i))) ((= i n) t)))
"""
# For each kind of work: the smaller size, what to prepare, and what to time.
GROWTH: dict[str, tuple[int, Callable[[int], str], Callable[[int], str]]] = {
    "Tail loop": (1_000_000, str, lambda n: f"(count-down {n})"),
    "Loop in a procedure": (1_000_000, str, lambda n: f"(sum {n})"),
    "The same loop at top level": (1_000_000, str, lambda n: f"(do ((i 0 (+ i 1)) (t 0 (+ t i))) ((= i {n}) t))"),
    "The same beside `(the-environment)`": (1_000_000, str, lambda n: f"(sum-beside {n})"),
    "Stream walk": (100_000, str, lambda n: f"(nth (from 0) {n})"),
    "Recursion": (50_000, str, lambda n: f"(deep {n})"),
    "Reader": (10_000, str, lambda n: "(length '(" + '(a 1.5 "s") ' * n + "))"),
    "Expander": (1_000, str, lambda n: "(procedure? (lambda (x) " + "(let ((y x)) (cond (y 1) (else 2)))" * n + "))"),
    "Printer": (50_000, lambda n: f"(define l (iota {n}))", lambda n: "(write l (open-output-string)) 0"),
    "`%frames` of closures": (1_000, lambda n: f"(define c (chain {n}))", lambda n: "%frames\n0"),
    "`%%step` of a loop": (100, str, lambda n: f"%%step --limit 5000\n(count-down {n})"),
}
RUNAWAYS = {
    "map": "(car (map runaway (list n)))",
    "guard": "(guard (e (#t 0)) (+ 1 (runaway n)))",
    "apply": "(+ 1 (apply runaway (list n)))",
    "stream-cdr": "(stream-cdr (cons-stream n (runaway n)))",
    "fold-left": "(+ 1 (fold-left (lambda (sum item) (runaway item)) 0 (list n)))",
    "call-with-values": "(call-with-values (lambda () (runaway n)) list)",
    "parameterize": "(parameterize ((current-output-port (current-output-port))) (runaway n))",
    "dynamic-wind": "(dynamic-wind list (lambda () (runaway n)) list)",
    "fluid-let": "(fluid-let ((n 0)) (runaway n))",
    "sort": "(sort (list 1 2) (lambda (a b) (runaway n)))",
    "call/cc": "(+ 1 (call/cc (lambda (k) (runaway n))))",
    "the-environment": "(the-environment) (+ 1 (runaway n))",
    "eval": "(+ 1 (eval (list 'runaway n) system-global-environment))",
}


def measured(kernel: Kernel, code: str) -> tuple[float, float]:
    """The seconds that `code` takes, and the most megabytes that it adds to the process."""
    process = kernel.process
    done = threading.Event()
    sizes = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.01):
            sizes.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    seconds = kernel.run(code).seconds
    done.set()
    return seconds, (max(sizes) - sizes[0]) / 2**20


def growth() -> Iterator[str]:
    yield "| Work | Size | Time | Time at ten times the size | Ratio | MB added at ten times |"
    yield "|---|--:|--:|--:|--:|--:|"
    for name, (size, prepare, code) in GROWTH.items():
        with started(ENVKERNEL) as kernel:
            kernel.run(SETUP)
            results = []
            for n in (size, 10 * size):
                kernel.run(prepare(n))
                assert kernel.run(code(size)).result, name
                runs = [measured(kernel, code(n)) for _ in range(5)]
                results.append((min(seconds for seconds, _ in runs), max(added for _, added in runs)))
        (small, _), (large, added) = results
        yield f"| {name} | {size:,} | {1000 * small:,.0f} | {1000 * large:,.0f} | {large / small:.1f} | {added:.0f} |"


def _interrupted(kernel: Kernel, code: str, after: float) -> tuple[float, float]:
    threading.Timer(after, kernel.manager.interrupt_kernel).start()
    seconds, added = measured(kernel, code)
    assert seconds > after, f"{code} ended before its interrupt"
    return seconds - after, added


def _runaway(kernel: Kernel, code: str) -> tuple[float, float]:
    """The median of three. Before each, a trivial cell frees what the last one left."""
    runs = []
    for _ in range(3):
        kernel.run("0")
        runs.append(measured(kernel, code))
    return sorted(runs)[1]


def answers() -> Iterator[str]:
    yield "| What | Time | MB added |"
    yield "|---|--:|--:|"
    with started(ENVKERNEL) as kernel:
        kernel.run(SETUP)
        rows = {"`%%diagram` of 53 frames": min(measured(kernel, "%%diagram --all\n(closures 13)") for _ in range(5))}
        largest = "%%diagram --all\n(define t (tree 6 '()))"
        rows["`%%diagram --all` at its limits of frames and pairs"] = min(measured(kernel, largest) for _ in range(5))
        calls = "%%calls --fresh\n(define (f n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2))))) (f 10) (f 6)"
        rows["`%%calls` of 202 calls"] = min(measured(kernel, calls) for _ in range(5))
        rows["Reply to an interrupt of a loop"] = _interrupted(kernel, "(count-down -1)", 1)
        rows["The same, after 5 s under `%%step`"] = _interrupted(kernel, "%%step\n(count-down -1)", 5)
        rows["The same, in recursion with no base case"] = _interrupted(kernel, "(deep -1)", 0.3)
        rows["The same, after 5 s of consing"] = _interrupted(kernel, "(let go ((l '())) (go (cons 1 l)))", 5)
        rows["Recursion with no base case, to the limit"] = _runaway(kernel, "(deep -1)")
        for way, body in RUNAWAYS.items():
            kernel.run(f"(define (runaway n) {body})")
            rows[f"The same, through `{way}`"] = _runaway(kernel, "(runaway 0)")
        kernel.run("0")
        rows["A macro that expands for ever"] = measured(kernel, "(define-syntax m (syntax-rules () ((_) (m)))) (m)")
        for what, data in (
            ("a list of 1,000,000", "(iota 1000000)"),
            ("a chain of 100,000 closures", "(chain 100000)"),
        ):
            kernel.run(f"(define big {data})")
            views = ("%frames", "%diagram", "big", "%%step\n(list big)")
            rows[f"Slowest of four views of {what}"] = max(measured(kernel, view) for view in views)
            rows[f"A trivial cell beside {what}"] = min(measured(kernel, "1") for _ in range(5))
        rows["A loop that conses for ever, to the limit"] = measured(kernel, "(let go ((l '())) (go (cons 1 l)))")
    for name, (seconds, added) in rows.items():
        yield f"| {name} | {1000 * seconds:,.0f} | {added:,.0f} |"
