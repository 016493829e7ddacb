; Ports that are open for the extent of a call.

(define (call-with-port port procedure)
  "Calls the procedure with the port, and closes the port when it returns."
  (if (not (port? port)) (%refuse 'call-with-port "a port" port))
  (%need-procedure 'call-with-port procedure)
  (let ((result (procedure port)))
    (close-port port)
    result))

(define (%call-with-file who open file procedure)
  (if (not (string? file)) (%refuse who "a string" file))
  (%need-procedure who procedure)
  (call-with-port (open file) procedure))

(define (%with-file who open parameter file thunk)
  (%need-procedure who thunk)
  (%call-with-file who open file (lambda (port) (parameterize ((parameter port)) (thunk)))))

(define (call-with-input-file file procedure)
  "Calls the procedure with a port that reads the file."
  (%call-with-file 'call-with-input-file open-input-file file procedure))

(define (call-with-output-file file procedure)
  "Calls the procedure with a port that writes the file."
  (%call-with-file 'call-with-output-file open-output-file file procedure))

(define (with-input-from-file file thunk)
  "Calls the thunk with the file as the current input."
  (%with-file 'with-input-from-file open-input-file current-input-port file thunk))

(define (with-output-to-file file thunk)
  "Calls the thunk with the file as the current output."
  (%with-file 'with-output-to-file open-output-file current-output-port file thunk))

(define (call-with-output-string procedure)
  "The text that the procedure writes to the port that it is given."
  (%need-procedure 'call-with-output-string procedure)
  (let ((port (open-output-string)))
    (procedure port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  "The text that the thunk prints."
  (%need-procedure 'with-output-to-string thunk)
  (call-with-output-string (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

; For a dialect that gives the name another meaning.
(define (%read-line . port)
  (apply read-line port))
