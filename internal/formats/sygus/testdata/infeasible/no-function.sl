; says: whatever the functions are
(set-logic LIA)
(synth-fun f ((x Int)) Int)
(declare-var x Int)
(constraint (= (f x) x))
(constraint (distinct x 41))
(check-synth)
