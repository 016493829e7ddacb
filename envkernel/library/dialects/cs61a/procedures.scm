; CS61A's procedures that call other procedures.

(define (reduce procedure list)
  "Combines the elements of a list that is not empty, from the left."
  (if (not (pair? list)) (%refuse 'reduce "a list that is not empty" list))
  (fold-left procedure (car list) (cdr list)))

(define (print-then-return printed result)
  "Prints the first, and gives the second."
  (print printed)
  result)
