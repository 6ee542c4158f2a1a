; The function does not see y, so it must be right for every y.
(set-logic LIA)
(synth-fun above ((x Int)) Int)
(declare-var x Int)
(declare-var y Int)
(constraint (=> (<= (* 3 y) x) (> (above x) y)))
(constraint (<= (* 3 (above x)) (+ x 3)))
(check-synth)
