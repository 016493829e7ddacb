(define (product-to n) (go 1 1 n))
(define (go product counter limit)
  (if (> counter limit)
      product
      (go (* counter product) (+ counter 1) limit)))
(product-to 6)
