import Coverlab.Profiles.Excesses

/-!
# From bounds at the marks to a profile

A leaf bounds the excess of one test class for each divisor, at a few loads. An excess is convex and falls,
so chords bound it in between. And `m` classes for each divisor are `m` such choices.
-/

namespace Coverlab.Stems

open Profiles

def marks : List Nat := [1, 2, 3, 4, 6, 8, 12, 16]

/-- The line through some pairs of a mark and its bound, rounded up. After the last it is level. -/
def chord (first : Nat × Nat) (u : Nat) : List (Nat × Nat) → Nat
  | [] => first.2
  | next :: rest =>
    if u < next.1 then divUp ((next.1 - u) * first.2 + (u - first.1) * next.2) (next.1 - first.1) else chord next u rest

variable {grains : List Nat} {b m v u : Nat} {tests : List Class}

theorem le_chord {loads : Nat → Nat} {first : Nat × Nat} {rest : List (Nat × Nat)} (start : first.1 ≤ u)
    (bounded : ∀ mark ∈ first :: rest, total grains (loads · - mark.1) ≤ v * mark.2) :
    total grains (loads · - u) ≤ v * chord first u rest := by
  induction rest generalizing first with
  | nil => exact Nat.le_trans (total_le_total fun _ _ => by omega) (bounded first (by simp))
  | cons next rest ih =>
    rw [chord]
    split
    case isFalse past => exact ih (by omega) (List.forall_mem_cons.1 bounded).2
    have wide : 0 < next.1 - first.1 := by omega
    have convex := total_le_total (l := grains) fun x _ => excess_convex (loads x) first.1 (u - first.1) (next.1 - u)
    rw [show next.1 - u + (u - first.1) = next.1 - first.1 by omega, Nat.add_sub_cancel' start,
      Nat.add_sub_cancel' (show first.1 ≤ next.1 by omega), total_add, ← mul_total, ← mul_total, ← mul_total] at convex
    have := Nat.mul_le_mul_left (next.1 - u) (bounded first (by simp))
    have := Nat.mul_le_mul_left (u - first.1) (bounded next (by simp))
    have := Nat.mul_le_mul_left v (le_divUp_mul ((next.1 - u) * first.2 + (u - first.1) * next.2) wide)
    generalize next.1 - first.1 = width, next.1 - u = ahead, u - first.1 = behind at *
    exact Nat.le_of_mul_le_mul_left (by grind) wide

/-- Take out one class of each modulus. -/
theorem exists_layer (tests : List Class) : ∃ layer rest : List Class, (layer ++ rest).Perm tests ∧
    ∀ d, uses layer d = min (uses tests d) 1 := by
  induction tests with
  | nil => exact ⟨[], [], .nil, fun _ => rfl⟩
  | cons c tests ih =>
    obtain ⟨layer, rest, perm, once⟩ := ih
    by_cases new : uses tests c.modulus = 0
    · exact ⟨c :: layer, rest, perm.cons c, fun d => by have := once d; grind [uses]⟩
    · exact ⟨layer, c :: rest, List.perm_middle.trans (perm.cons c), fun d => by have := once d; grind [uses]⟩

/-- The excess of `m` classes for each divisor over `m * u` is at most `m` times that of one over `u`. -/
theorem excess_of_copies {bound : Nat} (single : ∀ tests, Within b 1 tests → total grains (load tests · - u) ≤ bound)
    (within : Within b m tests) : total grains (load tests · - m * u) ≤ m * bound := by
  induction m generalizing tests with
  | zero => simp [within.eq_nil, load]
  | succ m ih =>
    obtain ⟨layer, rest, perm, once⟩ := exists_layer tests
    have divide := List.forall_mem_append.1 fun c hc => within.1 c (perm.mem_iff.1 hc)
    have count (test : Class → Bool) := List.countP_append.symm.trans (perm.countP_eq test)
    have first := single layer ⟨divide.1, fun d => by have := once d; omega⟩
    have others := ih (tests := rest) ⟨divide.2, fun d => by
      have : uses layer d + uses rest d = uses tests d := count _
      have := once d
      have := within.2 d
      omega⟩
    rw [Nat.succ_mul, Nat.succ_mul]
    refine Nat.le_trans (total_le_total fun x _ => ?_) (total_add ▸ Nat.add_le_add others first)
    have : load layer x + load rest x = load tests x := count _
    omega

/-- A profile, from bounds for one test class of each divisor at the loads from 1 on. -/
theorem _root_.Coverlab.Profiles.HasProfile.of_single {t mass : Nat} {placed : List Class} {bound : Nat → Nat}
    (h : ∀ system, Within b t system → (∀ c ∈ system, c.modulus ≠ 1) → placed <+: system → ∃ all : List Nat,
      mass * v ≤ all.length - total all (load system) ∧ Spread all b one ∧
      ∀ u, 1 ≤ u → ∀ tests, Within b 1 tests → total all (load tests · - u) ≤ v * bound u) (last : Nat) :
    HasProfile t b mass v
      (between (entry (trimmed (fun u => bound (max u 1) + (1 - u) * mass) mass 0 last))) placed := by
  refine .trim_entries (bound := fun m u => m * (bound (max (u / m) 1) + (1 - u / m) * mass)) ?_ (fun m q => ?_) last
  · intro system within proper starts
    obtain ⟨all, enough, spread, single⟩ := h system within proper starts
    obtain ⟨grains, sub, length, uncovered⟩ := exists_uncovered enough
    refine ⟨grains, length, uncovered, spread.sublist sub, fun m u tests within => ?_⟩
    rw [Nat.mul_left_comm]
    refine Nat.le_trans (total_le_total fun x _ => Nat.sub_le_sub_left (Nat.mul_div_le u m) _)
      (excess_of_copies (fun tests within => ?_) within)
    have above := Nat.le_trans (total_sublist sub) (single (max (u / m) 1) (by omega) tests within)
    generalize u / m = q at *
    refine Nat.le_trans (total_le_total (g := fun x => (load tests x - max q 1) + (1 - q)) fun _ _ => by omega) ?_
    rw [total_add, total_const, length, Nat.mul_add]
    exact Nat.add_le_add above (Nat.le_of_eq (by ac_rfl))
  · obtain rfl | pos := m.eq_zero_or_pos
    · simp
    · simp [Nat.mul_div_cancel_left q pos]

end Coverlab.Stems
