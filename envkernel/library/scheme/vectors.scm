; Mapping over vectors and strings.

(define (%as-lists who is-kind? kind ->list sequences)
  (map (lambda (each) (if (is-kind? each) (->list each) (%refuse who kind each))) sequences))

(define (vector-map procedure vector . more)
  "A vector of the procedure's results on the elements."
  (let ((lists (%as-lists 'vector-map vector? "a vector" vector->list (cons vector more))))
    (list->vector (%map 'vector-map procedure (car lists) (cdr lists)))))

(define (vector-for-each procedure vector . more)
  "Calls the procedure on the elements from left to right."
  (let ((lists (%as-lists 'vector-for-each vector? "a vector" vector->list (cons vector more))))
    (%for-each 'vector-for-each procedure (car lists) (cdr lists))))

(define (make-initialized-vector length procedure)
  "A vector of the procedure's results on 0, 1, 2 and so on."
  (list->vector (%tabulate 'make-initialized-vector length procedure)))

(define (string-map procedure string . more)
  "A string of the procedure's results on the characters."
  (let* ((lists (%as-lists 'string-map string? "a string" string->list (cons string more)))
         (results (%map 'string-map procedure (car lists) (cdr lists))))
    (if (every char? results) (list->string results) (%refuse 'string-map "only characters as results" results))))

(define (string-for-each procedure string . more)
  "Calls the procedure on the characters from left to right."
  (let ((lists (%as-lists 'string-for-each string? "a string" string->list (cons string more))))
    (%for-each 'string-for-each procedure (car lists) (cdr lists))))
