import Coverlab.Trees.Supply

/-!
# Leaf

"Leaf" in `docs/trees.md`. A completion gives each point its need, so its gains reach the demand.
-/

namespace Coverlab.Trees

open List

variable {r : Rules}

/-- The boxes of positive weight. -/
def weigh (r : Rules) : List Box → List Nat → List Weighted
  | box :: boxes, weight :: weights =>
    if weight = 0 then weigh r boxes weights
    else ⟨box, box.tally.getD r.needAt 0, weight * values box.key r.digits⟩ :: weigh r boxes weights
  | _, _ => []

def demand (boxes : List Weighted) : Nat := (boxes.map fun w => w.weight * w.need).sum

def State.familySupply (s : State r) (boxes : List Weighted) (family : Family r.count) : Nat :=
  if family.members.all (s.copies[·] == 0) then 0
  else
    let orbits := orbits family.digits family.mask boxes
    (family.members.map fun m => supply m.val (r.modulus m).part.whole s.copies[m] orbits).sum

/-- Whether the supply of all moduli is less than the demand. -/
def State.leaf (s : State r) (weights : List Nat) : Bool :=
  let boxes := weigh r s.boxes weights
  (r.families.map (s.familySupply boxes)).sum < demand boxes

variable {s : State r} {K : Placing r}

theorem mem_weigh {boxes : List Box} {weights : List Nat} {w : Weighted} (h : w ∈ weigh r boxes weights) :
    w.box ∈ boxes ∧ w.need = w.box.tally.getD r.needAt 0 ∧ values w.box.key r.digits ∣ w.weight := by
  fun_induction weigh r boxes weights <;> grind [Nat.dvd_mul_left]

theorem sum_le_sum_nat {α : Type} {l : List α} {f g : α → Nat} (h : ∀ a ∈ l, f a ≤ g a) :
    (l.map f).sum ≤ (l.map g).sum := by
  induction l with
  | nil => simp
  | cons a l ih => exact Nat.add_le_add (h a mem_cons_self) (ih (forall_mem_cons.1 h).2)

/-- The classes of a completion gain the whole need of a box. -/
theorem need_le_gains {w : Weighted} {weights : List Nat} {all : List r.Index} (sound : s.Sound)
    (complete : s.Completion K) (h : w ∈ weigh r s.boxes weights) (every : ∀ m, m ∈ all) :
    w.weight * w.need ≤ (all.map (gain K · w)).sum := by
  obtain ⟨member, need, divides⟩ := mem_weigh h
  have capped (f : r.Index → Nat) (l : List r.Index) :
      min w.need (l.map f).sum ≤ (l.map fun m => min w.need (f m)).sum := by
    induction l <;> simp only [map_cons, sum_cons, map_nil, sum_nil] <;> omega
  have points := overPoints_le (key := w.box.key) (digits := r.digits) (f := fun _ => w.need)
    (g := fun o => (all.map fun m => min w.need (hits K ⟨w.box.key, o⟩ m * reach m w.box)).sum)
    fun o inside => by
      have := (complete.kills _ member o inside).need_le r.valid.fibre r.valid.parts
        (sound _ member).1 every
      rw [← r.valid.needAt, ← need] at this
      exact Nat.le_trans (Nat.le_min.2 ⟨Nat.le_refl _, this⟩) (capped _ all)
  have scale (c : Nat) (f : r.Index → Nat) (l : List r.Index) :
      (l.map fun m => c * f m).sum = c * (l.map f).sum := by
    induction l <;> simp [Nat.mul_add, *]
  rw [overPoints_const, overPoints_sum] at points
  simp only [gain, scale]
  exact Nat.le_trans (by rw [← Nat.mul_assoc, Nat.div_mul_cancel divides]; exact Nat.le_refl _)
    (Nat.mul_le_mul_left _ points)

theorem State.Sound.leaf {weights : List Nat} (sound : s.Sound) (short : s.leaf weights) : s.Refuted := by
  intro K complete
  let boxes := weigh r s.boxes weights
  let gains (m : r.Index) := (boxes.map (gain K m)).sum
  have demanded : demand boxes ≤ ((r.families.flatMap (·.members)).map gains).sum := by
    refine Nat.le_trans (sum_le_sum_nat fun w h => need_le_gains sound complete h r.valid.families.1) ?_
    generalize r.families.flatMap (·.members) = all
    induction all with
    | nil => simp [map_const']
    | cons m all ih => simpa only [map_cons, sum_cons, Shearer.sum_map_add] using Nat.add_le_add_left ih _
  have supplied (family) (member : family ∈ r.families) :
      (family.members.map gains).sum ≤ s.familySupply boxes family := by
    have each (m) (hm : m ∈ family.members) :
        gains m ≤ supply m (r.modulus m).part.whole s.copies[m] (orbits family.digits family.mask boxes) := by
      obtain ⟨digits, mask⟩ := r.valid.families.2 family member m hm
      rw [digits, mask]
      exact gain_le_supply (complete.copies m) fun w h banned =>
        (sound _ (mem_weigh h).1).2 m banned K complete
    rw [familySupply]
    split
    next none =>
      refine Nat.le_trans (sum_le_sum_nat (g := fun _ => 0) fun m hm => ?_) (by simp [map_const'])
      exact Nat.le_trans (each m hm) (Nat.le_of_eq (if_pos (by simpa using all_eq_true.1 none m hm)))
    next => exact sum_le_sum_nat each
  have flat (families : List (Family r.count)) : ((families.flatMap (·.members)).map gains).sum
      = (families.map fun family => (family.members.map gains).sum).sum := by
    induction families <;> simp [*]
  exact Nat.not_le.2 (of_decide_eq_true short) (Nat.le_trans (flat _ ▸ demanded) (sum_le_sum_nat supplied))

end Coverlab.Trees
