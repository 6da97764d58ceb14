import Coverlab.Trees.Points

/-!
# Orbits

Sorts the weighted boxes of a leaf into the orbits of a modulus.
-/

namespace Coverlab.Trees

open List

/-- A box with its need, and the weight of all its points together. -/
structure Weighted where
  box : Box
  need : Nat
  weight : Nat

/-- The boxes whose keys, within a mask, are `key`. -/
structure Orbit where
  key : Nat
  classes : Nat
  boxes : List Weighted

def addToOrbit (digits : List Digit) (key : Nat) (w : Weighted) : List Orbit → List Orbit
  | [] => [⟨key, values key digits, [w]⟩]
  | orbit :: rest =>
    if orbit.key = key then { orbit with boxes := w :: orbit.boxes } :: rest
    else orbit :: addToOrbit digits key w rest

def orbits (digits : List Digit) (mask : Nat) : List Weighted → List Orbit
  | [] => []
  | w :: rest => addToOrbit digits (w.box.key &&& mask) w (orbits digits mask rest)

variable {digits : List Digit} {mask : Nat} {boxes : List Weighted} {list : List Orbit}

/-- The boxes of the orbit have its key. -/
def Orbit.Valid (digits : List Digit) (mask : Nat) (orbit : Orbit) : Prop :=
  orbit.classes = values orbit.key digits ∧ ∀ w ∈ orbit.boxes, w.box.key &&& mask = orbit.key

theorem orbits_valid : ∀ orbit ∈ orbits digits mask boxes, orbit.Valid digits mask := by
  induction boxes with
  | nil => simp [orbits]
  | cons w rest ih =>
    rw [orbits]
    generalize orbits digits mask rest = list at ih
    fun_induction addToOrbit digits (w.box.key &&& mask) w list <;>
      simp only [forall_mem_cons, Orbit.Valid] at * <;> grind

theorem orbits_distinct : (orbits digits mask boxes).Pairwise (·.key ≠ ·.key) := by
  have keys (key w list) :
      ∀ new ∈ addToOrbit digits key w list, new.key = key ∨ ∃ old ∈ list, new.key = old.key := by
    fun_induction addToOrbit digits key w list <;> grind
  induction boxes with
  | nil => simp [orbits]
  | cons w rest ih =>
    rw [orbits]
    generalize orbits digits mask rest = list at ih
    fun_induction addToOrbit digits (w.box.key &&& mask) w list <;> grind [pairwise_cons]

theorem sum_orbits (f : Weighted → Nat) :
    ((orbits digits mask boxes).map fun orbit => (orbit.boxes.map f).sum).sum = (boxes.map f).sum := by
  induction boxes with
  | nil => rfl
  | cons w rest ih =>
    rw [orbits, map_cons, sum_cons, ← ih]
    generalize orbits digits mask rest = list
    fun_induction addToOrbit digits (w.box.key &&& mask) w list <;> simp [*] <;> omega

/-- A class goes through at most one orbit. -/
theorem sum_through (classes : List Point) (distinct : list.Pairwise (·.key ≠ ·.key)) :
    (list.map fun orbit => classes.countP (·.key &&& mask == orbit.key)).sum ≤ classes.length := by
  induction list generalizing classes with
  | nil => simp
  | cons first rest ih =>
    obtain ⟨head, tail⟩ := pairwise_cons.1 distinct
    rw [map_cons, sum_cons, length_eq_countP_add_countP (·.key &&& mask == first.key),
      Nat.add_le_add_iff_left, countP_eq_length_filter]
    refine Nat.le_trans (Nat.le_of_eq (congrArg _ (map_congr_left fun orbit member => ?_))) (ih _ tail)
    rw [countP_filter]
    exact countP_congr fun p _ => by have := head orbit member; grind

end Coverlab.Trees
