import Coverlab.Covers
import Coverlab.Facts
import Coverlab.Lucas
import Coverlab.Profiles
import Coverlab.Trees.Check

/-!
# Proofs about an instance

A cover, a tree or a profile that passes its check becomes a fact.
-/

namespace Coverlab

def Instance.isValid (inst : Instance) : Bool := inst.factors.isValid && 2 ≤ inst.least && 0 < inst.copies

def Proof.check (proof : Proof) : Except String Unit := do
  require proof.fact.inst.isValid "the instance is malformed"
  match proof with
  | .cover inst classes => Cover.check inst.factors inst.allowed inst.spare classes
  | .tree inst counted steps => Trees.check inst counted steps
  | .profile inst plans => require (Profiles.check inst plans) "the profile leaves too little uncovered"

/-- Checks a proof that refutes one of some instances. -/
def Proof.checkRefutes (proof : Proof) (instances : List Instance) : Except String Unit := do
  require (instances.any proof.fact.refutes) "the proof is for another problem"
  proof.check

/-- Adds the place to a rejection. -/
def placed (place : Unit → String) : Except String Unit → Except String Unit
  | .ok () => .ok ()
  | .error reason => .error s!"{reason}, {place ()}"

/-- Waits for each check in turn, as far as the first that fails. -/
def awaitAll (number : Nat) : List (Task (Except String Unit)) → Except String Unit
  | [] => .ok ()
  | task :: rest => do
    placed (fun _ => s!"in proof {number}") task.get
    awaitAll (number + 1) rest

/-- Checks proofs on all threads. -/
def checkAll (proofs : List Proof) : Except String Unit :=
  awaitAll 1 (proofs.map fun proof => Task.spawn fun _ => proof.check)

variable {proof : Proof} {proofs : List Proof} {inst : Instance} {instances : List Instance}

@[simp] theorem placed_ok {place : Unit → String} {result : Except String Unit} :
    placed place result = .ok () ↔ result = .ok () := by
  cases result <;> simp [placed]

theorem Instance.isValid_sound (h : inst.isValid) : inst.Valid := by
  simp only [isValid, Bool.and_eq_true, decide_eq_true_eq] at h
  exact ⟨Factors.isValid_sound h.1.1, h.1.2, h.2⟩

theorem Proof.check_sound (accepted : proof.check = .ok ()) : proof.fact.Holds := by
  simp only [check, bind_ok, require_ok, exists_unit] at accepted
  have valid := Instance.isValid_sound accepted.1
  refine ⟨valid, ?_⟩
  cases proof with
  | cover => exact iff_of_true (Cover.solvable accepted.2 valid.factors) rfl
  | tree => exact iff_of_false (Trees.check_sound accepted.2 valid) Bool.false_ne_true
  | profile => exact iff_of_false (Profiles.check_sound (require_ok.1 accepted.2) valid.factors) Bool.false_ne_true

theorem Proof.checkRefutes_sound (accepted : proof.checkRefutes instances = .ok ()) :
    ¬ ∀ inst ∈ instances, inst.Valid ∧ inst.Solvable := fun all => by
  simp only [checkRefutes, bind_ok, require_ok, exists_unit, List.any_eq_true] at accepted
  obtain ⟨⟨inst, mem, refutes⟩, checked⟩ := accepted
  exact Fact.refutes_sound refutes (check_sound checked) (all inst mem).1 (all inst mem).2

theorem checkAll_sound (accepted : checkAll proofs = .ok ()) : ∀ fact ∈ proofs.map (·.fact), fact.Holds := by
  unfold checkAll at accepted
  generalize 1 = number at accepted
  induction proofs generalizing number with
  | nil => simp
  | cons proof proofs ih =>
    simp only [List.map_cons, awaitAll, bind_ok, exists_unit, placed_ok] at accepted
    exact List.forall_mem_cons.2 ⟨Proof.check_sound accepted.1, ih _ accepted.2⟩

end Coverlab
