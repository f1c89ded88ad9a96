; Dishes can be ordered in, which is quick and dear, or cooked in a clean pan.
(define (domain kitchen)
  (:requirements :strips :typing :action-costs)
  (:types dish pan)
  (:predicates (wanted ?d - dish) (chopped ?d - dish) (served ?d - dish) (clean ?p - pan) (dirty ?p - pan))
  (:functions (total-cost) - number (price ?d - dish) - number (effort ?d - dish) - number)

  (:action order
    :parameters (?d - dish)
    :precondition (wanted ?d)
    :effect (and (not (wanted ?d)) (served ?d) (increase (total-cost) (price ?d))))

  (:action chop
    :parameters (?d - dish)
    :precondition (wanted ?d)
    :effect (and (not (wanted ?d)) (chopped ?d) (increase (total-cost) 1)))

  (:action cook
    :parameters (?d - dish ?p - pan)
    :precondition (and (chopped ?d) (clean ?p))
    :effect (and (not (chopped ?d)) (served ?d) (not (clean ?p)) (dirty ?p)
                 (increase (total-cost) (effort ?d))))

  (:action wash
    :parameters (?p - pan)
    :precondition (dirty ?p)
    :effect (and (not (dirty ?p)) (clean ?p) (increase (total-cost) 2))))
