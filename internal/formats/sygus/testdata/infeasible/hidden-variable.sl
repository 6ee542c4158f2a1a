; says: no definition of .f. can meet
(set-logic LIA)
(synth-fun f ((x Int)) Int)
(declare-var x Int)
(declare-var y Int)
(constraint (> (f x) y))
(check-synth)
