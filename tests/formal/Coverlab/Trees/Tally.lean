import Coverlab.Shearer.Shares
import Coverlab.Trees.TallyLemma

/-!
# Tallies in integers

A tally is an array with the value `F(R)` for each set `R` of the counted primes. This file shows that
the arithmetic on arrays is that of `TallyLemma.lean`.
-/

namespace Coverlab.Trees

open List Shearer

/-- All the sublists. The place of each has a bit for each of its primes, the first prime lowest. -/
def sets : List Nat → List (List Nat)
  | [] => [[]]
  | p :: P => (sets P).flatMap fun R => [R, p :: R]

theorem mem_sets {P R : List Nat} : R ∈ sets P ↔ R <+ P := by
  induction P generalizing R with
  | nil => simp [sets]
  | cons p P ih => simp only [sets, mem_flatMap, ih, sublist_cons_iff]; grind

/-- The counted primes, with their exponents. -/
structure Fibre where
  factors : Factors

namespace Fibre

def primes (c : Fibre) : List Nat := c.factors.map (·.1)

/-- `b_R`. -/
def size (c : Fibre) (R : List Nat) : Nat := Factors.value (c.factors.filter (·.1 ∈ R))

/-- Where a tally keeps `F(R)`. -/
def place (c : Fibre) (R : List Nat) : Nat := (sets c.primes).idxOf R

abbrev Valid (c : Fibre) : Prop := c.primes.Nodup ∧ ∀ R ∈ sets c.primes, 0 < c.size R

end Fibre

abbrev Tally := Array Nat

/-- A hit takes `factor` times the value at `lower` from the value at `place`. -/
structure Row where
  place : Nat
  factor : Nat
  lower : Nat
  deriving DecidableEq

def Row.of (c : Fibre) (m : Nat) (R : List Nat) : Row where
  place := c.place R
  factor := if Within c.primes R m then c.size R / (c.size (without R m) * m) else 0
  lower := c.place (without R m)

@[inline] def Row.reach (row : Row) (tally : Tally) : Nat := row.factor * tally.getD row.lower 0

/-- What the counted primes make of a modulus. `modulus` is its gcd with `b_C`. -/
structure Part where
  modulus : Nat
  rows : Array Row
  whole : Row
  deriving DecidableEq

def Part.of (c : Fibre) (m : Nat) : Part :=
  ⟨m, ((sets c.primes).map (Row.of c m)).toArray, Row.of c m c.primes⟩

abbrev Part.Valid (c : Fibre) (part : Part) : Prop :=
  part = .of c part.modulus ∧ (Within c.primes [] part.modulus → part.modulus = 1) ∧
  ∀ R ∈ sets c.primes, Within c.primes R part.modulus →
    c.size (without R part.modulus) * part.modulus ∣ c.size R

def Part.term (part : Part) : Term := ⟨part.modulus, (part.modulus : Rat)⁻¹⟩

def Tally.start (c : Fibre) : Tally := ((sets c.primes).map c.size).toArray

/-- The tally after a hit, or none if the point is then dead. -/
def Tally.hit (tally : Tally) (part : Part) : Option Tally :=
  let values := part.rows.map fun row => tally.getD row.place 0 - row.reach tally
  if values.all (0 < ·) then some values else none

/-- `F(R) / b_R`. -/
def Tally.sums (c : Fibre) (tally : Tally) (R : List Nat) : Rat :=
  if R <+ c.primes then (tally.getD (c.place R) 0 : Nat) / c.size R else 1

def Tally.Live (c : Fibre) (tally : Tally) : Prop := LiveSums c.primes (tally.sums c)

variable {c : Fibre} {tally next : Tally} {part : Part} {R : List Nat}

theorem Fibre.Valid.size_pos (valid : c.Valid) (sub : R <+ c.primes) : (0 : Rat) < c.size R :=
  Rat.natCast_pos.2 (valid.2 R (mem_sets.2 sub))

theorem Tally.sums_mul (valid : c.Valid) (sub : R <+ c.primes) :
    tally.sums c R * c.size R = (tally.getD (c.place R) 0 : Nat) := by
  rw [sums, if_pos sub, Rat.div_mul_cancel (Rat.ne_of_gt (valid.size_pos sub))]

theorem Tally.sums_map (valid : c.Valid) {F : List Nat → Nat} {Z : List Nat → Rat}
    (inside : ∀ R, R <+ c.primes → Z R * c.size R = F R) (outside : ∀ R, ¬ R <+ c.primes → Z R = 1) :
    Tally.sums c ((sets c.primes).map F).toArray = Z := by
  funext R
  by_cases sub : R <+ c.primes
  · have found := idxOf_lt_length_of_mem (mem_sets.2 sub)
    simp [sums, sub, Fibre.place, found, ← inside R sub,
      Rat.mul_div_cancel (Rat.ne_of_gt (valid.size_pos sub))]
  · rw [sums, if_neg sub, outside R sub]

theorem Tally.sums_start (valid : c.Valid) : (Tally.start c).sums c = fun _ => 1 :=
  sums_map valid (by simp) (by simp)

theorem Row.reach_eq (valid : c.Valid) (ok : part.Valid c) (sub : R <+ c.primes) :
    ((Row.of c part.modulus R).reach tally : Rat) = (if Within c.primes R part.modulus
      then part.term.share * tally.sums c (without R part.modulus) else 0) * c.size R := by
  simp only [reach, of, Part.term]
  split
  next within =>
    obtain ⟨k, size⟩ := ok.2.2 R (mem_sets.2 sub) within
    have pos := Nat.pos_of_mul_pos_right (size ▸ valid.2 R (mem_sets.2 sub))
    have := Rat.inv_mul_cancel _ (Rat.ne_of_gt (Rat.natCast_pos.2 (Nat.pos_of_mul_pos_left pos)))
    rw [size, Nat.mul_div_cancel_left k pos, Rat.natCast_mul,
      ← Tally.sums_mul valid (without_sublist sub), Rat.natCast_mul, Rat.natCast_mul]
    generalize (part.modulus : Rat)⁻¹ = share at this
    grind
  next => simp

/-- A hit on the array is a hit on the sums. -/
theorem Tally.hit_spec (valid : c.Valid) (ok : part.Valid c) :
    (tally.hit part = none ∧ ¬ Positive c.primes (hitBy c.primes part.term (tally.sums c))) ∨
    ∃ next, tally.hit part = some next ∧ next.sums c = hitBy c.primes part.term (tally.sums c) ∧
      Positive c.primes (next.sums c) := by
  let Z := hitBy c.primes part.term (tally.sums c)
  let old (R) := tally.getD (c.place R) 0
  let loss (R) := (Row.of c part.modulus R).reach tally
  have scaled (R) (sub : R <+ c.primes) : Z R * c.size R = old R - loss R := by
    simp only [Z, hitBy, old, loss, Row.reach_eq valid ok sub, ← sums_mul valid sub, sub, true_and,
      Part.term]
    generalize (part.modulus : Rat)⁻¹ = share
    grind
  have positive : Positive c.primes Z ↔ ∀ R, R <+ c.primes → loss R < old R :=
    forall₂_congr fun R sub => by
      rw [← Rat.mul_pos_iff_of_pos_right (valid.size_pos sub), scaled R sub, ← Rat.lt_iff_sub_pos,
        Rat.natCast_lt_natCast]
  classical
  have result : tally.hit part =
      if Positive c.primes Z then some ((sets c.primes).map fun R => old R - loss R).toArray else none := by
    rw [hit, congrArg Part.rows ok.1, Part.of, map_toArray, map_map]
    refine ite_congr (propext ?_) (fun _ => rfl) fun _ => rfl
    simp only [all_toArray', all_eq_true, forall_mem_map, mem_sets, positive, decide_eq_true_eq,
      Function.comp, Nat.sub_pos_iff_lt]
    rfl
  by_cases live : Positive c.primes Z
  · have sums : Tally.sums c ((sets c.primes).map fun R => old R - loss R).toArray = Z := by
      refine sums_map valid (fun R sub => ?_) fun R out => by simp [Z, hitBy, sums, out]; grind
      have : ((old R - loss R + loss R : Nat) : Rat) = old R := by
        rw [Nat.sub_add_cancel (Nat.le_of_lt (positive.1 live R sub))]
      rw [scaled R sub, ← this, Rat.natCast_add, Rat.add_sub_cancel]
    exact .inr ⟨_, result.trans (if_pos live), sums, sums ▸ live⟩
  · exact .inl ⟨result.trans (if_neg live), live⟩

theorem Part.term_share (part : Part) : 0 ≤ part.term.share := inv_natCast_nonneg _

theorem Tally.Live.hit (live : tally.Live c) (valid : c.Valid) (ok : part.Valid c)
    (h : tally.hit part = some next) : next.Live c := by
  have := LiveSums.hitBy live part.term_share
  have := hit_spec (tally := tally) valid ok
  grind [Live]

/-- Some of the given hits kill the point. `hits m` counts those of the modulus `m`. -/
def Kills {n : Nat} (c : Fibre) (part : Fin n → Part) (hits : Fin n → Nat) (tally : Tally) : Prop :=
  ∃ used : List (Fin n), (∀ m, used.count m ≤ hits m) ∧
    ¬ Positive c.primes (after c.primes (used.map fun m => (part m).term) (tally.sums c))

namespace Kills

variable {n : Nat} {part : Fin n → Part} {hits more : Fin n → Nat} {m : Fin n}

theorem mono (kills : Kills c part hits tally) (le : ∀ k, hits k ≤ more k) : Kills c part more tally :=
  let ⟨used, counts, dead⟩ := kills
  ⟨used, fun k => Nat.le_trans (counts k) (le k), dead⟩

/-- If one of the hits is made first, the others kill what it leaves. -/
theorem after_hit (valid : c.Valid) (ok : (part m).Valid c) (kills : Kills c part more tally)
    (h : tally.hit (part m) = some next) (le : ∀ k, more k ≤ hits k + if k = m then 1 else 0) :
    Kills c part hits next := by
  obtain ⟨used, counts, dead⟩ := kills
  have sums : next.sums c = hitBy c.primes (part m).term (tally.sums c) := by
    have := Tally.hit_spec (tally := tally) valid ok
    grind
  refine ⟨used.erase m, fun k => by have := counts k; have := le k; grind, fun positive => dead ?_⟩
  rw [sums, after_hitBy] at positive
  by_cases member : m ∈ used
  · rwa [after_perm ((perm_cons_erase member).map _)]
  · rw [erase_of_not_mem member] at positive
    refine positive_of_hitBy (part m).term_share (fun none => ?_) positive
    simp [Part.term, ok.2.1 none]
    grind

/-- A hit kills, together with whatever kills what it leaves. -/
theorem before_hit (valid : c.Valid) (ok : (part m).Valid c)
    (kills : ∀ next, tally.hit (part m) = some next → Kills c part hits next)
    (le : ∀ k, hits k + (if k = m then 1 else 0) ≤ more k) : Kills c part more tally := by
  rcases Tally.hit_spec (tally := tally) valid ok with ⟨_, dead⟩ | ⟨next, h, sums, _⟩
  · exact ⟨[m], fun k => by have := le k; grind, dead⟩
  · obtain ⟨used, counts, dead⟩ := kills next h
    rw [sums, after_hitBy] at dead
    exact ⟨m :: used, fun k => by have := counts k; have := le k; grind, dead⟩

/-- The tally lemma in integers: the reaches add up to the need. -/
theorem need_le (valid : c.Valid) (ok : ∀ m, (part m).Valid c) (live : tally.Live c)
    (kills : Kills c part hits tally) {all : List (Fin n)} (complete : ∀ m, m ∈ all) :
    tally.getD (c.place c.primes) 0 ≤ (all.map fun m => hits m * (part m).whole.reach tally).sum := by
  obtain ⟨used, counts, dead⟩ := kills
  have whole := Sublist.refl c.primes
  have need := Rat.mul_le_mul_of_nonneg_right
    (tally_lemma live valid.1 (forall_mem_map.2 fun m _ => (part m).term_share) dead)
    (Rat.le_of_lt (valid.size_pos whole))
  rw [Tally.sums_mul valid whole, map_map, sum_map_mul,
    sum_map_congr (g := fun m => ((part m).whole.reach tally : Rat)) fun m _ => ?_] at need
  · simp only [← Rat.natCast_le_natCast, cast_sum_map, Rat.natCast_mul]
    exact Rat.le_trans need (sum_map_le_of_count (fun _ => Rat.natCast_nonneg) (fun m _ => complete m)
      fun m => by simpa [count_eq_countP] using counts m)
  · rw [congrArg Part.whole (ok m).1, Part.of, Row.reach_eq valid (ok m) whole,
      if_pos (show Within _ _ _ from fun _ h _ => h)]
    rfl

end Kills

end Coverlab.Trees
