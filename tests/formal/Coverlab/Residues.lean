import Coverlab.Instance

/-!
# A system as a table of residues

More classes only help, so a system may as well use all that it is allowed. It is then a table `r`,
in which `r d i` is the residue of class number `i` with the modulus `d`.
-/

namespace Coverlab

open Classical in
/-- How many of `0, …, n - 1` have a property. -/
noncomputable def howMany (n : Nat) (P : Nat → Prop) : Nat := sum n fun x => if P x then 1 else 0

section
variable {n m d : Nat} {P Q : Nat → Prop}

theorem howMany_eq [DecidablePred P] : howMany n P = sum n fun x => if P x then 1 else 0 :=
  sum_congr fun _ _ => by split <;> simp [*]

theorem howMany_mono (h : ∀ x, P x → Q x) : howMany n P ≤ howMany n Q :=
  sum_le_sum fun x _ => by grind

theorem howMany_eq_zero : howMany n P = 0 ↔ ∀ x < n, ¬ P x := by simp [howMany, sum_eq_zero]

theorem howMany_all (h : ∀ x, P x) : howMany n P = n := by simp [howMany, h]

theorem howMany_or : howMany n (fun x => P x ∨ Q x) ≤ howMany n P + howMany n Q := by
  simp only [howMany, ← sum_add]
  exact sum_le_sum fun x _ => by grind

theorem howMany_exists {P : Nat → Nat → Prop} :
    howMany n (fun x => ∃ i < m, P i x) ≤ sum m fun i => howMany n (P i) := by
  induction m with
  | zero => simp [howMany_eq_zero]
  | succ m ih =>
    simp only [Nat.exists_lt_succ_right]
    exact Nat.le_trans howMany_or (Nat.add_le_add_right ih _)

/-- Numbers that all agree modulo `d` are at most the share `1 / d`. -/
theorem howMany_congruent (pos : 0 < d) (divides : d ∣ n) (agree : ∀ x y, P x → P y → x % d = y % d) :
    howMany n P ≤ n / d := by
  by_cases some : ∃ y, P y
  · obtain ⟨y, hy⟩ := some
    rw [← Class.count (c := ⟨y, d⟩) pos divides, ← howMany_eq]
    exact howMany_mono fun x hx => Class.holds_iff.2 (agree x y hx hy)
  · simp [howMany_eq_zero.2 fun x _ hx => some ⟨x, hx⟩]

end

theorem mod_eq_of_dvd {d b x y : Nat} (divides : d ∣ b) (same : x % b = y % b) : x % d = y % d := by
  rw [← Nat.mod_mod_of_dvd x divides, same, Nat.mod_mod_of_dvd y divides]

/-- Whether a class of the table, with a modulus that divides `b`, holds `x`. -/
def Hit (b : Nat) (allowed : Nat → Nat) (r : Nat → Nat → Nat) (x : Nat) : Prop :=
  ∃ d, d ∣ b ∧ ∃ i < allowed d, x % d = r d i % d

def Coverable (b : Nat) (allowed : Nat → Nat) : Prop := ∃ r, ∀ x, Hit b allowed r x

variable {b n x y spare : Nat} {allowed more : Nat → Nat} {r : Nat → Nat → Nat} {classes : List Class}

theorem lt_copiesFrom {least t d i : Nat} : i < copiesFrom least t d ↔ least ≤ d ∧ i < t := by
  unfold copiesFrom
  grind

theorem Hit.congr (hit : Hit b allowed r x) (same : x % b = y % b) : Hit b allowed r y :=
  let ⟨d, divides, i, hi, holds⟩ := hit
  ⟨d, divides, i, hi, mod_eq_of_dvd divides same ▸ holds⟩

theorem Coverable.mono (h : Coverable b allowed) (divides : b ∣ n) (le : ∀ d, allowed d ≤ more d) :
    Coverable n more :=
  h.imp fun _ all x =>
    let ⟨d, hd, i, hi, holds⟩ := all x
    ⟨d, Nat.dvd_trans hd divides, i, Nat.lt_of_lt_of_le hi (le d), holds⟩

theorem missed_eq_howMany : missed b classes = howMany b (¬ covered classes ·) := by
  rw [howMany_eq]
  exact sum_congr fun x _ => by cases covered classes x <;> rfl

theorem table_of_classes (divide : ∀ c ∈ classes, c.modulus ∣ b) (within : ∀ d, uses classes d ≤ allowed d) :
    ∃ r, ∀ x, covered classes x → Hit b allowed r x := by
  refine ⟨fun d i => ((classes.filter (·.modulus == d)).getD i ⟨0, 0⟩).residue, fun x hx => ?_⟩
  obtain ⟨c, hc, holds⟩ := covered_iff.1 hx
  obtain ⟨i, hi, place⟩ :=
    List.getElem_of_mem (List.mem_filter (p := (·.modulus == c.modulus)).2 ⟨hc, by simp⟩)
  refine ⟨c.modulus, divide c hc, i, Nat.lt_of_lt_of_le ?_ (within _), ?_⟩
  · rwa [uses, List.countP_eq_length_filter]
  · simpa [hi, place] using Class.holds_iff.1 holds

/-- The classes of a table whose moduli are below `n`. -/
def classesOf (b : Nat) (allowed : Nat → Nat) (r : Nat → Nat → Nat) (n : Nat) : List Class :=
  (List.range n).flatMap fun d => (List.range (if d ∣ b then allowed d else 0)).map fun i => ⟨r d i, d⟩

theorem uses_classesOf (d : Nat) : uses (classesOf b allowed r n) d ≤ if d < n then allowed d else 0 := by
  induction n with
  | zero => simp [uses, classesOf]
  | succ n ih =>
    simp only [uses, classesOf, List.range_succ, List.flatMap_append, List.countP_append,
      List.flatMap_singleton, List.countP_map, Function.comp_def] at ih ⊢
    by_cases last : n = d
    · simp only [last, BEq.rfl, List.countP_true, List.length_range] at ih ⊢
      grind
    · simp only [beq_false_of_ne last, List.countP_false, Function.const]
      grind

theorem solvable_iff (pos : 0 < b) :
    Solvable b allowed spare ↔ ∃ r, howMany b (¬ Hit b allowed r ·) ≤ spare := by
  simp only [Solvable, missed_eq_howMany]
  constructor
  · intro ⟨classes, divide, within, few⟩
    obtain ⟨r, hit⟩ := table_of_classes divide within
    exact ⟨r, Nat.le_trans (howMany_mono fun x => mt (hit x)) few⟩
  · intro ⟨r, few⟩
    refine ⟨classesOf b allowed r (b + 1), ?_, fun d => Nat.le_trans (uses_classesOf d) (by grind),
      Nat.le_trans (howMany_mono fun x => mt ?_) few⟩
    · simp only [classesOf, List.mem_flatMap, List.mem_map, List.mem_range]
      grind
    · intro ⟨d, divides, i, hi, holds⟩
      refine covered_iff.2 ⟨⟨r d i, d⟩, List.mem_flatMap.2 ⟨d, ?_, ?_⟩, Class.holds_iff.2 holds⟩
      · exact List.mem_range.2 (Nat.lt_succ_of_le (Nat.le_of_dvd pos divides))
      · exact List.mem_map.2 ⟨i, by simpa [divides], rfl⟩

theorem solvable_zero (pos : 0 < b) : Solvable b allowed 0 ↔ Coverable b allowed := by
  simp only [solvable_iff pos, Nat.le_zero, howMany_eq_zero, Classical.not_not]
  exact exists_congr fun r =>
    ⟨fun all x => (all _ (Nat.mod_lt x pos)).congr (Nat.mod_mod x b), fun all x _ => all x⟩

/-- A table may be given by the power of `p` in each modulus, and the rest of it. -/
theorem IsPrime.exists_table {p : Nat} (prime : IsPrime p) (g : Nat → Nat → Nat → Nat) :
    ∃ r : Nat → Nat → Nat, ∀ j m, ¬ p ∣ m → r (p ^ j * m) = g j m := by
  have each (d : Nat) : ∃ row, ∀ j m, ¬ p ∣ m → d = p ^ j * m → row = g j m := by
    by_cases splits : ∃ j m, ¬ p ∣ m ∧ d = p ^ j * m
    · obtain ⟨j, m, free, rfl⟩ := splits
      exact ⟨g j m, fun _ _ free' same => by simp [prime.pow_mul_inj free free' same]⟩
    · exact ⟨id, fun j m free same => absurd ⟨j, m, free, same⟩ splits⟩
  obtain ⟨r, spec⟩ := Classical.axiomOfChoice each
  exact ⟨r, fun j m free => spec _ j m free rfl⟩

end Coverlab
