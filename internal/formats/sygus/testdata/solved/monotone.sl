; A piecewise function that must be monotone.
(set-logic LIA)
(synth-fun f ((x Int)) Int)
(declare-var x Int)
(declare-var y Int)
(constraint (=> (<= x y) (<= (f x) (f y))))
(constraint (=> (>= x 50) (= (f x) (- x 20))))
(constraint (>= (f x) 7))
(check-synth)
