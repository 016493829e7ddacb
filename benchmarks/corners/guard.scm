; guard and raise in a loop.
(define (risky n) (if (odd? n) (raise n) n))
(define (main)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (guard (e ((number? e) 1)) (risky i))))) ((= i 20000) sum)))
