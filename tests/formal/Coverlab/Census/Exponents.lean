import Coverlab.Census.OddNumbers
import Coverlab.Profiles.Counting
import Coverlab.Profiles.Excesses

/-!
# Odd numbers, by cases on their exponents

A proof that no odd number up to a limit is a covering number, which is short enough for the kernel to
check. It goes through the primes 3, 5, 7, …, and has a case for each range of the next exponent. A case
divides the limit by its least power, and extends the profile by its largest.
-/

namespace Coverlab.Census

open Profiles

/-- The cases for the exponent of one prime. -/
inductive Cases where
  /-- Any higher exponent passes the limit. -/
  | done
  /-- A plan for the exponents up to `most`; the cases for the next prime; those for the higher exponents. -/
  | upTo (most allowance singly : Nat) (next higher : Cases)

/-- The last excess that is kept. -/
def Cases.lastExcess : Nat := 12

def nextPrime (p : Nat) : Option Nat := (List.range' (p + 1) p).find? isPrime

/-- Whether the cases refute the multiples of a number with this profile: those that are at most `room`
times as large, and go on with the prime `p`, to a power of at least `least`. -/
def Cases.check : Cases → (profile : Excesses) → (p least room : Nat) → Bool
  | done, _, p, least, room => room < p ^ least
  | upTo most allowance singly next higher, profile, p, least, room =>
    (profile.extend lastExcess p most allowance singly).any
      (fun extended => (nextPrime p).any fun q => next.check extended q 1 (room / p ^ least)) &&
    higher.check profile p (most + 1) room

/-- The primes of `v` are consecutive, and start at `p`. -/
def ConsecutiveFrom (p v : Nat) : Prop :=
  ∀ r, IsPrime r → r ∣ v → p ≤ r ∧ ∀ q, IsPrime q → p ≤ q → q < r → q ∣ v

variable {p q b v e : Nat} {profile : Excesses}

theorem nextPrime_spec (h : nextPrime p = some q) : IsPrime q ∧ p < q ∧ ∀ r, IsPrime r → p < r → q ≤ r := by
  simp only [nextPrime, List.find?_range'_eq_some, List.mem_range'_1, isPrime_iff] at h
  exact ⟨h.1, h.2.1.1, fun r prime above => Nat.le_of_not_lt fun below => by
    simpa [isPrime_iff.2 prime] using h.2.2 r above below⟩

theorem ConsecutiveFrom.first (h : ConsecutiveFrom p v) (prime : IsPrime p) (pos : 0 < v) : v = 1 ∨ p ^ 1 ∣ v := by
  refine Decidable.or_iff_not_imp_left.2 fun proper => ?_
  obtain ⟨r, hr, divides⟩ := exists_prime_dvd (n := v) (by omega)
  obtain ⟨le, between⟩ := h r hr divides
  rw [Nat.pow_one]
  exact (Nat.eq_or_lt_of_le le).elim (· ▸ divides) (between p prime (Nat.le_refl p))

theorem ConsecutiveFrom.rest (h : ConsecutiveFrom p (p ^ e * v)) (prime : IsPrime p) (free : ¬ p ∣ v)
    (next : nextPrime p = some q) : ConsecutiveFrom q v := fun r hr divides => by
  obtain ⟨-, above, least⟩ := nextPrime_spec next
  obtain ⟨le, between⟩ := h r hr (Nat.dvd_mul_left_of_dvd divides _)
  refine ⟨least r hr (Nat.lt_of_le_of_ne le fun same => free (same ▸ divides)), fun s hs low high => ?_⟩
  refine (hs.dvd_mul (between s hs (by omega) high)).resolve_left fun power => ?_
  have := hs.eq_of_dvd prime (hs.dvd_of_dvd_pow power)
  omega

theorem not_covering_of_profile (h : profile.Holds 1 b) : ¬ CoveringNumber 2 b := fun covering =>
  let ⟨_, kept, sand⟩ := h
  sand.not_solvable covering.1 (by grind [copiesFrom]) rfl (by simpa using kept) (coveringNumber_iff.1 covering).2

theorem Cases.check_sound {cases : Cases} {least room : Nat} (accepted : cases.check profile p least room)
    (holds : profile.Holds 1 b) (prime : IsPrime p) (below : ∀ r, IsPrime r → r ∣ b → r < p)
    (consecutive : ConsecutiveFrom p v) (small : v ≤ room) (power : v = 1 ∨ p ^ least ∣ v) :
    ¬ CoveringNumber 2 (b * v) := fun covering => by
  induction cases generalizing profile p least room b v with
  | done =>
    obtain rfl | power := power
    · exact not_covering_of_profile holds (by simpa using covering)
    · have := Nat.le_of_dvd (Nat.pos_of_mul_pos_left covering.1) power
      have : room < p ^ least := of_decide_eq_true accepted
      omega
  | upTo most allowance singly next higher forNext forHigher =>
    obtain rfl | power := power
    · exact not_covering_of_profile holds (by simpa using covering)
    simp only [check, Bool.and_eq_true, Option.any_eq_true] at accepted
    obtain ⟨⟨extended, step, q, follows, lowCases⟩, highCases⟩ := accepted
    obtain ⟨e, m, rfl, free⟩ := exists_pow_mul prime.two_le (Nat.pos_of_mul_pos_left covering.1)
    by_cases high : most < e
    · exact forHigher highCases holds prime below consecutive small
        (.inr (Nat.dvd_mul_right_of_dvd (Nat.pow_dvd_pow p high) m)) covering
    obtain ⟨hq, above, -⟩ := nextPrime_spec follows
    have hb : 0 < b := Nat.pos_of_mul_pos_right covering.1
    have hm : 0 < m := Nat.pos_of_mul_pos_left (Nat.pos_of_mul_pos_left covering.1)
    have coprime := (prime.coprime fun divides => Nat.lt_irrefl p (below p prime divides)).symm.pow_right most
    have rest := consecutive.rest prime free follows
    have lower : p ^ least ≤ p ^ e :=
      Nat.le_of_dvd (Nat.pow_pos prime.pos) (((prime.coprime free).pow_left least).dvd_of_dvd_mul_right power)
    refine forNext lowCases (holds.extend hb prime coprime step) hq (fun r hr divides => ?_) rest ?_
      (rest.first hq hm) (covering.of_dvd ?_ (Nat.mul_pos (Nat.mul_pos hb (Nat.pow_pos prime.pos)) hm))
    · obtain old | new := hr.dvd_mul divides
      · exact Nat.lt_trans (below r hr old) above
      · exact hr.eq_of_dvd prime (hr.dvd_of_dvd_pow new) ▸ above
    · rw [Nat.le_div_iff_mul_le (Nat.pow_pos prime.pos), Nat.mul_comm]
      exact Nat.le_trans (Nat.mul_le_mul_right m lower) small
    · rw [Nat.mul_assoc]
      exact Nat.mul_dvd_mul_left b (Nat.mul_dvd_mul_right (Nat.pow_dvd_pow p (by omega)) m)

/-- If some cases pass the check from the prime 3 on, no odd number up to the limit is a covering number. -/
theorem Cases.no_odd_covering {limit : Nat} (cases : Cases) (accepted : cases.check .start 3 1 limit)
    (n : Nat) (within : n ≤ limit) (odd : n % 2 = 1) : ¬ CoveringNumber 2 n := by
  induction n using Nat.strongRecOn with
  | _ n ih =>
    intro covering
    have gapless := consecutive_of_least covering odd fun m smaller => ih m smaller (by omega)
    have three : IsPrime 3 := isPrime_iff.1 (by decide)
    have consecutive : ConsecutiveFrom 3 n := fun r hr divides =>
      ⟨by have := odd_of_dvd odd divides; have := hr.two_le; omega,
        fun q hq low high => gapless r q hr hq low high divides⟩
    exact check_sound accepted Excesses.start_holds three (fun r hr divides => absurd divides hr.not_dvd_one)
      consecutive within (consecutive.first three covering.1) (by simpa using covering)

end Coverlab.Census
