; Dynamic extent: winding, handlers, parameters and processes.
; (%dynamic) is the state that a continuation carries. It is a value, so each procedure here can put it back.
; One that changes it names the old one outside, which is where %continue looks for it.

(define (%within dynamic thunk)
  (let ((outside (%dynamic)))
    (%set-dynamic! dynamic)
    (let ((result (thunk)))
      (%set-dynamic! outside)
      result)))

(define (call-with-values producer consumer)
  "Calls the consumer with the values that the producer returns."
  (if (not (and (procedure? producer) (procedure? consumer)))
      (%need-procedures 'call-with-values producer consumer))
  (%apply-to-values consumer (producer)))

(define (%need-procedures who . objects)
  (for-each (lambda (object) (%need-procedure who object)) objects))

; Shielded, so that an interrupt cannot fall between a thunk and the record that it has run.
(define (dynamic-wind before thunk after)
  "Calls the thunk, with before on every way into it and after on every way out."
  (if (not (and (procedure? before) (procedure? thunk) (procedure? after)))
      (%need-procedures 'dynamic-wind before thunk after))
  (let* ((outside (%dynamic)) (shielded (%shielded outside)))
    (%set-dynamic! shielded)
    (before)
    (%set-dynamic! (%wound outside before after))
    (let ((result (thunk)))
      (%set-dynamic! shielded)
      (after)
      (%set-dynamic! outside)
      result)))

; After a run has stopped. A runaway recursion may have left very many, so this is a loop that can be compiled.
(define (%leave-every-wind)
  (let ((after (%leave-wind!)))
    (when after
      (after)
      (%leave-every-wind))))

(define (with-exception-handler handler thunk)
  "Calls the thunk. Anything raised meanwhile is passed to the handler."
  (%need-procedure 'with-exception-handler handler)
  (%need-procedure 'with-exception-handler thunk)
  (%within (%with-handler (%dynamic) handler) thunk))

(define (raise-continuable object)
  "Passes the object to the current handler, and gives what the handler returns."
  (%within (%dynamic) (lambda () ((%take-handler! object) object))))

; The machine calls this for raise, error, and any mistake that it finds.
(define (%handle raised)
  ((%take-handler! raised) raised)
  (if (error-object? raised)
      (raise raised)
      (error "A handler returned, but only raise-continuable can go on after raising" raised)))

; The clauses run outside the body's extent. If none applies, the object is raised again from inside it.
; Entering captures no continuation: %escape finds the let that waits with the mark, and only if something is raised.
(define (%guard body clauses)
  (let ((mark (cons (%dynamic) '())))
    (let ((waiting mark) (result (%within (%with-handler (car mark) (lambda (raised) ((%escape mark raised)))) body)))
      (if (and (pair? result) (eq? (car result) mark))
          (clauses (cadr result) (lambda () ((cddr result) (lambda () (raise-continuable (cadr result))))))
          result))))

(define (make-parameter value . optional-converter)
  "A procedure that gives the value, or the one set by parameterize."
  (if (null? optional-converter)
      (%parameter value #f)
      (begin (%need-procedure 'make-parameter (car optional-converter))
             (%parameter ((car optional-converter) value) (car optional-converter)))))

(define (%parameterize settings body)
  (let loop ((settings settings) (dynamic (%dynamic)))
    (if (null? settings)
        (let ((outside (%dynamic)))
          (%set-dynamic! dynamic)
          (let ((result (body)))
            (%end-parameterize! outside)
            result))
        (let ((convert (or (%converter (caar settings)) values)))
          (loop (cdr settings) (%with-parameter dynamic (caar settings) (convert (cdar settings))))))))

(define (identity object)
  "The object itself."
  object)

(define (without-interrupts thunk)
  "Calls the thunk with no other process running meanwhile."
  (%need-procedure 'without-interrupts thunk)
  (%within (%shielded (%dynamic)) thunk))

(define (make-serializer)
  "A serializer as in the book's section 3.4.2: of the procedures that it wraps, one runs at a time."
  (let ((busy (list #f)))
    (lambda (procedure)
      (lambda arguments
        (do () ((not (test-and-set! busy))))
        (let ((result (apply procedure arguments)))
          (set-car! busy #f)
          result)))))

; A continuation from an earlier cell could otherwise end a grader's check before it has compared anything.
(define (%confined thunk)
  (let ((ended #f))
    (dynamic-wind void
                  (lambda () (guard (raised (#t (set! ended #t) (raise raised))) (let ((result (thunk))) (set! ended #t) result)))
                  (lambda () (if (not ended) (error "A continuation jumped out of a check"))))))

; A pair of whether the thunk failed, and its value or what it raised. No handler sees a limit, so the machine calls rescue.
(define (%attempt thunk)
  (let ((outcome (call/cc
                  (lambda (rescue)
                    (%within (%with-parameter (%dynamic) 'rescue rescue)
                             (lambda () (guard (raised (#t (cons #t raised))) (cons #f (thunk)))))))))
    (if (pair? outcome) outcome (cons #t outcome))))

(define (%check keyword top text . thunks)
  (cond ((and top (environment-bound? top keyword)) (apply (eval keyword top) (map (lambda (thunk) (thunk)) thunks)))
        ((not (= (length thunks) 2)) (error (string keyword " takes an expression and its expected value")))
        (else
         (let* ((run (lambda (thunk) (if top (thunk) (%confined thunk))))
                (outcome (if (eq? keyword 'check)
                             (%attempt (lambda () (run (car thunks))))
                             (cons #f (run (car thunks))))))
           (%verdict keyword text (car outcome) (cdr outcome) (run (cadr thunks)))))))

(define (with-timings thunk receiver)
  "Calls the thunk, then the receiver with the milliseconds of running, of collecting garbage (0) and of real time."
  (let* ((run (%process-milliseconds)) (real (real-time-clock)) (result (thunk)))
    (receiver (- (%process-milliseconds) run) 0 (- (real-time-clock) real))
    result))
