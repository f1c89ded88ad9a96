(define (problem travellers-30)
  (:domain ferry)
  (:objects bow stern - seat
            p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 - pier
            t1 t2 t3 t4 t5 t6 t7 t8 t9 t10 t11 t12 t13 t14 t15 t16 t17 t18 t19 t20 t21 t22 t23
            t24 t25 t26 t27 t28 t29 t30 - traveller)
  (:init (moored p1) (vacant bow) (vacant stern)
         (waits t1 p4) (waits t2 p3) (waits t3 p10) (waits t4 p10) (waits t5 p10) (waits t6 p8)
         (waits t7 p9) (waits t8 p4) (waits t9 p9) (waits t10 p8) (waits t11 p3) (waits t12 p3)
         (waits t13 p7) (waits t14 p2) (waits t15 p10) (waits t16 p5) (waits t17 p5)
         (waits t18 p10) (waits t19 p7) (waits t20 p10) (waits t21 p3) (waits t22 p2)
         (waits t23 p3) (waits t24 p4) (waits t25 p7) (waits t26 p7) (waits t27 p7)
         (waits t28 p9) (waits t29 p10) (waits t30 p6))
  (:goal (and (waits t1 p9) (waits t2 p6) (waits t3 p8) (waits t4 p2) (waits t5 p1)
              (waits t6 p5) (waits t7 p4) (waits t8 p8) (waits t9 p10) (waits t10 p7)
              (waits t11 p4) (waits t12 p9) (waits t13 p1) (waits t14 p3) (waits t15 p1)
              (waits t16 p1) (waits t17 p8) (waits t18 p7) (waits t19 p10) (waits t20 p8)
              (waits t21 p6) (waits t22 p1) (waits t23 p8) (waits t24 p5) (waits t25 p5)
              (waits t26 p9) (waits t27 p6) (waits t28 p7) (waits t29 p4) (waits t30 p1))))
