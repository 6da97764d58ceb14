import Coverlab.Certificate
import Coverlab.Trees.Fold
import Coverlab.Trees.Leaf
import Coverlab.Trees.Place
import Coverlab.Trees.Top

/-!
# Replaying a tree

"The steps of a tree" in `docs/certificates.md`, and "Why a tree is sound" in `docs/trees.md`: if the
steps replay from a sound state, then that state has no completion.
-/

namespace Coverlab.Trees

def rejectAt {α : Type} (place : Nat) (reason : String) : Except String α :=
  .error s!"{reason}, at byte {place} of the tree"

@[simp] theorem rejectAt_ne_ok {α : Type} {place : Nat} {reason : String} {a : α} :
    rejectAt place reason ≠ .ok a := nofun

/-- Reads the rest of an `int`, whose next bits count in `unit`s. Gives it, and the place after it. -/
def readFrom (steps : ByteArray) (limit value unit place : Nat) : Except String (Nat × Nat) :=
  if h : place < steps.size then
    let byte := steps[place].toNat
    let value := value + byte % 128 * unit
    if limit ≤ value ∨ 128 ≤ byte ∧ 2 ^ 56 < unit then rejectAt place "a number in the tree is out of range"
    else if byte < 128 then .ok (value, place + 1)
    else readFrom steps limit value (unit * 128) (place + 1)
  else rejectAt place "the tree ends early"

/-- Reads a number below `limit`. -/
def read (steps : ByteArray) (limit place : Nat) : Except String (Nat × Nat) :=
  readFrom steps limit 0 1 place

def readWeights (steps : ByteArray) (earlier : List Nat) (place : Nat) :
    Nat → Except String (List Nat × Nat)
  | 0 => .ok (earlier.reverse, place)
  | count + 1 => do
    let (weight, place) ← read steps (2 ^ 24) place
    readWeights steps (weight :: earlier) place count

variable {r : Rules}

/-- Reads the numbers of some moduli, which increase from `least` on. -/
def readModuli (steps : ByteArray) (least place : Nat) : Nat → Except String (List r.Index × Nat)
  | 0 => .ok ([], place)
  | count + 1 => do
    let (number, place) ← read steps r.count place
    if h : least ≤ number ∧ number < r.count then
      let (rest, place) ← readModuli steps (number + 1) place count
      return (⟨number, h.2⟩ :: rest, place)
    else rejectAt place "the moduli of a grant do not increase"

/-- `weights` holds the weight so far of each box. -/
def readGrants (steps : ByteArray) (weights : Array Nat) (place : Nat) :
    Nat → Except String (List (Grant r) × Nat)
  | 0 => .ok ([], place)
  | count + 1 => do
    let (box, place) ← read steps weights.size place
    let (weight, place) ← read steps (2 ^ 24 - weights.getD box 0) place
    let (length, place) ← read steps 9 place
    let (moduli, place) ← readModuli steps 0 place length
    let (rest, place) ← readGrants steps (weights.modify box (· + weight)) place count
    return (⟨box, weight, moduli⟩ :: rest, place)

/-- What a node that is not closed says, and the place where it ends. -/
inductive Node (r : Rules) where
  | leaf (weights : List Nat) (grants : List (Grant r)) (next : Nat)
  | split (m : r.Index) (key next : Nat)

def readNode (steps : ByteArray) (granting : Bool) (s : State r) (place : Nat) :
    Except String (Node r) := do
  let (number, place) ← read steps r.count place
  if h : 0 < number ∧ number < r.count then
    let (chosen, place) ← read steps s.boxes.length place
    let box := s.boxes.getD chosen ⟨0, #[], #[]⟩
    if box.bans number || s.copies[number] == 0 then rejectAt place "a branch is not allowed"
    else return .split ⟨number, h.2⟩ box.key place
  else
    let (weights, place) ← readWeights steps [] place s.boxes.length
    if granting then
      let (count, place) ← read steps 1025 place
      let (grants, place) ← readGrants steps weights.toArray place count
      return .leaf weights grants place
    else return .leaf weights [] place

def leafFlaw (s : State r) (grants : List (Grant r)) : String :=
  if (s.weighGrants grants).isNone then "a grant kills its box, or names a modulus with no copy left"
  else "the weights at a leaf do not rule out a cover"

/-- Replays the subtree that starts at `place`, below `depth` placed classes, and gives the place of
its end. Each node but a closed one reads a byte, so `fuel` need only pass the number of bytes. -/
def replay (steps : ByteArray) (granting : Bool) (s : State r) (depth place : Nat) :
    (fuel : Nat) → Except String Nat
  | 0 => rejectAt place "the tree ends early"
  | fuel + 1 =>
    if s.boxes = [] then rejectAt place "a branch ends in a cover"
    else if 1000 < depth ∨ 2048 < s.boxes.length then
      rejectAt place "the tree is past a limit on depth or boxes"
    else if s.closed then .ok place
    else do
      let (bits, place) ← read steps (1 <<< r.digits.length) place
      let some s := s.foldAll bits r.digits | rejectAt place "a fold is not a renaming"
      match ← readNode steps granting s place with
      | .leaf weights grants next =>
        if s.leaf weights grants then .ok next else rejectAt next (leafFlaw s grants)
      | .split m key next =>
        let some child := s.place m key | rejectAt next "a cut is not a renaming"
        let next ← replay steps granting child (depth + 1) next fuel
        replay steps granting (s.ban m (r.modulus m).mask key) depth next fuel

theorem replay_sound {steps : ByteArray} {granting : Bool} {s : State r} {depth place fuel last : Nat}
    (sound : s.Sound) (h : replay steps granting s depth place fuel = .ok last) : s.Refuted := by
  induction fuel generalizing s depth place last with
  | zero => simp [replay] at h
  | succ fuel ih =>
    rw [replay] at h
    split at h
    · simp at h
    split at h
    · simp at h
    split at h
    · exact sound.closed ‹_› ‹_›
    obtain ⟨⟨bits, place⟩, -, h⟩ := bind_ok.1 h
    dsimp only at h
    split at h
    case h_2 => simp at h
    next folded fold =>
    obtain ⟨keeps, refutes⟩ := State.foldAll_replaces (fun _ => id) fold
    obtain ⟨node, -, h⟩ := bind_ok.1 h
    refine refutes ?_
    cases node <;> dsimp only at h <;> split at h
    · exact (keeps sound).leaf ‹_›
    · simp at h
    · obtain ⟨first, second⟩ := (keeps sound).place ‹_›
      obtain ⟨next, placed, banned⟩ := bind_ok.1 h
      exact State.refuted_ban.1 (ih (second (ih first placed)) banned)
    · simp at h

/-- The limits of `docs/limits.md`. -/
def withinLimits (inst : Instance) (counted : Nat) : Bool :=
  inst.factors.tau ≤ 256 && inst.b < 2 ^ 40 && inst.spare < 2 ^ 40 && inst.copies < 2 ^ 20 &&
    counted ≤ min 4 inst.factors.length &&
    Factors.value (inst.factors.drop (inst.factors.length - counted)) < 2 ^ 32

def checkTree (inst : Instance) (counted : Nat) (granting : Bool) (steps : ByteArray) :
    Except String Unit := do
  require (withinLimits inst counted) "the problem is past the limits of a tree"
  require (∀ x ∈ inst.factors, inst.allowed x.1 < x.1) "a prime modulus covers by itself"
  let placed := inst.factors.take (inst.factors.length - counted)
  let layout := layOut placed (inst.factors.drop placed.length)
  let key := topKey inst layout.digits
  if h : layout.Valid ∧ Describes inst placed layout key then
    let some s := top inst ⟨layout, h.1⟩ key | .error "the counted primes may cover by themselves"
    let last ← replay steps granting s 0 0 (steps.size + 1)
    if last = steps.size then .ok () else rejectAt last "the tree has steps after its last leaf"
  else .error "the problem is malformed"

/-- **A tree is sound.** -/
theorem checkTree_sound {inst : Instance} {counted : Nat} {granting : Bool} {steps : ByteArray}
    (h : checkTree inst counted granting steps = .ok ()) (valid : inst.Valid) : ¬ inst.Solvable := by
  intro solvable
  obtain ⟨_, -, h⟩ := bind_ok.1 h
  obtain ⟨_, -, h⟩ := bind_ok.1 h
  dsimp only at h
  split at h
  case isFalse => contradiction
  next tested =>
  split at h
  case h_2 => contradiction
  next s start =>
  obtain ⟨last, replayed, -⟩ := bind_ok.1 h
  obtain ⟨K, complete⟩ := top_completion valid.factors tested.2 start solvable
  exact replay_sound (top_sound start) replayed K complete

/-- A file adds 8 to the number of counted primes if the leaves have grants. -/
def check (inst : Instance) (counted : Nat) (steps : ByteArray) : Except String Unit :=
  checkTree inst (if 8 ≤ counted then counted - 8 else counted) (8 ≤ counted) steps

theorem check_sound {inst : Instance} {counted : Nat} {steps : ByteArray}
    (h : check inst counted steps = .ok ()) (valid : inst.Valid) : ¬ inst.Solvable :=
  checkTree_sound h valid

end Coverlab.Trees
