; Unsolvable.
(define (problem guests-3-chairs-2)
  (:domain seating)
  (:objects guest-1 guest-2 guest-3 - guest
            chair-1 chair-2 - chair)
  (:init (standing guest-1) (standing guest-2) (standing guest-3) (free chair-1) (free chair-2))
  (:goal (and (seated guest-1) (seated guest-2) (seated guest-3))))
