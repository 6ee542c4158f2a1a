; says: no definition of .f. can meet
(set-logic LIA)
(synth-fun f ((x Int) (y Int)) Int)
(declare-var x Int)
(declare-var y Int)
(constraint (> (f x y) (f y x)))
(check-synth)
