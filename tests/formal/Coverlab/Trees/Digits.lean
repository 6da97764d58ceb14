import Coverlab.Instance

/-!
# Digits of a number

A residue is its digits for each prime. Here is the half of that which trees need: some number has any
given digits.
-/

namespace Coverlab.Trees

def digitOf (p depth x : Nat) : Nat := x / p ^ depth % p

theorem digitOf_congr {p depth m x y : Nat} (divides : p ^ (depth + 1) ∣ m) (same : x % m = y % m) :
    digitOf p depth x = digitOf p depth y := by
  simp only [digitOf, ← Nat.mod_mul_right_div_self, ← Nat.pow_succ]
  rw [← Nat.mod_mod_of_dvd x divides, same, Nat.mod_mod_of_dvd y divides]

theorem exists_digits {p : Nat} (pos : 0 < p) (e : Nat) (value : Nat → Nat) :
    ∃ x, ∀ depth < e, digitOf p depth x = value depth % p := by
  induction e generalizing value with
  | zero => exact ⟨0, by simp⟩
  | succ e ih =>
    obtain ⟨x, digits⟩ := ih fun depth => value (depth + 1)
    refine ⟨value 0 % p + p * x, fun depth below => ?_⟩
    cases depth with
    | zero => simp [digitOf]
    | succ depth =>
      rw [← digits depth (by omega), digitOf, Nat.pow_succ', ← Nat.div_div_eq_div_mul,
        Nat.add_mul_div_left _ _ pos, Nat.div_eq_of_lt (Nat.mod_lt _ pos), Nat.zero_add, digitOf]

/-- Some number has given digits for the primes that are placed, and lies at `y` in its fibre. -/
theorem exists_residue {placed counted : Factors} (valid : Factors.Valid (placed ++ counted))
    (value : Nat → Nat → Nat) (y : Nat) :
    ∃ z, z % counted.value = y % counted.value ∧
      ∀ x ∈ placed, ∀ depth < x.2, digitOf x.1 depth z = value x.1 depth % x.1 := by
  induction placed with
  | nil => exact ⟨y, by simp⟩
  | cons first rest ih =>
    obtain ⟨p, e⟩ := first
    have prime := Factors.Valid.prime valid
    have later := Factors.Valid.tail valid
    obtain ⟨old, fibre, others⟩ := ih later
    obtain ⟨new, digits⟩ := exists_digits prime.pos e (value p)
    obtain ⟨z, -, here, there⟩ :=
      exists_crt (Factors.Valid.coprime valid) (Nat.pow_pos prime.pos) later.value_pos new old
    refine ⟨z, ?_, List.forall_mem_cons.2 ⟨fun depth below => ?_, fun x member depth below => ?_⟩⟩
    · simpa [fibre] using congrArg (· % counted.value) there
    · exact (digitOf_congr (Nat.pow_dvd_pow p below) here).trans (digits depth below)
    · exact (digitOf_congr (Nat.dvd_trans (Nat.pow_dvd_pow _ below)
        (Factors.pow_dvd_value (List.mem_append_left _ member))) there).trans (others x member depth below)

end Coverlab.Trees
