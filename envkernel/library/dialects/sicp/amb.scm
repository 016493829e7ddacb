; Search by backtracking.

(define (%amb . thunks)
  (let ((earlier (car %choices)))
    (call/cc
     (lambda (succeed)
       (for-each (lambda (thunk)
                   (call/cc
                    (lambda (retry)
                      (set-car! %choices (cons retry earlier))
                      (succeed (thunk)))))
                 thunks)
       (set-car! %choices earlier)
       (if (null? earlier) (error "amb tree exhausted") ((car earlier) #f))))))
