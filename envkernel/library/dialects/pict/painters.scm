; Selectors go through %own, as the built-in painters' do, so that a learner's own representation serves.

(define (vector-xcor vect)
  "The vector's x coordinate."
  (%x vect))

(define (vector-ycor vect)
  "The vector's y coordinate."
  (%y vect))

(define (vect? object)
  "Whether the object is a vector of the picture language."
  (and (pair? object) (real? (car object)) (real? (cdr object))))

(define (%vects? object count)
  (and (list? object) (= (length object) count) (every vect? object)))

(define (segment? object)
  "Whether the object is a segment."
  (%vects? object 2))

(define (frame? object)
  "Whether the object is a picture's frame."
  (%vects? object 3))

(define (segment-start segment)
  "The vector to the segment's start."
  ((%own 'start-segment) segment))

(define (segment-end segment)
  "The vector to the segment's end."
  ((%own 'end-segment) segment))

(define (frame-origin frame)
  "The vector to the frame's corner."
  ((%own 'origin-frame) frame))

(define (frame-edge1 frame)
  "The frame's first edge."
  ((%own 'edge1-frame) frame))

(define (frame-edge2 frame)
  "The frame's second edge."
  ((%own 'edge2-frame) frame))

(define (make-relative-frame origin corner1 corner2)
  "A procedure from a frame to the part of it with these three corners."
  (transform-painter values origin corner1 corner2))

(define (transform-painter first second third . optional-fourth)
  "Given a painter and three corners, draws it in that part of its frame. Given only corners, waits for the painter."
  (define (transform painter origin corner1 corner2)
    (%transform 'transform-painter painter (%x origin) (%y origin) (%x corner1) (%y corner1) (%x corner2) (%y corner2)))
  (if (pair? optional-fourth)
      (transform first second third (car optional-fourth))
      (lambda (painter) (transform painter first second third))))

(define (vects->segments vects)
  "A list of the segments from each vector to the next."
  (if (null? vects) '() (map (%own 'make-segment) vects (cdr vects))))

(define (vects->painter vects)
  "A painter of the line through the vectors."
  (segments->painter (vects->segments vects)))

(define (superpose . painter)
  "A painter that draws them all in the same frame."
  (for-each (lambda (each) (%need-procedure 'superpose each)) painter)
  (lambda (frame) (for-each (lambda (each) (each frame)) painter)))

(define (beside3 left middle right)
  "A painter that draws the three side by side."
  (superpose (%transform 'beside3 left 0 0 1/3 0 0 1)
             (%transform 'beside3 middle 1/3 0 2/3 0 1/3 1)
             (%transform 'beside3 right 2/3 0 1 0 2/3 1)))

(define (above3 top middle bottom)
  "A painter that draws the three one above another."
  (superpose (%transform 'above3 bottom 0 0 1 0 0 1/3)
             (%transform 'above3 middle 0 1/3 1 1/3 0 2/3)
             (%transform 'above3 top 0 2/3 1 2/3 0 1)))

(define (paint painter . size)
  "Shows what the painter draws in the unit square. Any #:width or #:height is ignored."
  (%need-procedure 'paint painter)
  (painter ((%own 'make-frame) (%vect 0 0) (%vect 1 0) (%vect 0 1)))
  (%show-canvas!))

; Divides the frame into squares, and fills each with the shade at its middle.
(define (%shade shade across frame)
  (let ((place (%placer frame)) (side (/ 1. across)))
    (do ((row 0 (+ row 1))) ((= row across))
      (do ((column 0 (+ column 1))) ((= column across))
        (let ((x (* column side)) (y (* row side)))
          (apply %line! (append (place x y list) (place (+ x side) y list) (place x (+ y side) list)
                                (list (shade (+ x (/ side 2)) (+ y (/ side 2)))))))))))

(define (number->painter shade)
  "A painter that fills its frame with a grey, from 0 for black to 255 for white."
  (if (not (and (real? shade) (<= 0 shade 255))) (%refuse 'number->painter "a number from 0 to 255" shade))
  (lambda (frame) (%shade (lambda (x y) shade) 1 frame)))

(define (color->painter color)
  "A painter that fills its frame. The colour is a grey from 0 to 255."
  (number->painter color))

(define (procedure->painter shade . optional-size)
  "A painter whose grey at each point is the procedure's result on its x and y."
  (%need-procedure 'procedure->painter shade)
  (lambda (frame) (%shade shade 16 frame)))

(define (bitmap->painter file)
  "Not supplied: pictures here are lines and greys."
  (error "bitmap->painter: images are not supplied. Try einstein, or segments->painter."))

(define (black frame)
  "A painter that fills its frame with black."
  ((number->painter 0) frame))

(define (white frame)
  "A painter that fills its frame with white."
  ((number->painter 255) frame))

(define (gray frame)
  "A painter that fills its frame with grey."
  ((number->painter 150) frame))

(define (diagonal-shading frame)
  "A painter of a grey that lightens toward the far corner."
  (%shade (lambda (x y) (* 100 (+ x y))) 8 frame))

(define (mark-of-zorro frame)
  "A painter of a letter Z."
  (%draw (%drawing 'zorro) frame))

(define (einstein frame)
  "A painter of a portrait in lines, in place of the photograph."
  (%draw (%drawing 'einstein) frame))

(define (escher)
  "Gives a painter of fish that turn about the middle of the frame."
  (let ((fish (lambda (frame) (%draw (%drawing 'fish) frame))))
    (below (beside (rotate90 fish) (rotate180 fish)) (beside fish (rotate270 fish)))))
