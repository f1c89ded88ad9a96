; Vans carry parcels within a town; trains carry them between stations.
(define (domain courier)
  (:requirements :strips :typing)
  (:types place parcel vehicle - object
          station - place
          van train - vehicle)
  (:predicates (road ?from ?to - place)
               (track ?from ?to - station)
               (parked ?v - vehicle ?p - place)
               (lies ?x - parcel ?p - place)
               (aboard ?x - parcel ?v - vehicle))

  (:action drive
    :parameters (?v - van ?from ?to - place)
    :precondition (and (parked ?v ?from) (road ?from ?to))
    :effect (and (not (parked ?v ?from)) (parked ?v ?to)))

  (:action ride
    :parameters (?t - train ?from ?to - station)
    :precondition (and (parked ?t ?from) (track ?from ?to))
    :effect (and (not (parked ?t ?from)) (parked ?t ?to)))

  (:action collect
    :parameters (?x - parcel ?v - vehicle ?p - place)
    :precondition (and (parked ?v ?p) (lies ?x ?p))
    :effect (and (not (lies ?x ?p)) (aboard ?x ?v)))

  (:action deliver
    :parameters (?x - parcel ?v - vehicle ?p - place)
    :precondition (and (parked ?v ?p) (aboard ?x ?v))
    :effect (and (not (aboard ?x ?v)) (lies ?x ?p))))
