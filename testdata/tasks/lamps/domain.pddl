; Pressing a lamp toggles it and every lamp that is wired to it.
(define (domain lamps)
  (:requirements :adl)
  (:types lamp)
  (:predicates (lit ?l - lamp) (wired ?a ?b - lamp))

  (:action press
    :parameters (?l - lamp)
    :precondition (and)
    :effect (forall (?m - lamp)
              (and (when (and (lit ?m) (or (= ?l ?m) (wired ?l ?m) (wired ?m ?l)))
                     (not (lit ?m)))
                   (when (and (not (lit ?m)) (or (= ?l ?m) (wired ?l ?m) (wired ?m ?l)))
                     (lit ?m))))))
