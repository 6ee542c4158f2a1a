; A function that no constraint mentions, and a true constraint that mentions none.
(set-logic LIA)
(synth-fun f ((x Int)) Bool)
(synth-fun c () Int)
(declare-var x Int)
(constraint (> (+ x 1) x))
(check-synth)
