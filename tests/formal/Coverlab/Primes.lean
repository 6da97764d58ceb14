import Coverlab.Factors

/-!
# Trial division, and that every number has a factorisation
-/

namespace Coverlab

/-- Whether none of `d, d + 1, …` up to the square root divides `n`. -/
def noDivisorFrom (n : Nat) : (fuel d : Nat) → Bool
  | 0, _ => true
  | fuel + 1, d => n < d * d || (n % d != 0 && noDivisorFrom n fuel (d + 1))

def isPrime (n : Nat) : Bool := 2 ≤ n && noDivisorFrom n n 2

variable {n p d fuel : Nat}

theorem noDivisorFrom_iff :
    noDivisorFrom n fuel d ↔ ∀ k, d ≤ k → k < d + fuel → k * k ≤ n → ¬ k ∣ n := by
  induction fuel generalizing d with
  | zero => simp only [noDivisorFrom, true_iff]; omega
  | succ fuel ih =>
    simp only [noDivisorFrom, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, bne_iff_ne, ih,
      Nat.dvd_iff_mod_eq_zero]
    constructor
    · intro h k low high root
      have := Nat.mul_le_mul low low
      by_cases k = d <;> grind
    · grind

theorem isPrime_iff : isPrime n ↔ IsPrime n := by
  simp only [isPrime, IsPrime, Bool.and_eq_true, decide_eq_true_eq, noDivisorFrom_iff]
  refine and_congr_right fun two => ⟨fun none d ⟨c, split⟩ => ?_, fun prime k low _ root divides => ?_⟩
  · have small {d c} (split : n = d * c) (le : d ≤ c) : d = 1 := by
      have divides : d ∣ n := ⟨c, split⟩
      have := Nat.le_of_dvd (by omega) divides
      have := Nat.pos_of_dvd_of_pos divides (by omega)
      have := fun low => none d low (by omega) (split ▸ Nat.mul_le_mul_left d le) divides
      grind
    rcases Nat.le_total d c with le | le
    · exact .inl (small split le)
    · simp [split, small (split.trans (Nat.mul_comm d c)) le]
  · have := Nat.mul_le_mul_left k low
    have := prime k divides
    omega

theorem exists_least_prime (two : 2 ≤ n) : ∃ p, IsPrime p ∧ p ∣ n ∧ ∀ q, IsPrime q → q ∣ n → p ≤ q := by
  obtain ⟨p, prime, divides⟩ := exists_prime_dvd two
  induction p using Nat.strongRecOn with
  | _ p ih =>
    by_cases least : ∀ q, IsPrime q → q ∣ n → p ≤ q
    · exact ⟨p, prime, divides, least⟩
    · obtain ⟨q, prime, divides, less⟩ : ∃ q, IsPrime q ∧ q ∣ n ∧ q < p := by simpa using least
      exact ih q less prime divides

theorem exists_pow_mul (two : 2 ≤ p) (pos : 0 < n) : ∃ e m, n = p ^ e * m ∧ ¬ p ∣ m := by
  induction n using Nat.strongRecOn with
  | _ n ih =>
    by_cases has : p ∣ n
    · obtain ⟨k, rfl⟩ := has
      have := Nat.mul_le_mul_right k two
      have := Nat.pos_of_mul_pos_left pos
      obtain ⟨e, m, rfl, free⟩ := ih k (by omega) this
      exact ⟨e + 1, m, by grind, free⟩
    · exact ⟨0, n, by simp, has⟩

theorem exists_factors (pos : 0 < n) : ∃ f : Factors, f.Valid ∧ f.value = n := by
  induction n using Nat.strongRecOn with
  | _ n ih =>
    by_cases unit : n = 1
    · exact ⟨[], by simp [unit]⟩
    obtain ⟨p, prime, divides, least⟩ := exists_least_prime (n := n) (by omega)
    obtain ⟨e, m, rfl, free⟩ := exists_pow_mul prime.two_le pos
    have he : 0 < e := Nat.pos_of_ne_zero fun zero => by simp_all
    have hm := Nat.pos_of_mul_pos_left pos
    have smaller : m < p ^ e * m := (Nat.lt_mul_iff_one_lt_left hm).2 (Nat.one_lt_pow (by omega) prime.two_le)
    obtain ⟨f, valid, rfl⟩ := ih m smaller hm
    refine ⟨(p, e) :: f, Factors.valid_cons.2 ⟨prime, he, fun x hx => ?_, valid⟩, rfl⟩
    have later := (valid.2 x hx).1
    have has := (valid.prime_dvd later).2 ⟨x.2, hx⟩
    exact Nat.lt_of_le_of_ne (least _ later (Nat.dvd_mul_left_of_dvd has _)) fun same => free (same ▸ has)

end Coverlab
