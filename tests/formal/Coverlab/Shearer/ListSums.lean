/-!
# Sums over lists

The rules for sums of fractions that the core library lacks.
-/

namespace Coverlab.Shearer

variable {α : Type} {l : List α} {f g : α → Rat}

theorem sum_map_le (h : ∀ a ∈ l, f a ≤ g a) : (l.map f).sum ≤ (l.map g).sum := by
  induction l <;> grind

theorem sum_map_mul (c : Rat) : (l.map f).sum * c = (l.map fun a => f a * c).sum := by
  induction l <;> grind

theorem sum_map_sub : (l.map f).sum - (l.map g).sum = (l.map fun a => f a - g a).sum := by
  induction l <;> grind

theorem sum_map_add {f g : α → Nat} :
    (l.map fun a => f a + g a).sum = (l.map f).sum + (l.map g).sum := by
  induction l with
  | nil => rfl
  | cons a l ih => simp only [List.map_cons, List.sum_cons, ih]; omega

theorem sum_map_congr (h : ∀ a ∈ l, f a = g a) : (l.map f).sum = (l.map g).sum := by
  rw [List.map_congr_left h]

theorem cast_sum_map (f : α → Nat) : ((l.map f).sum : Nat) = (l.map fun a => (f a : Rat)).sum := by
  induction l <;> simp_all

theorem sum_map_zero : (l.map fun _ => (0 : Rat)).sum = 0 := by
  induction l <;> grind

theorem sum_map_nonneg (h : ∀ a ∈ l, 0 ≤ f a) : 0 ≤ (l.map f).sum :=
  sum_map_zero (l := l) ▸ sum_map_le h

theorem le_sum_map {a : α} (h : ∀ a ∈ l, 0 ≤ f a) (ha : a ∈ l) : f a ≤ (l.map f).sum := by
  induction l with
  | nil => simp at ha
  | cons b l ih =>
    have := sum_map_nonneg (l := l) (f := f)
    grind

/-- A sum over a list, when `all` has its members and `most` says how often each may occur. -/
theorem sum_map_le_of_count [DecidableEq α] {all : List α} {most : α → Nat} (nonneg : ∀ a, 0 ≤ f a)
    (members : ∀ a ∈ l, a ∈ all) (counts : ∀ a, l.count a ≤ most a) :
    (l.map f).sum ≤ (all.map fun a => most a * f a).sum := by
  refine Rat.le_trans (b := (all.map fun a => l.count a * f a).sum) ?_ (sum_map_le fun a _ =>
    Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.2 (counts a)) (nonneg a))
  clear counts
  induction l with
  | nil => simp [sum_map_zero]
  | cons b l ih =>
    obtain ⟨head, tail⟩ := List.forall_mem_cons.1 members
    have one := le_sum_map (f := fun a => if b = a then f a else 0) (by grind) head
    rw [sum_map_congr (g := fun a => (b :: l).count a * f a - l.count a * f a)
      (fun a _ => by by_cases b = a <;> simp [*] <;> grind), ← sum_map_sub] at one
    grind

end Coverlab.Shearer
