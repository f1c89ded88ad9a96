(define (problem four-towns)
  (:domain courier)
  (:objects ash birch cedar elm - station
            ash-1 ash-2 ash-3 birch-1 birch-2 birch-3 cedar-1 cedar-2 cedar-3 elm-1 elm-2 elm-3
            - place
            van-ash van-birch van-cedar van-elm - van
            train-1 train-2 - train
            parcel-1 parcel-2 parcel-3 parcel-4 parcel-5 parcel-6 parcel-7 parcel-8 parcel-9
            parcel-10 parcel-11 parcel-12 - parcel)
  (:init (road ash ash-1) (road ash-1 ash) (road ash ash-2) (road ash-2 ash) (road ash-1 ash-2)
         (road ash-2 ash-1) (road ash ash-3) (road ash-3 ash) (road ash-2 ash-3)
         (road ash-3 ash-2) (parked van-ash ash-1) (road birch birch-1) (road birch-1 birch)
         (road birch birch-2) (road birch-2 birch) (road birch-1 birch-2) (road birch-2 birch-1)
         (road birch birch-3) (road birch-3 birch) (road birch-2 birch-3) (road birch-3 birch-2)
         (parked van-birch birch-3) (road cedar cedar-1) (road cedar-1 cedar)
         (road cedar cedar-2) (road cedar-2 cedar) (road cedar-1 cedar-2) (road cedar-2 cedar-1)
         (road cedar cedar-3) (road cedar-3 cedar) (road cedar-2 cedar-3) (road cedar-3 cedar-2)
         (parked van-cedar cedar-3) (road elm elm-1) (road elm-1 elm) (road elm elm-2)
         (road elm-2 elm) (road elm-1 elm-2) (road elm-2 elm-1) (road elm elm-3) (road elm-3 elm)
         (road elm-2 elm-3) (road elm-3 elm-2) (parked van-elm elm-1) (track ash birch)
         (track birch ash) (track ash elm) (track elm ash) (track birch cedar)
         (track cedar birch) (track cedar elm) (track elm cedar) (parked train-1 cedar)
         (parked train-2 elm) (lies parcel-1 elm-2) (lies parcel-2 ash-2) (lies parcel-3 ash-1)
         (lies parcel-4 birch-2) (lies parcel-5 birch-1) (lies parcel-6 elm-3)
         (lies parcel-7 cedar-3) (lies parcel-8 cedar-2) (lies parcel-9 elm-2)
         (lies parcel-10 birch-1) (lies parcel-11 ash-3) (lies parcel-12 cedar-1))
  (:goal (and (lies parcel-1 elm-1) (lies parcel-2 elm-1) (lies parcel-3 cedar-2)
              (lies parcel-4 cedar-3) (lies parcel-5 elm-3) (lies parcel-6 cedar-2)
              (lies parcel-7 elm-3) (lies parcel-8 cedar-1) (lies parcel-9 ash-3)
              (lies parcel-10 elm-2) (lies parcel-11 cedar-3) (lies parcel-12 ash-1))))
