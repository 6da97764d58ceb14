import Coverlab.Trees.Symmetry

/-!
# Regrouping the values of a digit

A fold joins ranges of one digit, and a cut splits them. Either way there is a *fine* list of boxes and
a *coarse* one, and each fine box is a piece of a coarse box. `regroups` tests that the pieces fit, and
then the two lists are the same state under other names. So the code that folds or cuts needs no proof.
-/

namespace Coverlab.Trees

/-- A fine box, which lies `shift` values into the range of the coarse box with the key `key`. -/
structure Piece where
  fine : Box
  key : Nat
  shift : Nat

namespace Piece

@[inline] def coarse (p : Piece) : Box := { p.fine with key := p.key }

/-- Only the digit changes, and the fine range lies within the coarse one. -/
abbrev Fits (d : Digit) (p : Piece) : Prop :=
  p.fine.key ||| d.own = p.key ||| d.own ∧ p.shift + d.extra p.fine.key ≤ d.extra p.key

/-- Under the same earlier digits, equal ranges move alike, and different ones stay apart. -/
abbrev Compatible (d : Digit) (p q : Piece) : Prop :=
  Agree d.earlier p.key q.key →
    if Agree d.own p.fine.key q.fine.key then Agree d.own p.key q.key ∧ p.shift = q.shift
    else Agree d.own p.key q.key →
      p.shift + d.extra p.fine.key < q.shift ∨ q.shift + d.extra q.fine.key < p.shift

/-- Whether the piece is one of `box`. Most boxes are told apart by the key. -/
@[inline] def isOf (p : Piece) (box : Box) : Bool :=
  p.key == box.key && p.fine.tally == box.tally && p.fine.banned == box.banned

theorem isOf_iff {p : Piece} {box : Box} : p.isOf box ↔ p.coarse = box := by
  cases box
  simp [isOf, coarse, and_assoc]

end Piece

/-- Whether pieces of `box` lie end to end from the offset `start` to the end of its range. -/
def fills (d : Digit) (pieces : List Piece) (box : Box) : (fuel start : Nat) → Bool
  | 0, _ => false
  | fuel + 1, start =>
    match pieces.find? fun p => p.shift == start && p.isOf box with
    | none => false
    | some p =>
      let next := start + d.extra p.fine.key + 1
      d.extra box.key < next || fills d pieces box fuel next

def compatible (d : Digit) : List Piece → Bool
  | [] => true
  | p :: rest => rest.all (p.Compatible d) && compatible d rest

def regroups (d : Digit) (pieces : List Piece) (coarse : List Box) : Bool :=
  pieces.all (fun p => p.Fits d && coarse.any p.isOf) && compatible d pieces &&
    coarse.all fun box => fills d pieces box (d.extra box.key + 1) 0

variable {r : Rules} {d : Digit} {pieces : List Piece} {coarse : List Box} {box : Box} {p q : Piece}

theorem fills_spec {fuel start v : Nat} (h : fills d pieces box fuel start) (low : start ≤ v)
    (high : v ≤ d.extra box.key) :
    ∃ p ∈ pieces, p.coarse = box ∧ p.shift ≤ v ∧ v ≤ p.shift + d.extra p.fine.key := by
  fun_induction fills d pieces box fuel start with
  | case1 | case2 => contradiction
  | case3 fuel start p found next ih =>
    have member := List.mem_of_find?_eq_some found
    have := List.find?_some found
    simp only [Bool.and_eq_true, beq_iff_eq, Piece.isOf_iff] at this
    by_cases here : v < next
    · exact ⟨p, member, this.2, by omega, by omega⟩
    · exact ih (by grind) (by omega)

theorem compatible_spec (h : compatible d pieces) (hp : p ∈ pieces) (hq : q ∈ pieces) :
    p.Compatible d q := by
  have refl (p : Piece) : p.Compatible d p := by simp [Piece.Compatible]
  have symm (p q : Piece) (h : p.Compatible d q) : q.Compatible d p := by
    simp only [Piece.Compatible, Agree] at *
    grind
  induction pieces with
  | nil => contradiction
  | cons first rest ih =>
    simp only [compatible, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
    rcases List.mem_cons.1 hp with rfl | p_in <;> rcases List.mem_cons.1 hq with rfl | q_in
    · exact refl _
    · exact h.1 q q_in
    · exact symm _ _ (h.1 p p_in)
    · exact ih h.2 p_in q_in

/-- The point `x` of the fine box is the point `x'` of the coarse one. -/
def Piece.Moves (d : Digit) (p : Piece) (x x' : Point) : Prop :=
  x.key = p.fine.key ∧ x'.key = p.key ∧ x.offset d ≤ d.extra p.fine.key ∧
    ∀ e, x'.offset e = x.offset e + if e = d then p.shift else 0

/-- Classes go to classes. -/
theorem Piece.Moves.alike {x x' y y' : Point} {m : r.Index} (hd : d ∈ r.digits) (hp : p.Fits d)
    (hq : q.Fits d) (both : p.Compatible d q) (hx : p.Moves d x x') (hy : q.Moves d y y') :
    Alike m x y ↔ Alike m x' y' := by
  obtain ⟨xKey, xKey', xBelow, xOffset⟩ := hx
  obtain ⟨yKey, yKey', yBelow, yOffset⟩ := hy
  simp only [Alike, xKey, xKey', yKey, yKey', xOffset, yOffset]
  by_cases fixed : d ∈ (r.modulus m).digits
  · obtain ⟨own, earlier⟩ := Rules.within_mask fixed
    have apart := (r.valid.digits.2 d hd).1
    constructor
    · rintro ⟨agree, offsets⟩
      have := both ((Agree.outside hp.1.symm apart).trans
        ((agree.within earlier).trans (Agree.outside hq.1 apart)))
      rw [if_pos (agree.within own)] at this
      exact ⟨agree.change hp.1 hq.1 this.1, fun e he => by rw [offsets e he, this.2]⟩
    · rintro ⟨agree, offsets⟩
      have := both (agree.within earlier)
      have here := offsets d fixed
      simp only [if_true] at here
      split at this
      next same => exact ⟨agree.change hp.1.symm hq.1.symm same, fun e he => by
        simpa [this.2] using offsets e he⟩
      next => have := this (agree.within own); omega
  · have apart : d.own &&& (r.modulus m).mask = 0 := by
      simpa only [fixed, if_false] using (r.valid.masks m).2 d hd
    rw [Agree, Agree.outside hp.1 apart, Agree.outside hq.1 apart]
    exact and_congr_right fun _ => forall₂_congr fun e he => by
      simp [show e ≠ d from fun same => fixed (same ▸ he)]

/-- Points go to points. -/
theorem Piece.Moves.inside {o o' : Digit → Nat} (hd : d ∈ r.digits) (fits : p.Fits d)
    (h : p.Moves d ⟨p.fine.key, o⟩ ⟨p.key, o'⟩) : Inside r p.fine.key o ↔ Inside r p.key o' := by
  obtain ⟨-, -, below, offsets⟩ := h
  refine forall₂_congr fun e he => ?_
  have := offsets e
  by_cases same : e = d
  · subst same
    simp only [if_true] at this below
    omega
  · rw [Digit.extra_congr (Agree.outside fits.1 ((r.valid.digits.2 d hd).2 e he same))]
    simp_all

/-- What a regrouping keeps. -/
structure Regrouped (pieces : List Piece) (fine coarse : State r) : Prop where
  sound : fine.Sound ↔ coarse.Sound
  refuted : coarse.Refuted → fine.Refuted
  barred : ∀ p ∈ pieces, ∀ m, fine.Barred m p.fine.key ↔ coarse.Barred m p.key

theorem regrouped (hd : d ∈ r.digits) (h : regroups d pieces coarse) (copies : Vector Nat r.count) :
    Regrouped pieces (⟨pieces.map (·.fine), copies⟩ : State r) ⟨coarse, copies⟩ := by
  simp only [regroups, Bool.and_eq_true, List.all_eq_true, List.any_eq_true, decide_eq_true_eq,
    Piece.isOf_iff, exists_eq_right'] at h
  obtain ⟨⟨each, pairs⟩, filled⟩ := h
  let To (x x' : Point) := ∃ p ∈ pieces, p.Moves d x x'
  have alike {x x' y y'} {m : r.Index} : To x x' → To y y' → (Alike m x y ↔ Alike m x' y') :=
    fun ⟨p, hp, hx⟩ ⟨q, hq, hy⟩ => hx.alike hd (each p hp).1 (each q hq).1 (compatible_spec pairs hp hq) hy
  have up (p) (hp : p ∈ pieces) (o) (inside : Inside r p.fine.key o) :
      ∃ o', Inside r p.key o' ∧ To ⟨p.fine.key, o⟩ ⟨p.key, o'⟩ :=
    have moves : p.Moves d ⟨p.fine.key, o⟩ ⟨p.key, fun e => o e + if e = d then p.shift else 0⟩ :=
      ⟨rfl, rfl, inside d hd, fun _ => rfl⟩
    ⟨_, (moves.inside hd (each p hp).1).1 inside, p, hp, moves⟩
  have forth : Renames To (⟨pieces.map (·.fine), copies⟩ : State r) ⟨coarse, copies⟩ := by
    refine ⟨rfl, fun hx hy => (alike hx hy).1, fun box member o' inside => ?_⟩
    obtain ⟨p, hp, rfl, low, high⟩ := fills_spec (filled box member) (Nat.zero_le _) (inside d hd)
    have moves : p.Moves d ⟨p.fine.key, fun e => o' e - if e = d then p.shift else 0⟩ ⟨p.key, o'⟩ :=
      ⟨rfl, rfl, by simp only [if_true]; omega, fun e => by grind⟩
    exact ⟨p.fine, List.mem_map_of_mem hp, _, (moves.inside hd (each p hp).1).2 inside, rfl, p, hp, moves⟩
  have back : Renames (fun x' x => To x x') (⟨coarse, copies⟩ : State r) ⟨pieces.map (·.fine), copies⟩ :=
    ⟨rfl, fun hx hy => (alike hx hy).2, List.forall_mem_map.2 fun p hp o inside =>
      let ⟨o', inside', to⟩ := up p hp o inside
      ⟨p.coarse, (each p hp).2, o', inside', rfl, to⟩⟩
  have barred (p) (hp : p ∈ pieces) (m : r.Index) :
      State.Barred ⟨pieces.map Piece.fine, copies⟩ m p.fine.key ↔ State.Barred ⟨coarse, copies⟩ m p.key :=
    let ⟨_, inside, to⟩ := up p hp _ inside_zero
    ⟨back.barred to inside inside_zero, forth.barred to inside_zero inside⟩
  refine ⟨⟨fun sound box member => ?_, fun sound => List.forall_mem_map.2 fun p hp => ?_⟩,
    forth.refuted, barred⟩
  · obtain ⟨p, hp, rfl, -⟩ := fills_spec (filled box member) (Nat.le_refl 0) (Nat.zero_le _)
    obtain ⟨live, bans⟩ := sound p.fine (List.mem_map_of_mem hp)
    exact ⟨live, fun m banned => (barred p hp m).1 (bans m banned)⟩
  · obtain ⟨live, bans⟩ := sound p.coarse (each p hp).2
    exact ⟨live, fun m banned => (barred p hp m).2 (bans m banned)⟩

end Coverlab.Trees
