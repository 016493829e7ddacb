; Racket's streams, whose elements are delayed too, and the sequences that `for` goes through.

(define (stream? object)
  "Whether the object is a stream or a list."
  (or (stream-pair? object) (list? object)))

(define (%first who stream)
  (cond ((not (pair? stream)) (%refuse who "a stream that is not empty" stream))
        ((%delayed-element? (car stream)) (%keep-element! stream (force (car stream))))
        (else (car stream))))

(define (%rest who stream)
  (if (pair? stream) (force (cdr stream)) (%refuse who "a stream that is not empty" stream)))

(define (stream-first stream)
  "The first element of a stream or a list."
  (%first 'stream-first stream))

(define (stream-rest stream)
  "The rest of a stream or a list."
  (%rest 'stream-rest stream))

(define (stream-ref stream index)
  "The element at the index, counting from 0."
  (%need-count 'stream-ref index)
  (cond ((null? stream) (%refuse 'stream-ref "a longer stream" stream))
        ((= index 0) (%first 'stream-ref stream))
        (else (stream-ref (%rest 'stream-ref stream) (- index 1)))))

(define (stream-take stream count)
  "A stream of so many first elements."
  (%need-count 'stream-take count)
  (cond ((= count 0) '())
        ((null? stream) (%refuse 'stream-take "a longer stream" stream))
        (else (stream-cons (%first 'stream-take stream)
                           (if (= count 1) '() (stream-take (%rest 'stream-take stream) (- count 1)))))))

(define (stream-head stream count)
  "A stream of so many first elements, which are computed at once."
  (list->stream (stream->list (stream-take stream count))))

(define (stream->list stream . optional-count)
  "A list of the elements, or of at most so many."
  (if (pair? optional-count) (%need-count 'stream->list (car optional-count)))
  (let loop ((stream stream) (n (if (pair? optional-count) (car optional-count) -1)) (items '()))
    (if (or (= n 0) (null? stream))
        (reverse items)
        (let ((items (cons (%first 'stream->list stream) items)))
          (loop (if (= n 1) '() (%rest 'stream->list stream)) (- n 1) items)))))

(define (stream-map procedure stream . more)
  "A stream of the procedure's results on the elements."
  (%need-procedure 'stream-map procedure)
  (if (or (null? stream) (any null? more))
      '()
      (stream-cons (apply procedure (%first 'stream-map stream) (map stream-first more))
                   (apply stream-map procedure (%rest 'stream-map stream) (map stream-rest more)))))

(define (stream-for-each procedure stream . more)
  "Calls the procedure on the elements in order."
  (%need-procedure 'stream-for-each procedure)
  (unless (or (null? stream) (any null? more))
    (apply procedure (%first 'stream-for-each stream) (map stream-first more))
    (apply stream-for-each procedure (%rest 'stream-for-each stream) (map stream-rest more))))

(define (stream-filter keep? stream)
  "A stream of the elements that pass the test."
  (%need-procedure 'stream-filter keep?)
  (cond ((null? stream) '())
        ((keep? (%first 'stream-filter stream))
         (cons-stream (car stream) (stream-filter keep? (%rest 'stream-filter stream))))
        (else (stream-filter keep? (%rest 'stream-filter stream)))))

(define (stream-append . stream)
  "A stream of the elements of each stream in turn."
  (cond ((null? stream) '())
        ((null? (cdr stream)) (car stream))
        ((null? (car stream)) (apply stream-append (cdr stream)))
        (else (stream-cons (%first 'stream-append (car stream))
                           (apply stream-append (%rest 'stream-append (car stream)) (cdr stream))))))

(define (in-naturals . optional-start)
  "The stream of whole numbers from 0, or from the start."
  (let from ((n (if (pair? optional-start) (car optional-start) 0)))
    (cons-stream n (from (+ n 1)))))

(define (%sequence object)
  (cond ((exact-nonnegative-integer? object) (iota object))
        ((vector? object) (vector->list object))
        ((string? object) (string->list object))
        ((set? object) (set->list object))
        ((stream? object) object)
        (else (%refuse 'for "a list, vector, string, set, stream or count" object))))

; Each turn gets the result so far and an element of each sequence, and gives the next result.
(define (%turns turn result enough? . sequences)
  (let loop ((rests (map %sequence sequences)) (result result))
    (if (every pair? rests)
        (let ((result (apply turn result (map stream-first rests))))
          (if (and enough? (enough? result)) result (loop (map stream-rest rests) result)))
        result)))
