; One boat with a few seats serves every pier. Any order of the trips will do, so a long
; plan is easy to find, and it is very hard to show that a short one does not exist.
(define (domain ferry)
  (:requirements :strips :typing)
  (:types pier traveller seat)
  (:predicates (moored ?p - pier)
               (waits ?t - traveller ?p - pier)
               (sits ?t - traveller ?s - seat)
               (vacant ?s - seat))

  (:action cross
    :parameters (?from ?to - pier)
    :precondition (moored ?from)
    :effect (and (not (moored ?from)) (moored ?to)))

  (:action embark
    :parameters (?t - traveller ?s - seat ?p - pier)
    :precondition (and (moored ?p) (waits ?t ?p) (vacant ?s))
    :effect (and (not (waits ?t ?p)) (not (vacant ?s)) (sits ?t ?s)))

  (:action land
    :parameters (?t - traveller ?s - seat ?p - pier)
    :precondition (and (moored ?p) (sits ?t ?s))
    :effect (and (not (sits ?t ?s)) (vacant ?s) (waits ?t ?p))))
