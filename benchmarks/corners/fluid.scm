; fluid-let in a loop.
(define level 0)
(define (probe) (* level 2))
(define (main)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (fluid-let ((level i)) (probe))))) ((= i 40000) sum)))
