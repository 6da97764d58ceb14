import Coverlab.Profiles.Heights

/-!
# Profiles

The manual bounds every admissible function of a load. The proofs need only the excesses, so a profile
here is a function: `bound m u` bounds the excess over `u` of the load of `m` test classes for each
divisor. A grain weighs `2 ^ -60` over the product of the rooms.
-/

namespace Coverlab.Profiles

/-- The grains lie as a profile says, and none is covered by the system. -/
structure Sand (b mass rooms : Nat) (bound : Nat → Nat → Nat) (system : List Class) (grains : List Nat) :
    Prop where
  length : grains.length = mass * rooms
  uncovered : ∀ x ∈ grains, load system x = 0
  spread : Spread grains b one
  excess : ∀ m u tests, Within b m tests → total grains (load tests · - u) ≤ rooms * bound m u

/-- Every system for `(t, b)` that starts with the placed classes leaves such grains. -/
def HasProfile (t b mass rooms : Nat) (bound : Nat → Nat → Nat) (placed : List Class := []) : Prop :=
  ∀ system, Within b t system → (∀ c ∈ system, c.modulus ≠ 1) → placed <+: system →
    ∃ grains, Sand b mass rooms bound system grains

/-- Throw away the grains that are covered, and any more than are wanted. -/
theorem exists_uncovered {wanted : Nat} {system : List Class} {all : List Nat}
    (enough : wanted ≤ all.length - total all (load system)) :
    ∃ grains : List Nat, grains.Sublist all ∧ grains.length = wanted ∧ ∀ x ∈ grains, load system x = 0 := by
  let uncovered := all.filter (load system · == 0)
  have parts : all.length * 1 ≤ uncovered.length + total all (load system) := by
    rw [← List.countP_eq_length_filter, countP_eq_total, ← total_add, ← total_const]
    exact total_le_total fun x _ => by cases load system x <;> simp
  exact ⟨uncovered.take wanted, (List.take_sublist ..).trans List.filter_sublist, List.length_take_of_le (by omega),
    fun x hx => beq_iff_eq.1 (List.mem_filter.1 (List.mem_of_mem_take hx)).2⟩

theorem exists_sand {b mass rooms : Nat} {bound : Nat → Nat → Nat} {system : List Class} {all : List Nat}
    (enough : mass * rooms ≤ all.length - total all (load system)) (spread : Spread all b one)
    (excess : ∀ m u tests, Within b m tests → total all (load tests · - u) ≤ rooms * bound m u) :
    ∃ grains, Sand b mass rooms bound system grains :=
  let ⟨grains, sub, length, uncovered⟩ := exists_uncovered enough
  ⟨grains, length, uncovered, spread.sublist sub,
    fun m u tests within => Nat.le_trans (total_sublist sub) (excess m u tests within)⟩

/-- For `b = 1`, all the sand has the load 1. -/
theorem hasProfile_one (t : Nat) : HasProfile t 1 one 1 fun m u => one * (m - u) := by
  refine fun system within proper _ => ⟨List.replicate one 0, ?_⟩
  have length : (List.replicate one 0).length = one := List.length_replicate
  generalize List.replicate one 0 = grains at length
  refine ⟨by simpa, fun x _ => ?_, .of_length (Nat.le_of_eq length), fun m u tests within => ?_⟩
  · exact List.countP_eq_zero.2 fun c hc _ => proper c hc (Nat.dvd_one.1 (within.1 c hc))
  · have few x : load tests x ≤ m :=
      Nat.le_trans (List.countP_mono_left fun c hc _ => by simpa using within.1 c hc) (within.2 1)
    refine Nat.le_trans (total_le_total fun x _ => Nat.sub_le_sub_right (few x) u) ?_
    simp [length]

end Coverlab.Profiles
