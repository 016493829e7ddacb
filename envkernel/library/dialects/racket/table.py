"""Racket's layer, with the names that only stand for another."""

from __future__ import annotations

import math

from ....data.values import EOF, NIL
from ...layers import Layer
from ..modules import add_module_forms
from ..numbers import add_exact_zero

layer = Layer("racket", "dialects/racket")
add_module_forms(layer, "", "#%")
add_exact_zero(layer)
for _name in ("null", "empty", "empty-stream"):
    layer.constant(_name, "The empty list, which is also the empty stream.", lambda _: NIL)
layer.constant("pi", "The circle's constant.", lambda _: math.pi)
layer.constant("eof", "What reading gives at the end of input.", lambda _: EOF)
layer.alias(
    """empty? null?, cons? pair?, rest cdr, foldl fold, foldr fold-right, andmap every, ormap any, findf find,
    memf find-tail, list* cons*, build-list list-tabulate, build-vector make-initialized-vector, append* concatenate,
    remove-duplicates delete-duplicates, sqr square, current-seconds current-time,
    exact-round round->exact, exact-floor floor->exact, exact-ceiling ceiling->exact, exact-truncate truncate->exact,
    natural? exact-nonnegative-integer?, stream-empty? stream-null?, current-inexact-milliseconds real-time,
    call/ec call/cc, hash? hash-table?, hash-set! hash-table-set!, hash-remove! hash-table-delete!,
    hash-has-key? hash-table-contains?, hash-count hash-table-size, hash-keys hash-table-keys,
    hash-values hash-table-values, hash->list hash-table->alist, hash-copy hash-table-copy,
    hash-clear! hash-table-clear!, hash-for-each hash-table-walk, make-immutable-hash make-hash, hasheq hash,
    make-hasheqv make-hasheq, make-weak-hash make-hash, exn? error-object?, exn:fail? error-object?,
    exn:fail:contract? error-object?, exn-message condition/report-string, random-seed random-seed!,
    current-namespace interaction-environment, make-base-namespace scheme-report-environment,
    mcar car, mcdr cdr, set-mcar! set-car!, set-mcdr! set-cdr!, massoc assoc, massq assq, mmemq memq,
    mlength length, mlist->list list-copy, pretty-print println, pretty-display displayln, pretty-write writeln,
    in-list values, in-vector values, in-string values, in-stream values, in-set values,
    stream-car stream-first, in-range range, lazy delay-force,
    string->immutable-string string-copy,
    quotient/remainder truncate/, collect-garbage void,
    current-process-milliseconds current-milliseconds"""
)
