; Sums of small exact fractions.
(define (row n) (do ((k 1 (+ k 1)) (sum 0 (+ sum (/ n (+ 1 (modulo k 12)))))) ((> k 100) sum)))
(define (main) (do ((n 1 (+ n 1)) (total 0 (+ total (* 1/2 (row n))))) ((> n 800) total)))
