import Coverlab.Statement

/-!
# The definitions are not vacuous

12 is a covering number and 6 is not, from the statement alone.
-/

namespace Coverlab

theorem twelve_is_covering : CoveringNumber 2 12 := by
  refine ⟨by decide, [(0, 2), (0, 3), (1, 4), (5, 6), (7, 12)], ⟨by decide, by decide⟩, fun x => ?_⟩
  simp only [List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left]
  have cases : x % 2 = 0 ∨ x % 4 = 1 ∨ x % 12 = 3 ∨ x % 12 = 7 ∨ x % 12 = 11 := by omega
  rcases cases with is | is | is | is | is
  · exact .inl (by omega)
  · exact .inr (.inr (.inl (by omega)))
  · exact .inr (.inl (by omega))
  · exact .inr (.inr (.inr (.inr (by omega))))
  · exact .inr (.inr (.inr (.inl (by omega))))

/-- A system has one residue for each modulus. -/
theorem exists_residue {s : List (Int × Nat)} (distinct : (s.map (·.2)).Nodup) (m : Nat) :
    ∃ r, ∀ c ∈ s, c.2 = m → c.1 = r := by
  induction s with
  | nil => simp
  | cons c s ih =>
    simp only [List.map_cons, List.nodup_cons, List.mem_map, not_exists, not_and] at distinct
    obtain ⟨r, others⟩ := ih distinct.2
    by_cases same : c.2 = m
    · exact ⟨c.1, List.forall_mem_cons.2 ⟨fun _ => rfl, fun d hd too => absurd (too.trans same.symm) (distinct.1 d hd)⟩⟩
    · exact ⟨r, List.forall_mem_cons.2 ⟨fun h => absurd h same, others⟩⟩

/-- The classes modulo 2 and 3 miss two residues modulo 6, and one class is left. -/
theorem six_is_not_covering : ¬ CoveringNumber 2 6 := by
  intro ⟨_, s, ⟨distinct, each⟩, covers⟩
  obtain ⟨a, two⟩ := exists_residue distinct 2
  obtain ⟨b, three⟩ := exists_residue distinct 3
  obtain ⟨c, six⟩ := exists_residue distinct 6
  have divisors : ∀ m ≤ 6, 2 ≤ m ∧ m ∣ 6 → m = 2 ∨ m = 3 ∨ m = 6 := by decide
  have held (x : Int) : 2 ∣ x - a ∨ 3 ∣ x - b ∨ 6 ∣ x - c := by
    obtain ⟨d, hd, holds⟩ := covers x
    rcases divisors d.2 (Nat.le_of_dvd (by decide) (each d hd).2) (each d hd) with is | is | is
    · exact .inl (by rwa [two d hd is, is] at holds)
    · exact .inr (.inl (by rwa [three d hd is, is] at holds))
    · exact .inr (.inr (by rwa [six d hd is, is] at holds))
  have first := held (3 * a + 4 * b + 1)
  have second := held (3 * a + 4 * b + 5)
  omega

end Coverlab
