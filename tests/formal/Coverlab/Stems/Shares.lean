import Coverlab.Profiles.Fibre
import Coverlab.Reciprocals

/-!
# Exponents with no end

Four digits of a prime are followed one by one. If there are more, they are taken to have no end. So the
check sees only whether an exponent is 0, 1, 2, 3, 4 or more, and what it proves holds at every such exponent.
-/

namespace Coverlab.Stems

/-- The proofs hold for any positive unit. Hiding its value keeps the kernel from counting up to it. -/
opaque positiveUnit : { unit : Nat // 0 < unit } := ⟨2 ^ 32, by decide⟩

/-- Caps and shares are in units of `2 ^ -32`. -/
def unit : Nat := positiveUnit.1

theorem unit_pos : 0 < unit := positiveUnit.2

/-- What the check sees of some prime powers. -/
def seen (powers : Factors) : Factors := powers.map fun x => (x.1, min x.2 5)

/-- At least `η(p ^ e)`, as a numerator and a denominator. -/
def share (p e : Nat) : Nat × Nat := if 4 < e then (1, p - 1) else (geometric p e, p ^ e)

variable {p : Nat}

theorem geometric_mul_le (two : 2 ≤ p) (e : Nat) : geometric p e * (p - 1) ≤ p ^ e :=
  Nat.mul_comm .. ▸ Nat.le_of_lt (geometric_mul_lt (by omega))

theorem share_bound (two : 2 ≤ p) (e : Nat) :
    0 < (share p (min e 5)).2 ∧ geometric p e * (share p (min e 5)).2 ≤ (share p (min e 5)).1 * p ^ e := by
  rw [share]
  split
  · exact ⟨by omega, by simpa using geometric_mul_le two e⟩
  · rw [Nat.min_eq_left (by omega)]
    exact ⟨Nat.pow_pos (by omega), Nat.le_refl _⟩

end Coverlab.Stems
