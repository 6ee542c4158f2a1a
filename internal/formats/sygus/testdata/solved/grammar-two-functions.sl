; Two functions from grammars, at different arguments.
(set-logic LIA)
(synth-fun f ((x Int)) Int ((S Int)) ((S Int (x 1 (* S S) (+ S S)))))
(synth-fun g ((x Int)) Int ((S Int)) ((S Int (x 1 (+ S S)))))
(declare-var x Int)
(constraint (= (f (+ x 1)) (+ (f x) (g x))))
(constraint (= (- (g 3) (g 2)) 2))
(check-synth)
