; Sorting 50,000 numbers with <.
(define (numbers n seed) (if (= n 0) '() (cons seed (numbers (- n 1) (modulo (+ (* seed 1103) 12345) 999983)))))
(define items (numbers 5000 1))
(define all (apply append (map (lambda (k) (map (lambda (x) (+ x k)) items)) (iota 10))))
(define (main) (do ((i 0 (+ i 1)) (least 0 (car (sort all <)))) ((= i 4) least)))
