; Mapping over vectors and strings.

(define (%need-all who is-kind? kind sequences)
  (when (pair? sequences)
    (if (not (is-kind? (car sequences))) (%refuse who kind (car sequences)))
    (%need-all who is-kind? kind (cdr sequences))))

; The procedure's results, last first, unless they are not to be kept. Each element is read when its turn comes.
(define (%across who procedure size ref sequences keep?)
  (%need-procedure who procedure)
  (let ((end (if (null? (cdr sequences)) (size (car sequences)) (apply min (map size sequences)))))
    (let loop ((i 0) (results '()))
      (if (< i end)
          (let ((result (if (null? (cdr sequences))
                            (procedure (ref (car sequences) i))
                            (apply procedure (map (lambda (each) (ref each i)) sequences)))))
            (loop (+ i 1) (if keep? (cons result results) results)))
          (if keep? results (void))))))

(define (%across-vectors who procedure vectors keep?)
  (%need-all who vector? "a vector" vectors)
  (%across who procedure vector-length vector-ref vectors keep?))

(define (%across-strings who procedure strings keep?)
  (%need-all who string? "a string" strings)
  (%across who procedure string-length string-ref strings keep?))

(define (vector-map procedure vector . more)
  "A vector of the procedure's results on the elements."
  (list->vector (%reverse (%across-vectors 'vector-map procedure (cons vector more) #t))))

(define (vector-for-each procedure vector . more)
  "Calls the procedure on the elements from left to right."
  (%across-vectors 'vector-for-each procedure (cons vector more) #f))

(define (make-initialized-vector length procedure)
  "A vector of the procedure's results on 0, 1, 2 and so on."
  (list->vector (%tabulate 'make-initialized-vector length procedure)))

(define (string-map procedure string . more)
  "A string of the procedure's results on the characters."
  (let ((results (%reverse (%across-strings 'string-map procedure (cons string more) #t))))
    (if (every char? results) (list->string results) (%refuse 'string-map "only characters as results" results))))

(define (string-for-each procedure string . more)
  "Calls the procedure on the characters from left to right."
  (%across-strings 'string-for-each procedure (cons string more) #f))
