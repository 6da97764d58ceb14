import Coverlab.Stems.Symmetry

/-!
# The case lemma

If a cover starts with the placed classes, then some cover goes on with an open class of any modulus
that has one to spare, and that class holds a residue which was left.
-/

namespace Coverlab.Stems

open Profiles

/-- Some cover of `(t, n)` starts with the placed classes. -/
def Completes (t n : Nat) (placed : List Class) : Prop :=
  ∃ rest, Within n t (placed ++ rest) ∧ (∀ c ∈ placed ++ rest, c.modulus ≠ 1) ∧ ∀ x, covered (placed ++ rest) x

/-- The open classes modulo `d` that hold a residue which is left, in increasing order. -/
def children (grid : Factors) (placed : List Class) (d : Nat) : List Class :=
  let levels := levels grid
  ((List.range d).map (⟨·, d⟩)).filter fun c =>
    isOpen levels placed c && (List.range (grid.value / d)).any fun k => !covered placed (c.residue + d * k)

variable {t n d x : Nat} {placed : List Class} {c : Class}

/-- Only the moduli of a cover are restricted. -/
theorem Completes.of_moduli {old new rest : List Class} (within : Within n t old)
    (proper : ∀ c ∈ old, c.modulus ≠ 1) (same : (new ++ rest).map (·.modulus) = old.map (·.modulus))
    (covers : ∀ x, covered (new ++ rest) x) : Completes t n new :=
  ⟨rest, within.of_moduli same, (List.forall_mem_map (P := (· ≠ 1))).1 (same ▸ List.forall_mem_map.2 proper), covers⟩

/-- A cover has a further class of a modulus, or can be given one. -/
theorem Completes.exists_next (h : Completes t n placed) (divides : d ∣ n) (proper : d ≠ 1)
    (spare : uses placed d < t) : ∃ r, Completes t n (placed ++ [⟨r, d⟩]) := by
  obtain ⟨rest, ⟨divide, few⟩, others, covers⟩ := h
  by_cases unused : uses rest d = 0
  · refine ⟨0, rest, ⟨by grind, fun m => ?_⟩, by grind, fun x => ?_⟩
    · have := few m
      simp only [uses, List.countP_append, List.countP_singleton] at *
      grind
    · have := covers x
      grind [covered]
  · obtain ⟨⟨r, m⟩, member, same⟩ := List.countP_pos_iff.1 (Nat.pos_of_ne_zero unused)
    obtain rfl : m = d := beq_iff_eq.1 same
    have perm : (placed ++ rest).Perm (placed ++ [⟨r, m⟩] ++ rest.erase ⟨r, m⟩) :=
      List.append_assoc .. ▸ (List.perm_cons_erase member).append_left placed
    exact ⟨r, _, ⟨fun c hc => divide c (perm.mem_iff.2 hc),
      fun d => Nat.le_trans (Nat.le_of_eq (perm.symm.countP_eq _)) (few d)⟩,
      fun c hc => others c (perm.mem_iff.2 hc), fun x => perm.symm.any_eq.trans (covers x)⟩

/-- The last class may be changed for any that holds all that it added. -/
theorem Completes.change {r r' : Nat} (h : Completes t n (placed ++ [⟨r, d⟩]))
    (adds : ∀ x, x % d = r % d → ¬ covered placed x → x % d = r' % d) : Completes t n (placed ++ [⟨r', d⟩]) := by
  obtain ⟨rest, within, proper, covers⟩ := h
  refine .of_moduli (rest := rest) within proper (by simp) fun x => ?_
  have := covers x
  have := adds x
  simp only [covered, List.any_append, List.any_cons, List.any_nil, Class.holds] at *
  grind

namespace Swap

variable (s : Swap n placed)

/-- Exchanges the two siblings. -/
def apply (x : Nat) : Nat :=
  if x % s.q = s.later then x + s.shift else if x % s.q = s.earlier then x + s.shift * (n - 1) else x

theorem apply_congr {y : Nat} (divides : d ∣ n) (same : x % d = y % d) : s.apply x % d = s.apply y % d := by
  by_cases deep : s.q ∣ d
  · simp only [apply, mod_eq_of_dvd deep same]
    repeat' split
    all_goals simp only [add_mod_cancel, same]
  · have fixes := s.fixes d divides deep
    simp only [apply, apply_ite (· % d), add_mod_of_dvd fixes, add_mod_of_dvd (Nat.dvd_mul_right_of_dvd fixes _),
      ite_self, same]

theorem exists_source (pos : 0 < n) (y : Nat) : ∃ x, s.apply x % n = y % n := by
  have round (d) (divides : d ∣ n) : (y + s.shift * (n - 1) + s.shift) % d = y % d := by
    rw [Nat.add_assoc, ← Nat.mul_succ, Nat.succ_eq_add_one, Nat.sub_add_cancel pos]
    exact add_mod_of_dvd (Nat.dvd_mul_left_of_dvd divides _)
  by_cases later : y % s.q = s.later
  · have earlier := s.shift_iff.2 later
    refine ⟨y + s.shift, ?_⟩
    rw [apply, earlier, if_neg (Nat.ne_of_lt s.ordered), if_pos rfl, Nat.add_right_comm, round n (Nat.dvd_refl n)]
  by_cases earlier : y % s.q = s.earlier
  · refine ⟨y + s.shift * (n - 1), ?_⟩
    rw [apply, if_pos (s.shift_iff.1 ((round _ s.divides).trans earlier)), round n (Nat.dvd_refl n)]
  · exact ⟨y, by simp [apply, later, earlier]⟩

/-- A swap keeps each placed class. -/
theorem holds_apply (member : c ∈ placed) (divides : c.modulus ∣ n) (holds : c.holds x) : c.holds (s.apply x) := by
  by_cases deep : s.q ∣ c.modulus
  · have name := named_iff.2 ⟨c, member, deep, (mod_eq_of_dvd deep (Class.holds_iff.1 holds)).symm⟩
    have := s.nameless x
    rwa [apply, if_neg (by grind), if_neg (by grind)]
  · have fixes := s.fixes _ divides deep
    simpa only [Class.holds_iff, apply, apply_ite (· % c.modulus), add_mod_of_dvd fixes,
      add_mod_of_dvd (Nat.dvd_mul_right_of_dvd fixes _), ite_self] using holds

/-- So it takes one cover that starts with them to another. -/
theorem completes (pos : 0 < n) (h : Completes t n (placed ++ [c])) : Completes t n (placed ++ [s.lower c]) := by
  rw [lower]
  split
  case isFalse => exact h
  rename_i moved
  obtain ⟨rest, within, proper, covers⟩ := h
  let move (c : Class) : Class := ⟨s.apply c.residue, c.modulus⟩
  refine .of_moduli (rest := rest.map move) within proper (by simp [move]) fun y => ?_
  obtain ⟨x, source⟩ := s.exists_source pos y
  obtain ⟨a, member, holds⟩ := covered_iff.1 (covers x)
  have divides := within.1 a member
  have same := mod_eq_of_dvd divides source
  rw [List.append_assoc] at member ⊢
  obtain old | new := List.mem_append.1 member
  · exact covered_iff.2 ⟨a, List.mem_append_left _ old,
      by simpa [Class.holds, same] using s.holds_apply old divides holds⟩
  · refine covered_iff.2 ⟨move a, List.mem_append_right _ ?_,
      Class.holds_iff.2 (same.symm.trans (s.apply_congr divides (Class.holds_iff.1 holds)))⟩
    simpa only [List.map_append, List.map_singleton, move, apply, if_pos moved.2]
      using List.mem_map_of_mem (f := move) new

end Swap

/-- **Case lemma.** If the placed classes start a cover, so do they and one of their children. -/
theorem Completes.place {grid : Factors} (h : Completes t n placed) (valid : grid.Valid) (pos : 0 < n)
    (within : grid.value ∣ n) (low : ∀ c ∈ placed, c.modulus ∣ grid.value) (divides : d ∣ grid.value) (proper : d ≠ 1)
    (spare : uses placed d < t) (left : children grid placed d ≠ []) :
    ∃ c ∈ children grid placed d, Completes t n (placed ++ [c]) := by
  obtain ⟨r, next⟩ := h.exists_next (Nat.dvd_trans divides within) proper spare
  obtain ⟨_, ⟨r, rfl, next⟩, opened⟩ := exists_open (placed := placed) valid pos within
    (P := fun classes => ∃ r, classes = [⟨r, d⟩] ∧ Completes t n (placed ++ [⟨r, d⟩]))
    (fun s _ ⟨r, same, next⟩ => ⟨_, same ▸ rfl, s.completes pos next⟩) ⟨r, rfl, next⟩
  have hd := Nat.pos_of_dvd_of_pos divides valid.value_pos
  by_cases useful : ∃ x, x % d = r % d ∧ ¬ covered placed x
  · obtain ⟨x, same, hole⟩ := useful
    refine ⟨⟨r % d, d⟩, List.mem_filter.2 ⟨List.mem_map_of_mem (List.mem_range.2 (Nat.mod_lt r hd)), ?_⟩,
      next.change (by simp +contextual)⟩
    refine Bool.and_eq_true_iff.2 ⟨isOpen_congr (opened ⟨r, d⟩ (by simp)) (by simp [Class.holds]), List.any_eq_true.2
      ⟨x % grid.value / d, List.mem_range.2 (Nat.div_lt_div_of_lt_of_dvd divides (Nat.mod_lt x valid.value_pos)), ?_⟩⟩
    rw [← same, ← Nat.mod_mod_of_dvd x divides, Nat.mod_add_div, covered_mod low]
    simpa using hole
  · obtain ⟨c, member⟩ := List.exists_mem_of_ne_nil _ left
    obtain ⟨r', -, rfl⟩ := List.mem_map.1 (List.mem_filter.1 member).1
    exact ⟨_, member, next.change fun x same hole => absurd ⟨x, same, hole⟩ useful⟩

end Coverlab.Stems
