; Boolean parameters and results, and names that need bars.
(set-logic LIA)
(synth-fun |one of| ((|a b| Bool) (q Bool) (t1 Int)) Bool)
(declare-var p Bool)
(declare-var q Bool)
(declare-var n Int)
(constraint (=> (|one of| p q n) (xor p q (> (abs n) 2))))
(constraint (=> (xor p q (> (abs n) 2)) (! (|one of| p q n) :named back)))
(check-synth)
