; Simply Scheme's procedures that call other procedures, and the sending of messages.

(define (equal? a b)
  "Whether the two are the same word, however each is spelled, or have the same structure of such words."
  (cond ((and (word? a) (word? b)) (%same-word? a b))
        ((and (pair? a) (pair? b)) (and (equal? (car a) (car b)) (equal? (cdr a) (cdr b))))
        ((and (vector? a) (vector? b)) (equal? (vector->list a) (vector->list b)))
        (else (eqv? a b))))

(define (member? part word-or-sentence)
  "Whether the letter is in the word, or the word in the sentence."
  (> (appearances part word-or-sentence) 0))

(define (appearances part word-or-sentence)
  "How often the letter is in the word, or the word in the sentence."
  (length (filter (lambda (each) (equal? each part)) (%parts word-or-sentence))))

(define (every procedure word-or-sentence)
  "A sentence of the procedure's results on each letter or word."
  (apply sentence (%map 'every procedure (%parts word-or-sentence) '())))

(define (keep keep? word-or-sentence)
  "The letters or words that pass the test."
  (let ((kept (%select 'keep keep? (%parts word-or-sentence) #t)))
    (if (word? word-or-sentence) (apply word kept) kept)))

(define (accumulate combine word-or-sentence)
  "Combines the letters or words from the right."
  (reduce combine (%parts word-or-sentence)))

(define (reduce combine list)
  "Combines the elements from the right. With none, it calls the procedure with no arguments."
  (if (null? list) (combine) (reduce-right combine #f list)))

(define (repeated procedure count)
  "A procedure that applies this one so many times."
  (%need-count 'repeated count)
  (lambda (object) (do ((left count (- left 1)) (object object (procedure object))) ((= left 0) object))))

(define (remove object list)
  "A list of the elements that are not equal? to the object."
  (delete object list equal?))

(define (show-line sentence . optional-port)
  "Prints the words with spaces between them, then ends the line."
  (apply displayln (string-join (map ~a sentence)) optional-port))

(define (read-line . optional-port)
  "The next line, as a sentence."
  (let ((line (apply read-string optional-port)))
    (if (eof-object? line) line (map string->word (string-split line)))))

(define (read-string . optional-port)
  "The next line, as a string."
  (apply %read-line optional-port))

(define (ask object message . argument)
  "Calls the object's method of that name."
  (%need-procedure 'ask object)
  (apply (or (object message) (error "No method for the message" message)) argument))

(define (%make class . arguments)
  (%need-procedure 'instantiate class)
  (apply (class 'instantiate) arguments))

(define (instantiate class . argument)
  "A new object of the class."
  (let ((object (apply %make class argument)))
    (ask object 'initialize object)
    object))

(define (%inherited message . parents)
  (any (lambda (parent) (parent message)) parents))

(define (%usual . parents)
  (lambda (message . arguments)
    (apply (or (apply %inherited message parents) (error "No parent has a method for the message" message)) arguments)))
