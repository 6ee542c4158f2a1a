; No linear function will do, and no constraint alone suggests the answer.
(set-logic LIA)
(synth-fun f ((x Int) (y Int)) Int)
(declare-var x Int)
(declare-var y Int)
(constraint (= (f x y) (f y x)))
(constraint (= (f x (f x y)) (f x y)))
(constraint (or (= (f x y) x) (= (f x y) y)))
(check-synth)
