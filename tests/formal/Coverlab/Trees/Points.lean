import Coverlab.Trees.States

/-!
# Counting the points of a box

Sums over the points of a box, and the share of them that one class hits.
-/

namespace Coverlab.Trees

/-- How many values the digits take together in a box. -/
def values (key : Nat) : List Digit → Nat
  | [] => 1
  | d :: rest => (d.extra key + 1) * values key rest

/-- The sum of `f` over all offsets of the digits in a box. -/
def overPoints (key : Nat) : List Digit → ((Digit → Nat) → Nat) → Nat
  | [], f => f fun _ => 0
  | d :: rest, f =>
    sum (d.extra key + 1) fun v => overPoints key rest fun o => f fun e => if e = d then v else o e

variable {key other : Nat} {digits : List Digit} {f g : (Digit → Nat) → Nat}

theorem values_pos : 0 < values key digits := by
  induction digits <;> simp [values, Nat.mul_pos_iff_of_pos_left, *]

theorem values_congr (h : ∀ d ∈ digits, d.extra key = d.extra other) :
    values key digits = values other digits := by
  induction digits <;> simp_all [values]

theorem overPoints_le (h : ∀ o : Digit → Nat, (∀ d ∈ digits, o d ≤ d.extra key) → f o ≤ g o) :
    overPoints key digits f ≤ overPoints key digits g := by
  induction digits generalizing f g with
  | nil => exact h _ (by simp)
  | cons d rest ih => exact sum_le_sum fun v hv => ih fun o inside => h _ (by grind)

theorem overPoints_const (c : Nat) : overPoints key digits (fun _ => c) = values key digits * c := by
  induction digits <;> simp [overPoints, values, Nat.mul_assoc, *]

theorem overPoints_add : overPoints key digits (fun o => f o + g o)
    = overPoints key digits f + overPoints key digits g := by
  induction digits generalizing f g <;> simp [overPoints, sum_add, *]

theorem overPoints_mul (c : Nat) :
    overPoints key digits (fun o => f o * c) = overPoints key digits f * c := by
  induction digits generalizing f <;> simp [overPoints, sum_mul, *]

theorem overPoints_sum {α : Type} (l : List α) (f : α → (Digit → Nat) → Nat) :
    overPoints key digits (fun o => (l.map (f · o)).sum)
      = (l.map fun a => overPoints key digits (f a)).sum := by
  induction l <;> simp [overPoints_const, overPoints_add, *]

/-- Fixing some digits leaves one point in as many as those digits have values. -/
theorem overPoints_fixed (nodup : digits.Nodup) (fixed : Digit → Bool) (a : Digit → Nat)
    (h : ∀ o, f o = 0 ∨ f o = 1 ∧ ∀ d ∈ digits, fixed d → a d = o d) :
    overPoints key digits f * values key (digits.filter fixed) ≤ values key digits := by
  induction digits generalizing f with
  | nil => have := h fun _ => 0; simp [overPoints, values]; omega
  | cons d rest ih =>
    obtain ⟨out, nodup⟩ := List.nodup_cons.1 nodup
    let slice (v : Nat) := overPoints key rest fun o => f fun e => if e = d then v else o e
    have each (v) : slice v * values key (rest.filter fixed) ≤ values key rest :=
      ih nodup fun o => (h _).imp_right (.imp_right fun same e he => by
        have := same e (List.mem_cons_of_mem d he)
        grind)
    change sum _ slice * _ ≤ _
    by_cases here : fixed d
    · have zero (v) (ne : v ≠ a d) : slice v = 0 := by
        refine Nat.le_zero.1 (Nat.le_trans (overPoints_le (g := fun _ => 0) fun o _ => ?_)
          (by simp [overPoints_const]))
        rcases h fun e => if e = d then v else o e with zero | ⟨_, same⟩
        · omega
        · exact absurd (by simpa using (same d List.mem_cons_self here).symm) ne
      have one : sum (d.extra key + 1) slice ≤ slice (a d) := by
        by_cases within : a d < d.extra key + 1
        · exact Nat.le_of_eq (sum_single within fun v _ => zero v)
        · simp [sum_eq_zero.2 fun v (hv : v < d.extra key + 1) => zero v (by omega)]
      rw [List.filter_cons_of_pos here, values, values, Nat.mul_left_comm]
      exact Nat.mul_le_mul_left _ (Nat.le_trans (Nat.mul_le_mul_right _ one) (each _))
    · rw [List.filter_cons_of_neg here, sum_mul, values, ← sum_const]
      exact sum_le_sum fun v _ => each v

variable {r : Rules}

/-- How many classes of `m` go through the orbit of `key`. -/
def through (K : Placing r) (m : r.Index) (key : Nat) : Nat :=
  (K m).countP fun p => Agree (r.modulus m).mask p.key key

/-- The classes through an orbit share the points of each of its boxes equally. -/
theorem overPoints_hits (K : Placing r) (m : r.Index) :
    overPoints key r.digits (fun o => hits K ⟨key, o⟩ m) * values key (r.modulus m).digits
      ≤ through K m key * values key r.digits := by
  simp only [hits, through]
  induction K m with
  | nil => simp [overPoints_const]
  | cons p rest ih =>
    simp only [List.countP_cons, overPoints_add, Nat.add_mul, decide_eq_true_eq]
    refine Nat.add_le_add ih ?_
    by_cases agree : Agree (r.modulus m).mask p.key key
    · rw [if_pos agree, Nat.one_mul, ← (r.valid.masks m).1]
      refine overPoints_fixed r.valid.digits.1 _ p.offset fun o => ?_
      split
      next alike => exact .inr ⟨rfl, fun d _ fixed => alike.2 d (of_decide_eq_true fixed)⟩
      next => exact .inl rfl
    · have apart (o) : ¬ Alike m p ⟨key, o⟩ := fun alike => agree alike.1
      simp [apart, overPoints_const]

end Coverlab.Trees
