"""Conformance to R7RS-small, by the report's sections."""

import pytest

from envkernel.library import entries

from ..support import table

SECTIONS = r"""
; 2 Lexical conventions
(list '|a b| '+ '... '->x '|\x41;| 'Abc) => (|a b| + ... ->x A Abc)
(list 1 #;2 #| a #| b |# c |# 3 #; #; 4 5) => (1 3)
#!fold-case (list 'ABC #\SPACE) => (abc #\space)
(let ([x 1]) [list x]) => (1)
'(#0=(a) #0# . #1=(b . #1#)) => ((a) (a) . #0=(b . #0#))
; 4.1 Primitive expressions
(list ''a '#(a) #u8(1) "s" #\a '()) => ((quote a) #(a) #u8(1) "s" #\a ())
((if #f + *) 3 4) => 12
(list ((lambda x x) 1 2) ((lambda (a . r) (list a r)) 1) ((lambda (a . r) r) 1 2 3)) => ((1 2) (1 ()) (2 3))
(list (if 0 'y 'n) (if '() 'y 'n) (if #f 'y 'n)) => (y y n)
(let ((x 1)) (set! x (+ x 1)) x) => 2
; 4.2.1 Conditionals
(cond (#f 1) ((assv 2 '((2 . b))) => cdr) (else 3)) => b
(list (cond (#f) (5)) (cond (#f 1) (else 2 3))) => (5 3)
(map (lambda (k) (case k ((1 a) 'one) ((2.0) 'float) ((#\c) => list) (else => -))) '(1 a 2.0 #\c 1.0)) => (one one float (#\c) -1.0)
(list (and) (and 1 2) (and 1 #f (car 0)) (or) (or #f 2 (car 0))) => (#t 2 #f #f 2)
(list (when 1 2 3) (unless #f 4)) => (3 4)
(cond-expand ((and r7rs (not other) (or (library (scheme base)))) 'yes) (else 'no)) => yes
; 4.2.2 Binding constructs
(let ((x 1)) (list (let ((x 2) (y x)) y) (let* ((x 2) (y x)) y))) => (1 2)
(letrec ((e? (lambda (n) (or (= n 0) (o? (- n 1))))) (o? (lambda (n) (and (> n 0) (e? (- n 1)))))) (e? 51)) => #f
(letrec* ((a 1) (b (+ a 1))) (list a b)) => (1 2)
(let ((a 0)) (let-values (((a . r) (values 1 2 3)) (all (values a))) (list a r all))) => (1 (2 3) (0))
(let*-values (((a b) (values 1 2)) ((c) (+ a b))) c) => 3
; 4.2.4 Iteration
(do ((v (make-vector 3)) (i 0 (+ i 1))) ((= i 3) v) (vector-set! v i (* i i))) => #(0 1 4)
(map (lambda (f) (f)) (do ((i 0 (+ i 1)) (fs '() (cons (lambda () i) fs))) ((= i 3) fs))) => (2 1 0)
(define (go) 'outer) (let go ((x (go)) (n 0)) (if (= n 0) (go (list x) 1) x)) => (outer)
; 4.2.5 Delayed evaluation
(define n 0) (define p (delay (begin (set! n (+ n 1)) n))) (list (force p) (force p) (force 7)) => (1 1 7)
(define (down n) (delay-force (if (= n 0) (make-promise 'end) (down (- n 1))))) (force (down 20000)) => end
(define first #t) (define p (delay (if first (begin (set! first #f) (force p) 'outer) 'inner))) (force p) => inner
; 4.2.6 Dynamic bindings
(define p (make-parameter 1 (lambda (x) (* x 10)))) (list (p) (parameterize ((p 2)) (p)) (p)) => (10 20 10)
(define p (make-parameter 1)) (list (call/cc (lambda (k) (parameterize ((p 2)) (k (p))))) (p)) => (2 1)
; 4.2.7 Exception handling
(guard (e ((symbol? e) (list e)) ((assq 'a e) => cdr)) (raise '((a . 4)))) => 4
(guard (e (#t (list 'outer e))) (guard (e ((string? e) 'inner)) (raise 1))) => (outer 1)
(with-exception-handler (lambda (e) 10) (lambda () (guard (e (#f 0)) (+ 1 (raise-continuable 0))))) => 11
; 4.2.8 Quasiquotation
(let ((x 1) (l '(2 3))) `(a ,x ,@l #(,x ,@l) . ,x)) => (a 1 2 3 #(1 2 3) . 1)
(let ((x 1)) `(a `(b ,(c ,x)))) => (a (quasiquote (b (unquote (c 1)))))
; 4.2.9 Case-lambda
(define f (case-lambda (() 0) ((a) a) ((a . r) r))) (define (g) (list (f) (f 1) (f 1 2) (f 1 2 3 4 5 6))) (g) => (0 1 (2) (2 3 4 5 6))
; 4.3 Macros
(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t))))) (let ((t 1) (u 2)) (swap! t u) (list t u)) => (2 1)
(define x 'global) (define-syntax get-x (syntax-rules () ((_) x))) ((lambda (x) (let ((x 0)) (get-x))) 1) => global
(let ((x 1)) (let-syntax ((bump! (syntax-rules () ((_) (set! x (+ x 1)))))) ((lambda (x) (bump!)) 10)) x) => 2
(define-syntax m (syntax-rules () ((_ (a b ...) ...) '((b ... a) ... (b ... ...))))) (m (1 2 3) (4)) => ((2 3 1) (4) (2 3))
(define-syntax m (syntax-rules () ((_ (a ...) (b ...)) '((a b ...) ...)))) (m (1 2) (x y z)) => ((1 x y z) (2 x y z))
(define-syntax m (syntax-rules () ((_ #(a ... z) . r) '(z a ... . r)))) (m #(1 2 3) 4 . 5) => (3 1 2 4 . 5)
(define-syntax m (syntax-rules ::: (to) ((_ a to b :::) '(... b :::)) ((_ . r) 'other))) (list (m 1 to 2) (let ((to 0)) (m 1 to 2))) => ((... 2) other)
(define-syntax m (syntax-rules () ((_ a) '(a (... ...))))) (m 1) => (1 ...)
(let ((else #f) (if list)) (cond (else 1) (#t (if 1 2 3)))) => (1 2 3)
(letrec-syntax ((all (syntax-rules () ((_) #t) ((_ a b ...) (if a (all b ...) #f))))) (all 1 2 #f)) => #f
(define-syntax def (syntax-rules () ((_ get) (begin (define hidden 1) (define (get) hidden))))) (let () (define hidden 2) (def g) (list hidden (g))) => (2 1)
; 5 Program structure
(define-values (a b . c) (values 1 2 3)) (let () (define-values (x y) (values b a)) (list x y c)) => (2 1 (3))
(define-record-type <node> (node left) node? (left left set-left!) (mark mark))
  (define (f n) (set-left! n 2) (list (left n) (node? n) (node? 1) n)) (f (node 1)) => (2 #t #f #<node left: 2 mark: #f>)
(define-library (my counter) (export (rename next tick) twice) (import (scheme base))
  (begin (define n 0) (define (next) (set! n (+ n 1)) n) (define-syntax twice (syntax-rules () ((_) (begin (next) (next)))))))
  (import (prefix (my counter) c:)) (define n 50) (define (next) 0) (list (c:tick) (c:twice) n) => (1 3 50)
(import (rename (only (scheme base) car) (car head)) (except (scheme write) write)) (head '(1)) => 1
; 6.1 Equivalence
(list (eqv? 1 1.0) (eqv? 1/2 1/2) (eqv? 0.0 -0.0) (eqv? "a" "a") (eq? '() '()) (eq? 100000 100000) (eqv? #\a #\a)) => (#f #t #f #f #t #t #t)
(list (equal? '(1 #(2 "x")) '(1 #(2 "x"))) (equal? 1 1.0) (equal? #u8(1) #u8(1)) (equal? '#0=(1 . #0#) '#1=(1 1 . #1#))) => (#t #f #t #t)
; 6.2 Numbers
((lambda (h) (list (+ h h) (* h 4) (- h h) (/ 6 4) (/ 6 3) (/ 1 2.) (- h) (abs -1/2))) 1/2) => (1 2 0 3/2 2 0.5 -1/2 1/2)
(define (f a b) (list (quotient a b) (remainder a b) (modulo a b))) (map f '(7 -7 7 -7 7.) '(2 2 -2 -2 2)) => ((3 1 1) (-3 -1 1) (-3 1 -1) (3 -1 -1) (3.0 1.0 1.0))
(list (round 2.5) (round 7/2) (floor -1.5) (truncate -1.5) (ceiling -0.5) (exact 2.5) (max 1 2.0) (min 1 2.0)) => (2.0 4 -2.0 -1.0 -0.0 5/2 2.0 1.0)
(list (sqrt 9/4) (sqrt -4) (sqrt 2) (sqrt -3+4i) (expt 2 -2) (expt 4 1/2) (expt 0 0) (expt 2. 3) (expt +i 2)) => (3/2 +2i 1.4142135623730951 1+2i 1/4 2 1 8.0 -1)
((lambda (z) (list (* z z) (/ z 2) (/ 5 z) (- z +2i) (= z 1+2i) (magnitude 3+4i) (+ z .5))) 1+2i) => (-3+4i 1/2+i 1-2i 1 #t 5 1.5+2.0i)
((lambda (z) (list (/ 1 z) (/ -1. z) (/ z z) (* 1e200 1e200) (+ (expt 10 400) .5) (log z))) 0.) => (+inf.0 -inf.0 +nan.0 +inf.0 +inf.0 -inf.0)
(list (gcd 12 -18) (lcm) (numerator .5) (rationalize 3/10 1/10) (exact-rational? 1/2) (integer? 2.) (nan? +nan.0)) => (6 1 1.0 1/3 #t #t #t)
(list (number->string 255 16) (string->number "#b-101") (string->number "1/0") (string->number "1e3") #e1.5 #i1/4 1e21) => ("ff" -5 #f 1000.0 3/2 0.25 1.0e+21)
(call-with-values (lambda () (exact-integer-sqrt 17)) list) => (4 1)
; 6.3 to 6.5 Booleans, lists and symbols
(list (not 0) (boolean=? #f #f #f) (symbol=? 'a 'a 'b) (string->symbol "A b") (symbol->string 'x)) => (#f #t #f |A b| "x")
(list (append '(1) '() '(2) 3) (reverse '(1 2)) (list-tail '(1 2 3) 2) (list-copy '(1 . 2)) (make-list 2 0)) => ((1 2 . 3) (2 1) (3) (1 . 2) (0 0))
(list (member "b" '("a" "b")) (member 2. '(1 2) =) (assoc 2. '((2 . x)) =) (memq 'z '(a)) (assv 2 '((2)))) => (("b") (2) (2 . x) #f (2))
(let ((l (list 1 2))) (list-set! l 1 'x) (list l (list? l) (list? '(1 . 2)) (list? '#0=(1 . #0#)))) => ((1 x) #t #f #f)
; 6.6 and 6.7 Characters and strings
(list (char-upcase #\λ) (char->integer #\x3bb) (digit-value #\٤) (char<? #\a #\b #\a) (char-ci=? #\a #\A) #\x7) => (#\Λ 955 4 #f #t #\alarm)
(let ((s (make-string 3 #\-))) (string-set! s 1 #\😀) (string-copy! s 2 "xyz" 2) (list s (string-length s))) => ("-😀z" 3)
(list (string-upcase "straße") (string<? "a" "ab" "b") (substring "hello" 1 3) (string->list "abc" 2) "a\n\t\\\"") => ("STRASSE" #t "el" (#\c) "a\n\t\\\"")
; 6.8 and 6.9 Vectors and bytevectors
(let ((v (vector 1 2 3 4))) (vector-copy! v 1 v 0 2) (vector-fill! v 0 3) (vector-append v (string->vector "a"))) => #(1 1 2 0 #\a)
(list (string->utf8 "λ") (utf8->string #u8(0 206 187) 1) (bytevector-append #u8(1) (make-bytevector 1 9))) => (#u8(206 187) "λ" #u8(1 9))
; 6.10 Control features
(list (apply + 1 2 '(3)) (map + '(1 2 3) '#0=(10 . #0#)) (vector-map * #(2 3) #(4 5 6)) (string-map char-upcase "ab")) => (6 (11 12 13) #(8 15) "AB")
(let ((k #f) (all '())) (set! all (let ((r (map (lambda (x) (call/cc (lambda (c) (if (= x 2) (set! k c)) x))) '(1 2 3)))) (cons r all)))
  (if (null? (cdr all)) (k 9) all)) => ((1 9 3) (1 2 3))
(let ((log '()) (k #f)) (define (say x) (lambda () (set! log (cons x log))))
  (dynamic-wind (say 'in) (lambda () (call/cc (lambda (c) (set! k c)))) (say 'out)) (if (< (length log) 4) (k 0) log)) => (out in out in)
(call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) cons) => (1 . 2)
; 6.11 Exceptions
(guard (e (#t (list (error-object? e) (error-object-message e) (error-object-irritants e)))) (error "bad" 1 "x")) => (#t "bad" (1 "x"))
(map (lambda (f) (guard (e (#t (list (read-error? e) (file-error? e)))) (f)))
  (list (lambda () (read (open-input-string ")"))) (lambda () (open-input-file "no such file")) (lambda () (car 0)))) => ((#t #f) (#f #t) (#f #f))
(guard (e (#t (error-object? e))) (with-exception-handler (lambda (e) 0) (lambda () (raise 'once)))) => #t
; 6.12 Environments and evaluation
(define x 1) (list (eval '(* 2 3) (environment '(scheme base))) (eval 'x (interaction-environment)) ((eval 'car (null-environment 5)) '(7))) => (6 1 7)
; 6.13 Input and output
(let ((p (open-input-string "a (b . 1)\r\nrest"))) (list (read p) (read-char p) (read p) (read-line p) (peek-char p) (read-string 9 p) (read p))) => (a #\space (b . 1) "" #\r "rest" #<eof>)
(let ((p (open-output-string)) (x (list "s"))) (write-shared (list x x) p) (display (list x #\c) p) (get-output-string p)) => "(#0=(\"s\") #0#)((s) c)"
(let ((p (open-input-bytevector #u8(1 2 3))) (b (make-bytevector 3 0))) (list (read-u8 p) (read-bytevector! b p 1) b (peek-u8 p))) => (1 2 #u8(0 2 3) #<eof>)
(with-output-to-file "f" (lambda () (write '(λ "é")))) (define x (call-with-input-file "f" read)) (delete-file "f") (list x (file-exists? "f")) => ((λ "é") #f)
(call-with-port (open-binary-output-file "b") (lambda (p) (write-bytevector #u8(0 255) p))) (read-bytevector 5 (open-binary-input-file "b")) => #u8(0 255)
(with-output-to-file "i.scm" (lambda () (display "(define A 5)"))) (let () (include-ci "i.scm") a) => 5
; 6.14 System interface
(with-output-to-file "l.scm" (lambda () (display "(define a 5) (+ a 1)"))) (list (load "l") a) => (6 5)
(list (exact-integer? (current-jiffy)) (> (current-second) 1e9) (and (memq 'r7rs (features)) #t) (get-environment-variable "no such")) => (#t #t #t #f)
"""

EXPORTED = """
* + - ... / < <= = => > >= _ abs and append apply assoc assq assv begin binary-port? boolean=? boolean? bytevector
bytevector-append bytevector-copy bytevector-copy! bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector?
caar cadr call-with-current-continuation call-with-port call-with-values call/cc car case cdar cddr cdr ceiling
char->integer char-ready? char<=? char<? char=? char>=? char>? char? close-input-port close-output-port close-port
complex? cond cond-expand cons current-error-port current-input-port current-output-port define define-record-type
define-syntax define-values denominator do dynamic-wind else eof-object eof-object? eq? equal? eqv? error
error-object-irritants error-object-message error-object? even? exact exact-integer-sqrt exact-integer? exact? expt
features file-error? floor floor-quotient floor-remainder floor/ flush-output-port for-each gcd get-output-bytevector
get-output-string guard if include include-ci inexact inexact? input-port-open? input-port? integer->char integer?
lambda lcm length let let* let*-values let-syntax let-values letrec letrec* letrec-syntax list list->string
list->vector list-copy list-ref list-set! list-tail list? make-bytevector make-list make-parameter make-string
make-vector map max member memq memv min modulo negative? newline not null? number->string number? numerator odd?
open-input-bytevector open-input-string open-output-bytevector open-output-string or output-port-open? output-port?
pair? parameterize peek-char peek-u8 port? positive? procedure? quasiquote quote quotient raise raise-continuable
rational? rationalize read-bytevector read-bytevector! read-char read-error? read-line read-string read-u8 real?
remainder reverse round set! set-car! set-cdr! square string string->list string->number string->symbol string->utf8
string->vector string-append string-copy string-copy! string-fill! string-for-each string-length string-map string-ref
string-set! string<=? string<? string=? string>=? string>? string? substring symbol->string symbol=? symbol?
syntax-error syntax-rules textual-port? truncate truncate-quotient truncate-remainder truncate/ u8-ready? unless
unquote unquote-splicing utf8->string values vector vector->list vector->string vector-append vector-copy vector-copy!
vector-fill! vector-for-each vector-length vector-map vector-ref vector-set! vector? when with-exception-handler
write-bytevector write-char write-string write-u8 zero?
case-lambda
char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase char-foldcase char-lower-case?
char-numeric? char-upcase char-upper-case? char-whitespace? digit-value string-ci<=? string-ci<? string-ci=?
string-ci>=? string-ci>? string-downcase string-foldcase string-upcase
angle imag-part magnitude make-polar make-rectangular real-part
caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr
cdadar cdaddr cddaar cddadr cdddar cddddr
environment eval
call-with-input-file call-with-output-file delete-file file-exists? open-binary-input-file open-binary-output-file
open-input-file open-output-file with-input-from-file with-output-to-file
acos asin atan cos exp finite? infinite? log nan? sin sqrt tan
delay delay-force force make-promise promise? load
command-line emergency-exit exit get-environment-variable get-environment-variables
read interaction-environment current-jiffy current-second jiffies-per-second display write write-shared write-simple
exact->inexact inexact->exact null-environment scheme-report-environment
"""


@pytest.mark.parametrize(("program", "expected"), table(SECTIONS))
def test_section(scheme, folder, program, expected):
    assert scheme.run(program).text == expected


def test_every_exported_identifier_is_bound(scheme):
    top = scheme._session.runtime.globals
    keywords = {name for name in EXPORTED.split() if top.cell(scheme.run(f"'{name}")._value).syntax}
    assert all(scheme.run(f"(procedure? {name})").value for name in set(EXPORTED.split()) - keywords)
    assert keywords == {name for name in EXPORTED.split() if entries()[name].topic == "syntax"}


def test_every_builtin_has_a_doc_line():
    assert [entry.name for entry in entries().values() if not entry.doc.endswith(".") or "\n" in entry.doc] == []


def test_a_continuation_outlives_its_cell(scheme):
    scheme.run("(define k #f) (define (f) (+ 100 (call/cc (lambda (c) (set! k c) 1)))) (f)")
    assert [scheme.run(f"(k {n})").value for n in (5, 6)] == [105, 106]


def test_exit_ends_the_cell_after_unwinding(scheme):
    result = scheme.run("(define a 1) (dynamic-wind list exit (lambda () (display 'bye))) (set! a 2)")
    assert (result.output, scheme.run("a").value) == ("bye", 1)
