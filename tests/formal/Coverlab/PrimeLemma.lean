import Coverlab.Reciprocals

/-!
# The prime lemma

Inside a hole modulo `a`, each divisor of `v` comes with `τ(a)` moduli. If those cannot fill it, `v` is struck.
-/

namespace Coverlab

/-- A prime power that can be struck: the one with the largest prime. -/
def Factors.idle (f : Factors) : Option (Nat × Nat) :=
  let tau := f.tau
  f.reverse.find? fun (p, e) => tau < p * (e + 1)

/-- Strikes prime powers until there is none to strike. -/
def Factors.strike (f : Factors) : (fuel : Nat) → Factors
  | 0 => f
  | fuel + 1 => match f.idle with
    | none => f
    | some x => strike (f.erase x) fuel

variable {a f v : Factors} {b t p e least spare : Nat} {x : Nat × Nat}

/-- If the divisors of `a` must leave a hole, then a system acts in it as one with `τ(a)` times the copies. -/
theorem within_hole (valid : a.Valid) (pos : 0 < b) (coprime : Nat.Coprime a.value b)
    (hole : ¬ Coverable a.value (copiesFrom least t)) (h : Solvable (a.value * b) (copiesFrom least t) spare) :
    Solvable b (copiesFrom 2 (t * a.tau)) spare := by
  have ha := valid.value_pos
  obtain ⟨r, few⟩ := (solvable_iff (Nat.mul_pos ha pos)).1 h
  obtain ⟨y, missing⟩ := Classical.not_forall.1 (not_exists.1 hole r)
  let inner d i := r (a.divisors.getD (i / t) 0 * d) (i % t)
  have acts (x : Nat) (over : x % a.value = y % a.value) :
      Hit (a.value * b) (copiesFrom least t) r x → Hit b (copiesFrom 2 (t * a.tau)) inner (x % b) := by
    intro ⟨m, divides, i, hi, holds⟩
    obtain ⟨c, d, hc, hd, rfl⟩ := Nat.dvd_mul.1 divides
    have proper : d ≠ 1 := fun unit => missing (Hit.congr ⟨c * d, by simpa [unit], i, hi, holds⟩ over)
    have := Nat.pos_of_dvd_of_pos hd pos
    obtain ⟨k, hk, place⟩ := List.getElem_of_mem (valid.mem_divisors.2 hc)
    have copy := (lt_copiesFrom.1 hi).2
    have bound : t * (k + 1) ≤ t * a.tau := Nat.mul_le_mul_left t (Factors.length_divisors ▸ hk)
    refine ⟨d, hd, i + t * k, lt_copiesFrom.2 ⟨by omega, by grind⟩, ?_⟩
    have same : inner d (i + t * k) = r (c * d) i := by
      simp [inner, Nat.add_mul_div_left _ _ (show 0 < t by omega), Nat.div_eq_of_lt copy,
        Nat.mod_eq_of_lt copy, List.getElem?_eq_getElem hk, place]
    rw [same, Nat.mod_mod_of_dvd x hd]
    exact mod_eq_of_dvd (Nat.dvd_mul_left d c) holds
  refine (solvable_iff pos).2 ⟨inner, Nat.le_trans ?_ few⟩
  refine Nat.le_trans ?_ (howMany_mono
    (P := fun x => x % a.value = y % a.value ∧ ¬ Hit b (copiesFrom 2 (t * a.tau)) inner (x % b))
    fun x h => mt (acts x h.1) h.2)
  classical
  rw [howMany_eq, howMany_eq, sum_crt coprime fun u w =>
    if u = y % a.value ∧ ¬ Hit b (copiesFrom 2 (t * a.tau)) inner w then 1 else 0]
  exact Nat.le_trans (by simp) (le_sum (Nat.mod_lt y ha))

/-- **Prime lemma.** The condition is `τ(a) η(v) < 1`. -/
theorem prime_lemma (ha : a.Valid) (hv : v.Valid) (coprime : Nat.Coprime a.value v.value)
    (light : a.tau * v.sigma < v.value + a.tau * v.value) (h : CoveringNumber least (a.value * v.value)) :
    CoveringNumber least a.value := by
  refine (coveringNumber_iff_coverable ha.value_pos).2 (Classical.not_not.1 fun hole => ?_)
  have inner := within_hole ha hv.value_pos coprime hole (coveringNumber_iff.1 h).2
  have := reciprocals hv.primes hv.value_pos ((solvable_zero hv.value_pos).1 inner)
  rw [barred_two, Nat.one_mul] at this
  omega

/-- Fewer than `p` copies of each power of `p` are too light. -/
theorem power_light (less : t < p) :
    t * Factors.sigma [(p, e)] < Factors.value [(p, e)] + t * Factors.value [(p, e)] := by
  simpa [Factors.sigma, geometric_succ, Nat.mul_add] using geometric_mul_lt less

theorem strike_prime (a b : Factors) (valid : (a ++ (p, e) :: b).Valid) (large : (a ++ b).tau < p)
    (h : CoveringNumber least (a ++ (p, e) :: b).value) : CoveringNumber least (a ++ b).value := by
  refine prime_lemma (v := [(p, e)]) (valid.sublist (by simp)) (valid.sublist (by simp)) ?_ (power_light large) ?_
  · have before := valid.coprime_append.coprime_mul_right_right
    have after := (Factors.valid_append.1 valid).2.1.coprime
    simpa using before.mul_left after.symm
  · simpa [Nat.mul_assoc, Nat.mul_comm (p ^ e)] using h

theorem Factors.idle_splits (idle : f.idle = some x) :
    ∃ a b : Factors, f = a ++ x :: b ∧ f.erase x = a ++ b ∧ (a ++ b).tau < x.1 := by
  obtain ⟨a, b, _, rfl, erased⟩ := List.exists_erase_eq (List.mem_reverse.1 (List.mem_of_find?_eq_some idle))
  refine ⟨a, b, rfl, erased, Nat.lt_of_mul_lt_mul_right (a := x.2 + 1) ?_⟩
  simpa [tau, Nat.mul_assoc, Nat.mul_comm (x.2 + 1)] using List.find?_some idle

theorem idle_sound (idle : f.idle = some x) (valid : f.Valid) (h : CoveringNumber least f.value) :
    ∃ d, d ∣ f.value ∧ d ≠ f.value ∧ CoveringNumber least d := by
  obtain ⟨a, b, rfl, _, large⟩ := Factors.idle_splits idle
  have struck := strike_prime a b valid large h
  have product : (a ++ x :: b).value = (a ++ b).value * x.1 ^ x.2 := by
    simp [Factors.value, Nat.mul_assoc, Nat.mul_comm (x.1 ^ x.2)]
  have ⟨prime, pos⟩ := valid.2 x (by simp)
  have smaller := (Nat.lt_mul_iff_one_lt_right struck.1).2 (Nat.one_lt_pow (Nat.ne_of_gt pos) prime.two_le)
  exact ⟨_, ⟨_, product⟩, by omega, struck⟩

theorem strike_sound (fuel : Nat) (valid : f.Valid) (h : CoveringNumber least f.value) :
    (f.strike fuel).Valid ∧ CoveringNumber least (f.strike fuel).value := by
  fun_induction Factors.strike f fuel with
  | case1 | case2 => exact ⟨valid, h⟩
  | case3 f fuel x idle ih =>
    obtain ⟨a, b, rfl, erased, large⟩ := Factors.idle_splits idle
    exact ih (valid.sublist List.erase_sublist) (erased ▸ strike_prime a b valid large h)

end Coverlab
