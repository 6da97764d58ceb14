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

/-- An odd covering number with a gap in its primes is not the least: move a prime into the gap. -/
theorem consecutive_of_least {n : Nat} (covering : CoveringNumber 2 n) (odd : n % 2 = 1)
    (least : ∀ m < n, m % 2 = 1 → ¬ CoveringNumber 2 m) : Consecutive n := by
  intro p q hp hq large smaller has
  refine Decidable.byContradiction fun gap => ?_
  obtain ⟨e, m, rfl, free⟩ := exists_pow_mul hp.two_le covering.1
  have used : e ≠ 0 := fun none => free (by simpa [none] using has)
  have rest : m % 2 = 1 := odd_of_dvd odd (Nat.dvd_mul_left ..)
  refine least (q ^ e * m) (Nat.mul_lt_mul_of_pos_right (Nat.pow_lt_pow_left smaller used) (by omega)) ?_
    (covering.smaller_prime hq hp (Nat.le_of_lt smaller) (fun h => gap (Nat.dvd_mul_left_of_dvd h _)) free)
  simp [Nat.mul_mod, Nat.pow_mod, hq.odd large, rest]

end Coverlab.Census
