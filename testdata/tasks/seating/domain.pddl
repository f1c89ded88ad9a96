; Every guest needs a chair of their own. With too few chairs there is no plan.
(define (domain seating)
  (:requirements :strips :typing)
  (:types guest chair)
  (:predicates (standing ?g - guest) (seated ?g - guest) (sits ?g - guest ?c - chair) (free ?c - chair))

  (:action sit
    :parameters (?g - guest ?c - chair)
    :precondition (and (standing ?g) (free ?c))
    :effect (and (not (standing ?g)) (not (free ?c)) (seated ?g) (sits ?g ?c)))

  (:action rise
    :parameters (?g - guest ?c - chair)
    :precondition (sits ?g ?c)
    :effect (and (standing ?g) (free ?c) (not (seated ?g)) (not (sits ?g ?c)))))
