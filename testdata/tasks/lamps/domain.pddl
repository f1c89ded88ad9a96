; Pressing a lamp toggles it and every lamp that is wired to it.
(define (domain lamps)
  (:requirements :adl)
  (:types lamp)
  (:predicates (lit ?l - lamp) (wired ?a ?b - lamp))

  (:action press
    :parameters (?l - lamp)
    :effect (forall (?m - lamp)
              (when (or (= ?l ?m) (wired ?l ?m) (wired ?m ?l))
                (and (when (lit ?m) (not (lit ?m)))
                     (when (not (lit ?m)) (lit ?m)))))))
