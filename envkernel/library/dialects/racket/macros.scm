; Racket's forms that are only patterns for other code.

(define-syntax let/cc
  ; Runs the body with the name bound to the current continuation.
  (syntax-rules ()
    ((_ name . body) (call/cc (lambda (name) . body)))))

(define-syntax local
  ; Runs the body in a new frame with the definitions.
  (syntax-rules ()
    ((_ (definition ...) . body) (let () definition ... . body))))

(define-syntax thunk
  ; A procedure of no arguments with this body.
  (syntax-rules ()
    ((_ . body) (lambda () . body))))

(define-syntax stream
  ; A stream of the expressions' values.
  (syntax-rules ()
    ((_) '())
    ((_ first later ...) (stream-cons first (stream later ...)))))

(define-syntax trace-define
  ; Defines a procedure and traces it.
  (syntax-rules ()
    ((_ (name . parameters) . body) (begin (define (name . parameters) . body) (trace name)))))
