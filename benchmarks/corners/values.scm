; call-with-values.
(define (split n) (values (quotient n 7) (remainder n 7)))
(define (main)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (call-with-values (lambda () (split i)) (lambda (q r) (* q r)))))) ((= i 100000) sum)))
