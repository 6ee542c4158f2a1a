; The invariant needs an equation that the file does not mention.
(set-logic LIA)
(synth-inv inv ((i Int) (s Int) (n Int)))
(define-fun pre ((i Int) (s Int) (n Int)) Bool (and (= i 0) (= s 5) (>= n 0)))
(define-fun step ((i Int) (s Int) (n Int) (i! Int) (s! Int) (n! Int)) Bool
  (and (< i n) (= i! (+ i 1)) (= s! (+ s 3)) (= n! n)))
(define-fun post ((i Int) (s Int) (n Int)) Bool (=> (>= i n) (= s (+ (* 3 n) 5))))
(inv-constraint inv pre step post)
(check-synth)
