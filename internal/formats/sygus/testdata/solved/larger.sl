; The larger of two numbers.
(set-logic LIA)
(synth-fun larger ((x Int) (y Int)) Int)
(declare-var a Int)
(declare-var b Int)
(constraint (>= (larger a b) a))
(constraint (>= (larger a b) b))
(constraint (or (= (larger a b) a) (= (larger a b) b)))
(check-synth)
