import Coverlab.Instance

/-!
# What a certificate holds

The grammar of "The file" in `docs/certificates.md`. Nothing here is known to be valid.
-/

namespace Coverlab

/-- A proof about one instance. A plan is an allowance and the number of digits taken singly. -/
inductive Proof where
  | cover (inst : Instance) (classes : List Class)
  | tree (inst : Instance) (counted : Nat) (steps : ByteArray)
  | profile (inst : Instance) (plans : List (Nat × Nat))

inductive Bound where
  | reciprocals
  | shearer
  | proof (proof : Proof)

structure Witness where
  divisor : Factors
  classes : List Class

structure Refutation where
  known : Factors
  trial : Nat
  bound : Bound

structure Stem.Tail where
  b : Factors
  allowances : List Nat

inductive Stem.Step where
  | leaf (weights bounds : List Nat)
  | place (modulus : Nat)

structure Stem where
  copies : Nat
  b : Factors
  grid : Factors
  tails : List Stem.Tail
  steps : List Stem.Step

inductive Certificate where
  | covering (n least : Nat) (witness : Witness) (below : List Refutation)
  | notCovering (n least : Nat) (refutation : Refutation)
  | coverage (n least missed : Nat) (witness : Witness) (bound : Bound)
  | density (depth : Nat) (proofs : List Proof)
  | census (limit : Nat) (odd : Bool) (least : Nat) (table : List Nat) (proofs : List Proof) (stems : List Stem)
  | moduliCover (moduli : List (Nat × Nat)) (classes : List Class)
  | moduliRefuted (moduli : List (Nat × Nat)) (proof : Option Proof)

/-- What a proof shows, once it is checked. -/
structure Fact where
  inst : Instance
  solvable : Bool

def Fact.Holds (fact : Fact) : Prop := fact.inst.Valid ∧ (fact.inst.Solvable ↔ fact.solvable)

def Proof.fact : Proof → Fact
  | cover inst _ => ⟨inst, true⟩
  | tree inst _ _ | profile inst _ => ⟨inst, false⟩

/-- Rejects for a reason, unless the condition holds. -/
@[macro_inline] def require (condition : Prop) [Decidable condition] (reason : String) : Except String Unit :=
  if condition then .ok () else .error reason

@[simp] theorem require_ok {condition : Prop} [Decidable condition] {reason : String} {u : Unit} :
    require condition reason = .ok u ↔ condition := by
  unfold require
  split <;> simp [*]

@[simp] theorem bind_ok {α β : Type} {first : Except String α} {next : α → Except String β} {b : β} :
    first >>= next = .ok b ↔ ∃ a, first = .ok a ∧ next a = .ok b := by
  cases first <;> simp [bind, Except.bind]

@[simp] theorem pure_ok {α : Type} {a b : α} : (pure a : Except String α) = .ok b ↔ a = b := by
  simp [pure, Except.pure]

@[simp] theorem exists_unit {p : Unit → Prop} : (∃ u, p u) ↔ p () := ⟨fun ⟨_, h⟩ => h, fun h => ⟨_, h⟩⟩

end Coverlab
