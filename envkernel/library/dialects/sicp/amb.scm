; Search by backtracking.

(define (%amb . thunks)
  (let ((earlier (%choices)))
    (let try ((rest thunks))
      (cond ((null? rest)
             (%set-choices! earlier)
             (if (null? earlier) (error "amb tree exhausted") ((car earlier) #f)))
            ((call/cc (lambda (retry) (%choose! (cons retry earlier) thunks rest) #t))
             ((car rest)))
            (else (try (cdr rest)))))))
