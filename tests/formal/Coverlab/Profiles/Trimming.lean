import Coverlab.Profiles.Profile

/-!
# The trimming lemma
-/

namespace Coverlab.Profiles

/-- **Trimming lemma.** The excess over `u` is at most that over any `v`, with all the mass from `u` to `v`. -/
theorem HasProfile.trimming {t b mass rooms : Nat} {bound trimmed : Nat → Nat → Nat} {placed : List Class}
    (h : HasProfile t b mass rooms bound placed)
    (level : ∀ m u, ∃ v, bound m v + mass * (v - u) ≤ trimmed m u) :
    HasProfile t b mass rooms trimmed placed := fun system within proper starts => by
  obtain ⟨grains, sand⟩ := h system within proper starts
  refine ⟨grains, { sand with excess := fun m u tests within => ?_ }⟩
  obtain ⟨v, paid⟩ := level m u
  calc total grains (load tests · - u)
    _ ≤ total grains fun x => (load tests x - v) + (v - u) := total_le_total fun _ _ => by omega
    _ ≤ rooms * (bound m v + mass * (v - u)) := by
      have := sand.excess m v tests within
      rw [total_add, total_const, sand.length]
      grind
    _ ≤ _ := Nat.mul_le_mul_left _ paid

end Coverlab.Profiles
