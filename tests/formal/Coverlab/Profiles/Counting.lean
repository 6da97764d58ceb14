import Coverlab.Profiles.Profile

/-!
# The counting lemma
-/

namespace Coverlab.Profiles

variable {t b mass rooms : Nat} {bound : Nat → Nat → Nat}

/-- **Counting lemma.** No residue holds more than `one` grains, so they need many residues to lie on. -/
theorem Sand.counting {system : List Class} {grains : List Nat} (h : Sand b mass rooms bound system grains)
    (pos : 0 < b) (divide : ∀ c ∈ system, c.modulus ∣ b) :
    mass * rooms ≤ missed b system * one := by
  let holes := (List.range b).filter (!covered system ·)
  have count : holes.length = missed b system := by
    rw [← List.countP_eq_length_filter, countP_eq_total, missed, sum_eq_sum_map]
    exact total_congr fun x _ => by cases covered system x <;> rfl
  rw [← h.length, ← count, ← Nat.mul_one grains.length, ← total_const]
  refine Nat.le_trans (total_le_total fun x hx => ?_) (h.spread.total_hits holes)
  refine List.countP_pos_iff.2 ⟨x % b, List.mem_filter.2 ⟨List.mem_range.2 (Nat.mod_lt x pos), ?_⟩, by simp⟩
  rw [covered_mod divide]
  simpa [load, covered] using h.uncovered x hx

/-- A task is not solvable if a profile counts more holes than it can spare. -/
theorem HasProfile.not_solvable {allowed : Nat → Nat} {spare : Nat} (h : HasProfile t b mass rooms bound)
    (pos : 0 < b) (copies : ∀ d, allowed d ≤ t) (proper : allowed 1 = 0) (many : spare * one < mass * rooms) :
    ¬ Solvable b allowed spare := fun ⟨system, divide, within, few⟩ => by
  have proper c (hc : c ∈ system) : c.modulus ≠ 1 := fun unit => by
    have := Nat.lt_of_lt_of_le (uses_pos hc) (within _)
    simp [unit, proper] at this
  obtain ⟨grains, sand⟩ := h system ⟨divide, fun d => Nat.le_trans (within d) (copies d)⟩ proper List.nil_prefix
  exact Nat.not_le.2 many (Nat.le_trans (sand.counting pos divide) (Nat.mul_le_mul_right one few))

end Coverlab.Profiles
