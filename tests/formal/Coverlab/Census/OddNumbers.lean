import Coverlab.Facts

/-!
# Odd numbers

The least odd covering number, if there is one, has the consecutive primes 3, 5, 7, ….
-/

namespace Coverlab.Census

/-- With each of its primes, `n` has every smaller odd prime. -/
def Consecutive (n : Nat) : Prop := ∀ p q, IsPrime p → IsPrime q → 2 < q → q < p → p ∣ n → q ∣ n

theorem odd_of_dvd {d n : Nat} (odd : n % 2 = 1) (h : d ∣ n) : d % 2 = 1 := by
  have : 2 ∣ d → 2 ∣ n := (Nat.dvd_trans · h)
  omega

theorem _root_.Coverlab.IsPrime.odd {p : Nat} (prime : IsPrime p) (large : 2 < p) : p % 2 = 1 := by
  have := prime.2 2
  omega

/-- Move a prime of an odd covering number into a gap below it. That gives a smaller one. -/
theorem exists_gap {n : Nat} (covering : CoveringNumber 2 n) (odd : n % 2 = 1) (gap : ¬ Consecutive n) :
    ∃ p q e m, n = p ^ e * m ∧ IsPrime p ∧ IsPrime q ∧ p ∣ n ∧ ¬ p ∣ m ∧
      q ^ e * m < n ∧ q ^ e * m % 2 = 1 ∧ CoveringNumber 2 (q ^ e * m) := by
  simp only [Consecutive, Classical.not_forall] at gap
  obtain ⟨p, q, hp, hq, large, smaller, has, gap⟩ := gap
  obtain ⟨e, m, rfl, free⟩ := exists_pow_mul hp.two_le covering.1
  have used : e ≠ 0 := fun none => free (by simpa [none] using has)
  have rest : m % 2 = 1 := odd_of_dvd odd (Nat.dvd_mul_left ..)
  exact ⟨p, q, e, m, rfl, hp, hq, has, free, Nat.mul_lt_mul_of_pos_right (Nat.pow_lt_pow_left smaller used) (by omega),
    by simp [Nat.mul_mod, Nat.pow_mod, hq.odd large, rest],
    covering.smaller_prime hq hp (Nat.le_of_lt smaller) (fun h => gap (Nat.dvd_mul_left_of_dvd h _)) free⟩

theorem consecutive_of_least {n : Nat} (covering : CoveringNumber 2 n) (odd : n % 2 = 1)
    (least : ∀ m < n, m % 2 = 1 → ¬ CoveringNumber 2 m) : Consecutive n := Classical.byContradiction fun gap =>
  let ⟨_, _, _, _, _, _, _, _, _, smaller, parity, moved⟩ := exists_gap covering odd gap
  least _ smaller parity moved

end Coverlab.Census
