import Coverlab.Certificate
import Coverlab.Dominance
import Coverlab.Primes
import Coverlab.Reduction

/-!
# Facts settle other instances by dominance
-/

namespace Coverlab.Fact

def covers (fact : Fact) (inst : Instance) : Bool := fact.solvable && inst.dominates fact.inst

def refutes (fact : Fact) (inst : Instance) : Bool := !fact.solvable && fact.inst.dominates inst

variable {fact : Fact} {inst : Instance}

theorem covers_sound (h : fact.covers inst) (holds : fact.Holds) (valid : inst.Valid) : inst.Solvable := by
  rw [covers, Bool.and_eq_true] at h
  exact dominates_sound h.2 valid holds.1 (holds.2.2 h.1)

theorem refutes_sound (h : fact.refutes inst) (holds : fact.Holds) (valid : inst.Valid) : ¬ inst.Solvable := by
  rw [refutes, Bool.and_eq_true] at h
  intro solvable
  simp [holds.2.1 (dominates_sound h.2 holds.1 valid solvable)] at h

end Coverlab.Fact
