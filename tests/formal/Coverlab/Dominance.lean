import Coverlab.Numbers

/-!
# Dominance

More copies, more primes, higher powers and smaller primes can only make covering easier.
-/

namespace Coverlab

/-- The stand-in for `p ^ e` with the least exponent. -/
def standIn (p e : Nat) : Factors → Option (Nat × Nat)
  | [] => none
  | x :: own =>
    if p < x.1 then none
    else if x.2 < e then standIn p e own
    else if x.2 = e then some x
    else match standIn p e own with
      | none => some x
      | some y => if y.2 < x.2 then some y else some x

/-- Whether each prime power of the second has a stand-in of its own in the first. -/
def standsIn (own : Factors) : Factors → Bool
  | [] => true
  | (p, e) :: rest => match standIn p e own with
    | none => false
    | some x => standsIn (own.erase x) rest

/-- Whether the first allows each class that the second does, given its `copies` and `least`. -/
def Instance.listsAll (strong weak : Instance) : Bool :=
  strong.list.isNone || weak.list.any fun list => list.all fun x => weak.allowed x.1 ≤ strong.allowed x.1

def Instance.dominates (strong weak : Instance) : Bool :=
  weak.copies ≤ strong.copies && strong.least ≤ weak.least && strong.listsAll weak &&
    if 0 < weak.spare then strong.factors == weak.factors && weak.spare ≤ strong.spare
    else if 2 < strong.least || strong.list.isSome then strong.b % weak.b == 0
    else standsIn strong.factors weak.factors

/-- The lowest `e` digits of a number in base `q`, read in base `p`. -/
def rebase (q p : Nat) : (e : Nat) → Nat → Nat
  | 0, _ => 0
  | e + 1, x => x % q + p * rebase q p e (x / q)

variable {p q e j m t x y : Nat} {own other : Factors} {strong weak : Instance}

theorem rebase_digits (pos : 0 < q) (le : q ≤ p) (hj : j ≤ e)
    (same : rebase q p e x % p ^ j = rebase q p e y % p ^ j) : x % q ^ j = y % q ^ j := by
  induction j generalizing e x y with
  | zero => simp [Nat.mod_one]
  | succ j ih =>
    obtain ⟨e, rfl⟩ : ∃ k, e = k + 1 := ⟨e - 1, by omega⟩
    have digit (x : Nat) : x % q < p := Nat.lt_of_lt_of_le (Nat.mod_lt x pos) le
    have low := mod_eq_of_dvd (Nat.dvd_mul_left p (p ^ j)) same
    have high := congrArg (· / p) same
    simp only [rebase, Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt (digit _)] at low
    simp only [Nat.pow_succ', Nat.mod_mul_right_div_self, rebase, Nat.add_mul_div_left _ _ (show 0 < p by omega),
      Nat.div_eq_of_lt (digit _), Nat.zero_add] at high
    rw [Nat.pow_succ', Nat.mod_mul, Nat.mod_mul, low, ih (by omega) high]

/-- Keep the residues modulo `p ^ e` whose digits are all below `q`. Each class vanishes or stays a class. -/
theorem Coverable.smaller_prime (hq : IsPrime q) (hp : IsPrime p) (le : q ≤ p) (qFree : ¬ q ∣ m) (pFree : ¬ p ∣ m)
    (h : Coverable (p ^ e * m) (copiesFrom 2 t)) : Coverable (q ^ e * m) (copiesFrom 2 t) := by
  obtain ⟨r, all⟩ := h
  have pos : 0 < m := Nat.pos_of_ne_zero fun zero => by simp [zero] at qFree
  obtain ⟨kept, spec⟩ := Classical.axiomOfChoice fun x =>
    exists_crt ((hp.coprime pFree).pow_left e) (Nat.pow_pos hp.pos) pos (rebase q p e x) x
  let inClass j k i x := kept x % (p ^ j * k) = r (p ^ j * k) i % (p ^ j * k)
  obtain ⟨moved, table⟩ := hq.exists_table fun j k i => Classical.epsilon (inClass j k i)
  refine ⟨moved, fun x => ?_⟩
  obtain ⟨d, divides, i, hi, holds⟩ := all (kept x)
  obtain ⟨j, hj, k, hk, rfl⟩ := hp.dvd_pow_mul divides
  have free : ¬ q ∣ k := fun has => qFree (Nat.dvd_trans has hk)
  refine ⟨q ^ j * k, Nat.mul_dvd_mul (Nat.pow_dvd_pow q hj) hk, i, ?_, ?_⟩
  · rw [lt_copiesFrom] at hi ⊢
    refine ⟨?_, hi.2⟩
    cases j with
    | zero => exact hi.1
    | succ j => exact Nat.mul_le_mul (Nat.one_lt_pow (by omega) hq.two_le) (Nat.pos_of_dvd_of_pos hk pos)
  · have same := holds.trans (Classical.epsilon_spec (p := inClass j k i) ⟨x, holds⟩).symm
    have power (x : Nat) := mod_eq_of_dvd (Nat.pow_dvd_pow p hj) (spec x).2.1
    have rest (x : Nat) := mod_eq_of_dvd hk (spec x).2.2
    rw [table j k free, mod_mul_eq_iff ((hq.coprime free).pow_left j)]
    exact ⟨rebase_digits hq.pos le hj (by simpa only [power] using mod_eq_of_dvd (Nat.dvd_mul_right _ k) same),
      by simpa only [rest] using mod_eq_of_dvd (Nat.dvd_mul_left k _) same⟩

theorem CoveringNumber.smaller_prime (hq : IsPrime q) (hp : IsPrime p) (le : q ≤ p) (qFree : ¬ q ∣ m)
    (pFree : ¬ p ∣ m) (h : CoveringNumber 2 (p ^ e * m)) : CoveringNumber 2 (q ^ e * m) :=
  (coveringNumber_iff_coverable (Nat.mul_pos (Nat.pow_pos hq.pos) (Nat.pos_of_mul_pos_left h.1))).2
    (((coveringNumber_iff_coverable h.1).1 h).smaller_prime hq hp le qFree pFree)

theorem standIn_serves {x : Nat × Nat} (found : standIn p e own = some x) : x ∈ own ∧ x.1 ≤ p ∧ e ≤ x.2 := by
  fun_induction standIn p e own generalizing x <;> grind

/-- Move the primes to their stand-ins, from the least on. `m` holds those that have moved. -/
theorem standsIn_sound (found : standsIn own other) (hOwn : own.Valid) (hOther : other.Valid)
    (free : ∀ x, x ∈ own ∨ x ∈ other → ¬ x.1 ∣ m) (h : Coverable (other.value * m) (copiesFrom 2 t)) :
    Coverable (own.value * m) (copiesFrom 2 t) := by
  fun_induction standsIn own other generalizing m with
  | case1 => exact h.mono (by simp [Nat.dvd_mul_left]) fun _ => Nat.le_refl _
  | case2 => contradiction
  | case3 own p e rest x chosen ih =>
    obtain ⟨mem, smaller, higher⟩ := standIn_serves chosen
    obtain ⟨hp, _, later, hRest⟩ := Factors.valid_cons.1 hOther
    have hq := (hOwn.2 x mem).1
    have absent {q} (prime : IsPrime q) (le : q ≤ p) (no : ¬ q ∣ m) : ¬ q ∣ Factors.value rest * m := fun has =>
      (prime.dvd_mul has).elim (fun has => let ⟨_, he⟩ := (hRest.prime_dvd prime).1 has
        Nat.not_le.2 (later _ he) le) no
    rw [Factors.value_cons, Nat.mul_assoc] at h
    have moved := h.smaller_prime hq hp smaller (absent hq smaller (free x (.inl mem)))
      (absent hp (Nat.le_refl p) (free (p, e) (by simp)))
    obtain ⟨a, b, _, rfl, erased⟩ := List.exists_erase_eq mem
    rw [erased] at ih found
    have distinct (y) (hy : y ∈ a ++ b ∨ y ∈ rest) : IsPrime y.1 ∧ y.1 ≠ x.1 := by
      obtain ⟨hA, hB, ordered⟩ := Factors.valid_append.1 hOwn
      rcases hy with hy | hy
      · rcases List.mem_append.1 hy with hy | hy
        · exact ⟨(hA.2 y hy).1, Nat.ne_of_lt (ordered y hy x (by simp))⟩
        · exact ⟨(hB.tail.2 y hy).1, Nat.ne_of_gt ((Factors.valid_cons.1 hB).2.2.1 y hy)⟩
      · exact ⟨(hRest.2 y hy).1, Nat.ne_of_gt (Nat.lt_of_le_of_lt smaller (later y hy))⟩
    have := ih (m := x.1 ^ x.2 * m) found (hOwn.sublist (by simp)) hRest
      (fun y hy has => have ⟨prime, differs⟩ := distinct y hy
        (prime.dvd_mul has).elim (fun has => differs (prime.eq_of_dvd hq (prime.dvd_of_dvd_pow has)))
          (free y (hy.imp (fun hy => List.mem_of_mem_erase (erased ▸ hy)) (List.mem_cons_of_mem _))))
      (moved.mono (Nat.mul_left_comm .. ▸ Nat.mul_dvd_mul_left _ (Nat.mul_dvd_mul_right (Nat.pow_dvd_pow _ higher) m))
        fun _ => Nat.le_refl _)
    simpa [Factors.value, Nat.mul_assoc, Nat.mul_left_comm (x.1 ^ x.2)] using this

theorem Instance.allowed_le (copies : weak.copies ≤ strong.copies) (least : strong.least ≤ weak.least)
    (lists : strong.listsAll weak) (d : Nat) : weak.allowed d ≤ strong.allowed d := by
  simp only [listsAll, Bool.or_eq_true, Option.isNone_iff_eq_none, Option.any_eq_true, List.all_eq_true,
    decide_eq_true_eq] at lists
  rcases lists with plain | ⟨list, listed, each⟩
  · simp only [allowed, plain]
    grind
  · cases found : list.lookup d with
    | none => simp [allowed, listed, found]
    | some count =>
      obtain ⟨_, _, rfl, _⟩ := List.lookup_eq_some_iff.1 found
      exact each (d, count) (by simp)

/-- **Dominance.** -/
theorem dominates_sound (dominates : strong.dominates weak) (hStrong : strong.Valid) (hWeak : weak.Valid)
    (h : weak.Solvable) : strong.Solvable := by
  simp only [Instance.dominates, Bool.and_eq_true, decide_eq_true_eq] at dominates
  obtain ⟨⟨⟨copies, least⟩, lists⟩, test⟩ := dominates
  replace h := Solvable.mono h (Instance.allowed_le copies least lists) (Nat.le_refl _)
  split at test
  · simp only [Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq] at test
    rw [Instance.Solvable, Instance.b, test.1]
    exact h.mono (fun _ => Nat.le_refl _) test.2
  have cover := (solvable_zero hWeak.factors.value_pos).1 (h.mono (fun _ => Nat.le_refl _) (by omega))
  refine ((solvable_zero hStrong.factors.value_pos).2 ?_).mono (fun _ => Nat.le_refl _) (Nat.zero_le _)
  split at test
  · exact cover.mono (Nat.dvd_of_mod_eq_zero (by simpa [Instance.b] using test)) fun _ => Nat.le_refl _
  next neither =>
    have plain : strong.allowed = copiesFrom 2 strong.copies := by
      have := hStrong.least
      simp only [Bool.or_eq_true, decide_eq_true_eq, not_or, Option.not_isSome_iff_eq_none] at neither
      funext d
      simp [Instance.allowed, copiesFrom, neither.2, show strong.least = 2 by omega]
    rw [plain] at cover ⊢
    simpa using standsIn_sound (m := 1) test hStrong.factors hWeak.factors
      (fun x hx => (hx.elim (hStrong.factors.2 x) (hWeak.factors.2 x)).1.not_dvd_one) (by simpa using cover)

end Coverlab
