; Each constraint calls the function at one place, but not at a variable.
(set-logic LIA)
(synth-fun f ((x Int)) Int)
(declare-var x Int)
(constraint (= (f (* 2 x)) x))
(constraint (= (f (+ (* 2 x) 1)) (- x)))
(check-synth)
