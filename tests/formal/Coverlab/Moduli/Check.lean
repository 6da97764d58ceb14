import Coverlab.Moduli.Dropping
import Coverlab.Moduli.Merging
import Coverlab.Proofs

/-!
# Claims about any moduli
-/

namespace Coverlab.Moduli

/-- What should be the factorisation of the lcm. -/
def lcmFactors (moduli : List Nat) : Factors :=
  let raise (most : Std.TreeMap Nat Nat) (m : Nat) :=
    (guessFactors 64 m).foldl (fun most p => most.insert p (max (most.getD p 0) (height p m))) most
  ((moduli.filter (1 < ·)).foldl raise ∅).toList

/-- Drops with each prime, or else merges with one, until neither applies. -/
def simplify (primes : List Nat) : (fuel : Nat) → List Nat → List Nat
  | 0, moduli => moduli
  | fuel + 1, moduli =>
    let left := (primes.foldl drop moduli.toArray).toList
    if left.length < moduli.length then simplify primes fuel left
    else match primes.findSome? (merge moduli) with
      | none => moduli
      | some merged => simplify primes fuel merged

/-- What should be the instance of a list. -/
def listed (moduli : List Nat) : Instance :=
  let counts := (Cover.tally moduli).toList
  { factors := lcmFactors moduli, copies := (counts.map (·.2)).foldl max 1, list := counts }

def checkCover (moduli : List Nat) (classes : List Class) : Except String Unit := do
  let counts := Cover.tally moduli
  let b := lcmFactors ((classes.map (·.modulus)).filter counts.contains)
  require b.isValid "the moduli could not be factored"
  Cover.check b (counts.getD · 0) 0 classes

def checkShares (moduli : List Nat) : Except String Unit :=
  let whole := lcm moduli
  require ((moduli.map (whole / ·)).sum < whole) "the reciprocals of the moduli may sum to 1"

def checkProof (moduli : List Nat) (proof : Proof) : Except String Unit := do
  let inst := listed moduli
  let (whole, counts) := (inst.b, Cover.tally moduli)
  require (inst.isValid ∧ ∀ m ∈ moduli, m ∣ whole ∧ counts.getD m 0 ≤ inst.allowed m) "one modulus covers by itself"
  proof.checkRefutes [inst]

def checkRefuted (moduli : List Nat) (proof : Option Proof) : Except String Unit := do
  require (∀ m ∈ moduli, 0 < m) "a modulus is 0"
  let primes := ((lcmFactors moduli).map (·.1)).reverse.filter isPrime
  let left := simplify primes moduli.length moduli
  match proof with
  | none => checkShares left
  | some proof => checkProof left proof

variable {moduli primes : List Nat} {classes : List Class}

theorem Able.dropAll (all : ∀ p ∈ primes, IsPrime p) (h : Able moduli) :
    Able (primes.foldl Moduli.drop moduli.toArray).toList :=
  List.foldlRecOn (motive := (Able <| Array.toList ·)) primes _ h fun _ able p hp => able.drop (all p hp)

theorem Able.simplify {fuel : Nat} (all : ∀ p ∈ primes, IsPrime p) (h : Able moduli) :
    Able (simplify primes fuel moduli) := by
  fun_induction Moduli.simplify primes fuel moduli with
  | case1 | case3 => exact h
  | case2 _ _ _ _ ih => exact ih (h.dropAll all)
  | case4 _ _ _ _ _ found ih =>
    obtain ⟨p, hp, merged⟩ := List.exists_of_findSome?_eq_some found
    exact ih (h.merge (all p hp) merged)

theorem checkCover_sound (accepted : checkCover moduli classes = .ok ()) : CanCover moduli := by
  simp only [checkCover, bind_ok, require_ok, exists_unit, Cover.tally_eq] at accepted
  have valid := Factors.isValid_sound accepted.1
  obtain ⟨s, covers, _, within⟩ := (solvable_iff_covers valid.value_pos).1 (Cover.solvable accepted.2 valid)
  exact ⟨s, covers, within⟩

theorem checkShares_sound (accepted : checkShares moduli = .ok ()) : ¬ Able moduli := by
  rintro ⟨s, rfl, all⟩
  simp only [checkShares, require_ok, List.map_map] at accepted
  refine Nat.not_le.2 accepted (le_sum_sizes (fun x => covered_iff.1 (all x)) fun c hc => ?_)
  have divides := lcm_dvd_iff.1 (Nat.dvd_refl _) _ (List.mem_map_of_mem (f := (·.modulus)) hc)
  exact howMany_congruent (Nat.pos_of_dvd_of_pos divides (by omega)) divides fun _ _ hx hy =>
    (Class.holds_iff.1 hx).trans (Class.holds_iff.1 hy).symm

theorem checkProof_sound {proof : Proof} (accepted : checkProof moduli proof = .ok ()) : ¬ Able moduli := by
  simp only [checkProof, bind_ok, require_ok, exists_unit, Cover.tally_eq] at accepted
  generalize listed moduli = inst at accepted
  obtain ⟨⟨valid, fits⟩, refuted⟩ := accepted
  replace valid := Instance.isValid_sound valid
  rintro ⟨s, rfl, all⟩
  have divide (c) (hc : c ∈ s) := (fits _ (List.mem_map_of_mem hc)).1
  refine Proof.checkRefutes_sound refuted (List.forall_mem_singleton.2 ⟨valid, s, divide, fun d => ?_, ?_⟩)
  · rw [uses_eq_count]
    exact Nat.le_of_not_lt fun many => Nat.not_le.2 many (fits d (List.count_pos_iff.1 (Nat.zero_lt_of_lt many))).2
  · exact Nat.le_trans (Nat.le_of_eq ((missed_eq_zero valid.factors.value_pos divide).2 all)) (Nat.zero_le _)

theorem checkRefuted_sound {proof : Option Proof} (accepted : checkRefuted moduli proof = .ok ()) :
    ¬ CanCover moduli := fun cover => by
  simp only [checkRefuted, bind_ok, require_ok, exists_unit] at accepted
  have able := (able_of_canCover accepted.1 cover).simplify (fuel := moduli.length)
    (primes := ((lcmFactors moduli).map (·.1)).reverse.filter isPrime)
    fun _ hp => isPrime_iff.1 (List.mem_filter.1 hp).2
  cases proof with
  | none => exact checkShares_sound accepted.2 able
  | some proof => exact checkProof_sound accepted.2 able

end Coverlab.Moduli
