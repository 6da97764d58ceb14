import Coverlab.Residues
import Coverlab.Statement

/-!
# From the words of the statement to those of the proofs

The statement speaks of all integers, and the proofs of natural numbers.
-/

namespace Coverlab

def Class.toPair (c : Class) : Int × Nat := (c.residue, c.modulus)

def Class.ofPair (c : Int × Nat) : Class := ⟨(c.1 % c.2).toNat, c.2⟩

variable {least l n d t b x : Nat} {classes : List Class} {s : List (Int × Nat)} {allowed : Nat → Nat}

theorem dvd_sub_iff {m x r : Int} : m ∣ x - r ↔ x % m = r % m := by
  rw [Int.emod_eq_emod_iff_emod_sub_eq_zero, Int.dvd_iff_emod_eq_zero]

theorem Class.holds_toPair {c : Class} : ↑c.toPair.2 ∣ ↑x - c.toPair.1 ↔ c.holds x := by
  simp only [dvd_sub_iff, toPair, holds_iff]
  norm_cast

theorem Class.holds_ofPair {c : Int × Nat} (pos : 0 < c.2) : ↑c.2 ∣ ↑x - c.1 ↔ (ofPair c).holds x := by
  rw [← holds_toPair, dvd_sub_iff, dvd_sub_iff]
  simp only [ofPair, toPair]
  rw [Int.toNat_of_nonneg (Int.emod_nonneg _ (by omega)), Int.emod_emod]

theorem covered_ofPair (pos : ∀ c ∈ s, 0 < c.2) : covered (s.map .ofPair) x ↔ ∃ c ∈ s, ↑c.2 ∣ ↑x - c.1 := by
  simp only [covered, List.any_map, List.any_eq_true]
  exact exists_congr fun c => and_congr_right fun hc => (Class.holds_ofPair (pos c hc)).symm

theorem uses_ofPair : uses (s.map .ofPair) d = (s.map (·.2)).count d := by
  simp [uses, List.count, Function.comp_def, Class.ofPair]

theorem count_toPair : ((classes.map Class.toPair).map (·.2)).count d = uses classes d := by
  simp [uses, List.count, Function.comp_def, Class.toPair]

theorem misses_eq_missed (same : ∀ x : Nat, covered classes x ↔ ∃ c ∈ s, ↑c.2 ∣ ↑x - c.1) :
    misses n s = missed n classes := by
  induction n with
  | zero => rfl
  | succ n ih =>
    simp only [misses, missed, List.range_succ, List.countP_append, sum_succ, List.countP_singleton] at ih ⊢
    have last : (∀ c ∈ s, ¬ ↑c.2 ∣ ↑n - c.1) ↔ ¬ covered classes n := by
      simp only [same, not_exists, not_and]
    rw [ih]
    simp only [last]
    cases covered classes n <;> rfl

theorem misses_toPair : misses n (classes.map Class.toPair) = missed n classes :=
  misses_eq_missed fun x => by
    simp only [covered_iff, ← Class.holds_toPair, List.mem_map]
    exact ⟨fun ⟨c, hc, holds⟩ => ⟨_, ⟨c, hc, rfl⟩, holds⟩, fun ⟨_, ⟨c, hc, same⟩, holds⟩ => ⟨c, hc, same ▸ holds⟩⟩

/-- Classes that miss no residue hold the negative integers too. -/
theorem covers_toPair (pos : 0 < b) (divide : ∀ c ∈ classes, c.modulus ∣ b) (full : missed b classes = 0) :
    Covers (classes.map Class.toPair) := fun x => by
  obtain ⟨c, hc, holds⟩ := covered_iff.1 ((missed_eq_zero pos divide).1 full (x % b).toNat)
  refine ⟨_, List.mem_map_of_mem hc, ?_⟩
  rw [← Class.holds_toPair, dvd_sub_iff, Int.toNat_of_nonneg (Int.emod_nonneg _ (by omega))] at holds
  rw [dvd_sub_iff, ← holds]
  exact (Int.emod_emod_of_dvd _ (Int.natCast_dvd_natCast.2 (divide c hc))).symm

theorem solvable_iff_covers (pos : 0 < b) : Solvable b allowed 0 ↔
    ∃ s, Covers s ∧ (∀ c ∈ s, c.2 ∣ b) ∧ ∀ d, (s.map (·.2)).count d ≤ allowed d := by
  constructor
  · intro ⟨classes, divide, within, full⟩
    exact ⟨_, covers_toPair pos divide (by omega), List.forall_mem_map.2 divide,
      fun d => count_toPair ▸ within d⟩
  · intro ⟨s, covers, divide, within⟩
    have divide' : ∀ c ∈ s.map Class.ofPair, c.modulus ∣ b := List.forall_mem_map.2 divide
    refine ⟨_, divide', fun d => uses_ofPair ▸ within d, Nat.le_of_eq ?_⟩
    exact (missed_eq_zero pos divide').2 fun x =>
      (covered_ofPair fun c hc => Nat.pos_of_dvd_of_pos (divide c hc) pos).2 (covers x)

theorem count_le_copiesFrom : (∀ d, (s.map (·.2)).count d ≤ copiesFrom least t d) ↔
    (∀ c ∈ s, least ≤ c.2) ∧ ∀ d, (s.map (·.2)).count d ≤ t := by
  have used (d : Nat) : 0 < (s.map (·.2)).count d ↔ ∃ c ∈ s, c.2 = d := by
    rw [List.count_pos_iff, List.mem_map]
  unfold copiesFrom
  refine ⟨fun h => ⟨fun c hc => ?_, fun d => ?_⟩, fun ⟨large, few⟩ d => ?_⟩
  · have := (used c.2).2 ⟨c, hc, rfl⟩
    have := h c.2
    split at this <;> omega
  · have := h d
    split at this <;> omega
  · split
    · exact Nat.le_of_not_lt fun some => let ⟨c, hc, _⟩ := (used d).1 some; by have := large c hc; omega
    · exact few d

theorem systemOn_iff : SystemOn least n s ↔
    (∀ c ∈ s, c.2 ∣ n) ∧ ∀ d, (s.map (·.2)).count d ≤ copiesFrom least 1 d := by
  rw [count_le_copiesFrom, SystemOn, List.nodup_iff_count]
  exact ⟨fun h => ⟨fun c hc => (h.2 c hc).2, fun c hc => (h.2 c hc).1, h.1⟩,
    fun h => ⟨h.2.2, fun c hc => ⟨h.2.1 c hc, h.1 c hc⟩⟩⟩

theorem coveringNumber_iff : CoveringNumber least n ↔ 0 < n ∧ Solvable n (copiesFrom least 1) 0 :=
  and_congr_right fun pos => by
    simp only [solvable_iff_covers pos, systemOn_iff]
    exact exists_congr fun _ => and_comm

theorem coveringNumber_iff_coverable (pos : 0 < n) :
    CoveringNumber least n ↔ Coverable n (copiesFrom least 1) := by
  simp [coveringNumber_iff, pos, solvable_zero]

theorem hasCover_iff (pos : 0 < b) : HasCover t b ↔ Solvable b (copiesFrom 2 t) 0 := by
  simp only [solvable_iff_covers pos, count_le_copiesFrom]
  exact exists_congr fun s => and_congr_right fun _ =>
    ⟨fun h => ⟨fun c hc => (h.1 c hc).2, fun c hc => (h.1 c hc).1, h.2⟩,
      fun h => ⟨fun c hc => ⟨h.2.1 c hc, h.1 c hc⟩, h.2.2⟩⟩

theorem SystemOn.solvable (system : SystemOn least n s) (pos : 0 < n) :
    Solvable n (copiesFrom least 1) (misses n s) :=
  let ⟨divide, within⟩ := systemOn_iff.1 system
  ⟨s.map .ofPair, List.forall_mem_map.2 divide, fun d => uses_ofPair ▸ within d,
    Nat.le_of_eq (misses_eq_missed fun _ => covered_ofPair fun c hc => Nat.pos_of_dvd_of_pos (divide c hc) pos).symm⟩

theorem CoveringNumber.of_dvd (h : CoveringNumber least d) (divides : d ∣ n) (pos : 0 < n) :
    CoveringNumber least n :=
  let ⟨_, s, ⟨distinct, each⟩, covers⟩ := h
  ⟨pos, s, ⟨distinct, fun c hc => ⟨(each c hc).1, Nat.dvd_trans (each c hc).2 divides⟩⟩, covers⟩

theorem CoveringNumber.weaken (h : CoveringNumber least n) (le : l ≤ least) : CoveringNumber l n :=
  let ⟨pos, s, ⟨distinct, each⟩, covers⟩ := h
  ⟨pos, s, ⟨distinct, fun c hc => ⟨Nat.le_trans le (each c hc).1, (each c hc).2⟩⟩, covers⟩

end Coverlab
