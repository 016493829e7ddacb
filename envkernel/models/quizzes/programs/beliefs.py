"""For each belief, programs on which no other belief gives the same wrong answer."""

from __future__ import annotations

from random import Random
from string import Template

from .parts import form, numbers

_NAMES = (("price", "cost"), ("width", "size"), ("start", "finish"), ("mine", "yours"), ("north", "south"))
# $a and $b are names, and the rest are numbers. From level 2 on, $n is a parameter.
_PROGRAMS = {
    "define-copies": (
        "(define $a (list $k $j))\n(define $b $a)\n(set-car! $a $n)\n$b",
        "(define $a (vector $k $j))\n(define $b $a)\n(vector-set! $b 1 $n)\n$a",
    ),
    "call-copies": (
        "(define $a (list $k $j))\n(define (reset! items) (set-car! items $n))\n(reset! $a)\n$a",
        "(define $a (vector $k $j))\n(define (mark! row) (vector-set! row 1 $n))\n(mark! $a)\n$a",
    ),
    "data-copies": (
        "(define $a (list $k $j))\n(define $b (list $a $m))\n(set-car! $a $n)\n$b",
        "(define $a (list $k $j))\n(define $b (cons $m $a))\n(set-car! (cdr $b) $n)\n$a",
    ),
    "define-aliases": (
        "(define $a $n)\n(define $b $a)\n(set! $b $k)\n(list $a $b)",
        "(define $a $n)\n(define $b $a)\n(set! $b (+ $b $j))\n$a",
    ),
    "call-aliases": (
        "(define $a $n)\n(define (bump! x) (set! x (+ x $k)) x)\n(define $b (bump! $a))\n(list $a $b)",
        "(define $a $n)\n(define (clear! x) (set! x 0))\n(clear! $a)\n(+ $a $j)",
    ),
    "data-aliases": (
        "(define $a $n)\n(define $b (list $a $j))\n(set-car! $b $k)\n$a",
        "(define $a $n)\n(define $b (vector $j $a))\n(vector-set! $b 1 $k)\n(+ $a $m)",
    ),
    "closure-copies": (
        "(define $a $n)\n(define (add x) (+ x $a))\n(set! $a $k)\n(add $j)",
        "(define $a $n)\n(define show (lambda () (list $a $j)))\n(set! $a (+ $a $k))\n(show)",
    ),
    "one-frame": (
        "(define (adder n) (lambda (x) (+ x n)))\n(define $a (adder $n))\n(define $b (adder $k))\n($a $j)",
        "(define $a $n)\n(define (double $a) (* 2 $a))\n(double $k)\n(+ $a $j)",
    ),
    "caller-is-parent": (
        "(define $a $n)\n(define (peek) $a)\n(define (visit $a) (peek))\n(list (visit $k) $a)",
        "(define $a $n)\n(define (add x) (+ x $a))\n(list (let (($a $k)) (add $j)) $a)",
    ),
    "set-defines": (
        "(define $a $n)\n(define (add! x) (set! $a (+ $a x)) $a)\n(add! $j)\n(list (add! $k) $a)",
        "(define $a $n)\n(let (($b $j)) (set! $a (+ $a $b)))\n$a",
    ),
    "let-is-sequential": (
        "(define $a $n)\n(let (($a $k) ($b (+ $a $j)))\n  (list $a $b))",
        "(define $a $n)\n(define $b $j)\n(let (($a $b) ($b $a))\n  (list $a $b))",
    ),
    "lazy": (
        "(define $a $n)\n(define $b (+ $a $j))\n(set! $a $k)\n(if (> $b 0) (set! $a $m))\n$b",
        "(define $a (cdr (list $n)))\n(define (choose test x y) (if test x y))\n(choose (null? $a) $j (car $a))",
    ),
    "define-is-formula": (
        "(define $a $n)\n(define $b (+ $a $j))\n(if (> $b 0) (set! $a $k))\n$b",
        "(define $a $n)\n(define $b (* $a 2))\n(set! $a (+ $b $j))\n(list $a $b)",
    ),
    "define-nests": (
        "(define (outer x) (* 2 (inner x)))\n(define (inner x) (+ x $j))\n(outer $n)",
        "(define (ping n) (if (> n 20) n (pong (+ n $j 9))))\n(define (pong n) (ping (+ n $k)))\n(ping $n)",
    ),
    "no-outer-names": (
        "(define $a $n)\n(define (add x) (+ x $a))\n(add $j)",
        "(define (scale $a)\n  (define (times x) (* x $a))\n  (times $j))\n(scale $n)",
    ),
    "procedures-are-not-values": (
        "(define (twice f x) (f (f x)))\n(define (step x) (+ x $j))\n(twice step $n)",
        "(define (step x) (+ x $j))\n(define $a (list step $k))\n((car $a) $n)",
    ),
    "no-cycles": (
        "(define $a (list $n $j))\n(set-cdr! (cdr $a) $a)\n(caddr $a)",
        "(define $a (vector $n $j))\n(vector-set! $a 1 $a)\n(vector-ref (vector-ref $a 1) 0)",
    ),
}


def program(belief: str, pick: Random, level: int) -> str:
    """At level 2 it is the body of a procedure, and at level 3 that is called twice."""
    a, b = pick.choice(_NAMES)
    n, j, k, m, other = numbers(pick, 5)
    text = Template(pick.choice(_PROGRAMS[belief])).substitute(a=a, b=b, n=n if level == 1 else "given", j=j, k=k, m=m)
    if level == 1:
        return text
    calls = f"(try {n})" if level == 2 else f"(list (try {n}) (try {other}))"
    return f"{form('define (try given)', text)}\n{calls}"
