; Constant, Variable, div and mod, with a nested production.
(set-logic LIA)
(synth-fun f ((x Int)) Int ((S Int) (V Int) (C Int))
  ((S Int (V (+ S (mod V C)) (div S C))) (V Int ((Variable Int))) (C Int ((Constant Int)))))
(declare-var x Int)
(constraint (= (f x) (+ (div x 1000) (mod x 37))))
(check-synth)
