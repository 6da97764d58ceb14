import Coverlab.Trees.Rules

/-!
# States and completions

"States" in `docs/trees.md`, and the completions and true bans of "Why a tree is sound".

Here a value of a digit is a range and an offset into it. So different ranges are disjoint by
definition, and any list of boxes is a state.
-/

namespace Coverlab.Trees

structure Box where
  key : Nat
  tally : Tally
  /-- One entry for each modulus. -/
  banned : Array Bool
  deriving DecidableEq

@[inline] def Box.bans (box : Box) (m : Nat) : Bool := box.banned.getD m false

def Box.ban (box : Box) (m : Nat) : Box := { box with banned := box.banned.setIfInBounds m true }

theorem Box.bans_ban {box : Box} {m k : Nat} (h : (box.ban m).bans k) : k = m ∨ box.bans k := by
  simp only [bans, ban, Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds] at h ⊢
  grind

structure State (r : Rules) where
  boxes : List Box
  copies : Vector Nat r.count

structure Point where
  key : Nat
  offset : Digit → Nat

variable {r : Rules}

/-- The offsets lie within the ranges of the key. -/
def Inside (r : Rules) (key : Nat) (offset : Digit → Nat) : Prop :=
  ∀ d ∈ r.digits, offset d ≤ d.extra key

theorem inside_zero {key : Nat} : Inside r key fun _ => 0 := fun _ _ => Nat.zero_le _

/-- Two points lie in one class of the modulus `m`. -/
def Alike (m : r.Index) (x y : Point) : Prop :=
  Agree (r.modulus m).mask x.key y.key ∧ ∀ d ∈ (r.modulus m).digits, x.offset d = y.offset d

instance {m : r.Index} {x y} : Decidable (Alike m x y) := by unfold Alike; infer_instance

namespace Alike

variable {m : r.Index} {x y z : Point}

theorem refl : Alike m x x := ⟨rfl, fun _ _ => rfl⟩

theorem symm (h : Alike m x y) : Alike m y x := ⟨h.1.symm, fun d hd => (h.2 d hd).symm⟩

theorem trans (h : Alike m x y) (next : Alike m y z) : Alike m x z :=
  ⟨h.1.trans next.1, fun d hd => (h.2 d hd).trans (next.2 d hd)⟩

end Alike

/-- The classes of each modulus, each given by one of its points. -/
abbrev Placing (r : Rules) := r.Index → List Point

/-- How many classes of `m` hit `x`. -/
def hits (K : Placing r) (x : Point) (m : r.Index) : Nat := (K m).countP (Alike m · x)

theorem hits_congr {K : Placing r} {m : r.Index} {x y : Point} (h : Alike m x y) :
    hits K x m = hits K y m :=
  List.countP_congr fun _ _ => by simpa using ⟨(·.trans h), (·.trans h.symm)⟩

abbrev Rules.Kills (r : Rules) := Trees.Kills r.fibre fun m => (r.modulus m).part

/-- The tally after some hits by `m`. -/
def Tally.hitTimes (tally : Tally) (m : r.Index) : Nat → Option Tally
  | 0 => some tally
  | times + 1 => (tally.hit (r.modulus m).part).bind (hitTimes · m times)

theorem Tally.hitTimes_spec {tally last : Tally} {m : r.Index} {times : Nat}
    (h : tally.hitTimes m times = some last) :
    (tally.Live r.fibre → last.Live r.fibre) ∧
    ∀ hits, r.Kills (fun k => hits k + if k = m then times else 0) tally → r.Kills hits last := by
  induction times generalizing tally with
  | zero => cases h; exact ⟨id, fun _ kills => kills.mono (by simp)⟩
  | succ times ih =>
    obtain ⟨next, hit, h⟩ := Option.bind_eq_some_iff.1 h
    exact ⟨fun live => (ih h).1 (live.hit r.valid.fibre (r.valid.parts m) hit), fun hits kills =>
      (ih h).2 hits (kills.after_hit (m := m) r.valid.fibre (r.valid.parts m) hit fun k => by grind)⟩

/-- The classes keep to the copies left, and kill every point. -/
structure State.Completion (s : State r) (K : Placing r) : Prop where
  copies : ∀ m, (K m).length ≤ s.copies[m]
  kills : ∀ box ∈ s.boxes, ∀ o, Inside r box.key o → r.Kills (hits K ⟨box.key, o⟩) box.tally

def State.Refuted (s : State r) : Prop := ∀ K, ¬ s.Completion K

/-- No completion puts `m` on a point of the box with this key. -/
def State.Barred (s : State r) (m : r.Index) (key : Nat) : Prop :=
  ∀ K, s.Completion K → ∀ o, Inside r key o → hits K ⟨key, o⟩ m = 0

/-- The tallies come from hits, and the bans are true. -/
def State.Sound (s : State r) : Prop :=
  ∀ box ∈ s.boxes, box.tally.Live r.fibre ∧ ∀ m : r.Index, box.bans m → s.Barred m box.key

/-- The classes through a box are those through its orbit. -/
theorem State.Barred.orbit {s : State r} {m : r.Index} {key other : Nat} (barred : s.Barred m key)
    (agree : Agree (r.modulus m).mask other key) : s.Barred m other := by
  intro K complete o inside
  rw [← barred K complete (fun d => if d ∈ (r.modulus m).digits then o d else 0) fun d hd => ?_]
  · exact hits_congr ⟨agree, fun d fixed => (if_pos fixed).symm⟩
  · have := inside d hd
    have := agree.extra (d := d)
    grind

end Coverlab.Trees
