import Coverlab.Profiles.Excesses
import Coverlab.Stems.Shares

/-!
# Outlasting a tail

The extension theorem for a list of excesses, with all the digits of a prime in one run, at any exponent.
-/

namespace Coverlab.Stems

open Profiles

/-- The last excess that is kept. -/
def lastExcess : Nat := 32

/-- The profile of `(t, b * p ^ e)` from that of `(t, b)` and an allowance, if some mass is kept. -/
def extend (old : Excesses) (t p e allowance : Nat) : Option Excesses :=
  let table := old.list.toArray
  let excess u := table.getD (min u (table.size - 1)) 0
  let (above, below) := share p e
  let room := below - t * allowance * above
  let mass := old.mass - divUp (t * excess allowance * above) room
  let cap j := divUp (unit * below) (room * p ^ j)
  if allowance ≤ lastExcess ∧ 0 < room ∧ 0 < mass ∧ cap 1 ≤ unit then
    let layers := layers 1 unit ((List.range (min e 4)).map fun i => cap (i + 1))
    -- Each class of a later height adds at most its own mass to an excess.
    let later := (if 4 < e then divUp (cap 4) (p - 1) else 0) * excess 0
    let next u := divUp (layers.foldl (fun sum l => sum + l.2 * between excess l.1 u) later) unit
    some { mass, list := trimmed next mass 0 lastExcess }
  else none

/-- Whether some mass is kept after each prime. -/
def outlasts (t : Nat) (profile : Excesses) : Factors → List Nat → Bool
  | [], [] => true
  | (p, e) :: tail, allowance :: allowances => (extend profile t p e allowance).any (outlasts t · tail allowances)
  | _, _ => false

variable {t b p e free : Nat} {placed : List Class} {old new : Excesses}

theorem getD_eq_entry (list : List Nat) (u : Nat) :
    list.toArray.getD (min u (list.toArray.size - 1)) 0 = entry list u := by
  fun_induction entry list u with
  | case4 first next rest u ih => simpa [Nat.add_min_add_right] using ih
  | _ => simp

theorem foldl_eq_total {α : Type} (f : α → Nat) (l : List α) (start : Nat) :
    l.foldl (fun sum x => sum + f x) start = total l f + start := by
  induction l generalizing start <;> grind [total_nil, total_cons]

theorem room_eq : room p free e = p ^ e - free * geometric p e := by
  induction e with
  | zero => rfl
  | succ e ih => rw [room, ih, Nat.sub_mul, Nat.sub_sub, geometric]; congr 1; grind

theorem sum_powers : sum e (fun i => p ^ (e - (i + 1))) = geometric p e := by
  induction e with
  | zero => rfl
  | succ e ih =>
    rw [sum_succ, geometric, ← ih, mul_sum, Nat.sub_self]
    refine congrArg (· + 1) (sum_congr fun i hi => ?_)
    rw [← Nat.pow_succ', show e + 1 - (i + 1) = e - (i + 1) + 1 by omega]

/-- In one run, the heights past `j` hold this many grains. -/
theorem sum_fullest (j : Nat) : sum (e - j) (fun i => fullest p free [e] (j + i)) = geometric p (e - j) := by
  rw [← sum_powers]
  exact sum_congr fun i hi => by rw [fullest, if_pos (by omega), rooms, Nat.mul_one]; congr 1; omega

theorem extend_sound {allowance : Nat} (step : extend old t p (min e 5) allowance = some new)
    (h : old.Holds t b placed) (low : ∀ c ∈ placed, c.modulus ∣ b) (pos : 0 < b) (prime : IsPrime p)
    (coprime : Nat.Coprime b (p ^ e)) : new.Holds t (b * p ^ e) placed := by
  obtain ⟨whole, bound⟩ := share_bound prime.two_le e
  simp only [extend, getD_eq_entry, foldl_eq_total, Option.ite_none_right_eq_some, Option.some.injEq,
    show min (min e 5) 4 = min e 4 by omega, show 4 < min e 5 ↔ 4 < e by omega] at step
  obtain ⟨⟨-, roomy, kept, -⟩, rfl⟩ := step
  obtain ⟨oldRooms, some, sand⟩ := h
  generalize (share p (min e 5)).1 = above at *
  generalize (share p (min e 5)).2 = below at *
  -- The true room is at least the share `left / below` of the fibre.
  have large : (below - t * allowance * above) * p ^ e ≤ rooms p (t * allowance) [e] * below := by
    rw [rooms, rooms, Nat.mul_one, room_eq, Nat.sub_mul, Nat.sub_mul, Nat.mul_comm below,
      Nat.mul_assoc, Nat.mul_assoc (t * allowance)]
    exact Nat.sub_le_sub_left (Nat.mul_le_mul_left _ bound) _
  generalize below - t * allowance * above = left at *
  have capped j (le : j ≤ e) :
      unit * p ^ (e - j) ≤ divUp (unit * below) (left * p ^ j) * rooms p (t * allowance) [e] := by
    have := Nat.mul_le_mul_right (p ^ (e - j))
      (le_divUp_mul (unit * below) (Nat.mul_pos roomy (Nat.pow_pos (n := j) prime.pos)))
    have := Nat.mul_le_mul_left (divUp (unit * below) (left * p ^ j)) large
    rw [← Nat.pow_sub_mul_pow p le] at this
    exact Nat.le_of_mul_le_mul_right (by grind) whole
  let later := if 4 < e then divUp (divUp (unit * below) (left * p ^ 4)) (p - 1) else 0
  have beyond : unit * geometric p (e - min e 4) ≤ later * rooms p (t * allowance) [e] := by
    simp only [later]
    split
    · have many : 0 < p - 1 := by have := prime.two_le; omega
      have := Nat.mul_le_mul_left unit (geometric_mul_le prime.two_le (e - 4))
      have := capped 4 (by omega)
      have := Nat.mul_le_mul_right (rooms p (t * allowance) [e])
        (le_divUp_mul (divUp (unit * below) (left * p ^ 4)) many)
      rw [Nat.min_eq_right (by omega)]
      generalize p - 1 = q at *
      exact Nat.le_of_mul_le_mul_right (by grind) many
    · simp [show e - min e 4 = 0 by omega, geometric]
  have lost : geometric p e * (t * entry old.list allowance) ≤
      divUp (t * entry old.list allowance * above) left * rooms p (t * allowance) [e] := by
    have := Nat.mul_le_mul_left (t * entry old.list allowance) bound
    have := Nat.mul_le_mul_right (p ^ e) (le_divUp_mul (t * entry old.list allowance * above) roomy)
    have := Nat.mul_le_mul_left (divUp (t * entry old.list allowance * above) left) large
    exact Nat.le_of_mul_le_mul_right (by grind) whole
  let caps := (List.range (min e 4)).map fun i => divUp (unit * below) (left * p ^ (i + 1))
  have length : caps.length = min e 4 := by simp [caps]
  let stacked m u := total (layers 1 unit caps) (fun l => l.2 * between (entry old.list) (l.1 * m) u) +
    later * (m * entry old.list 0)
  refine ⟨oldRooms * rooms p (t * allowance) [e], Nat.mul_pos kept (Nat.mul_pos (Nat.pos_of_mul_pos_left some)
    (Nat.pos_of_mul_pos_right (Nat.lt_of_lt_of_le (Nat.mul_pos roomy (Nat.pow_pos prime.pos)) large))), ?_⟩
  refine .trim_entries (bound := fun m u => divUp (stacked m u) unit) ?_ (fun m q => ?_) _
  · refine sand.extension (caps := caps) low pos prime coprime (by simp) unit_pos (by omega)
      (fun i hi => ?_) ?_ fun m u => ?_
    · simpa [caps, fullest, rooms, show i < e by omega] using capped (i + 1) (by omega)
    · have all := sum_fullest (p := p) (e := e) (free := t * allowance) 0
      have own := between_mul (excess := entry old.list) (m := t) (u := allowance) 1
      simp only [Nat.sub_zero, Nat.zero_add, Nat.one_mul, between_one] at all own
      rw [all, own, Nat.sub_mul]
      exact Nat.sub_le_sub_left lost _
    · refine Nat.le_trans ?_ (Nat.mul_le_mul_left _ (le_divUp_mul _ unit_pos))
      rw [sum_fullest, length, Nat.mul_add, ← Nat.mul_assoc _ later, Nat.mul_comm _ later]
      exact Nat.add_le_add_left (Nat.mul_le_mul beyond (by simp [between])) _
  · simp only [stacked, between_mul, Nat.mul_left_comm _ m, ← mul_total, ← Nat.mul_add]
    exact divUp_mul_le _ _ unit_pos

theorem outlasts_sound {tail : Factors} {allowances : List Nat} (accepted : outlasts t old (seen tail) allowances)
    (h : old.Holds t b placed) (low : ∀ c ∈ placed, c.modulus ∣ b) (pos : 0 < b) (valid : tail.Valid)
    (coprime : Nat.Coprime b tail.value) : ∃ last : Excesses, last.Holds t (b * tail.value) placed := by
  induction tail generalizing old allowances b with
  | nil => exact ⟨old, by simpa⟩
  | cons x tail ih =>
    obtain _ | ⟨allowance, allowances⟩ := allowances
    · contradiction
    obtain ⟨next, step, later⟩ := (Option.any_eq_true _ _).1 accepted
    rw [Factors.value, Nat.coprime_mul_iff_right] at coprime
    rw [Factors.value, ← Nat.mul_assoc]
    exact ih later (extend_sound step h low pos valid.prime coprime.1)
      (fun c hc => Nat.dvd_mul_right_of_dvd (low c hc) _) (Nat.mul_pos pos (Nat.pow_pos valid.prime.pos))
      valid.tail (coprime.2.mul_left valid.coprime)

end Coverlab.Stems
