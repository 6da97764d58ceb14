import Coverlab.Shearer.Bound
import Coverlab.Shearer.Sum

/-!
# Shearer's bound for an instance

The moduli whose primes are exactly `S` hold at most the share `V S`. So Shearer's bound applies with
the sum of `Sum.lean`. The primes may come in any order, and any upper bounds on their share sums serve.
-/

namespace Coverlab.Shearer

open List

/-- `1 / p + ⋯ + 1 / p ^ e`. -/
def shareSum (p : Nat) : Nat → Rat
  | 0 => 0
  | e + 1 => shareSum p e + (p ^ (e + 1) : Rat)⁻¹

theorem inv_natCast_nonneg (n : Nat) : 0 ≤ (n : Rat)⁻¹ := by
  rcases Nat.eq_zero_or_pos n with rfl | pos
  · simp
  · exact Rat.le_of_lt (Rat.inv_pos.2 (Rat.natCast_pos.2 pos))

theorem shareSum_nonneg (p e : Nat) : 0 ≤ shareSum p e := by
  induction e with
  | zero => exact Rat.le_refl
  | succ e ih => exact Rat.add_nonneg ih (Rat.natCast_pow .. ▸ inv_natCast_nonneg _)

variable {f : Factors} {t : Nat} {η φ : Nat → Rat}

/-- Unlike `Factors.Valid.mem_divisors`, this lets the primes come in any order. -/
theorem mem_divisors (primes : ∀ x ∈ f, IsPrime x.1) {d : Nat} (h : d ∣ f.value) :
    d ∈ f.divisors := by
  induction f generalizing d with
  | nil => simpa [Factors.divisors] using h
  | cons x f ih =>
    obtain ⟨prime, primes⟩ := forall_mem_cons.1 primes
    obtain ⟨i, hi, m, hm, rfl⟩ := prime.dvd_pow_mul h
    exact mem_flatMap.2 ⟨i, mem_range.2 (by omega), mem_map_of_mem (ih primes hm)⟩

theorem prime_mem (primes : ∀ x ∈ f, IsPrime x.1) {p : Nat} (prime : IsPrime p) (h : p ∣ f.value) :
    p ∈ f.map (·.1) := by
  induction f with
  | nil => exact absurd h prime.not_dvd_one
  | cons x f ih =>
    obtain ⟨head, tail⟩ := forall_mem_cons.1 primes
    rcases prime.dvd_mul h with here | later
    · simp [prime.eq_of_dvd head (prime.dvd_of_dvd_pow here)]
    · exact mem_cons_of_mem _ (ih tail later)

/-- Group the divisors by their primes, if `φ` depends on nothing else. -/
theorem sum_divisors_le (shares : ∀ x ∈ f, shareSum x.1 x.2 ≤ η x.1) (nonneg : ∀ m, 0 ≤ φ m)
    (same : ∀ m n, (∀ q, IsPrime q → (q ∣ m ↔ q ∣ n)) → φ m = φ n) :
    (f.divisors.map fun d : Nat => t * ((d : Rat)⁻¹ * φ d)).sum
      ≤ overSubsets t η (f.map (·.1)) φ := by
  induction f generalizing φ with
  | nil => simp [Factors.divisors, overSubsets]; grind
  | cons x f ih =>
    obtain ⟨p, e⟩ := x
    obtain ⟨share, shares⟩ := forall_mem_cons.1 shares
    let total (φ : Nat → Rat) := ((Factors.divisors f).map fun d : Nat => t * ((d : Rat)⁻¹ * φ d)).sum
    have dvd_mul {q a b} (prime : IsPrime q) : q ∣ a * b ↔ q ∣ a ∨ q ∣ b :=
      ⟨prime.dvd_mul, (·.elim (Nat.dvd_mul_right_of_dvd · b) (Nat.dvd_mul_left_of_dvd · a))⟩
    have split (e) : ((Factors.divisors ((p, e) :: f)).map fun d : Nat => t * ((d : Rat)⁻¹ * φ d)).sum
        = total φ + (total fun m => φ (p * m)) * shareSum p e := by
      induction e with
      | zero => simp [Factors.divisors, shareSum, total, Rat.add_zero]
      | succ e ih =>
        rw [Factors.divisors, range_succ, flatMap_append, map_append, sum_append]
        rw [Factors.divisors] at ih
        rw [ih, shareSum, Rat.mul_add, Rat.add_assoc, sum_map_mul (_ ^ _)⁻¹, flatMap_singleton, map_map]
        refine congrArg _ (congrArg _ (sum_map_congr fun d _ => ?_))
        have := same (p ^ (e + 1) * d) (p * d) fun q prime => by
          have := prime.dvd_of_dvd_pow (n := p) (e := e)
          simp only [Nat.pow_succ, dvd_mul prime]
          grind
        simp only [Function.comp, this, Rat.natCast_mul, Rat.natCast_pow, Rat.inv_mul_rev]
        generalize (d : Rat)⁻¹ = u, (p ^ (e + 1) : Rat)⁻¹ = v
        grind
    have old : total φ ≤ _ := ih shares nonneg same
    have new : (total fun m => φ (p * m)) ≤ _ := ih shares (fun _ => nonneg _) fun m n h =>
      same _ _ fun q prime => by simp only [dvd_mul prime, h q prime]
    have positive : 0 ≤ total fun m => φ (p * m) := sum_map_nonneg fun d _ =>
      Rat.mul_nonneg Rat.natCast_nonneg (Rat.mul_nonneg (inv_natCast_nonneg d) (nonneg _))
    have := Rat.mul_le_mul_of_nonneg_left share positive
    have := Rat.mul_le_mul_of_nonneg_left new (Rat.le_trans (shareSum_nonneg p e) share)
    rw [split, map_cons, overSubsets]
    grind

/-- **Shearer's bound** for `t` copies. If `Z` is positive after each prime, then at least the share
`Z` of the residues is missed. -/
theorem instance_missed {spare : Nat} (nodup : (f.map (·.1)).Nodup) (primes : ∀ x ∈ f, IsPrime x.1)
    (pos : 0 < f.value) (shares : ∀ x ∈ f, shareSum x.1 x.2 ≤ η x.1)
    (prefixes : ∀ R, R <+: f.map (·.1) → 0 < growth t (R.map η) 0)
    (solvable : Solvable f.value (copiesFrom 2 t) spare) :
    growth t ((f.map (·.1)).map η) 0 * f.value ≤ spare := by
  obtain ⟨classes, divide, within, few⟩ := solvable
  let P := (f.map (·.1)).reverse
  let Z (R : List Nat) := growth t (R.map η) 0
  have perm : P ~ f.map (·.1) := reverse_perm _
  have allPrime : ∀ q ∈ P, IsPrime q := by grind
  have obeys : Obeys P (subsets t η P) Z := growth_obeys (perm.nodup_iff.2 nodup) allPrime
  have positive : Positive P Z := by
    refine positive_of_suffixes (perm.nodup_iff.2 nodup) (subsets_share Rat.natCast_nonneg ?_) obeys
      fun R suffix => ?_
    · simp only [P, mem_reverse, forall_mem_map]
      exact fun x hx => Rat.le_trans (shareSum_nonneg ..) (shares x hx)
    · have := prefixes R.reverse (by simpa [P] using reverse_prefix.2 suffix)
      rwa [growth_perm ((reverse_perm R).map η)] at this
  have moduli (c) (hc : c ∈ classes) : c.modulus ∣ f.value ∧ 1 < c.modulus := by
    have := Nat.lt_of_lt_of_le (uses_pos hc) (within c.modulus)
    grind [copiesFrom]
  have counts (d) : (classes.map (·.modulus)).count d ≤ t := by
    rw [count, countP_map]
    exact Nat.le_trans (within d) (by grind [copiesFrom])
  have losses (R) (sub : R <+ P) (p) (hp : p ∈ R) :
      loss P (classes.map Term.ofClass) Z R p ≤ loss P (subsets t η P) Z R p := by
    let φ (m : Nat) := if p ∣ m ∧ Within P R m then Z (without R m) else 0
    have nonneg (m) : 0 ≤ φ m := by
      have := positive _ (without_sublist (m := m) sub)
      grind
    have same (m n) (h : ∀ q, IsPrime q → (q ∣ m ↔ q ∣ n)) : φ m = φ n := by
      have agree (q) (hq : q ∈ P) := h q (allPrime q hq)
      have : without R m = without R n := filter_congr fun q hq => by simp [agree q (sub.subset hq)]
      have within : Within P R m ↔ Within P R n := by simp +contextual only [Within, agree]
      simp only [φ, this, within, agree p (sub.subset hp)]
    rw [loss_subsets, overSubsets_perm perm]
    refine Rat.le_trans ?_ (sum_divisors_le shares nonneg same)
    refine Rat.le_trans ?_ (sum_map_le_of_count
      (fun d => Rat.mul_nonneg (inv_natCast_nonneg d) (nonneg d))
      (forall_mem_map.2 fun c hc => mem_divisors primes (divide c hc)) counts)
    simp only [loss, map_map]
    exact sum_map_le fun c _ => by
      simp only [Function.comp, Term.ofClass, Rat.div_def]
      split <;> simp [*]
  have := share_missed (P := P) (Z := Z) pos (fun p prime h => mem_reverse.2 (prime_mem primes prime h))
    moduli rfl positive fun R sub p hp => by
      have := obeys R sub p hp
      have := losses R sub p hp
      grind
  rw [← growth_perm (perm.map η)]
  exact Rat.le_trans this (Rat.natCast_le_natCast.2 few)

end Coverlab.Shearer
