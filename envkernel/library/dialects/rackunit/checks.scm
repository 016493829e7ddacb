; (%names) lists the suites and the test case around the running code, (%escape) leaves the case,
; and (%tally) is a vector of the successes, failures and errors of run-tests.

(define (%count! index)
  (if (%tally) (vector-set! (%tally) index (+ 1 (vector-ref (%tally) index)))))

(define (%judge name passed message . rows)
  (cond (passed (if (not (%escape)) (%count! 0)))
        (else (%complain (%names) `((name . ,name) ,@(map (lambda (text) (cons 'message text)) message) ,@rows))
              (if (%escape) ((%escape) 1) (%count! 1)))))

(define (%outcome body)
  (call/cc
   (lambda (escape)
     (guard (raised (#t (%complain (%names) (list (if (pair? raised) (vector raised) raised))) 2))
       (parameterize ((%escape escape)) (body))
       0))))

(define (%test-case name body)
  (%count! (parameterize ((%names (cons name (or (%names) '())))) (%outcome body))))

(define (%test-suite name body)
  (define (suite) (parameterize ((%names (cons name (or (%names) '())))) (body)))
  (if (%tally) (suite) suite))

(define (run-tests suite . optional-verbosity)
  "Runs a suite, prints how it went, and gives the number of tests that did not pass."
  (let ((tally (vector 0 0 0)))
    (parameterize ((%tally tally) (%escape #f)) (if (procedure? suite) (suite)))
    (let* ((counts (vector->list tally)) (faults (apply + (cdr counts))))
      (apply (if (= faults 0) printf eprintf) "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run~n"
             (append counts (list (apply + counts))))
      faults)))

(define (%compare name passed actual expected message)
  (%judge name passed message (cons 'actual actual) (cons 'expected expected)))

(define (check same? actual expected . optional-message)
  "Fails unless the procedure holds of the two."
  (%compare 'check (same? actual expected) actual expected optional-message))

(define (check-equal? actual expected . optional-message)
  "Fails unless the two are equal?."
  (%compare 'check-equal? (equal? actual expected) actual expected optional-message))

(define (check-eqv? actual expected . optional-message)
  "Fails unless the two are the same object or number."
  (%compare 'check-eqv? (eqv? actual expected) actual expected optional-message))

(define (check-not-equal? actual other . optional-message)
  "Fails if the two are equal?."
  (%judge 'check-not-equal? (not (equal? actual other)) optional-message (list 'params actual other)))

(define (check-not-eqv? actual other . optional-message)
  "Fails if the two are the same object or number."
  (%judge 'check-not-eqv? (not (eqv? actual other)) optional-message (list 'params actual other)))

(define (%close? a b tolerance)
  (cond ((and (number? a) (number? b)) (<= (magnitude (- a b)) tolerance))
        ((and (pair? a) (pair? b)) (and (%close? (car a) (car b) tolerance) (%close? (cdr a) (cdr b) tolerance)))
        ((and (vector? a) (vector? b)) (%close? (vector->list a) (vector->list b) tolerance))
        (else (equal? a b))))

(define (check-= actual expected tolerance . optional-message)
  "Fails unless the numbers are within the tolerance of each other."
  (%compare 'check-= (<= (magnitude (- actual expected)) tolerance) actual expected optional-message))

(define (check-within actual expected tolerance . optional-message)
  "Like check-equal?, but numbers need only be within the tolerance."
  (%compare 'check-within (%close? actual expected tolerance) actual expected optional-message))

(define (check-true object . optional-message)
  "Fails unless the object is #t."
  (%judge 'check-true (eq? object #t) optional-message (list 'params object)))

(define (check-false object . optional-message)
  "Fails unless the object is #f."
  (%judge 'check-false (not object) optional-message (list 'params object)))

(define (check-not-false object . optional-message)
  "Fails if the object is #f."
  (%judge 'check-not-false object optional-message (list 'params object)))

(define (check-pred test? object . optional-message)
  "Fails unless the object passes the test."
  (%judge 'check-pred (test? object) optional-message (list 'params test? object)))

(define (%raised-by thunk)
  (guard (raised (#t (list raised))) (thunk) '()))

(define (check-exn test thunk . optional-message)
  "Fails unless the thunk raises something that passes the test, or whose message matches it."
  (let ((raised (%raised-by thunk)))
    (%judge 'check-exn
            (and (pair? raised)
                 (if (procedure? test)
                     (test (car raised))
                     (and (exn? (car raised)) (regexp-match? test (exn-message (car raised))))))
            optional-message
            (cons 'raised raised))))

(define (check-not-exn thunk . optional-message)
  "Fails if the thunk raises anything."
  (let ((raised (%raised-by thunk)))
    (%judge 'check-not-exn (null? raised) optional-message (cons 'raised raised))))

(define (fail . optional-message)
  "A check that always fails."
  (%judge 'fail #f optional-message))

(define (fail-check . optional-message)
  "Makes the check that define-check is defining fail."
  (%judge 'fail-check #f optional-message))

; Inside a test case a failure leaves that. Elsewhere the whole of a defined check counts as one test.
(define (%one-check body)
  (if (%escape) (begin (body) (void)) (%count! (%outcome body))))

(define-syntax define-check
  ; Defines a check whose body calls other checks, or fail-check.
  (syntax-rules ()
    ((_ (name parameter ...) . body) (define (name parameter ... . message) (%one-check (lambda () . body))))))

(define-syntax define-simple-check
  ; Defines a check that fails if its body gives #f.
  (syntax-rules ()
    ((_ (name parameter ...) . body)
     (define (name parameter ... . message) (%judge 'name (let () . body) message (list 'params parameter ...))))))

(define-syntax define-binary-check
  ; Defines a check of an actual and an expected value.
  (syntax-rules ()
    ((_ (name same? actual expected)) (define-binary-check (name actual expected) (same? actual expected)))
    ((_ (name actual expected) . body)
     (define (name actual expected . message) (%compare 'name (let () . body) actual expected message)))))

(define-syntax define-test-suite
  ; Defines a name for a suite of the tests.
  (syntax-rules ()
    ((_ name test ...) (define name (test-suite (symbol->string 'name) test ...)))))

(define-syntax test-begin
  ; A test case with no name.
  (syntax-rules ()
    ((_ . body) (test-case "" . body))))

(define-syntax with-check-info
  ; Runs the body. The information is ignored.
  (syntax-rules ()
    ((_ information . body) (let () . body))))

(define-syntax test-equal?
  ; A test case of one check-equal?.
  (syntax-rules ()
    ((_ name actual expected) (test-case name (check-equal? actual expected)))))

(define-syntax test-true
  ; A test case of one check-true.
  (syntax-rules ()
    ((_ name object) (test-case name (check-true object)))))

(define-syntax test-false
  ; A test case of one check-false.
  (syntax-rules ()
    ((_ name object) (test-case name (check-false object)))))

(define-syntax test-exn
  ; A test case of one check-exn.
  (syntax-rules ()
    ((_ name test thunk) (test-case name (check-exn test thunk)))))
