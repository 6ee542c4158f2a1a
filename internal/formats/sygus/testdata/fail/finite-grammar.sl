; says: no answer was found for .f.
(set-logic LIA)
(synth-fun f ((x Int)) Int ((S Int)) ((S Int (0 x))))
(declare-var x Int)
(constraint (> (f x) x))
(check-synth)
