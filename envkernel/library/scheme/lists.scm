; List procedures that call other procedures.
; A rest parameter named optional-a-and-b is documented as [a] [b].

(define (%need-list who items)
  (if (not (list? items)) (%refuse who "a list" items)))

(define (%need-procedure who procedure)
  (if (not (procedure? procedure)) (%refuse who "a procedure" procedure)))

(define (%need-count who n)
  (if (not (exact-nonnegative-integer? n)) (%refuse who "an exact integer that is not negative" n)))

(define (%need who procedure items)
  (if (not (procedure? procedure)) (%refuse who "a procedure" procedure))
  (if (not (list? items)) (%refuse who "a list" items)))

; The elements of several lists side by side, as far as the shortest goes.
(define (%rows who procedure lists)
  (%need-procedure who procedure)
  (let loop ((n (or (%shortest lists) (%refuse who "lists, not all circular" lists))) (lists lists) (rows '()))
    (if (= n 0) (%reverse rows) (loop (- n 1) (%cdrs lists) (cons (%cars lists) rows)))))

; The result is reversed at the end, and not built by mutation, so that a continuation may return into it twice.
(define (%map who procedure items more)
  (cond ((null? more)
         (%need who procedure items)
         (let loop ((items items) (results '()))
           (if (pair? items) (loop (cdr items) (cons (procedure (car items)) results)) (%reverse results))))
        ((and (null? (cdr more)) (procedure? procedure) (list? items) (list? (car more)))
         (let loop ((a items) (b (car more)) (results '()))
           (if (and (pair? a) (pair? b))
               (loop (cdr a) (cdr b) (cons (procedure (car a) (car b)) results))
               (%reverse results))))
        (else
         (let loop ((rows (%rows who procedure (cons items more))) (results '()))
           (if (pair? rows) (loop (cdr rows) (cons (apply procedure (car rows)) results)) (%reverse results))))))

; The first true result of the procedure, or with stop-at-false its first #f or else its last result.
(define (%search who procedure items more stop-at-false)
  (if (null? more) (%need who procedure items))
  (let loop ((rest (if (null? more) items (%rows who procedure (cons items more)))) (result stop-at-false))
    (if (and (pair? rest) (if stop-at-false result (not result)))
        (loop (cdr rest) (if (null? more) (procedure (car rest)) (apply procedure (car rest))))
        result)))

(define (%for-each who procedure items more)
  (if (null? more) (%need who procedure items))
  (let loop ((rest (if (null? more) items (%rows who procedure (cons items more)))))
    (when (pair? rest)
      (if (null? more) (procedure (car rest)) (apply procedure (car rest)))
      (loop (cdr rest)))))

(define (%select who keep? items wanted)
  (%need who keep? items)
  (let loop ((items items) (kept '()))
    (if (pair? items)
        (loop (cdr items) (if (eq? (not (keep? (car items))) wanted) kept (cons (car items) kept)))
        (%reverse kept))))

(define (%find-tail who match? items)
  (%need who match? items)
  (let loop ((items items))
    (and (pair? items) (if (match? (car items)) items (loop (cdr items))))))

(define (%fold procedure result items)
  (if (pair? items) (%fold procedure (procedure (car items) result) (cdr items)) result))

(define (map procedure list . more)
  "A list of the procedure's results on the elements, taken from left to right."
  (cond ((not (and (null? more) (procedure? procedure))) (%map 'map procedure list more))
        ((not (pair? list)) (if (null? list) '() (%refuse 'map "a list" list)))
        ; Short lists, such as a call's arguments, are the commonest, and need no loop.
        ((null? (cdr list)) (cons (procedure (car list)) '()))
        ((not (pair? (cdr list))) (%refuse 'map "a list" list))
        ((null? (cddr list))
         (let ((second (cdr list))) (cons (procedure (car list)) (cons (procedure (car second)) '()))))
        ((and (pair? (cddr list)) (null? (cdddr list)))
         (let ((second (cdr list)) (third (cddr list)))
           (cons (procedure (car list)) (cons (procedure (car second)) (cons (procedure (car third)) '())))))
        ((list? list)
         (let loop ((items list) (results '()))
           (if (pair? items) (loop (cdr items) (cons (procedure (car items)) results)) (%reverse results))))
        (else (%refuse 'map "a list" list))))

(define (for-each procedure list . more)
  "Calls the procedure on the elements from left to right, for its effects."
  (%for-each 'for-each procedure list more))

(define (append-map procedure list . more)
  "Like map, with the resulting lists appended."
  (%concatenate 'append-map (%map 'append-map procedure list more)))

(define (%concatenate who lists)
  (%need-list who lists)
  (%fold (lambda (items result) (%need-list who items) (append items result)) '() (reverse lists)))

(define (concatenate lists)
  "The lists in the list, appended."
  (%concatenate 'concatenate lists))

(define (filter-map procedure list . more)
  "Like map, without the results that are #f."
  (%select 'filter-map values (%map 'filter-map procedure list more) #t))

(define (filter keep? list)
  "A list of the elements that pass the test."
  (%select 'filter keep? list #t))

(define (remove drop? list)
  "A list of the elements that fail the test."
  (%select 'remove drop? list #f))

(define (partition test? list)
  "Two values: a list of the elements that pass the test, and a list of the others."
  (%need 'partition test? list)
  (let loop ((rest list) (in '()) (out '()))
    (cond ((not (pair? rest)) (values (%reverse in) (%reverse out)))
          ((test? (car rest)) (loop (cdr rest) (cons (car rest) in) out))
          (else (loop (cdr rest) in (cons (car rest) out))))))

(define (delete object list . optional-same?)
  "A list of the elements that are not equal? to the object."
  (let ((same? (if (pair? optional-same?) (car optional-same?) equal?)))
    (%select 'delete (lambda (item) (same? object item)) list #f)))

(define (delete-duplicates list . optional-same?)
  "The list with only the first of any elements that are equal?."
  (let ((same? (if (pair? optional-same?) (car optional-same?) equal?)))
    (%need 'delete-duplicates same? list)
    (reverse (%fold (lambda (item kept) (if (any (lambda (seen) (same? seen item)) kept) kept (cons item kept)))
                    '()
                    list))))

(define (fold procedure initial list . more)
  "Combines from the left, calling (procedure element ... result)."
  (if (null? more)
      (begin (%need 'fold procedure list) (%fold procedure initial list))
      (%fold (lambda (row result) (apply procedure (append row (cons result '()))))
             initial
             (%rows 'fold procedure (cons list more)))))

(define (fold-left procedure initial list . more)
  "Combines from the left, calling (procedure result element ...)."
  (if (null? more)
      (begin (%need 'fold-left procedure list) (%fold (lambda (item result) (procedure result item)) initial list))
      (%fold (lambda (row result) (apply procedure result row))
             initial
             (%rows 'fold-left procedure (cons list more)))))

(define (fold-right procedure initial list . more)
  "Combines from the right, calling (procedure element ... result)."
  (if (null? more)
      (begin (%need 'fold-right procedure list) (%fold procedure initial (reverse list)))
      (%fold (lambda (row result) (apply procedure (append row (cons result '()))))
             initial
             (reverse (%rows 'fold-right procedure (cons list more))))))

(define (reduce procedure if-empty list)
  "Like fold, starting from the first element."
  (%need 'reduce procedure list)
  (if (null? list) if-empty (%fold procedure (car list) (cdr list))))

(define (reduce-left procedure if-empty list)
  "Like fold-left, starting from the first element."
  (%need 'reduce-left procedure list)
  (if (null? list) if-empty (fold-left procedure (car list) (cdr list))))

(define (reduce-right procedure if-empty list)
  "Like fold-right, starting from the last element."
  (%need 'reduce-right procedure list)
  (reduce procedure if-empty (reverse list)))

(define (any test? list . more)
  "The first true result of the test, or #f."
  (%search 'any test? list more #f))

(define (every test? list . more)
  "The last result of the test if none is #f, else #f."
  (%search 'every test? list more #t))

(define (count test? list . more)
  "The number of elements that pass the test."
  (length (%select 'count values (%map 'count test? list more) #t)))

(define (find test? list)
  "The first element that passes the test, or #f."
  (let ((rest (%find-tail 'find test? list))) (and rest (car rest))))

(define (find-tail test? list)
  "The rest of the list from the first element that passes the test, or #f."
  (%find-tail 'find-tail test? list))

(define (list-index test? list . more)
  "The index of the first element that passes the test, or #f."
  (let ((index -1))
    (%need-procedure 'list-index test?)
    (and (%search 'list-index (lambda row (set! index (+ index 1)) (apply test? row)) list more #f) index)))

(define (drop-while test? list)
  "The rest of the list from the first element that fails the test."
  (%need-procedure 'drop-while test?)
  (or (%find-tail 'drop-while (lambda (item) (not (test? item))) list) '()))

(define (take-while test? list)
  "A list of the elements before the first that fails the test."
  (%need 'take-while test? list)
  (list-head list (- (length list) (length (drop-while test? list)))))

(define (member object list . optional-same?)
  "The rest of the list from the first element equal? to the object, or #f."
  (if (null? optional-same?)
      (%member object list)
      (%find-tail 'member (lambda (item) ((car optional-same?) object item)) list)))

(define (assoc key list . optional-same?)
  "The first pair whose car is equal? to the key, or #f."
  (if (null? optional-same?)
      (%assoc key list)
      (let ((rest (%find-tail 'assoc
                              (lambda (item)
                                (if (not (pair? item)) (%refuse 'assoc "a list of pairs" list))
                                ((car optional-same?) key (car item)))
                              list)))
        (and rest (car rest)))))

(define (list-set! list index object)
  "Changes the element at the index."
  (if (not (and (exact-nonnegative-integer? index) (list? list) (< index (length list))))
      (%refuse 'list-set! "a list and an index within it" (cons* list index '())))
  (set-car! (list-tail list index) object))

(define (zip list . more)
  "A list of lists: the first elements of each, then the second, and so on."
  (%rows 'zip values (cons list more)))

(define (%tabulate who n procedure)
  (%need-count who n)
  (%map who procedure (iota n) '()))

(define (list-tabulate length procedure)
  "A list of the procedure's results on 0, 1, 2 and so on."
  (%tabulate 'list-tabulate length procedure))

(define (%merge a b less?)
  (let loop ((a a) (b b) (merged '()))
    (cond ((null? a) (%reverse-onto merged b))
          ((null? b) (%reverse-onto merged a))
          ((less? (car b) (car a)) (loop a (cdr b) (cons (car b) merged)))
          (else (loop (cdr a) b (cons (car a) merged))))))

; The last merge is a tail call, so that it adds no pending call to a recursion through less?.
(define (%merge-all runs less?)
  (let pass ((runs runs) (done '()))
    (cond ((null? runs) (if (null? (cdr done)) (car done) (pass (%reverse done) '())))
          ((null? (cdr runs)) (pass '() (cons (car runs) done)))
          ((and (null? done) (null? (cddr runs))) (%merge (car runs) (cadr runs) less?))
          (else (pass (cddr runs) (cons (%merge (car runs) (cadr runs) less?) done))))))

(define (%sort who sequence less?)
  (cond ((vector? sequence) (list->vector (%sort who (vector->list sequence) less?)))
        ((%sort-plainly sequence less?))
        (else (%need who less? sequence)
              (if (null? sequence) '() (%merge-all (map (lambda (item) (cons item '())) sequence) less?)))))

(define (sort sequence less?)
  "A new list or vector of the elements in order. Equal elements keep their order."
  (%sort 'sort sequence less?))

(define (list-sort less? list)
  "Like sort, with the arguments the other way round."
  (%sort 'list-sort list less?))

(define (sort! sequence less?)
  "Sorts the list or vector in place, and gives it."
  (let ((sorted (%sort 'sort! sequence less?)))
    (if (vector? sequence)
        (vector-copy! sequence 0 sorted)
        (do ((to sequence (cdr to)) (from sorted (cdr from))) ((not (and (pair? to) (pair? from))))
          (set-car! to (car from))))
    sequence))

(define (split-at list count)
  "Two values: a list of so many first elements, and the rest."
  (if (not (and (exact-nonnegative-integer? count) (list? list) (<= count (length list))))
      (%refuse 'split-at "a list and a count within it" (cons* list count '())))
  (values (list-head list count) (list-tail list count)))

(define (span test? list)
  "Two values: the elements before the first that fails the test, and the rest."
  (%need 'span test? list)
  (split-at list (length (take-while test? list))))

(define (alist-copy list)
  "A copy of an association list, with new pairs for its entries."
  (%map 'alist-copy (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) list '()))

(define (unfold stop? element next seed)
  "A list of (element seed) for the seed, (next seed) and so on, until a seed passes the test."
  (for-each (lambda (each) (%need-procedure 'unfold each)) (list stop? element next))
  (let loop ((seed seed) (results '()))
    (if (stop? seed)
        (%reverse results)
        (let ((result (element seed))) (loop (next seed) (cons result results))))))

(define (merge-sort sequence less?)
  "The same as sort."
  (%sort 'merge-sort sequence less?))

(define (association-procedure same? key-of)
  "A procedure like assoc, which compares its key with each element's by these two."
  (lambda (key list) (find (lambda (item) (same? key (key-of item))) list)))
