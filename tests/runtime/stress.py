"""Runs while the watchdog, interrupts, finalizers and other threads all meet. Each must end normally.

test_stress.py gives each a process of its own, since a failure is a crash or a hang.
"""

import faulthandler
import gc
import random
import signal
import sys
import threading
import time
from contextlib import suppress
from unittest.mock import Mock

from envkernel import Interpreter, Limits, SchemeError
from envkernel.data.stack import RUNS
from envkernel.notebook.notebook import Notebook
from envkernel.runtime import ticks

DEEP = "(define (d n) (if (= n 0) 0 (+ 1 (d (- n 1)))))"


class Litter:
    """Garbage whose finalizer lets other threads run, as closing a file may."""

    def __init__(self):
        self.me = self

    def __del__(self):
        time.sleep(0.02)


def settings():
    handler = signal.getsignal(signal.SIGINT)
    return gc.get_threshold(), gc.isenabled(), sys.getrecursionlimit(), sys.unraisablehook, handler, list(RUNS)


def finalizers_during_deep_recursion():
    scheme = Interpreter()
    scheme.run(DEEP)
    for _ in range(25):
        Litter()
        assert scheme.run("(d 500000)").value == 500000


def values_are_freed_by_the_running_thread():
    ticks.SECONDS_PER_TICK = 0.001
    scheme = Interpreter(python=True)
    scheme.run("""(python-exec "
import threading
freed_by = []
class Held:
    def __del__(self): freed_by.append(threading.current_thread().name)")
      (define held (list (Held)))""")
    scheme._session.tracker.update()
    waited = scheme.run('(set! held 0) (let go () (if (null? (python-eval "freed_by")) (go) freed_by))')
    assert waited.value == ["MainThread"]


def interrupts_at_any_moment():
    """Bursts of them, from the start of a run to its end."""
    ticks.SECONDS_PER_TICK = 0.0005
    sys.setswitchinterval(1e-5)
    pick = random.Random(1)
    scheme = Interpreter()
    scheme.run(f"{DEEP} (define x 'outside) (define (work n) (fluid-let ((x n)) (d n)))")
    signal.signal(signal.SIGINT, lambda *_: None)  # Outside a run they are ignored.
    before = settings()
    done = threading.Event()

    def press():
        while not done.wait(pick.choice([1e-5, 1e-4, 1e-3, 1e-2])):
            signal.raise_signal(signal.SIGINT)

    presser = threading.Thread(target=press, daemon=True)
    presser.start()
    stopped = 0
    while stopped < 500:
        try:
            scheme.run(pick.choice(["1", "(work 5)", "(work 3000)", "(let go () (go))"]))
        except KeyboardInterrupt:
            stopped += 1
        assert settings() == before, (settings(), before)
    done.set()
    presser.join()
    assert scheme.run("(work 5)").value == 5


def interrupted_runs_go_on_with_no_effect_lost_or_repeated():
    pick = random.Random(2)
    program = """(define n 0) (define cell (list 0)) (define table (make-equal-hash-table))
    (define (bump! i) (set! n (+ n 1)) (set-car! cell (+ (car cell) 1)) (hash-table-update!/default table 0 1+ 0) i)
    (define (tree d) (if (= d 0) (bump! 1) (+ (tree (- d 1)) (tree (- d 1)))))
    (do ((i 0 (+ i 1))) ((= i 8)) (for-each bump! (iota 2048)) (tree 11))
    (list n (car cell) (hash-table-ref table 0))"""
    signal.signal(signal.SIGINT, lambda *_: None)
    continued = 0
    while continued < 60:
        notebook = Notebook(Mock(), Mock())
        report = None
        while report is None or report.closing.endswith("goes on."):
            press = threading.Timer(pick.uniform(0.001, 0.02), signal.raise_signal, [signal.SIGINT])
            press.start()
            report = notebook.execute("%continue" if report else program, 1, "cell")
            press.join()
            continued += 1
            if report is None:
                assert notebook.evaluate("(list n (car cell) (hash-table-ref table 0))") == "(32768 32768 32768)"
                break


def limits_that_fall_due_at_any_moment():
    ticks.SECONDS_PER_TICK = 0.0001
    sys.setswitchinterval(1e-5)
    pick = random.Random(2)
    scheme = Interpreter()
    scheme.run(DEEP)
    sys.unraisablehook = lambda report: None  # Python 3.11 may raise it in a thread that is just starting.
    before = settings()
    for _ in range(600):
        vars(scheme.limits)["seconds"] = pick.random() / 1000
        try:
            scheme.run(f"(display (d {pick.choice([0, 50, 3000])}))")
        except SchemeError as error:
            assert "time limit" in error.message, error
        assert settings() == before


def python_recursing_through_c_after_deep_scheme():
    scheme = Interpreter(python=True)
    scheme.run(f'{DEEP} (python-exec "def f(n): return list(map(f, [n]))")')
    assert "RecursionError" in scheme.run("(d 5000) (guard (e (#t (condition/report-string e))) (f 1))").value


def a_deep_thread_beside_a_low_limit():
    is_deep, done = threading.Event(), threading.Event()

    def descend(levels):
        if levels:
            return descend(levels - 1)
        is_deep.set()
        while not done.is_set():
            try:
                raise KeyError
            except KeyError:
                (lambda: 0)()

    thread = threading.Thread(target=descend, args=(700,), daemon=True)
    thread.start()
    is_deep.wait()
    scheme = Interpreter(limits=Limits(depth=300))
    scheme.run(f"{DEEP} (do ((i 0 (+ i 1))) ((= i 3000000)))")
    with suppress(SchemeError):
        assert not scheme.run("(d 400)")
    assert thread.is_alive()
    done.set()


if __name__ == "__main__":
    faulthandler.enable()
    faulthandler.dump_traceback_later(500, exit=True)
    globals()[sys.argv[1]]()
