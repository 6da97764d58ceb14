import Coverlab.Instance
import Coverlab.Shearer.Ratio

/-!
# Shearer's bound

The first step of "The proof of Shearer's bound" in `docs/covering-numbers.md`: the true counts of
uncovered residues obey the recurrence, as an inequality. The ratio lemma then gives the bound.
-/

namespace Coverlab.Shearer

open List

def Term.ofClass (c : Class) : Term := ⟨c.modulus, 1 / c.modulus⟩

theorem Term.ofClass_share (c : Class) : 0 ≤ (Term.ofClass c).share := by
  rcases Nat.eq_zero_or_pos c.modulus with zero | pos
  · simp [ofClass, zero, Rat.div_def]
  · simpa [ofClass, Rat.div_def] using Rat.le_of_lt (Rat.inv_pos.2 (Rat.natCast_pos.2 pos))

variable {b p : Nat} {P R : List Nat} {classes : List Class} {c : Class} {Z : List Nat → Rat}

/-- How many of the residues that `classes` miss lie in `c`. -/
def taken (b : Nat) (classes : List Class) (c : Class) : Nat :=
  Coverlab.sum b fun x => if covered classes x then 0 else if c.holds x then 1 else 0

/-- A class holds just its own share of what is left by classes whose moduli are coprime to its. -/
theorem independent (hb : 0 < b) (hc : c.modulus ∣ b)
    (h : ∀ a ∈ classes, a.modulus ∣ b ∧ Nat.Coprime a.modulus c.modulus) :
    taken b classes c * c.modulus = missed b classes := by
  obtain ⟨u, hu, coprime, period⟩ :
      ∃ u, u ∣ b ∧ Nat.Coprime u c.modulus ∧ ∀ a ∈ classes, a.modulus ∣ u := by
    induction classes with
    | nil => exact ⟨1, by simp⟩
    | cons a rest ih =>
      obtain ⟨head, tail⟩ := forall_mem_cons.1 h
      obtain ⟨u, hu, coprime, period⟩ := ih tail
      exact ⟨a.modulus.lcm u, Nat.lcm_dvd head.1 hu,
        (head.2.mul_left coprime).coprime_dvd_left (Nat.lcm_dvd_mul ..),
        forall_mem_cons.2 ⟨Nat.dvd_lcm_left .., fun a ha =>
          Nat.dvd_trans (period a ha) (Nat.dvd_lcm_right ..)⟩⟩
  have pos := Nat.pos_of_dvd_of_pos hc hb
  obtain ⟨k, rfl⟩ := coprime.mul_dvd_of_dvd_of_dvd hu hc
  have split (g : Nat → Nat) :
      Coverlab.sum (u * c.modulus * k) (fun x => if covered classes x then 0 else g (x % c.modulus))
        = k * (missed u classes * Coverlab.sum c.modulus g) := by
    rw [missed, sum_mul]
    simp only [mul_sum (f := g)]
    rw [← sum_crt coprime fun x y => (if covered classes x then 0 else 1) * g y, ← sum_mod]
    refine sum_congr fun x _ => ?_
    simp only [Nat.mod_mul_right_mod, Nat.mod_mul_left_mod, covered_mod period]
    split <;> simp
  have one := split fun y => if y = c.residue % c.modulus then 1 else 0
  rw [sum_ite_eq (Nat.mod_lt _ pos)] at one
  simp only [taken, Class.holds_iff, one]
  rw [missed.eq_1 (u * _ * _), split fun _ => 1]
  simp [Nat.mul_assoc]

/-- The classes whose moduli have only primes of `R`. -/
def among (P R : List Nat) (classes : List Class) : List Class :=
  classes.filter (Within P R ·.modulus)

/-- A residue that is covered once `p` comes in, but not before, is taken by a new class from what
the other primes leave. -/
theorem missed_among (b p : Nat) :
    missed b (among P (R.filter (· != p)) classes) ≤ missed b (among P R classes) +
      (classes.map fun c => if p ∣ c.modulus ∧ Within P R c.modulus
        then taken b (among P (without R c.modulus) classes) c else 0).sum := by
  induction b with
  | zero => simp [missed]
  | succ x ih =>
    let gain (c : Class) := if p ∣ c.modulus ∧ Within P R c.modulus
      then if covered (among P (without R c.modulus) classes) x then 0
        else if c.holds x then 1 else 0
      else 0
    have new (before : ¬ covered (among P (R.filter (· != p)) classes) x)
        (after : covered (among P R classes) x) : 0 < (classes.map gain).sum := by
      simp only [covered_iff, among, mem_filter, decide_eq_true_eq] at before after
      obtain ⟨c, ⟨hc, within⟩, holds⟩ := after
      have has : p ∣ c.modulus := Decidable.byContradiction fun no =>
        before ⟨c, ⟨hc, fun q hq divides =>
          mem_filter.2 ⟨within q hq divides, bne_iff_ne.2 fun same => no (same ▸ divides)⟩⟩, holds⟩
      have free : ¬ covered (among P (without R c.modulus) classes) x := by
        simp only [covered_iff, among, mem_filter, decide_eq_true_eq]
        rintro ⟨a, ⟨ha, inside⟩, holds⟩
        exact before ⟨a, ⟨ha, fun q hq divides =>
          let ⟨member, no⟩ := mem_without.1 (inside q hq divides)
          mem_filter.2 ⟨member, bne_iff_ne.2 fun same => no (same ▸ has)⟩⟩, holds⟩
      exact List.sum_pos_iff_exists_pos_nat.2
        ⟨_, mem_map_of_mem hc, by simp [gain, has, within, free, holds]⟩
    rw [map_congr_left (g := fun c => (if p ∣ c.modulus ∧ Within P R c.modulus
      then taken x (among P (without R c.modulus) classes) c else 0) + gain c)
      (fun c _ => by simp only [gain, taken, sum_succ]; split <;> rfl), sum_map_add]
    simp only [missed, sum_succ] at ih ⊢
    split <;> split <;> simp_all <;> omega

/-- **Shearer's bound.** Let `Z` be positive on every set of primes, and below the recurrence for
some classes. Then they miss at least the share `Z P` of the residues. -/
theorem share_missed (hb : 0 < b) (primes : ∀ p, IsPrime p → p ∣ b → p ∈ P)
    (moduli : ∀ c ∈ classes, c.modulus ∣ b ∧ 1 < c.modulus) (start : Z [] = 1)
    (positive : Positive P Z)
    (below : ∀ R, R <+ P → ∀ p ∈ R,
      Z R ≤ Z (R.filter (· != p)) - loss P (classes.map Term.ofClass) Z R p) :
    Z P * b ≤ missed b classes := by
  let U (R : List Nat) : Rat := missed b (among P R classes)
  have share (R) (c) (hc : c ∈ classes) : (taken b (among P (without R c.modulus) classes) c : Rat)
      = 1 / c.modulus * U (without R c.modulus) := by
    have coprime (a) (ha : a ∈ among P (without R c.modulus) classes) :
        a.modulus ∣ b ∧ Nat.Coprime a.modulus c.modulus := by
      obtain ⟨ha, within⟩ : a ∈ classes ∧ Within P _ a.modulus := by simpa [among] using ha
      refine ⟨(moduli a ha).1, Decidable.byContradiction fun shared => ?_⟩
      have := Nat.gcd_pos_of_pos_left c.modulus (Nat.lt_of_succ_lt (moduli a ha).2)
      obtain ⟨q, prime, divides⟩ := exists_prime_dvd (n := a.modulus.gcd c.modulus) (by grind)
      obtain ⟨left, right⟩ := Nat.dvd_gcd_iff.1 divides
      exact (mem_without.1 (within q (primes q prime (Nat.dvd_trans left (moduli a ha).1)) left)).2
        right
    have : (0 : Rat) < c.modulus := Rat.natCast_pos.2 (Nat.lt_of_succ_lt (moduli c hc).2)
    simp only [U, ← independent hb (moduli c hc).1 coprime, Rat.natCast_mul]
    grind
  have above (R p) : U (R.filter (· != p)) - loss P (classes.map Term.ofClass) U R p ≤ U R := by
    have count := Rat.natCast_le_natCast.2 (missed_among (P := P) (R := R) (classes := classes) b p)
    rw [Rat.natCast_add, cast_sum_map] at count
    refine Rat.sub_right_le_iff_le_add.2 (Rat.le_trans count (Rat.add_le_add_left.2 ?_))
    rw [loss, map_map]
    refine sum_map_le fun c hc => ?_
    have := share R c hc
    simp only [Function.comp, Term.ofClass]
    split <;> simp [*]
  have gains := ratio (U := U) (forall_mem_map.2 fun c _ => Term.ofClass_share c) positive
    (fun _ _ => Rat.natCast_nonneg) (fun R _ p _ => above R p) below (Sublist.refl P) fun _ => false
  have none : among P [] classes = [] := filter_eq_nil_iff.2 fun c hc within =>
    let ⟨q, prime, divides⟩ := exists_prime_dvd (moduli c hc).2
    not_mem_nil (of_decide_eq_true within q (primes q prime (Nat.dvd_trans divides (moduli c hc).1))
      divides)
  have all : among P P classes = classes := filter_eq_self.2 fun _ _ => decide_eq_true fun _ h _ => h
  have empty : missed b [] = b := by simp [missed, covered]
  rw [filter_eq_nil_iff.2 (by simp)] at gains
  simpa [U, none, all, start, empty, Rat.mul_comm] using gains

end Coverlab.Shearer
