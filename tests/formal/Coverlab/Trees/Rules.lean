import Coverlab.Trees.Tally

/-!
# Digits and moduli

The ranges of a box are packed into one number, its *key*, with some bits for each digit. The proofs
never say what those bits mean. They use only the facts in `Layout.Valid`, which the checker tests
before it starts.
-/

namespace Coverlab.Trees

/-- Two keys have the same bits within a mask. -/
abbrev Agree (mask a b : Nat) : Prop := a &&& mask = b &&& mask

section
variable {mask own a b a' b' : Nat}

theorem Agree.within (h : Agree mask a b) (sub : own &&& mask = own) : Agree own a b := by
  rw [Agree, ← sub, Nat.and_comm own, ← Nat.and_assoc, h, Nat.and_assoc]

/-- Keys that differ only within `own` agree on a mask that avoids it. -/
theorem Agree.outside (h : a ||| own = b ||| own) (apart : own &&& mask = 0) : Agree mask a b := by
  simpa [Nat.and_or_distrib_right, apart] using congrArg (· &&& mask) h

theorem Agree.change (h : Agree mask a b) (ha : a ||| own = a' ||| own) (hb : b ||| own = b' ||| own)
    (new : Agree own a' b') : Agree mask a' b' := by
  simp only [Agree, Nat.eq_iff_testBit_eq, Nat.testBit_and, Nat.testBit_or] at *
  intro i
  specialize h i; specialize ha i; specialize hb i; specialize new i
  cases bit : own.testBit i <;> simp_all

end

/-- The digit of `prime ^ depth` in a point. -/
structure Digit where
  prime : Nat
  depth : Nat
  /-- Its bits in a key. -/
  own : Nat
  /-- The bits of the earlier digits of its prime. -/
  earlier : Nat
  /-- The first value of its range counts in this unit. -/
  startUnit : Nat
  /-- The number of further values counts in this unit. -/
  extraUnit : Nat
  /-- The place of that number, and a mask of its length. -/
  shift : Nat
  low : Nat
  deriving DecidableEq

/-- How many values the digit has in a box, besides the first. -/
@[inline] def Digit.extra (d : Digit) (key : Nat) : Nat := (key &&& d.own) >>> d.shift &&& d.low

theorem Digit.extra_congr {d : Digit} {a b : Nat} (h : Agree d.own a b) : d.extra a = d.extra b := by
  rw [extra, h, extra]

/-- The key with another range for the digit. -/
def Digit.setRange (d : Digit) (key start extra : Nat) : Nat :=
  key - (key &&& d.own) + start * d.startUnit + extra * d.extraUnit

/-- A divisor of `b`. Its classes fix `digits`, whose bits are `mask`. -/
structure Modulus where
  value : Nat
  digits : List Digit
  mask : Nat
  part : Part

/-- Moduli that fix the same digits, and so have the same orbits. -/
structure Family (count : Nat) where
  digits : List Digit
  mask : Nat
  members : List (Fin count)

structure Layout where
  fibre : Fibre
  /-- Where a tally keeps its need. -/
  needAt : Nat
  digits : List Digit
  count : Nat
  moduli : Vector Modulus count
  families : List (Family count)

namespace Layout

/-- The number of a modulus. -/
abbrev Index (r : Layout) := Fin r.count

@[inline] def modulus (r : Layout) (m : r.Index) : Modulus := r.moduli[m]

/-- The row that gives the reach of a modulus. -/
abbrev row (r : Layout) (m : r.Index) : Row := (r.modulus m).part.whole

def DigitsValid (r : Layout) : Prop :=
  r.digits.Nodup ∧ ∀ d ∈ r.digits, d.own &&& d.earlier = 0 ∧ ∀ e ∈ r.digits, e ≠ d → d.own &&& e.own = 0

def MasksValid (r : Layout) (m : Modulus) : Prop :=
  r.digits.filter (· ∈ m.digits) = m.digits ∧ ∀ d ∈ r.digits,
    if d ∈ m.digits then d.own &&& m.mask = d.own ∧ d.earlier &&& m.mask = d.earlier
    else d.own &&& m.mask = 0

def FamiliesValid (r : Layout) : Prop :=
  (∀ m, m ∈ r.families.flatMap (·.members)) ∧
  ∀ f ∈ r.families, ∀ m ∈ f.members, f.digits = (r.modulus m).digits ∧ f.mask = (r.modulus m).mask

instance {r} : Decidable (DigitsValid r) := by unfold DigitsValid; infer_instance
instance {r m} : Decidable (MasksValid r m) := by unfold MasksValid; infer_instance
instance {r} : Decidable (FamiliesValid r) := by unfold FamiliesValid; infer_instance

structure Valid (r : Layout) : Prop where
  fibre : r.fibre.Valid
  needAt : r.needAt = r.fibre.place r.fibre.primes
  parts : ∀ m, (r.modulus m).part.Valid r.fibre
  digits : r.DigitsValid
  masks : ∀ m, r.MasksValid (r.modulus m)
  families : r.FamiliesValid

instance {r} : Decidable (Valid r) :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d, e, f⟩ => Valid.mk a b c d e f, fun ⟨a, b, c, d, e, f⟩ => ⟨a, b, c, d, e, f⟩⟩

end Layout

/-- A layout that has passed its tests. -/
structure Rules extends Layout where
  valid : toLayout.Valid

variable {r : Rules} {m : r.Index} {d : Digit} {a b : Nat}

theorem Rules.digit_mem (h : d ∈ (r.modulus m).digits) : d ∈ r.digits :=
  (List.mem_filter.1 ((r.valid.masks m).1.symm ▸ h)).1

theorem Rules.within_mask (h : d ∈ (r.modulus m).digits) :
    d.own &&& (r.modulus m).mask = d.own ∧ d.earlier &&& (r.modulus m).mask = d.earlier := by
  simpa only [h, if_true] using (r.valid.masks m).2 d (digit_mem h)

/-- The boxes of an orbit have the same number of values on each digit that is fixed. -/
theorem Agree.extra (h : Agree (r.modulus m).mask a b) (fixed : d ∈ (r.modulus m).digits) :
    d.extra a = d.extra b :=
  Digit.extra_congr (h.within (Rules.within_mask fixed).1)

end Coverlab.Trees
