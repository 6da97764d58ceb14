import Coverlab.Numbers
import Coverlab.Primes

/-!
# Covering with a list of moduli

What dropping and merging share: a hole of the moduli without `p ^ (k + 1)` comes back in steps of
`p ^ k * c`, and the other classes must hold all those steps.
-/

namespace Coverlab.Moduli

/-- One class for each modulus of the list can hold every number. -/
def Able (moduli : List Nat) : Prop := ∃ s : List Class, s.map (·.modulus) = moduli ∧ ∀ x, covered s x

/-- How many times `p` divides `m`, up to 32. It only guides the choice of a step. -/
def height (p m : Nat) : (fuel : Nat := 32) → Nat
  | 0 => 0
  | fuel + 1 => if m % p = 0 then height p (m / p) fuel + 1 else 0

variable {moduli : List Nat} {s : List Class} {p k c n y : Nat}

theorem uses_eq_count (d : Nat) : uses s d = (s.map (·.modulus)).count d := by
  simp [uses, List.count, Function.comp_def]

/-- Give each modulus that is not used any class. -/
theorem exists_padded (within : ∀ d, uses s d ≤ moduli.count d) :
    ∃ all : List Class, all.map (·.modulus) = moduli ∧ s ⊆ all := by
  induction moduli generalizing s with
  | nil => exact ⟨[], rfl, fun c hc => absurd (within c.modulus) (Nat.not_le.2 (uses_pos hc))⟩
  | cons m moduli ih =>
    by_cases used : 0 < uses s m
    · obtain ⟨c, hc, same⟩ := List.countP_pos_iff.1 used
      obtain ⟨a, b, rfl⟩ := List.append_of_mem hc
      obtain rfl := beq_iff_eq.1 same
      obtain ⟨all, rfl, subset⟩ := ih (s := a ++ b) fun d => by
        have := within d
        simp only [uses, List.countP_append, List.countP_cons, List.count_cons] at this ⊢
        omega
      exact ⟨c :: all, rfl, by simp_all⟩
    · obtain ⟨all, rfl, subset⟩ := ih (s := s) fun d => by
        have := within d
        by_cases same : m = d
        · subst same; omega
        · simpa [same] using this
      exact ⟨⟨0, m⟩ :: all, rfl, List.subset_cons_of_subset _ subset⟩

theorem able_of_canCover (pos : ∀ m ∈ moduli, 0 < m) (h : CanCover moduli) : Able moduli := by
  obtain ⟨s, covers, within⟩ := h
  obtain ⟨all, same, subset⟩ := exists_padded (s := s.map .ofPair) fun d => uses_ofPair ▸ within d
  have listed (c) (hc : c ∈ s) : c.2 ∈ moduli :=
    same ▸ List.mem_map_of_mem (f := (·.modulus)) (subset (List.mem_map_of_mem hc))
  refine ⟨all, same, fun x => ?_⟩
  obtain ⟨c, hc, holds⟩ := covered_iff.1 ((covered_ofPair fun c hc => pos _ (listed c hc)).2 (covers x))
  exact covered_iff.2 ⟨c, subset hc, holds⟩

/-- Sets that hold everything have sizes that sum to at least the whole. -/
theorem le_sum_sizes {P : Class → Nat → Prop} {size : Class → Nat} (all : ∀ i, ∃ c ∈ s, P c i)
    (sizes : ∀ c ∈ s, howMany n (P c) ≤ size c) : n ≤ (s.map size).sum := by
  refine Nat.le_trans (Nat.le_of_eq (howMany_all all).symm) ?_
  clear all
  induction s with
  | nil => simp [howMany_eq_zero]
  | cons c s ih =>
    rw [List.forall_mem_cons] at sizes
    simp only [List.mem_cons, exists_eq_or_imp]
    exact Nat.le_trans howMany_or (Nat.add_le_add sizes.1 (ih sizes.2))

theorem exists_period (prime : IsPrime p) (low : ∀ m ∈ moduli, ¬ p ^ (k + 1) ∣ m) :
    ∃ c, ¬ p ∣ c ∧ ∀ m ∈ moduli, m ∣ p ^ k * c := by
  induction moduli with
  | nil => exact ⟨1, prime.not_dvd_one, by simp⟩
  | cons m moduli ih =>
    rw [List.forall_mem_cons] at low
    obtain ⟨c, free, divide⟩ := ih low.2
    obtain ⟨e, rest, rfl, restFree⟩ := exists_pow_mul (n := m) prime.two_le
      (Nat.pos_of_ne_zero fun zero => by simp [zero] at low)
    have le : e ≤ k := Nat.le_of_not_lt fun high => low.1 (Nat.dvd_mul_right_of_dvd (Nat.pow_dvd_pow p high) _)
    exact ⟨c * rest, fun has => (prime.dvd_mul has).elim free restFree, List.forall_mem_cons.2
      ⟨Nat.mul_dvd_mul (Nat.pow_dvd_pow p le) (Nat.dvd_mul_left ..),
        fun m hm => Nat.mul_assoc .. ▸ Nat.dvd_mul_right_of_dvd (divide m hm) _⟩⟩

theorem add_mul_mod_of_dvd {m period : Nat} (divides : m ∣ period) (y i : Nat) : (y + period * i) % m = y % m :=
  mod_eq_of_dvd divides (Nat.add_mul_mod_self_left ..)

/-- The multiples of `power` must hold each step from a hole of the others. -/
theorem steps_covered {power period : Nat} (all : ∀ x, covered s x)
    (divide : ∀ c ∈ s, ¬ power ∣ c.modulus → c.modulus ∣ period)
    (hole : ¬ covered (s.filter (¬ power ∣ ·.modulus)) y) (i : Nat) :
    ∃ c ∈ s.filter (power ∣ ·.modulus), c.holds (y + period * i) := by
  obtain ⟨c, hc, holds⟩ := covered_iff.1 (all (y + period * i))
  refine ⟨c, List.mem_filter.2 ⟨hc, decide_eq_true (Decidable.not_not.1 fun low => hole ?_)⟩, holds⟩
  rw [Class.holds, add_mul_mod_of_dvd (divide c hc low)] at holds
  exact covered_iff.2 ⟨c, List.mem_filter.2 ⟨hc, decide_eq_true low⟩, holds⟩

/-- A class whose modulus is a multiple of `p ^ k * w` holds at most the share `1 / w` of the steps. -/
theorem steps_held {w N : Nat} {cl : Class} (prime : IsPrime p) (free : ¬ p ∣ c) (power : w ∣ p ^ N)
    (multiple : p ^ k * w ∣ cl.modulus) : howMany (p ^ N) (fun i => cl.holds (y + p ^ k * c * i)) ≤ p ^ N / w := by
  have coprime : Nat.Coprime w c := ((prime.coprime free).pow_left N).coprime_dvd_left power
  have ordered {i j : Nat} (le : i ≤ j) (hi : cl.holds (y + p ^ k * c * i)) (hj : cl.holds (y + p ^ k * c * j)) :
      i % w = j % w := by
    have same := mod_eq_of_dvd multiple ((Class.holds_iff.1 hi).trans (Class.holds_iff.1 hj).symm)
    rw [mod_eq_mod_iff_dvd (Nat.add_le_add_left (Nat.mul_le_mul_left _ le) y), Nat.add_sub_add_left, ← Nat.mul_sub,
      Nat.mul_assoc, Nat.mul_dvd_mul_iff_left (Nat.pow_pos prime.pos)] at same
    exact (mod_eq_mod_iff_dvd le).2 (coprime.dvd_of_dvd_mul_left same)
  exact howMany_congruent (Nat.pos_of_dvd_of_pos power (Nat.pow_pos prime.pos)) power fun i j hi hj =>
    (Nat.le_total i j).elim (ordered · hi hj) fun le => (ordered le hj hi).symm

end Coverlab.Moduli
