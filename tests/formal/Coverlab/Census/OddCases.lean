import Coverlab.Census.Exponents

/-! Written by `lake exe findCases 400000000000000`. Do not edit. -/

open Coverlab.Census.Cases in
noncomputable def Coverlab.Census.oddCases : Coverlab.Census.Cases :=
  (upTo 1 1 0 (upTo 20 1 0 (upTo 15 1 0 (upTo 12 2 0 (upTo 10 4 0 (upTo 8 4 0 (upTo 7 4 0 (upTo 5 5 0
  (upTo 4 5 0 (upTo 3 7 0 (upTo 2 7 0 (upTo 1 7 0 done done) done) done) done) done) done) done) done)
  done) done) done) (upTo 2 1 0 (upTo 19 1 0 (upTo 15 2 0 (upTo 11 3 0 (upTo 9 4 0 (upTo 8 6 0
  (upTo 6 7 0 (upTo 5 9 0 (upTo 4 12 0 (upTo 3 12 2 (upTo 1 12 0 done done) done) done) done) done)
  done) done) done) done) done) (upTo 3 1 0 (upTo 1 1 0 (upTo 14 2 0 (upTo 11 3 0 (upTo 9 4 0
  (upTo 7 6 0 (upTo 6 8 0 (upTo 5 8 0 (upTo 3 9 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done)
  done) done) done) done) done) done) (upTo 18 1 0 (upTo 1 2 0 (upTo 10 4 0 (upTo 8 4 0 (upTo 7 6 0
  (upTo 1 7 0 (upTo 4 9 0 (upTo 1 12 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done))
  (upTo 3 12 0 (upTo 1 12 0 done done) done)) done) (upTo 5 7 0 (upTo 3 9 0 (upTo 2 12 1 (upTo 1 12 0
  done done) done) done) done)) done) done) done) (upTo 2 2 0 (upTo 1 4 0 (upTo 8 4 0 (upTo 1 7 0
  (upTo 5 8 0 (upTo 1 12 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) (upTo 3 12 0 (upTo 1 12 0 done
  done) done)) done) (upTo 6 7 0 (upTo 4 8 0 (upTo 3 12 0 (upTo 1 12 0 done done) done) done) done))
  done) (upTo 2 4 0 (upTo 1 4 0 (upTo 1 7 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 (upTo 1 12 0 done
  done) (upTo 2 12 1 done done)) (upTo 3 12 0 (upTo 1 12 0 done done) done)) (upTo 4 8 0 (upTo 2 12 1
  (upTo 1 12 0 done done) done) done)) (upTo 5 7 0 (upTo 3 8 0 (upTo 2 12 1 (upTo 1 12 0 done done)
  done) done) done)) (upTo 7 4 0 (upTo 4 7 0 (upTo 1 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done)
  (upTo 3 8 0 (upTo 1 12 0 done done) done)) done) done)) (upTo 9 4 0 (upTo 6 4 0 (upTo 4 7 0
  (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) (upTo 3 8 0 (upTo 1 12 0
  done done) done)) done) done) done))) (upTo 13 2 0 (upTo 1 4 0 (upTo 1 4 0 (upTo 5 7 0 (upTo 1 8 0
  (upTo 1 12 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) (upTo 3 12 0 (upTo 1 12 0 done done) done))
  (upTo 4 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done)) done) (upTo 7 4 0 (upTo 4 7 0
  (upTo 3 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done) done) done)) (upTo 8 4 0 (upTo 6 4 0
  (upTo 1 7 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) (upTo 3 8 0
  (upTo 1 12 0 done done) done)) (upTo 4 7 0 (upTo 2 8 1 (upTo 1 12 0 done done) done) done)) done)
  done)) done))) done)) (upTo 4 1 0 (upTo 1 1 0 (upTo 14 2 0 (upTo 10 4 0 (upTo 9 4 0 (upTo 7 6 0
  (upTo 6 8 0 (upTo 4 8 0 (upTo 3 12 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done) done) done)
  done) done) done) done) (upTo 2 1 1 (upTo 1 2 0 (upTo 10 4 0 (upTo 8 4 0 (upTo 6 6 0 (upTo 5 8 0
  (upTo 4 10 0 (upTo 3 12 2 (upTo 1 12 0 done done) done) done) done) done) done) done) (upTo 13 2 0
  (upTo 1 4 0 (upTo 1 5 0 (upTo 1 8 0 (upTo 4 8 0 (upTo 1 12 0 (upTo 1 12 0 (upTo 1 12 0 done done)
  (upTo 2 12 1 done done)) (upTo 3 12 0 (upTo 1 12 0 done done) done)) done) (upTo 6 6 0 (upTo 3 8 0
  (upTo 2 12 1 (upTo 1 12 0 done done) done) done) done)) (upTo 7 4 0 (upTo 5 8 0 (upTo 3 8 0
  (upTo 2 12 1 (upTo 1 12 0 done done) done) done) done) done)) (upTo 9 4 0 (upTo 1 6 0 (upTo 5 8 0
  (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) (upTo 4 8 0 (upTo 1 12 0
  done done) done)) done) (upTo 6 4 0 (upTo 4 8 0 (upTo 3 8 0 (upTo 2 12 1 done done) done) done)
  done)) done)) done)) (upTo 3 1 0 (upTo 1 2 0 (upTo 9 4 0 (upTo 7 4 0 (upTo 6 6 0 (upTo 1 8 0
  (upTo 1 12 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) (upTo 3 12 0
  (upTo 1 12 0 done done) done)) (upTo 4 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done)) done)
  done) done) (upTo 2 2 0 (upTo 1 4 0 (upTo 1 6 0 (upTo 5 8 0 (upTo 4 8 0 (upTo 3 12 2 (upTo 1 12 0
  done done) done) done) done) (upTo 7 4 0 (upTo 1 8 0 (upTo 3 8 0 (upTo 1 12 0 (upTo 1 12 0 done
  done) (upTo 2 12 1 done done)) done) (upTo 4 8 0 (upTo 2 8 1 (upTo 1 12 0 done done) done) done))
  done)) (upTo 2 4 0 (upTo 1 6 0 (upTo 1 8 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 done done)
  (upTo 2 12 1 done done)) (upTo 3 8 0 (upTo 1 12 0 done done) done)) (upTo 4 8 0 (upTo 2 8 1
  (upTo 1 12 0 done done) done) done)) (upTo 6 5 0 (upTo 3 8 0 (upTo 1 8 0 (upTo 1 12 0 done done)
  (upTo 2 8 1 done done)) done) done)) (upTo 8 4 0 (upTo 5 5 0 (upTo 3 8 0 (upTo 1 9 0 (upTo 1 12 0
  done done) (upTo 2 8 1 done done)) done) done) done))) (upTo 12 2 0 (upTo 1 4 0 (upTo 1 6 0
  (upTo 4 8 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) (upTo 3 8 0
  (upTo 1 12 0 done done) done)) done) (upTo 6 4 0 (upTo 3 8 0 (upTo 2 8 1 (upTo 1 12 0 done done)
  done) done) done)) (upTo 7 4 0 (upTo 5 5 0 (upTo 1 8 0 (upTo 1 9 0 (upTo 1 12 0 done done)
  (upTo 2 8 1 done done)) (upTo 3 8 0 (upTo 1 9 0 done done) done)) done) done)) done))) (upTo 18 1 0
  (upTo 1 2 0 (upTo 8 4 0 (upTo 7 4 0 (upTo 1 7 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 2 12 1 (upTo 1 12 0
  done done) done) (upTo 3 12 0 (upTo 1 12 0 done done) done)) (upTo 4 8 0 (upTo 2 12 1 (upTo 1 12 0
  done done) done) done)) (upTo 5 7 0 (upTo 3 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done)
  done)) done) done) (upTo 2 2 0 (upTo 1 4 0 (upTo 1 6 0 (upTo 4 7 0 (upTo 3 8 0 (upTo 1 12 0
  (upTo 1 12 0 done done) (upTo 2 12 1 done done)) done) done) (upTo 6 4 0 (upTo 4 7 0 (upTo 2 8 1
  (upTo 1 12 0 done done) done) done) done)) (upTo 7 4 0 (upTo 5 5 0 (upTo 1 7 0 (upTo 1 9 0
  (upTo 1 12 0 done done) (upTo 2 8 1 done done)) (upTo 4 7 0 (upTo 1 9 0 done done) done)) done)
  done)) (upTo 11 2 0 (upTo 1 4 0 (upTo 5 5 0 (upTo 4 7 0 (upTo 3 8 0 (upTo 1 12 0 done done) done)
  done) done) (upTo 7 4 0 (upTo 1 6 0 (upTo 3 7 0 (upTo 1 9 0 (upTo 1 12 0 done done) (upTo 2 8 1
  done done)) done) (upTo 4 5 0 (upTo 2 8 1 (upTo 1 9 0 done done) done) done)) done)) done))) done))))
  (upTo 5 1 0 (upTo 1 1 0 (upTo 13 2 0 (upTo 10 4 0 (upTo 8 4 0 (upTo 6 6 0 (upTo 5 8 0 (upTo 4 9 0
  (upTo 3 12 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done) done) done) done) done) done) done)
  (upTo 2 1 1 (upTo 1 2 0 (upTo 9 4 0 (upTo 8 4 0 (upTo 6 6 0 (upTo 5 8 0 (upTo 3 12 0 (upTo 1 12 0
  (upTo 1 12 0 done done) (upTo 2 12 1 done done)) done) done) done) done) done) (upTo 2 2 0
  (upTo 1 4 0 (upTo 1 6 0 (upTo 1 8 0 (upTo 1 8 0 (upTo 3 12 0 (upTo 1 12 0 (upTo 1 12 0 done done)
  (upTo 2 12 1 done done)) done) (upTo 4 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done))
  (upTo 5 6 0 (upTo 3 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done) done)) (upTo 7 4 0
  (upTo 4 8 0 (upTo 3 8 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) done) done)
  done)) (upTo 8 4 0 (upTo 1 6 0 (upTo 4 8 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 done done)
  (upTo 2 12 1 done done)) (upTo 3 8 0 (upTo 1 12 0 done done) done)) done) (upTo 6 4 0 (upTo 3 8 0
  (upTo 2 8 1 (upTo 1 12 0 done done) done) done) done)) done)) (upTo 12 2 0 (upTo 1 4 0 (upTo 6 4 0
  (upTo 1 8 0 (upTo 3 8 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) done)
  (upTo 4 8 0 (upTo 2 8 1 (upTo 1 12 0 done done) done) done)) done) (upTo 7 4 0 (upTo 5 5 0
  (upTo 4 8 0 (upTo 1 9 0 (upTo 1 12 0 done done) (upTo 3 8 0 done done)) done) done) done)) done)))
  (upTo 3 1 0 (upTo 1 2 0 (upTo 8 4 0 (upTo 1 5 0 (upTo 5 6 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 2 12 1
  (upTo 1 12 0 done done) done) (upTo 3 12 0 (upTo 1 12 0 done done) done)) (upTo 4 8 0 (upTo 2 12 1
  (upTo 1 12 0 done done) done) done)) done) (upTo 7 4 0 (upTo 4 8 0 (upTo 3 8 0 (upTo 2 12 1
  (upTo 1 12 0 done done) done) done) done) done)) done) (upTo 2 2 0 (upTo 1 4 0 (upTo 1 6 0
  (upTo 5 8 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) (upTo 3 8 0
  (upTo 1 12 0 done done) done)) done) (upTo 6 5 0 (upTo 4 8 0 (upTo 3 8 0 (upTo 1 12 0 done done)
  done) done) done)) (upTo 8 4 0 (upTo 1 6 0 (upTo 4 8 0 (upTo 3 8 0 (upTo 1 12 0 done done) done)
  done) (upTo 2 6 1 (upTo 1 8 0 (upTo 1 8 0 (upTo 1 12 0 done done) (upTo 2 8 1 done done))
  (upTo 3 8 0 (upTo 1 9 0 done done) done)) (upTo 5 5 0 (upTo 2 8 1 (upTo 1 9 0 done done) done) done)))
  done)) (upTo 11 2 0 (upTo 1 4 0 (upTo 1 6 0 (upTo 1 8 0 (upTo 1 8 0 (upTo 1 12 0 (upTo 1 12 0 done
  done) (upTo 2 12 1 done done)) (upTo 3 8 0 (upTo 1 12 0 done done) done)) (upTo 4 8 0 (upTo 2 8 1
  (upTo 1 12 0 done done) done) done)) (upTo 5 5 0 (upTo 3 8 0 (upTo 1 8 0 (upTo 1 12 0 done done)
  (upTo 2 8 1 done done)) done) done)) (upTo 7 4 0 (upTo 1 6 0 (upTo 1 8 0 (upTo 2 8 1 (upTo 1 12 0
  done done) done) (upTo 3 8 0 (upTo 1 8 0 done done) done)) (upTo 4 6 0 (upTo 2 8 1 (upTo 1 9 0 done
  done) done) done)) done)) done))) (upTo 17 1 0 (upTo 1 2 0 (upTo 8 4 0 (upTo 6 4 0 (upTo 5 7 0
  (upTo 4 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done) done) done) done) done) (upTo 2 2 0
  (upTo 1 4 0 (upTo 1 6 0 (upTo 1 7 0 (upTo 1 8 0 (upTo 2 12 1 (upTo 1 12 0 done done) done)
  (upTo 3 8 0 (upTo 1 12 0 done done) done)) (upTo 4 7 0 (upTo 2 8 1 (upTo 1 12 0 done done) done)
  done)) (upTo 6 5 0 (upTo 3 7 0 (upTo 2 8 1 (upTo 1 12 0 done done) done) done) done)) (upTo 7 4 0
  (upTo 1 6 0 (upTo 3 7 0 (upTo 1 9 0 (upTo 1 12 0 done done) (upTo 2 8 1 done done)) done)
  (upTo 5 6 0 (upTo 2 8 1 (upTo 1 9 0 done done) done) done)) done)) (upTo 11 2 0 (upTo 1 4 0
  (upTo 5 5 0 (upTo 1 7 0 (upTo 1 9 0 (upTo 1 12 0 done done) (upTo 2 8 1 done done)) (upTo 3 7 0
  (upTo 1 9 0 done done) done)) done) (upTo 6 4 0 (upTo 4 6 0 (upTo 2 8 1 (upTo 1 9 0 done done) done)
  done) done)) done))) done)))) (upTo 30 1 0 (upTo 1 1 0 (upTo 13 2 0 (upTo 9 4 0 (upTo 8 4 0
  (upTo 6 6 0 (upTo 5 7 0 (upTo 4 9 0 (upTo 2 11 1 (upTo 1 12 0 done done) done) done) done) done)
  done) done) done) (upTo 2 1 1 (upTo 1 2 0 (upTo 9 4 0 (upTo 7 4 0 (upTo 5 6 0 (upTo 1 8 0
  (upTo 3 11 0 (upTo 1 12 0 (upTo 1 12 0 done done) (upTo 2 12 1 done done)) done) (upTo 4 8 0
  (upTo 2 11 1 (upTo 1 12 0 done done) done) done)) done) done) done) (upTo 2 2 0 (upTo 1 4 0
  (upTo 6 4 0 (upTo 5 7 0 (upTo 1 8 0 (upTo 1 11 0 (upTo 1 12 0 done done) (upTo 2 11 1 done done))
  (upTo 4 8 0 (upTo 1 12 0 done done) done)) done) done) (upTo 8 4 0 (upTo 1 6 0 (upTo 1 7 0
  (upTo 1 8 0 (upTo 1 11 0 (upTo 1 12 0 done done) (upTo 2 11 1 done done)) (upTo 3 8 0 (upTo 1 12 0
  done done) done)) (upTo 4 7 0 (upTo 2 8 1 (upTo 1 12 0 done done) done) done)) (upTo 5 5 0
  (upTo 3 7 0 (upTo 2 8 1 (upTo 1 12 0 done done) done) done) done)) done)) (upTo 12 2 0 (upTo 1 4 0
  (upTo 1 6 0 (upTo 4 7 0 (upTo 3 8 0 (upTo 1 11 0 (upTo 1 12 0 done done) (upTo 2 11 1 done done))
  done) done) (upTo 6 4 0 (upTo 3 7 0 (upTo 2 8 1 (upTo 1 12 0 done done) done) done) done))
  (upTo 7 4 0 (upTo 5 5 0 (upTo 1 7 0 (upTo 1 9 0 (upTo 1 12 0 done done) (upTo 2 8 1 done done))
  (upTo 3 7 0 (upTo 1 9 0 done done) done)) done) done)) done))) (upTo 3 1 0 (upTo 1 2 0 (upTo 8 4 0
  (upTo 6 4 0 (upTo 5 7 0 (upTo 4 8 0 (upTo 1 11 0 (upTo 1 12 0 done done) (upTo 3 11 2 done done))
  done) done) done) done) (upTo 2 2 0 (upTo 1 4 0 (upTo 1 6 0 (upTo 1 7 0 (upTo 1 8 0 (upTo 1 11 0
  (upTo 1 12 0 done done) (upTo 2 11 1 done done)) (upTo 3 8 0 (upTo 1 11 0 done done) done))
  (upTo 4 7 0 (upTo 2 8 1 (upTo 1 12 0 done done) done) done)) (upTo 6 5 0 (upTo 3 7 0 (upTo 2 8 1
  (upTo 1 12 0 done done) done) done) done)) (upTo 7 4 0 (upTo 1 6 0 (upTo 3 7 0 (upTo 1 9 0
  (upTo 1 12 0 done done) (upTo 2 8 1 done done)) done) (upTo 5 6 0 (upTo 2 8 1 (upTo 1 9 0 done done)
  done) done)) done)) (upTo 11 2 0 (upTo 1 4 0 (upTo 5 5 0 (upTo 1 7 0 (upTo 1 9 0 (upTo 1 12 0 done
  done) (upTo 2 8 1 done done)) (upTo 4 7 0 (upTo 1 9 0 done done) done)) done) (upTo 2 4 0
  (upTo 1 6 0 (upTo 1 7 0 (upTo 1 9 0 (upTo 1 12 0 done done) (upTo 2 8 1 done done)) (upTo 3 7 0
  (upTo 1 9 0 done done) done)) (upTo 4 6 0 (upTo 2 8 1 (upTo 1 9 0 done done) done) done))
  (upTo 6 4 0 (upTo 3 6 0 (upTo 2 8 1 (upTo 1 9 0 done done) done) done) done))) done))) (upTo 16 1 0
  (upTo 1 2 0 (upTo 7 4 0 (upTo 6 4 0 (upTo 4 7 0 (upTo 1 8 0 (upTo 1 11 0 (upTo 1 12 0 done done)
  (upTo 2 11 1 done done)) (upTo 3 8 0 (upTo 1 11 0 done done) done)) done) done) done) (upTo 2 2 0
  (upTo 1 4 0 (upTo 5 5 0 (upTo 4 7 0 (upTo 1 9 0 (upTo 1 12 0 done done) (upTo 3 8 0 done done))
  done) done) (upTo 6 4 0 (upTo 1 6 0 (upTo 1 7 0 (upTo 1 9 0 (upTo 1 12 0 done done) (upTo 2 8 1
  done done)) (upTo 3 7 0 (upTo 1 9 0 done done) done)) (upTo 4 6 0 (upTo 2 8 1 (upTo 1 9 0 done done)
  done) done)) done)) (upTo 10 2 0 (upTo 1 4 0 (upTo 1 6 0 (upTo 3 7 0 (upTo 2 8 1 (upTo 1 12 0 done
  done) done) done) (upTo 4 6 0 (upTo 2 7 1 (upTo 1 9 0 done done) done) done)) (upTo 6 4 0
  (upTo 3 6 0 (upTo 2 8 1 (upTo 1 9 0 done done) done) done) done)) done))) done)))) done))))))
