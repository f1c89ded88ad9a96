(define (problem travellers-6)
  (:domain ferry)
  (:objects bow stern - seat
            p1 p2 p3 p4 - pier
            t1 t2 t3 t4 t5 t6 - traveller)
  (:init (moored p1) (vacant bow) (vacant stern)
         (waits t1 p2) (waits t2 p1) (waits t3 p1) (waits t4 p4) (waits t5 p4) (waits t6 p1))
  (:goal (and (waits t1 p3) (waits t2 p2) (waits t3 p2) (waits t4 p2) (waits t5 p1)
              (waits t6 p2))))
