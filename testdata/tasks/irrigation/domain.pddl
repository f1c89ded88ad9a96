; Water flows from springs through open sluices. A farmer walks along the
; channels, and cannot enter a basin that is under water.
(define (domain irrigation)
  (:requirements :adl :derived-predicates)
  (:types basin)
  (:predicates (spring ?b - basin) (channel ?from ?to - basin) (open ?from ?to - basin)
               (farmer-at ?b - basin) (sown ?b - basin) (flooded ?b - basin))

  (:derived (flooded ?b - basin)
    (or (spring ?b)
        (exists (?a - basin) (and (flooded ?a) (or (open ?a ?b) (open ?b ?a))))))

  (:action walk
    :parameters (?from ?to - basin)
    :precondition (and (farmer-at ?from) (or (channel ?from ?to) (channel ?to ?from)) (not (flooded ?to)))
    :effect (and (not (farmer-at ?from)) (farmer-at ?to)))

  (:action sow
    :parameters (?b - basin)
    :precondition (and (farmer-at ?b) (not (flooded ?b)))
    :effect (sown ?b))

  (:action raise
    :parameters (?from ?to - basin)
    :precondition (and (channel ?from ?to) (or (farmer-at ?from) (farmer-at ?to)))
    :effect (open ?from ?to))

  (:action lower
    :parameters (?from ?to - basin)
    :precondition (and (open ?from ?to) (or (farmer-at ?from) (farmer-at ?to)))
    :effect (not (open ?from ?to))))
