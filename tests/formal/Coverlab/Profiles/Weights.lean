import Coverlab.Profiles.Fibre

/-!
# Lists of weights

What the check does to the weights of a profile: it scales, merges and trims them, and keeps them in order.
-/

namespace Coverlab.Profiles

/-- The excess over `u`, if every load is `m` times as large. -/
def excessOf (m u : Nat) (weights : Weights) : Nat := total weights fun w => w.2 * (m * w.1 - u)

/-- The loads never rise, and the first is at most `top`. -/
def Falling (top : Nat) : Weights → Prop
  | [] => True
  | w :: rest => w.1 ≤ top ∧ Falling w.1 rest

variable {m u top : Nat} {weights left right : Weights}

theorem excessOf_mul : excessOf m (m * u) weights = m * excess u weights := by
  induction weights with
  | nil => rfl
  | cons w rest ih =>
    rw [excessOf] at ih
    rw [excessOf, total_cons, ih, excess, ← Nat.mul_sub, Nat.mul_add, Nat.mul_left_comm]

theorem excessOf_merge : excessOf m u (merge left right) = excessOf m u left + excessOf m u right := by
  fun_induction merge left right <;> grind [excessOf, total_cons, total_nil]

theorem excessOf_scale (factor share : Nat) :
    share * excessOf (factor * m) u weights ≤ one * excessOf m u (scale factor share weights) := by
  simp only [excessOf, scale, total_map, mul_total]
  refine total_le_total fun w _ => ?_
  have := Nat.mul_le_mul_right (m * (w.1 * factor) - u) (le_divUp_mul (w.2 * share) one_pos)
  rw [show factor * m * w.1 = m * (w.1 * factor) by ac_rfl]
  grind

/-- The stacked weights are rounded up. -/
theorem excessOf_stack (layers : List (Nat × Nat)) :
    total layers (fun l => l.2 * excessOf (l.1 * m) u weights) ≤
      one * excessOf m u (stack weights layers) := by
  fun_induction stack weights layers with
  | case1 => simp
  | case2 => simpa
  | case3 factor share rest _ ih =>
    rw [total_cons, excessOf_merge, Nat.mul_add]
    exact Nat.add_le_add (excessOf_scale factor share) ih

namespace Falling

theorem mono {higher : Nat} (h : Falling top weights) (le : top ≤ higher) : Falling higher weights := by
  cases weights <;> grind [Falling]

theorem merge (first : Falling top left) (second : Falling top right) : Falling top (merge left right) := by
  fun_induction Profiles.merge left right generalizing top <;> grind [Falling]

theorem scale (h : Falling top weights) (factor share : Nat) :
    Falling (top * factor) (scale factor share weights) := by
  induction weights generalizing top with
  | nil => trivial
  | cons w rest ih => exact ⟨Nat.mul_le_mul_right _ h.1, ih h.2⟩

theorem stack (h : Falling top weights) (layers : List (Nat × Nat)) :
    ∃ top, Falling top (stack weights layers) := by
  fun_induction Profiles.stack weights layers with
  | case1 => exact ⟨0, trivial⟩
  | case2 => assumption
  | case3 factor share rest _ ih =>
    obtain ⟨other, ih⟩ := ih
    exact ⟨_, ((h.scale factor share).mono (Nat.le_max_left _ other)).merge (ih.mono (by omega))⟩

theorem trim (h : Falling top weights) (mass : Nat) : Falling top (trim mass weights) := by
  fun_induction Profiles.trim mass weights generalizing top <;> grind [Falling]

theorem excessOf_eq_zero (h : Falling top weights) (le : m * top ≤ u) : excessOf m u weights = 0 := by
  induction weights generalizing top with
  | nil => rfl
  | cons w rest ih =>
    have below := Nat.le_trans (Nat.mul_le_mul_left m h.1) le
    simpa [excessOf, Nat.sub_eq_zero_of_le below] using ih h.2 below

/-- For some `v`, the trimmed weights pay for the excess over `v`, and for all the mass from `u` to `v`. -/
theorem exists_level (h : Falling top weights) (m u mass : Nat) :
    ∃ v, v ≤ max u (m * top) ∧
      excessOf m v weights + mass * (v - u) ≤ excessOf m u (Profiles.trim mass weights) := by
  fun_induction Profiles.trim mass weights generalizing top with
  | case1 => exact ⟨u, by omega, by simp [excessOf]⟩
  | case2 mass load weight rest _ =>
    have : m * load ≤ m * top := Nat.mul_le_mul_left m h.1
    refine ⟨max u (m * load), by omega, ?_⟩
    rw [excessOf_eq_zero (top := load) (weights := (load, weight) :: rest) ⟨Nat.le_refl _, h.2⟩ (by omega),
      show max u (m * load) - u = m * load - u by omega]
    simp [excessOf]
  | case3 mass load weight rest light ih =>
    have : m * load ≤ m * top := Nat.mul_le_mul_left m h.1
    obtain ⟨v, low, paid⟩ := ih (top := load) h.2
    by_cases above : u ≤ v
    · refine ⟨v, by omega, ?_⟩
      have parts : m * load - u = (m * load - v) + (v - u) := by omega
      have := Nat.mul_le_mul_right (v - u) (Nat.le_of_not_le light)
      simp only [excessOf, total_cons, parts, Nat.mul_add, Nat.sub_mul] at paid ⊢
      omega
    · refine ⟨u, by omega, ?_⟩
      have : excessOf m u rest ≤ excessOf m v rest :=
        total_le_total fun w _ => Nat.mul_le_mul_left _ (by omega)
      simp only [excessOf, total_cons, Nat.sub_self] at paid this ⊢
      omega

end Falling

end Coverlab.Profiles
