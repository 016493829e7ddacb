; Racket's forms that are only patterns for other code.

(define (%sequence object)
  (cond ((exact-nonnegative-integer? object) (iota object))
        ((vector? object) (vector->list object))
        ((string? object) (string->list object))
        ((stream? object) object)
        (else (%refuse 'for "a list, vector, string, stream or count" object))))

(define (%each procedure . sequences)
  (let loop ((rests (map %sequence sequences)))
    (when (every pair? rests)
      (apply procedure (map car rests))
      (loop (map stream-rest rests)))))

; The first list holds the clauses that run side by side, and the second those not yet looked at.
(define-syntax %for
  (syntax-rules ()
    ((_ () () body) body)
    ((_ ((name sequence) ...) () body) (%each (lambda (name ...) body) sequence ...))
    ((_ clauses (#:when test . more) body) (%for clauses () (when test (%for () more body))))
    ((_ clauses (#:unless test . more) body) (%for clauses () (unless test (%for () more body))))
    ((_ (clause ...) ((name sequence) . more) body) (%for (clause ... (name sequence)) more body))))

(define-syntax %nested
  (syntax-rules ()
    ((_ loop (clause ...) () . body) (loop (clause ...) . body))
    ((_ loop (clause ...) ((name sequence) . more) . body) (%nested loop (clause ... (name sequence) #:when #t) more . body))
    ((_ loop (clause ...) (word test . more) . body) (%nested loop (clause ... word test) more . body))))

(define-syntax for
  ; Runs the body with each name bound to the elements of its sequence in turn.
  (syntax-rules ()
    ((_ clauses body ...) (%for () clauses (begin body ...)))))

(define-syntax for/fold
  ; Like for, with one more name, which is bound to the body's last value.
  (syntax-rules ()
    ((_ ((result start)) clauses body ...)
     (let ((result start)) (%for () clauses (set! result (begin body ...))) result))))

(define-syntax for/list
  ; Like for, giving a list of the body's values.
  (syntax-rules ()
    ((_ clauses body ...) (reverse (for/fold ((results '())) clauses (cons (begin body ...) results))))))

(define-syntax for/sum
  ; Like for, giving the sum of the body's values.
  (syntax-rules ()
    ((_ clauses body ...) (for/fold ((sum 0)) clauses (+ sum (begin body ...))))))

(define-syntax for/or
  ; Like for, giving the body's first true value.
  (syntax-rules ()
    ((_ clauses body ...) (let/cc found (for clauses (cond ((begin body ...) => found))) #f))))

(define-syntax for/and
  ; Like for, giving #f as soon as the body does.
  (syntax-rules ()
    ((_ clauses body ...) (let/cc failed (for/fold ((last #t)) clauses (or (begin body ...) (failed #f)))))))

(define-syntax for*
  ; Like for, with each clause inside those before it.
  (syntax-rules ()
    ((_ clauses . body) (%nested for () clauses . body))))

(define-syntax for*/list
  ; Like for/list, with each clause inside those before it.
  (syntax-rules ()
    ((_ clauses . body) (%nested for/list () clauses . body))))

(define-syntax let/cc
  ; Runs the body with the name bound to the current continuation.
  (syntax-rules ()
    ((_ name . body) (call/cc (lambda (name) . body)))))

(define-syntax local
  ; Runs the body in a new frame with the definitions.
  (syntax-rules ()
    ((_ (definition ...) . body) (let () definition ... . body))))

(define-syntax begin0
  ; Evaluates the expressions in order; the first gives the value.
  (syntax-rules ()
    ((_ first later ...) (let ((result first)) later ... result))))

(define-syntax thunk
  ; A procedure of no arguments with this body.
  (syntax-rules ()
    ((_ . body) (lambda () . body))))

(define-syntax stream
  ; A stream of the expressions' values.
  (syntax-rules ()
    ((_) '())
    ((_ first later ...) (cons-stream first (stream later ...)))))

(define-syntax trace-define
  ; Defines a procedure and traces it.
  (syntax-rules ()
    ((_ (name . parameters) . body) (begin (define (name . parameters) . body) (trace name)))))
