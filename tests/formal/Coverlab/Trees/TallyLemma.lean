import Coverlab.Shearer.Ratio

/-!
# The tally lemma

"Points and needs" in `docs/trees.md`, in fractions. `P` lists the counted primes, and `Z R` stands for
`F(R) / b_R`. A point is live while `Z` is positive on every set.
-/

namespace Coverlab.Trees

open List Shearer

/-- The sums after a hit. -/
def hitBy (P : List Nat) (t : Term) (Z : List Nat → Rat) (R : List Nat) : Rat :=
  Z R - if R <+ P ∧ Within P R t.modulus then t.share * Z (without R t.modulus) else 0

def after (P : List Nat) (hits : List Term) (Z : List Nat → Rat) : List Nat → Rat :=
  hits.foldr (hitBy P) Z

/-- The sums are those of some hits, and the point is live. -/
def LiveSums (P : List Nat) (Z : List Nat → Rat) : Prop :=
  Positive P Z ∧ ∃ hits, (∀ t ∈ hits, 0 ≤ t.share) ∧ Obeys P hits Z

variable {P R : List Nat} {t u : Term} {Z : List Nat → Rat} {hits : List Term} {m n : Nat}

theorem without_comm : without (without R m) n = without (without R n) m := filter_comm ..

/-- Two moduli fit side by side in `R` if each fits, and they share no prime. -/
theorem within_comm :
    Within P R m ∧ Within P (without R m) n ↔ Within P R n ∧ Within P (without R n) m := by
  simp only [Within, mem_without]
  grind

/-- The order of the hits does not matter. -/
theorem hitBy_comm : hitBy P t (hitBy P u Z) = hitBy P u (hitBy P t Z) := by
  funext R
  by_cases sub : R <+ P
  · have := within_comm (P := P) (R := R) (m := t.modulus) (n := u.modulus)
    simp only [hitBy, sub, without_sublist sub, true_and, without_comm (m := u.modulus)]
    grind
  · simp [hitBy, sub]

theorem after_hitBy : after P hits (hitBy P t Z) = hitBy P t (after P hits Z) := by
  induction hits with
  | nil => rfl
  | cons u hits ih => exact (congrArg (hitBy P u) ih).trans hitBy_comm

theorem after_perm {others : List Term} (h : hits ~ others) : after P hits Z = after P others Z :=
  h.foldr_eq' (f := hitBy P) (fun _ _ _ _ _ => hitBy_comm) Z

/-- The sums are Shearer's, for the classes that have hit the point. -/
theorem obeys_hitBy (obeys : Obeys P hits Z) : Obeys P (t :: hits) (hitBy P t Z) := by
  intro R sub p hp
  have member := sub.subset hp
  have smaller : R.filter (· != p) <+ P := filter_sublist.trans sub
  have old := obeys R sub p hp
  rw [loss, map_cons, sum_cons, ← loss]
  by_cases new : p ∣ t.modulus
  · have same (S) (out : p ∉ S) : hitBy P t Z S = Z S := by grind [hitBy, Within]
    have : loss P hits (hitBy P t Z) R p = loss P hits Z R p := sum_map_congr fun u _ => by
      have := same (without R u.modulus)
      grind [mem_without]
    rw [this, same (R.filter _) (by simp), same (without ..) (by simp [new])]
    simp only [hitBy, sub, new, old]
    grind
  · have within : Within P (R.filter (· != p)) t.modulus ↔ Within P R t.modulus := by grind [Within]
    have inner := obeys _ (without_sublist (m := t.modulus) sub) p (mem_without.2 ⟨hp, new⟩)
    have swap : (without R t.modulus).filter (· != p) = without (R.filter (· != p)) t.modulus :=
      filter_comm ..
    have : loss P hits (hitBy P t Z) R p = loss P hits Z R p
        - loss P hits Z (without R t.modulus) p * if Within P R t.modulus then t.share else 0 := by
      simp only [loss, sum_map_mul, sum_map_sub]
      refine sum_map_congr fun u _ => ?_
      have := within_comm (P := P) (R := R) (m := t.modulus) (n := u.modulus)
      simp only [hitBy, without_sublist sub, true_and, without_comm (m := u.modulus)]
      grind
    rw [swap] at inner
    simp only [this, hitBy.eq_1, sub, smaller, new, within, old, inner]
    grind

theorem obeys_after : Obeys P hits (after P hits fun _ => 1) := by
  induction hits with
  | nil => intro R _ p _; simp [after, loss]; grind
  | cons t hits ih => exact obeys_hitBy ih

theorem liveSums_one : LiveSums P fun _ => 1 :=
  ⟨fun _ _ => by grind, [], by simp, obeys_after (hits := [])⟩

theorem LiveSums.hitBy (live : LiveSums P Z) (share : 0 ≤ t.share)
    (positive : Positive P (hitBy P t Z)) : LiveSums P (hitBy P t Z) :=
  let ⟨_, hits, shares, obeys⟩ := live
  ⟨positive, t :: hits, forall_mem_cons.2 ⟨share, shares⟩, obeys_hitBy obeys⟩

/-- The dead stay dead. A class with no counted prime has the share 1. -/
theorem positive_of_hitBy (share : 0 ≤ t.share) (whole : Within P [] t.modulus → t.share = 1)
    (positive : Positive P (hitBy P t Z)) : Positive P Z := by
  obtain ⟨p, member, divides⟩ : ∃ p ∈ P, p ∣ t.modulus := by
    have := positive [] (nil_sublist P)
    simp only [hitBy, nil_sublist, true_and, without, filter_nil] at this
    have : ¬ Within P [] t.modulus := by grind
    simpa [Within] using this
  intro R sub
  have here := positive R sub
  have lower := positive _ (without_sublist (m := t.modulus) sub)
  rw [hitBy, if_neg (by grind [Within, mem_without])] at lower
  have := Rat.mul_nonneg share (b := Z (without R t.modulus)) (by grind)
  grind [hitBy]

/-- A point dies only when its need is used up. -/
theorem LiveSums.survives (live : LiveSums P Z) (nodup : P.Nodup)
    (left : t.share * Z (without P t.modulus) < Z P) : Positive P (Trees.hitBy P t Z) := by
  obtain ⟨positive, hits, shares, obeys⟩ := live
  intro R sub
  have here := positive R sub
  have lower := positive _ (without_sublist (m := t.modulus) sub)
  have gains : Z (without R t.modulus) * Z P ≤ Z R * Z (without P t.modulus) := by
    simpa only [without, filter_comm (R := P) _ (· ∈ R), filter_mem nodup sub] using
      obeys.gains shares (Sublist.refl P) positive (· ∈ R) (¬ · ∣ t.modulus)
  have := Rat.mul_lt_mul_of_pos_left left lower
  have : t.share * Z (without R t.modulus) < Z R :=
    Rat.lt_of_mul_lt_mul_right (c := Z (without P t.modulus)) (by grind)
      (Rat.le_of_lt (positive _ filter_sublist))
  grind [Trees.hitBy]

/-- **The tally lemma.** Further classes kill a point only if their present reaches add up to its
need. -/
theorem tally_lemma (live : LiveSums P Z) (nodup : P.Nodup) (shares : ∀ t ∈ hits, 0 ≤ t.share)
    (dead : ¬ Positive P (after P hits Z)) :
    Z P ≤ (hits.map fun t => t.share * Z (without P t.modulus)).sum := by
  induction hits generalizing Z with
  | nil => exact absurd live.1 dead
  | cons t hits ih =>
    obtain ⟨share, shares⟩ := forall_mem_cons.1 shares
    rw [map_cons, sum_cons]
    by_cases left : t.share * Z (without P t.modulus) < Z P
    · have rest := ih (live.hitBy share (live.survives nodup left)) shares (after_hitBy ▸ dead)
      have fall : (hits.map fun u => u.share * hitBy P t Z (without P u.modulus)).sum
          ≤ (hits.map fun u => u.share * Z (without P u.modulus)).sum := sum_map_le fun u hu => by
        have := Rat.mul_nonneg share (Rat.le_of_lt (live.1 (without (without P u.modulus) t.modulus)
          (without_sublist filter_sublist)))
        exact Rat.mul_le_mul_of_nonneg_left (by grind [hitBy]) (shares u hu)
      rw [hitBy, if_pos ⟨Sublist.refl P, fun _ h _ => h⟩] at rest
      grind
    · have := sum_map_nonneg fun u hu => Rat.mul_nonneg (shares u hu)
        (Rat.le_of_lt (live.1 (without P u.modulus) filter_sublist))
      grind

end Coverlab.Trees
