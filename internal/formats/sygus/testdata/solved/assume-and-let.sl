; Two functions that one constraint relates, under an assumption.
(set-logic LIA)
(synth-fun weeks ((n Int)) Int)
(synth-fun days ((n Int)) Int)
(declare-var n Int)
(assume (>= n 0))
(constraint (let ((w (weeks n)) (d (days n))) (and (= n (+ (* 7 w) d)) (<= 0 d 6) (>= w 0))))
(check-synth)
