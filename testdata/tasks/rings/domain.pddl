; The puzzle of the linked rings. The first ring is free. Any other goes on or off the bar
; only while the one before it is on, and all before that are off. So there is one way
; forward, each ring doubles its length, and a longer horizon only leaves room to go astray.
(define (domain rings)
  (:requirements :adl)
  (:types ring)
  (:predicates (on ?r - ring) (next ?a ?b - ring) (far-before ?a ?b - ring))

  (:action take-off
    :parameters (?r - ring)
    :precondition (and (on ?r)
                       (forall (?o - ring) (and (imply (next ?o ?r) (on ?o))
                                                (imply (far-before ?o ?r) (not (on ?o))))))
    :effect (not (on ?r)))

  (:action put-on
    :parameters (?r - ring)
    :precondition (and (not (on ?r))
                       (forall (?o - ring) (and (imply (next ?o ?r) (on ?o))
                                                (imply (far-before ?o ?r) (not (on ?o))))))
    :effect (on ?r)))
