; A loop with two phases needs a disjunction.
(set-logic LIA)
(synth-fun inv ((x Int) (y Int)) Bool)
(define-fun pre ((x Int) (y Int)) Bool (and (= x 0) (= y 50)))
(define-fun step ((x Int) (y Int) (x! Int) (y! Int)) Bool
  (and (< x 100) (= x! (+ x 1)) (= y! (ite (> x! 50) (+ y 1) y))))
(define-fun post ((x Int) (y Int)) Bool (=> (>= x 100) (= y 100)))
(inv-constraint inv pre step post)
(check-synth)
