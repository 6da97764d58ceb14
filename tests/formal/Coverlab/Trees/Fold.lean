import Coverlab.Trees.Regroup

/-!
# Fold

"Fold" in `docs/trees.md`. Nothing is proved about `foldPieces`: its result is tested by `regroups`.
-/

namespace Coverlab.Trees

/-- The boxes that have the same ranges on a digit and the earlier ones, in the order of their keys. -/
structure Group where
  path : Nat
  boxes : List Box

def insertByKey (box : Box) : List Box → List Box
  | [] => [box]
  | first :: rest => if box.key ≤ first.key then box :: first :: rest else first :: insertByKey box rest

/-- Adds a box. The groups stay in the order of their earliest boxes. -/
def addToGroup (path : Nat) (box : Box) : List Group → List Group
  | [] => [⟨path, [box]⟩]
  | group :: rest =>
    if group.path == path then { group with boxes := insertByKey box group.boxes } :: rest
    else group :: addToGroup path box rest

def compareTallies (a b : Tally) (place : Nat) : Ordering :=
  if h : place < a.size then (compare a[place] (b.getD place 0)).then (compareTallies a b (place + 1))
  else .eq

/-- Bans are compared 64 at a time, and within those from the largest modulus down. -/
def compareBans (a b : Box) : Ordering :=
  if a.banned == b.banned then .eq
  else
    let order := (List.range ((a.banned.size + 63) / 64 * 64)).map (· ^^^ 63)
    match order.find? fun m => a.bans m != b.bans m with
    | some m => if a.bans m then .gt else .lt
    | none => .eq

/-- The order of `docs/certificates.md` on what two groups hold, apart from the bits in `path`. -/
def compareContents (path : Nat) : List Box → List Box → Ordering
  | [], [] => .eq
  | [], _ => .lt
  | _, [] => .gt
  | a :: ours, b :: theirs =>
    (compare (a.key ||| path) (b.key ||| path)).then <| (compareTallies a.tally b.tally 0).then <|
      (compareBans a b).then (compareContents path ours theirs)

/-- Where a group goes: `shift` values into the range of `width` values from `start`. -/
structure Slot where
  path : Nat
  start : Nat := 0
  width : Nat := 0
  shift : Nat := 0

/-- Siblings that hold less come first. Twins share a range, in the order of the list. -/
def findSlot (d : Digit) (group : Group) (slot : Slot) : List Group → Slot
  | [] => slot
  | other :: rest =>
    let width := d.extra other.path + 1
    let slot :=
      if other.path == group.path then { slot with shift := slot.width, width := slot.width + width }
      else if Agree d.earlier other.path group.path then
        match compareContents (d.earlier ||| d.own) other.boxes group.boxes with
        | .lt => { slot with start := slot.start + width }
        | .eq => { slot with width := slot.width + width }
        | .gt => slot
      else slot
    findSlot d group slot rest

/-- Each box as a piece of the box that it is folded into. -/
def foldPieces (d : Digit) (boxes : List Box) : List Piece :=
  let path (box : Box) := box.key &&& (d.earlier ||| d.own)
  let groups := boxes.foldl (fun groups box => addToGroup (path box) box groups) []
  let slots := groups.map fun group => findSlot d group { path := group.path } groups
  boxes.map fun box =>
    let slot := (slots.find? (·.path == path box)).getD { path := 0 }
    ⟨box, d.setRange box.key slot.start (slot.width - 1), slot.shift⟩

variable {r : Rules}

/-- Folds a digit. It gives none only if `foldPieces` is at fault. -/
def State.fold (s : State r) (d : Digit) : Option (State r) :=
  let pieces := foldPieces d s.boxes
  if pieces.all fun p => p.key == p.fine.key then some s
  else
    let kept := pieces.filterMap fun p => if p.shift == 0 then some p.coarse else none
    if regroups d pieces kept then some { s with boxes := kept } else none

/-- Folds the digits whose bits are set, from the last to the first. -/
def State.foldAll (s : State r) (bits : Nat) : List Digit → Option (State r)
  | [] => some s
  | d :: later =>
    if bits == 0 then some s
    else (s.foldAll (bits / 2) later).bind fun s => if bits % 2 == 1 then s.fold d else some s

/-- A proof may go on from `t` in place of `s`. -/
def State.Replaces (t s : State r) : Prop := (s.Sound → t.Sound) ∧ (t.Refuted → s.Refuted)

variable {s t : State r}

theorem State.fold_replaces {d : Digit} (hd : d ∈ r.digits) (h : s.fold d = some t) : t.Replaces s := by
  simp only [fold] at h
  split at h
  · cases h
    exact ⟨id, id⟩
  · obtain ⟨fits, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 h
    have same : (foldPieces d s.boxes).map (·.fine) = s.boxes := by simp [foldPieces, Function.comp_def]
    have kept := regrouped hd fits s.copies
    rw [same] at kept
    exact ⟨kept.sound.1, kept.refuted⟩

theorem State.foldAll_replaces {digits : List Digit} {bits : Nat} (sub : ∀ d ∈ digits, d ∈ r.digits)
    (h : s.foldAll bits digits = some t) : t.Replaces s := by
  induction digits generalizing t bits with
  | nil => cases h; exact ⟨id, id⟩
  | cons d later ih =>
    obtain ⟨hd, sub⟩ := List.forall_mem_cons.1 sub
    rw [foldAll] at h
    split at h
    · cases h
      exact ⟨id, id⟩
    obtain ⟨middle, first, last⟩ := Option.bind_eq_some_iff.1 h
    have first := ih sub first
    split at last
    · have last := fold_replaces hd last
      exact ⟨last.1 ∘ first.1, first.2 ∘ last.2⟩
    · exact Option.some.inj last ▸ first

end Coverlab.Trees
