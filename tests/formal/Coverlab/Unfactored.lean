import Coverlab.Certificate
import Coverlab.Primes
import Coverlab.Reciprocals

/-!
# The unfactored part of a huge number

It has only large primes, so it cannot have many, and its abundancy is little more than 1.
-/

namespace Coverlab

/-- Whether no prime up to `trial` divides `v`. It skips the multiples of the first four primes. -/
def noPrimeUpTo (v : Nat) : (trial : Nat) → Bool
  | 0 | 1 => true
  | d + 1 =>
    let skipped := 7 ≤ d && ((d + 1) % 2 == 0 || (d + 1) % 3 == 0 || (d + 1) % 5 == 0 || (d + 1) % 7 == 0)
    (skipped || v % (d + 1) != 0) && noPrimeUpTo v d

/-- The most primes that `v` can have. -/
def hiddenPrimes (v trial : Nat) : Except String Nat :=
  if v = 1 then pure 0
  else do
    require (2 ≤ trial ∧ trial ≤ 2 ^ 24) "the limit of trial division is out of range"
    require (noPrimeUpTo v trial) "the unfactored part has a small prime"
    pure ((v.log2 + 1) / trial.log2)

/-- At most `k` primes, all above `trial`. -/
structure Unfactored (v : Factors) (k trial : Nat) : Prop where
  valid : v.Valid
  few : v.length ≤ k
  large : ∀ x ∈ v, trial < x.1

variable {v : Factors} {n p k trial : Nat}

theorem noPrimeUpTo_sound (h : noPrimeUpTo n trial) (prime : IsPrime p) (divides : p ∣ n) : trial < p := by
  have := prime.two_le
  fun_induction noPrimeUpTo n trial with
  | case1 | case2 => omega
  | case3 d _ skipped ih =>
    simp only [skipped, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, beq_iff_eq, bne_iff_ne] at h
    refine Nat.lt_of_le_of_ne (ih h.2) ?_
    rintro rfl
    have only (q : Nat) (has : (d + 1) % q = 0) := prime.2 q (Nat.dvd_of_mod_eq_zero has)
    rcases h.1 with ⟨_, ((has | has) | has) | has⟩ | no
    iterate 4 have := only _ has; omega
    exact no (Nat.mod_eq_zero_of_dvd divides)

theorem pow_length_le (valid : v.Valid) (large : ∀ x ∈ v, trial < x.1) : trial ^ v.length ≤ v.value := by
  induction v with
  | nil => simp
  | cons x v ih =>
    rw [List.forall_mem_cons] at large
    rw [List.length_cons, Nat.pow_succ']
    exact Nat.mul_le_mul (Nat.le_trans (Nat.le_of_lt large.1) (Nat.le_pow (valid.2 x (by simp)).2))
      (ih valid.tail large.2)

theorem hiddenPrimes_sound (pos : 0 < n) (found : hiddenPrimes n trial = .ok k) :
    ∃ v : Factors, v.value = n ∧ Unfactored v k trial := by
  unfold hiddenPrimes at found
  split at found
  next unit => exact ⟨[], unit.symm, by simp, by simp, by simp⟩
  simp only [bind_ok, require_ok, exists_unit, pure_ok] at found
  obtain ⟨⟨two, _⟩, rough, rfl⟩ := found
  obtain ⟨v, valid, rfl⟩ := exists_factors pos
  have large (x) (hx : x ∈ v) : trial < x.1 :=
    noPrimeUpTo_sound rough (valid.primes x hx) ((valid.prime_dvd (valid.primes x hx)).2 ⟨x.2, hx⟩)
  refine ⟨v, rfl, valid, (Nat.le_div_iff_mul_le ((Nat.le_log2 (by omega)).2 two)).2 ?_, large⟩
  refine Nat.le_succ_of_le ((Nat.le_log2 (by omega)).2 ?_)
  rw [Nat.pow_mul']
  exact Nat.le_trans (Nat.pow_le_pow_left (Nat.log2_self_le (by omega)) _) (pow_length_le valid large)

/-- `h(v) ≤ (1 + 1 / trial) ^ k`. -/
theorem Unfactored.abundancy (h : Unfactored v k trial) : v.sigma * trial ^ k ≤ v.value * (trial + 1) ^ k := by
  induction v generalizing k with
  | nil => simpa [Factors.sigma] using Nat.pow_le_pow_left (Nat.le_succ trial) k
  | cons x v ih =>
    obtain ⟨valid, few, large⟩ := h
    rw [List.forall_mem_cons] at large
    obtain ⟨k, rfl⟩ : ∃ j, k = j + 1 := ⟨k - 1, by simp at few; omega⟩
    have first : geometric x.1 (x.2 + 1) * trial ≤ x.1 ^ x.2 * (trial + 1) := by
      have := geometric_mul_lt (e := x.2) large.1
      rw [geometric_succ, Nat.add_mul, Nat.mul_add, Nat.mul_comm _ trial]
      omega
    have := Nat.mul_le_mul first (ih (k := k) ⟨valid.tail, by simpa using few, large.2⟩)
    rwa [Nat.mul_mul_mul_comm, Nat.mul_mul_mul_comm (x.1 ^ x.2), ← Nat.pow_succ', ← Nat.pow_succ'] at this

/-- A strict inequality that holds with the bound on `h(v)` holds with `h(v)`. -/
theorem Unfactored.lt (h : Unfactored v k trial) {c d : Nat} (less : c * (trial + 1) ^ k < d * trial ^ k) :
    c * v.sigma < d * v.value := by
  refine Nat.lt_of_mul_lt_mul_right (a := trial ^ k) ?_
  calc c * v.sigma * trial ^ k
    _ ≤ c * (v.value * (trial + 1) ^ k) := Nat.mul_assoc c v.sigma _ ▸ Nat.mul_le_mul_left c h.abundancy
    _ = c * (trial + 1) ^ k * v.value := by ac_rfl
    _ < d * trial ^ k * v.value := Nat.mul_lt_mul_of_pos_right less h.valid.value_pos
    _ = d * v.value * trial ^ k := by ac_rfl

end Coverlab
