; Only parity keeps x from 1001.
(set-logic LIA)
(synth-inv inv ((x Int)))
(declare-primed-var x Int)
(define-fun pre ((x Int)) Bool (= x 0))
(define-fun step ((x Int) (x! Int)) Bool (or (= x! (+ x 2)) (= x! (- x 4))))
(define-fun post ((x Int)) Bool (distinct x 1001))
(inv-constraint inv pre step post)
(check-synth)
