; Hash table procedures that call other procedures.

(define (%table-ref who table key optional)
  (cond ((not (hash-table? table)) (%refuse who "a hash table" table))
        ((hash-table-contains? table key)
         (let ((value (hash-table-ref/default table key #f)))
           (if (and (pair? optional) (pair? (cdr optional))) ((cadr optional) value) value)))
        ((pair? optional) ((car optional)))
        (else (%refuse who "a key that is in the table" key))))

(define (hash-table-ref table key . optional-missing-and-found)
  "The value under the key. If there is none it calls missing, or raises an error."
  (%table-ref 'hash-table-ref table key optional-missing-and-found))

(define (hash-table-update! table key procedure . optional-missing)
  "Stores the procedure's result on the value under the key."
  (%need-procedure 'hash-table-update! procedure)
  (hash-table-set! table key (procedure (%table-ref 'hash-table-update! table key optional-missing))))

(define (hash-table-update!/default table key procedure default)
  "Stores the procedure's result on the value under the key, or on the default."
  (%need-procedure 'hash-table-update!/default procedure)
  (if (not (hash-table? table)) (%refuse 'hash-table-update!/default "a hash table" table))
  (hash-table-set! table key (procedure (hash-table-ref/default table key default))))

(define (hash-table-walk table procedure)
  "Calls the procedure with each key and its value."
  (if (not (hash-table? table)) (%refuse 'hash-table-walk "a hash table" table))
  (%for-each 'hash-table-walk procedure (hash-table-keys table) (list (hash-table-values table))))
