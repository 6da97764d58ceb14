import Coverlab.Trees.Supply

/-!
# Grants

"Grants" in `docs/trees.md`. Give a point all the copies of some moduli for nothing. The classes of the
other moduli must still kill what is left.
-/

namespace Coverlab.Trees

variable {r : Rules}

structure Grant (r : Rules) where
  place : Nat
  weight : Nat
  moduli : List r.Index

/-- The box after all the copies of these moduli have hit it. They are then banned there, so
that they score nothing. -/
def State.grant (s : State r) (box : Box) : List r.Index → Option Box
  | [] => some box
  | m :: rest =>
    if s.copies[m] = 0 then none
    else (box.tally.hitTimes m s.copies[m]).bind fun tally => s.grant ({ box with tally }.ban m) rest

/-- The moduli that the box does not ban kill each of its points. -/
structure Box.KilledBy (box : Box) (K : Placing r) : Prop where
  live : box.tally.Live r.fibre
  kills : ∀ o, Inside r box.key o → r.Kills (box.hits K o) box.tally

variable {s : State r} {K : Placing r} {box : Box}

theorem State.Sound.killedBy (sound : s.Sound) (complete : s.Completion K) (member : box ∈ s.boxes) :
    box.KilledBy K := by
  refine ⟨(sound box member).1, fun o inside => (complete.kills box member o inside).mono fun m => ?_⟩
  unfold Box.hits
  split
  next banned => exact Nat.le_of_eq ((sound box member).2 m banned K complete o inside)
  next => exact Nat.le_refl _

theorem Box.KilledBy.grant {moduli : List r.Index} {last : Box} (killed : box.KilledBy K)
    (complete : s.Completion K) (h : s.grant box moduli = some last) : last.KilledBy K := by
  induction moduli generalizing box with
  | nil => exact Option.some.inj h ▸ killed
  | cons m rest ih =>
    simp only [State.grant, Option.ite_none_left_eq_some, Option.bind_eq_some_iff] at h
    obtain ⟨-, tally, hit, h⟩ := h
    obtain ⟨live, kills⟩ := Tally.hitTimes_spec hit
    have result : ({ box with tally }.ban m).tally = tally := rfl
    refine ih ⟨by rw [result]; exact live killed.live, fun o inside => ?_⟩ h
    rw [result]
    refine kills _ (Kills.mono (killed.kills o inside) fun k => ?_)
    by_cases same : k = m
    · have : box.hits K o m ≤ s.copies[m] :=
        Nat.le_trans Box.hits_le (Nat.le_trans List.countP_le_length (complete.copies m))
      rw [same, if_pos rfl]
      omega
    · refine Nat.le_add_right_of_le ?_
      by_cases banned : ({ box with tally }.ban m).bans k
      · have : box.bans k := (Box.bans_ban banned).resolve_left (mt Fin.ext same)
        simp [Box.hits, this]
      · rw [Box.hits.eq_1 (Box.ban ..), if_neg banned]
        exact Box.hits_le

end Coverlab.Trees
