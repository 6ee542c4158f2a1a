; Large coefficients, at several different arguments.
(set-logic LIA)
(synth-fun f ((x Int) (y Int)) Int)
(declare-var x Int)
(declare-var y Int)
(constraint (= (f 0 0) 4711))
(constraint (= (f (+ x 1) y) (+ (f x y) 365)))
(constraint (= (f x (+ y 2)) (- (f x y) 24)))
(check-synth)
