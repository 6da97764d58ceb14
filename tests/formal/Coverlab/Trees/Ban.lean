import Coverlab.Trees.States

/-!
# Ban

"Ban" in `docs/trees.md`, and closed nodes.
-/

namespace Coverlab.Trees

variable {r : Rules}

/-- Bans `m` in the boxes that agree with `key` on `mask`. -/
def State.ban (s : State r) (m : r.Index) (mask key : Nat) : State r :=
  { s with boxes := s.boxes.map fun box => if Agree mask box.key key then box.ban m else box }

/-- Some modulus has a copy left, and is banned in every box. -/
def State.closed (s : State r) : Bool :=
  Nat.any r.count fun m h => 0 < s.copies[m] && s.boxes.all (·.bans m)

variable {s : State r} {m : r.Index} {mask key : Nat}

theorem State.completion_ban {K : Placing r} : (s.ban m mask key).Completion K ↔ s.Completion K := by
  have same (box : Box) (new) (h : new = if Agree mask box.key key then box.ban m else box) :
      new.key = box.key ∧ new.tally = box.tally := by grind [Box.ban]
  constructor <;> refine fun ⟨copies, kills⟩ => ⟨copies, ?_⟩
  · simpa only [ban, List.forall_mem_map, same _ _ rfl] using kills
  · simpa only [ban, List.forall_mem_map, same _ _ rfl] using kills

theorem State.refuted_ban : (s.ban m mask key).Refuted ↔ s.Refuted := by
  simp only [Refuted, completion_ban]

theorem State.Sound.ban (sound : s.Sound) (barred : ∀ other, Agree mask other key → s.Barred m other) :
    (s.ban m mask key).Sound := by
  have same (k other) : (s.ban m mask key).Barred k other ↔ s.Barred k other := by
    simp only [Barred, completion_ban]
  refine List.forall_mem_map.2 fun box member => ?_
  obtain ⟨live, bans⟩ := sound box member
  simp only [same]
  split
  next agree =>
    exact ⟨live, fun k banned => (Box.bans_ban banned).elim
      (fun same => Fin.ext same ▸ barred _ agree) (bans k)⟩
  next => exact ⟨live, bans⟩

/-- A completion of a closed node leaves a copy idle. That copy could be put on any box, against the
ban there. -/
theorem State.Sound.closed (sound : s.Sound) (some : s.boxes ≠ []) (closed : s.closed) : s.Refuted := by
  obtain ⟨m, left, banned⟩ : ∃ m : r.Index, 0 < s.copies[m] ∧ ∀ box ∈ s.boxes, box.bans m := by
    simpa [State.closed, Nat.any_eq_finRange_any] using closed
  have barred (box) (member : box ∈ s.boxes) := (sound box member).2 m (banned box member)
  obtain ⟨first, member⟩ := List.exists_mem_of_ne_nil _ some
  intro K complete
  let moved : Placing r := fun k => if k = m then [⟨first.key, fun _ => 0⟩] else K k
  have still : s.Completion moved := by
    refine ⟨fun k => ?_, fun box member o inside => (complete.kills box member o inside).mono fun k => ?_⟩
    · have := complete.copies k
      grind
    · by_cases same : k = m
      · simp [same, barred box member K complete o inside]
      · simp [hits, moved, same]
  simpa [hits, moved, Alike.refl] using barred first member moved still _ inside_zero

end Coverlab.Trees
