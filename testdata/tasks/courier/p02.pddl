(define (problem two-towns)
  (:domain courier)
  (:objects ash birch - station
            ash-1 ash-2 birch-1 birch-2 - place
            van-ash van-birch - van
            train-1 - train
            parcel-1 parcel-2 parcel-3 - parcel)
  (:init (road ash ash-1) (road ash-1 ash) (road ash ash-2) (road ash-2 ash) (road ash-1 ash-2)
         (road ash-2 ash-1) (parked van-ash ash-1) (road birch birch-1) (road birch-1 birch)
         (road birch birch-2) (road birch-2 birch) (road birch-1 birch-2) (road birch-2 birch-1)
         (parked van-birch birch-1) (track ash birch) (track birch ash) (parked train-1 ash)
         (lies parcel-1 birch-1) (lies parcel-2 birch-1) (lies parcel-3 ash-2))
  (:goal (and (lies parcel-1 ash-1) (lies parcel-2 ash-2) (lies parcel-3 birch-1))))
