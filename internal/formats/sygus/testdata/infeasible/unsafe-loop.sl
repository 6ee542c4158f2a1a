; says: no definition of .inv. can meet
(set-logic LIA)
(synth-inv inv ((x Int)))
(define-fun pre ((x Int)) Bool (= x 0))
(define-fun step ((x Int) (x! Int)) Bool (= x! (+ x 3)))
(define-fun post ((x Int)) Bool (< x 40))
(inv-constraint inv pre step post)
(check-synth)
