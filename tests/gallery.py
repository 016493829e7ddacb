"""Varied programs to draw. Run `python -m tests.gallery OUT.html` to look at them all."""

import sys
from pathlib import Path

from .support import COUNTER, ROOT, WITHDRAW, Cells

PROGRAMS = {
    "nested calls": """(define (square x) (* x x))
(define (sum-of-squares x y) (+ (square x) (square y)))
(define (f a) (sum-of-squares (+ a 1) (* a 2)))
(f 5)""",
    "two withdrawers": WITHDRAW + "(define w1 (make-withdraw 100)) (define w2 (make-withdraw 100)) (w1 50)",
    "counters": COUNTER + "(define a (make-counter)) (define b (make-counter)) (a) (a) (b)",
    "internal definitions": """(define (root x)
  (define (close? g) (< (abs (- (* g g) x)) 0.3))
  (define (better g) (/ (+ g (/ x g)) 2))
  (define (try g) (if (close? g) g (try (better g))))
  (try 1.0))
(root 2)""",
    "account": """(define (make-account balance)
  (define (take n) (set! balance (- balance n)) balance)
  (define (put n) (set! balance (+ balance n)) balance)
  (define (dispatch m) (if (eq? m 'take) take put))
  dispatch)
(define acc (make-account 50)) ((acc 'put) 40) ((acc 'take) 60)""",
    "shared lists": "(define x (list 'a 'b)) (define z1 (cons x x)) (define z2 (cons (list 'a 'b) (list 'a 'b)))",
    "circular lists": "(define r (list 1 2 3)) (set-cdr! (cddr r) r) (define s (list 0)) (set-car! s s) (define t (cdr r))",
    "recursion": "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 4)",
    "tail calls": "(define (sum n) (let loop ((i n) (total 0)) (if (= i 0) total (loop (- i 1) (+ total i))))) (sum 3)",
    "shadowing": "(define x 1) (let ((x 2) (y 3)) (let* ((x (* x y)) (z x)) (lambda (w) (+ x y z w))))",
    "composition": """(define (compose f g) (lambda (x) (f (g x))))
(define (adder n) (lambda (x) (+ x n)))
((compose (adder 1) (lambda (y) (* y y))) 3)""",
    "list arguments": "(define (size items) (if (null? items) 0 (+ 1 (size (cdr items))))) (size '(a b c))",
    "tree": '(define tree \'((1 2) (3 (4 5)) () "six" . 7)) (define twig (cadr tree))',
    "vectors and records": """(define-record-type point (make-point x y) point? (x px) (y py))
(define p (make-point 1 (list 2 3))) (define v (vector p 'two (vector) (list p)))""",
    "streams": "(define (from n) (cons-stream n (from (+ n 1)))) (define s (from 1)) (stream-car (stream-cdr s))",
    "procedures in a list": "(define adders (map (lambda (n) (lambda (x) (+ x n))) '(1 2))) ((cadr adders) 10)",
    "pairs as procedures": """(define (kons a d) (lambda (m) (if m a d)))
(define p (kons 1 (kons 2 '()))) ((p #f) #t)""",
    "queue": """(define (make-queue) (cons '() '()))
(define (add! q x)
  (let ((cell (list x)))
    (if (null? (car q)) (set-car! q cell) (set-cdr! (cdr q) cell))
    (set-cdr! q cell)))
(define q (make-queue)) (add! q 'a) (add! q 'b)""",
    "long things": """(define many (iota 100)) (define wide (make-vector 500 0)) (define text (make-string 90 #\\λ))
(define (long a) (display a)\n(display a)\n(display a)\n(display a)\n(display a)\n(display a)\n(display a)\n(newline))""",
    "many frames": "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 8)",
    "environments": """(define (here n) (the-environment)) (define e (here 1)) (eval '(define m 2) e)
(define k (call/cc (lambda (k) k))) (define table (make-equal-hash-table)) (hash-table-set! table 'a (list 1))""",
    "letrec and do": """(letrec ((ev? (lambda (n) (or (= n 0) (od? (- n 1))))) (od? (lambda (n) (and (> n 0) (ev? (- n 1))))))
  (do ((i 0 (+ i 1))) ((= i 1) (ev? 1))))""",
}
FIGURES = {path.stem: path.read_text() for path in sorted((ROOT / "tests/figures").glob("*.scm"))}


def page(names):
    pictures = [Cells()("%%diagram\n" + (PROGRAMS | FIGURES)[name]).views[0]["text/html"] for name in names]
    figures = zip(names, pictures, strict=True)
    return "".join(
        f'<figure style="display:inline-block;vertical-align:top;margin:4px">{n}<br>{p}</figure>' for n, p in figures
    )


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(page(list(FIGURES | PROGRAMS)), "utf-8")
