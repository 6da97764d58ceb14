import Coverlab.Census.Exponents

/-!
# A search for the cases that refute the odd numbers up to a limit

`lake exe findCases LIMIT` prints `Coverlab/Census/OddCases.lean`. Nothing here is trusted.
-/

open Coverlab Census Profiles

/-- The four least loads that have a weight. The excess bends at each. -/
def allowances (profile : Excesses) : List Nat :=
  let excess := entry profile.list
  let bends u := 2 * excess u + profile.mass / 2 ^ 20 < excess (u - 1) + excess (u + 1)
  ((List.range' 1 Cases.lastExcess).filter bends).take 4

/-- An extended profile, with the plan that made it. -/
structure Step where
  allowance : Nat
  singly : Nat
  profile : Excesses

/-- The plan for `p ^ e` that leaves the least mean excess over about `p / 2`. -/
def bestStep (profile : Excesses) (p e : Nat) : Option Step := Id.run do
  let excess (step : Step) := entry step.profile.list (p / 2 + 1)
  let mut best : Option Step := none
  for allowance in allowances profile do
    for singly in (List.range e).filter fun singly => singly < 3 || singly + 1 == e do
      let some profile := profile.extend Cases.lastExcess p e allowance singly | continue
      let step : Step := { allowance, singly, profile }
      if best.all fun rival => excess step * rival.profile.mass < excess rival * profile.mass then
        best := some step
  return best

/-- Tries one case for all the exponents from `least` on. If that fails, `least` gets a case of its own. -/
partial def search (profile : Excesses) (p least room : Nat) : Option Cases := do
  if room < p ^ least then return .done
  let top := (List.range (room.log2 + 1)).countP (p ^ · ≤ room) - 1
  let upTo most := do
    let step ← bestStep profile p most
    let next ← search step.profile (← nextPrime p) 1 (room / p ^ least)
    return Cases.upTo most step.allowance step.singly next (← search profile p (most + 1) room)
  upTo top <|> if least < top then upTo least else none

def words : Cases → List String
  | .done => ["done"]
  | .upTo most allowance singly next higher =>
    s!"(upTo {most} {allowance} {singly}" :: words next ++ words higher ++ [")"]

/-- Joins words into lines of about 100 characters. -/
def wrap (words : List String) : String := Id.run do
  let mut text := ""
  let mut line := " "
  for word in words do
    if word != ")" && 100 < line.length + word.length then
      text := text ++ line ++ "\n"
      line := " "
    line := line ++ (if word == ")" then word else " " ++ word)
  return text ++ line

def main (arguments : List String) : IO UInt32 := do
  let [some limit] := arguments.map String.toNat?
    | IO.eprintln "Give one limit, in digits: findCases 400000000000000"; return 2
  let some cases := search .start 3 1 limit
    | IO.eprintln s!"No cases were found for the odd numbers up to {limit}."; return 1
  IO.println "import Coverlab.Census.Exponents\n"
  IO.println s!"/-! Written by `lake exe findCases {limit}`. Do not edit. -/\n"
  IO.println "open Coverlab.Census.Cases in\nnoncomputable def Coverlab.Census.oddCases : Coverlab.Census.Cases :="
  IO.println (wrap (words cases))
  return 0
