import Coverlab.Trees.Grants

/-!
# Leaf

"Leaf" in `docs/trees.md`. A completion gives each point its need, so its gains reach the demand.
-/

namespace Coverlab.Trees

open List

variable {r : Rules}

def Weighted.of (r : Rules) (box : Box) (weight : Nat) : Weighted :=
  ⟨box, box.tally.getD r.needAt 0, weight * values box.key r.digits⟩

/-- Adds the boxes of positive weight to a list. -/
def weigh (r : Rules) (list : List Weighted) : List Box → List Nat → List Weighted
  | box :: boxes, weight :: weights =>
    weigh r (if weight = 0 then list else .of r box weight :: list) boxes weights
  | _, _ => list

/-- The boxes of the grants that have a positive weight, or none if some grant is not allowed. -/
def State.weighGrants (s : State r) : List (Grant r) → Option (List Weighted)
  | [] => some []
  | grant :: rest => do
    let box ← s.grant (← s.boxes[grant.place]?) grant.moduli
    let list ← s.weighGrants rest
    some (if grant.weight = 0 then list else .of r box grant.weight :: list)

def demand (boxes : List Weighted) : Nat := (boxes.map fun w => w.weight * w.need).sum

def State.familySupply (s : State r) (boxes : List Weighted) (family : Family r.count) : Nat :=
  if family.members.all (s.copies[·] == 0) then 0
  else
    let orbits := orbits family.digits family.mask boxes
    (family.members.map fun m => supply m.val (r.row m) s.copies[m] orbits).sum

/-- Whether the supply of all moduli is less than the demand. -/
def State.short (s : State r) (boxes : List Weighted) : Bool :=
  (r.families.map (s.familySupply boxes)).sum < demand boxes

def State.leaf (s : State r) (weights : List Nat) (grants : List (Grant r)) : Bool :=
  (s.weighGrants grants).any fun granted => s.short (weigh r granted s.boxes weights)

variable {s : State r} {K : Placing r}

/-- Each entry is a box that the placing kills, with some weight. -/
def AllKilled (K : Placing r) (list : List Weighted) : Prop :=
  ∀ w ∈ list, ∃ box weight, w = .of r box weight ∧ box.KilledBy K

theorem AllKilled.add {list : List Weighted} {box : Box} (all : AllKilled K list) (killed : box.KilledBy K)
    (weight : Nat) : AllKilled K (if weight = 0 then list else .of r box weight :: list) := by
  split
  · exact all
  · exact forall_mem_cons.2 ⟨⟨box, weight, rfl, killed⟩, all⟩

theorem AllKilled.weigh {list : List Weighted} {boxes : List Box} {weights : List Nat}
    (all : AllKilled K list) (killed : ∀ box ∈ boxes, box.KilledBy K) :
    AllKilled K (weigh r list boxes weights) := by
  fun_induction Trees.weigh r list boxes weights with
  | case1 list box boxes weight weights ih =>
    exact ih (all.add (killed box mem_cons_self) weight) (forall_mem_cons.1 killed).2
  | case2 => exact all

theorem allKilled_grants {grants : List (Grant r)} {list : List Weighted} (sound : s.Sound)
    (complete : s.Completion K) (h : s.weighGrants grants = some list) : AllKilled K list := by
  induction grants generalizing list with
  | nil => cases h; exact nofun
  | cons grant rest ih =>
    simp only [State.weighGrants, bind, Option.bind_eq_some_iff, Option.some.injEq] at h
    obtain ⟨box, found, new, granted, list, h, rfl⟩ := h
    exact (ih h).add ((sound.killedBy complete (mem_of_getElem? found)).grant complete granted) _

theorem sum_le_sum_nat {α : Type} {l : List α} {f g : α → Nat} (h : ∀ a ∈ l, f a ≤ g a) :
    (l.map f).sum ≤ (l.map g).sum := by
  induction l with
  | nil => simp
  | cons a l ih => exact Nat.add_le_add (h a mem_cons_self) (ih (forall_mem_cons.1 h).2)

/-- Classes that kill a box gain its whole need. -/
theorem AllKilled.need_le {list : List Weighted} {w : Weighted} {all : List r.Index} (h : AllKilled K list)
    (member : w ∈ list) (every : ∀ m, m ∈ all) : w.weight * w.need ≤ (all.map (gain K · w)).sum := by
  obtain ⟨killed, need, divides⟩ : w.box.KilledBy K ∧ w.need = w.box.tally.getD r.needAt 0 ∧
      values w.box.key r.digits ∣ w.weight := by
    obtain ⟨box, weight, rfl, killed⟩ := h w member
    exact ⟨killed, rfl, Nat.dvd_mul_left ..⟩
  have capped (f : r.Index → Nat) (l : List r.Index) :
      min w.need (l.map f).sum ≤ (l.map fun m => min w.need (f m)).sum := by
    induction l <;> simp only [map_cons, sum_cons, map_nil, sum_nil] <;> omega
  have points := overPoints_le (key := w.box.key) (digits := r.digits) (f := fun _ => w.need)
    (g := fun o => (all.map fun m => min w.need (w.box.hits K o m * reach m w.box)).sum)
    fun o inside => by
      have := (killed.kills o inside).need_le r.valid.fibre r.valid.parts killed.live every
      rw [← r.valid.needAt, ← need] at this
      exact Nat.le_trans (Nat.le_min.2 ⟨Nat.le_refl _, this⟩) (capped _ all)
  have scale (c : Nat) (f : r.Index → Nat) (l : List r.Index) :
      (l.map fun m => c * f m).sum = c * (l.map f).sum := by
    induction l <;> simp [Nat.mul_add, *]
  rw [overPoints_const, overPoints_sum] at points
  simp only [gain, scale]
  exact Nat.le_trans (by rw [← Nat.mul_assoc, Nat.div_mul_cancel divides]; exact Nat.le_refl _)
    (Nat.mul_le_mul_left _ points)

theorem State.Sound.leaf {weights : List Nat} {grants : List (Grant r)} (sound : s.Sound)
    (h : s.leaf weights grants) : s.Refuted := by
  intro K complete
  obtain ⟨granted, h, short⟩ := (Option.any_eq_true ..).1 h
  let boxes := weigh r granted s.boxes weights
  have killed : AllKilled K boxes :=
    (allKilled_grants sound complete h).weigh fun _ => sound.killedBy complete
  let gains (m : r.Index) := (boxes.map (gain K m)).sum
  have demanded : demand boxes ≤ ((r.families.flatMap (·.members)).map gains).sum := by
    refine Nat.le_trans (sum_le_sum_nat fun w h => killed.need_le h r.valid.families.1) ?_
    generalize r.families.flatMap (·.members) = all
    induction all with
    | nil => simp [map_const']
    | cons m all ih => simpa only [map_cons, sum_cons, Shearer.sum_map_add] using Nat.add_le_add_left ih _
  have supplied (family) (member : family ∈ r.families) :
      (family.members.map gains).sum ≤ s.familySupply boxes family := by
    have each (m) (hm : m ∈ family.members) :
        gains m ≤ supply m (r.row m) s.copies[m] (orbits family.digits family.mask boxes) := by
      obtain ⟨digits, mask⟩ := r.valid.families.2 family member m hm
      rw [digits, mask]
      exact gain_le_supply (complete.copies m)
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
