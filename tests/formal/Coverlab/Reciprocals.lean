import Coverlab.Numbers

/-!
# Add up the shares

A class modulo `d` holds `n / d` of the residues modulo `n`, so those numbers must sum to at least `n`.
-/

namespace Coverlab

/-- `1 + p + ⋯ + p ^ (e - 1)`. -/
def geometric (p : Nat) : Nat → Nat
  | 0 => 0
  | e + 1 => p * geometric p e + 1

/-- The sum of the divisors. -/
def Factors.sigma : Factors → Nat
  | [] => 1
  | (p, e) :: rest => geometric p (e + 1) * sigma rest

/-- What the divisors of `n` below `least` would hold. -/
def barred (n least : Nat) : Nat := sum least fun d => if d ∣ n then n / d else 0

/-- Whether the shares of the divisors from `least` on sum to less than 1. -/
def Factors.tooFew (f : Factors) (least : Nat) : Bool := f.sigma < f.value + barred f.value least

variable {n p e t least d : Nat} {f g : Factors} {allowed : Nat → Nat}

theorem geometric_succ : geometric p (e + 1) = geometric p e + p ^ e := by
  induction e with
  | zero => simp [geometric]
  | succ e ih => grind [geometric]

theorem geometric_mul_lt (less : t < p) : t * geometric p e < p ^ e := by
  induction e with
  | zero => simp [geometric]
  | succ e ih =>
    have := Nat.mul_le_mul_right (p ^ e) (Nat.succ_le_of_lt less)
    rw [Nat.succ_mul] at this
    rw [geometric_succ, Nat.mul_add, Nat.pow_succ']
    omega

theorem Factors.sigma_append : sigma (f ++ g) = f.sigma * g.sigma := by
  induction f with
  | nil => simp [sigma]
  | cons x f ih => simp [sigma, ih, Nat.mul_assoc]

theorem barred_two : barred n 2 = n := by simp [barred, sum_succ]

/-- A list that holds the place of each term has at least the same sum. -/
theorem sum_le_sum_map {w : Nat → Nat} {list : List Nat} (listed : ∀ x, w x ≠ 0 → x ∈ list) :
    sum n w ≤ (list.map w).sum := by
  have spread (list : List Nat) : sum n (fun x => if x ∈ list then w x else 0) ≤ (list.map w).sum := by
    induction list with
    | nil => simp
    | cons y list ih =>
      have head : sum n (fun x => if x = y then w x else 0) ≤ w y := by
        by_cases hy : y < n
        · exact Nat.le_of_eq (sum_ite_eq hy)
        · exact Nat.le_trans (Nat.le_of_eq (sum_eq_zero.2 (by grind))) (Nat.zero_le _)
      refine Nat.le_trans ?_ (Nat.add_le_add head ih)
      rw [← sum_add]
      exact sum_le_sum (by grind)
  exact Nat.le_trans (sum_le_sum (by grind)) (spread list)

theorem sum_map_mul (c : Nat) (w : Nat → Nat) (list : List Nat) :
    (list.map fun x => c * w x).sum = c * (list.map w).sum := by
  induction list <;> simp [Nat.mul_add, *]

theorem Factors.sum_shares (primes : ∀ x ∈ f, IsPrime x.1) : (f.divisors.map (f.value / ·)).sum = f.sigma := by
  induction f with
  | nil => rfl
  | cons x f ih =>
    obtain ⟨p, e⟩ := x
    have pos : 0 < p := (primes (p, e) (by simp)).pos
    have later := (List.forall_mem_cons.1 primes).2
    have plain (e : Nat) : ((divisors f).map (p ^ e * value f / ·)).sum = p ^ e * sigma f := by
      rw [← ih later, ← sum_map_mul]
      exact congrArg _ (List.map_congr_left fun d hd => Nat.mul_div_assoc _ ((mem_divisors later).1 hd))
    simp only [divisors, value, sigma, List.map_flatMap, List.map_map, Function.comp_def]
    clear primes
    induction e with
    | zero => simpa [geometric] using plain 0
    | succ e ih =>
      rw [List.range_succ_eq_map, List.flatMap_cons, List.sum_append, geometric_succ, Nat.add_mul, ← ih,
        Nat.add_comm]
      simp only [Nat.pow_zero, Nat.one_mul, plain, List.flatMap_map]
      simp only [Nat.pow_succ', Nat.mul_assoc, Nat.mul_div_mul_left _ _ pos]

theorem Coverable.le_sum (h : Coverable n allowed) (pos : 0 < n) {top : Nat} (high : n < top) :
    n ≤ sum top fun d => allowed d * if d ∣ n then n / d else 0 := by
  obtain ⟨r, all⟩ := h
  have every (x : Nat) : ∃ d < top, ∃ i < allowed d, d ∣ n ∧ x % d = r d i % d :=
    let ⟨d, divides, i, hi, holds⟩ := all x
    ⟨d, Nat.lt_of_le_of_lt (Nat.le_of_dvd pos divides) high, i, hi, divides, holds⟩
  refine Nat.le_trans (Nat.le_of_eq (howMany_all every).symm) (Nat.le_trans howMany_exists ?_)
  refine sum_le_sum fun d _ => Nat.le_trans howMany_exists ?_
  rw [← sum_const]
  refine sum_le_sum fun i _ => ?_
  split
  next divides => exact howMany_congruent (Nat.pos_of_dvd_of_pos divides pos) divides (by grind)
  next no => simp [howMany_eq_zero, no]

/-- **The bound by reciprocals**, times `n`. -/
theorem reciprocals (primes : ∀ x ∈ f, IsPrime x.1) (pos : 0 < f.value)
    (h : Coverable f.value (copiesFrom least t)) : f.value + t * barred f.value least ≤ t * f.sigma := by
  let share d := if d ∣ f.value then f.value / d else 0
  have enough : f.value ≤ t * sum (f.value + 1) fun d => share (least + d) := by
    have := h.le_sum pos (top := least + (f.value + 1)) (by omega)
    rw [sum_range_add, sum_eq_zero.2 (by simp +contextual [copiesFrom])] at this
    simpa [copiesFrom, mul_sum, Nat.not_lt.2 (Nat.le_add_right least _)] using this
  have whole : sum (least + (f.value + 1)) share ≤ f.sigma := by
    refine Nat.le_trans (sum_le_sum_map (list := f.divisors) fun d hd => ?_) (Nat.le_of_eq ?_)
    · exact (Factors.mem_divisors primes).2 (by grind)
    · rw [← Factors.sum_shares primes]
      exact congrArg _ (List.map_congr_left fun d hd => if_pos ((Factors.mem_divisors primes).1 hd))
  have := Nat.mul_le_mul_left t whole
  rw [sum_range_add, Nat.mul_add] at this
  change _ + t * sum least share ≤ _
  omega

theorem tooFew_sound (few : f.tooFew least) (valid : f.Valid) : ¬ CoveringNumber least f.value := fun h => by
  have := reciprocals valid.primes h.1 ((coveringNumber_iff_coverable h.1).1 h)
  simp only [Factors.tooFew, decide_eq_true_eq] at few
  omega

end Coverlab
