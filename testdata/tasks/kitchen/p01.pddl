(define (problem dishes-2)
  (:domain kitchen)
  (:objects soup curry - dish
            wok - pan)
  (:init (clean wok) (wanted soup) (= (price soup) 9) (= (effort soup) 2) (wanted curry)
         (= (price curry) 12) (= (effort curry) 4) (= (total-cost) 0))
  (:goal (and (served soup) (served curry)))
  (:metric minimize (total-cost)))
