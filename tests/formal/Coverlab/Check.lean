import Coverlab.Census.Table
import Coverlab.Claims
import Coverlab.Moduli.Check
import Coverlab.Parse
import Coverlab.Stems.Claims

/-!
# The checker, and that it is sound
-/

namespace Coverlab

def checkHeading (n least : Nat) : Except String Unit := do
  require (0 < n ∧ n.log2 < 3400) "n is 0, or past the limit"
  require (2 ≤ least ∧ least ≤ 10000) "the least modulus is out of range"

/-- Writes out each modulus as often as its count. -/
def expand (moduli : List (Nat × Nat)) : Except String (List Nat) := do
  require ((∀ x ∈ moduli, 0 < x.1 ∧ x.1 ≤ 10 ^ 9 ∧ 0 < x.2) ∧ (moduli.map (·.2)).sum ≤ 10000)
    "the moduli are past a limit"
  pure (moduli.flatMap fun (m, count) => List.replicate count m)

/-- The plain instances `(t, b)` that the facts show to be solvable, or not. -/
def plainFacts (facts : List Fact) (solvable : Bool) : List (Nat × Nat) :=
  (facts.filter fun fact => fact.solvable = solvable ∧ fact.inst = .plain fact.inst.copies fact.inst.factors).map
    fun fact => (fact.inst.copies, fact.inst.b)

def Certificate.check : Certificate → Except String Claim
  | .covering n least witness below => do
    checkHeading n least
    require (witness.divisor.value ∣ n) "the system is not on the divisors of n"
    witness.check least 0
    if below.isEmpty then pure (.covering least n)
    else
      require (witness.divisor.value = n) "the factorisation is not that of n"
      checkBelow least n witness.divisor below
      pure (.primitive least n)
  | .notCovering n least refutation => do
    checkHeading n least
    refutation.check least n
    pure (.notCovering least n)
  | .coverage n least missed witness bound => do
    checkHeading n least
    require (least = 2 ∧ 0 < missed ∧ witness.divisor.value = n) "the claim on r(n) is malformed"
    witness.check 2 missed
    bound.checkMisses witness.divisor (missed - 1)
    pure (.coverage n missed)
  | .density _ proofs => do
    checkAll proofs
    pure (.instances (plainFacts (proofs.map (·.fact)) true) (plainFacts (proofs.map (·.fact)) false))
  | .census limit odd least table proofs stems => do
    checkAll proofs
    Stems.checkAll stems
    Census.check least limit odd table (Stems.facts stems ++ proofs.map (·.fact))
    let whole := Claim.census least limit odd table
    let primes := Stems.primesNeeded stems
    pure (if primes ≤ 1 then whole else .both whole (.oddPrimes primes))
  | .moduliCover counts classes => do
    let moduli ← expand counts
    Moduli.checkCover moduli classes
    pure (.moduli moduli true)
  | .moduliRefuted counts proof => do
    let moduli ← expand counts
    Moduli.checkRefuted moduli proof
    pure (.moduli moduli false)

def check (file : ByteArray) : Except String Claim := Parse.certificate file >>= Certificate.check

theorem plainFacts_sound {facts : List Fact} (all : ∀ fact ∈ facts, fact.Holds) (solvable : Bool) :
    ∀ i ∈ plainFacts facts solvable, HasCover i.1 i.2 ↔ solvable := by
  simp only [plainFacts, List.forall_mem_map, List.mem_filter, decide_eq_true_eq]
  rintro fact ⟨mem, rfl, plain⟩
  obtain ⟨valid, holds⟩ := all fact mem
  rw [plain, Instance.solvable_plain] at holds
  exact (hasCover_iff valid.factors.value_pos).trans holds

theorem Certificate.check_sound {certificate : Certificate} {claim : Claim}
    (accepted : certificate.check = .ok claim) : claim.Holds := by
  cases certificate <;> simp only [check, checkHeading, bind_ok, require_ok, exists_unit, pure_ok] at accepted
  case covering =>
    obtain ⟨⟨⟨pos, _⟩, two, _⟩, divides, covers, accepted⟩ := accepted
    split at accepted <;> simp only [bind_ok, require_ok, exists_unit, pure_ok] at accepted
    · exact accepted ▸ (Witness.covering covers).of_dvd divides pos
    · obtain ⟨rfl, below, rfl⟩ := accepted
      exact primitive_of_below (Witness.check_sound covers).1 (Witness.covering covers) (checkBelow_sound below two)
  case notCovering =>
    obtain ⟨⟨_, two, _⟩, refuted, rfl⟩ := accepted
    exact Refutation.check_sound refuted two
  case coverage =>
    obtain ⟨_, ⟨_, _, rfl⟩, witness, bound, rfl⟩ := accepted
    obtain ⟨valid, best⟩ := Witness.check_sound witness
    exact ⟨best, fun _ system => Nat.le_of_pred_lt (Bound.checkMisses_sound bound valid system)⟩
  case density =>
    obtain ⟨checked, rfl⟩ := accepted
    have sound := plainFacts_sound (checkAll_sound checked)
    exact ⟨fun i hi => (sound true i hi).2 rfl, fun i hi => mt (sound false i hi).1 Bool.false_ne_true⟩
  case census =>
    obtain ⟨checked, stems, whole, rfl⟩ := accepted
    have census := Census.check_sound whole (List.forall_mem_append.2 ⟨Stems.facts_hold stems, checkAll_sound checked⟩)
    split
    · exact census
    · exact ⟨census, Stems.primesNeeded_sound stems⟩
  case moduliCover =>
    obtain ⟨_, _, covers, rfl⟩ := accepted
    exact iff_of_true (Moduli.checkCover_sound covers) rfl
  case moduliRefuted =>
    obtain ⟨_, _, refuted, rfl⟩ := accepted
    exact iff_of_false (Moduli.checkRefuted_sound refuted) Bool.false_ne_true

/-- **If the checker accepts a file and names a claim, then that claim is true.** -/
theorem check_sound : Sound check := fun _ _ accepted =>
  let ⟨_, _, checked⟩ := bind_ok.1 accepted
  Certificate.check_sound checked

end Coverlab
