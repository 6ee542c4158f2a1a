; Version 1: no declarations of nonterminals, sorts in let, negative numerals.
(set-logic LIA)
(set-options ((samples "0")))
(define-sort Number Int)
(synth-fun f ((x Number)) Number
  ((Test Bool ((< Start Start)))
   (Start Int ((InputVariable Int) (LocalVariable Int) -3 (+ Start Start) (ite Test Start Start)))))
(declare-var x Int)
(constraint (let ((y Int (f x))) (= y (ite (>= x -6) (+ x -3) x))))
(check-synth)
