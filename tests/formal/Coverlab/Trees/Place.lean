import Coverlab.Trees.Ban
import Coverlab.Trees.Regroup

/-!
# Place

"Place" in `docs/trees.md`. If the place child has no completion, then no completion uses a class through
the orbit. That makes the ban of the second child true.
-/

namespace Coverlab.Trees

variable {r : Rules}

/-- Cuts the first value of a digit off the boxes that agree with `key` up to that digit. -/
def cutPieces (d : Digit) (key : Nat) (boxes : List Box) : List Piece :=
  let path := d.earlier ||| d.own
  let first (box : Box) : Piece :=
    if Agree path box.key key then ⟨{ box with key := box.key - d.extra key * d.extraUnit }, box.key, 0⟩
    else ⟨box, box.key, 0⟩
  let rest (box : Box) : Option Piece :=
    if Agree path box.key key then
      some ⟨{ box with key := box.key + d.startUnit - d.extraUnit }, box.key, 1⟩
    else none
  boxes.map first ++ boxes.filterMap rest

/-- Cuts until the box with this key has one value on each of the digits, and gives its new key. It
gives none only if `cutPieces` is at fault. -/
def State.isolate (s : State r) (key : Nat) : List Digit → Option (State r × Nat)
  | [] => some (s, key)
  | d :: later =>
    if d.extra key == 0 then s.isolate key later
    else
      let pieces := cutPieces d key s.boxes
      let next := key - d.extra key * d.extraUnit
      if regroups d pieces s.boxes && pieces.any fun p => p.fine.key == next && p.key == key then
        isolate { s with boxes := pieces.map (·.fine) } next later
      else none

/-- Hits the orbit of `key` with a copy of `m`, and removes the dead. -/
def State.hit (s : State r) (m : r.Index) (key : Nat) : State r where
  boxes := s.boxes.filterMap fun box =>
    if Agree (r.modulus m).mask box.key key then
      (box.tally.hit (r.modulus m).part).map fun tally => { box with tally }
    else some box
  copies := s.copies.set m (s.copies[m] - 1)

/-- The first child. -/
def State.place (s : State r) (m : r.Index) (key : Nat) : Option (State r) :=
  (s.isolate key (r.modulus m).digits).bind fun (cut, key) =>
    if 0 < cut.copies[m] ∧ (r.modulus m).digits.all (·.extra key == 0) then
      let child := cut.hit m key
      some (if child.copies[m] = 0 then child.ban m 0 0 else child)
    else none

variable {s t : State r} {m : r.Index} {key : Nat}

theorem State.isolate_spec {digits : List Digit} {last : Nat} (sub : ∀ d ∈ digits, d ∈ r.digits)
    (h : s.isolate key digits = some (t, last)) :
    (s.Sound → t.Sound) ∧ (t.Barred m last → s.Barred m key) := by
  induction digits generalizing s key with
  | nil => cases h; exact ⟨id, id⟩
  | cons d later ih =>
    obtain ⟨hd, sub⟩ := List.forall_mem_cons.1 sub
    rw [isolate] at h
    split at h
    · exact ih sub h
    simp only [Option.ite_none_right_eq_some, Bool.and_eq_true, List.any_eq_true, beq_iff_eq] at h
    obtain ⟨⟨fits, p, hp, fine, coarse⟩, h⟩ := h
    have kept := regrouped hd fits s.copies
    have barred := kept.barred p hp m
    rw [fine, coarse] at barred
    exact ⟨(ih sub h).1 ∘ kept.sound.2, barred.1 ∘ (ih sub h).2⟩

/-- The orbit of `key` is one class. -/
def Single (m : r.Index) (key : Nat) : Prop := ∀ d ∈ (r.modulus m).digits, d.extra key = 0

theorem Single.alike (single : Single m key) {other : Nat} {o : Digit → Nat} (inside : Inside r other o) :
    Alike m ⟨key, fun _ => 0⟩ ⟨other, o⟩ ↔ Agree (r.modulus m).mask other key :=
  ⟨fun h => h.1.symm, fun agree => ⟨agree.symm, fun d fixed =>
    (Nat.le_zero.1 (single d fixed ▸ agree.extra fixed ▸ inside d (Rules.digit_mem fixed))).symm⟩⟩

/-- A completion of the child, with the class that was placed, is a completion of the parent. -/
theorem State.completion_of_hit {K : Placing r} (single : Single m key) (left : 0 < s.copies[m])
    (complete : (s.hit m key).Completion K) :
    ∃ more, s.Completion more ∧ ∀ x k, hits K x k ≤ hits more x k := by
  let more : Placing r := fun k => if k = m then ⟨key, fun _ => 0⟩ :: K k else K k
  have count (x k) : hits more x k = hits K x k + if k = m ∧ Alike m ⟨key, fun _ => 0⟩ x then 1 else 0 := by
    by_cases same : k = m <;> simp [hits, more, same, List.countP_cons]
  refine ⟨more, ⟨fun k => ?_, fun box member o inside => ?_⟩, by simp [count]⟩
  · have := complete.copies k
    simp only [hit] at this
    grind
  by_cases agree : Agree (r.modulus m).mask box.key key
  · refine Kills.before_hit (m := m) (hits := hits K ⟨box.key, o⟩) r.valid.fibre (r.valid.parts m)
      (fun tally h => complete.kills
        { box with tally } (List.mem_filterMap.2 ⟨box, member, by simp [agree, h]⟩) o inside) ?_
    simp [count, (single.alike inside).2 agree]
  · exact (complete.kills box (List.mem_filterMap.2 ⟨box, member, if_neg agree⟩) o inside).mono
      (by simp [count])

/-- A box of the child is a box of the parent, which was hit if it lies in the orbit. -/
theorem State.mem_hit {new : Box} (h : new ∈ (s.hit m key).boxes) :
    ∃ old ∈ s.boxes, ∃ tally, new = { old with tally } ∧
      if Agree (r.modulus m).mask old.key key then old.tally.hit (r.modulus m).part = some tally
      else old.tally = tally := by
  obtain ⟨old, member, h⟩ := List.mem_filterMap.1 h
  refine ⟨old, member, ?_⟩
  split at h
  next agree =>
    obtain ⟨tally, hit, rfl⟩ := Option.map_eq_some_iff.1 h
    exact ⟨tally, rfl, by rwa [if_pos agree]⟩
  next apart => exact ⟨old.tally, (Option.some.inj h).symm, by rw [if_neg apart]⟩

theorem State.Sound.hit (sound : s.Sound) (single : Single m key) (left : 0 < s.copies[m]) :
    (s.hit m key).Sound := by
  intro new inChild
  obtain ⟨old, member, tally, rfl, h⟩ := mem_hit inChild
  obtain ⟨live, bans⟩ := sound old member
  refine ⟨?_, fun k banned K complete o inside => ?_⟩
  · split at h
    · exact live.hit r.valid.fibre (r.valid.parts m) h
    · exact h ▸ live
  · obtain ⟨more, complete, le⟩ := completion_of_hit single left complete
    exact Nat.le_zero.1 (bans k banned more complete o inside ▸ le _ k)

/-- A completion that uses the class is, without it, a completion of the child. -/
theorem State.barred_of_hit (single : Single m key) (refuted : (s.hit m key).Refuted) :
    s.Barred m key := by
  refine barred_of_one inside_zero fun K complete => List.countP_eq_zero.2 fun p used alike => ?_
  have alike : Alike m p ⟨key, fun _ => 0⟩ := of_decide_eq_true alike
  obtain ⟨before, after, list⟩ := List.append_of_mem used
  let rest : Placing r := fun k => if k = m then before ++ after else K k
  have count (x k) : hits K x k = hits rest x k + if k = m ∧ Alike m ⟨key, fun _ => 0⟩ x then 1 else 0 := by
    have : Alike m p x ↔ Alike m ⟨key, fun _ => 0⟩ x := ⟨alike.symm.trans, alike.trans⟩
    by_cases same : k = m <;> simp [hits, rest, same, list, List.countP_cons, this, Nat.add_assoc]
  refine refuted rest ⟨fun k => ?_, fun new inChild o inside => ?_⟩
  · have := complete.copies k
    simp only [hit]
    grind
  obtain ⟨old, member, tally, rfl, h⟩ := mem_hit inChild
  have kills := complete.kills old member o inside
  split at h
  next => exact kills.after_hit (m := m) r.valid.fibre (r.valid.parts m) h fun k => by grind
  next apart => exact h ▸ kills.mono (by simp [count, mt (single.alike inside).1 apart])

/-- The first child is sound. If it is refuted, then the second is sound too. -/
theorem State.Sound.place (sound : s.Sound) (h : s.place m key = some t) :
    t.Sound ∧ (t.Refuted → (s.ban m (r.modulus m).mask key).Sound) := by
  simp only [State.place, Option.bind_eq_some_iff, Option.ite_none_right_eq_some, List.all_eq_true,
    beq_iff_eq, Option.some.injEq] at h
  obtain ⟨⟨cut, last⟩, isolated, ⟨left, single⟩, rfl⟩ := h
  obtain ⟨keeps, barred⟩ := isolate_spec (m := m) (fun _ => Rules.digit_mem) isolated
  have child := (keeps sound).hit single left
  have second (refuted : (cut.hit m last).Refuted) :=
    sound.ban fun _ => (barred (barred_of_hit single refuted)).orbit
  split
  next none =>
    refine ⟨child.ban fun _ _ K complete _ _ => ?_, second ∘ refuted_ban.1⟩
    exact Nat.le_zero.1 (none ▸ Nat.le_trans List.countP_le_length (complete.copies m))
  next => exact ⟨child, second⟩

end Coverlab.Trees
