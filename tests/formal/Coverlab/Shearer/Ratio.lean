import Coverlab.Shearer.ListSums

/-!
# The ratio lemma

The second and third steps of "The proof of Shearer's bound" in `docs/covering-numbers.md`. They are
about the recurrence alone, and know nothing of residues. `P` lists all the primes, and a set of
primes is a sublist of it.
-/

namespace Coverlab.Shearer

open List

/-- Classes that have the primes of `modulus`, and hold at most `share` of the integers. -/
structure Term where
  modulus : Nat
  share : Rat

/-- `R` with the primes of `m` taken out. -/
def without (R : List Nat) (m : Nat) : List Nat := R.filter (¬ · ∣ m)

/-- Each prime of `m` that is in `P` is in `R`. -/
def Within (P R : List Nat) (m : Nat) : Prop := ∀ p ∈ P, p ∣ m → p ∈ R

instance {P R m} : Decidable (Within P R m) := by unfold Within; infer_instance

/-- What the terms that come in with the prime `p` take from `Z`, on the set `R` that has `p`. -/
def loss (P : List Nat) (terms : List Term) (Z : List Nat → Rat) (R : List Nat) (p : Nat) : Rat :=
  (terms.map fun t =>
    if p ∣ t.modulus ∧ Within P R t.modulus then t.share * Z (without R t.modulus) else 0).sum

/-- `Z` follows Shearer's recurrence, whichever prime comes in last. -/
def Obeys (P : List Nat) (terms : List Term) (Z : List Nat → Rat) : Prop :=
  ∀ R, R <+ P → ∀ p ∈ R, Z R = Z (R.filter (· != p)) - loss P terms Z R p

def Positive (P : List Nat) (Z : List Nat → Rat) : Prop := ∀ R, R <+ P → 0 < Z R

/-- The ratio `U / Z` is no smaller on `R` than on any subset. -/
def Gains (U Z : List Nat → Rat) (R : List Nat) : Prop :=
  ∀ A : Nat → Bool, U (R.filter A) * Z R ≤ U R * Z (R.filter A)

variable {P R : List Nat} {terms : List Term} {U Z : List Nat → Rat} {p m : Nat} {A : Nat → Bool}

@[simp] theorem mem_without : p ∈ without R m ↔ p ∈ R ∧ ¬ p ∣ m := by simp [without]

theorem without_sublist (h : R <+ P) : without R m <+ P := filter_sublist.trans h

theorem filter_comm (A B : Nat → Bool) : (R.filter A).filter B = (R.filter B).filter A := by
  simp [Bool.and_comm]

theorem filter_drop (h : A p = false) : (R.filter (· != p)).filter A = R.filter A := by
  rw [filter_filter]
  exact filter_congr fun q _ => by by_cases q = p <;> simp [*]

/-- In a list with no repeats, a sublist is picked out by its members. -/
theorem filter_mem (nodup : P.Nodup) (h : R <+ P) : P.filter (· ∈ R) = R := by
  have inside : R <+ P.filter (· ∈ R) := by
    simpa [filter_eq_self.2] using h.filter (· ∈ R)
  exact (inside.eq_of_length_le (Nodup.length_le_of_subset (nodup.filter _) (by grind))).symm

/-- The step of the induction: the prime `p` shrinks `U` no more than it shrinks `Z`. -/
theorem ratio_step (shares : ∀ t ∈ terms, 0 ≤ t.share) (gains : Gains U Z (R.filter (· != p)))
    (hU : 0 ≤ U (R.filter (· != p))) (hZ : 0 ≤ Z (R.filter (· != p)))
    (above : U (R.filter (· != p)) - loss P terms U R p ≤ U R)
    (below : Z R ≤ Z (R.filter (· != p)) - loss P terms Z R p) :
    U (R.filter (· != p)) * Z R ≤ U R * Z (R.filter (· != p)) := by
  have losses : loss P terms U R p * Z (R.filter (· != p))
      ≤ loss P terms Z R p * U (R.filter (· != p)) := by
    simp only [loss, sum_map_mul]
    refine sum_map_le fun t ht => ?_
    split
    next h =>
      have := Rat.mul_le_mul_of_nonneg_left (gains (¬ · ∣ t.modulus)) (shares t ht)
      rw [filter_drop (by simp [h.1])] at this
      unfold without
      grind
    next => simp
  have := Rat.mul_le_mul_of_nonneg_right above hZ
  have := Rat.mul_le_mul_of_nonneg_left below hU
  grind

/-- **The ratio lemma.** If `U` is above the recurrence, and `Z` is below it and positive, then
`U / Z` grows with the set. -/
theorem ratio {Q : List Nat} (shares : ∀ t ∈ terms, 0 ≤ t.share) (positive : Positive Q Z)
    (hU : ∀ R, R <+ Q → 0 ≤ U R)
    (above : ∀ R, R <+ Q → ∀ p ∈ R, U (R.filter (· != p)) - loss P terms U R p ≤ U R)
    (below : ∀ R, R <+ Q → ∀ p ∈ R, Z R ≤ Z (R.filter (· != p)) - loss P terms Z R p)
    (sub : R <+ Q) : Gains U Z R := by
  induction size : R.length using Nat.strongRecOn generalizing R with
  | _ n ih =>
    intro A
    by_cases all : ∀ p ∈ R, A p
    · rw [filter_eq_self.2 all]
      exact Rat.le_refl
    obtain ⟨p, hp, out⟩ : ∃ p ∈ R, A p = false := by simpa using all
    have smaller : R.filter (· != p) <+ Q := filter_sublist.trans sub
    have gains := ih _ (size ▸ length_filter_lt_length_iff_exists.2 ⟨p, hp, by simp⟩) smaller rfl
    have step := ratio_step shares gains (hU _ smaller) (Rat.le_of_lt (positive _ smaller))
      (above R sub p hp) (below R sub p hp)
    have first := Rat.mul_le_mul_of_nonneg_right (gains A) (Rat.le_of_lt (positive R sub))
    have second := Rat.mul_le_mul_of_nonneg_right step
      (Rat.le_of_lt (positive (R.filter A) (filter_sublist.trans sub)))
    rw [filter_drop out] at first
    exact Rat.le_of_mul_le_mul_right (by grind) (positive _ smaller)

/-- Leaving some primes out leaves terms out, so the sum over the rest is above the recurrence. -/
theorem Obeys.restrict (obeys : Obeys P terms Z) (shares : ∀ t ∈ terms, 0 ≤ t.share) (sub : R <+ P)
    (hp : p ∈ R) (positive : Positive (R.filter (· != p)) Z) (A : Nat → Bool) :
    Z ((R.filter (· != p)).filter A) - loss P terms (fun R => Z (R.filter A)) R p
      ≤ Z (R.filter A) := by
  have each (t) (ht : t ∈ terms) (h : p ∣ t.modulus) :
      0 ≤ t.share * Z ((without R t.modulus).filter A) := by
    refine Rat.mul_nonneg (shares t ht) (Rat.le_of_lt (positive _ (filter_sublist.trans ?_)))
    rw [without, ← filter_drop (p := p) (by simp [h])]
    exact filter_sublist
  have fewer : loss P terms Z (R.filter A) p ≤ loss P terms (fun R => Z (R.filter A)) R p := by
    refine sum_map_le fun t ht => ?_
    have := each t ht
    have : without (R.filter A) t.modulus = (without R t.modulus).filter A := filter_comm ..
    have : Within P (R.filter A) t.modulus → Within P R t.modulus := by unfold Within; grind
    grind
  cases kept : A p
  · have : 0 ≤ loss P terms (fun R => Z (R.filter A)) R p :=
      sum_map_nonneg fun t ht => by have := each t ht; grind
    rw [filter_drop kept]
    grind
  · have := obeys (R.filter A) (filter_sublist.trans sub) p (by simp [hp, kept])
    rw [filter_comm]
    grind

/-- The ratio of a prime is no larger over a set than over any subset. -/
theorem Obeys.gains (obeys : Obeys P terms Z) (shares : ∀ t ∈ terms, 0 ≤ t.share) (sub : R <+ P)
    (positive : Positive R Z) (A : Nat → Bool) : Gains (fun R => Z (R.filter A)) Z R :=
  ratio (P := P) shares positive (fun _ h => Rat.le_of_lt (positive _ (filter_sublist.trans h)))
    (fun _ h _ hp => obeys.restrict shares (h.trans sub) hp
      (fun _ h' => positive _ (h'.trans (filter_sublist.trans h))) A)
    (fun S h p hp => by rw [← obeys S (h.trans sub) p hp]; exact Rat.le_refl) (Sublist.refl R)

/-- If the sum is positive after each prime, from the end of `P` to its start, then it is positive
on every subset. -/
theorem positive_of_suffixes (nodup : P.Nodup) (shares : ∀ t ∈ terms, 0 ≤ t.share)
    (obeys : Obeys P terms Z) (suffixes : ∀ R, R <:+ P → 0 < Z R) : Positive P Z := by
  suffices ∀ R, R <:+ P → Positive R Z from this P (suffix_refl P)
  intro R
  induction R with
  | nil => exact fun suffix S h => sublist_nil.1 h ▸ suffixes [] suffix
  | cons p R ih =>
    intro suffix S h
    have shorter := (suffix_cons p R).trans suffix
    have positive := ih shorter
    have distinct := nodup.sublist suffix.sublist
    have rest : (p :: R).filter (· != p) = R := by simp; grind
    have step := ratio_step (P := P) (R := p :: R) (p := p) (U := fun R => Z (R.filter (· ∈ S)))
      shares (rest.symm ▸ obeys.gains shares shorter.sublist positive _)
      (rest.symm ▸ Rat.le_of_lt (positive _ filter_sublist))
      (rest.symm ▸ Rat.le_of_lt (suffixes R shorter))
      (obeys.restrict shares suffix.sublist mem_cons_self (rest.symm ▸ positive) _)
      (by rw [← obeys _ suffix.sublist p mem_cons_self]; exact Rat.le_refl)
    simp only [rest, filter_mem distinct h] at step
    have := Rat.mul_pos (positive (R.filter (· ∈ S)) filter_sublist) (suffixes _ suffix)
    exact (Rat.mul_pos_iff_of_pos_right (suffixes R shorter)).1 (by grind)

end Coverlab.Shearer
