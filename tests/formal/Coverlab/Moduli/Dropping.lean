import Coverlab.Moduli.Lists

/-!
# Dropping

The multiples of `p ^ (k + 1)` are idle if they cannot fill one hole of the other moduli.
-/

namespace Coverlab.Moduli

/-- Whether the weights of the multiples of `p ^ (k + 1)` sum to less than 1. A weight of 1 is `p ^ N`. -/
def areIdle (p k N : Nat) (moduli : List Nat) : Bool :=
  let (low, high, one) := (p ^ k, p ^ (k + 1), p ^ N)
  ((moduli.filter (high ∣ ·)).map fun m => one / Nat.gcd (m / low) one).sum < one

/-- Drops the multiples of the least power of `p` that is idle, among those that some modulus has exactly. -/
def drop (moduli : Array Nat) (p : Nat) : Array Nat :=
  let multiples := (moduli.filter (· % p == 0)).toList
  let heights := multiples.map (height p ·)
  match (List.range 32).find? fun k => heights.contains (k + 1) && areIdle p k (heights.foldl max 0) multiples with
  | none => moduli
  | some k =>
    let power := p ^ (k + 1)
    moduli.filter (· % power != 0)

variable {moduli : List Nat} {p k N : Nat}

/-- **Dropping.** -/
theorem dropping (prime : IsPrime p) (idle : areIdle p k N moduli) (h : Able moduli) :
    Able (moduli.filter (¬ p ^ (k + 1) ∣ ·)) := by
  obtain ⟨s, rfl, all⟩ := h
  refine ⟨s.filter (¬ p ^ (k + 1) ∣ ·.modulus), by rw [List.filter_map]; rfl, fun y => ?_⟩
  refine Decidable.not_not.1 fun hole => ?_
  obtain ⟨c, free, divide⟩ :=
    exists_period (moduli := (s.map (·.modulus)).filter (¬ p ^ (k + 1) ∣ ·)) (k := k) prime fun _ hm => by
      simpa using (List.mem_filter.1 hm).2
  have steps := steps_covered all
    (fun _ hc low => divide _ (List.mem_filter.2 ⟨List.mem_map_of_mem hc, decide_eq_true low⟩)) hole
  simp only [areIdle, List.filter_map, List.map_map, decide_eq_true_eq] at idle
  refine Nat.not_le.2 idle (le_sum_sizes steps fun cl hcl => steps_held prime free (Nat.gcd_dvd_right ..) ?_)
  have multiple : p ^ (k + 1) ∣ cl.modulus := by simpa using (List.mem_filter.1 hcl).2
  exact Nat.mul_dvd_of_dvd_div (Nat.dvd_trans (Nat.dvd_mul_right _ p) multiple) (Nat.gcd_dvd_left ..)

theorem Able.drop {array : Array Nat} (prime : IsPrime p) (h : Able array.toList) : Able (drop array p).toList := by
  obtain ⟨moduli⟩ := array
  simp only [Moduli.drop, Array.toList_filter]
  split
  · exact h
  next k found =>
    have idle := (Bool.and_eq_true_iff.1 (List.find?_some found :)).2
    have same : (moduli.filter (· % p == 0)).filter (p ^ (k + 1) ∣ ·) = moduli.filter (p ^ (k + 1) ∣ ·) := by
      rw [List.filter_filter]
      exact List.filter_congr fun m _ => Bool.and_eq_left_iff_imp.2 fun multiple =>
        beq_iff_eq.2 (Nat.mod_eq_zero_of_dvd (Nat.dvd_of_pow_dvd k.succ_pos (of_decide_eq_true multiple)))
    simp only [areIdle, same] at idle
    rw [Array.toList_filter,
      List.filter_congr (q := (¬ p ^ (k + 1) ∣ ·)) fun _ _ => by simp [Nat.dvd_iff_mod_eq_zero, bne, BEq.beq]]
    exact dropping prime idle h

end Coverlab.Moduli
