; MIT Scheme's procedures that call other procedures.

(define (stream-head stream count)
  "A list of so many first elements."
  (%need-count 'stream-head count)
  (let ((items (stream->list stream count)))
    (if (< (length items) count) (%refuse 'stream-head "a longer stream" stream))
    items))

(define (stream-accumulate procedure initial stream)
  "Combines the elements of a finite stream from the left."
  (fold-left procedure initial (stream->list stream)))

(define (list-search-positive list test?)
  "The first element that passes the test, or #f."
  (find test? list))

(define (list-transform-positive list test?)
  "A list of the elements that pass the test."
  (filter test? list))

(define (for-all? list test?)
  "Whether every element passes the test."
  (every test? list))

(define (del-assq key list)
  "The association list without the entries whose key is eq? to this one."
  (remove (lambda (entry) (eq? (car entry) key)) list))

(define (del-assv key list)
  "The association list without the entries whose key is eqv? to this one."
  (del-assq key list))

(define (del-assoc key list)
  "The association list without the entries whose key is equal? to this one."
  (remove (lambda (entry) (equal? (car entry) key)) list))

(define (delq object list)
  "A list of the elements that are not eq? to the object."
  (delete object list eq?))

(define (2d-put! key1 key2 item)
  "Stores the item under the two keys."
  (put key1 key2 item))

(define (2d-get key1 key2)
  "The item under the two keys, or #f."
  (get key1 key2))

(define (show-time thunk)
  "Calls the thunk, prints how long it took, and gives its value."
  (with-timings thunk (lambda (run gc real) (fresh-line) (format #t ";process time: ~a; real time: ~a~%" run real))))
