import Coverlab.Factors
import Coverlab.Sums

/-!
# Classes and instances

The words of "Proofs about an instance" in `docs/certificates.md`, over the natural numbers.
-/

namespace Coverlab

/-- The numbers that are `residue` modulo `modulus`. The residue need not be reduced. -/
structure Class where
  residue : Nat
  modulus : Nat
  deriving DecidableEq, Repr

def Class.holds (c : Class) (x : Nat) : Bool := x % c.modulus == c.residue % c.modulus

/-- Whether some class holds `x`. -/
def covered (classes : List Class) (x : Nat) : Bool := classes.any (·.holds x)

/-- How many of `0, …, b - 1` lie in no class. -/
def missed (b : Nat) (classes : List Class) : Nat :=
  sum b fun x => if covered classes x then 0 else 1

/-- How many classes have the modulus `d`. -/
def uses (classes : List Class) (d : Nat) : Nat := classes.countP (·.modulus == d)

/-- Some classes, at most `allowed d` for each divisor `d` of `b`, miss at most `spare` residues. -/
def Solvable (b : Nat) (allowed : Nat → Nat) (spare : Nat) : Prop :=
  ∃ classes : List Class,
    (∀ c ∈ classes, c.modulus ∣ b) ∧ (∀ d, uses classes d ≤ allowed d) ∧ missed b classes ≤ spare

/-- `t` classes for each modulus from `least` on. A system on a number has `t = 1`. -/
def copiesFrom (least t d : Nat) : Nat := if d < least then 0 else t

/-- An instance as a certificate stores it. The list pairs moduli with their counts. -/
structure Instance where
  factors : Factors
  copies : Nat
  least : Nat := 2
  spare : Nat := 0
  list : Option (List (Nat × Nat)) := none
  deriving DecidableEq, Repr

namespace Instance

/-- The instance `(t, b)`. -/
def plain (t : Nat) (b : Factors) : Instance := { factors := b, copies := t }

structure Valid (inst : Instance) : Prop where
  factors : inst.factors.Valid
  least : 2 ≤ inst.least
  copies : 0 < inst.copies

def b (inst : Instance) : Nat := inst.factors.value

/-- How many classes a divisor of `b` may have. -/
def allowed (inst : Instance) (d : Nat) : Nat :=
  if d < inst.least then 0
  else match inst.list with
    | none => inst.copies
    | some list => min ((list.lookup d).getD 0) inst.copies

protected def Solvable (inst : Instance) : Prop := Solvable inst.b inst.allowed inst.spare

theorem allowed_le_copies (inst : Instance) (d : Nat) : inst.allowed d ≤ inst.copies := by
  unfold allowed
  grind

end Instance

variable {c : Class} {classes : List Class} {b x y : Nat}

theorem Class.holds_iff : c.holds x ↔ x % c.modulus = c.residue % c.modulus := by simp [holds]

theorem covered_iff : covered classes x ↔ ∃ c ∈ classes, c.holds x := by simp [covered]

theorem Class.holds_mod (h : c.modulus ∣ b) : c.holds (x % b) = c.holds x := by
  simp [holds, Nat.mod_mod_of_dvd x h]

theorem covered_mod (h : ∀ c ∈ classes, c.modulus ∣ b) :
    covered classes (x % b) = covered classes x := by
  rw [Bool.eq_iff_iff, covered_iff, covered_iff]
  exact exists_congr fun c => and_congr_right fun hc => by rw [Class.holds_mod (h c hc)]

/-- Classes that miss no residue hold every number. -/
theorem missed_eq_zero (hb : 0 < b) (h : ∀ c ∈ classes, c.modulus ∣ b) :
    missed b classes = 0 ↔ ∀ x, covered classes x := by
  simp only [missed, sum_eq_zero]
  refine ⟨fun all x => ?_, fun all x _ => by simp [all x]⟩
  simpa [covered_mod h] using all (x % b) (Nat.mod_lt x hb)

theorem uses_pos (h : c ∈ classes) : 0 < uses classes c.modulus :=
  List.countP_pos_iff.2 ⟨c, h, by simp⟩

/-- A class modulo `d` holds `b / d` of the residues modulo `b`. -/
theorem Class.count (pos : 0 < c.modulus) (h : c.modulus ∣ b) :
    sum b (fun x => if c.holds x then 1 else 0) = b / c.modulus := by
  obtain ⟨k, rfl⟩ := h
  simp only [holds_iff]
  rw [sum_mod (f := fun x => if x = c.residue % c.modulus then 1 else 0),
    sum_ite_eq (Nat.mod_lt _ pos), Nat.mul_div_cancel_left k pos, Nat.mul_one]

/-- More classes and more spare residues only help. -/
theorem Solvable.mono {allowed more : Nat → Nat} {spare most : Nat} (h : Solvable b allowed spare)
    (le : ∀ d, allowed d ≤ more d) (spares : spare ≤ most) : Solvable b more most :=
  let ⟨classes, divide, within, few⟩ := h
  ⟨classes, divide, fun d => Nat.le_trans (within d) (le d), Nat.le_trans few spares⟩

end Coverlab
