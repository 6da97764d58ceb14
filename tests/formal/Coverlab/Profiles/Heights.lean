import Coverlab.Profiles.Nesting

/-!
# Classes by height

A class whose modulus divides `b * p ^ e` has the height `j` if its modulus is `p ^ j` times a divisor of
`b`. Its *shadow* is its class modulo that divisor.
-/

namespace Coverlab.Profiles

/-- Each modulus divides `b`, and has at most `m` classes. -/
def Within (b m : Nat) (classes : List Class) : Prop :=
  (∀ c ∈ classes, c.modulus ∣ b) ∧ ∀ d, uses classes d ≤ m

/-- How many of the classes hold `x`. -/
def load (classes : List Class) (x : Nat) : Nat := classes.countP (·.holds x)

/-- The shadows of the classes of height `j`. -/
def shadows (b p e : Nat) (classes : List Class) (j : Nat) : List Class :=
  (classes.filter (·.modulus.gcd (p ^ e) == p ^ j)).map fun c => ⟨c.residue, c.modulus.gcd b⟩

/-- The residues of the classes of height `j` that meet the fibre over `y`. -/
def met (b p e : Nat) (classes : List Class) (y j : Nat) : List Nat :=
  ((shadows b p e classes j).filter (·.holds y)).map (·.residue)

variable {b p e m j x y : Nat} {classes : List Class}

theorem Within.sublist {some : List Class} (h : Within b m classes) (sub : some.Sublist classes) : Within b m some :=
  ⟨fun c hc => h.1 c (sub.subset hc), fun d => Nat.le_trans sub.countP_le (h.2 d)⟩

theorem Within.of_moduli {others : List Class} (h : Within b m classes)
    (same : others.map (·.modulus) = classes.map (·.modulus)) : Within b m others := by
  refine ⟨(List.forall_mem_map (P := (· ∣ b))).1 (same ▸ List.forall_mem_map.2 h.1), fun d => ?_⟩
  have := congrArg (List.countP (· == d)) same
  rw [List.countP_map, List.countP_map] at this
  exact Nat.le_trans (Nat.le_of_eq this) (h.2 d)

theorem Within.eq_nil (h : Within b 0 classes) : classes = [] :=
  List.eq_nil_iff_forall_not_mem.2 fun _ hc => Nat.not_le.2 (uses_pos hc) (h.2 _)

theorem Within.uses_le (h : Within b m classes) (pos : 0 < b) (proper : ∀ c ∈ classes, c.modulus ≠ 1) (d : Nat) :
    uses classes d ≤ copiesFrom 2 m d := by
  rw [copiesFrom]
  split
  · refine Nat.le_of_eq (List.countP_eq_zero.2 fun c hc same => ?_)
    have := Nat.pos_of_dvd_of_pos (h.1 c hc) pos
    grind
  · exact h.2 d

theorem total_load (grains : List Nat) :
    total grains (load classes) = total classes fun c => grains.countP c.holds := by
  unfold load
  simp only [countP_eq_total]
  exact total_swap _

theorem length_met : (met b p e classes y j).length = load (shadows b p e classes j) y := by
  simp only [met, load, List.length_map, List.countP_eq_length_filter]

theorem gcd_mul_gcd {d : Nat} (coprime : Nat.Coprime b (p ^ e)) (h : d ∣ b * p ^ e) :
    d.gcd b * d.gcd (p ^ e) = d := by
  rw [← coprime.gcd_mul, Nat.gcd_eq_left h]

/-- The shadows of one height keep to the same number of classes for each divisor. -/
theorem Within.shadows (h : Within (b * p ^ e) m classes) (coprime : Nat.Coprime b (p ^ e)) (j : Nat) :
    Within b m (shadows b p e classes j) := by
  refine ⟨List.forall_mem_map.2 fun c _ => Nat.gcd_dvd_right .., fun d => ?_⟩
  simp only [uses, Profiles.shadows, List.countP_map, List.countP_filter]
  refine Nat.le_trans (List.countP_mono_left fun c hc same => ?_) (h.2 (d * p ^ j))
  simp only [Function.comp, Bool.and_eq_true, beq_iff_eq] at same ⊢
  rw [← same.1, ← same.2, gcd_mul_gcd coprime (h.1 c hc)]

/-- Those of the first `k` heights have `k` times as many. -/
theorem Within.stacked (h : Within (b * p ^ e) m classes) (coprime : Nat.Coprime b (p ^ e)) (k : Nat) :
    ∃ stacked, Within b (k * m) stacked ∧
      ∀ y, load stacked y = sum k fun j => (met b p e classes y j).length := by
  induction k with
  | zero => exact ⟨[], by simp [Within, uses], fun _ => rfl⟩
  | succ k ih =>
    obtain ⟨lower, within, loads⟩ := ih
    have top := h.shadows coprime k
    refine ⟨lower ++ Profiles.shadows b p e classes k,
      ⟨List.forall_mem_append.2 ⟨within.1, top.1⟩, fun d => ?_⟩, fun y => ?_⟩
    · rw [uses, List.countP_append, Nat.succ_mul]
      exact Nat.add_le_add (within.2 d) (top.2 d)
    · rw [sum_succ, ← loads, length_met]
      exact List.countP_append

/-- No shadow of height 0 has the modulus 1, unless a class has. -/
theorem Within.shadows_proper (h : Within (b * p ^ e) m classes) (coprime : Nat.Coprime b (p ^ e))
    (proper : ∀ c ∈ classes, c.modulus ≠ 1) : ∀ c ∈ Profiles.shadows b p e classes 0, c.modulus ≠ 1 := by
  simp only [Profiles.shadows, List.forall_mem_map, List.mem_filter, beq_iff_eq]
  intro c ⟨hc, height⟩ unit
  exact proper c hc (by rw [← gcd_mul_gcd coprime (h.1 c hc), height, unit]; rfl)

/-- Classes whose moduli divide `b` are their own shadows. -/
theorem prefix_shadows {placed : List Class} (starts : placed <+: classes) (coprime : Nat.Coprime b (p ^ e))
    (low : ∀ c ∈ placed, c.modulus ∣ b) : placed <+: shadows b p e classes 0 := by
  have own : shadows b p e placed 0 = placed := by
    rw [shadows, Nat.pow_zero, List.filter_eq_self.2 fun c hc => beq_iff_eq.2 (coprime.coprime_dvd_left (low c hc))]
    exact (List.map_congr_left fun c hc => by rw [Nat.gcd_eq_left (low c hc)]; rfl).trans placed.map_id
  exact own ▸ (starts.filter _).map _

/-- A class that holds `x` meets the fibre of `x`, at some height. -/
theorem load_le_loadBelow (prime : IsPrime p) (over : x % b = y % b) :
    load classes x ≤ loadBelow p (met b p e classes y) (e + 1) x := by
  simp only [load, loadBelow, hits, met, shadows, List.countP_map, List.countP_filter]
  simp only [countP_eq_total]
  rw [← total_sum]
  refine total_le_total fun c _ => ?_
  split
  next holds =>
    obtain ⟨j, hj, height⟩ : ∃ j ≤ e, c.modulus.gcd (p ^ e) = p ^ j := by
      simpa using prime.dvd_pow_mul (Nat.dvd_mul_right_of_dvd (Nat.gcd_dvd_right c.modulus (p ^ e)) 1)
    have same := Class.holds_iff.1 holds
    have digits := mod_eq_of_dvd (height ▸ Nat.gcd_dvd_left c.modulus (p ^ e)) same
    have shadow := (mod_eq_of_dvd (Nat.gcd_dvd_right c.modulus b) over).symm.trans
      (mod_eq_of_dvd (Nat.gcd_dvd_left c.modulus b) same)
    exact sum_pos.2 ⟨j, by omega, by simp [Class.holds, height, digits, shadow]⟩
  next => exact Nat.zero_le _

end Coverlab.Profiles
