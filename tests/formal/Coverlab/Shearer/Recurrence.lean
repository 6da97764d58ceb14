import Coverlab.Shearer.Shares

/-!
# Computing Shearer's bound

The recurrence for `g j` under "Refuting a number" in `docs/certificates.md`. It runs in integers: each
`g j` is multiplied by the denominators of the share sums so far.
-/

namespace Coverlab.Shearer

open List

/-- The share sum of a prime power, or an upper bound for it, as a fraction. -/
structure Share where
  above : Nat
  below : Nat

def Share.of (x : Nat × Nat) : Share := ⟨(x.1 ^ x.2 - 1) / (x.1 - 1), x.1 ^ x.2⟩

def Share.value (s : Share) : Rat := s.above / s.below

/-- The parts from `g j` on, after one more prime. `before` is the old `g (j - 1)`. -/
def bringIn (t : Nat) (s : Share) (j : Nat) (before : Int) : List Int → List Int
  | [] => [-(t * s.above * before)]
  | g :: rest => ((s.below + j * s.above) * g - t * s.above * before) :: bringIn t s (j + 1) g rest

/-- The last `Z`, if it is positive now and after each prime. -/
def run (t : Nat) (parts : List Int) (shares : List Share) : Option Nat :=
  if parts.sum ≤ 0 then none
  else match shares with
    | [] => some parts.sum.toNat
    | s :: rest => run t (bringIn t s 0 0 parts) rest

/-- How many residues modulo `b` the instance `(t, b)` must miss, if Shearer's bound applies. -/
def bound (t : Nat) (b : Factors) : Option Nat := run t [1] (b.map Share.of)

/-- Whether the bound still applies after `k` more primes that are above `trial`. -/
def refutes (t : Nat) (b : Factors) (k trial : Nat) : Bool :=
  (k == 0 || 0 < trial) && (run t [1] (b.map Share.of ++ replicate k ⟨1, trial⟩)).isSome

/-- The sum of `h j` times `g j`, for the parts from `g j` on. -/
def weigh (h : Nat → Rat) (j : Nat) : List Int → Rat
  | [] => 0
  | g :: rest => g * h j + weigh h (j + 1) rest

variable {t z : Nat} {parts : List Int} {shares : List Share}

theorem weigh_nil (j : Nat) : weigh (growth t []) j parts = parts.sum := by
  induction parts generalizing j <;> simp_all [weigh, growth]

theorem weigh_bringIn {s : Share} (pos : 0 < s.below) (rest : List Rat) (j : Nat) (before : Int) :
    weigh (growth t rest) j (bringIn t s j before parts)
      = s.below * weigh (growth t (s.value :: rest)) j parts
        - t * s.above * before * growth t rest j := by
  have cancel : s.value * s.below = s.above := Rat.div_mul_cancel (by simp; omega)
  induction parts generalizing j before with
  | nil => simp [bringIn, weigh, Rat.intCast_natCast]; grind
  | cons g parts ih =>
    simp only [bringIn, weigh, ih, growth.eq_2, Rat.intCast_sub, Rat.intCast_mul, Rat.intCast_add,
      Rat.intCast_natCast, ← cancel]
    grind

theorem run_spec (pos : ∀ s ∈ shares, 0 < s.below) (h : run t parts shares = some z) :
    (∀ first, first <+: shares → 0 < weigh (growth t (first.map Share.value)) 0 parts) ∧
    z = weigh (growth t (shares.map Share.value)) 0 parts * (shares.map (·.below)).prod := by
  have now : 0 < parts.sum := by unfold run at h; grind
  rw [run.eq_def, if_neg (by omega)] at h
  induction shares generalizing parts with
  | nil =>
    have : (z : Int) = parts.sum := by grind
    simp [weigh_nil, Rat.intCast_pos, now, ← Rat.intCast_natCast z, this]
  | cons s shares ih =>
    obtain ⟨head, tail⟩ := forall_mem_cons.1 pos
    have next : 0 < (bringIn t s 0 0 parts).sum := by simp only at h; unfold run at h; grind
    obtain ⟨prefixes, last⟩ := ih tail (by simp only at h; rwa [run.eq_def, if_neg (by omega)] at h) next
    simp only [weigh_bringIn head] at prefixes last
    refine ⟨fun first h => ?_, by simp only [map_cons, prod_cons, Rat.natCast_mul]; grind⟩
    rcases prefix_cons_iff.1 h with rfl | ⟨first, rfl, start⟩
    · simpa [weigh_nil, Rat.intCast_pos] using now
    · have := prefixes first start
      exact (Rat.mul_pos_iff_of_pos_left (Rat.natCast_pos.2 head)).1 (by grind)

theorem weigh_start (h : Nat → Rat) : weigh h 0 [1] = h 0 := by simp [weigh, Rat.add_zero]

theorem shareSum_mul {p : Nat} (pos : 0 < p) (e : Nat) :
    ∃ n : Nat, shareSum p e * (p ^ e : Nat) = n ∧ n * (p - 1) + 1 = p ^ e := by
  induction e with
  | zero => exact ⟨0, by simp [shareSum]⟩
  | succ e ih =>
    obtain ⟨n, share, count⟩ := ih
    have := Rat.inv_mul_cancel _ (Rat.ne_of_gt (Rat.pow_pos (n := e + 1) (Rat.natCast_pos.2 pos)))
    refine ⟨n * p + 1, ?_, ?_⟩
    · simp only [shareSum, Rat.natCast_pow, Rat.natCast_add, Rat.natCast_mul] at share ⊢
      grind
    · obtain ⟨q, rfl⟩ : ∃ q, p = q + 1 := ⟨p - 1, by omega⟩
      rw [Nat.pow_succ, ← count, Nat.add_sub_cancel]
      grind

theorem Share.of_value {p e : Nat} (two : 2 ≤ p) : (Share.of (p, e)).value = shareSum p e := by
  obtain ⟨n, share, count⟩ := shareSum_mul (p := p) (by omega) e
  have : (p ^ e - 1) / (p - 1) = n := by
    rw [← count, Nat.add_sub_cancel, Nat.mul_div_cancel _ (by omega)]
  simp only [Share.of, Share.value, this, ← share]
  exact Rat.mul_div_cancel (by rw [Ne, Rat.natCast_eq_zero_iff]; omega)

theorem shareSum_le {p trial : Nat} (pos : 0 < trial) (large : trial < p) (e : Nat) :
    shareSum p e ≤ (Share.mk 1 trial).value := by
  obtain ⟨n, share, count⟩ := shareSum_mul (p := p) (by omega) e
  have := Nat.mul_le_mul_left n (show trial ≤ p - 1 by omega)
  have most := Rat.natCast_le_natCast.2 (show n * trial ≤ p ^ e by omega)
  have cancel : (Share.mk 1 trial).value * trial = 1 := Rat.div_mul_cancel (by simp; omega)
  refine Rat.le_of_mul_le_mul_right ?_ (Rat.natCast_pos.2 pos)
  refine Rat.le_of_mul_le_mul_right ?_ (Rat.natCast_pos.2 (show 0 < p ^ e by omega))
  rwa [cancel, Rat.one_mul, Rat.mul_assoc, Rat.mul_comm trial, ← Rat.mul_assoc, share,
    ← Rat.natCast_mul]

/-- The bound holds for prime powers `f` whose shares, as `share` gives them, start the list. -/
theorem run_sound {f : Factors} {spare : Nat} (share : Nat × Nat → Share)
    (h : run t [1] shares = some z) (pos : ∀ s ∈ shares, 0 < s.below) (first : f.map share <+: shares)
    (nodup : (f.map (·.1)).Nodup) (primes : ∀ x ∈ f, IsPrime x.1) (nonzero : 0 < f.value)
    (enough : ∀ x ∈ f, shareSum x.1 x.2 ≤ (share x).value)
    (solvable : Solvable f.value (copiesFrom 2 t) spare) :
    growth t ((f.map share).map Share.value) 0 * f.value ≤ spare := by
  obtain ⟨η, same⟩ : ∃ η : Nat → Rat, ∀ x ∈ f, η x.1 = (share x).value := by
    clear first primes nonzero enough solvable
    induction f with
    | nil => exact ⟨fun _ => 0, by simp⟩
    | cons x f ih =>
      obtain ⟨η, same⟩ := ih nodup.of_cons
      exact ⟨fun p => if p = x.1 then (share x).value else η p, by grind⟩
  have values : (f.map (·.1)).map η = (f.map share).map Share.value := by simpa using same
  rw [← values]
  refine instance_missed nodup primes nonzero (by grind) (fun R start => ?_) solvable
  obtain ⟨some, start, eq⟩ := prefix_map_iff.1 (values ▸ start.map η)
  simpa only [eq, weigh_start] using (run_spec pos h).1 some (start.trans first)

variable {b v : Factors}

theorem nodup_primes (valid : b.Valid) : (b.map (·.1)).Nodup :=
  pairwise_map.2 (valid.1.imp Nat.ne_of_lt)

theorem below_pos (valid : b.Valid) : ∀ s ∈ b.map Share.of, 0 < s.below :=
  forall_mem_map.2 fun x hx => Nat.pow_pos (valid.2 x hx).1.pos

theorem bound_pos (h : bound t b = some z) : 0 < z := by
  unfold bound at h
  generalize [(1 : Int)] = parts, b.map Share.of = shares at h
  fun_induction run t parts shares <;> grind

/-- Every system for the instance `(t, b)` misses at least `bound t b` residues. -/
theorem bound_sound {spare : Nat} (h : bound t b = some z) (valid : b.Valid) (few : spare < z) :
    ¬ Solvable b.value (copiesFrom 2 t) spare := fun solvable => by
  have missed := run_sound Share.of h (below_pos valid) (prefix_refl _) (nodup_primes valid)
    (fun x hx => (valid.2 x hx).1) valid.value_pos
    (fun x hx => by rw [Share.of_value (valid.2 x hx).1.two_le]; exact Rat.le_refl) solvable
  have product (b : Factors) : ((b.map Share.of).map (·.below)).prod = b.value := by
    induction b <;> simp_all [Share.of, Factors.value]
  have last := (run_spec (below_pos valid) h).2
  rw [weigh_start, product] at last
  rw [← last, Rat.natCast_le_natCast] at missed
  omega

/-- The same with an unfactored part `v`, which has at most `k` primes, all above `trial`. -/
theorem refutes_sound {k trial : Nat} (h : refutes t b k trial) (valid : b.Valid) (v : Factors)
    (hv : v.Valid) (coprime : Nat.Coprime b.value v.value) (few : v.length ≤ k)
    (large : ∀ x ∈ v, trial < x.1) : ¬ Solvable (b.value * v.value) (copiesFrom 2 t) 0 := by
  intro solvable
  obtain ⟨tried, z, h⟩ : (k = 0 ∨ 0 < trial) ∧
      ∃ z, run t [1] (b.map Share.of ++ replicate k ⟨1, trial⟩) = some z := by
    simpa [refutes, Option.isSome_iff_exists] using h
  have apart (x) (hx : x ∈ b) (y) (hy : y ∈ v) : x.1 ≠ y.1 := fun same =>
    have prime := (valid.2 x hx).1
    prime.not_dvd_one (coprime ▸ Nat.dvd_gcd ((valid.prime_dvd prime).2 ⟨x.2, hx⟩)
      ((hv.prime_dvd prime).2 ⟨y.2, same ▸ hy⟩))
  let share (x : Nat × Nat) : Share := if x ∈ b then .of x else ⟨1, trial⟩
  have known (x) (hx : x ∈ b) : share x = .of x := if_pos hx
  have unknown (y) (hy : y ∈ v) : share y = ⟨1, trial⟩ := if_neg fun hx => apart y hx y hy rfl
  have pos : ∀ s ∈ b.map Share.of ++ replicate k ⟨1, trial⟩, 0 < s.below :=
    forall_mem_append.2 ⟨below_pos valid, by grind⟩
  have first : (b ++ v).map share <+: b.map Share.of ++ replicate k ⟨1, trial⟩ := by
    rw [map_append, map_congr_left known, map_congr_left unknown, map_const', prefix_append_right_inj]
    exact ⟨replicate (k - v.length) ⟨1, trial⟩, by simp [few]⟩
  have nonzero : 0 < (b ++ v).value := by simpa using Nat.mul_pos valid.value_pos hv.value_pos
  have missed := run_sound (spare := 0) share h pos first
    (by rw [map_append, nodup_append]; exact ⟨nodup_primes valid, nodup_primes hv, by grind⟩)
    (forall_mem_append.2 ⟨fun x hx => (valid.2 x hx).1, fun x hx => (hv.2 x hx).1⟩) nonzero
    (forall_mem_append.2 ⟨fun x hx => by
      rw [known x hx, Share.of_value (valid.2 x hx).1.two_le]; exact Rat.le_refl, fun y hy => by
      have := length_pos_of_mem hy
      rw [unknown y hy]; exact shareSum_le (by omega) (large y hy) _⟩)
    (by simpa using solvable)
  have positive := weigh_start _ ▸ (run_spec pos h).1 _ first
  exact Rat.not_le.2 (Rat.mul_pos positive (Rat.natCast_pos.2 nonzero)) missed

end Coverlab.Shearer
