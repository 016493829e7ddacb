; Promises and streams. A walk is a tail call of the procedure itself, so that no frame holds the stream's head.

(define (force promise)
  "The promise's value, computed the first time that it is asked for."
  (cond ((not (promise? promise)) promise)
        ((%forced? promise) (%promised promise))
        (else (%resolve! promise (%chains? promise) ((%thunk promise)))
              (force promise))))

(define (stream-cdr stream)
  "The rest of the stream: its promise, forced."
  (let ((promise (and (pair? stream) (cdr stream))))
    (cond ((not (promise? promise)) (%refuse 'stream-cdr "a stream that is not empty" stream))
          ((%forced? promise) (%promised promise))
          (else (%resolve! promise (%chains? promise) ((%thunk promise)))
                (if (%forced? promise) (%promised promise) (force promise))))))

(define (stream-rest stream)
  "The rest of the stream."
  (stream-cdr stream))

(define (%ended? who stream)
  (cond ((null? stream) #t)
        ((and (pair? stream) (promise? (cdr stream))) #f)
        (else (%refuse who "a stream" stream))))

(define (%skip who stream n)
  (cond ((= n 0) stream)
        ((%ended? who stream) (%refuse who "a longer stream" stream))
        (else (%skip who (force (cdr stream)) (- n 1)))))

(define (stream-tail stream count)
  "The stream without so many first elements."
  (%need-count 'stream-tail count)
  (%skip 'stream-tail stream count))

(define (stream-ref stream index)
  "The element at the index, counting from 0."
  (%need-count 'stream-ref index)
  (cond ((%ended? 'stream-ref stream) (%refuse 'stream-ref "a longer stream" stream))
        ((= index 0) (car stream))
        (else (stream-ref (force (cdr stream)) (- index 1)))))

(define (stream-head stream count)
  "A stream of so many first elements, which are computed at once."
  (%need-count 'stream-head count)
  (%ended? 'stream-head stream)
  (let ((items (stream->list stream count)))
    (if (< (length items) count) (%refuse 'stream-head "a longer stream" stream))
    (list->stream items)))

(define (stream->list stream . optional-count)
  "A list of the elements, or of at most so many."
  (if (pair? optional-count) (%need-count 'stream->list (car optional-count)))
  (let loop ((stream stream) (n (if (pair? optional-count) (car optional-count) -1)) (items '()))
    (cond ((or (= n 0) (%ended? 'stream->list stream)) (reverse items))
          ((= n 1) (reverse (cons (car stream) items)))
          (else (loop (force (cdr stream)) (- n 1) (cons (car stream) items))))))

(define (list->stream list)
  "A stream of the list's elements."
  (%need-list 'list->stream list)
  (%fold (lambda (item rest) (cons item (make-promise rest))) '() (reverse list)))

(define (stream . object)
  "A stream of the objects."
  (list->stream object))

(define (%count-from n stream)
  (if (%ended? 'stream-length stream) n (%count-from (+ n 1) (force (cdr stream)))))

(define (stream-length stream)
  "The number of elements in a finite stream."
  (%count-from 0 stream))

(define (stream-map procedure stream . more)
  "A stream of the procedure's results on the elements."
  (%need-procedure 'stream-map procedure)
  (cond ((%ended? 'stream-map stream) '())
        ((null? more) (cons-stream (procedure (car stream)) (stream-map procedure (force (cdr stream)))))
        ((any (lambda (each) (%ended? 'stream-map each)) more) '())
        (else (cons-stream (apply procedure (car stream) (%cars more))
                           (apply stream-map procedure (force (cdr stream)) (map stream-cdr more))))))

(define (stream-for-each procedure stream . more)
  "Calls the procedure on the elements in order."
  (%need-procedure 'stream-for-each procedure)
  (cond ((pair? more) (stream-for-each (lambda (row) (apply procedure row)) (apply stream-map list stream more)))
        ((not (%ended? 'stream-for-each stream))
         (procedure (car stream))
         (stream-for-each procedure (force (cdr stream))))))

(define (stream-filter keep? stream)
  "A stream of the elements that pass the test."
  (%need-procedure 'stream-filter keep?)
  (cond ((%ended? 'stream-filter stream) '())
        ((keep? (car stream)) (cons-stream (car stream) (stream-filter keep? (force (cdr stream)))))
        (else (stream-filter keep? (force (cdr stream))))))

(define (%stream-append stream later)
  (cond ((not (%ended? 'stream-append stream))
         (if (null? later) stream (cons-stream (car stream) (%stream-append (force (cdr stream)) later))))
        ((null? later) '())
        (else (%stream-append (car later) (cdr later)))))

(define (stream-append . stream)
  "A stream of the elements of each stream in turn."
  (%stream-append '() stream))
