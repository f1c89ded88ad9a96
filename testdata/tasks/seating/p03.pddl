; Unsolvable.
(define (problem guests-5-chairs-4)
  (:domain seating)
  (:objects guest-1 guest-2 guest-3 guest-4 guest-5 - guest
            chair-1 chair-2 chair-3 chair-4 - chair)
  (:init (standing guest-1) (standing guest-2) (standing guest-3) (standing guest-4)
         (standing guest-5) (free chair-1) (free chair-2) (free chair-3) (free chair-4))
  (:goal (and (seated guest-1) (seated guest-2) (seated guest-3) (seated guest-4)
              (seated guest-5))))
