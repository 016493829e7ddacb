"""The names that SICP uses throughout, and that its reader must type in or write."""

from __future__ import annotations

from .scene import Scene

_NAMES = {
    "1.1.4": "sum-of-squares",
    "1.1.7": "average good-enough? improve sqrt-iter",
    "1.2.1": "factorial",
    "1.2.2": "fib",
    "1.2.4": "fast-expt",
    "1.2.6": "divides? expmod fast-prime? prime? smallest-divisor timed-prime-test",
    "1.3.1": "sum",
    "1.3.3": "close-enough? fixed-point half-interval-method",
    "1.3.4": "average-damp compose fixed-point-of-transform newtons-method repeated",
    "2.1.1": "add-rat denom make-rat numer print-rat",
    "2.1.4": "add-interval lower-bound make-interval mul-interval upper-bound",
    "2.2.1": "scale-list",
    "2.2.2": "count-leaves fringe",
    "2.2.3": "accumulate accumulate-n enumerate-interval enumerate-tree flatmap permutations prime-sum?",
    "2.3.2": "=number? make-product make-sum same-variable? variable?",
    "2.3.3": "adjoin-set element-of-set? intersection-set make-tree union-set",
    "2.3.4": "make-code-tree make-leaf make-leaf-set",
    "2.4.2": "attach-tag contents type-tag",
    "2.4.3": "apply-generic",
    "3.1.1": "make-account make-withdraw",
    "3.1.2": "monte-carlo rand rand-update random-init",
    "3.3.2": "delete-queue! empty-queue? front-queue insert-queue! make-queue",
    "3.3.3": "insert! lookup make-table memoize",
    "3.3.4": "add-action! after-delay get-signal make-agenda make-wire propagate set-signal! the-agenda",
    "3.3.5": "forget-value! get-value has-value? make-connector set-value!",
    "3.4.2": "make-mutex",
    "3.5.1": "display-line display-stream memo-proc stream-enumerate-interval",
    "3.5.2": "add-streams integers integers-starting-from mul-streams partial-sums scale-stream",
    "3.5.3": "interleave",
    "4.1.2": "self-evaluating? tagged-list?",
    "4.1.3": "extend-environment lookup-variable-value the-empty-environment",
    "4.1.4": "apply-in-underlying-scheme driver-loop setup-environment the-global-environment",
    "4.3.1": "an-element-of an-integer-between an-integer-starting-from",
    "5.2.1": "get-register-contents make-machine set-register-contents!",
}
SECTIONS = {name: section for section, names in _NAMES.items() for name in names.split()}


def exercise(scene: Scene) -> str | None:
    name = scene.unbound
    return f"{name} is not built in. SICP has you define it, in section {SECTIONS[name]}." if name in SECTIONS else None
