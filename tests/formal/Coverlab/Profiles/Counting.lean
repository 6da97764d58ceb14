import Coverlab.Profiles.Extension

/-!
# The counting lemma, and that the check is sound
-/

namespace Coverlab.Profiles

variable {profile last : Profile} {t b : Nat}

/-- **Counting lemma.** No residue holds more than `one` grains, so they need many residues to lie on. -/
theorem counting {system : List Class} {grains : List Nat} (h : profile.Describes b system grains)
    (pos : 0 < b) (divide : ∀ c ∈ system, c.modulus ∣ b) :
    profile.mass * profile.rooms ≤ missed b system * one := by
  let holes := (List.range b).filter (!covered system ·)
  have count : holes.length = missed b system := by
    rw [← List.countP_eq_length_filter, countP_eq_total, missed, sum_eq_sum_map]
    exact total_congr fun x _ => by cases covered system x <;> rfl
  rw [← h.length, ← count, ← Nat.mul_one grains.length, ← total_const]
  refine Nat.le_trans (total_le_total fun x hx => ?_) (h.spread.total_hits holes)
  refine List.countP_pos_iff.2 ⟨x % b, List.mem_filter.2 ⟨List.mem_range.2 (Nat.mod_lt x pos), ?_⟩, by simp⟩
  rw [covered_mod divide]
  simpa [load, covered] using h.uncovered x hx

theorem Profile.Holds.follow {factors : Factors} {plans : List (Nat × Nat)} (h : profile.Holds t b)
    (pos : 0 < b) (valid : factors.Valid) (coprime : Nat.Coprime b factors.value)
    (steps : profile.follow t factors plans = some last) : last.Holds t (b * factors.value) := by
  fun_induction Profile.follow profile t factors plans generalizing b with
  | case1 => simp_all
  | case2 profile p e factors allowance singly plans ih =>
    obtain ⟨next, step, steps⟩ := Option.bind_eq_some_iff.1 steps
    rw [Factors.value_cons, Nat.coprime_mul_iff_right] at coprime
    rw [Factors.value_cons, ← Nat.mul_assoc]
    exact ih next (h.extend pos valid.prime coprime.1 step) (Nat.mul_pos pos (Nat.pow_pos valid.prime.pos))
      valid.tail (coprime.2.mul_left valid.coprime) steps
  | case3 => contradiction

/-- An instance with a profile that counts more holes than its spare residues is not solvable. -/
theorem check_sound {inst : Instance} {plans : List (Nat × Nat)} (accepted : check inst plans = true)
    (valid : inst.factors.Valid) : ¬ inst.Solvable := by
  intro ⟨system, divide, allowed, few⟩
  simp only [check, Bool.and_eq_true, decide_eq_true_eq, Option.any_eq_true] at accepted
  obtain ⟨least, last, steps, many⟩ := accepted
  have holds := (Profile.start_holds inst.copies).follow Nat.one_pos valid (by simp) steps
  rw [Nat.one_mul] at holds
  have proper c (hc : c ∈ system) : c.modulus ≠ 1 := fun unit => by
    have := Nat.lt_of_lt_of_le (uses_pos hc) (allowed _)
    simp [unit, Instance.allowed, show 1 < inst.least from least] at this
  obtain ⟨grains, sand⟩ :=
    holds.grains system ⟨divide, fun d => Nat.le_trans (allowed d) (inst.allowed_le_copies d)⟩ proper
  exact Nat.lt_irrefl _ <| Nat.lt_of_lt_of_le many <|
    Nat.le_trans (counting sand valid.value_pos divide) (Nat.mul_le_mul_right one few)

end Coverlab.Profiles
