(define (problem travellers-14)
  (:domain ferry)
  (:objects bow stern - seat
            p1 p2 p3 p4 p5 p6 p7 - pier
            t1 t2 t3 t4 t5 t6 t7 t8 t9 t10 t11 t12 t13 t14 - traveller)
  (:init (moored p1) (vacant bow) (vacant stern)
         (waits t1 p7) (waits t2 p1) (waits t3 p3) (waits t4 p6) (waits t5 p7) (waits t6 p3)
         (waits t7 p2) (waits t8 p1) (waits t9 p6) (waits t10 p4) (waits t11 p4) (waits t12 p7)
         (waits t13 p3) (waits t14 p4))
  (:goal (and (waits t1 p1) (waits t2 p7) (waits t3 p2) (waits t4 p7) (waits t5 p3)
              (waits t6 p5) (waits t7 p5) (waits t8 p5) (waits t9 p2) (waits t10 p6)
              (waits t11 p6) (waits t12 p5) (waits t13 p5) (waits t14 p5))))
