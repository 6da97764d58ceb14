import Coverlab.Profiles.Extension
import Coverlab.Profiles.Trimming

/-!
# A profile as a short list of excesses

A plan reads only `E(u)`, and the new `E(u)` needs no old one past `u`. So the first few of `E(0), E(1), …`
can stand for all the weights. There is nothing to sort, and the kernel can do the arithmetic by itself.
-/

namespace Coverlab.Profiles

/-- Entry `u` of a list, or its last entry if it is too short. -/
def entry : List Nat → Nat → Nat
  | [], _ => 0
  | [last], _ => last
  | first :: _ :: _, 0 => first
  | _ :: next :: rest, u + 1 => entry (next :: rest) u

/-- `m * E(u / m)`, on the straight line between two entries. -/
@[inline] def between (excess : Nat → Nat) (m u : Nat) : Nat :=
  (m - u % m) * excess (u / m) + u % m * excess (u / m + 1)

/-- `excess u, …, excess (u + more)`, each cut down to the next one plus the mass. -/
@[specialize] def trimmed (excess : Nat → Nat) (mass u : Nat) : (more : Nat) → List Nat
  | 0 => [excess u]
  | more + 1 =>
    let later := trimmed excess mass (u + 1) more
    min (excess u) (entry later 0 + mass) :: later

structure Excesses where
  mass : Nat
  list : List Nat

def Excesses.start : Excesses := { mass := one, list := [one, 0] }

/-- The excesses of `(1, b * p ^ e)` up to `E(last)`, from those of `(1, b)` and a plan. -/
def Excesses.extend (old : Excesses) (last p e allowance singly : Nat) : Option Excesses :=
  let runs := runs e singly
  let caps := caps p allowance one runs
  let mass := old.mass - divUp (entry old.list allowance * caps.sum) one
  if singly ≤ e && runs.all (0 < room p allowance ·) && 0 < mass then
    let layers := layers 1 one caps
    let excess u := divUp (total layers fun l => l.2 * between (entry old.list) l.1 u) one
    some { mass, list := trimmed excess mass 0 last }
  else none

/-- The excesses are those of a profile of `(t, b)`, with some mass. -/
def Excesses.Holds (profile : Excesses) (t b : Nat) (placed : List Class := []) : Prop :=
  ∃ rooms, 0 < profile.mass * rooms ∧ HasProfile t b profile.mass rooms (between (entry profile.list)) placed

variable {t b mass m u : Nat} {excess : Nat → Nat} {placed : List Class}

theorem between_mul (l : Nat) : between excess (l * m) (m * u) = m * between excess l u := by
  obtain rfl | pos := m.eq_zero_or_pos
  · simp [between]
  · rw [between, between, Nat.mul_comm l, Nat.mul_mod_mul_left, Nat.mul_div_mul_left _ _ pos, ← Nat.mul_sub]
    grind

theorem between_one : between excess 1 u = excess u := by simp [between, Nat.mod_one]

/-- The excess over `u` is a convex function of `u`. -/
theorem excess_convex (load low r s : Nat) :
    (s + r) * (load - (low + r)) ≤ s * (load - low) + r * (load - (low + (s + r))) := by
  by_cases above : low + r ≤ load
  · obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le above
    have := Nat.mul_le_mul_left r (show k ≤ s + (low + r + k - (low + (s + r))) by omega)
    rw [show low + r + k - (low + r) = k by omega, show low + r + k - low = r + k by omega]
    grind
  · simp [show load - (low + r) = 0 by omega]

/-- So bounds at the multiples of `m` give bounds between them. -/
theorem HasProfile.interpolate {rooms : Nat} {bound : Nat → Nat → Nat} (h : HasProfile t b mass rooms bound placed)
    (knots : ∀ m q, 0 < m → bound m (m * q) ≤ m * excess q) :
    HasProfile t b mass rooms (between excess) placed := fun system within proper starts => by
  obtain ⟨grains, sand⟩ := h system within proper starts
  refine ⟨grains, { sand with excess := fun m u tests within => ?_ }⟩
  obtain rfl | pos := m.eq_zero_or_pos
  · simp [within.eq_nil, load]
  have knot q := Nat.le_trans (sand.excess m (m * q) tests within) (Nat.mul_le_mul_left _ (knots m q pos))
  have convex := total_le_total (l := grains) fun x _ => excess_convex (load tests x) (m * (u / m)) (u % m) (m - u % m)
  rw [Nat.sub_add_cancel (Nat.le_of_lt (Nat.mod_lt u pos)), Nat.div_add_mod, ← Nat.mul_succ, total_add,
    ← mul_total, ← mul_total, ← mul_total] at convex
  refine Nat.le_of_mul_le_mul_left (Nat.le_trans convex ?_) pos
  refine Nat.le_trans (Nat.add_le_add (Nat.mul_le_mul_left _ (knot _)) (Nat.mul_le_mul_left _ (knot _))) ?_
  rw [between]
  grind

/-- Each trimmed entry pays for the excess over some `v`, and for all the mass up to `v`. -/
theorem exists_level_trimmed (excess : Nat → Nat) (more u i : Nat) :
    ∃ v, excess v + mass * (v - (u + i)) ≤ entry (trimmed excess mass u more) i := by
  induction more generalizing u i with
  | zero => exact ⟨u, by simp [trimmed, entry]⟩
  | succ more ih =>
    obtain ⟨next, rest, later⟩ : ∃ next rest, trimmed excess mass (u + 1) more = next :: rest := by
      cases more <;> simp [trimmed]
    have ih := ih (u + 1)
    simp only [trimmed, later] at ih ⊢
    cases i with
    | succ i => simpa [entry, Nat.add_assoc, Nat.add_comm 1] using ih i
    | zero =>
      obtain ⟨v, paid⟩ := ih 0
      rw [entry, Nat.min_def]
      split
      · exact ⟨u, by simp⟩
      · have := Nat.mul_le_mul_left mass (show v - (u + 0) ≤ v - (u + 1 + 0) + 1 by omega)
        rw [Nat.mul_succ] at this
        exact ⟨v, by omega⟩

/-- The trimming lemma, for a list. -/
theorem HasProfile.trim_entries {rooms : Nat} {bound : Nat → Nat → Nat}
    (h : HasProfile t b mass rooms bound placed) (knots : ∀ m q, bound m (m * q) ≤ m * excess q) (last : Nat) :
    HasProfile t b mass rooms (between (entry (trimmed excess mass 0 last))) placed := by
  obtain ⟨level, paid⟩ := Classical.axiomOfChoice (exists_level_trimmed (mass := mass) excess last 0)
  refine (h.trimming fun m u => ⟨m * level (u / m), Nat.le_refl _⟩).interpolate fun m q pos => ?_
  have := knots m (level q)
  have := Nat.mul_le_mul_left m (paid q)
  rw [Nat.zero_add, Nat.mul_add] at this
  rw [Nat.mul_div_cancel_left q pos, ← Nat.mul_sub, Nat.mul_left_comm]
  omega

theorem divUp_mul_le (m a : Nat) (pos : 0 < b) : divUp (m * a) b ≤ m * divUp a b := by
  have := Nat.mul_le_mul_left m (le_divUp_mul a pos)
  rw [divUp, Nat.div_le_iff_le_mul_add_pred pos, Nat.mul_comm b, Nat.mul_assoc]
  omega

theorem Excesses.start_holds : Excesses.start.Holds 1 1 := by
  refine ⟨1, by simpa [start] using one_pos, (hasProfile_one 1).interpolate fun m q _ => ?_⟩
  cases q <;> simp [start, entry, Nat.mul_comm one, Nat.mul_succ, Nat.sub_eq_zero_of_le]

theorem rooms_pos {p free : Nat} {runs : List Nat} (roomy : ∀ k ∈ runs, 0 < room p free k) :
    0 < rooms p free runs := by
  induction runs <;> simp_all [rooms]

theorem Excesses.Holds.extend {old new : Excesses} {last p e allowance singly : Nat} (h : old.Holds 1 b)
    (pos : 0 < b) (prime : IsPrime p) (coprime : Nat.Coprime b (p ^ e))
    (step : old.extend last p e allowance singly = some new) : new.Holds 1 (b * p ^ e) := by
  simp only [Excesses.extend, Option.ite_none_right_eq_some, Option.some.injEq, Bool.and_eq_true,
    decide_eq_true_eq, List.all_eq_true] at step
  obtain ⟨⟨⟨short, roomy⟩, kept⟩, rfl⟩ := step
  obtain ⟨oldRooms, some, sand⟩ := h
  refine ⟨_, Nat.mul_pos kept (Nat.mul_pos (Nat.pos_of_mul_pos_left some) (rooms_pos roomy)), ?_⟩
  let stacked m u := total (layers 1 one (caps p allowance one (runs e singly))) fun l =>
    l.2 * between (entry old.list) (l.1 * m) u
  have extended := sand.extension_in_integers (next := fun m u => divUp (stacked m u) one) pos prime coprime
    short roomy fun m u => Nat.mul_comm one _ ▸ le_divUp_mul _ one_pos
  rw [between_one] at extended
  refine extended.trim_entries (fun m q => ?_) last
  simp only [stacked, between_mul, Nat.mul_left_comm _ m, ← mul_total]
  exact divUp_mul_le _ _ one_pos

end Coverlab.Profiles
