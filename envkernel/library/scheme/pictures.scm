; The picture language. A painter is a procedure of a frame.
; (%own 'name) is the learner's constructor or selector once they have defined the whole set, and otherwise the one here.

(define (%part who kind index size object)
  (let loop ((rest object) (index index) (left size))
    (cond ((and (= left 1) (not (and (pair? rest) (null? (cdr rest))))) rest)
          ((not (pair? rest)) (%refuse who kind object))
          ((= index 0) (car rest))
          (else (loop (cdr rest) (- index 1) (- left 1))))))

(define (make-vect x y)
  "The vector from the origin to (x, y)."
  (cons x y))

(define (xcor-vect vect)
  "The vector's x coordinate."
  (%part 'xcor-vect "a vect" 0 2 vect))

(define (ycor-vect vect)
  "The vector's y coordinate."
  (%part 'ycor-vect "a vect" 1 2 vect))

(define (%vect x y)
  ((%own 'make-vect) x y))

(define (%x vect)
  ((%own 'xcor-vect) vect))

(define (%y vect)
  ((%own 'ycor-vect) vect))

(define (add-vect a b)
  "The sum of two vectors."
  (%vect (+ (%x a) (%x b)) (+ (%y a) (%y b))))

(define (sub-vect a b)
  "The difference of two vectors."
  (%vect (- (%x a) (%x b)) (- (%y a) (%y b))))

(define (scale-vect factor vect)
  "The vector stretched by the factor."
  (%vect (* factor (%x vect)) (* factor (%y vect))))

(define (make-segment start end)
  "The line between the tips of two vectors."
  (list start end))

(define (start-segment segment)
  "The vector to the segment's start."
  (%part 'start-segment "a segment" 0 2 segment))

(define (end-segment segment)
  "The vector to the segment's end."
  (%part 'end-segment "a segment" 1 2 segment))

(define (make-frame origin edge1 edge2)
  "A picture's frame: the parallelogram with this corner and these edges."
  (list origin edge1 edge2))

(define (origin-frame frame)
  "The vector to the frame's corner."
  (%part 'origin-frame "a picture frame" 0 3 frame))

(define (edge1-frame frame)
  "The frame's first edge."
  (%part 'edge1-frame "a picture frame" 1 3 frame))

(define (edge2-frame frame)
  "The frame's second edge."
  (%part 'edge2-frame "a picture frame" 2 3 frame))

(define (%placer frame)
  (let* ((origin ((%own 'origin-frame) frame)) (across ((%own 'edge1-frame) frame)) (up ((%own 'edge2-frame) frame))
         (ox (%x origin)) (oy (%y origin)) (ax (%x across)) (ay (%y across)) (ux (%x up)) (uy (%y up)))
    (lambda (x y receive) (receive (+ ox (* x ax) (* y ux)) (+ oy (* x ay) (* y uy))))))

(define (frame-coord-map frame)
  "A procedure that takes a vector in the unit square to its place in the frame."
  (let ((place (%placer frame)))
    (lambda (vect) (place (%x vect) (%y vect) %vect))))

(define (draw-line start end)
  "Draws a line between the tips of two vectors, on a canvas that is the unit square."
  (%line! (%x start) (%y start) (%x end) (%y end)))

(define (%draw lines frame)
  (let ((place (%placer frame)))
    (for-each (lambda (line)
                (place (car line) (cadr line)
                       (lambda (x1 y1) (place (caddr line) (cadddr line) (lambda (x2 y2) (%line! x1 y1 x2 y2))))))
              lines)))

(define (segments->painter segments)
  "A painter that draws the segments, which are given in the unit square."
  (let ((lines (%map 'segments->painter
                     (lambda (segment)
                       (let ((start ((%own 'start-segment) segment)) (end ((%own 'end-segment) segment)))
                         (list (%x start) (%y start) (%x end) (%y end))))
                     segments
                     '())))
    (lambda (frame) (%draw lines frame))))

(define (paint painter)
  "Shows what the painter draws in the unit square."
  (%need-procedure 'paint painter)
  (painter ((%own 'make-frame) (%vect 0 0) (%vect 1 0) (%vect 0 1)))
  (%show-canvas!))

(define (%transform who painter x y x1 y1 x2 y2)
  (%need-procedure who painter)
  (lambda (frame)
    (let* ((place (%placer frame)) (origin (place x y %vect)))
      (painter ((%own 'make-frame) origin (sub-vect (place x1 y1 %vect) origin) (sub-vect (place x2 y2 %vect) origin))))))

(define (transform-painter painter origin corner1 corner2)
  "A painter that draws this one in the part of its frame with these three corners."
  (%transform 'transform-painter painter (%x origin) (%y origin) (%x corner1) (%y corner1) (%x corner2) (%y corner2)))

(define (flip-vert painter)
  "The painter upside down."
  (%transform 'flip-vert painter 0 1 1 1 0 0))

(define (flip-horiz painter)
  "The painter's mirror image."
  (%transform 'flip-horiz painter 1 0 0 0 1 1))

(define (rotate90 painter)
  "The painter turned a quarter turn counterclockwise."
  (%transform 'rotate90 painter 1 0 1 1 0 0))

(define (rotate180 painter)
  "The painter turned half a turn."
  (%transform 'rotate180 painter 1 1 0 1 1 0))

(define (rotate270 painter)
  "The painter turned a quarter turn clockwise."
  (%transform 'rotate270 painter 0 1 0 0 1 1))

(define (superpose painter1 painter2)
  "A painter that draws both in the same frame."
  (%need-procedure 'superpose painter1)
  (%need-procedure 'superpose painter2)
  (lambda (frame) (painter1 frame) (painter2 frame)))

(define (beside left right)
  "A painter that draws the two side by side."
  (superpose (%transform 'beside left 0 0 .5 0 0 1) (%transform 'beside right .5 0 1 0 .5 1)))

(define (below bottom top)
  "A painter that draws the first under the second."
  (superpose (%transform 'below bottom 0 0 1 0 0 .5) (%transform 'below top 0 .5 1 .5 0 1)))

(define (wave frame)
  "A painter of a waving figure."
  (%draw (%drawing 'wave) frame))

(define (rogers frame)
  "A painter of a portrait in lines, in place of the book's photograph."
  (%draw (%drawing 'rogers) frame))

(define (letter-f frame)
  "A painter of a letter F, which shows any flip or turn."
  (%draw (%drawing 'letter-f) frame))

(define (outline-painter frame)
  "A painter of its frame's edges."
  (%draw (%drawing 'outline) frame))

(define (x-painter frame)
  "A painter of its frame's diagonals."
  (%draw (%drawing 'diagonals) frame))

(define (diamond-painter frame)
  "A painter of a diamond through the middle of each edge."
  (%draw (%drawing 'diamond) frame))
