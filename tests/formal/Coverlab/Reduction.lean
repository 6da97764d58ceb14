import Coverlab.PrimeLemma

/-!
# The reduction

With `t` copies, the powers of the prime `t + 1` can miss just one residue, and no fewer.
So `(t, (t + 1) ^ e * b)` comes down to `(t * (e + 1), b)`.
-/

namespace Coverlab

def reduceFrom (t : Nat) : Factors → Instance
  | [] => .plain t []
  | (p, e) :: rest => if p = t + 1 then reduceFrom (t * (e + 1)) rest else .plain t ((p, e) :: rest)

/-- The instance of a number. -/
def reduce (f : Factors) : Instance := reduceFrom 1 f

/-- The number itself as an instance. -/
def unreduced (least : Nat) (f : Factors) : Instance := { factors := f, copies := 1, least }

/-- Whether the instance of a number has a prime `p ≤ t`. -/
def Factors.easy (f : Factors) : Bool :=
  let inst := reduce f
  inst.factors.any (·.1 ≤ inst.copies)

variable {f : Factors} {b v t p e x least spare : Nat}

theorem reduceFrom_plain : reduceFrom t f = .plain (reduceFrom t f).copies (reduceFrom t f).factors := by
  fun_induction reduceFrom t f <;> first | assumption | rfl

theorem reduceFrom_valid (valid : f.Valid) (pos : 0 < t) : (reduceFrom t f).Valid := by
  fun_induction reduceFrom t f with
  | case1 | case3 => exact ⟨valid, Nat.le_refl 2, pos⟩
  | case2 t e rest ih => exact ih valid.tail (Nat.mul_pos pos (Nat.succ_pos e))

theorem reduceFrom_dvd : (reduceFrom t f).factors.value ∣ f.value := by
  fun_induction reduceFrom t f with
  | case1 | case3 => exact Nat.dvd_refl _
  | case2 t e rest ih => exact Nat.dvd_mul_left_of_dvd ih _

theorem reduce_plain : reduce f = .plain (reduce f).copies (reduce f).factors := reduceFrom_plain

theorem reduce_valid (valid : f.Valid) : (reduce f).Valid := reduceFrom_valid valid Nat.one_pos

theorem Instance.solvable_plain : (plain t f).Solvable ↔ Solvable f.value (copiesFrom 2 t) 0 := Iff.rfl

/-- **Reduction**, one way: the instance misses no more than a system. It may carry more primes, in `v`. -/
theorem reduction (valid : f.Valid) (pos : 0 < v) (coprime : Nat.Coprime f.value v)
    (h : Solvable (f.value * v) (copiesFrom 2 t) spare) :
    Solvable ((reduceFrom t f).factors.value * v) (copiesFrom 2 (reduceFrom t f).copies) spare := by
  fun_induction reduceFrom t f with
  | case1 | case3 => exact h
  | case2 t e rest ih =>
    have first : Factors.Valid [(t + 1, e)] := valid.sublist (by simp)
    have hole : ¬ Coverable (Factors.value [(t + 1, e)]) (copiesFrom 2 t) := fun cover =>
      Nat.not_le.2 (power_light (Nat.lt_succ_self t))
        (by simpa only [barred_two] using reciprocals first.primes first.value_pos cover)
    refine ih valid.tail coprime.coprime_mul_left ?_
    simpa using within_hole first (Nat.mul_pos valid.tail.value_pos pos)
      (by simpa using valid.coprime.mul_right coprime.coprime_mul_right) hole (by simpa [Nat.mul_assoc] using h)

/-- A number that `p ^ e` does not divide has a lowest digit that is not 0. -/
theorem lowest_digit (pos : 0 < p) (h : x % p ^ e ≠ 0) :
    ∃ j < e, ∃ i, i + 1 < p ∧ x % p ^ (j + 1) = p ^ j * (i + 1) := by
  induction e with
  | zero => simp [Nat.mod_one] at h
  | succ e ih =>
    by_cases low : x % p ^ e = 0
    · rw [Nat.mod_pow_succ, low, Nat.zero_add] at h
      obtain ⟨i, digit⟩ := Nat.exists_eq_add_one_of_ne_zero (Nat.ne_zero_of_mul_ne_zero_right h)
      exact ⟨e, by omega, i, digit ▸ Nat.mod_lt _ pos, by rw [Nat.mod_pow_succ, low, digit, Nat.zero_add]⟩
    · exact (ih low).imp fun j h => ⟨by omega, h.2⟩

/-- The powers of `t + 1` cover all but the multiples of the highest, and the instance covers those. -/
theorem Coverable.lift (prime : IsPrime (t + 1)) (free : ¬ t + 1 ∣ b)
    (h : Coverable b (copiesFrom 2 (t * (e + 1)))) : Coverable ((t + 1) ^ e * b) (copiesFrom 2 t) := by
  obtain ⟨inner, all⟩ := h
  have ht : 0 < t := by have := prime.two_le; omega
  have both (j m y : Nat) : ∃ z, ¬ t + 1 ∣ m → z % (t + 1) ^ j = 0 ∧ z % m = y % m := by
    by_cases has : t + 1 ∣ m
    · exact ⟨0, by simp [has]⟩
    obtain ⟨z, _, hz⟩ := exists_crt ((prime.coprime has).pow_left j) (Nat.pow_pos prime.pos)
      (Nat.pos_of_ne_zero fun zero => by simp [zero] at has) 0 y
    exact ⟨z, fun _ => by simpa using hz⟩
  obtain ⟨r, table⟩ := prime.exists_table fun j m i =>
    if m = 1 then (t + 1) ^ (j - 1) * (i + 1) else (both j m (inner m (t * j + i))).choose
  refine ⟨r, fun x => ?_⟩
  by_cases multiple : x % (t + 1) ^ e = 0
  · obtain ⟨m, divides, k, hk, holds⟩ := all x
    obtain ⟨proper, hk⟩ := lt_copiesFrom.1 hk
    have hm : ¬ t + 1 ∣ m := fun has => free (Nat.dvd_trans has divides)
    have power : (t + 1) ^ (k / t) ∣ (t + 1) ^ e := Nat.pow_dvd_pow _ (Nat.le_of_lt_succ (Nat.div_lt_of_lt_mul hk))
    refine ⟨_, Nat.mul_dvd_mul power divides, k % t, lt_copiesFrom.2 ⟨?_, Nat.mod_lt k ht⟩, ?_⟩
    · exact Nat.le_trans proper (Nat.le_mul_of_pos_left m (Nat.pow_pos prime.pos))
    · have spec := (both (k / t) m (inner m (t * (k / t) + k % t))).choose_spec hm
      simp only [table _ _ hm, if_neg (show m ≠ 1 by omega)]
      rw [mod_mul_eq_iff ((prime.coprime hm).pow_left _), spec.1, spec.2, Nat.div_add_mod]
      exact ⟨mod_eq_of_dvd (y := 0) power multiple, holds⟩
  · obtain ⟨j, hj, i, hi, digit⟩ := lowest_digit prime.pos multiple
    refine ⟨(t + 1) ^ (j + 1) * 1, Nat.mul_dvd_mul (Nat.pow_dvd_pow _ hj) (Nat.one_dvd b), i, ?_, ?_⟩
    · exact lt_copiesFrom.2 ⟨Nat.mul_one _ ▸ Nat.one_lt_pow (by omega) prime.two_le, by omega⟩
    · rw [table _ _ prime.not_dvd_one]
      simp [← digit]

/-- **Reduction**, the other way: a cover of the instance gives a system. -/
theorem reduction_converse (valid : f.Valid) (h : (reduceFrom t f).Solvable) :
    Coverable f.value (copiesFrom 2 t) := by
  fun_induction reduceFrom t f with
  | case1 | case3 => exact (solvable_zero valid.value_pos).1 h
  | case2 t e rest ih => exact (ih valid.tail h).lift valid.prime valid.not_dvd

theorem coveringNumber_iff_reduce (valid : f.Valid) : CoveringNumber 2 f.value ↔ (reduce f).Solvable := by
  refine ⟨fun h => ?_, fun h => (coveringNumber_iff_coverable valid.value_pos).2 (reduction_converse valid h)⟩
  rw [reduce_plain, Instance.solvable_plain, ← Nat.mul_one (Factors.value _)]
  exact reduction valid Nat.one_pos (by simp) (by simpa using (coveringNumber_iff.1 h).2)

theorem coveringNumber_iff_unreduced (valid : f.Valid) :
    CoveringNumber least f.value ↔ (unreduced least f).Solvable :=
  coveringNumber_iff.trans (and_iff_right valid.value_pos)

theorem unreduced_valid (valid : f.Valid) (two : 2 ≤ least) : (unreduced least f).Valid :=
  ⟨valid, two, Nat.one_pos⟩

/-- The copies of a prime `p ≤ t` cover by themselves. -/
theorem easy_sound (easy : f.easy) (valid : f.Valid) : CoveringNumber 2 f.value := by
  obtain ⟨x, hx, small⟩ := List.any_eq_true.1 easy
  have left := (reduce_valid valid).factors
  have prime := left.primes x hx
  rw [coveringNumber_iff_reduce valid, reduce_plain, Instance.solvable_plain, solvable_zero left.value_pos]
  refine ⟨fun _ i => i, fun y => ⟨x.1, (left.prime_dvd prime).2 ⟨x.2, hx⟩, y % x.1, ?_, by simp⟩⟩
  exact lt_copiesFrom.2 ⟨prime.two_le, Nat.lt_of_lt_of_le (Nat.mod_lt y prime.pos) (by simpa using small)⟩

end Coverlab
