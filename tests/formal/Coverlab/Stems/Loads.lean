import Coverlab.Profiles.Grains
import Coverlab.Reciprocals

/-!
# Every choice of test classes, against a bound on an excess

The grid is cut into numbered parts, and a class is the list of its parts. One class is chosen for each
divisor in turn. It adds to `E(u)` the mass of its parts whose load is `u` or more already. The `k`-th class
from now finds each load higher by less than `k`, which bounds what it can add.
-/

namespace Coverlab.Stems

open Profiles

structure Divisor where
  modulus : Nat
  classes : List (List Nat)
  /-- The mass of its heaviest class. -/
  heaviest : Nat

/-- Adds the masses of those parts whose load is at least `least`. -/
def massFrom (masses loads : Array Nat) (least : Nat) (sum : Nat) : List Nat → Nat
  | [] => sum
  | i :: parts => massFrom masses loads least (if least ≤ loads.getD i 0 then sum + masses.getD i 0 else sum) parts

/-- The largest `massFrom` of some classes. -/
def mostFrom (masses loads : Array Nat) (least : Nat) (classes : List (List Nat)) : Nat :=
  classes.foldl (fun most parts => max most (massFrom masses loads least 0 parts)) 0

/-- At least what the classes of some divisors can add. No load is above `depth`. -/
def mostAdded (masses loads : Array Nat) (depth least : Nat) : List Divisor → Nat
  | [] => 0
  | divisor :: later =>
    (if least ≤ 1 then divisor.heaviest else if depth < least then 0 else mostFrom masses loads least divisor.classes) +
      mostAdded masses loads depth (least - 1) later

def raise (loads : Array Nat) (parts : List Nat) : Array Nat := parts.foldl (·.modify · (· + 1)) loads

/-- Whether no choice of a class for each divisor adds more than `room` to the excess over `u`. -/
def addsAtMost (masses : Array Nat) (u : Nat) : List Divisor → (loads : Array Nat) → (depth room : Nat) → Bool
  | [], _, _, _ => true
  | divisor :: later, loads, depth, room =>
    let more := mostAdded masses loads depth (u - 1) later
    divisor.classes.all fun parts =>
      let added := massFrom masses loads u 0 parts
      added + more ≤ room || (added ≤ room && addsAtMost masses u later (raise loads parts) (depth + 1) (room - added))

/-- The excess over `u` of some loads on the parts. -/
def excessOfParts (masses : Array Nat) (load : Nat → Nat) (u : Nat) : Nat :=
  sum masses.size fun i => masses.getD i 0 * (load i - u)

/-- The mass of those parts whose load is at least `least`. -/
def gain (masses : Array Nat) (load : Nat → Nat) (least : Nat) (parts : List Nat) : Nat :=
  total parts fun i => if least ≤ load i then masses.getD i 0 else 0

/-- The parts are those of one of the divisor's classes, and weigh no more than its heaviest. -/
def Divisor.Offers (divisor : Divisor) (masses : Array Nat) (parts : List Nat) : Prop :=
  parts ∈ divisor.classes ∧ total parts (masses.getD · 0) ≤ divisor.heaviest

variable {masses loads : Array Nat} {least u depth : Nat} {parts : List Nat} {load : Nat → Nat}
  {pick : Divisor → List Nat} {divisors : List Divisor}

theorem massFrom_eq (sum : Nat) :
    massFrom masses loads least sum parts = sum + gain masses (loads.getD · 0) least parts := by
  induction parts generalizing sum with
  | nil => rfl
  | cons i parts ih =>
    simp only [massFrom, ih, gain, total_cons]
    split <;> omega

theorem le_mostFrom {classes : List (List Nat)} (member : parts ∈ classes) :
    gain masses (loads.getD · 0) least parts ≤ mostFrom masses loads least classes := by
  have fold (f : List Nat → Nat) (classes : List (List Nat)) (start bound : Nat)
      (h : bound ≤ start ∨ ∃ parts ∈ classes, bound ≤ f parts) :
      bound ≤ classes.foldl (fun most parts => max most (f parts)) start := by
    induction classes generalizing start with
    | nil => simpa using h
    | cons first classes ih => exact ih _ (by grind)
  exact fold _ _ _ _ (.inr ⟨parts, member, by simp [massFrom_eq]⟩)

theorem gain_le_gain {other : Nat → Nat} (h : ∀ i < masses.size, u ≤ load i → least ≤ other i) :
    gain masses load u parts ≤ gain masses other least parts :=
  total_le_total fun i _ => by have := h i; grind

theorem size_raise : (raise loads parts).size = loads.size := by
  induction parts generalizing loads with
  | nil => rfl
  | cons i parts ih => exact ih.trans Array.size_modify

theorem getD_raise {i : Nat} (hi : i < loads.size) : (raise loads parts).getD i 0 = loads.getD i 0 + parts.count i := by
  induction parts generalizing loads with
  | nil => rfl
  | cons j parts ih =>
    refine (ih (by simpa)).trans ?_
    by_cases same : j = i <;> simp [hi, Array.getElem_modify, same]
    omega

/-- One more class adds the mass of its parts whose load is `u` or more. -/
theorem excessOfParts_add :
    excessOfParts masses (fun i => load i + if i ∈ parts then 1 else 0) u ≤
      excessOfParts masses load u + gain masses load u parts := by
  let adds i := if i ∈ parts ∧ u ≤ load i then masses.getD i 0 else 0
  have listed : sum masses.size adds ≤ gain masses load u parts :=
    Nat.le_trans (sum_le_sum_map (list := parts) (by grind)) (total_le_total (l := parts) (by grind))
  refine Nat.le_trans ?_ (Nat.add_le_add_left listed _)
  rw [excessOfParts, excessOfParts, ← sum_add]
  refine sum_le_sum fun i _ => ?_
  simp only [adds]
  split <;> split
  · rw [← Nat.mul_succ]
    exact Nat.mul_le_mul_left _ (by omega)
  · exact Nat.mul_le_mul_left _ (by grind)
  all_goals simp

theorem load_cons {divisor : Divisor} : (fun i => load i + (divisor :: divisors).countP (i ∈ pick ·)) =
    fun i => (load i + if i ∈ pick divisor then 1 else 0) + divisors.countP (i ∈ pick ·) := by
  grind

/-- The bound on what later classes add, where each load may have risen by `k` since it was stored. -/
theorem mostAdded_sound (offered : ∀ divisor ∈ divisors, divisor.Offers masses (pick divisor)) (k : Nat)
    (stored : ∀ i < masses.size, load i ≤ min (loads.getD i 0) depth + k) :
    excessOfParts masses (fun i => load i + divisors.countP (i ∈ pick ·)) u ≤
      excessOfParts masses load u + mostAdded masses loads depth (u - k) divisors := by
  induction divisors generalizing load k with
  | nil => exact Nat.le_refl _
  | cons divisor later ih =>
    rw [List.forall_mem_cons] at offered
    rw [load_cons, mostAdded, ← Nat.add_assoc, Nat.sub_sub]
    refine Nat.le_trans (ih offered.2 (k + 1) fun i hi => by have := stored i hi; split <;> omega) ?_
    refine Nat.add_le_add_right (Nat.le_trans excessOfParts_add (Nat.add_le_add_left ?_ _)) _
    split
    · exact Nat.le_trans (total_le_total fun i _ => by split <;> omega) offered.1.2
    split
    · refine Nat.le_trans (gain_le_gain (least := 1) (other := fun _ => 0) fun i hi => ?_) (by simp [gain])
      have := stored i hi
      omega
    · exact Nat.le_trans (gain_le_gain fun i hi => by have := stored i hi; omega) (le_mostFrom offered.1.1)

theorem addsAtMost_sound {room : Nat} (accepted : addsAtMost masses u divisors loads depth room)
    (offered : ∀ divisor ∈ divisors, divisor.Offers masses (pick divisor)) (size : loads.size = masses.size)
    (stored : ∀ i < masses.size, load i ≤ min (loads.getD i 0) depth) :
    excessOfParts masses (fun i => load i + divisors.countP (i ∈ pick ·)) u ≤ excessOfParts masses load u + room := by
  induction divisors generalizing load loads depth room with
  | nil => exact Nat.le_add_right ..
  | cons divisor later ih =>
    rw [List.forall_mem_cons] at offered
    simp only [addsAtMost, List.all_eq_true, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, massFrom_eq,
      Nat.zero_add] at accepted
    have first := excessOfParts_add (masses := masses) (load := load) (parts := pick divisor) (u := u)
    have added : gain masses load u (pick divisor) ≤ gain masses (loads.getD · 0) u (pick divisor) :=
      gain_le_gain fun i hi => by have := stored i hi; omega
    rw [load_cons]
    obtain little | ⟨fits, deeper⟩ := accepted _ offered.1.1
    · refine Nat.le_trans (mostAdded_sound (loads := loads) (depth := depth) offered.2 1 fun i hi => ?_) (by omega)
      have := stored i hi
      split <;> omega
    · refine Nat.le_trans (ih deeper offered.2 (size_raise.trans size) fun i hi => ?_) (by omega)
      have := stored i hi
      have := List.count_pos_iff (a := i) (l := pick divisor)
      rw [getD_raise (size ▸ hi)]
      split <;> grind

end Coverlab.Stems
