; No place is held and free at once.
(define (problem both) (:domain tokens) (:objects a b c d e)
  (:init (held a) (held b) (free c) (free d) (free e)
    (road a c) (road b c) (road c d) (road d e) (road c e) (road d c)
    (= (toll a c) 1) (= (toll b c) 2) (= (toll c d) 1) (= (toll d e) 1) (= (toll c e) 5) (= (toll d c) 1))
  (:goal (and (held d) (free d)))
  (:metric minimize (total-cost)))
