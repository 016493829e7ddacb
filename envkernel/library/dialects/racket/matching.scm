; Following the description of a pattern, which patterns.py has made.
; `found` is a list of pairs of a variable's index and its value, or #f once the value does not fit.

(define (%match pattern value slots size)
  (let ((found (%fit pattern value slots '())))
    (and found (build-vector size (lambda (index) (cdr (assv index found)))))))

(define (%no-match who value)
  (error who "no matching clause for ~v" value))

(define (%fit pattern value slots found)
  (and found
       (case (car pattern)
         ((bind) (%bind (cadr pattern) value found))
         ((equal) (and (equal? (cadr pattern) value) found))
         ((pair) (and (pair? value)
                      (%fit (caddr pattern) (cdr value) slots (%fit (cadr pattern) (car value) slots found))))
         ((test) (and ((vector-ref slots (cadr pattern)) value) found))
         ((same) (and (equal? (vector-ref slots (cadr pattern)) value) found))
         ((apply) (%fit (caddr pattern) ((vector-ref slots (cadr pattern)) value) slots found))
         ((and) (foldl (lambda (part found) (%fit part value slots found)) found (cdr pattern)))
         ((or) (ormap (lambda (part) (%fit part value slots found)) (cdr pattern)))
         ((not) (and (not (ormap (lambda (part) (%fit part value slots found)) (cdr pattern))) found))
         (else (apply %repeat value slots found (cdr pattern))))))

; A variable that stands twice must have equal values.
(define (%bind index value found)
  (let ((earlier (and found (assv index found))))
    (cond (earlier (and (equal? (cdr earlier) value) found))
          (else (and found (cons (cons index value) found))))))

; Takes as many elements as fit, then gives them back one by one until the rest fits too.
(define (%repeat value slots found element least inside rest)
  (let take ((value value) (tails (list value)) (each '()) (size 0))
    (let ((one (and (pair? value) (%fit element (car value) slots '()))))
      (if one
          (take (cdr value) (cons (cdr value) tails) (cons one each) (+ size 1))
          (let give ((tails tails) (each each) (size size))
            (and (>= size least)
                 (let ((after (%fit rest (car tails) slots found)))
                   (or (and after (%bind-lists inside each after))
                       (and (> size 0) (give (cdr tails) (cdr each) (- size 1)))))))))))

(define (%bind-lists indices each found)
  (foldl (lambda (index found) (%bind index (foldl (lambda (one all) (cons (cdr (assv index one)) all)) '() each) found))
         found
         indices))
