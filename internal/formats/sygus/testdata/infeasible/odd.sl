; says: input: x = -?1
(set-logic LIA)
(synth-fun half ((x Int)) Int)
(declare-var x Int)
(constraint (>= (half x) (- (abs x))))
(constraint (= (* 2 (half x)) x))
(check-synth)
