import Coverlab.Primes
import Coverlab.Profiles.Heights

/-!
# Symmetry, and open classes

For each prime, the residues form a tree of digits. A placed class *names* the nodes on its path. Two
siblings with no name are alike, so any class can be moved from the later one to the earlier. A class
that cannot be moved is *open*.
-/

namespace Coverlab.Stems

open Profiles

/-- Whether a placed class passes through the node `x` modulo `q`. -/
def named (placed : List Class) (q x : Nat) : Bool :=
  placed.any fun c => c.modulus % q == 0 && c.residue % q == x % q

/-- The pairs `(p ^ j, p ^ (j + 1))` of the digits of a number. -/
def levels (grid : Factors) : List (Nat × Nat) :=
  grid.flatMap fun (p, e) => (List.range e).map fun j => (p ^ j, p ^ (j + 1))

/-- Whether the node of `x` at a level has no name, and follows a sibling that has none. -/
def shut (placed : List Class) (level : Nat × Nat) (x : Nat) : Bool :=
  level.1 ≤ x % level.2 && !named placed level.2 x && !named placed level.2 (x % level.2 - level.1)

def isOpen (levels : List (Nat × Nat)) (placed : List Class) (c : Class) : Bool :=
  levels.all fun level => c.modulus % level.2 != 0 || !shut placed level c.residue

/-- Two siblings modulo `q` with no name. Adding `shift` leads from the later to the earlier, and changes
nothing modulo a divisor of `n` that does not reach their level. -/
structure Swap (n : Nat) (placed : List Class) where
  (q later earlier shift : Nat)
  divides : q ∣ n
  ordered : earlier < later
  small : later < q
  leads : (later + shift) % q = earlier
  fixes : ∀ d, d ∣ n → ¬ q ∣ d → d ∣ shift
  nameless : ∀ x, x % q = later ∨ x % q = earlier → ¬ named placed q x

variable {n q d x y : Nat} {placed : List Class} {grid : Factors} {level : Nat × Nat} {c : Class}

theorem named_iff : named placed q x ↔ ∃ c ∈ placed, q ∣ c.modulus ∧ c.residue % q = x % q := by
  simp [named, Nat.dvd_iff_mod_eq_zero]

theorem named_congr (same : x % q = y % q) : named placed q x = named placed q y := by
  simp only [named, same]

theorem shut_congr (same : x % level.2 = y % level.2) : shut placed level x = shut placed level y := by
  simp only [shut, named_congr same, same]

theorem isOpen_iff {levels : List (Nat × Nat)} :
    isOpen levels placed c ↔ ∀ level ∈ levels, level.2 ∣ c.modulus → ¬ shut placed level c.residue := by
  simp only [isOpen, List.all_eq_true, Nat.dvd_iff_mod_eq_zero]
  grind

theorem isOpen_congr {levels : List (Nat × Nat)} (h : isOpen levels placed c) (holds : c.holds x) :
    isOpen levels placed ⟨x, c.modulus⟩ := isOpen_iff.2 fun level listed divides => by
  rw [shut_congr (mod_eq_of_dvd (b := c.modulus) divides (Class.holds_iff.1 holds))]
  exact isOpen_iff.1 h level listed divides

theorem mem_levels : level ∈ levels grid ↔ ∃ x ∈ grid, ∃ j < x.2, (x.1 ^ j, x.1 ^ (j + 1)) = level := by
  simp only [levels, List.mem_flatMap, List.mem_map, List.mem_range]

theorem dvd_of_mem_levels (h : level ∈ levels grid) : level.2 ∣ grid.value := by
  obtain ⟨x, listed, j, low, rfl⟩ := mem_levels.1 h
  exact Nat.dvd_trans (Nat.pow_dvd_pow _ low) (Factors.pow_dvd_value listed)

theorem add_mod_cancel (k : Nat) : (x + k) % d = (y + k) % d ↔ x % d = y % d := by
  have ordered {x y} (le : x ≤ y) : (x + k) % d = (y + k) % d ↔ x % d = y % d := by
    rw [mod_eq_mod_iff_dvd le, mod_eq_mod_iff_dvd (Nat.add_le_add_right le k), Nat.add_sub_add_right]
  have := @ordered x y
  have := @ordered y x
  omega

theorem add_mod_of_dvd {k : Nat} (h : d ∣ k) : (x + k) % d = x % d := by
  obtain ⟨k, rfl⟩ := h
  exact Nat.add_mul_mod_self_left ..

/-- A node that is shut can be swapped with the sibling before it. -/
theorem exists_swap (valid : grid.Valid) (pos : 0 < n) (within : grid.value ∣ n) (listed : level ∈ levels grid)
    (closed : shut placed level x) : ∃ s : Swap n placed, s.q = level.2 ∧ s.later = x % level.2 := by
  have divides := Nat.dvd_trans (dvd_of_mem_levels listed) within
  obtain ⟨⟨p, e⟩, member, j, -, rfl⟩ := mem_levels.1 listed
  have prime : IsPrime p := (valid.2 _ member).1
  obtain ⟨top, m, rfl, free⟩ := exists_pow_mul prime.two_le pos
  simp only [shut, Bool.and_eq_true, decide_eq_true_eq, Bool.not_eq_true'] at closed divides ⊢
  have step : 0 < p ^ j := Nat.pow_pos prime.pos
  have small := Nat.mod_lt x (Nat.pow_pos (n := j + 1) prime.pos)
  have coarse : p ^ j ∣ p ^ (j + 1) := Nat.pow_dvd_pow p (Nat.le_succ j)
  obtain ⟨shift, -, down, others⟩ := exists_crt ((prime.coprime free).pow_left (j + 1))
    (Nat.pow_pos prime.pos) (Nat.pos_of_mul_pos_left pos) (p ^ (j + 1) - p ^ j) 0
  have earlier : (x % p ^ (j + 1) - p ^ j) % p ^ (j + 1) = x % p ^ (j + 1) - p ^ j := Nat.mod_eq_of_lt (by omega)
  refine ⟨⟨p ^ (j + 1), x % p ^ (j + 1), x % p ^ (j + 1) - p ^ j, shift, divides, by omega, small, ?_, ?_, ?_⟩,
    rfl, rfl⟩
  · rw [← Nat.add_mod_mod, down, Nat.add_mod_mod, ← Nat.add_sub_assoc (by omega), Nat.sub_add_comm closed.1.1,
      Nat.add_mod_right, earlier]
  · intro d divides shallow
    obtain ⟨i, -, k, rest, rfl⟩ := prime.dvd_pow_mul divides
    have low : i ≤ j := Nat.le_of_not_lt fun deep => shallow (Nat.dvd_mul_right_of_dvd (Nat.pow_dvd_pow p deep) k)
    have own : p ^ j ∣ shift := by
      rw [← Nat.dvd_mod_iff coarse, down, Nat.dvd_mod_iff coarse]
      exact Nat.dvd_sub coarse (Nat.dvd_refl _)
    exact (((prime.coprime free).pow_left i).coprime_dvd_right rest).mul_dvd_of_dvd_of_dvd
      (Nat.dvd_trans (Nat.pow_dvd_pow p low) own) (Nat.dvd_trans rest (Nat.dvd_of_mod_eq_zero others))
  · rintro y (same | same)
    · simp [named_congr same, closed.1.2]
    · simp [named_congr (same.trans earlier.symm), closed.2]

namespace Swap

variable (s : Swap n placed)

/-- Moves a class that lies within the later sibling to the earlier one. -/
def lower (c : Class) : Class :=
  ⟨if s.q ∣ c.modulus ∧ c.residue % s.q = s.later then c.residue + s.shift else c.residue, c.modulus⟩

theorem shift_iff : (x + s.shift) % s.q = s.earlier ↔ x % s.q = s.later := by
  rw [← s.leads, add_mod_cancel, Nat.mod_eq_of_lt s.small]

theorem lower_mod (divides : d ∣ n) (shallow : ¬ s.q ∣ d) : (s.lower c).residue % d = c.residue % d := by
  have := add_mod_of_dvd (x := c.residue) (s.fixes d divides shallow)
  grind [lower]

theorem total_lower {classes : List Class} (member : c ∈ classes) (deep : s.q ∣ c.modulus)
    (within : c.residue % s.q = s.later) :
    total (classes.map s.lower) (·.residue % s.q) < total classes (·.residue % s.q) := by
  have each (c : Class) : (s.lower c).residue % s.q ≤ c.residue % s.q := by
    have := s.shift_iff (x := c.residue)
    grind [lower, s.ordered]
  have own : (s.lower c).residue % s.q < c.residue % s.q := by
    simpa [lower, deep, within, s.shift_iff.2 within] using s.ordered
  obtain ⟨before, after, rfl⟩ := List.append_of_mem member
  have := total_le_total (l := before) fun c _ => each c
  have := total_le_total (l := after) fun c _ => each c
  simp only [total_map, total_append, total_cons]
  omega

end Swap

/-- Level by level, swaps make all the classes of a list open. -/
theorem exists_open (valid : grid.Valid) (pos : 0 < n) (within : grid.value ∣ n) {P : List Class → Prop}
    (step : ∀ (s : Swap n placed) classes, P classes → P (classes.map s.lower)) {classes : List Class}
    (start : P classes) : ∃ classes, P classes ∧ ∀ c ∈ classes, isOpen (levels grid) placed c := by
  let OpenBelow q (classes : List Class) := ∀ c ∈ classes, ∀ level ∈ levels grid,
    level.2 < q → level.2 ∣ c.modulus → ¬ shut placed level c.residue
  have divides {level} (h : level ∈ levels grid) := Nat.dvd_trans (dvd_of_mem_levels h) within
  have next q size : ∀ classes, total classes (·.residue % q) = size → P classes → OpenBelow q classes →
      ∃ classes, P classes ∧ OpenBelow (q + 1) classes := by
    induction size using Nat.strongRecOn with
    | _ size ih =>
      rintro classes rfl holds below
      by_cases done : OpenBelow (q + 1) classes
      · exact ⟨classes, holds, done⟩
      simp only [OpenBelow, Classical.not_forall, Classical.not_not] at done
      obtain ⟨c, member, level, listed, low, deep, closed⟩ := done
      obtain ⟨s, same, later⟩ := exists_swap valid pos within listed closed
      obtain rfl : s.q = q := by have := below c member level listed; grind
      refine ih _ (s.total_lower member (same ▸ deep) (by rw [later, same])) _ rfl (step s _ holds)
        (List.forall_mem_map.2 fun c member level listed low deep => ?_)
      rw [shut_congr (s.lower_mod (divides listed)
        (Nat.not_dvd_of_pos_of_lt (Nat.pos_of_dvd_of_pos (divides listed) pos) low))]
      exact below c member level listed low deep
  have all q : ∃ classes, P classes ∧ OpenBelow q classes := by
    induction q with
    | zero => exact ⟨classes, start, by simp [OpenBelow]⟩
    | succ q ih => exact ih.elim fun classes h => next q _ classes rfl h.1 h.2
  obtain ⟨classes, holds, below⟩ := all (n + 1)
  exact ⟨classes, holds, fun c member => isOpen_iff.2 fun level listed =>
    below c member level listed (Nat.lt_succ_of_le (Nat.le_of_dvd pos (divides listed)))⟩

end Coverlab.Stems
