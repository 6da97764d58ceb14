import Coverlab.Stems.Symmetry

/-!
# The folding lemma

Let a measure treat nodes with no name alike. Then test classes that are moved from one such node into
its sibling only meet more, so the largest excess is that of open classes.
-/

namespace Coverlab.Stems

open Profiles

/-- Modulo each divisor of `n`, the two numbers lie in the same node, or in nodes with no name. -/
def Alike (n : Nat) (placed : List Class) (x y : Nat) : Prop :=
  ∀ q, q ∣ n → named placed q x ∨ named placed q y → x % q = y % q

def Symmetric (n : Nat) (placed : List Class) (weight : Nat → Nat) : Prop :=
  ∀ x y, Alike n placed x y → weight x = weight y

/-- The excess over `u` of the load of some classes, where each residue modulo `n` has a weight. -/
def excessOn (n : Nat) (weight : Nat → Nat) (tests : List Class) (u : Nat) : Nat :=
  sum n fun x => weight x * (load tests x - u)

variable {n x u : Nat} {placed tests : List Class} {weight : Nat → Nat} {c : Class}

theorem load_mod (divide : ∀ c ∈ tests, c.modulus ∣ n) : load tests (x % n) = load tests x :=
  List.countP_congr fun c hc => by rw [Class.holds_mod (divide c hc)]

theorem Symmetric.mod (h : Symmetric n placed weight) : weight (x % n) = weight x :=
  h _ _ fun _ divides _ => Nat.mod_mod_of_dvd x divides

namespace Swap

variable (s : Swap n placed)

theorem alike (within : x % s.q = s.later) : Alike n placed (x + s.shift) x := fun d divides name => by
  refine add_mod_of_dvd (s.fixes d divides fun deep => ?_)
  have above {y} (name : named placed d y) : named placed s.q y :=
    let ⟨c, member, reaches, same⟩ := named_iff.1 name
    named_iff.2 ⟨c, member, Nat.dvd_trans deep reaches, mod_eq_of_dvd deep same⟩
  exact name.elim (s.nameless _ (.inr (s.shift_iff.2 within)) ∘ above) (s.nameless _ (.inl within) ∘ above)

/-- A sum over one period, with the residues of the two siblings in pairs. -/
theorem sum_in_pairs {f : Nat → Nat} (periodic : ∀ x, f (x % n) = f x) :
    sum n f = sum n fun x =>
      if x % s.q = s.later then f x + f (x + s.shift) else if x % s.q = s.earlier then 0 else f x := by
  have moved := sum_step (f := fun x => if x % s.q = s.earlier then f x else 0) (Nat.coprime_one_left n) s.shift
  simp only [Nat.one_mul, Nat.mod_mod_of_dvd _ s.divides, periodic, Nat.add_comm s.shift, s.shift_iff] at moved
  calc sum n f
    _ = sum n (fun x => if x % s.q = s.earlier then f x else 0) +
        sum n (fun x => if x % s.q = s.earlier then 0 else f x) := by
      rw [← sum_add]
      exact sum_congr (by grind)
    _ = _ := by
      rw [← moved, ← sum_add]
      exact sum_congr (by grind [s.ordered])

/-- Outside the two siblings, a class holds what it did. -/
theorem holds_outside (first : x % s.q ≠ s.later) (second : x % s.q ≠ s.earlier) :
    (s.lower c).holds x = c.holds x := by
  rw [lower]
  split
  next moved =>
    have := @mod_eq_of_dvd _ _ x c.residue moved.1
    have := @mod_eq_of_dvd _ _ x (c.residue + s.shift) moved.1
    have := s.shift_iff.2 moved.2
    grind [Class.holds]
  next => rfl

/-- Of a pair, a moved class holds the later residue only if it held both. It holds no fewer in all. -/
theorem holds_pair (divides : c.modulus ∣ n) (within : x % s.q = s.later) :
    ((s.lower c).holds x → c.holds x ∧ c.holds (x + s.shift)) ∧
    (c.holds x ∨ c.holds (x + s.shift) → (s.lower c).holds (x + s.shift)) ∧
    (c.holds x ∧ c.holds (x + s.shift) → (s.lower c).holds x) := by
  simp only [lower, Class.holds_iff]
  by_cases deep : s.q ∣ c.modulus
  · have := s.shift_iff (x := x)
    have := s.shift_iff (x := c.residue)
    have := s.ordered
    have := @add_mod_cancel c.modulus x c.residue s.shift
    have := @mod_eq_of_dvd _ _ x c.residue deep
    have := @mod_eq_of_dvd _ _ (x + s.shift) c.residue deep
    have := @mod_eq_of_dvd _ _ x (c.residue + s.shift) deep
    simp only [deep, true_and]
    split <;> omega
  · simp [deep, add_mod_of_dvd (s.fixes _ divides deep)]

theorem excessOn_le (symmetric : Symmetric n placed weight) (divide : ∀ c ∈ tests, c.modulus ∣ n) :
    excessOn n weight tests u ≤ excessOn n weight (tests.map s.lower) u := by
  have lowered : ∀ c ∈ tests.map s.lower, c.modulus ∣ n := List.forall_mem_map.2 divide
  rw [excessOn, excessOn, s.sum_in_pairs fun x => by rw [symmetric.mod, load_mod divide],
    s.sum_in_pairs (f := fun x => weight x * (load (tests.map s.lower) x - u))
      fun x => by rw [symmetric.mod, load_mod lowered]]
  refine sum_le_sum fun x _ => ?_
  split
  next within =>
    have loads : load (tests.map s.lower) x ≤ min (load tests x) (load tests (x + s.shift)) ∧
        load tests x + load tests (x + s.shift) ≤
          load (tests.map s.lower) x + load (tests.map s.lower) (x + s.shift) := by
      clear lowered
      induction tests with
      | nil => simp [load]
      | cons c tests ih =>
        rw [List.forall_mem_cons] at divide
        have := ih divide.2
        have := s.holds_pair divide.1 within
        simp only [load, List.map_cons, List.countP_cons] at *
        grind
    rw [symmetric _ _ (s.alike within), ← Nat.mul_add, ← Nat.mul_add]
    exact Nat.mul_le_mul_left _ (by omega)
  next first =>
    split
    next => exact Nat.le_refl _
    next second => simp [load, Function.comp_def, s.holds_outside first second]

end Swap

/-- **Folding lemma.** Some open classes with the same moduli have an excess that is no smaller. -/
theorem folding {grid : Factors} (valid : grid.Valid) (symmetric : Symmetric grid.value placed weight)
    (divide : ∀ c ∈ tests, c.modulus ∣ grid.value) (u : Nat) :
    ∃ folded : List Class, (folded.map (·.modulus) = tests.map (·.modulus) ∧
      excessOn grid.value weight tests u ≤ excessOn grid.value weight folded u) ∧
      ∀ c ∈ folded, isOpen (levels grid) placed c := by
  refine exists_open valid valid.value_pos (Nat.dvd_refl _) (fun s classes ⟨same, larger⟩ => ?_)
    ⟨rfl, Nat.le_refl _⟩
  refine ⟨by rw [← same, List.map_map]; rfl, Nat.le_trans larger (s.excessOn_le symmetric ?_)⟩
  exact List.forall_mem_map (P := (· ∣ grid.value)).1 (same ▸ List.forall_mem_map.2 divide)

end Coverlab.Stems
