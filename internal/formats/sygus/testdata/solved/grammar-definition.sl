; The grammar can subtract only through a definition.
(set-logic LIA)
(define-fun gap ((a Int) (b Int)) Int (ite (< a b) 0 (- a b)))
(synth-fun least ((x Int) (y Int)) Int ((S Int)) ((S Int (x y (gap S S)))))
(declare-var x Int)
(declare-var y Int)
(assume (and (>= x 0) (>= y 0)))
(constraint (= (least x y) (ite (< x y) x y)))
(check-synth)
