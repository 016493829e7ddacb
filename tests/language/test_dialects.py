"""Each dialect's names and switches, on both engines and in every view."""

import random

import pytest

from envkernel import Interpreter
from envkernel.data.values import UNASSIGNED, intern
from envkernel.library import entries
from envkernel.library.catalogue import LAYERS

from ..support import ENGINES, error_of, interpreter, table

RACKET = r"""
(list (foldl cons '() '(1 2)) (foldr + 0 '(1 2)) (remove 1 '(1 2 1)) (range 1 7 2) (* 0 1.5) (exact-round 2.6)) => ((2 1) 3 (2 1) (1 3 5) 0 3)
(define (f a [b (* a 2)] . c) (list a b c)) (list (f 1) (f 1 5) (f 1 5 6)) => ((1 2 ()) (1 5 ()) (1 5 (6)))
(struct p (x [y #:mutable]) #:transparent) (define a (p 1 2)) (set-p-y! a 5) (list a (equal? a (p 1 5)) (p? 1)) => (#(struct:p 1 5) #t #f)
(define-struct q (x)) (list (make-q 1) (equal? (make-q 1) (make-q 1))) => (#<q> #f)
(define m (mcons 1 (mcons 2 '()))) (set-mcar! m 9) (list m (pair? m) (mcdr m)) => ({9 2} #f {2})
(define h (make-hash)) (hash-set! h '(a) 1) (hash-update! h 'n add1 0) (list (hash-ref h '(a)) (hash-ref h 'z (lambda () 7)) (hash-ref h 'n)) => (1 7 1)
(define b (box 1)) (set-box! b (+ 1 (unbox b))) b => #&2
(with-handlers ([string? values] [exn:fail? exn-message]) (error 'f "no ~a" 5)) => "f: no 5"
(with-handlers ([exn:fail? exn-message]) (error "bad:" 'a "b")) => "bad: 'a \"b\""
(with-handlers ([symbol? list]) (with-handlers ([string? values]) (raise 'up))) => (up)
(format "~a ~s ~v~~" "a" "a" '(a)) => "a \"a\" '(a)~"
(list (~a 1 "b" #:min-width 4) (~r 3.14159 #:precision 2) (string-join (string-split " a b ") "-")) => ("1b  " "3.14" "a-b")
(for*/list ([x 3] [y '(a b)] #:when (odd? x)) {list x y}) => ((1 a) (1 b))
(for/sum ([x (in-naturals)] [y "ab"]) (+ x 1)) => 3
(define (ints n) (stream-cons n (ints (+ n 1)))) (stream-ref (ints 1) 5) => 6
(define-syntax-rule (swap! a b) (let ([t a]) (set! a b) (set! b t))) (define t 1) (define u 2) (swap! t u) (list t u) => (2 1)
(define (f) (time 5)) (define (time x) (* x 2)) (f) => 10
(list 1e21 1e-7 0.0001 1e14 123456.5) => (1e+21 1e-7 0.0001 1e+14 123456.5)
(require (prefix-in r: (only-in racket/base foldl))) (r:foldl + 0 '(1 2)) => 3
(((curry (lambda (a b c) (list a b c)) 1) 2) 3) => (1 2 3)
(define x 1) (list (when #t (define x 2) x) (unless #f (define x 3) x) (cond [x (define x 4) x]) (case 1 [(1) (define x 5) x]) x) => (2 3 4 5 1)
(define n 0) (define s (stream-cons (begin (set! n (+ n 1)) n) empty-stream)) (list n (stream-first s) (stream-first s) n) => (0 1 1 1)
(stream-first (stream-rest (stream-cons (car 0) (stream-cons 2 empty-stream)))) => 2
(define (f e) (match e [(? number?) 'n] [`(+ ,a ,b) (list b a)] [(list 'f xs ...) xs] [(cons a _) #:when (string? a) a] [_ 'other])) (map f '(1 (+ 1 2) (f 1 2) ("s") (g))) => (n (2 1) (1 2) "s" other)
(match '((a 1) (b 2) 9) [(list (list k v) ... last) (list k v last)]) => ((a b) (1 2) 9)
(list (match '(1 1) [(list a a) 'same] [_ 'differ]) (match '(1 2) [(list a a) 'same] [_ 'differ])) => (same differ)
(list (match 3 [(or 1 (and 3 _)) 'yes]) (match (vector 1 2) [(vector a b) b]) (match 4 [(app add1 (not 4)) 'ok])) => (yes 2 ok)
(struct p (x y)) (match-define (p a (cons b c)) (p 1 '(2 . 3))) (list a b c) => (1 2 3)
(list ((match-lambda [(list-rest a b) b]) '(1 2 3)) (match-let ([(list a b) '(1 2)]) (+ a b))) => ((2 3) 3)
(define (f a #:by [by (* a 2)] #:to to . more) (list a by to more)) (list (f 1 #:to 3) (f #:by 0 1 2 #:to 4)) => ((1 2 3 ()) (1 0 4 (2)))
(struct a (x) #:transparent) (struct b a (y) #:transparent) (define v (b 1 2)) (list (a? v) (b? (a 1)) (a-x v) (b-y v) v (match v [(a x) x])) => (#t #f 1 2 #(struct:b 1 2) 1)
(define s (set-add (set 1 2) '(3))) (list (set-member? s (list 3)) (set-count s) (equal? (set 1 2) (set 2 1)) (subset? (set 1) s)) => (#t 3 #t #t)
(sort (set->list (set-subtract (set-union (set 1 2) (list->set '(2 3 4))) (set-intersect (set 1 4) (set 4)))) <) => (1 2 3)
(define s (mutable-set 1)) (set-add! s 2) (set-remove! s 1) (for/list ([x s]) x) => (2)
(for/fold ([sum 0]) ([x (in-range 1 9 2)] [c "abc"] #:unless (= x 3)) (+ sum x)) => 6
"""
MIT = """
(define n 0) (define (next) (set! n (+ n 1)) n) (let ((a (next)) (b (next))) (list a b (next) (next))) => (2 1 4 3)
(define (f x) (list (set! x 5) x)) (f 1) => (1 1)
(let ((now (get-universal-time))) (list (exact-integer? now) (exact (round (/ (- now (current-second)) 1000))))) => (#t 2208989)
(list 'Ab .5 100. 1e21 6.103515625e-5 (/ 0 2.) ()) => (ab .5 100. 1e21 .00006103515625 0 ())
(define s (cons-stream 1 (cons-stream 2 '()))) (stream-cdr s) (list s (stream-head s 2)) => ({1 2 ...} (1 2))
"""
SIMPLY = """
(list (bf 105) (+ (bf 105) 1) (word 'a 1) (bl 'a) (first -5) (equal? 5 "5")) => ("05" 6 a1 "" - #t)
(list (keep (lambda (x) (member? x 'aeiou)) 'hello) (accumulate - '(1 2 3)) ((repeated bf 2) 'abcd) (item 2 '(a b))) => (eo 2 cd b)
(define-class (a x) (class-vars (n 0)) (initialize (set! n (+ n 1))) (method (hi) (se 'hi (ask self 'name))) (method (name) x))
 (define-class (b) (parent (a 'b)) (method (hi) (se (usual 'hi) 'too)) (method (name) 'bee) (default-method (cons message args)))
 (define o (instantiate b)) (list (ask o 'hi) (ask o 'x) (ask a 'n) (ask o 'other 1)) => ((hi bee too) b 1 (other 1))
"""
CS61A = """
(list (/ 1 2) (/ 4 2) (* 2 1.5) 'Ab (atom? nil) ((lambda (a (variadic b)) b) 1 2)) => (0.5 2 3 ab #t (2))
(define bump (mu () (set! n (+ n 1)))) (define (f n) (bump) (bump) n) (map f '(1 2 3)) => (3 4 5)
(define-macro (for x in xs e) `(map (lambda (,x) ,e) ,xs)) (for n in '(1 2) (* n n)) => (1 4)
"""
DEFAULT = """
(define (f a #!optional b #!rest c) (list a (default-object? b) c)) (list (f 1) (f 1 2) (f 1 2 3)) => ((1 #t ()) (1 #f ()) (1 #f (3)))
(define-structure (pt (conc-name at-)) x y) (define p (make-pt 1 2)) (set-at-y! p 5) (list (at-y p) (pt? p)) => (5 #t)
(define (make n) (lambda () n)) (define f (make 1)) (f) (eval '(set! n 2) (procedure-environment f)) (list (f) (environment-bindings (procedure-environment f))) => (2 ((n 2)))
(list (format #f "~a~s" "a" "b") (merge-sort '(2 1) <) ((association-procedure = car) 2 '((1) (2)))) => ("a\\"b\\"" (1 2) (2))
(define-macro (good x) (list '- x)) (define (f n) (good n)) (f 2) => -2
"""
PROGRAMS = {"racket": RACKET, "mit": MIT, "simply-scheme": SIMPLY, "cs61a": CS61A, "r7rs": DEFAULT}
ROWS = [
    pytest.param(name, *row.values, id=f"{name} {row.id}") for name, text in PROGRAMS.items() for row in table(text)
]


@pytest.mark.parametrize(("dialect", "program", "expected"), ROWS)
def test_value(scheme, dialect, program, expected):
    assert scheme.run(f"#lang {dialect}\n{program}").text == expected


@pytest.mark.parametrize(("dialect", "program", "expected"), ROWS)
def test_every_view_takes_it(cells, dialect, program, expected):
    for magic in ("step", "quiz", "substitute", "derive", "compare"):
        assert cells(f"#lang {dialect}\n%%{magic} --fresh\n{program}").views


@pytest.mark.parametrize("layer", LAYERS)
def test_each_name_has_a_meaning_and_a_doc_line(layer):
    top = Interpreter()._session.runtime.layer(layer)
    cells = {name: top.cell(intern(name)) for name, entry in entries(layer).items() if entry.doc}
    assert {name for name, cell in cells.items() if cell.syntax or cell.value is not UNASSIGNED} == set(entries(layer))


@pytest.mark.parametrize("seed", range(30))
def test_both_engines_go_from_right_to_left_alike(seed):
    pick = random.Random(seed)

    def expression(depth):
        shapes = ["(+ {} {} {})", "(* {} {})", "(g {} {})", "(let ((x {}) (y {})) (- x y))", "(set! x {})", "(say {})", "(call/cc (lambda (k) (- {} (k {}))))"]  # fmt: skip
        shape = pick.choice(shapes if depth else ["x", "0", "1.5", "2"])
        return shape.format(*(expression(depth - 1) for _ in range(shape.count("{}"))))

    program = f"(define (say x) (display x) x) (define (g a b) (- a b)) (define (f x) {expression(4)}) (map f '(1 2 3))"
    results = [interpreter(engine, dialect="mit").run(program) for engine in ENGINES]
    assert len({(each.text, each.output) for each in results}) == 1


def test_the_views_follow_mits_order_until_reset(cells):
    cells("#lang mit\n(define (f x) x)")
    text = cells("%%step\n(list (f 1) (f 2))").text
    assert text.index("binds x to 2") < text.index("binds x to 1")
    assert "(list (f 1) 2)" in cells("%%substitute\n(list (f 1) (f 2))").text.replace("«", "").replace("»", "")
    assert [cells(code).result for code in ("0.5", "%reset\n0.5", "%reset\n#lang mit\n0.5")] == [".5", "0.5", ".5"]


def test_a_mus_frame_hangs_from_its_callers(cells):
    shown = cells("#lang cs61a\n%%diagram\n(define f (mu (a) (+ a b))) (define (g b) (* 2 (f 1))) (g 5)")
    assert "E2 (f), parent E1" in shown.text
    assert "f: #<mu f (a)>\n" in shown.text


def test_modules(folder, scheme):
    (folder / "lib").mkdir()
    (folder / "lib/a.rkt").write_text("#lang racket\n(provide (all-defined-out))\n(define (a) (b))\n(require \"b.rkt\")\n(module+ test (car 1))")  # fmt: skip
    (folder / "lib/b.rkt").write_text(
        "#lang racket\n(provide (rename-out [inner b]))\n(define (inner) (foldl + 0 '(1 2)))"
    )
    assert scheme.run('#lang sicp\n(#%require (prefix p: "lib/a.rkt")) (p:a)').value == 3
    assert "Unbound variable: inner" in str(error_of(scheme, "inner"))
    assert "does not provide c" in str(error_of(scheme, '(#%require (only "lib/b.rkt" c))'))
    (folder / "self.rkt").write_text('(#%require "self.rkt")')
    assert "in a circle" in str(error_of(scheme, '(#%require "self.rkt")'))


def test_a_loaded_file_keeps_its_dialect_to_itself(folder, scheme):
    (folder / "a.rkt").write_text("#lang racket\n(define (drop-one x) (remove x (list 1 2 1)))")
    assert scheme.run('(load "a.rkt") (list (drop-one 1) (remove odd? \'(1 2)))').text == "((2 1) (2))"


def test_rackunit_counts_and_reports(scheme):
    result = scheme.run("""#lang racket
(require rackunit rackunit/text-ui)
(define-check (check-small n) (when (> n 5) (fail-check "big")))
(run-tests (test-suite "all"
  (test-case "one" (check-equal? 1 2) (display "not reached"))
  (test-case "two" (car 1))
  (test-suite "inner" (check-exn #rx"zero" (lambda () (/ 1 0))) (check-small 9) (check-= 1 1.01 .1))))""")
    assert result.value == 3
    assert result.output.endswith("2 success(es) 2 failure(s) 1 error(s) 5 test(s) run\n")
    assert "all > one\nFAILURE\nname:       check-equal?\nlocation:   cell 1, line 5\nactual:     1" in result.output
    assert "not reached" not in result.output


def test_rackets_trace_shows_a_tail_call_at_its_callers_depth(scheme):
    shown = scheme.run("#lang racket\n(define (f n) (if (= n 0) 'z (if (odd? n) (f 0) (list (f 1))))) (trace f) (f 2)")
    assert shown.output == ">(f 2)\n> (f 1)\n> (f 0)\n< 'z\n<'(z)\n"


def test_every_painter_paints(cells):
    cells("#lang sicp\n(#%require sicp-pict)")
    for painter in (
        "einstein",
        "(escher)",
        "(above3 black gray diagonal-shading)",
        "(beside3 white mark-of-zorro wave)",
    ):
        assert "<path" in cells(f"(paint-hires {painter} #:width 300)").views[0]["image/svg+xml"]


@pytest.mark.parametrize(
    ("source", "words"),
    table(r"""
(foldl + 0 '()) => #lang racket
#lang racket\n(check-equal? 1 1) => (require rackunit)
#lang racket\n(require racket/gui) => the library racket/gui is not supplied
#lang racket\n(define/contract (f x) x) => Racket's contracts
#lang racket\n(define (f #:size s) s) (f) => needs an argument after #:size
#lang racket\n(define (f #:size s) s) (f #:size 1 #:sise 2) => has no keyword #:sise
#lang racket\n(struct b a (x)) => no struct of that name
#lang racket\n(match 5 [(list a) a]) => no matching clause for 5
#lang racket\n(when #t (define inner 1) inner) inner => Unbound variable: inner
#lang typed/racket => #lang typed/racket
(define (f #!optional a) a) (f 1 2) => takes 0 or 1 arguments
(define-macro (m) '(m)) (m) => keeps expanding
(format #f "~a") => more directives
"""),
)
def test_refusal(source, words):
    assert words in str(error_of(interpreter(), source.replace("\\n", "\n")))
