; The shape of the book's apply-generic, with nothing else to do: a rest parameter, map, then apply.
(define (sum-of-squares . args) (apply + (map (lambda (x) (* x x)) args)))
(define (main) (do ((i 0 (+ i 1)) (sum 0 (+ sum (sum-of-squares i 2 3)))) ((= i 100000) sum)))
