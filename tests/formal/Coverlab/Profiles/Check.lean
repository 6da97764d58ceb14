import Coverlab.Instance

/-!
# The check of a load profile

"In integers" in `docs/profiles.md`. Masses, weights and caps are in units of `2 ^ -60`.
`Coverlab.Profiles.check_sound` proves that an instance which passes is not solvable.
-/

namespace Coverlab.Profiles

/-- The mass 1. -/
@[irreducible] def one : Nat := 2 ^ 60

theorem one_pos : 0 < one := by simp [one]

/-- `a / b`, rounded up. -/
def divUp (a b : Nat) : Nat := (a + (b - 1)) / b

/-- Pairs of a load and its weight, the largest load first. -/
abbrev Weights := List (Nat × Nat)

/-- `E(u)`. -/
def excess (u : Nat) : Weights → Nat
  | [] => 0
  | (load, weight) :: rest => weight * (load - u) + excess u rest

/-- The lengths of the runs of `e` digits, if the first `singly` go one at a time. -/
def runs (e singly : Nat) : List Nat := List.replicate singly 1 ++ [e - singly]

/-- The residues modulo `p ^ k` that `free` classes for each of `p, …, p ^ k` are sure to leave. -/
def room (p free : Nat) : Nat → Nat
  | 0 => 1
  | k + 1 => room p free k * p - free

/-- The product of the rooms of some runs. -/
def rooms (p free : Nat) : List Nat → Nat
  | [] => 1
  | k :: rest => room p free k * rooms p free rest

/-- The caps of the digits of some runs, which follow a digit with the cap `start`. -/
def caps (p free start : Nat) : List Nat → List Nat
  | [] => []
  | k :: rest =>
    let room := room p free k
    (List.range k).map (fun i => divUp (start * p ^ (k - (i + 1))) room) ++
      caps p free (divUp start room) rest

/-- Pairs of `j + 1` and `P̄ⱼ - P̄ⱼ₊₁`. The first `j + 1` is `factor`, and its `P̄ⱼ` is `least`. -/
def layers (factor least : Nat) : List Nat → List (Nat × Nat)
  | [] => [(factor, least)]
  | cap :: rest => (factor, least - min cap least) :: layers (factor + 1) (min cap least) rest

/-- The weights of one layer. -/
def scale (factor share : Nat) (weights : Weights) : Weights :=
  weights.map fun (load, weight) => (load * factor, divUp (weight * share) one)

/-- Adds two lists of weights, and joins equal loads. -/
def merge : Weights → Weights → Weights
  | [], right => right
  | left, [] => left
  | a :: left, b :: right =>
    if b.1 < a.1 then a :: merge left (b :: right)
    else if a.1 < b.1 then b :: merge (a :: left) right
    else (a.1, a.2 + b.2) :: merge left right

/-- The weights of all layers. -/
def stack (weights : Weights) : List (Nat × Nat) → Weights
  | [] => []
  | (factor, share) :: rest =>
    if share = 0 then stack weights rest else merge (scale factor share weights) (stack weights rest)

/-- The weights of the largest loads, up to a total of `mass`. -/
def trim (mass : Nat) : Weights → Weights
  | [] => []
  | (load, weight) :: rest =>
    if mass ≤ weight then [(load, mass)] else (load, weight) :: trim (mass - weight) rest

structure Profile where
  /-- `Γ`. -/
  mass : Nat
  /-- The product of all the rooms so far. -/
  rooms : Nat
  weights : Weights

/-- The profile of `b = 1`. -/
def Profile.start : Profile := { mass := one, rooms := 1, weights := [(1, one)] }

/-- Whether a run keeps to the product's 64 bits. No proof needs this. -/
def runFits (p free k : Nat) : Bool :=
  k ≤ 64 && p ^ (k - 1) < 2 ^ 64 && (List.range k).all fun i => room p free i * p < 2 ^ 64

/-- The profile of `(t, b * p ^ e)`, from that of `(t, b)` and a plan, if some mass is kept. -/
def Profile.extend (old : Profile) (t p e allowance singly : Nat) : Option Profile :=
  if e ≤ singly ∨ 2 ^ 14 < old.weights.length * (e + 1) then none else
  let free := t * allowance
  let runs := runs e singly
  if !runs.all (fun k => runFits p free k && 0 < room p free k) then none else
  let caps := caps p free one runs
  let mass := old.mass - divUp (t * excess allowance old.weights * caps.sum) one
  let weights := trim mass (stack old.weights (layers 1 one caps))
  if mass = 0 ∨ weights.head?.any (2 ^ 64 ≤ ·.1) then none
  else some { mass, rooms := old.rooms * Profiles.rooms p free runs, weights }

/-- Follows one plan for each prime power. -/
def Profile.follow (profile : Profile) (t : Nat) : Factors → List (Nat × Nat) → Option Profile
  | [], [] => some profile
  | (p, e) :: factors, (allowance, singly) :: plans =>
    (profile.extend t p e allowance singly).bind (·.follow t factors plans)
  | _, _ => none

/-- Whether the plans show that every system for the instance misses more than the spare residues. -/
def check (inst : Instance) (plans : List (Nat × Nat)) : Bool :=
  2 ≤ inst.least &&
    (Profile.start.follow inst.copies inst.factors plans).any fun last =>
      inst.spare * one < last.mass * last.rooms

end Coverlab.Profiles
