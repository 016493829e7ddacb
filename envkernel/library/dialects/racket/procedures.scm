; Racket's procedures that call other procedures.

(define (%with-handlers handlers body)
  (guard (raised ((find (lambda (row) ((car row) raised)) handlers) => (lambda (row) ((cdr row) raised))))
    (body)))

(define (%time body)
  (with-timings body (lambda (run gc real) (printf "cpu time: ~a real time: ~a gc time: ~a~n" run real gc))))

(define (exn:fail:contract:divide-by-zero? object)
  "Whether the object is the error of a division by zero."
  (and (exn? object) (string-suffix? (exn-message object) "division by zero")))

(define (raise-argument-error who expected given)
  "Raises an error that says what was expected."
  (error who "expected ~a, but got ~v" expected given))

(define (namespace-anchor->namespace anchor)
  "The top level that define-namespace-anchor named."
  anchor)

(define (const result)
  "A procedure that always gives the result."
  (lambda arguments result))

(define (negate test?)
  "A procedure that gives the opposite of the test."
  (lambda arguments (not (apply test? arguments))))

(define (compose . procedure)
  "A procedure that applies the last one first, and each other to the result of the next."
  (reduce-right (lambda (outer inner) (lambda arguments (call-with-values (lambda () (apply inner arguments)) outer)))
                values
                procedure))

(define (curry procedure . argument)
  "The procedure with its first arguments given."
  (%need-procedure 'curry procedure)
  (lambda more
    (let ((all (append argument more)))
      (if (or (%accepts? procedure all) (null? more)) (apply procedure all) (apply curry procedure all)))))

(define (curryr procedure . argument)
  "The procedure with its last arguments given."
  (lambda more (apply procedure (append more argument))))

(define (xor a b)
  "The one that is true, if only one is."
  (if a (and (not b) a) b))

(define (sgn number)
  "1, 0 or -1, as the number is positive, zero or negative."
  (cond ((zero? number) number) ((exact? number) (if (> number 0) 1 -1)) (else (if (> number 0) 1. -1.))))

(define (exact-positive-integer? object)
  "Whether the object is an exact integer above 0."
  (and (exact-integer? object) (> object 0)))

(define (degrees->radians angle)
  "The angle in radians."
  (* angle (/ pi 180)))

(define (radians->degrees angle)
  "The angle in degrees."
  (* angle (/ 180 pi)))

(define (remove object list . optional-same?)
  "The list without the first element that is equal? to the object."
  (let ((rest (apply member object list optional-same?)))
    (if rest (append (take list (- (length list) (length rest))) (cdr rest)) list)))

(define (remq object list)
  "The list without the first element that is eq? to the object."
  (remove object list eq?))

(define (remove* objects list)
  "A list of the elements that are equal? to none of the objects."
  (filter (lambda (item) (not (member item objects))) list))

(define (filter-not drop? list)
  "A list of the elements that fail the test."
  (%select 'filter-not drop? list #f))

(define (index-of list object)
  "The index of the first element that is equal? to the object, or #f."
  (list-index (lambda (item) (equal? item object)) list))

(define (list-set list index object)
  "A list like this one, with the object at the index."
  (append (take list index) (cons object (cdr (drop list index)))))

(define (take-right list count)
  "A list of so many last elements."
  (drop list (- (length list) count)))

(define (drop-right list count)
  "The list without so many last elements."
  (take list (- (length list) count)))

(define (add-between list separator)
  "The list with the separator between its elements."
  (if (null? list) list (cdr (append-map (lambda (item) (cons* separator item '())) list))))

(define (%best who better? measure items)
  (if (not (pair? items)) (%refuse who "a list that is not empty" items))
  (cdr (reduce (lambda (row best) (if (better? (car row) (car best)) row best))
               #f
               (map (lambda (item) (cons (measure item) item)) items))))

(define (argmin measure list)
  "The first element whose measure is least."
  (%best 'argmin < measure list))

(define (argmax measure list)
  "The first element whose measure is greatest."
  (%best 'argmax > measure list))

(define (sort sequence less? . key)
  "A new list of the elements in order. After #:key comes a procedure that gives what to compare."
  (let ((key (cond ((memq #:key key) => cadr) (else #f))))
    (%sort 'sort sequence (if key (lambda (a b) (less? (key a) (key b))) less?))))

(define (build-string length procedure)
  "A string of the procedure's results on 0, 1, 2 and so on."
  (list->string (build-list length procedure)))

(define (mappend . mlist)
  "A list of mutable pairs with the elements of each list in turn."
  (list->mlist (append-map mlist->list mlist)))

(define (mmap procedure mlist)
  "Like map, for mutable pairs."
  (list->mlist (map procedure (mlist->list mlist))))

(define (hash-ref table key . optional-default)
  "The value under the key. If there is none it gives the default, which it calls if that is a procedure."
  (%table-ref 'hash-ref table key (map (lambda (default) (if (procedure? default) default (const default))) optional-default)))

(define (hash-ref! table key default)
  "Like hash-ref, storing the default."
  (let ((value (hash-ref table key default)))
    (hash-set! table key value)
    value))

(define (hash-update! table key procedure . optional-default)
  "Stores the procedure's result on the value under the key."
  (hash-set! table key (procedure (apply hash-ref table key optional-default))))

(define (hash-set table key value)
  "A new table like this one, with the value under the key."
  (let ((copy (hash-copy table)))
    (hash-set! copy key value)
    copy))

(define (hash-remove table key)
  "A new table like this one, without the key."
  (let ((copy (hash-copy table)))
    (hash-remove! copy key)
    copy))

(define (hash-update table key procedure . optional-default)
  "A new table like this one, with the procedure's result on the value under the key."
  (hash-set table key (procedure (apply hash-ref table key optional-default))))

(define (hash-map table procedure)
  "A list of the procedure's results on each key and its value."
  (map procedure (hash-keys table) (hash-values table)))

(define (hash-empty? table)
  "Whether the table has no keys."
  (= (hash-count table) 0))

(define (set-map set procedure)
  "A list of the procedure's results on the elements."
  (%map 'set-map procedure (set->list set) '()))

(define (set-for-each set procedure)
  "Calls the procedure on the elements."
  (%for-each 'set-for-each procedure (set->list set) '()))
