(define (make-table) (list '*table*))
(define (lookup key table)
  (let ((entry (assv key (cdr table))))
    (and entry (cdr entry))))
(define (insert! key value table)
  (set-cdr! table
            (cons (cons key value) (cdr table))))
(define (memoize f)
  (let ((table (make-table)))
    (lambda (x)
      (let ((known (lookup x table)))
        (or known
            (let ((result (f x)))
              (insert! x result table)
              result))))))
(define memo-fib
  (memoize (lambda (n)
             (if (< n 2)
                 n
                 (+ (memo-fib (- n 1))
                    (memo-fib (- n 2)))))))
(memo-fib 3)
