import Coverlab.Trees.Orbits

/-!
# What a modulus supplies

The supply of "Leaf" in `docs/trees.md`, and the proof that no placing of a modulus gains more.
-/

namespace Coverlab.Trees

open List

/-- What each copy on an orbit scores, and how many copies can be of use there. -/
structure Offer where
  score : Nat
  room : Nat

/-- What all the classes through an orbit score together, added to `total`. -/
def totalScore (m : Nat) (row : Row) (total : Nat) : List Weighted → Nat
  | [] => total
  | w :: rest =>
    if w.box.bans m then totalScore m row total rest
    else totalScore m row (total + w.weight * min w.need (row.reach w.box.tally)) rest

/-- How many times one class can be of use, if that is above `uses`. -/
def mostUses (m : Nat) (row : Row) (uses : Nat) : List Weighted → Nat
  | [] => uses
  | w :: rest =>
    let reach := row.reach w.box.tally
    if w.box.bans m ∨ reach = 0 ∨ w.need ≤ uses * reach then mostUses m row uses rest
    else mostUses m row ((w.need + reach - 1) / reach) rest

@[inline] def Orbit.score (orbit : Orbit) (m : Nat) (row : Row) : Nat :=
  (totalScore m row 0 orbit.boxes + orbit.classes - 1) / orbit.classes

@[inline] def Orbit.room (orbit : Orbit) (m : Nat) (row : Row) : Nat :=
  orbit.classes * mostUses m row 0 orbit.boxes

/-- The highest score below `above`, or 0. -/
def nextScore (offers : List Offer) (above : Nat) : Nat :=
  offers.foldl (fun best o => if best < o.score ∧ o.score < above then o.score else best) 0

/-- The score of the last copy, when each takes the best offer that has room. Any number would be
sound here, and this one makes `supply` least. -/
def lastScore (offers : List Offer) (copies : Nat) : (fuel score : Nat) → Nat
  | 0, score => score
  | fuel + 1, score =>
    let room := offers.foldl (fun room o => if score ≤ o.score then room + o.room else room) 0
    if copies ≤ room ∨ score = 0 then score else lastScore offers copies fuel (nextScore offers score)

/-- What the offers give above `level`, when all their room is used. -/
def surplus (level : Nat) : List Offer → Nat
  | [] => 0
  | o :: rest => o.room * (o.score - level) + surplus level rest

/-- For any level, the copies score at most that level each, and the surplus above it. An orbit with
room for all the copies raises the level to its score, so few offers need to be kept. -/
def bestScore (m : Nat) (row : Row) (copies level : Nat) (kept : List Offer) : List Orbit → Nat
  | [] =>
    let level := max level (lastScore kept copies copies (kept.foldl (fun best o => max best o.score) 0))
    copies * level + surplus level kept
  | orbit :: rest =>
    let score := orbit.score m row
    if score ≤ level then bestScore m row copies level kept rest
    else if copies ≤ orbit.classes ∨ copies ≤ orbit.room m row then bestScore m row copies score kept rest
    else bestScore m row copies level (⟨score, orbit.room m row⟩ :: kept) rest

def supply (m : Nat) (row : Row) (copies : Nat) (orbits : List Orbit) : Nat :=
  if copies = 0 then 0 else bestScore m row copies 0 [] orbits

variable {r : Rules} {K : Placing r} {m : r.Index} {boxes : List Weighted}

/-- What one hit by `m` takes off the need of a box. -/
def reach (m : r.Index) (box : Box) : Nat := (r.row m).reach box.tally

/-- The hits on a point of the box, by the moduli that it does not ban. -/
def Box.hits (box : Box) (K : Placing r) (o : Digit → Nat) (m : r.Index) : Nat :=
  if box.bans m then 0 else Trees.hits K ⟨box.key, o⟩ m

theorem Box.hits_le {box : Box} {o : Digit → Nat} : box.hits K o m ≤ Trees.hits K ⟨box.key, o⟩ m := by
  unfold hits
  split <;> omega

/-- What the classes of `m` really score on a box. -/
def gain (K : Placing r) (m : r.Index) (w : Weighted) : Nat :=
  w.weight / values w.box.key r.digits *
    overPoints w.box.key r.digits fun o => min w.need (w.box.hits K o m * reach m w.box)

theorem gain_eq_zero {w : Weighted} (h : w.box.bans m ∨ reach m w.box = 0) : gain K m w = 0 := by
  rcases h with h | h <;> simp [gain, Box.hits, h, overPoints_const]

/-- A copy scores on one class of the orbit, and more than `uses` copies on a class add nothing. -/
theorem gain_le {w : Weighted} {uses : Nat} (enough : w.need ≤ uses * reach m w.box) :
    gain K m w * values w.box.key (r.modulus m).digits ≤
      min (through K m w.box.key) (values w.box.key (r.modulus m).digits * uses) *
        (w.weight * min w.need (reach m w.box)) := by
  let key := w.box.key
  let useful := overPoints key r.digits fun o => min (w.box.hits K o m) uses
  have scores : overPoints key r.digits (fun o => min w.need (w.box.hits K o m * reach m w.box))
      ≤ useful * min w.need (reach m w.box) := by
    rw [← overPoints_mul]
    refine overPoints_le fun o _ => ?_
    generalize w.box.hits K o m = n, reach m w.box = each at enough
    have := @Nat.le_mul_of_pos_left n w.need
    have := @Nat.le_mul_of_pos_left uses w.need
    grind
  have few : useful * values key (r.modulus m).digits
      ≤ min (through K m key) (values key (r.modulus m).digits * uses) * values key r.digits := by
    rw [← Nat.mul_min_mul_right, Nat.le_min]
    constructor
    · exact Nat.le_trans (Nat.mul_le_mul_right _ (overPoints_le fun _ _ =>
        Nat.le_trans (Nat.min_le_left ..) Box.hits_le)) (overPoints_hits K m)
    · have : useful ≤ values key r.digits * uses :=
        overPoints_const uses ▸ overPoints_le fun _ _ => Nat.min_le_right ..
      exact Nat.le_trans (Nat.mul_le_mul_right _ this) (Nat.le_of_eq (by ac_rfl))
  let each := w.weight / values key r.digits
  let copies := min (through K m key) (values key (r.modulus m).digits * uses)
  let least := min w.need (reach m w.box)
  calc gain K m w * values key (r.modulus m).digits
    _ ≤ each * (useful * least) * values key (r.modulus m).digits :=
      Nat.mul_le_mul_right _ (Nat.mul_le_mul_left _ scores)
    _ = useful * values key (r.modulus m).digits * (each * least) := by ac_rfl
    _ ≤ copies * values key r.digits * (each * least) := Nat.mul_le_mul_right _ few
    _ = copies * (each * values key r.digits * least) := by ac_rfl
    _ ≤ copies * (w.weight * least) :=
      Nat.mul_le_mul_left _ (Nat.mul_le_mul_right _ (Nat.div_mul_le_self ..))

theorem le_ceiling_mul {a b : Nat} (pos : 0 < b) : a ≤ (a + b - 1) / b * b := by
  have := Nat.lt_div_mul_add (a := a + b - 1) pos
  omega

theorem mostUses_spec (m : Nat) (row : Row) (uses : Nat) (boxes : List Weighted) :
    uses ≤ mostUses m row uses boxes ∧ ∀ w ∈ boxes, w.box.bans m ∨ row.reach w.box.tally = 0 ∨
      w.need ≤ mostUses m row uses boxes * row.reach w.box.tally := by
  fun_induction mostUses m row uses boxes with
  | case1 => simp
  | case2 uses w rest reach enough ih =>
    exact ⟨ih.1, forall_mem_cons.2 ⟨enough.imp_right (.imp_right
      (Nat.le_trans · (Nat.mul_le_mul_right _ ih.1))), ih.2⟩⟩
  | case3 uses w rest reach short ih =>
    have enough := Nat.le_trans (le_ceiling_mul (by omega)) (Nat.mul_le_mul_right reach ih.1)
    exact ⟨Nat.le_of_lt (Nat.lt_of_mul_lt_mul_right (a := reach) (by omega)),
      forall_mem_cons.2 ⟨.inr (.inr enough), ih.2⟩⟩

/-- Adds up the bounds of `gain_le` over the boxes of an orbit. -/
theorem totalScore_spec {classes most total : Nat} (each : ∀ w ∈ boxes,
    gain K m w * classes ≤ most * (w.weight * min w.need (reach m w.box))) :
    most * total + (boxes.map (gain K m)).sum * classes
      ≤ most * totalScore m (r.row m) total boxes := by
  fun_induction totalScore m (r.row m) total boxes with
  | case1 => simp
  | case2 total w rest banned ih =>
    simpa [gain_eq_zero (.inl banned)] using ih (forall_mem_cons.1 each).2
  | case3 total w rest _ ih =>
    obtain ⟨here, tail⟩ := forall_mem_cons.1 each
    have later := ih tail
    simp only [map_cons, sum_cons, Nat.add_mul, Nat.mul_add, reach] at here later ⊢
    omega

/-- The copies through an orbit gain no more than it offers. -/
theorem Orbit.gain_le {orbit : Orbit} (valid : orbit.Valid (r.modulus m).digits (r.modulus m).mask) :
    (orbit.boxes.map (gain K m)).sum ≤
      min ((K m).countP (·.key &&& (r.modulus m).mask == orbit.key)) (orbit.room m (r.row m)) *
        orbit.score m (r.row m) := by
  have pos : 0 < orbit.classes := valid.1 ▸ values_pos
  refine Nat.le_of_mul_le_mul_right ?_ pos
  rw [Nat.mul_assoc]
  refine Nat.le_trans (Nat.le_trans (Nat.le_add_left ..)
    (totalScore_spec (K := K) (total := 0) fun w member => ?_)) (Nat.mul_le_mul_left _ (le_ceiling_mul pos))
  have key := valid.2 w member
  have agree : Agree (r.modulus m).mask w.box.key orbit.key := by simp [← key, Agree, Nat.and_assoc]
  have classes : orbit.classes = values w.box.key (r.modulus m).digits :=
    valid.1.trans (values_congr fun _ => agree.extra).symm
  rcases or_assoc.2 ((mostUses_spec m (r.row m) 0 orbit.boxes).2 w member) with idle | enough
  · simp [gain_eq_zero idle]
  · rw [room, classes,
      countP_congr (q := fun p => Agree (r.modulus m).mask p.key w.box.key) (by simp [← key])]
    exact Trees.gain_le enough

theorem bestScore_spec (m : Nat) (row : Row) (copies level : Nat) (kept : List Offer) (list : List Orbit) :
    ∃ last ≥ level, bestScore m row copies level kept list = copies * last + surplus last kept +
      surplus last (list.map fun orbit => ⟨orbit.score m row, orbit.room m row⟩) := by
  fun_induction bestScore m row copies level kept list with
  | case1 => exact ⟨_, Nat.le_max_left .., rfl⟩
  | case2 _ _ orbit _ score _ ih | case3 _ _ orbit _ score _ _ ih =>
    obtain ⟨last, above, same⟩ := ih
    exact ⟨last, by omega, by simp [same, surplus, show orbit.score m row - last = 0 by omega]⟩
  | case4 _ _ _ _ score _ _ ih =>
    obtain ⟨last, above, same⟩ := ih
    exact ⟨last, above, by simp only [same, surplus, map_cons, score]; omega⟩

/-- However the copies of `m` are placed, they gain no more than their supply. -/
theorem gain_le_supply {copies : Nat} (few : (K m).length ≤ copies) :
    (boxes.map (gain K m)).sum ≤
      supply m (r.row m) copies (orbits (r.modulus m).digits (r.modulus m).mask boxes) := by
  let offerOf (orbit : Orbit) := Offer.mk (orbit.score m (r.row m)) (orbit.room m (r.row m))
  let placed (orbit : Orbit) := (K m).countP (·.key &&& (r.modulus m).mask == orbit.key)
  let list := orbits (r.modulus m).digits (r.modulus m).mask boxes
  have each (orbit) (member : orbit ∈ list) :
      (orbit.boxes.map (gain K m)).sum ≤ min (placed orbit) (offerOf orbit).room * (offerOf orbit).score :=
    Orbit.gain_le (orbits_valid orbit member)
  have count : (list.map placed).sum ≤ copies := Nat.le_trans (sum_through (K m) orbits_distinct) few
  have total (level : Nat) : (list.map fun orbit => (orbit.boxes.map (gain K m)).sum).sum
      ≤ (list.map placed).sum * level + surplus level (list.map offerOf) := by
    generalize list = list at each
    induction list with
    | nil => simp
    | cons orbit rest ih =>
      obtain ⟨head, tail⟩ := forall_mem_cons.1 each
      have split := Nat.mul_le_mul_left (min (placed orbit) (offerOf orbit).room)
        (show (offerOf orbit).score ≤ level + ((offerOf orbit).score - level) by omega)
      have := Nat.mul_le_mul_right level (Nat.min_le_left (placed orbit) (offerOf orbit).room)
      have := Nat.mul_le_mul_right ((offerOf orbit).score - level)
        (Nat.min_le_right (placed orbit) (offerOf orbit).room)
      have := ih tail
      simp only [map_cons, sum_cons, surplus, Nat.add_mul, Nat.mul_add] at split ⊢
      omega
  rw [← sum_orbits (digits := (r.modulus m).digits) (mask := (r.modulus m).mask), supply]
  split
  next none =>
    refine Nat.le_of_eq (List.sum_eq_zero_iff_forall_eq_nat.2 (forall_mem_map.2 fun orbit member => ?_))
    simpa [placed, eq_nil_of_length_eq_zero (Nat.le_zero.1 (none ▸ few))] using each orbit member
  next =>
    obtain ⟨level, -, same⟩ := bestScore_spec m (r.row m) copies 0 [] list
    exact same ▸ Nat.le_trans (total level) (Nat.add_le_add_right (Nat.mul_le_mul_right _ count) _)

end Coverlab.Trees
